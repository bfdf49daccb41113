use super::*;
use crate::plugin::rig::Gesture;

#[test]
fn a_newcomer_is_guided_types_words_and_hears_them() {
    let mut user = User::open(Rig::default(), FIRST_SIZE);
    assert!(user.sees("Type your words"));
    user.click("Script text");
    user.shortcut(Key::A);
    user.type_text("Good day.");
    assert_eq!(user.rig.save()["script"], "\"Good day.\"");
    assert!(matches!(user.rig.take_gestures()[..], [Gesture::Begin(_), Gesture::Set(_), Gesture::End(_), ..]));
    assert_eq!(user.hears(0.1), 0.0);

    user.click("Play");
    assert!(user.hears(0.3) > AUDIBLE);
    user.wait();
    user.click("Stop");
    user.hears(0.1);
    assert!(user.hears(0.2) < 1e-4);
    assert!(!User::with_script("My own.").sees("Type your words"));
}

#[test]
fn typing_pasting_and_examples_are_all_undone_by_key_and_by_button() {
    let mut user = User::with_script("One.");
    user.click("Script text");
    user.type_text(" Two.");
    user.click("Paste");
    assert_eq!(user.script(), "One. Two.Pasted one.\nPasted two.");
    user.click("Examples");
    user.click("A phrase on each key");
    assert!(user.script().contains("Three."));

    user.click("Undo");
    user.click("Undo");
    assert_eq!(user.script(), "One. Two.");
    user.click_first_word();
    user.shortcut(Key::Z);
    assert_eq!(user.script(), "One.");
    user.click("Redo");
    user.click_first_word();
    user.shortcut(Key::Y);
    assert_eq!(user.script(), "One. Two.Pasted one.\nPasted two.");
}

#[test]
fn a_script_that_the_host_restores_is_shown_and_can_be_undone() {
    let mut user = User::with_script("Mine.");
    user.rig.restore(&[("script".to_owned(), "\"Restored.\"".to_owned())].into());
    user.wait();
    assert_eq!(user.harness.get_by_label("Script text").value().unwrap(), "Restored.");
    user.click("Undo");
    assert_eq!(user.script(), "Mine.");
}

#[test]
fn undo_outlives_the_window_and_covers_what_was_restored_while_it_was_closed() {
    let mut user = User::with_script("Mine.");
    user.click("Examples");
    user.click("Lyrics to sing");
    let mut user = user.reopen(|rig| rig.restore(&[("script".to_owned(), "\"Restored.\"".to_owned())].into()));
    user.click("Undo");
    assert!(user.script().contains("grace"));
    for _ in 0..2 {
        user.click("Undo");
        assert_eq!(user.script(), "Mine.");
    }
}

#[test]
fn a_paste_past_the_limit_is_refused_whole() {
    let mut user = User::with_script("Mine.");
    user.click("Script text");
    for bytes in [Field::Script.limit_bytes(), 10 << 20] {
        user.harness.event(Event::Text("a ".repeat(bytes / 2)));
        user.wait();
        assert_eq!(user.script(), "Mine.");
        assert!(user.sees("past 32 KiB"));
        user.click("Dismiss");
        user.click("Script text");
    }
}

#[test]
fn a_fault_is_explained_and_mended_with_a_click() {
    let mut user = User::with_script("Say {H AY1}.");
    assert!(user.sees("`H`"));
    user.click("Change to HH");
    assert_eq!(user.script(), "Say {HH AY1}.");
    assert!(!user.sees("`H`"));
}

#[test]
fn a_click_on_a_word_offers_another_pronunciation() {
    let mut user = User::with_script("Tomato soup.");
    user.click_first_word();
    user.click("T AH0 M AA1 T OW2");
    assert_eq!(user.script(), "{T AH0 M AA1 T OW2} soup.");
    assert!(user.hears(0.5) > AUDIBLE);
}

#[test]
fn a_pronunciation_is_typed_as_words_or_phonemes_and_a_faulty_one_changes_nothing() {
    for (typed, expected) in
        [("jiff", "{JH IH1 F} now."), ("g ay1 f", "{G AY1 F} now."), ("/ʃif/", "{SH IY1 F} now."), ("{9}", "Gif now.")]
    {
        let mut user = User::with_script("Gif now.");
        user.click_first_word();
        user.click("Sounds like");
        user.type_text(&format!("{typed}\n"));
        assert_eq!(user.script(), expected);
        assert_eq!(user.sees("Dismiss"), typed == "{9}");
    }
}

#[test]
fn a_choice_for_everywhere_goes_into_the_pronunciations_once() {
    let mut user = User::with_script("Tomato, tomato.");
    user.click_first_word();
    user.click("Everywhere");
    user.click("T AH0 M EY1 T OW2");
    user.click("T AH0 M AA1 T OW2");
    assert_eq!(
        (&*user.script(), &*user.text(Field::Pronunciations)),
        ("Tomato, tomato.", "Tomato = T AH0 M AA1 T OW2\n")
    );
    assert_eq!(user.harness.query_all_by_label("Phoneme AA").count(), 2);
}

#[test]
fn pronunciations_are_typed_on_their_own_page() {
    let mut user = User::with_script("Gif.");
    user.click("Pronunciations");
    user.click("Pronunciations text");
    user.type_text("café = K AE1 F\ngif = ZH UW1");
    assert!(user.sees("Phoneme ZH"));
    user.click("Hear gif");
    assert!(user.hears(0.3) > AUDIBLE);
}

#[test]
fn the_palette_sounds_a_phoneme_and_writes_it() {
    let mut user = User::with_script("Say");
    user.click("Phonemes");
    user.click("M as in me");
    assert!(user.hears(0.3) > AUDIBLE);
    user.click("Insert M at the caret");
    user.click("UW as in blue");
    user.click("Insert UW at the caret");
    assert_eq!(user.script(), "Say {M UW}");
}

#[test]
fn a_phoneme_that_does_not_fit_leaves_the_caret_in_the_text() {
    let full = "//".to_owned() + &" ".repeat(Field::Script.limit_bytes() - 2);
    let mut user = User::with_script(&full);
    user.click("Phonemes");
    user.click("M as in me");
    user.click("Insert M at the caret");
    assert!(user.sees("past 32 KiB"));
    assert_eq!(user.harness.state().state.insertion_point(Field::Script).end, full.len());
}

#[test]
fn a_phrase_number_chooses_what_notes_play_and_comments_have_none() {
    let mut user = User::with_script("One.\n// no phrase\n\nTwo.");
    assert!(!user.sees("Phrase 3"));
    user.click("Phrase 2");
    assert_eq!(user.rig.link().settings().phrase, 2);
    assert!(user.sees("Phoneme UW") && !user.sees("Phoneme W"));
}

#[test]
fn sing_mode_shows_the_sounding_syllable_and_the_next() {
    let mut user = User::with_script("hap-py day");
    user.click("Sing");
    let mut lights = Vec::new();
    for _ in 0..2 {
        let key = user.place_of("Key C3");
        user.press(key, true);
        user.hears(0.3);
        user.harness.step();
        let now = crate::editor::script::Lights::of(&user.harness.state().state);
        lights.push([now.sounding, now.next].map(|light| light.map(|light| (light.place.word, light.syllable))));
        user.press(key, false);
        user.hears(0.3);
    }
    assert_eq!(lights, [[Some((0, 0)), Some((0, 1))], [Some((0, 1)), Some((1, 0))]]);
}

#[test]
fn a_skipped_line_says_why_and_can_be_sung_after_all() {
    let mut user = User::with_script("Chorus\nDown we go (x2)");
    assert!(!user.sees("Phrase 2"));
    user.click_first_word();
    assert!(user.sees("Not sung: heading"));
    user.click("Sing it");
    assert_eq!(user.script(), "@sing=all Chorus\nDown we go (x2)");
    assert!(user.sees("Phrase 2") && !user.sees("Not sung"));
    user.click("Undo");
    assert!(!user.sees("Phrase 2"));
}
