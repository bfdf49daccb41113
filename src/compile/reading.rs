//! From a script to utterances: the notations and English, joined.

use crate::diagnostic::{Diagnostic, Span};
use crate::english::{self, Input, Pronunciations};
use crate::phoneme::Utterance;
use crate::script::{self, Item};

/// One phrase of a script, read.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading {
    /// Its line, or the lines of a song. The spans of the words count from its start.
    pub source: Span,
    /// Empty if the line has only settings, or nothing that can be spoken.
    pub utterance: Utterance,
    pub model: Option<(String, Span)>,
    pub bar: Option<u32>,
    /// In the order of the text, with spans in the whole script.
    pub diagnostics: Vec<Diagnostic>,
}

/// The phrases of a script, read one at a time.
pub fn read<'a>(script: &'a str, own: &'a Pronunciations) -> impl Iterator<Item = Reading> + 'a {
    script::phrases(script).map(move |phrase| read_phrase(script, phrase, own))
}

fn read_phrase(script: &str, phrase: script::Phrase, own: &Pronunciations) -> Reading {
    let script::Phrase { source, model, bar, items, written_pitch, mut diagnostics } = phrase;
    let inputs = items.into_iter().map(|item| match item {
        Item::English(span, delivery) => Input::Text { text: &script[span.range()], start: span.start, delivery },
        Item::Word(word) => Input::Word(word),
        Item::Break(boundary) => Input::Break(boundary),
    });
    let mut words = english::read(inputs, own, &mut diagnostics);
    for word in &mut words {
        word.span = Span::new(word.span.start - source.start, word.span.end - source.start);
    }
    diagnostics.sort_by_key(|fault| fault.span.start);
    Reading { source, utterance: Utterance { words, written_pitch }, model, bar, diagnostics }
}

/// Reads a user's pronunciations: on each line a word, then how to say it.
pub fn read_pronunciations(text: &str) -> (Pronunciations, Vec<Diagnostic>) {
    let (mut own, none) = (Pronunciations::default(), Pronunciations::default());
    for (spelling, sounds) in text.lines().filter_map(|line| line.split_once(' ')) {
        let words = read(sounds, &none).flat_map(|reading| reading.utterance.words);
        own.insert(spelling, words.flat_map(|word| word.syllables).collect());
    }
    (own, Vec::new())
}
