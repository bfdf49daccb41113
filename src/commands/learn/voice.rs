//! `locution learn --voice`

use std::path::Path;

use super::no_recordings;
use super::progress::Progress;
use crate::commands::report::{Failure, Outcome, warn};
use crate::learn::aligner::MODELS;
use crate::learn::voice::{self, LearnedVoice, Options, Start};
use crate::learn::{Corpus, Error};

pub fn start(text: &str) -> Result<Start, String> {
    let models = MODELS.map(|name| (name, Start::Model(name)));
    let mut choices = models.into_iter().chain([("nearer", Start::AsNeeded), ("none", Start::Nothing)]);
    let names: Vec<&str> = choices.clone().map(|(name, _)| name).collect();
    let chosen = choices.find(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
    chosen.map(|(_, start)| start).ok_or_else(|| format!("choose from {}", names.join(", ")))
}

pub fn learn(folder: &Path, corpus: &Corpus, options: &Options) -> Outcome<LearnedVoice> {
    let (mut copying, mut learning) = (Progress::new("Copying", "recordings"), Progress::new("Learning", "steps"));
    let learned = voice::learn(corpus, options, |progress| match progress {
        voice::Progress::Copied { recordings, of } => copying.show(recordings, of),
        voice::Progress::Learned { steps, of } => learning.show(steps, of),
        voice::Progress::LeftOut(unusable) => {
            copying.end_line();
            warn(format!("left out {unusable}"));
        }
    });
    learned.map_err(|error| if let Error::NoRecordings = error { no_recordings(folder) } else { Failure::new(error) })
}
