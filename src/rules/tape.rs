//! A string of segments, reduced to what contexts can see of it.

use super::Segment;
use super::situation::Situation;
use crate::phoneme::{Boundary, Phoneme, Role};

/// What a context can see of one segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Letter {
    pub symbol: usize,
    pub situation: Situation,
    pub before: Boundary,
}

impl Letter {
    /// What lies beyond both ends of a phrase, without end.
    pub const BEYOND: Self =
        Self { symbol: Phoneme::Pause.index(), situation: Situation::NONE, before: Boundary::Statement };
}

#[derive(Clone, Debug, Default)]
pub(super) struct Tape {
    letters: Vec<Letter>,
}

impl Tape {
    /// Starts again from `segments`, keeping the memory.
    pub fn read(&mut self, segments: &[Segment]) {
        self.letters.clear();
        self.letters.reserve(segments.len());
        let mut in_first_syllable = true;
        for (place, segment) in segments.iter().enumerate() {
            if segment.before >= Boundary::Syllable {
                in_first_syllable = segment.before >= Boundary::Word;
            }
            let situation = situation_of(segment, in_first_syllable, place + 1 == segments.len());
            self.letters.push(Letter { symbol: segment.symbol, situation, before: segment.before });
        }
        let mut in_question = false;
        for (letter, segment) in self.letters.iter_mut().zip(segments).rev() {
            if segment.after >= Boundary::Comma {
                in_question = segment.after == Boundary::Question;
            }
            letter.situation = letter.situation | Situation::QUESTION.when(in_question);
        }
    }

    pub fn len(&self) -> usize {
        self.letters.len()
    }

    /// The letter at `place`, which may lie beyond either end.
    pub fn at(&self, place: isize) -> Letter {
        usize::try_from(place).ok().and_then(|place| self.letters.get(place)).copied().unwrap_or(Letter::BEYOND)
    }
}

/// Every feature of a segment's situation but `question`. Silence has none of a syllable's or a word's.
pub(super) fn situation_of(segment: &Segment, in_first_syllable: bool, is_last: bool) -> Situation {
    if segment.role == Role::Pause {
        return Situation::COMMA.when(segment.before == Boundary::Comma) | Situation::LAST.when(is_last);
    }
    if segment.phoneme == Phoneme::Pause {
        return Situation::NONE;
    }
    Situation::of_syllable(segment.stress, segment.prominence)
        | Situation::of_role(segment.role)
        | Situation::WORD_INITIAL.when(segment.before >= Boundary::Word)
        | Situation::WORD_FINAL.when(segment.after >= Boundary::Word)
        | Situation::FIRST_SYLLABLE.when(in_first_syllable)
        | Situation::LAST_SYLLABLE.when(segment.after_syllable >= Boundary::Word)
        | Situation::PHRASE_FINAL.when(segment.after_syllable >= Boundary::Phrase)
}
