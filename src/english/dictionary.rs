//! CMUdict, packed by `cargo xtask dictionary` and looked up in place.

use std::sync::LazyLock;

use super::sounds::{self, Sound, Sounds};

/// Each word's offset in [`PRONUNCIATIONS`].
static WORDS: LazyLock<fst::Map<&[u8]>> = LazyLock::new(|| {
    fst::Map::new(&include_bytes!("../../data/dictionary/words.fst")[..]).expect("the packed dictionary is whole")
});
/// One byte for each sound: its line in `symbols.txt`, from 1.
const PRONUNCIATIONS: &[u8] = include_bytes!("../../data/dictionary/pronunciations.bin");
const END_OF_WORD: u8 = 0;
const BETWEEN_VARIANTS: u8 = 0xff;

static SYMBOLS: LazyLock<Sounds> = LazyLock::new(|| sounds::parse(include_str!("../../data/dictionary/symbols.txt")));

pub fn sound_of(code: u8) -> Sound {
    SYMBOLS[usize::from(code) - 1]
}

/// The pronunciations of a word in lower case, in CMUdict's order.
pub fn variants(word: &str) -> Vec<Sounds> {
    let Some(offset) = WORDS.get(word) else { return Vec::new() };
    let entry = PRONUNCIATIONS[offset as usize..].split(|&code| code == END_OF_WORD).next().unwrap_or_default();
    entry.split(|&code| code == BETWEEN_VARIANTS).map(|codes| codes.iter().copied().map(sound_of).collect()).collect()
}

/// The words that are all letters, in order. Letter-to-sound is not trained on every tenth, from the first.
#[cfg(test)]
pub fn plain_words() -> Vec<String> {
    let words = WORDS.stream().into_str_keys().expect("the words are ASCII");
    words.into_iter().filter(|word| word.bytes().all(|letter| letter.is_ascii_lowercase())).collect()
}
