//! The string of segments that rules read and change.

use crate::phoneme::{Boundary, Phoneme, Prominence, Role, Stress, Utterance, Written};

/// The index of a named value, such as `f1` or `duration`, in every segment of one rule set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ValueId(pub usize);

/// One sound in its context, with the values that the rules have given it.
#[derive(Clone, Debug, PartialEq)]
pub struct Segment {
    /// The phoneme, or the one that the allophone belongs to.
    pub phoneme: Phoneme,
    /// The index of its phone in the rule set: the phonemes first, then the declared allophones.
    pub symbol: usize,
    pub role: Role,
    /// The stress of its syllable.
    pub stress: Stress,
    /// The prominence of its word.
    pub prominence: Prominence,
    pub before: Boundary,
    pub after: Boundary,
    /// The first boundary after its syllable.
    pub after_syllable: Boundary,
    /// The index of its word. A pause has that of the word before, and likewise below.
    pub word: usize,
    /// The index of its syllable in the whole utterance.
    pub syllable: usize,
    /// The index, among its word's phones, of the one that it came from.
    pub phone: usize,
    pub written: Written,
    pub values: Vec<f32>,
}

impl std::ops::Index<ValueId> for Segment {
    type Output = f32;

    fn index(&self, id: ValueId) -> &f32 {
        &self.values[id.0]
    }
}

/// The utterance as segments with no values yet. The end becomes a pause, and so does punctuation
/// that has no written silence beside it.
pub fn segments_of(utterance: &Utterance) -> Vec<Segment> {
    let phones = utterance.words.iter().flat_map(|word| &word.syllables).map(|syllable| syllable.phones.len());
    let mut segments: Vec<Segment> = Vec::with_capacity(phones.sum::<usize>() + utterance.words.len());
    let mut syllable_index = 0;
    for (word_index, word) in utterance.words.iter().enumerate() {
        let is_last_word = word_index + 1 == utterance.words.len();
        let after_word = if is_last_word && word.after < Boundary::Comma { Boundary::Statement } else { word.after };
        let word_start = segments.len();
        for (place_in_word, syllable) in word.syllables.iter().enumerate() {
            let ends_word = place_in_word + 1 == word.syllables.len();
            let after_syllable = if ends_word { after_word } else { Boundary::Syllable };
            let nucleus = syllable.nucleus();
            for (place, phone) in syllable.phones.iter().enumerate() {
                segments.push(Segment {
                    phoneme: phone.phoneme,
                    symbol: phone.phoneme.index(),
                    role: role_at(place, nucleus),
                    stress: syllable.stress,
                    prominence: word.prominence,
                    before: segments.last().map_or(Boundary::Statement, |previous| previous.after),
                    after: if place + 1 == syllable.phones.len() { after_syllable } else { Boundary::None },
                    after_syllable,
                    word: word_index,
                    syllable: syllable_index,
                    phone: segments.len() - word_start,
                    written: phone.written,
                    values: Vec::new(),
                });
            }
            syllable_index += 1;
        }
        let pause_is_written =
            utterance.words.get(word_index + 1).is_some_and(|next| next.is_silence() || word.is_silence());
        if let Some(last) = segments.last().filter(|_| after_word >= Boundary::Comma && !pause_is_written) {
            segments.push(pause_after(last));
        }
    }
    segments
}

/// The role of the sound at `place` in a syllable whose nucleus is at `nucleus`.
pub(super) fn role_at(place: usize, nucleus: usize) -> Role {
    match place.cmp(&nucleus) {
        std::cmp::Ordering::Less => Role::Onset,
        std::cmp::Ordering::Equal => Role::Nucleus,
        std::cmp::Ordering::Greater => Role::Coda,
    }
}

fn pause_after(last: &Segment) -> Segment {
    Segment {
        phoneme: Phoneme::Pause,
        symbol: Phoneme::Pause.index(),
        role: Role::Pause,
        stress: Stress::Unstressed,
        before: last.after,
        written: Written { delivery: last.written.delivery, ..Written::default() },
        ..last.clone()
    }
}
