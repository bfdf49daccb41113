//! `locution phonemes`

use std::io::Write;
use std::path::Path;

use clap::Args;

use super::options::VoiceOptions;
use super::report::Outcome;
use super::text::TextSource;
use crate::Settings;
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
        // No parameter changes the phonemes, but a wrong one is still an error.
        self.voice.settings(Settings::default())?;
        let compiler = self.voice.compiler()?;
        let mut output = OutputFile::create(Path::new("-"))?;
        let text = self.text.read()?;
        text.for_each_line(&compiler, Takes::None, |_, line| {
            Ok(writeln!(output, "{}", write::phonemes(&line.phrase.utterance))?)
        })?;
        Ok(output.commit()?)
    }
}
