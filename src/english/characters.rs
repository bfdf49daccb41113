//! Typed text made plain: accents, curly quotes and the like become ASCII, asterisks become emphasis,
//! and the chords and time stamps of song sheets are left out.

use unicode_normalization::char::{decompose_compatible, is_combining_mark};

use super::signs;
use crate::diagnostic::Span;

/// What is known of one byte of plain text.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    /// The character that it came from.
    pub span: Span,
    pub is_emphatic: bool,
    pub is_accented: bool,
}

#[derive(Debug, Default)]
pub struct Plain {
    pub text: String,
    /// One for each byte of the text.
    pub origins: Vec<Origin>,
}

impl Plain {
    /// `is_emphatic` says whether an asterisk is open, and is carried on to the text that follows.
    pub fn new(typed: &str, start: usize, is_emphatic: &mut bool) -> Self {
        let mut plain = Self::default();
        let mut annotation_end = 0;
        for (offset, character) in typed.char_indices() {
            let end = offset + character.len_utf8();
            let span = Span::new(start + offset, start + end);
            let origin = Origin { span, is_emphatic: *is_emphatic, is_accented: false };
            let (before, after) = (&typed[..offset], &typed[end..]);
            match character {
                _ if offset < annotation_end => {}
                '[' if let Some(length) = annotation_length(after) => annotation_end = end + length,
                '*' if before.ends_with('*') => {}
                '*' if !*is_emphatic && is_between_numbers(before, after) => plain.push('×', origin),
                '*' if !*is_emphatic && hides_letters(before, after) => {}
                '*' => *is_emphatic = !*is_emphatic && !after.trim_start_matches('*').starts_with(char::is_whitespace),
                _ => plain.push_folded(character, origin),
            }
        }
        plain
    }

    fn push(&mut self, character: char, origin: Origin) {
        self.text.push(character);
        self.origins.resize(self.text.len(), origin);
    }

    fn push_folded(&mut self, character: char, origin: Origin) {
        if character.is_ascii_graphic() && character != '`'
            || !character.is_ascii() && signs::word_for(character).is_some()
        {
            return self.push(character, origin);
        }
        if let Some(plain) = spelled_plainly(character) {
            return plain.chars().for_each(|plain| self.push(plain, origin));
        }
        if matches!(character, '¼'..='¾' | '⅐'..='⅞') {
            self.push(' ', origin);
        }
        decompose_compatible(character, |part| match self.origins.last_mut() {
            Some(last) if is_combining_mark(part) => {
                last.is_accented |= matches!(part, '\u{300}' | '\u{301}');
                last.span.end = origin.span.end;
            }
            _ => self.push(if part == '⁄' { '/' } else { part }, origin),
        });
    }

    /// Where these bytes were typed.
    pub fn span(&self, bytes: std::ops::Range<usize>) -> Span {
        Span::new(self.origins[bytes.start].span.start, self.origins[bytes.end - 1].span.end)
    }
}

fn is_between_numbers(before: &str, after: &str) -> bool {
    let is_digit = |character: char| character.is_ascii_digit();
    before.trim_end().ends_with(is_digit) && after.trim_start().starts_with(is_digit)
}

/// Whether asterisks stand for letters, as in "sh*t", and do not enclose some, as in "un*believ*able".
fn hides_letters(before: &str, after: &str) -> bool {
    before.ends_with(char::is_alphabetic)
        && !after.trim_start_matches('*').trim_start_matches(char::is_alphabetic).starts_with('*')
}

/// After a `[`, the length of a chord, a time stamp or a footnote's number with its `]`: `Am7]`, `00:12.34]`, `3]`.
fn annotation_length(after: &str) -> Option<usize> {
    let length = after.find(['[', ']']).filter(|&length| after[length..].starts_with(']'))?;
    let inside = &after[..length];
    let is_number = inside.starts_with(|it: char| it.is_ascii_digit())
        && inside.chars().all(|it| it.is_ascii_digit() || matches!(it, ':' | '.'));
    (is_number || inside.split('/').all(is_chord)).then_some(length + 1)
}

fn is_chord(text: &str) -> bool {
    const QUALITIES: [&str; 7] = ["maj", "min", "dim", "aug", "sus", "add", "m"];
    let Some(mut rest) = text.strip_prefix(|root| matches!(root, 'A'..='G')) else { return false };
    loop {
        rest = rest.trim_start_matches(|it: char| it.is_ascii_digit() || "#b♯♭+()".contains(it));
        match QUALITIES.iter().find_map(|quality| rest.strip_prefix(quality)) {
            Some(later) => rest = later,
            None => return rest.is_empty(),
        }
    }
}

/// The characters that Unicode does not decompose into ASCII.
fn spelled_plainly(character: char) -> Option<&'static str> {
    Some(match character {
        '‘' | '’' | '‚' | '‛' | '′' | 'ʼ' | '´' | '`' => "'",
        '“' | '”' | '„' | '«' | '»' | '‹' | '›' | '″' => "\"",
        '‐' | '‑' | '−' => "-",
        '‒' | '–' => "–",
        '—' | '―' => "—",
        '¡' | '¿' | '•' | '·' | '®' | '™' | '‿' | '\u{200b}' => " ",
        '\u{ad}' | '\u{200c}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}' => "",
        'ß' => "ss",
        'æ' | 'Æ' => "ae",
        'œ' | 'Œ' => "oe",
        'ø' | 'Ø' => "o",
        'ł' | 'Ł' => "l",
        'đ' | 'Đ' => "d",
        'ð' | 'Ð' | 'þ' | 'Þ' => "th",
        'ı' => "i",
        'º' => "°",
        _ if character.is_whitespace() || character.is_control() => " ",
        _ => return None,
    })
}
