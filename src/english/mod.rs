//! English text to words of phonemes.

mod dictionary;
mod sounds;

use std::collections::HashMap;

use crate::diagnostic::{Diagnostic, Span};
use crate::phoneme::{Boundary, Delivery, Phone, Prominence, Stress, Syllable, Word, Written, syllabify};

/// A user's own pronunciations, which go before the dictionary's.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pronunciations(HashMap<String, Vec<Syllable>>);

impl Pronunciations {
    pub fn insert(&mut self, spelling: &str, syllables: Vec<Syllable>) {
        self.0.insert(spelling.to_lowercase(), syllables);
    }
}

/// One piece of a phrase.
pub enum Input<'a> {
    /// English, and where it starts in the script.
    Text {
        text: &'a str,
        start: usize,
        delivery: Delivery,
    },
    /// A word whose sounds are given.
    Word(Word),
    Break(Boundary),
}

const FUNCTION_WORDS: &str = "a an the and or but of to in on at by for from with as is are was were be been am it its \
    he she we you they i his her him them us me my your our their that than has have had will would can could should";

/// The words of one phrase.
pub fn read<'a>(
    inputs: impl Iterator<Item = Input<'a>>,
    own: &Pronunciations,
    faults: &mut Vec<Diagnostic>,
) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    for input in inputs {
        let (text, start, delivery) = match input {
            Input::Text { text, start, delivery } => (text, start, delivery),
            Input::Word(word) => {
                words.push(word);
                continue;
            }
            Input::Break(boundary) => {
                words.last_mut().into_iter().for_each(|last| last.after = boundary);
                continue;
            }
        };
        let mut at = start;
        for piece in text.split_inclusive(' ') {
            let span = Span::new(at, at + piece.trim_end().len());
            at += piece.len();
            let spelling = piece.replace(|c: char| !c.is_alphanumeric() && c != '\'', "").to_lowercase();
            if let Some(syllables) = own.0.get(&spelling) {
                words.push(Word { span, syllables: syllables.clone(), ..Word::default() });
            } else if let Some(sounds) = dictionary::variants(&spelling).first() {
                let is_function = FUNCTION_WORDS.split_whitespace().any(|word| word == spelling);
                let written = Written { delivery, ..Written::default() };
                let weaken = |stress| if is_function { Stress::Unstressed } else { stress };
                let phones: Vec<_> =
                    sounds.iter().map(|&(phoneme, stress)| (Phone { phoneme, written }, weaken(stress))).collect();
                let prominence = if is_function { Prominence::Function } else { Prominence::Content };
                words.push(Word { span, syllables: syllabify(&phones), prominence, after: Boundary::Word });
            } else if !spelling.is_empty() {
                faults.push(Diagnostic::warning(span, format!("`{spelling}` is not in the dictionary")));
            }
            let Some(last) = words.last_mut() else { continue };
            match piece.trim_end().chars().last() {
                Some(',' | ';' | ':') => last.after = Boundary::Comma,
                Some('.') => last.after = Boundary::Statement,
                Some('!') => last.after = Boundary::Exclamation,
                Some('?') => last.after = Boundary::Question,
                Some('_' | '-') => last.syllables.iter_mut().rev().take(1).for_each(|it| it.extra_notes += 1),
                _ => {}
            }
        }
    }
    words
}
