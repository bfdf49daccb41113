//! `locution learn --voice`

use std::path::Path;

use super::no_recordings;
use super::progress::Progress;
use crate::commands::report::{Failure, Outcome, warn};
use crate::learn::Corpus;
use crate::learn::voice::{LearnedVoice, VoiceLearner};

/// So many recordings are shared among the cores at a time.
const BATCH: usize = 32;

pub fn learn(folder: &Path, corpus: &Corpus, credit: &str, own_key: Option<u8>) -> Outcome<LearnedVoice> {
    let (mut learner, mut progress, all) =
        (VoiceLearner::default(), Progress::new("Copying", "recordings"), corpus.entries.len());
    for (first, entries) in (0..).step_by(BATCH).zip(corpus.entries.chunks(BATCH)) {
        for unusable in learner.add(entries).map_err(Failure::new)? {
            progress.end_line();
            warn(format!("left out {unusable}"));
        }
        (1..=entries.len()).for_each(|done| progress.show(first + done, all));
    }
    if learner.is_empty() {
        return Err(no_recordings(folder));
    }
    let mut progress = Progress::new("Learning", "steps");
    learner.finish(credit, own_key, |done, all| progress.show(done, all)).map_err(Failure::new)
}
