//! The script read into words.

use std::sync::Arc;

use crate::compile::reading::{self, Reading};
use crate::diagnostic::Span;
use crate::english::Pronunciations;
use crate::phoneme::Word;
use crate::plugin::Field;
use crate::script::{self, Skip, write};

/// The index of a phrase, and of a word in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WordPlace {
    pub line: usize,
    pub word: usize,
}

#[derive(Default)]
pub struct ParsedScript {
    pub text: Arc<str>,
    /// In the order of the program's lines.
    pub phrases: Vec<Reading>,
    /// In the order of the text.
    pub skipped: Vec<Skip>,
}

impl ParsedScript {
    pub fn read(text: Arc<str>, own: &Pronunciations) -> Self {
        let readable = &text[..Field::Script.readable_bytes(&text)];
        let phrases = reading::read(readable, own).filter(Reading::is_phrase).collect();
        Self { skipped: script::skipped(readable), text, phrases }
    }

    /// The last skipped stretch that a caret lies in or at an end of.
    pub fn skip_at(&self, byte: usize) -> Option<Skip> {
        let begun = &self.skipped[..self.skipped.partition_point(|skip| skip.span.start <= byte)];
        begun.last().copied().filter(|skip| touches(skip.span, byte))
    }

    pub fn line_at(&self, byte: usize) -> Option<usize> {
        self.phrases.iter().position(|phrase| touches(phrase.source, byte))
    }

    pub fn word_at(&self, byte: usize) -> Option<WordPlace> {
        let line = self.line_at(byte)?;
        let Reading { source, utterance, .. } = &self.phrases[line];
        let word = utterance.words.iter().position(|word| touches(word.span.shifted(source.start), byte))?;
        Some(WordPlace { line, word })
    }

    pub fn word(&self, place: WordPlace) -> Option<&Word> {
        self.phrases.get(place.line)?.utterance.words.get(place.word)
    }

    /// Where a word lies in the whole script.
    pub fn span(&self, place: WordPlace) -> Option<Span> {
        Some(self.word(place)?.span.shifted(self.phrases[place.line].source.start))
    }

    /// The script with one word changed, and written as phonemes. `None` in DECtalk's notation.
    pub fn rewritten(&self, place: WordPlace, change: impl FnOnce(&mut Word)) -> Option<String> {
        let Reading { source, utterance, .. } = self.phrases.get(place.line)?;
        let mut utterance = utterance.clone();
        change(utterance.words.get_mut(place.word)?);
        let (span, phonemes) = write::rewrite(&self.text[source.range()], &utterance, place.word)?;
        let span = span.shifted(source.start);
        Some([&self.text[..span.start], &phonemes, &self.text[span.end..]].concat())
    }

    /// Whether a change to a phrase's words can be written back.
    pub fn is_rewritable(&self, line: usize) -> bool {
        let rewrite = |phrase: &Reading| write::rewrite(&self.text[phrase.source.range()], &phrase.utterance, 0);
        self.phrases.get(line).and_then(rewrite).is_some()
    }
}

/// Whether a caret lies in a span or at either end of it.
pub fn touches(span: Span, byte: usize) -> bool {
    (span.start..=span.end).contains(&byte)
}
