//! A script as lines, and pieces of lines that know their place in it.

use crate::diagnostic::Span;

/// Whether a character only separates: spaces of every kind, and what pasting leaves behind unseen.
pub fn is_space(character: char) -> bool {
    character.is_whitespace()
        || character.is_control()
        || matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}')
}

/// A line, or a part of one.
#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    pub text: &'a str,
    /// Where it starts in the script.
    pub start: usize,
}

impl Line<'_> {
    pub fn span(self) -> Span {
        Span::new(self.start, self.start + self.text.len())
    }

    pub fn is_blank(self) -> bool {
        self.text.chars().all(is_space)
    }

    pub fn is_comment(self) -> bool {
        self.trimmed().text.starts_with("//")
    }

    pub fn trimmed(mut self) -> Self {
        self.take_while(is_space);
        Self { text: self.text.trim_end_matches(is_space), ..self }
    }

    pub fn peek(self) -> Option<char> {
        self.text.chars().next()
    }

    /// Removes the first `bytes`, and gives them.
    pub fn take(&mut self, bytes: usize) -> Self {
        let (text, rest) = self.text.split_at(bytes);
        let taken = Self { text, start: self.start };
        *self = Self { text: rest, start: self.start + bytes };
        taken
    }

    pub fn take_character(&mut self) -> Self {
        self.take(self.peek().map_or(0, char::len_utf8))
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> Self {
        self.take(self.text.find(|character| !wanted(character)).unwrap_or(self.text.len()))
    }

    /// Removes `character` if it comes next.
    pub fn skip(&mut self, character: char) -> bool {
        let found = self.text.starts_with(character);
        if found {
            self.take_character();
        }
        found
    }
}

/// The lines of a script, with any kind of line end.
#[derive(Clone)]
pub struct Lines<'a>(Line<'a>);

impl<'a> Lines<'a> {
    pub fn new(script: &'a str) -> Self {
        Self(Line { text: script, start: 0 })
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        self.0.peek()?;
        let line =
            self.0.take_while(|character| !matches!(character, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}'));
        if self.0.take_character().text == "\r" {
            self.0.skip('\n');
        }
        Some(line)
    }
}
