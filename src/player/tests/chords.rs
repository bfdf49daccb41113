//! Several voices, and several singers to a voice.

use crate::player::key_hz;

use super::RATE;
use super::measure::{bands_db, is_ee, key_of, level_db};
use super::show::Show;

/// Which of some keys, no two an octave apart, have their fundamental in a sound.
pub fn sounding(samples: &[f32], keys: &[u8]) -> Vec<u8> {
    let band = |&key: &u8| [-0.3, 0.3].map(|edge| f64::from(key_hz(f32::from(key) + edge))).into();
    let levels = bands_db(samples, RATE, keys.iter().map(band));
    keys.iter().zip(levels).filter(|&(_, db)| db > level_db(samples) - 45.0).map(|(&key, _)| key).collect()
}

fn chord(show: Show, from: f64, to: f64, keys: &[u8]) -> Show {
    keys.iter().zip(0..).fold(show, |show, (&key, index)| show.note(from + 0.001 * f64::from(index), to, key))
}

#[test]
fn the_notes_of_a_chord_share_one_syllable() {
    for (voices, last_chord) in [(4, &[57, 60, 65][..]), (1, &[65])] {
        let show = chord(Show::song("la lee lu").set("voices", voices), 0.5, 1.5, &[55, 59, 62]);
        let heard = chord(show, 1.5, 3.0, &[57, 60, 65]).run(3.0);
        assert!(is_ee(heard.between(1.8, 2.8)) && !heard.vowels().contains("UW"));
        assert_eq!(sounding(heard.between(1.9, 2.8), &[55, 57, 59, 60, 62, 65]), last_chord);
    }
}

#[test]
fn sixteen_voices_sound_and_a_seventeenth_note_takes_the_oldest() {
    let keys: Vec<u8> = (50..=66).collect();
    let show = chord(Show::song("{UW1} _").set("voices", 16), 0.0, 4.0, &keys[..16]).hold(2.0, 66);
    let heard = show.run(4.0);
    assert_eq!(sounding(heard.between(0.5, 1.9), &keys[..16]), keys[..16]);
    assert_eq!(sounding(heard.between(2.5, 3.8), &keys), keys[1..]);
}

#[test]
fn a_melody_whose_notes_overlap_a_little_is_sung_by_one_voice() {
    let melody = |voices| {
        let show = Show::song("cats sit still").set("voices", voices);
        show.note(0.5, 1.04, 50).note(1.0, 1.54, 52).note(1.5, 2.0, 55).run(2.5).visits
    };
    let (many, one) = (melody(8), melody(1));
    assert_eq!(many.len(), one.len());
    for (many, one) in many.iter().zip(&one) {
        assert!(many.phoneme == one.phoneme && (many.from - one.from).abs() < 0.005, "{many:?} against {one:?}");
    }
}

#[test]
fn unison_spreads_singers_in_pitch_time_and_stereo_at_much_the_same_level() {
    let sung = |unison| Show::song("{AA1}").set("unison", unison).set("spread", 1).note(0.2, 3.0, 60).run(3.3);
    let (solo, pair, choir) = (sung(1), sung(2), sung(8));
    assert_eq!(solo.left, solo.right);
    let key_on = |side: &[f32]| key_of(&side[48_000..96_000]);
    assert!(key_on(&pair.right) - key_on(&pair.left) > 0.3);
    assert!(level_db(choir.between(3.04, 3.06)) > level_db(solo.between(3.04, 3.06)) + 10.0);
    for side in [&choir.left, &choir.right] {
        assert!((level_db(side) - level_db(&solo.left)).abs() < 3.0);
    }
}
