//! English with phonetic words in it: ARPAbet in braces, and IPA between slashes.

use super::lines::{Line, is_space};
use super::{Item, Phrase, arpabet, ipa};
use crate::diagnostic::{Diagnostic, Span};
use crate::phoneme::Delivery;

pub fn read(line: Line, delivery: Delivery, phrase: &mut Phrase) {
    let mut rest = line;
    let mut english_start = line.start;
    loop {
        rest.take_while(|character| !matches!(character, '{' | '}' | '/'));
        let mark = rest.take_character();
        let slashed =
            if mark.text == "/" { ipa::take_slashed(&line.text[..mark.start - line.start], &mut rest) } else { None };
        if mark.text == "/" && slashed.is_none() {
            continue;
        }
        if mark.start > english_start {
            phrase.items.push(Item::English(Span::new(english_start, mark.start), delivery));
        }
        let first = phrase.items.len();
        match (mark.text, slashed) {
            (_, Some(inside)) => ipa::read(inside, phrase),
            ("{", _) => read_braces(mark, &mut rest, phrase),
            ("}", _) => {
                let fault = Diagnostic::error(mark.span(), "`}` has no `{` before it");
                phrase.diagnostics.push(fault.suggest("remove it").replace_with(""));
            }
            _ => return,
        }
        english_start = rest.start;
        // All the words between two braces or slashes share one span, so that it can be replaced whole.
        for item in &mut phrase.items[first..] {
            if let Item::Word(word) = item {
                word.span = Span::new(mark.start, rest.start);
            }
        }
    }
}

fn read_braces(opening: Line, rest: &mut Line, phrase: &mut Phrase) {
    let mut ahead = *rest;
    let inside = ahead.take_while(|character| !matches!(character, '{' | '}'));
    if ahead.skip('}') {
        *rest = ahead;
        return arpabet::read(inside, phrase);
    }
    phrase
        .diagnostics
        .push(Diagnostic::error(opening.span(), "`{` is never closed").suggest("add `}` after the phonemes"));
    arpabet::read(rest.take(leading_phonemes_length(inside)), phrase);
}

fn leading_phonemes_length(text: Line) -> usize {
    let mut rest = text;
    loop {
        let length = rest.start - text.start;
        rest.take_while(is_space);
        if !arpabet::is_symbol(rest.take_while(char::is_alphanumeric).text) {
            return length;
        }
    }
}
