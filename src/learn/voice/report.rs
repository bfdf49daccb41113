//! The errors of a learned voice, on sounds that had no part in its rules.

use std::fmt::Write;

use super::model::Model;
use super::sounds::{Course, Examples, PITCH, SPANS, course_of};
use crate::analysis::numbers::mean;
use crate::motion::courses::{MIDDLE, Quantity};
use crate::phoneme::Phoneme;
use crate::program::Track;

/// For each quantity, the root-mean-square error of the rules, and of each phoneme's mean.
pub fn errors(model: &Model, taught: &Examples, tests: &Examples) -> String {
    let of_track = |track| course_of(Quantity::Track(track));
    let is_sound: fn(Phoneme) -> bool = |phoneme| phoneme != Phoneme::Pause;
    let rows = [
        ("F1 in the middle of vowels, Hz", of_track(Track::F1), Phoneme::is_vowel as fn(Phoneme) -> bool),
        ("F2 in the middle of vowels, Hz", of_track(Track::F2), Phoneme::is_vowel),
        ("Pitch about the melody, semitones", PITCH, Phoneme::is_vowel),
        ("Level in the middle of sounds, dB", course_of(Quantity::Level), is_sound),
        ("Length, ms", SPANS, is_sound),
    ];
    let mut table = format!("{:36}{:>8}{:>8}{:>8}\n", "Errors on held-out utterances", "Sounds", "Rules", "Means");
    for (title, course, counts) in rows {
        let number = |points: &Course| if course == SPANS { points.iter().sum() } else { points[MIDDLE] };
        let means = Phoneme::ALL.map(|phoneme| {
            mean(taught.sounds.iter().filter(|sound| sound.phoneme == phoneme).map(|it| number(&it.courses[course])))
        });
        let tested = tests.sounds.iter().zip(0..).filter(|(sound, _)| counts(sound.phoneme));
        let squares: Vec<[f32; 2]> = tested
            .map(|(sound, index): (_, usize)| {
                let by_rule = number(&model.predict(&tests.yeses[index], tests.bases.get(index))[course]);
                let guesses = [by_rule, means[sound.phoneme.index()].unwrap_or(by_rule)];
                guesses.map(|guess| (guess - number(&sound.courses[course])).powi(2))
            })
            .collect();
        let [rules, means] = [0, 1].map(|guess| mean(squares.iter().map(|it| it[guess])).unwrap_or_default().sqrt());
        _ = writeln!(table, "{title:36}{:>8}{rules:>8.2}{means:>8.2}", squares.len());
    }
    table
}
