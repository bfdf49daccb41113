//! `locution copy`

use std::path::PathBuf;
use std::sync::Arc;

use clap::{Args, value_parser};

use super::options::{AudioOptions, Overrides, parameter_help, protect_inputs, read_assignment};
use super::report::{Failure, Outcome};
use super::say::{warn_of_clipping, warn_of_ignored};
use crate::analysis::copy::{self, Recording};
use crate::program::{Line, Track};
use crate::recorded;
use crate::render::{Format, Speaker, write_wav};
use crate::{Settings, Span};

#[derive(Args)]
pub struct CopyCommand {
    /// A WAV or FLAC recording of one voice
    recording: PathBuf,
    #[command(flatten)]
    audio: AudioOptions,
    /// The MIDI key to speak about [default: the recording's own pitch]
    #[arg(long, value_name = "KEY", value_parser = value_parser!(u8).range(..=127))]
    note: Option<u8>,
    /// Set a parameter; --help lists them
    #[arg(long = "set", value_name = "ID=VALUE", long_help = parameter_help())]
    assignments: Vec<String>,
}

impl CopyCommand {
    pub fn run(self) -> Outcome {
        let AudioOptions { ref output, sample_rate, depth } = self.audio;
        protect_inputs(output, [self.recording.as_path()])?;
        let assignments: Vec<_> = self.assignments.iter().map(|it| read_assignment(it)).collect::<Outcome<_>>()?;
        let sets_own_key = assignments.iter().any(|(parameter, _)| parameter.id == "own_key");
        let settings = Overrides { preset: None, assignments }.applied(Settings::default(), None);
        warn_of_ignored("copy", &[settings]);

        let recording = Recording::read(&self.recording).map_err(Failure::reading(&self.recording))?;
        let mut analysis = copy::analyse(&recording).map_err(Failure::reading(&self.recording))?.sharpened();
        // To keep its pitch, the melody keeps the fraction by which its middle lies off the nearest key.
        let (key, middle) = match self.note.or(sets_own_key.then_some(settings.own_key)) {
            Some(key) => (key, analysis.key),
            None => (analysis.key.round() as u8, analysis.key.round()),
        };
        analysis.points.iter_mut().for_each(|point| point.frame[Track::Pitch] -= middle);
        let phrase = Arc::new(recorded::without_words(&analysis.points, key, Speaker::takes_for(&settings)));
        let (line, mut speaker) =
            (Line { phrase, source: Span::default(), mark: None }, Speaker::new(&settings, key, sample_rate));
        let format = Format { sample_rate, stereo: settings.unison > 1, depth };
        warn_of_clipping(write_wav(output, format, |wav| speaker.say(line, wav)).map_err(Failure::writing(output))?);
        Ok(())
    }
}
