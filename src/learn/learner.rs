//! From recordings to a rule file: each is measured as it comes, and then the rules are searched for.

use super::compare::{self, Comparison};
use super::corpus::Entry;
use super::entry::{self, Labels, Remarks, Unusable};
use super::fit::Size;
use super::fitted_rules::{Example, FittedRules, RuleFitter};
use super::sounds::{self, Diphone, Sound};
use super::{aligner, context, resynthesis, write};
use crate::analysis::copy::Recording;
use crate::analysis::tracks;
use crate::compile::Compiler;
use crate::english::Pronunciations;
use crate::phoneme::{Phoneme, Utterance};

/// Below these, most men and most women have five formants.
pub const CEILINGS_HZ: (f32, f32) = (5000.0, 5500.0);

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

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the folder holds no usable WAV or FLAC recording with a TextGrid or a .txt transcript")]
    NoRecordings,
    #[error("it was cancelled")]
    Cancelled,
    #[error("the recordings hold too few labelled sounds to learn any phoneme")]
    TooLittle,
    #[error("the recordings last more than the limit of {} hours", super::voice::MAX_HOURS)]
    TooMuch,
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
    /// Unless it is given, the first recording decides it.
    ceiling_hz: Option<f32>,
    /// Each with its sounds, and whether it is held out of the search.
    taught: Vec<(Utterance, Vec<Sound>, bool)>,
    tests: Vec<(Utterance, Vec<Sound>)>,
    remarks: Remarks,
}

impl Learner {
    pub fn new(ceiling_hz: Option<f32>) -> Self {
        Self { ceiling_hz, taught: Vec::new(), tests: Vec::new(), remarks: Remarks::default() }
    }

    /// Measures one recording, and gives its diphones. After an error nothing of it is kept.
    pub fn add(&mut self, entry: &Entry) -> Result<Vec<Diphone>, Unusable> {
        let (alignment, usual_ceiling_hz) = match Labels::read(entry, &Pronunciations::default())? {
            Labels::Timed(alignment) => (alignment, CEILINGS_HZ.0),
            words => {
                let recording = Recording::read(&entry.recording).map_err(entry.in_recording())?;
                let is_high = aligner::nearest_model(&recording) == Some(aligner::MODELS[1]);
                (
                    words.timed(&recording, &aligner::MODELS).map_err(entry.in_recording())?,
                    if is_high { CEILINGS_HZ.1 } else { CEILINGS_HZ.0 },
                )
            }
        };
        let ceiling_hz = *self.ceiling_hz.get_or_insert(usual_ceiling_hz);
        let frames = tracks::of_file(&entry.recording, ceiling_hz).map_err(entry.in_recording())?;
        entry::check_length(entry, &alignment, frames.len())?;
        let (sounds, diphones): (Vec<_>, Vec<_>) =
            alignment.utterances.iter().map(|it| sounds::measure(it, &frames)).unzip();
        let vowels: Vec<&Sound> = sounds.iter().flatten().filter(|sound| sound.phoneme.is_vowel()).collect();
        let voiced = vowels.iter().filter(|it| it.middle_hz.is_some()).count();
        entry::check_voice(entry, if vowels.is_empty() { 1.0 } else { voiced as f64 / vowels.len() as f64 })?;

        self.remarks.add(entry, &alignment);
        for (aligned, sounds) in alignment.utterances.into_iter().zip(sounds) {
            match PURPOSES[(self.taught.len() + self.tests.len()) % PURPOSES.len()] {
                Purpose::Test => self.tests.push((aligned.utterance, sounds)),
                purpose => self.taught.push((aligned.utterance, sounds, purpose == Purpose::Judge)),
            }
        }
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
        let fitted_rules = self.learn(size)?;
        let sounds = || self.taught.iter().flat_map(|(_, sounds, _)| sounds);
        let (count, utterances, Size { terms, degree }) = (sounds().count(), self.taught.len(), size);
        let heading = format!(
            "{credit}\n\nLearned by `locution learn` from {count} sounds in {utterances} utterances, \
            with up to {terms} terms of degree {degree}."
        );
        let rule_file = write::rule_file(heading.trim_start_matches('\n'), &fitted_rules);
        let compiler = load(&rule_file)?;
        let comparison = (!self.tests.is_empty()).then(|| compare::compare(&compiler, sounds(), &self.tests));
        progress(rounds, rounds);
        Ok(Learned { rule_file, comparison, warnings: self.warnings(&fitted_rules) })
    }

    fn learn(&self, size: Size) -> Result<FittedRules, Error> {
        let examples = self.taught.iter().flat_map(|(_, sounds, held_out)| sounds.iter().map(|it| (it, *held_out)));
        let fitter = RuleFitter { predicates: context::predicates(!self.remarks.lacks_words), size };
        let fitted_rules = fitter.learn(&examples.collect::<Vec<Example>>());
        if fitted_rules.sections.is_empty() { Err(Error::TooLittle) } else { Ok(fitted_rules) }
    }

    fn warnings(&self, fitted_rules: &FittedRules) -> Vec<String> {
        let is_learned = |phoneme: &Phoneme| fitted_rules.sections.iter().any(|section| section.phoneme == *phoneme);
        // Aligners seldom write the flap and the glottal stop, which come last.
        let unlearned = Phoneme::ALL[..Phoneme::DX.index()].iter().filter(|phoneme| !is_learned(phoneme));
        let remark = "these phonemes are too rare to learn, and keep their rules";
        self.remarks.warnings((remark, unlearned.map(Phoneme::to_string).collect()))
    }
}

pub(super) fn load(rule_file: &str) -> Result<Compiler, Error> {
    let mut compiler = Compiler::new();
    match compiler.set_rules(rule_file).into_iter().next() {
        Some(fault) => Err(Error::Unloadable(fault.message)),
        None => Ok(compiler),
    }
}
