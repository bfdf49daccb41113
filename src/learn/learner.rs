//! From recordings to a rule file: each is measured as it comes, and then the rules are searched for.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::compare::{self, Comparison};
use super::corpus::Entry;
use super::fit::Size;
use super::lessons::{self, Example};
use super::sounds::{self, Diphone, Sound};
use super::{alignment, textgrid, write};
use crate::analysis::tracks;
use crate::phoneme::{Phoneme, Utterance};
use crate::program::FRAME_MS;
use crate::text_file;

pub const MAX_TEXTGRID_BYTES: u64 = 64 << 20;
/// Aligners round times, so labels may run this far past the end of their recording.
const OVERRUN_MS: f64 = 100.0;
/// If fewer vowels than this have a voice, the labels are not those of the recording.
const LEAST_VOICED_SHARE: f64 = 0.25;

/// What an utterance is for.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Search,
    /// It decides which of the terms that were found are kept.
    Judge,
    /// It has no part in learning.
    Test,
}

/// Utterances take these in turn.
const PURPOSES: [Purpose; 10] = {
    use Purpose::*;
    [Search, Judge, Search, Search, Judge, Search, Search, Judge, Search, Test]
};

/// A file that cannot be used.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct Unusable {
    pub path: PathBuf,
    pub cause: String,
}

#[derive(Debug, thiserror::Error)]
#[error("the recordings hold too few labelled sounds to learn any phoneme")]
pub struct TooLittle;

pub struct Learned {
    pub rule_file: String,
    /// `None` with fewer than ten utterances.
    pub comparison: Option<Comparison>,
    /// Remarks on the corpus as a whole.
    pub warnings: Vec<String>,
}

pub struct Learner {
    ceiling_hz: f32,
    examples: Vec<Example>,
    tests: Vec<(Utterance, Vec<Sound>)>,
    utterances: usize,
    lacks_words: bool,
    unknown_labels: BTreeSet<String>,
    chosen_tiers: BTreeSet<String>,
}

impl Learner {
    pub fn new(ceiling_hz: f32) -> Self {
        Self {
            ceiling_hz,
            examples: Vec::new(),
            tests: Vec::new(),
            utterances: 0,
            lacks_words: false,
            unknown_labels: BTreeSet::new(),
            chosen_tiers: BTreeSet::new(),
        }
    }

    /// Measures one recording, and gives its diphones. After an error nothing of it is kept.
    pub fn add(&mut self, entry: &Entry) -> Result<Vec<Diphone>, Unusable> {
        let in_grid = |cause: String| Unusable { path: entry.textgrid.clone(), cause };
        let in_recording = |cause: String| Unusable { path: entry.recording.clone(), cause };
        let text = text_file::read(&entry.textgrid, MAX_TEXTGRID_BYTES).map_err(|cause| in_grid(cause.to_string()))?;
        let tiers = textgrid::parse(&text).map_err(|cause| in_grid(cause.to_string()))?;
        let alignment = alignment::align(&tiers).map_err(|cause| in_grid(cause.to_string()))?;
        let frames =
            tracks::of_file(&entry.recording, self.ceiling_hz).map_err(|cause| in_recording(cause.to_string()))?;

        let times = alignment.utterances.iter().flat_map(|aligned| &aligned.times_ms).flatten().flatten();
        let (labelled_ms, recorded_ms) =
            (times.map(|ms| ms.end).fold(0.0, f64::max), frames.len() as f64 * f64::from(FRAME_MS));
        if frames.is_empty() || labelled_ms > recorded_ms + OVERRUN_MS {
            let (recorded, labelled) = (recorded_ms / 1000.0, labelled_ms / 1000.0);
            return Err(in_recording(format!("it lasts {recorded:.2} s, but its labels run to {labelled:.2} s")));
        }
        let (sounds, diphones): (Vec<_>, Vec<_>) =
            alignment.utterances.iter().map(|it| sounds::measure(it, &frames)).unzip();
        let vowels: Vec<&Sound> = sounds.iter().flatten().filter(|sound| sound.phoneme.is_vowel()).collect();
        if (vowels.iter().filter(|it| it.middle_hz.is_some()).count() as f64) < LEAST_VOICED_SHARE * vowels.len() as f64
        {
            return Err(in_recording("there is no voice where its labels have vowels".to_owned()));
        }

        for (aligned, sounds) in alignment.utterances.into_iter().zip(sounds) {
            match PURPOSES[self.utterances % PURPOSES.len()] {
                Purpose::Test => self.tests.push((aligned.utterance, sounds)),
                purpose => self.examples.extend(sounds.into_iter().map(|sound| (sound, purpose == Purpose::Judge))),
            }
            self.utterances += 1;
        }
        self.lacks_words |= !alignment.has_words;
        self.unknown_labels.extend(alignment.unknown_labels);
        self.chosen_tiers.extend(alignment.chosen_tier);
        Ok(diphones.into_iter().flatten().collect())
    }

    /// Searches for the rules. `credit` heads the file, and `progress` is told how many parts of how many are done.
    pub fn finish(self, size: Size, credit: &str, progress: impl FnMut(usize, usize)) -> Result<Learned, TooLittle> {
        let lessons = lessons::learn(&self.examples, size, !self.lacks_words, progress);
        if lessons.sections.is_empty() {
            return Err(TooLittle);
        }
        let heading = format!(
            "{credit}\n\nLearned by `locution learn` from {} sounds in {} utterances, with up to {} terms of degree {}.",
            self.examples.len(),
            self.utterances - self.tests.len(),
            size.terms,
            size.degree
        );
        let rule_file = write::rule_file(heading.trim_start_matches('\n'), &lessons);
        let comparison = (!self.tests.is_empty()).then(|| compare::compare(&rule_file, &self.examples, &self.tests));

        let is_learned = |phoneme: &Phoneme| lessons.sections.iter().any(|section| section.phoneme == *phoneme);
        let unlearned = Phoneme::ALL[..Phoneme::DX.index()].iter().filter(|it| !is_learned(it)).map(Phoneme::to_string);
        let remarks = [
            ("these phonemes are too rare to learn, and keep their default rules", unlearned.collect::<Vec<_>>()),
            ("the words beside these labels are left out", self.unknown_labels.into_iter().take(20).collect()),
            (
                "where a TextGrid has several speakers, only the busiest is read",
                self.chosen_tiers.into_iter().take(20).collect(),
            ),
        ];
        let remarks = remarks.into_iter().filter(|(_, names)| !names.is_empty());
        let mut warnings: Vec<String> =
            remarks.map(|(remark, names)| format!("{remark}: {}", names.join(", "))).collect();
        if self.lacks_words {
            warnings.push("some TextGrids have no tier of words, so no rule depends on words".to_owned());
        }
        Ok(Learned { rule_file, comparison, warnings })
    }
}
