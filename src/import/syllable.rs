//! The text under one note, rid of all that a script would take for notation.

use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::limits::SYLLABLE_CHARACTERS;

const HYPHENS: [char; 4] = ['-', '\u{2010}', '\u{2011}', '\u{ad}'];
const APOSTROPHES: [char; 5] = ['\'', '’', '‘', 'ʼ', '`'];
pub const PUNCTUATION: [char; 6] = [',', '.', ';', ':', '!', '?'];
/// Japanese writes this under a note that holds the vowel before.
const LONG_VOWEL: char = 'ー';

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Syllable {
    /// Letters, digits and apostrophes, with a space between words that share the note.
    /// It is empty in the later syllables of a word that the file does not split.
    pub text: String,
    pub punctuation: Option<char>,
    /// Its word goes on in the next syllable.
    pub continues: bool,
    /// Whether it goes on with the word before, if the file says.
    pub resumes: Option<bool>,
    pub starts_line: bool,
    /// ARPAbet that the file gives for it, and for any later syllables that have no text.
    pub hint: Option<String>,
    /// The words of a chant, which are all sung on this note's pitch.
    pub recited: Option<Arc<[String]>>,
}

impl Syllable {
    /// `None` if there is nothing to pronounce.
    pub fn new(typed: &str) -> Option<Self> {
        let narrowed: String = typed.trim().chars().map(narrow).collect();
        let typed = narrowed.as_str();
        let unnumbered = without_verse_number(typed);
        let text = plain_words(unnumbered);
        let ending = &unnumbered[unnumbered.trim_end_matches(|c: char| !c.is_alphanumeric()).len()..];
        let punctuation = ending.chars().find(|mark| PUNCTUATION.contains(mark));
        text.contains(|c: char| c.is_alphanumeric() && c != LONG_VOWEL).then(|| Self {
            text,
            punctuation,
            continues: punctuation.is_none() && ending.ends_with(HYPHENS) && !ending.ends_with("--"),
            resumes: unnumbered.starts_with(HYPHENS).then_some(true),
            starts_line: unnumbered.len() < typed.len(),
            ..Self::default()
        })
    }

    /// What notes without words are sung on.
    pub fn vocalise() -> Self {
        Self { text: "ah".to_owned(), resumes: Some(false), ..Self::default() }
    }

    /// Whether `next` belongs to the same word.
    pub fn runs_into(&self, next: &Self) -> bool {
        next.resumes.unwrap_or(self.continues)
    }

    /// Adds a syllable that is sung on the same note.
    pub fn elide(&mut self, next: &Self) {
        let space = if self.runs_into(next) { "" } else { " " };
        self.hint = self.hint.take().filter(|_| next.text.is_empty());
        self.text = plain_words(&format!("{}{space}{}", self.text, next.text));
        (self.punctuation, self.continues) = (next.punctuation, next.continues);
    }
}

/// Japanese and Chinese input methods type ASCII in full-width forms.
fn narrow(character: char) -> char {
    match character {
        '！'..='～' => char::from((u32::from(character) - u32::from('！')) as u8 + b'!'),
        _ => character,
    }
}

/// Removes "1.", "2)", "(3)" or "1.-3." from before a verse's first syllable. "1.5" is a number.
fn without_verse_number(typed: &str) -> &str {
    let is_label = |c: char| c.is_ascii_digit() || c.is_whitespace() || ".,()-–&+:".contains(c);
    let rest = typed.trim_start_matches(is_label);
    let label = typed[..typed.len() - rest.len()].trim_end();
    let mut numbers = label.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty()).peekable();
    let is_numbered = numbers.peek().is_some() && numbers.all(|digits| digits.len() <= 2);
    if is_numbered && label.ends_with(['.', ')', ':']) && !rest.is_empty() { rest } else { typed }
}

fn plain_words(typed: &str) -> String {
    let mut text = String::new();
    for character in typed.nfc().take(SYLLABLE_CHARACTERS) {
        match character {
            '&' => text.push_str(" and "),
            '\u{ad}' | '\u{200b}'..='\u{200d}' => {}
            _ if APOSTROPHES.contains(&character) => text.push('\''),
            // Joined to its letters, a digit could be ARPAbet's mark of stress.
            _ if character.is_numeric() && text.ends_with(char::is_alphabetic) => text.extend([' ', character]),
            _ if character.is_alphanumeric() || is_combining_mark(character) => text.push(character),
            _ => text.push(' '),
        }
    }
    text.split_whitespace().filter(|word| word.contains(char::is_alphanumeric)).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn full_width_letters_and_marks_are_read_as_plain_ones() {
        for (wide, plain) in [("ｍｏｒｎ－", "morn-"), ("Ｉ＇ｍ！", "I'm!")] {
            assert_eq!(Syllable::new(wide), Syllable::new(plain));
        }
    }
}
