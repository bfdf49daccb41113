//! `locution phonemes`

use std::io::Write;
use std::path::Path;

use clap::Args;

use super::options::VoiceOptions;
use super::report::Outcome;
use super::text::TextSource;
use crate::output_file::OutputFile;
use crate::program::Takes;
use crate::script::write;

#[derive(Args)]
pub struct Phonemes {
    #[command(flatten)]
    text: TextSource,
    #[command(flatten)]
    voice: VoiceOptions,
}

impl Phonemes {
    pub fn run(self) -> Outcome {
        let compiler = self.voice.load()?.compiler;
        let mut output = OutputFile::create(Path::new("-"))?;
        let text = self.text.read()?;
        text.for_each_line(&compiler, Takes::None, |_, line, _| {
            Ok(writeln!(output, "{}", write::phonemes(&line.phrase.utterance))?)
        })?;
        Ok(output.commit()?)
    }
}
