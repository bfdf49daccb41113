//! ARPAbet, in braces or as a whole line.

use std::ops::RangeInclusive;

use super::Phrase;
use super::lines::{Line, is_space};
use super::transcription::{Transcription, boundary_of};
use crate::diagnostic::{Diagnostic, Span};
use crate::phoneme::{Boundary, Phone, Phoneme, Prominence, Stress, Written, WrittenPitch};

/// The lengths that a script may give one phoneme.
pub const DURATION_MS: RangeInclusive<f32> = 1.0..=60_000.0;
pub const OFFSET_SEMITONES: RangeInclusive<f32> = -48.0..=48.0;

/// Symbols of the longer ARPAbet. Their vowels are unstressed unless marked.
const EQUIVALENTS: [(&str, &[Phoneme]); 8] = {
    use Phoneme::*;
    [
        ("AX", &[AH]),
        ("IX", &[IH]),
        ("AXR", &[ER]),
        ("UX", &[UW]),
        ("EL", &[AH, L]),
        ("EM", &[AH, M]),
        ("EN", &[AH, N]),
        ("SIL", &[Pause]),
    ]
};

/// What people write who spell by ear, and what they most likely mean.
const SLIPS: [(&str, &str); 14] = [
    ("A", "AA"),
    ("C", "K"),
    ("E", "EH"),
    ("EE", "IY"),
    ("H", "HH"),
    ("I", "IH"),
    ("J", "JH"),
    ("NX", "NG"),
    ("O", "OW"),
    ("OH", "OW"),
    ("OO", "UW"),
    ("U", "UH"),
    ("WH", "W"),
    ("X", "K S"),
];

struct Symbol {
    phonemes: Vec<Phoneme>,
    stress: Option<Stress>,
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.trim_end_matches(|character: char| character.is_ascii_digit()).len())
}

fn symbol(text: &str) -> Option<Symbol> {
    let (name, digits) = split_digits(text);
    let mut symbol = match EQUIVALENTS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
        Some((_, phonemes)) => Symbol { phonemes: phonemes.to_vec(), stress: Some(Stress::Unstressed) },
        None => Symbol { phonemes: vec![Phoneme::from_arpabet(name)?], stress: None },
    };
    if !digits.is_empty() {
        symbol.phonemes[0].is_vowel().then_some(())?;
        symbol.stress = Some(Stress::from_digit(digits.parse().ok()?)?);
    }
    Some(symbol)
}

pub fn is_symbol(text: &str) -> bool {
    symbol(text).is_some()
}

/// Whether a line is ARPAbet: in capitals or with stress digits. A few faulty symbols do not make it English.
pub fn is_whole_line(text: &str) -> bool {
    if text.contains(['{', '[', '/', '\'', '’']) {
        return false;
    }
    let outside_angles = text.split('<').enumerate().map(|(index, part)| match part.split_once('>') {
        Some((_, after)) if index > 0 => after,
        _ => part,
    });
    let names = outside_angles.flat_map(|part| part.split(|character: char| !character.is_alphanumeric()));
    let names: Vec<&str> = names.filter(|name| !name.is_empty()).collect();
    let known: Vec<(&str, Symbol)> = names.iter().filter_map(|&name| Some((name, symbol(name)?))).collect();
    if known.iter().any(|(name, _)| !split_digits(name).1.is_empty()) {
        return known.len() * 2 > names.len();
    }
    let vowels = known.iter().filter(|(_, symbol)| symbol.phonemes[0].is_vowel()).count();
    let is_mixed = vowels > 0 && vowels < known.len();
    let enough = if is_mixed { known.len() * 4 >= names.len() * 3 } else { known.len() == names.len() };
    // As in "OW!", "R&B" and "P.S."
    let has_english_marks = text.contains(['!', '&']) || text.contains('.') && vowels == 0;
    enough && !known.is_empty() && !has_english_marks && !text.contains(char::is_lowercase)
}

/// Reads phonemes into the phrase. A faulty symbol is reported and left out.
pub fn read(mut rest: Line, phrase: &mut Phrase) {
    let mut word = Transcription::default();
    while let Some(next) = rest.peek() {
        if next.is_alphanumeric() {
            let name = rest.take_while(char::is_alphanumeric);
            let written = take_written(&mut rest, phrase);
            match symbol(name.text) {
                Some(symbol) => push(&mut word, &symbol, written, Span::new(name.start, rest.start)),
                None => phrase.diagnostics.push(unknown(name)),
            }
            continue;
        }
        let mark = rest.take_character();
        match next {
            '_' if rest.text.starts_with('<') => {
                let silence = Symbol { phonemes: vec![Phoneme::Pause], stress: None };
                push(&mut word, &silence, take_written(&mut rest, phrase), Span::new(mark.start, rest.start));
            }
            '_' if word.hold(mark.span()) => {}
            '_' => phrase.diagnostics.push(Diagnostic::warning(mark.span(), "`_` has no syllable before it to hold")),
            '-' => word.split(),
            '|' if rest.skip('|') => word.finish_with(Boundary::Phrase, phrase),
            '|' => word.finish(phrase),
            '*' => word.prominence = Some(Prominence::Emphatic),
            '~' => word.prominence = Some(Prominence::Function),
            _ if is_space(next) => {}
            _ => match boundary_of(next) {
                Some(boundary) => word.finish_with(boundary, phrase),
                None => phrase.diagnostics.push(unknown(mark)),
            },
        }
    }
    word.finish(phrase);
}

/// The phonemes of one symbol share its length equally.
fn push(word: &mut Transcription, symbol: &Symbol, written: Written, span: Span) {
    let duration_ms = written.duration_ms.map(|ms| ms / symbol.phonemes.len() as f32);
    for &phoneme in &symbol.phonemes {
        let phone = Phone { phoneme, written: Written { duration_ms, ..written } };
        word.push(phone, symbol.stress.filter(|_| phoneme.is_vowel()), span);
    }
}

/// Removes `<ms>`, `<ms,semitones>` or `<,semitones>`, if it comes next.
fn take_written(rest: &mut Line, phrase: &mut Phrase) -> Written {
    let mut ahead = *rest;
    ahead.take_while(is_space);
    let start = ahead.start;
    if !ahead.skip('<') {
        return Written::default();
    }
    let is_closed = ahead.text.find(['<', '>']).is_some_and(|end| ahead.text[end..].starts_with('>'));
    let inside = ahead.take_while(|character| if is_closed { character != '>' } else { !is_space(character) });
    ahead.skip('>');
    *rest = ahead;
    written_of(inside.text).filter(|_| is_closed).unwrap_or_else(|| {
        let advice = format!(
            "write `<250>`, `<250,+2.5>` or `<,-1>`, with {} to {} ms and up to {} semitones",
            DURATION_MS.start(),
            DURATION_MS.end(),
            OFFSET_SEMITONES.end()
        );
        let fault = Diagnostic::error(Span::new(start, rest.start), "this is not a length and a pitch");
        phrase.diagnostics.push(fault.suggest(advice));
        Written::default()
    })
}

fn written_of(text: &str) -> Option<Written> {
    let number = |text: &str, range: RangeInclusive<f32>| match text.trim_matches(is_space) {
        "" => Some(None),
        digits => digits.replace('−', "-").parse().ok().filter(|value| range.contains(value)).map(Some),
    };
    let (length, pitch) = text.split_once(',').unwrap_or((text, ""));
    Some(Written {
        duration_ms: number(length, DURATION_MS)?,
        pitch: number(pitch, OFFSET_SEMITONES)?.map(WrittenPitch::Offset),
        ..Written::default()
    })
}

fn unknown(found: Line) -> Diagnostic {
    let fault = Diagnostic::error(found.span(), format!("`{}` is not an ARPAbet phoneme", found.text));
    let upper = found.text.to_ascii_uppercase();
    let (name, digits) = split_digits(&upper);
    if let Some(known) = symbol(name) {
        return match known.phonemes[0].is_vowel() {
            true => fault.suggest("stress is 0, 1 or 2").replace_with(format!("{name}1")),
            false => fault.suggest("only a vowel takes a stress digit").replace_with(name),
        };
    }
    if name.is_empty() {
        return fault.suggest("remove it; a stress digit joins its vowel, as in `AH0`").replace_with("");
    }
    if !name.chars().all(|character| character.is_ascii_alphabetic()) {
        return fault.suggest("remove it; IPA goes between slashes").replace_with("");
    }
    match nearest(name) {
        Some(near) => {
            let near = if is_symbol(&format!("{near}{digits}")) { format!("{near}{digits}") } else { near.to_owned() };
            fault.suggest(format!("did you mean `{near}`?")).replace_with(near)
        }
        None => fault.suggest("put a space between phonemes, as in `{K AE1 T}`"),
    }
}

fn nearest(name: &str) -> Option<&'static str> {
    let slip = SLIPS.iter().find(|(slip, _)| *slip == name).map(|&(_, meant)| meant);
    let close = Phoneme::ALL.into_iter().map(Phoneme::arpabet).filter(|known| strsim::osa_distance(known, name) == 1);
    slip.or_else(|| close.min_by_key(|known| !name.starts_with(&known[..1])))
}
