//! Splits a word's sounds into syllables, giving each the longest onset that English allows.

use super::{Features, Phone, Phoneme, Stress, Syllable};

/// The syllables of one word. A syllable takes the stress of its vowel, and a silence stands alone.
pub fn syllabify(sounds: &[(Phone, Stress)]) -> Vec<Syllable> {
    let is_silence = |(phone, _): &(Phone, Stress)| phone.phoneme == Phoneme::Pause;
    let mut syllables = Vec::new();
    for mut rest in sounds.chunk_by(|before, after| !is_silence(before) && !is_silence(after)) {
        while !rest.is_empty() {
            let (first, later) = rest.split_at(first_syllable_length(rest));
            syllables.push(Syllable {
                phones: first.iter().map(|&(phone, _)| phone).collect(),
                stress: first.iter().map(|&(_, stress)| stress).max().unwrap_or_default(),
                extra_notes: 0,
            });
            rest = later;
        }
    }
    syllables
}

fn first_syllable_length(sounds: &[(Phone, Stress)]) -> usize {
    let mut vowels = (0..sounds.len()).filter(|&place| sounds[place].0.phoneme.is_vowel());
    let (Some(first), Some(second)) = (vowels.next(), vowels.next()) else { return sounds.len() };
    let between: Vec<Phoneme> = sounds[first + 1..second].iter().map(|(phone, _)| phone.phoneme).collect();
    let coda = (0..between.len()).find(|&start| is_onset(&between[start..])).unwrap_or(between.len());
    first + 1 + coda
}

/// Whether a syllable can start with these consonants inside a word.
fn is_onset(consonants: &[Phoneme]) -> bool {
    use Phoneme::*;
    match *consonants {
        [only] => only != NG,
        [S, second] => matches!(second, P | T | K | M | N | L | W),
        [first, R] => first.is(Features::STOP) || matches!(first, F | TH | SH),
        [first, L] => matches!(first, P | B | K | G | F),
        [first, W] => matches!(first, T | D | K | G | TH | HH),
        [first, Y] => matches!(first, P | B | K | G | F | V | M | HH),
        [S, P | T | K, _] => is_onset(&consonants[1..]),
        _ => false,
    }
}
