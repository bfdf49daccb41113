//! A user's list of pronunciations: on each line a word, then how to say it.

use super::lines::{Line, Lines, is_space};
use super::{MAX_LINE_BYTES, Phrase, arpabet, inline, too_long};
use crate::diagnostic::{Diagnostic, Span};
use crate::phoneme::Delivery;

const EXAMPLE: &str = "write `tomato = T AH0 M AA1 T OW0`";

/// Each entry's word, and its pronunciation as a phrase. A faulty entry has a diagnostic in its phrase.
pub fn entries(text: &str) -> impl Iterator<Item = (Span, Phrase)> {
    let is_comment = |line: &Line| line.is_comment() || line.text.starts_with('#') || line.text.starts_with(";;;");
    Lines::new(text).map(Line::trimmed).filter(move |line| !line.text.is_empty() && !is_comment(line)).map(entry)
}

fn entry(line: Line) -> (Span, Phrase) {
    let mut phrase = Phrase { source: line.span(), ..Phrase::default() };
    let separates = |character| is_space(character) || matches!(character, '=' | ':' | ',' | ';' | '"');
    let mut rest = line;
    rest.skip('"');
    let word = rest.take_while(|character| !separates(character));
    rest.take_while(separates);
    let sounds = Line { text: rest.text.trim_end_matches(separates), ..rest };
    let mut names = sounds.text.split(|character| is_space(character) || matches!(character, '-' | '|'));
    if line.text.len() > MAX_LINE_BYTES {
        phrase.diagnostics.push(too_long(line));
    } else if word.text.is_empty() || sounds.text.is_empty() {
        let fault = Diagnostic::error(line.span(), "an entry needs a word and its pronunciation");
        phrase.diagnostics.push(fault.suggest(EXAMPLE));
    } else if sounds.text.contains('=') {
        phrase.diagnostics.push(Diagnostic::error(line.span(), "an entry is for one word").suggest(EXAMPLE));
    } else if arpabet::is_whole_line(sounds.text) || names.all(|name| name.is_empty() || arpabet::is_symbol(name)) {
        arpabet::read(sounds, &mut phrase);
    } else {
        inline::read(sounds, Delivery::default(), &mut phrase);
    }
    (word.span(), phrase)
}
