//! A user's list of pronunciations: on each line a word, then how to say it.

use super::lines::{Line, Lines, is_space};
use super::{Phrase, arpabet, inline};
use crate::diagnostic::{Diagnostic, Span};
use crate::phoneme::Delivery;

/// Without its comment.
const MAX_ENTRY_BYTES: usize = 1024;
const EXAMPLE: &str = "write `tomato = T AH0 M AA1 T OW0`";
/// What the first row of a spreadsheet calls the column of pronunciations.
const COLUMN_NAMES: [&str; 5] = ["pronunciation", "pronunciations", "phonemes", "arpabet", "ipa"];

/// Each entry's word, and its pronunciation as a phrase. A faulty entry has a diagnostic in its phrase.
pub fn entries(text: &str) -> impl Iterator<Item = (Span, Phrase)> {
    let rows = Lines::new(text).map(without_comment).filter(|line| !line.text.chars().all(separates)).map(Row::new);
    rows.skip_while(Row::names_the_columns).map(|row| (row.word.span(), row.phrase()))
}

fn separates(character: char) -> bool {
    is_space(character) || matches!(character, '=' | ':' | ',' | ';' | '"')
}

/// A comment starts the line or follows a space, so that `C#` is a word. CMUdict's start with `;;;`.
fn without_comment(line: Line<'_>) -> Line<'_> {
    let mut line = line.trimmed();
    let text = line.text;
    let is_comment = |&(at, _): &(usize, &str)| {
        (at == 0 || text[..at].ends_with(is_space)) && ["#", "//", ";;;"].iter().any(|it| text[at..].starts_with(it))
    };
    let length = text.match_indices(['#', '/', ';']).find(is_comment).map_or(text.len(), |(at, _)| at);
    line.take(length).trimmed()
}

struct Row<'a> {
    line: Line<'a>,
    word: Line<'a>,
    separator: &'a str,
    sounds: Line<'a>,
}

impl<'a> Row<'a> {
    fn new(line: Line<'a>) -> Self {
        let mut rest = line;
        rest.skip('"');
        let word = rest.take_while(|character| !separates(character));
        let separator = rest.take_while(separates).text;
        Self { line, word, separator, sounds: Line { text: rest.text.trim_end_matches(separates), ..rest } }
    }

    fn names_the_columns(&self) -> bool {
        COLUMN_NAMES.iter().any(|name| name.eq_ignore_ascii_case(self.sounds.text))
    }

    /// As in `New York: noo york`, which would otherwise be an entry for "new".
    fn is_for_several_words(&self) -> bool {
        let sounds = self.sounds.text;
        sounds.contains('=') || self.separator == " " && (sounds.contains(['\t', '"']) || sounds.contains(": "))
    }

    fn phrase(&self) -> Phrase {
        let Self { line, word, sounds, .. } = *self;
        let mut phrase = Phrase { source: line.span(), ..Phrase::default() };
        let fault = |message| Diagnostic::error(line.span(), message).suggest(EXAMPLE);
        let mut names = sounds.text.split(|character| is_space(character) || matches!(character, '-' | '|'));
        if line.text.len() > MAX_ENTRY_BYTES {
            phrase
                .diagnostics
                .push(Diagnostic::error(line.span(), format!("an entry is longer than {MAX_ENTRY_BYTES} bytes")));
        } else if word.text.is_empty() || sounds.text.is_empty() {
            phrase.diagnostics.push(fault("an entry needs a word and its pronunciation"));
        } else if names.all(|name| name.is_empty() || arpabet::is_symbol(name)) {
            arpabet::read(sounds, &mut phrase);
        } else if self.is_for_several_words() {
            phrase.diagnostics.push(fault("an entry is for one word"));
        } else if arpabet::is_whole_line(sounds.text) {
            arpabet::read(sounds, &mut phrase);
        } else {
            inline::read(sounds, Delivery::default(), &mut phrase);
        }
        phrase
    }
}
