//! A recording with its words.

use super::*;
use crate::phoneme::Phoneme;
use crate::player::tests::RATE;
use crate::player::tests::measure::{assert_key, bands_db, end_s, is_audible, is_ee, level_db};
use crate::program::{Pace, Phrase, Place};

fn line() -> String {
    format!("@recording=words {WORDS}")
}

/// The time from the first vowel to each.
fn vowels_ms(phrase: &Phrase) -> Vec<f32> {
    let ms = |syllable: usize| phrase.ms_at(Place::start_of(phrase.syllables[syllable].nucleus), Pace::Spoken(1.0));
    (0..phrase.syllables.len()).map(|syllable| ms(syllable) - ms(0)).collect()
}

#[test]
fn its_syllables_are_found_where_they_were_said() {
    let (found, said) = (compile(&line()), compile(&format!("@model=modern {WORDS}")));
    assert_eq!(found.diagnostics, []);
    let [found, said] = [found, said].map(|it| vowels_ms(&it.program.lines[0].phrase));
    assert!(found.len() == 5 && found.iter().zip(&said).all(|(a, b)| (a - b).abs() <= 50.0), "{found:?}, not {said:?}");
}

#[test]
fn each_vowel_is_held_on_its_note_at_one_level() {
    let keys = [48, 55, 52, 57, 50];
    let song = (0..5).fold(show(&line()).sung(), |show, it| show.note(0.5 + it as f64, 1.5 + it as f64, keys[it]));
    let heard = song.run(6.0);
    assert_eq!(heard.vowels(), "IY AO AH AA OW");
    for (note, key) in keys.into_iter().enumerate() {
        let held = heard.between(0.85 + note as f64, 1.15 + note as f64);
        assert_key(held, key.into());
        assert_eq!(is_ee(held), note == 0);
        assert!((level_db(held) - level_db(heard.between(0.85, 1.15))).abs() < 3.0, "note {note}");
    }
}

#[test]
fn its_consonants_come_before_the_beat() {
    let heard = show(&line()).sung().note(0.5, 1.0, 50).note(1.5, 2.0, 50).run(2.5);
    let hiss_db = |from: f64| {
        let levels_db = bands_db(heard.between(from, from + 0.04), RATE, [(100.0, 1000.0), (3000.0, 7000.0)]);
        levels_db[1] - levels_db[0]
    };
    for (beat, vowel) in [(0.5, Phoneme::IY), (1.5, Phoneme::AO)] {
        assert!(hiss_db(beat - 0.08) > 10.0 && hiss_db(beat + 0.03) < -5.0, "at {beat} s");
        assert!((heard.first(vowel).from - beat).abs() < 0.005);
    }
}

#[test]
fn holds_and_pins_work_as_on_any_line() {
    let script = "Oh\n@recording=words @bar=2 @beats=0,1,1.5,2,3,4 She saw _ a large boat.";
    let heard = show(script).sung().play_from(0.0, 4.0, 60.0).note(1.0, 1.5, 50).note(1.5, 1.9, 55).note(4.0, 4.5, 50);
    let heard = heard.run(5.0);
    assert_eq!(heard.vowels(), "AO OW");
    assert_key(heard.between(1.65, 1.8), 55.0);
}

#[test]
fn other_words_get_a_warning_and_the_line_still_plays() {
    let usual = show("@recording=words").hold(0.0, KEY).run(2.0);
    for words in ["Mix in ninety minutes", &"Far too many words for it. ".repeat(9)] {
        let script = format!("@recording=words {words}");
        let Compiled { program, diagnostics } = compile(&script);
        let [fault] = &diagnostics[..] else { panic!("{diagnostics:?}") };
        assert!(!fault.is_error() && fault.message.contains("match") && fault.span.start >= 17, "{fault:?}");
        let phrase = &program.lines[0].phrase;
        assert_eq!(phrase.note_count(), phrase.utterance.note_count());
        let heard = show(&script).hold(0.0, KEY).run(2.0);
        for from in [0.1, 0.4, 0.7] {
            assert!(
                (level_db(heard.between(from, from + 0.3)) - level_db(usual.between(from, from + 0.3))).abs() < 1.0
            );
        }
        assert!(is_audible(&show(&script).sung().notes(0.5, 0.3, 1.0, 4).run(2.0).left));
    }
}

#[test]
fn sync_fits_the_whole_recording_although_its_words_stop_early() {
    let script = "@recording=words She saw a large";
    let heard = show(script).set("sync", 4).play_from(0.0, 0.0, 120.0).hold(0.0, KEY).run(5.0);
    assert!((end_s(&heard.left) - 2.0).abs() < 0.15, "{} s", end_s(&heard.left));
}

#[test]
fn a_recording_without_words_takes_no_note() {
    assert_eq!(show("@recording=words\nsee").sung().note(0.5, 1.0, 50).run(1.5).vowels(), "IY");
}
