//! The chain of states that a recording is shared among.

use std::ops::Range;

use super::TimedPhone;
use super::reference::{PARTS, Reference};
use super::viterbi::Length;
use crate::analysis::numbers::mean;
use crate::phoneme::{Boundary, Phoneme, Utterance, Word};
use crate::program::FRAME_MS;

/// What a pause costs at punctuation, and between other words. A shorter one there is a stop's closure.
const PAUSE_COSTS: (f32, f32) = (3.0, 10.0);
const LEAST_PAUSE_FRAMES: usize = 5;

pub enum State {
    /// A part of a phone: its index among all such, and the frames that it takes in the reference.
    Part {
        index: usize,
        usual_frames: f32,
    },
    Pause {
        is_expected: bool,
    },
}

/// Each state with its frames.
pub type Path<'a> = Vec<(&'a State, Range<usize>)>;

impl State {
    pub fn part(&self) -> Option<usize> {
        if let Self::Part { index, .. } = *self { Some(index) } else { None }
    }

    /// For a speaker whose sounds are `stretch` times as long as those of the reference.
    pub fn length(&self, stretch: f32) -> Length {
        match self {
            Self::Part { usual_frames, .. } => Length::about(stretch * usual_frames),
            Self::Pause { is_expected: true } => Length::optional(1, PAUSE_COSTS.0),
            Self::Pause { is_expected: false } => Length::optional(LEAST_PAUSE_FRAMES, PAUSE_COSTS.1),
        }
    }
}

/// There may be a pause before and after each word.
pub fn of(reference: &Reference, Utterance { words, .. }: &Utterance) -> Vec<State> {
    let (mut states, mut indices) = (vec![State::Pause { is_expected: true }], 0..);
    for phones in reference.phones.chunk_by(|a, b| a.word == b.word) {
        let parts = phones.iter().flat_map(|phone| &phone.parts).zip(&mut indices);
        states.extend(parts.map(|(frames, index)| State::Part { index, usual_frames: frames.end - frames.start }));
        let word = phones[0].word;
        let is_expected = words[word].after >= Boundary::Comma || words.get(word + 1).is_none_or(Word::is_silence);
        states.push(State::Pause { is_expected });
    }
    states
}

/// How much longer the speaker's sounds are than those of the reference.
pub fn stretch(path: &Path) -> f32 {
    let log = |(state, frames): &(&State, Range<usize>)| match state {
        State::Part { usual_frames, .. } => Some(Length::log_ratio(frames.len(), *usual_frames)),
        State::Pause { .. } => None,
    };
    mean(path.iter().filter_map(log)).map_or(1.0, f32::exp)
}

pub fn timed_phones(reference: &Reference, path: &Path) -> Vec<TimedPhone> {
    let mut timed: Vec<TimedPhone> = Vec::new();
    for (state, frames) in path.iter().filter(|(_, frames)| !frames.is_empty()) {
        let phone = state.part().map(|index| &reference.phones[index / PARTS]);
        let (place, ms) = (phone.map(|it| (it.word, it.index)), in_ms(frames));
        match timed.last_mut().filter(|last| last.place == place) {
            Some(last) => last.ms.end = ms.end,
            None => timed.push(TimedPhone { phoneme: phone.map_or(Phoneme::Pause, |it| it.phoneme), place, ms }),
        }
    }
    timed
}

pub fn in_ms(frames: &Range<usize>) -> Range<f32> {
    frames.start as f32 * FRAME_MS..frames.end as f32 * FRAME_MS
}
