//! Pronunciations as plain strings of sounds, before they are split into syllables.

use crate::phoneme::{Phoneme, Stress};

/// A phoneme with its stress. Consonants are unstressed.
pub type Sound = (Phoneme, Stress);
pub type Sounds = Vec<Sound>;

/// Reads the ARPAbet of the built-in tables. A test reads them all, so a fault cannot reach users.
pub fn parse(arpabet: &str) -> Sounds {
    let sound = |symbol: &str| {
        let stress = match symbol.chars().last() {
            Some('1') => Stress::Primary,
            Some('2') => Stress::Secondary,
            _ => Stress::Unstressed,
        };
        let phoneme = Phoneme::from_arpabet(symbol.trim_end_matches(['0', '1', '2']));
        (phoneme.unwrap_or_else(|| panic!("`{symbol}` in a built-in table is not a phoneme")), stress)
    };
    arpabet.split_whitespace().map(sound).collect()
}
