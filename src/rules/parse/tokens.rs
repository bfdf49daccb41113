//! Splits one line of a rule file into tokens.

use crate::diagnostic::{Diagnostic, Span};
use crate::phoneme::Phoneme;
use crate::rules::limits;
use crate::rules::rule::Course;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Name,
    Number(f32),
    /// The `[40 -20 1.5 0 0]` after an operator, as `learn` writes it. Any other spelling is left in its parts.
    Course(Course),
    Mark,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    /// In lower case.
    pub text: &'a str,
    /// In the whole file.
    pub span: Span,
}

/// Appends the tokens of `line`, which is in lower case, has no comment, and starts at byte `offset`.
pub(super) fn split<'a>(line: &'a str, offset: usize, tokens: &mut Vec<Token<'a>>) -> Result<(), Diagnostic> {
    let mut start = 0;
    while let Some(&first) = line.as_bytes().get(start) {
        if first == b' ' {
            start += 1;
            continue;
        }
        let rest = &line[start..];
        let span_of = |length: usize| Span::new(start, start + length).shifted(offset);
        let follows_operator = || tokens.last().is_some_and(|last| matches!(last.text, "+=" | "-=" | "*=" | "/="));
        let (kind, length) = match rest.as_bytes() {
            [b'[', ..]
                if follows_operator()
                    && let Some((numbers, length)) = plain_course(rest.as_bytes()) =>
            {
                (Kind::Course(numbers), length)
            }
            [b'a'..=b'z', ..] => (Kind::Name, run_length(rest.as_bytes(), is_name_byte)),
            // Books print the place of the focus as a longer line.
            [b'_', ..] => (Kind::Mark, run_length(rest.as_bytes(), |&byte| byte == b'_')),
            [b'>', ..] | [b'=', b'>', ..] | [b'-', b'-', b'>', ..] => {
                let arrow = rest.find('>').unwrap_or_default() + 1;
                return Err(meaningless(&rest[..arrow], span_of(arrow)).suggest("write `->`").replace_with("->"));
            }
            [b'/', b'/', ..] => return Err(meaningless("//", span_of(2)).suggest("write `#`").replace_with("#")),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
                let length = number_length(rest.as_bytes());
                let short = short_decimal(rest.as_bytes()).filter(|&(_, short)| short == length);
                let number = short.map_or_else(|| number(&rest[..length], span_of(length)), |(it, _)| Ok(it))?;
                (Kind::Number(number), length)
            }
            [b':' | b'+' | b'-' | b'*' | b'/', b'=', ..] | [b'-', b'>', ..] | [b'|', b'|', ..] | [b'.', b'.', ..] => {
                (Kind::Mark, 2)
            }
            [
                b'[' | b']' | b'{' | b'}' | b'(' | b')' | b'+' | b'-' | b'*' | b'/' | b'=' | b',' | b'.' | b'|' | b'!'
                | b'?' | b'&',
                ..,
            ] => (Kind::Mark, 1),
            _ => {
                let character = rest.chars().next().unwrap_or_default();
                if !is_blank(character) {
                    return Err(stray(character, span_of(character.len_utf8())));
                }
                start += character.len_utf8();
                continue;
            }
        };
        if kind == Kind::Name && length > limits::NAME_BYTES {
            let message = format!("a name has at most {} characters", limits::NAME_BYTES);
            return Err(Diagnostic::error(span_of(length), message));
        }
        tokens.push(Token { kind, text: if first == b'_' { "_" } else { &rest[..length] }, span: span_of(length) });
        start += length;
    }
    Ok(())
}

/// White space, or the byte-order mark that some editors save.
pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

fn is_name_byte(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_'
}

fn run_length(bytes: &[u8], belongs: impl Fn(&u8) -> bool) -> usize {
    bytes.iter().position(|byte| !belongs(byte)).unwrap_or(bytes.len())
}

/// Takes in any letters that follow, so that `40hz` is one fault. Stops before the `..` of a range.
fn number_length(bytes: &[u8]) -> usize {
    let belongs = |index: usize| match bytes[index] {
        b'.' => bytes.get(index + 1) != Some(&b'.'),
        b'+' | b'-' => bytes[index - 1] == b'e',
        byte => byte.is_ascii_alphanumeric(),
    };
    (1..bytes.len()).find(|&index| !belongs(index)).unwrap_or(bytes.len())
}

/// The numbers of the course that `bytes` start with, and its length. These are nearly all of a learned voice.
fn plain_course(bytes: &[u8]) -> Option<(Course, usize)> {
    let (mut numbers, mut length) = (Course::default(), 1);
    for (number, after) in numbers.iter_mut().zip(b"    ]") {
        let is_negative = *bytes.get(length)? == b'-';
        length += usize::from(is_negative);
        let (size, digits) = short_decimal(&bytes[length..])?;
        *number = f32::from_bits(size.to_bits() | u32::from(is_negative) << 31);
        length += digits + 1;
        bytes.get(length - 1).filter(|&byte| byte == after)?;
    }
    Some((numbers, length))
}

/// Up to seven bytes of the number that `bytes` start with, and how many those are. Their digits and their power of
/// ten are both exact in a float, so one division rounds rightly (Clinger 1990).
#[inline]
fn short_decimal(bytes: &[u8]) -> Option<(f32, usize)> {
    const POWERS: [f32; 7] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6];
    let (mut digits, mut point, mut length) = (0, None, 0);
    for &byte in bytes.iter().take(POWERS.len()) {
        match byte {
            b'0'..=b'9' => digits = 10 * digits + i32::from(byte - b'0'),
            b'.' if point.is_none() => point = Some(length),
            _ => break,
        }
        length += 1;
    }
    let decimals = point.map_or(0, |point| length - 1 - point);
    (length > usize::from(point.is_some())).then(|| (digits as f32 / POWERS[decimals], length))
}

fn number(text: &str, span: Span) -> Result<f32, Diagnostic> {
    match text.parse::<f32>() {
        Ok(number) if number <= limits::MAGNITUDE => Ok(number),
        Ok(_) => Err(Diagnostic::error(span, format!("`{text}` is larger than {:e}", limits::MAGNITUDE))),
        Err(_) => Err(Diagnostic::error(span, format!("`{text}` is not a number")).suggest("write it without a unit")),
    }
}

fn meaningless(text: &str, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("`{text}` has no meaning in a rule file"))
}

fn stray(character: char, span: Span) -> Diagnostic {
    let fault = meaningless(&character.escape_debug().to_string(), span);
    let meant = match character {
        '→' | '⟶' | '⇒' => "->",
        '−' | '–' | '—' => "-",
        '×' => "*",
        '∅' | 'Ø' | 'ø' => "0",
        ';' => ",",
        '$' => ".",
        'ə' => "AH",
        '%' => return fault.suggest("for 10% more write `*= 1.1`; a comment starts with `#`"),
        _ => match Phoneme::ALL.into_iter().find(|phoneme| phoneme.ipa().chars().eq([character])) {
            Some(phoneme) => phoneme.arpabet(),
            None => return fault,
        },
    };
    fault.suggest(format!("write `{meant}`")).replace_with(meant)
}

#[cfg(test)]
mod tests {
    use super::*;

    proptest::proptest! {
        #[test]
        fn a_short_decimal_is_read_to_the_same_bits_as_any_other_number(text in "[0-9]{1,7}|[0-9]{0,4}\\.[0-9]{1,2}|\\.[0-9]{6}") {
            assert_eq!(short_decimal(text.as_bytes()), text.parse().ok().map(|number| (number, text.len())));
        }

        #[test]
        fn a_plain_course_has_the_numbers_of_its_parts(parts in proptest::array::uniform5("-?[0-9]{1,4}(\\.[0-9]{1,2})?")) {
            let text = format!("[{}]", parts.join(" "));
            let (numbers, length) = plain_course(format!("{text}, f2").as_bytes()).unwrap();
            assert_eq!(numbers.map(f32::to_bits), parts.map(|part| part.parse::<f32>().unwrap().to_bits()));
            assert_eq!(length, text.len());
        }
    }

    #[test]
    fn anything_else_in_brackets_is_no_plain_course() {
        let others = ["[1 2 3 4]", "[1 2 3 4 5 6]", "[1 2 3 4 5", "[1 2 . 4 5]", "[1 2 - 4 5]", "[1 2e1 3 4 5]", "[-"];
        for text in others.into_iter().chain(["[1 2 3 4 12345678]", "[1 2..3 4 5 6]"]) {
            assert_eq!(plain_course(text.as_bytes()), None, "{text}");
        }
    }
}
