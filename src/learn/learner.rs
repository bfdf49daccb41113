//! From recordings to a rule file: each is measured as it comes, and then the rules are searched for.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::compare::{self, Comparison};
use super::corpus::Entry;
use super::fit::Size;
use super::lessons::{Example, Lessons, Teacher};
use super::sounds::{self, Diphone, Sound};
use super::{alignment, context, resynthesis, textgrid, write};
use crate::analysis::tracks;
use crate::compile::Compiler;
use crate::phoneme::{Phoneme, Utterance};
use crate::program::FRAME_MS;
use crate::text_file;

const MAX_TEXTGRID_BYTES: u64 = 64 << 20;
/// Aligners round times, so labels may run this far past the end of their recording.
const OVERRUN_MS: f64 = 100.0;
/// If fewer vowels than this have a voice, the labels are not those of the recording.
const LEAST_VOICED_SHARE: f64 = 0.25;

/// A warning lists at most this many labels.
const MOST_NAMED: usize = 20;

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
pub enum Error {
    #[error("the recordings hold too few labelled sounds to learn any phoneme")]
    TooLittle,
    #[error("the rules that were found cannot be loaded ({0}); ask for fewer terms or a lower degree")]
    Unloadable(String),
}

pub struct Learned {
    pub rule_file: String,
    /// `None` with fewer than ten utterances.
    pub comparison: Option<Comparison>,
    /// Remarks on the corpus as a whole.
    pub warnings: Vec<String>,
}

pub struct Learner {
    ceiling_hz: f32,
    /// Each with its sounds, and whether it is held out of the search.
    taught: Vec<(Utterance, Vec<Sound>, bool)>,
    tests: Vec<(Utterance, Vec<Sound>)>,
    lacks_words: bool,
    unknown_labels: BTreeSet<String>,
    chosen_tiers: BTreeSet<String>,
}

impl Learner {
    pub fn new(ceiling_hz: f32) -> Self {
        Self {
            ceiling_hz,
            taught: Vec::new(),
            tests: Vec::new(),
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
            match PURPOSES[(self.taught.len() + self.tests.len()) % PURPOSES.len()] {
                Purpose::Test => self.tests.push((aligned.utterance, sounds)),
                purpose => self.taught.push((aligned.utterance, sounds, purpose == Purpose::Judge)),
            }
        }
        self.lacks_words |= !alignment.has_words;
        self.unknown_labels.extend(alignment.unknown_labels);
        self.chosen_tiers.extend(alignment.chosen_tier);
        Ok(diphones.into_iter().flatten().collect())
    }

    /// Searches for the rules. `credit` heads the file, and `progress` is told how many rounds of how many are done.
    pub fn finish(
        mut self,
        size: Size,
        credit: &str,
        mut progress: impl FnMut(usize, usize),
    ) -> Result<Learned, Error> {
        // The early rounds only serve to correct the targets, for which simpler rules will do.
        let early_sizes = [Size::CONSTANT, Size::CONSTANT, Size { degree: 1, ..size }];
        let rounds = early_sizes.len() + 1;
        for (round, size) in early_sizes.into_iter().enumerate() {
            let compiler = load(&write::rule_file("", &self.learn(size)?))?;
            for (utterance, sounds, _) in &mut self.taught {
                resynthesis::correct(&compiler, utterance, sounds);
            }
            progress(round + 1, rounds);
        }
        let lessons = self.learn(size)?;
        let sounds = || self.taught.iter().flat_map(|(_, sounds, _)| sounds);
        let (count, utterances, Size { terms, degree }) = (sounds().count(), self.taught.len(), size);
        let heading = format!(
            "{credit}\n\nLearned by `locution learn` from {count} sounds in {utterances} utterances, \
            with up to {terms} terms of degree {degree}."
        );
        let rule_file = write::rule_file(heading.trim_start_matches('\n'), &lessons);
        let compiler = load(&rule_file)?;
        let comparison = (!self.tests.is_empty()).then(|| compare::compare(&compiler, sounds(), &self.tests));
        progress(rounds, rounds);
        Ok(Learned { rule_file, comparison, warnings: self.warnings(&lessons) })
    }

    fn learn(&self, size: Size) -> Result<Lessons, Error> {
        let examples = self.taught.iter().flat_map(|(_, sounds, held_out)| sounds.iter().map(|it| (it, *held_out)));
        let teacher = Teacher { predicates: context::predicates(!self.lacks_words), size };
        let lessons = teacher.learn(&examples.collect::<Vec<Example>>());
        if lessons.sections.is_empty() { Err(Error::TooLittle) } else { Ok(lessons) }
    }

    fn warnings(&self, lessons: &Lessons) -> Vec<String> {
        let is_learned = |phoneme: &Phoneme| lessons.sections.iter().any(|section| section.phoneme == *phoneme);
        // Aligners seldom write the flap and the glottal stop, which come last.
        let unlearned = Phoneme::ALL[..Phoneme::DX.index()].iter().filter(|phoneme| !is_learned(phoneme));
        let some = |names: &BTreeSet<String>| names.iter().take(MOST_NAMED).cloned().collect();
        let remarks: [(&str, Vec<String>); 3] = [
            ("these phonemes are too rare to learn, and keep their rules", unlearned.map(Phoneme::to_string).collect()),
            ("the words beside these labels are left out", some(&self.unknown_labels)),
            ("where a TextGrid has several speakers, only the busiest is read", some(&self.chosen_tiers)),
        ];
        let remarks = remarks.into_iter().filter(|(_, names)| !names.is_empty());
        let no_words = self.lacks_words.then(|| "a TextGrid has no tier of words, so no rule depends on words".into());
        remarks.map(|(remark, names)| format!("{remark}: {}", names.join(", "))).chain(no_words).collect()
    }
}

fn load(rule_file: &str) -> Result<Compiler, Error> {
    let mut compiler = Compiler::new();
    match compiler.set_rules(rule_file).into_iter().next() {
        Some(fault) => Err(Error::Unloadable(fault.message)),
        None => Ok(compiler),
    }
}
