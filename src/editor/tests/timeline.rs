use egui::vec2;

use super::*;
use crate::phoneme::Phoneme;
use crate::program::{Pace, Place, Track};

/// The length and the middle pitch of the first piece of a phoneme in the program.
fn measure(user: &User, phoneme: Phoneme) -> (f32, f32) {
    let phrase = user.rig.link().compiled().program.lines[0].phrase.clone();
    let piece = phrase.pieces.iter().position(|piece| piece.phoneme == phoneme).unwrap();
    let pace = Pace::Spoken(user.rig.link().settings().rate);
    (phrase.piece_ms(piece, pace), phrase.frame_at(Place(piece as f64 + 0.5), pace)[Track::Pitch])
}

#[test]
fn a_dragged_edge_writes_the_length_that_was_shown_at_any_rate() {
    for rate in ["1", "2"] {
        let mut user = User::with_script("The moon is up.");
        user.click("Rate value");
        user.type_text(&format!("{rate}\n"));
        let (before, _) = measure(&user, Phoneme::UW);
        let width = user.harness.get_by_label("Phoneme UW").rect().width();
        user.drag("Length of UW", vec2(width, 0.0));
        assert!(
            user.script().starts_with("The {M UW1<") && user.script().ends_with("> N} is up."),
            "{}",
            user.script()
        );
        let (after, _) = measure(&user, Phoneme::UW);
        assert!((after - 2.0 * before).abs() <= 10.0, "{before} ms became {after} ms at rate {rate}");
        assert!(user.hears(0.4) > AUDIBLE);
        user.click("Undo");
        assert_eq!(user.script(), "The moon is up.");
    }
}

#[test]
fn a_dragged_dot_stays_where_it_is_dropped_and_a_double_click_frees_it() {
    let mut user = User::with_script("The moon is up.");
    let ((_, before), from) = (measure(&user, Phoneme::UW), user.place_of("Pitch of UW"));
    user.drag("Pitch of UW", vec2(0.0, 30.0));
    assert!(user.script().contains("UW1<,-"), "{}", user.script());
    assert!(measure(&user, Phoneme::UW).1 < before - 2.0);
    assert!(user.place_of("Pitch of UW").distance(from + vec2(0.0, 30.0)) < 2.0);
    user.double_click("Pitch of UW");
    assert_eq!(user.script(), "The {M UW1 N} is up.");
}

#[test]
fn escape_abandons_a_drag() {
    let mut user = User::with_script("The moon is up.");
    let from = user.place_of("Length of UW");
    user.press(from, true);
    user.harness.hover_at(from + vec2(50.0, 0.0));
    user.harness.step();
    assert!(user.has_the_keys());
    user.harness.key_press(Key::Escape);
    user.press(from + vec2(50.0, 0.0), false);
    user.wait();
    assert_eq!((&*user.script(), user.has_the_keys()), ("The moon is up.", false));
}

#[test]
fn a_drag_never_lands_in_a_phrase_that_the_host_turns_to() {
    for handle in ["Length of UW", "Pitch of UW"] {
        let mut user = User::with_script("The moon is up.\nThe moon is down.");
        let from = user.place_of(handle);
        user.press(from, true);
        user.harness.hover_at(from + vec2(30.0, 30.0));
        user.harness.step();
        user.host_turns_to(2.0);
        user.press(from + vec2(30.0, 30.0), false);
        user.wait();
        assert_eq!(user.script(), "The moon is up.\nThe moon is down.");
    }
}

#[test]
fn a_long_phrase_scrolls_to_keep_the_playhead_in_sight() {
    let mut user = User::with_script("{M<3000> N<3000> UW1<3000>}");
    assert!(!user.sees("Phoneme UW"));
    user.click("Play");
    user.hears(7.0);
    user.wait();
    assert!(user.sees("Phoneme UW") && !user.sees("Phoneme M"));
}
