//! Writes a word in phonemes, with exactly one syllable for each that the song gives it.

use super::romanised;
use super::word::SungWord;
use crate::compile::reading;
use crate::english::Pronunciations;
use crate::phoneme::{Features, Phone, Phoneme, Stress, Syllable, Word};
use crate::script::write;

/// The most consonants that are sung on either side of a vowel.
const LONGEST_CLUSTER: usize = 4;
/// What is left of a vowel that loses its syllable to the one after it.
const GLIDES: [(Phoneme, Phoneme); 5] = {
    use Phoneme::*;
    [(IY, Y), (IH, Y), (UW, W), (UH, W), (OW, W)]
};

/// How many syllables the compiler finds in a word.
pub fn syllable_count(text: &str, own: &Pronunciations) -> usize {
    english(text, own).len()
}

pub fn write(word: &SungWord, own: &Pronunciations) -> String {
    let mut on_notes: Vec<Vec<Syllable>> = vec![Vec::new(); word.pieces.len()];
    for parts in spoken_words(word) {
        let texts: Vec<&str> = parts.iter().map(|&(_, text)| text).collect();
        for (&(note, _), syllable) in parts.iter().zip(pronounce(&texts, own)) {
            on_notes[note].push(syllable);
        }
    }
    let sung = on_notes.iter().zip(&word.pieces);
    let syllables = sung.map(|(all, piece)| Syllable { extra_notes: piece.extra_notes, ..merged(all) }).collect();
    let mut text = write::braces(&[Word { syllables, ..Word::default() }]);
    text.extend(word.punctuation());
    text
}

/// Undoes elisions: "man-y a" is two words. Each of their parts comes with the index of its piece.
fn spoken_words(word: &SungWord) -> Vec<Vec<(usize, &str)>> {
    let mut words: Vec<Vec<(usize, &str)>> = Vec::new();
    for (index, piece) in word.pieces.iter().enumerate() {
        for (place, text) in piece.syllable.text.split(' ').enumerate() {
            match words.last_mut() {
                Some(last) if place == 0 => last.push((index, text)),
                _ => words.push(vec![(index, text)]),
            }
        }
    }
    words
}

/// One syllable for each part of a word: from the whole word if it has enough, and else from each part alone.
fn pronounce(parts: &[&str], own: &Pronunciations) -> Vec<Syllable> {
    let split = english(&parts.join("-"), own);
    let mut whole = if split.len() == parts.len() { split } else { english(&parts.concat(), own) };
    if whole.len() < parts.len() {
        return parts.iter().map(|part| alone(part, own)).collect();
    }
    while whole.len() > parts.len() {
        // A weak syllable goes most easily straight after a strong one, as in "ev'ry" and "heav'n".
        let weakest = (1..whole.len()).min_by_key(|&at| (whole[at].stress, std::cmp::Reverse(whole[at - 1].stress)));
        let at = weakest.unwrap_or(1);
        whole[at - 1] = merged(&whole[at - 1..=at]);
        whole.remove(at);
    }
    whole
}

fn alone(part: &str, own: &Pronunciations) -> Syllable {
    let mut syllables = english(part, own);
    if syllables.is_empty() {
        let phones = romanised::sounds(part).into_iter().map(Phone::from).collect();
        syllables.push(Syllable { phones, stress: Stress::Primary, extra_notes: 0 });
    }
    merged(&syllables)
}

fn english(text: &str, own: &Pronunciations) -> Vec<Syllable> {
    if !romanised::is_latin(text) {
        return Vec::new();
    }
    // With no word after it, "a" would be read as the name of a letter.
    let read = |text: &str| reading::read(&format!("{} you", text.to_lowercase()), own).next().unwrap_or_default();
    let mut reading = read(text);
    if !reading.diagnostics.is_empty() {
        reading = read(&any_ascii::any_ascii(text));
    }
    reading.utterance.words.pop();
    reading.utterance.words.into_iter().flat_map(|word| word.syllables).collect()
}

/// Syllables run together into one, which keeps the strongest vowel, or the last of equals.
fn merged(syllables: &[Syllable]) -> Syllable {
    let sounds: Vec<(Phoneme, Stress)> =
        syllables.iter().flat_map(|it| it.phones.iter().map(|phone| (phone.phoneme, it.stress))).collect();
    let vowels = (0..sounds.len()).filter(|&at| sounds[at].0.is_vowel());
    let kept = vowels.max_by_key(|&at| sounds[at].1);
    let (mut onset, mut coda) = (Vec::new(), Vec::new());
    for (at, &(sound, _)) in sounds.iter().enumerate().filter(|&(at, _)| Some(at) != kept) {
        let glide = GLIDES.iter().find(|&&(vowel, _)| vowel == sound && Some(at + 1) == kept).map(|&(_, glide)| glide);
        let remnant = match sound {
            _ if sound.is(Features::CONSONANT) => Some(sound),
            _ if sound.is(Features::RHOTIC) => Some(Phoneme::R),
            _ => glide,
        };
        if kept.is_some_and(|kept| at < kept) { &mut onset } else { &mut coda }.extend(remnant);
    }
    for cluster in [&mut onset, &mut coda] {
        cluster.dedup();
        cluster.truncate(LONGEST_CLUSTER);
    }
    let nucleus = kept.map(|at| sounds[at]).or(coda.is_empty().then_some((Phoneme::AA, Stress::Primary)));
    let phones = onset.into_iter().chain(nucleus.map(|(vowel, _)| vowel)).chain(coda).map(Phone::from).collect();
    Syllable { phones, stress: nucleus.map_or(Stress::Unstressed, |(_, stress)| stress), extra_notes: 0 }
}
