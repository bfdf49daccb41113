//! From a script to utterances: the notations and English, joined.

use crate::diagnostic::{Diagnostic, Span};
use crate::english::{self, Input, Pronunciations};
use crate::phoneme::{Utterance, Word};
use crate::script::{self, Item};

/// No more faults than this are listed for one phrase.
const MAX_DIAGNOSTICS: usize = 50;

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
    let script::Phrase { source, model, bar, items, written_pitch, pauses, mut diagnostics } = phrase;
    let inputs = items.into_iter().map(|item| match item {
        Item::English(span, delivery) => Input::Text { text: &script[span.range()], start: span.start, delivery },
        Item::Word(word) => Input::Word(word),
        Item::Break(boundary) => Input::Break(boundary),
    });
    let mut words = pauses.written_into(english::read(inputs, own, &mut diagnostics));
    script::carry_pitch(&mut words);
    for word in &mut words {
        word.span = Span::new(word.span.start - source.start, word.span.end - source.start);
    }
    Reading { source, utterance: Utterance { words, written_pitch }, model, bar, diagnostics: foremost(diagnostics) }
}

/// The diagnostics in the order of the text. If they are too many, errors are kept before warnings.
fn foremost(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|fault| (!fault.is_error(), fault.span.start));
    if let Some(first_left_out) = diagnostics.get(MAX_DIAGNOSTICS) {
        let message = format!("{} more faults in this phrase are not listed", diagnostics.len() - MAX_DIAGNOSTICS);
        let summary = Diagnostic::warning(first_left_out.span, message);
        diagnostics.splice(MAX_DIAGNOSTICS.., [summary]);
    }
    diagnostics.sort_by_key(|fault| fault.span.start);
    diagnostics
}

/// Reads a user's pronunciations: on each line a word, then how to say it. Faulty lines are left out.
pub fn read_pronunciations(text: &str) -> (Pronunciations, Vec<Diagnostic>) {
    let (mut own, none) = (Pronunciations::default(), Pronunciations::default());
    let mut diagnostics = Vec::new();
    for (word, phrase) in script::pronunciations::entries(text) {
        let (spelling, reading) = (&text[word.range()], read_phrase(text, phrase, &none));
        let is_faulty = reading.diagnostics.iter().any(Diagnostic::is_error);
        diagnostics.extend(reading.diagnostics);
        if is_faulty {
            continue;
        }
        if reading.utterance.words.is_empty() {
            diagnostics.push(Diagnostic::error(reading.source, format!("`{spelling}` is given no sounds")));
        } else if !own.insert(spelling, &reading.utterance.words) {
            let fault =
                Diagnostic::warning(word, format!("`{spelling}` has an earlier entry, which this one replaces"));
            diagnostics.push(fault.suggest("remove one of them"));
        }
    }
    (own, diagnostics)
}

/// The ways to say one typed word, the usual one first, as accented words with no span.
pub fn alternatives(typed: &str, own: &Pronunciations) -> Vec<Word> {
    english::alternatives(typed, own).into_iter().map(|syllables| Word { syllables, ..Word::default() }).collect()
}

#[cfg(test)]
mod tests;
