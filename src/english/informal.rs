//! The spellings of lyrics: stretched words, dropped letters, and syllables run together.

use super::lexicon::Lexicon;
use super::sounds::{self, Sounds, is_vowel_letter, spelled_syllables};
use super::syllable_fit::shortened;
use super::tables::is_in;
use crate::phoneme::{Phoneme, Stress};

/// No English word has a letter this many times in a row.
pub const STRETCH: usize = 3;
/// Each stretched letter doubles the spellings to try.
const MAX_STRETCHES: usize = 3;

/// The sound of a word that is one letter, repeated.
const HELD_LETTERS: [(char, &str); 13] = [
    ('a', "AA1"),
    ('e', "IY1"),
    ('i', "AY1"),
    ('o', "UW1"),
    ('u', "UW1"),
    ('r', "ER1"),
    ('f', "F"),
    ('h', "HH"),
    ('l', "L"),
    ('m', "M"),
    ('n', "N"),
    ('s', "S"),
    ('z', "Z"),
];

fn runs(word: &str) -> impl Iterator<Item = (char, usize)> {
    word.as_bytes().chunk_by(|first, second| first == second).map(|run| (char::from(run[0]), run.len()))
}

/// Whether a stretched letter more likely stands for two than for one.
fn is_often_doubled(letter: char) -> bool {
    matches!(letter, 'e' | 'o' | 'l' | 's' | 'f' | 'r')
}

/// The word with each stretched letter written once or twice, as the bits of `unusual` say.
fn respelled(word: &str, mut unusual: usize) -> String {
    let mut spelling = String::new();
    for (letter, mut count) in runs(word) {
        if count >= STRETCH {
            count = 1 + usize::from(is_often_doubled(letter) == (unusual & 1 == 0));
            unusual >>= 1;
        }
        spelling.extend(std::iter::repeat_n(letter, count));
    }
    spelling
}

pub fn unstretched(word: &str) -> String {
    respelled(word, 0)
}

/// "Looooove", "ooooh", "mmm".
pub fn stretched(word: &str, lexicon: Lexicon) -> Vec<Sounds> {
    let stretches = runs(word).filter(|&(_, count)| count >= STRETCH).count();
    if stretches == 0 || !word.is_ascii() {
        return Vec::new();
    }
    if runs(word).count() == 1 {
        let held = HELD_LETTERS.iter().find(|(letter, _)| word.starts_with(*letter));
        return held.map(|(_, arpabet)| sounds::parse(arpabet)).into_iter().collect();
    }
    let mut spellings: Vec<String> = (0..1 << stretches.min(MAX_STRETCHES)).map(|bits| respelled(word, bits)).collect();
    spellings.sort_by_key(|spelling| !is_in("single-letter", spelling) || spelling == "oh" && word.starts_with("oo"));
    let listed = spellings.iter().map(|spelling| lexicon.listed(spelling));
    let built = spellings.iter().map(|spelling| lexicon.known(spelling));
    listed.chain(built).find(|found| !found.is_empty()).unwrap_or_default()
}

/// "Dreamin'", with the apostrophe or without.
pub fn dropped_g(word: &str, lexicon: Lexicon) -> Vec<Sounds> {
    let Some(stem) = word.strip_suffix("in'").or(word.strip_suffix("in")) else { return Vec::new() };
    let full = format!("{stem}ing");
    let mut variants = if word.ends_with('\'') { lexicon.known(&full) } else { lexicon.listed(&full) };
    for sounds in &mut variants {
        if let Some((last @ Phoneme::NG, _)) = sounds.last_mut() {
            *last = Phoneme::N;
        }
    }
    variants
}

/// An apostrophe that is a quotation mark, or stands for a vowel that is not sung: "heav'n", "wand'ring".
pub fn elided(word: &str, lexicon: Lexicon) -> Vec<Sounds> {
    if let Some(unquoted) = word.strip_prefix('\'').or(word.strip_suffix('\'')) {
        return lexicon.known(unquoted);
    }
    let Some((before, after)) = word.split_once('\'').filter(|(_, after)| !after.contains('\'')) else {
        return Vec::new();
    };
    let restored = ["e", "o", "a", "i", "u", "v", ""].map(|letter| format!("{before}{letter}{after}"));
    let Some(full) = restored.iter().find_map(|spelling| lexicon.listed(spelling).into_iter().next()) else {
        return Vec::new();
    };
    shortened(&full, spelled_syllables(word), true).into_iter().chain([full]).collect()
}

/// "Lalala", "hahaha".
pub fn repeated(word: &str, lexicon: Lexicon) -> Option<Sounds> {
    let repeats =
        |unit: &&str| word.len() > unit.len() && word.as_bytes().chunks(unit.len()).all(|it| it == unit.as_bytes());
    let unit =
        (2..=5).filter_map(|length| word.get(..length)).find(repeats).filter(|unit| unit.contains(is_vowel_letter))?;
    let sounds = lexicon.listed(unit).into_iter().next()?;
    let later = sounds.iter().map(|&(phoneme, stress)| (phoneme, stress.min(Stress::Secondary))).cycle();
    Some(sounds.iter().copied().chain(later.take(sounds.len() * (word.len() / unit.len() - 1))).collect())
}
