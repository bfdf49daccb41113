//! The place in the lyrics.

use crate::Event;

use super::measure::{is_audible, is_ee};
use super::show::Show;

const VERSE: &str = "{L AA1} {L IY1}\n{L UW1} {L EH1}\n{L OW1} {L AE1}";
const MARKED: &str = "{L AA1} {L IY1}\n@bar=17 {L UW1} {L EH1}\n@bar=19 {L OW1} {L AE1}";

/// The vowels sung by a key every half second from 0.5 s on, which is one on each beat at 120.
fn sung(show: Show, keys: &[u8]) -> String {
    let at = |index: usize| 0.5 + 0.5 * index as f64;
    let show = keys.iter().enumerate().fold(show, |show, (index, &key)| show.note(at(index), at(index) + 0.2, key));
    show.run(at(keys.len())).vowels()
}

#[test]
fn one_note_sings_one_syllable_and_the_next_goes_on() {
    let heard = Show::song("banana").note(0.5, 0.9, 50).note(2.0, 2.4, 50).run(3.0);
    assert_eq!(heard.vowels(), "AH AE");
    assert!(is_audible(heard.between(0.5, 0.9)) && !is_audible(heard.between(1.1, 1.7)));
}

#[test]
fn notes_go_on_through_the_lines_and_round_again() {
    assert_eq!(sung(Show::song(VERSE), &[50; 7]), "AA IY UW EH OW AE AA");
}

#[test]
fn a_phrase_or_a_program_change_goes_to_the_start_of_its_line() {
    assert_eq!(sung(Show::song(VERSE).set("phrase", 2).automate(0.9, "phrase", 3), &[50; 3]), "UW OW AE");
    assert_eq!(sung(Show::song(VERSE).event(0.9, Event::ProgramChange(0)), &[50; 3]), "AA AA IY");
}

#[test]
fn low_keys_move_about_the_lyrics_in_silence() {
    for (key, next) in [(23, "EH"), (24, "AA"), (25, "AA"), (26, "UW"), (27, "OW"), (28, "UW"), (29, "OW")] {
        assert_eq!(sung(Show::song(VERSE), &[50, 50, 50, key, 50]), format!("AA IY UW {next}"), "key {key}");
    }
    assert_eq!(sung(Show::song(VERSE).set("phrase", 2), &[28, 50]), "IY");
}

#[test]
fn a_start_a_loop_or_a_jump_goes_back_but_a_change_of_tempo_does_not() {
    assert_eq!(sung(Show::song(VERSE).play_from(0.9, 8.0, 120.0), &[50; 3]), "AA AA IY");
    let playing = Show::song(VERSE).play_from(0.0, 0.0, 120.0);
    assert_eq!(sung(playing.clone().play_from(1.5, 1.0, 120.0), &[50; 4]), "AA IY AA IY");
    assert_eq!(sung(playing.play_from(1.5, 3.0, 90.0), &[50; 4]), "AA IY UW EH");
}

#[test]
fn a_marked_line_is_taken_up_from_its_bar() {
    let from_beat = |beat: f64| sung(Show::song(MARKED).play_from(0.5, beat, 120.0), &[50; 2]);
    assert_eq!(from_beat(60.0), "AA IY");
    assert_eq!(from_beat(64.0), "UW EH");
    assert_eq!(from_beat(69.0), "UW EH");
    assert_eq!(from_beat(400.0), "OW AE");
    // The song runs into bar 17, and its note comes a little early.
    assert_eq!(from_beat(62.95), "AA UW");
}

#[test]
fn an_edit_keeps_the_place_and_changes_the_note_that_is_held() {
    let show = Show::song("{AA1} {AA1} {UW1}").set("timing", "live").note(0.0, 0.2, 50).note(0.4, 1.4, 50);
    let heard = show.edit(0.8, "{AA1} {S T IY1} {EH1}").note(1.6, 1.8, 50).run(2.0);
    assert!(!is_ee(heard.between(0.6, 0.8)) && is_ee(heard.between(0.9, 1.3)));
    assert_eq!(heard.vowels(), "AA AA IY EH");
}
