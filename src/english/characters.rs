//! Typed text made plain: accents, curly quotes and the like become ASCII, and asterisks become emphasis.

use unicode_normalization::char::{decompose_compatible, is_combining_mark};

use super::tables::SIGNS;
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
        for (offset, character) in typed.char_indices() {
            let end = offset + character.len_utf8();
            let span = Span::new(start + offset, start + end);
            let origin = Origin { span, is_emphatic: *is_emphatic, is_accented: false };
            let (before, after) = (&typed[..offset], &typed[end..]);
            match character {
                '*' if before.ends_with('*') => {}
                '*' if !*is_emphatic && is_between_numbers(before, after) => plain.push('×', origin),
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
        if character.is_ascii_graphic() && character != '`' || SIGNS.contains_key(&*character.encode_utf8(&mut [0; 4]))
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
