//! Finds when each phone of known words is said in a recording. A learned voice says the same words, each third of
//! each of its phones becomes a state, and the recording's frames are shared among those (after Malfrère and
//! Dutoit 1997). `docs/measurements.md` says what its numbers were chosen with.
//!
//! ```text
//! words → reference ─┬─► spectrum → channel → vectors → viterbi ⇄ adaptation → verification
//!         recording ─┘                          states ─┘
//! ```

mod adaptation;
mod channel;
mod reference;
mod spectrum;
mod states;
#[cfg(test)]
mod tests;
mod vectors;
mod verification;
mod viterbi;

use std::ops::Range;

use crate::analysis::copy::Recording;
use crate::phoneme::{Phoneme, Utterance, Word};
use adaptation::Transform;
use channel::Channel;
pub use reference::MODELS;
use reference::{PARTS, VOICES, Voice};
use spectrum::Features;
use vectors::{Vectors, least_distance};

const ADAPTATIONS: usize = 2;
/// About so many frames are enough to choose a voice by.
const CHOOSING_FRAMES: usize = 300;

/// A phone, or a pause.
#[derive(Clone, Debug, PartialEq)]
pub struct TimedPhone {
    pub phoneme: Phoneme,
    /// The index of its word, and its index among that word's phones. A pause has none.
    pub place: Option<(usize, usize)>,
    pub ms: Range<f32>,
}

/// Why a recording cannot be aligned. The caller names it.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Mismatch {
    #[error("there are no words to find in it")]
    NoWords,
    #[error("it is silent")]
    Silent,
    #[error("it does not match its text: it is too short for the words")]
    TooShort,
    #[error("it does not match its text")]
    OtherWords,
    #[error("it does not match its text at about {:.1} s", ms / 1000.0)]
    Near { ms: f32 },
}

/// An alignment that may be wrong in places.
pub struct Attempt {
    pub phones: Vec<TimedPhone>,
    /// Where something else seems to be said, in order.
    pub doubts_ms: Vec<Range<f32>>,
}

impl Attempt {
    pub fn without_doubts(self) -> Result<Vec<TimedPhone>, Mismatch> {
        self.doubts_ms.first().map_or(Ok(self.phones), |ms| Err(Mismatch::Near { ms: ms.start }))
    }
}

/// Every phone of the words in order, but for written silences, and the pauses that were made. They adjoin, and
/// cover the recording's whole frames. The nearest of some of the [`MODELS`] says the words, a few of which may be wrong.
pub fn attempt(models: &[&str], recording: &Recording, utterance: &Utterance) -> Result<Attempt, Mismatch> {
    let frames = spectrum::bands(&recording.samples);
    match utterance.words.iter().flat_map(Word::phones).filter(|it| it.phoneme != Phoneme::Pause).count() {
        0 => return Err(Mismatch::NoWords),
        phones if PARTS * phones > frames.len() => return Err(Mismatch::TooShort),
        _ => {}
    }
    let channel = Channel::of(&frames).ok_or(Mismatch::Silent)?;
    let recorded = channel.recorded(&frames);
    let voice = nearest_voice(models, &channel, &recorded).ok_or(Mismatch::Silent)?;
    let reference = voice.say(utterance);
    let (states, vectors) =
        (states::of(&reference, utterance), Vectors::new(&channel, &recorded, voice.all_sounds(), &reference));
    let path = vectors.best_path(&states, 1.0).and_then(|first| {
        (0..ADAPTATIONS).try_fold(first, |path, _| vectors.adapted(&path)?.best_path(&states, states::stretch(&path)))
    });
    let path = path.ok_or(Mismatch::OtherWords)?;
    let doubts_ms = verification::doubts_ms(&vectors, &path, |frame| channel.is_loud(&frames[frame]));
    Ok(Attempt { phones: states::timed_phones(&reference, &path), doubts_ms: doubts_ms.ok_or(Mismatch::OtherWords)? })
}

/// Which of the [`MODELS`] sounds most like a recording, unless that is silent.
pub fn nearest_model(recording: &Recording) -> Option<&'static str> {
    let frames = spectrum::bands(&recording.samples);
    let channel = Channel::of(&frames)?;
    Some(nearest_voice(&MODELS, &channel, &channel.recorded(&frames))?.model)
}

fn nearest_voice(models: &[&str], channel: &Channel, recorded: &[Features]) -> Option<&'static Voice> {
    let scale = Transform::standardising(recorded);
    let some = recorded.iter().step_by(recorded.len() / CHOOSING_FRAMES + 1);
    let some: Vec<Features> = some.map(|frame| scale.apply(frame)).collect();
    let error = |voice: &Voice| {
        let sounds = voice.all_sounds();
        let mut means = sounds.means(&channel.simulated(&sounds.frames, &channel.gains(&sounds.frames)));
        means.push(channel.silence());
        let means = scale.apply_to_all(&means);
        some.iter().map(|frame| least_distance(frame, &means)).sum::<f32>()
    };
    let voices = VOICES.iter().filter(|voice| models.contains(&voice.model));
    voices.map(|voice| (voice, error(voice))).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(voice, _)| voice)
}
