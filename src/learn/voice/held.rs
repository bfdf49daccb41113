//! What a sung note holds: each phoneme as the speaker says it when it is long and stressed.

use super::questions::labelled_phonemes;
use super::sounds::{Examples, PITCH, Sound, course_of};
use crate::analysis::copy::SPEECH_LEVEL_DB;
use crate::analysis::numbers::{mean, median};
use crate::motion::courses::{MIDDLE, Quantity};
use crate::phoneme::{Features, Phoneme, Stress};

/// With fewer stressed sounds than this, the others count too.
const LEAST_STRESSED: usize = 8;
/// Every vowel is sung at one level, and a sonorant consonant a little below it.
const VOWEL_DB: f32 = SPEECH_LEVEL_DB + 1.0;
const SONORANT_DB: f32 = VOWEL_DB - 2.0;

/// For each labelled phoneme, a number for each quantity but the pitch.
pub fn of_every_phoneme(examples: &Examples) -> Vec<Option<Vec<f32>>> {
    labelled_phonemes().map(|phoneme| of(examples.stand_in(phoneme), &examples.sounds)).collect()
}

/// `None` if the phoneme was never heard.
fn of(phoneme: Phoneme, sounds: &[Sound]) -> Option<Vec<f32>> {
    let mut own: Vec<&Sound> = sounds.iter().filter(|sound| sound.phoneme == phoneme).collect();
    if own.iter().filter(|sound| sound.stress == Stress::Primary).count() >= LEAST_STRESSED {
        own.retain(|sound| sound.stress == Stress::Primary);
    }
    // The long ones reach their targets, and the loud ones have not faded at the end of a phrase.
    for measure in [Sound::length_ms, |sound: &Sound| sound.courses[course_of(Quantity::Level)][MIDDLE]] {
        let usual = median(own.iter().map(|sound| measure(sound)))?;
        own.retain(|sound| measure(sound) >= usual);
    }
    // A diphthong is held on its first quality.
    let point = if phoneme.is(Features::DIPHTHONG) { MIDDLE - 1 } else { MIDDLE };
    let number = |(course, quantity): (usize, Quantity)| match quantity {
        Quantity::Level if phoneme.is_vowel() => Some(VOWEL_DB),
        Quantity::Level if phoneme.is(Features::SONORANT) => Some(SONORANT_DB),
        Quantity::Voiced => Some(if phoneme.is(Features::VOICED) { 100.0 } else { 0.0 }),
        _ => mean(own.iter().map(|sound| sound.courses[course][point].midpoint(sound.courses[course][MIDDLE]))),
    };
    (0..PITCH).zip(Quantity::ALL).map(number).collect()
}
