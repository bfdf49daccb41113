//! The input notation of Rabiner (1969): symbols, stress marks and word marks, with hyphens between.

use super::Phrase;
use super::lines::{Line, is_space};
use super::transcription::Transcription;
use crate::diagnostic::Diagnostic;
use crate::phoneme::Phoneme::{self, *};
use crate::phoneme::{Boundary, Stress};

/// The symbols that differ from ARPAbet, which serves for the rest.
const SYMBOLS: [(&str, Phoneme); 17] = [
    ("I", IH),
    ("E", EH),
    ("UH", AH),
    ("A", AA),
    ("OW", AO),
    ("U", UH),
    ("OO", UW),
    ("O", OW),
    ("OU", OW),
    ("EI", EY),
    ("AI", AY),
    ("AU", AW),
    ("OI", OY),
    ("THE", DH),
    ("H", HH),
    ("J", JH),
    ("WH", W),
];
const MARKS: [(&str, Boundary); 6] = [
    ("SPACE", Boundary::Word),
    ("COMMA", Boundary::Comma),
    ("PAUSE", Boundary::Comma),
    ("END", Boundary::Statement),
    ("QUES", Boundary::Question),
    ("QUESTION", Boundary::Question),
];
const HYPHENS: [char; 4] = ['-', '–', '‐', '‑'];

#[derive(Clone, Copy)]
enum Symbol {
    Sound(Phoneme),
    Stress(Stress),
    Mark(Boundary),
}

fn symbol(name: &str) -> Option<Symbol> {
    let name = name.to_ascii_uppercase();
    let sound = SYMBOLS.iter().find(|(known, _)| *known == name).map(|&(_, phoneme)| phoneme);
    let level = name.strip_prefix("STR").and_then(|digit| digit.parse::<usize>().ok());
    let mark = || MARKS.iter().find(|(known, _)| *known == name).map(|&(_, boundary)| Symbol::Mark(boundary));
    let stress = || Stress::from_digit(level?).map(Symbol::Stress);
    sound.or(Phoneme::from_arpabet(&name)).map(Symbol::Sound).or_else(stress).or_else(mark)
}

fn names(mut rest: Line) -> impl Iterator<Item = Line> {
    let separates = |character| is_space(character) || HYPHENS.contains(&character);
    std::iter::from_fn(move || {
        rest.take_while(separates);
        Some(rest.take_while(|character| !separates(character))).filter(|name| !name.text.is_empty())
    })
}

/// Whether a line is mostly these symbols, joined by hyphens, with a vowel and one of the marks.
pub fn is_whole_line(line: Line) -> bool {
    let count = names(line).count();
    if line.text.matches(HYPHENS).count() * 2 < count {
        return false;
    }
    let known: Vec<Symbol> = names(line).filter_map(|name| symbol(name.text)).collect();
    known.len() * 4 >= count * 3
        && known.iter().any(|symbol| matches!(symbol, Symbol::Sound(phoneme) if phoneme.is_vowel()))
        && known.iter().any(|symbol| !matches!(symbol, Symbol::Sound(_)))
}

pub fn read(line: Line, phrase: &mut Phrase) {
    let marks_stress = names(line).any(|name| matches!(symbol(name.text), Some(Symbol::Stress(_))));
    let mut word = Transcription::default();
    for name in names(line) {
        let fault = |message: &str| Diagnostic::error(name.span(), format!("`{}` {message}", name.text));
        match symbol(name.text) {
            Some(Symbol::Sound(phoneme)) => word.push(phoneme, marks_stress.then_some(Stress::Unstressed), name.span()),
            Some(Symbol::Mark(boundary)) => word.finish_with(boundary, phrase),
            Some(Symbol::Stress(stress)) => {
                match word.sounds.iter_mut().rfind(|sound| sound.phone.phoneme.is_vowel()) {
                    Some(vowel) => vowel.stress = Some(stress),
                    None => phrase.diagnostics.push(fault("follows no vowel").suggest("put it after the vowel")),
                }
                word.extend_to(name.span());
            }
            None => {
                let advice = "write a phoneme such as IY or THE, STR1 to STR4, SPACE, PAUSE or END";
                phrase.diagnostics.push(fault("is not one of Rabiner's symbols").suggest(advice));
            }
        }
    }
    word.finish(phrase);
}
