//! `locution sing`

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use locution::player::MAX_VOICES;
use locution::render::{Part, Timed, chord_sizes, midi, write_song};
use locution::{Mode, Settings, Timing};

use crate::options::{AudioOptions, VoiceOptions, protect_inputs};
use crate::report::{Failure, Outcome, warn};
use crate::text::TextSource;

#[derive(Args)]
pub struct Sing {
    #[command(flatten)]
    text: TextSource,
    /// The notes: each takes the next syllable, and those of a chord share one
    #[arg(long, value_name = "FILE")]
    midi: PathBuf,
    #[command(flatten)]
    audio: AudioOptions,
    #[command(flatten)]
    voice: VoiceOptions,
}

impl Sing {
    pub fn run(self) -> Outcome {
        let AudioOptions { ref output, sample_rate, depth } = self.audio;
        protect_inputs(output, self.voice.paths().chain(self.text.path()).chain([self.midi.as_path()]))?;
        let timeline = midi::read_bytes(&self.midi).and_then(|bytes| midi::timeline(&bytes));
        let timeline = timeline.map_err(Failure::reading(&self.midi))?;
        let settings = self.voice.settings(usual_settings(&timeline))?;
        let program = Arc::new(self.text.read()?.program(&mut self.voice.compiler()?)?);

        let part = Part { program, settings, timeline, pan: 0.0 };
        warn_of_a_misfit(&part);
        if let Some(decibels) = write_song(&[part], output, sample_rate, depth).map_err(Failure::writing(output))? {
            warn(format!("the song was turned down by {decibels:.1} dB so that it does not clip"));
        }
        Ok(())
    }
}

/// Singing on the beat, with a voice for each note of the largest chord.
fn usual_settings(timeline: &[Timed]) -> Settings {
    let mut settings = Settings::default();
    (settings.mode, settings.timing) = (Mode::Sing, Timing::Studio);
    settings.voices = chord_sizes(timeline).into_iter().max().unwrap_or(1).min(MAX_VOICES) as u8;
    settings
}

fn warn_of_a_misfit(part: &Part) {
    let lines = &part.program.lines;
    if part.settings.mode != Mode::Sing || part.settings.phrase > 1 || lines.iter().any(|line| line.bar.is_some()) {
        return;
    }
    let marks = lines.iter().flat_map(|line| &line.phrase.syllables);
    let needed: usize = marks.map(|mark| 1 + usize::from(mark.extra_notes)).sum();
    let given = chord_sizes(&part.timeline).len();
    if given != needed {
        let result = if given < needed { "the last words are not sung" } else { "the words start again" };
        warn(format!("the number of notes is {given} and the words need {needed}, so {result}"));
    }
}
