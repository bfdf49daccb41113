//! Learns a whole voice for the method `courses`: every track's course, the lengths and the melody.
//!
//! ```text
//! copy, labels → speech → boundaries → sounds → model → refit → melody → sounds → model → write
//!                    base, questions, regression ─┴─────────────────────────────────┘   liveliness ─┘
//! ```

mod base;
mod boundaries;
mod cepstrum;
mod gather;
mod held;
mod liveliness;
mod melody;
mod model;
mod questions;
mod refit;
mod regression;
mod report;
mod search;
mod sounds;
mod speech;
pub mod threads;
mod write;

use super::aligner::MODELS;
use super::entry::{Remarks, Unusable};
use super::learner::{Error, load};
use super::{Corpus, IsCancelled};
use crate::english::Pronunciations;
use crate::phoneme::Phoneme;
use crate::preset::learned;
use base::Base;
use liveliness::{Corrections, Statistics};
use model::Model;
use questions::Questions;
use regression::Group;
use sounds::Examples;
use speech::Speech;
use write::Voice;

/// One utterance in so many has no part in the last rules, and tests them.
const TEST_EVERY: usize = 20;
/// Fewer sounds than this, some ten seconds of speech, make no voice.
const LEAST_SOUNDS: usize = 100;
/// With less speech than this, a built-in voice knows more contexts than the recordings show.
const LITTLE_MINUTES: f32 = 20.0;
/// Every frame's spectrum is kept, at about 8 MB a minute.
pub const MAX_HOURS: usize = 4;
/// The first envelopes are guided by another speaker's, and the next by rules that have heard this one.
const ADAPTING_REFITS: usize = 2;
const STEPS: usize = 4;

/// What a voice starts from.
#[derive(Clone, Copy, PartialEq)]
pub enum Start {
    Nothing,
    /// One of the aligner's [`MODELS`].
    Model(&'static str),
    /// The nearer of those if there is little speech, and otherwise nothing.
    AsNeeded,
}

impl Start {
    /// Those that may align the transcripts.
    pub fn models(&self) -> &[&'static str] {
        if let Self::Model(name) = self { std::slice::from_ref(name) } else { &MODELS }
    }
}

pub struct Options<'a> {
    pub start: Start,
    /// It heads the file.
    pub credit: &'a str,
    /// It takes the place of the speaker's.
    pub own_key: Option<u8>,
    /// For the transcripts.
    pub pronunciations: &'a Pronunciations,
    pub is_cancelled: IsCancelled<'a>,
}

pub enum Progress {
    Copied { recordings: usize, of: usize },
    LeftOut(Unusable),
    Learned { steps: usize, of: usize },
}

pub struct LearnedVoice {
    pub rule_file: String,
    /// The model that it was adapted from.
    pub base: Option<&'static str>,
    pub recordings: usize,
    /// A table of errors, unless the utterances are too few to hold any out.
    pub report: Option<String>,
    pub warnings: Vec<String>,
}

/// Works on every core, but calls `tell` only on its own thread.
pub fn learn(corpus: &Corpus, options: &Options, mut tell: impl FnMut(Progress)) -> Result<LearnedVoice, Error> {
    let Options { credit, own_key, is_cancelled, .. } = *options;
    let gather::Gathered { mut speeches, remarks, recordings } = gather::speeches(corpus, options, &mut tell)?;
    let mut done = 0;
    let mut step = || {
        done += 1;
        (!is_cancelled()).then(|| tell(Progress::Learned { steps: done, of: STEPS })).ok_or(Error::Cancelled)
    };
    let is_little = speeches.iter().map(Speech::length_ms).sum::<f32>() < LITTLE_MINUTES * 60_000.0;
    let base = match options.start {
        Start::Model(name) => Some(Base::named(name)),
        Start::AsNeeded if is_little => nearer_base(&speeches),
        _ => None,
    };
    if let Some(base) = &base {
        let predicted = threads::map(&speeches, |speech| base.predict(&speech.segments));
        speeches.iter_mut().zip(predicted).for_each(|(speech, courses)| speech.bases = courses);
    }
    let questions = Questions::new(!remarks.lacks_words);
    boundaries::refine(&mut speeches, is_cancelled);
    step()?;

    let (first, last) =
        if base.is_some() { (Group::FIRST_ADAPTED, Group::ADAPTED) } else { (Group::FIRST, Group::ALL) };
    for _ in 0..if base.is_some() { ADAPTING_REFITS } else { 1 } {
        let (taught, _) = examples(&speeches, &questions);
        if taught.sounds.len() < LEAST_SOUNDS {
            return Err(Error::TooLittle);
        }
        let spectra = Model::learn(&first, &taught, &questions, is_cancelled);
        let refit = |it: &Speech| (!is_cancelled()).then(|| refit::points(it, &spectra, &questions.ask(&it.segments)));
        let points: Option<Vec<_>> = threads::map(&speeches, refit).into_iter().collect();
        speeches.iter_mut().zip(points.ok_or(Error::Cancelled)?).for_each(|(speech, points)| speech.points = points);
    }
    step()?;

    let speaker = Statistics::of(&speeches);
    let melody = melody::take_out(&mut speeches);
    let (taught, tests) = examples(&speeches, &questions);
    let model = Model::learn(&last, &taught, &questions, is_cancelled);
    step()?;

    let (count, utterances) = (taught.sounds.len(), speeches.len() - speeches.len() / TEST_EVERY);
    let mut heading = format!("{credit}\n\n{} from {count} sounds in {utterances} utterances.", learned::SIGNATURE);
    if let Some(Base { name, credit, .. }) = &base {
        heading +=
            &format!("\nIt is adapted from the model `{name}`, which has this heading:\n\n{}", credit.trim_end());
    }
    let voice = Voice {
        heading: heading.trim_start_matches('\n'),
        own_key: own_key.unwrap_or(melody.key.round() as u8),
        melody: &melody,
        questions: &questions,
        base: base.as_ref(),
        model: &model,
        held: &held::of_every_phoneme(&taught),
    };
    let corrections = Corrections::find(&load(&voice.rule_file(&Corrections::NONE))?, &speeches, speaker, melody.key);
    let rule_file = voice.rule_file(&corrections);
    load(&rule_file)?;
    step()?;

    let report = (!tests.sounds.is_empty()).then(|| report::errors(&model, &taught, &tests));
    let warnings = warnings(&remarks, &taught, base.as_ref(), is_little);
    Ok(LearnedVoice { rule_file, base: base.map(|base| base.name), recordings, report, warnings })
}

fn nearer_base(speeches: &[Speech]) -> Option<Base> {
    let key = melody::key_of(speeches);
    let bases = threads::map(&MODELS, |name| Base::named(name)).into_iter();
    bases.map(|base| (base.distance(speeches, key), base)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, base)| base)
}

fn warnings(remarks: &Remarks, taught: &Examples, base: Option<&Base>, is_little: bool) -> Vec<String> {
    let rare = questions::labelled_phonemes().map(|it| (it, taught.stand_in(it))).filter(|(it, other)| it != other);
    if let Some(base) = base {
        let remark = format!("these phonemes are too rare to learn, and follow `{}`", base.name);
        return remarks.warnings((&remark, rare.map(|(phoneme, _)| Phoneme::to_string(&phoneme)).collect()));
    }
    let remark = "these phonemes are too rare to learn, and take their tables from others";
    let mut warnings = remarks.warnings((remark, rare.map(|(it, other)| format!("{it} from {other}")).collect()));
    warnings.extend(is_little.then(|| {
        format!("under {LITTLE_MINUTES} minutes of speech, `--model nearer` adapts a built-in voice, and is clearer")
    }));
    warnings
}

/// The sounds to learn from, and those to test on.
fn examples(speeches: &[Speech], questions: &Questions) -> (Examples, Examples) {
    let (mut taught, mut tests) = (Examples::default(), Examples::default());
    let measured = threads::map(speeches, |speech| (sounds::of(speech), questions.ask(&speech.segments)));
    for (number, (speech, (sounds, yeses))) in (1..).zip(speeches.iter().zip(measured)) {
        let examples = if number % TEST_EVERY == 0 { &mut tests } else { &mut taught };
        for (index, (sound, yeses)) in
            sounds.into_iter().zip(yeses).enumerate().filter(|(it, _)| speech.is_trusted[*it])
        {
            examples.sounds.push(sound);
            examples.yeses.push(yeses);
            examples.bases.extend(speech.bases.get(index));
        }
    }
    (taught, tests)
}
