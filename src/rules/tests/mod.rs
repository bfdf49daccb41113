//! Tests of the rule language as a whole, and what they share.

mod contexts;
mod courses;
mod edits;
mod faults;
mod matcher;
pub(super) mod random;
mod values;

use super::{RuleSet, Segment, segments_of};
use crate::phoneme::{Boundary, Phoneme, Prominence, Stress, Syllable, Utterance, Word};

const BASE: &str = "value x = 0, duration = 100, f1 = 500, f2 = 1500, f3 = 2500, f4 = 3500, b3 = 150\n";

pub(super) fn base() -> RuleSet {
    RuleSet::empty().extended(BASE).0
}

/// `text` on top of a few plain values.
pub(super) fn rules(text: &str) -> RuleSet {
    let (rules, faults) = base().extended(text);
    assert!(faults.is_empty(), "{:?}", faults.iter().map(|fault| fault.describe("", text)).collect::<Vec<_>>());
    rules
}

/// ARPAbet with `.` between syllables and one of `| || , ; ?` after a word, where `;` ends a statement.
/// `~` marks a function word and `*` an emphatic one.
pub(super) fn phrase(notation: &str) -> Vec<Segment> {
    let mut words = Vec::new();
    let mut word = Word::default();
    let mut syllable = Syllable::default();
    for token in notation.split_whitespace().chain(["|"]) {
        let boundary = match token {
            "." => Boundary::Syllable,
            "|" => Boundary::Word,
            "||" => Boundary::Phrase,
            "," => Boundary::Comma,
            ";" => Boundary::Statement,
            "?" => Boundary::Question,
            "~" | "*" => {
                word.prominence = if token == "~" { Prominence::Function } else { Prominence::Emphatic };
                continue;
            }
            _ => {
                let symbol = token.trim_end_matches(|character: char| character.is_ascii_digit());
                let levels = [Stress::Primary, Stress::Secondary, Stress::Tertiary, Stress::Quaternary];
                if let Ok(level @ 1..) = token[symbol.len()..].parse::<usize>() {
                    syllable.stress = levels[level - 1];
                }
                syllable.phones.push(Phoneme::from_arpabet(symbol).expect(token).into());
                continue;
            }
        };
        if !syllable.phones.is_empty() {
            word.syllables.push(std::mem::take(&mut syllable));
        }
        if boundary >= Boundary::Word && !word.syllables.is_empty() {
            words.push(Word { after: boundary, ..std::mem::take(&mut word) });
        }
    }
    segments_of(&Utterance { words, written_pitch: false })
}

/// One value of every segment, the final pause included.
fn values(text: &str, notation: &str, name: &str) -> Vec<f32> {
    let rules = rules(text);
    let value = rules.value_id(name).expect(name);
    rules.apply(phrase(notation)).iter().map(|segment| segment[value]).collect()
}

/// Where `focus -> ... context` matches.
fn places(focus: &str, context: &str, notation: &str) -> Vec<usize> {
    let marks = values(&format!("{focus} -> x := 1 {context}"), notation, "x");
    (0..marks.len()).filter(|&place| marks[place] == 1.0).collect()
}

fn symbols(rules: &RuleSet, segments: &[Segment]) -> String {
    segments.iter().map(|segment| rules.symbol_name(segment.symbol)).collect::<Vec<_>>().join(" ")
}
