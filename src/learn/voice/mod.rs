//! Learns a whole voice for the method `courses`: every track's course, the lengths and the melody.
//!
//! ```text
//! copy, labels → speech → boundaries → sounds → regression → refit → melody → sounds → regression → write
//!                                questions, search ──┴─────────────────────────────────────┘   liveliness ─┘
//! ```

mod boundaries;
mod cepstrum;
mod held;
mod liveliness;
mod melody;
mod questions;
mod refit;
mod regression;
mod report;
mod search;
mod sounds;
mod speech;
mod threads;
mod write;

use super::corpus::Entry;
use super::entry::{Remarks, Unusable};
use super::learner::{Error, load};
use crate::phoneme::Phoneme;
use liveliness::{Corrections, Statistics};
use questions::Questions;
use regression::{Group, Regression};
use sounds::Examples;
use speech::Speech;
use write::Voice;

/// One utterance in so many has no part in the last rules, and tests them.
const TEST_EVERY: usize = 20;
/// Fewer sounds than this, some ten seconds of speech, make no voice.
const LEAST_SOUNDS: usize = 100;
/// Every frame's spectrum is kept, at about 8 MB a minute.
pub const MAX_HOURS: usize = 4;
const STEPS: usize = 6;

#[derive(Default)]
pub struct VoiceLearner {
    speeches: Vec<Speech>,
    remarks: Remarks,
}

pub struct LearnedVoice {
    pub rule_file: String,
    /// A table of errors, unless the utterances are too few to hold any out.
    pub report: Option<String>,
    pub warnings: Vec<String>,
}

impl VoiceLearner {
    /// Copies some recordings, on every core, and gives the faults of those that cannot be used.
    pub fn add(&mut self, entries: &[Entry]) -> Result<Vec<Unusable>, Error> {
        let mut unusable = Vec::new();
        for measured in threads::map(entries, speech::measure) {
            match measured {
                Ok((speeches, alignment)) => {
                    self.speeches.extend(speeches);
                    self.remarks.add(&alignment);
                }
                Err(fault) => unusable.push(fault),
            }
        }
        let ms: f32 = self.speeches.iter().map(Speech::length_ms).sum();
        if ms > (MAX_HOURS * 3_600_000) as f32 { Err(Error::TooMuch) } else { Ok(unusable) }
    }

    pub fn is_empty(&self) -> bool {
        self.speeches.is_empty()
    }

    /// `credit` heads the file, `own_key` takes the place of the speaker's, and
    /// `progress` is told how many steps of how many are done.
    pub fn finish(
        self,
        credit: &str,
        own_key: Option<u8>,
        mut progress: impl FnMut(usize, usize),
    ) -> Result<LearnedVoice, Error> {
        let (Self { mut speeches, remarks }, mut done) = (self, 0);
        let mut step = || {
            done += 1;
            progress(done, STEPS);
        };
        let questions = Questions::new(!remarks.lacks_words);
        boundaries::refine(&mut speeches);
        step();
        let (taught, _) = examples(&speeches, &questions);
        if taught.sounds.len() < LEAST_SOUNDS {
            return Err(Error::TooLittle);
        }
        let spectra = Regression::learn(&Group::FIRST_SPECTRA, &taught);
        let points = threads::map(&speeches, |it| refit::points(it, &spectra, &questions.ask(&it.segments)));
        speeches.iter_mut().zip(points).for_each(|(speech, points)| speech.points = points);
        step();

        let speaker = Statistics::of(&speeches);
        let melody = melody::take_out(&mut speeches);
        let (taught, tests) = examples(&speeches, &questions);
        let regressions = Group::ALL.map(|group| (Regression::learn(&group, &taught), step()).0);
        let (count, utterances) = (taught.sounds.len(), speeches.len() - speeches.len() / TEST_EVERY);
        let heading =
            format!("{credit}\n\nLearned by `locution learn --voice` from {count} sounds in {utterances} utterances.");
        let voice = Voice {
            heading: heading.trim_start_matches('\n'),
            own_key: own_key.unwrap_or(melody.key.round() as u8),
            melody: &melody,
            questions: &questions,
            regressions: &regressions,
            held: &held::of_every_phoneme(&taught),
        };
        let corrections =
            Corrections::find(&load(&voice.rule_file(&Corrections::NONE))?, &speeches, speaker, melody.key);
        let rule_file = voice.rule_file(&corrections);
        load(&rule_file)?;
        step();

        let borrowed = |phoneme: Phoneme| {
            Some(taught.stand_in(phoneme)).filter(|&it| it != phoneme).map(|it| format!("{phoneme} from {it}"))
        };
        let rare = (
            "these phonemes are too rare to learn, and take their tables from others",
            questions::labelled_phonemes().filter_map(borrowed).collect(),
        );
        let report = (!tests.sounds.is_empty()).then(|| report::errors(&regressions, &taught, &tests));
        Ok(LearnedVoice { rule_file, report, warnings: remarks.warnings(rare) })
    }
}

/// The sounds to learn from, and those to test on.
fn examples(speeches: &[Speech], questions: &Questions) -> (Examples, Examples) {
    let (mut taught, mut tests) = (Examples::default(), Examples::default());
    let measured = threads::map(speeches, |speech| (sounds::of(speech), questions.ask(&speech.segments)));
    for (number, (speech, (sounds, yeses))) in (1..).zip(speeches.iter().zip(measured)) {
        let examples = if number % TEST_EVERY == 0 { &mut tests } else { &mut taught };
        for ((sound, yeses), _) in
            sounds.into_iter().zip(yeses).zip(&speech.is_trusted).filter(|(_, trusted)| **trusted)
        {
            examples.sounds.push(sound);
            examples.yeses.push(yeses);
        }
    }
    (taught, tests)
}
