use super::*;
use crate::editor::parameter_panel::parameter;

const WORDS: &str = "sun goes down\nwin-dow light";

impl User {
    fn singing(script: &str) -> Self {
        let mut user = Self::with_script(script);
        user.click("Sing");
        user
    }

    /// On the Song page, after the host has played notes on some beats.
    fn at_song(script: &str, beats: &[f32]) -> Self {
        let mut user = Self::singing(script);
        user.host_plays(beats);
        user.click("Song");
        user
    }

    fn host_plays(&mut self, beats: &[f32]) {
        self.rig
            .play_song(&beats.iter().zip(0..).map(|(&beat, index)| (beat, 0.5, 50 + index % 5)).collect::<Vec<_>>());
        self.wait();
    }

    fn assert_sees(&self, labels: &[&str]) {
        labels.iter().for_each(|label| assert!(self.sees(label), "no “{label}” with {}", self.script()));
    }
}

#[test]
fn pinning_writes_the_places_and_can_be_undone_and_removed() {
    let mut user = User::at_song(WORDS, &[0.0, 1.0, 1.5, 3.5, 4.0, 6.0]);
    user.assert_sees(&["sun at 1", "win- at 1:4.5", "light at 2:3", "Every syllable has its note"]);
    user.click("Pin all");
    let pinned = "@bar=1 @beats=0,1,1.5 sun goes down\n@bar=1:4.5 @beats=0,0.5,2.5 win-dow light";
    assert_eq!(user.script(), pinned);
    user.choose("goes at 1:2", "Unpin line");
    assert_eq!(user.script(), pinned.replacen("@bar=1 @beats=0,1,1.5 ", "", 1));
    user.click("Pin line");
    assert_eq!(user.script(), pinned);
    user.click("Unpin all");
    assert_eq!(user.script(), WORDS);
    user.click("Undo");
    assert_eq!(user.script(), pinned);
}

#[test]
fn syllables_with_no_note_and_notes_with_no_syllable_stand_out() {
    let mut user = User::at_song(WORDS, &[0.0, 1.0, 2.0, 4.0, 5.0, 6.0]);
    user.click("Pin all");
    user.host_plays(&[0.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    user.assert_sees(&[
        "“goes” in line 1 has no note",
        "? at 1:4",
        "1 syllable with no note",
        "1 note with no syllable",
    ]);
    user.choose("? at 1:4", "Make a hold");
    assert!(
        user.script().starts_with("@bar=1 @beats=0,1,2,3 sun goes down _\n@bar=2 @beats=0,1,2 "),
        "{}",
        user.script()
    );
}

#[test]
fn a_hold_or_a_shift_moves_the_later_words_by_a_note() {
    let mut user = User::at_song(WORDS, &[0.0, 1.0, 2.0, 4.0, 5.0, 6.0, 7.0]);
    user.choose("dow at 2:2", "Make a hold");
    assert_eq!(user.script(), "sun goes down\nwin-_-dow light");
    user.choose("dow at 2:3", "Words earlier");
    assert_eq!(user.script(), WORDS);

    user.click("Pin all");
    user.choose("goes at 1:2", "Words later");
    assert_eq!(user.script(), "@bar=1 @beats=0,1,2,4 sun _ goes down\n@bar=2:2 @beats=0,1,2 win-dow light");
    user.click("Undo");
    user.click("Make a hold");
    user.assert_sees(&["goes at 1:3", "“down” in line 1 has no note", "win- at 2"]);
}

#[test]
fn shifting_over_a_syllable_or_off_the_first_note_pins_the_line_and_loses_no_word() {
    let mut user = User::at_song(WORDS, &[0.0, 2.0, 4.0, 5.0, 6.0]);
    user.choose("down at 2", "Words earlier");
    assert_eq!(user.script(), "@bar=1 @beats=0,1,2 sun goes down\nwin-dow light");
    user.assert_sees(&["down at 1:3", "“goes” in line 1 has no note", "light at 2:3"]);
    user.click("Undo");
    user.choose("sun at 1", "Words later");
    user.assert_sees(&["sun at 1:3", "? at 1", "win- at 2:3"]);
}

#[test]
fn a_line_that_is_sung_twice_is_pinned_twice() {
    let mut user = User::at_song("sun goes", &[0.0, 1.0, 4.0, 6.0]);
    user.click("Pin all");
    assert_eq!(user.script(), "@bar=1 @beats=0,1 sun goes\n@bar=2 @beats=0,2 sun goes");

    let mut user = User::at_song("sun\ngoes", &[0.0, 1.0, 4.0, 6.0]);
    user.choose("goes at 1:2", "Pin line");
    user.assert_sees(&["sun at 2", "goes at 2:3"]);
}

#[test]
fn forgotten_notes_can_be_brought_back() {
    let mut user = User::at_song(WORDS, &[0.0, 1.0]);
    user.click("Forget notes");
    user.hears(0.01);
    assert!(!user.rig.save().contains_key("song") && !user.sees("sun at"));
    user.click("Bring the notes back");
    user.assert_sees(&["goes at 1:2"]);
}

#[test]
fn a_click_cues_a_syllable_and_a_new_song_starts_from_its_first() {
    let mut user = User::singing("sun _ goes down\nwin-dow light");
    user.assert_sees(&["3 syllables on 4 notes", "Studio"]);
    user.click("Sing D OW next");
    user.hears(0.01);
    assert_eq!(user.rig.link().next_syllable(), Some((1, 1)));
    user.click_first_word();
    user.hears(0.01);
    assert_eq!(user.rig.link().next_syllable(), Some((0, 0)));

    user.click("Sing D OW next");
    user.harness.state_mut().state.start_in(crate::Mode::Sing);
    user.hears(0.01);
    assert_eq!(user.rig.link().next_syllable(), Some((0, 0)));
}

#[test]
fn ten_lines_fit_when_they_are_wanted() {
    let mut user = User::with_script(&"One more line.\n".repeat(12));
    user.click("More lines");
    let bottom = |name: &str| user.harness.get_by_label(name).rect().bottom();
    let advice = user.harness.get_by_label_contains("Click a word").rect().top();
    assert!(bottom("Phrase 10") + 16.0 < advice - theme::GAP);
}

#[test]
fn places_are_folded_until_the_caret_comes_to_them() {
    let mut user = User::singing("@bar=12:3.5 @beats=0,0.333,0.667,1,2,3 sun goes down and down a\n");
    let folded = user.place_of("Sing S AH N next").x;
    user.click_first_word();
    assert!(folded < 220.0 && user.place_of("Sing S AH N next").x > folded + 150.0);
}

#[test]
fn a_fault_has_the_number_that_stands_beside_its_line() {
    User::with_script("// Verse\n\nfine\n{K AE1 9}").assert_sees(&["Line 2"]);
}

#[test]
fn the_next_voice_gives_back_what_the_choir_took() {
    let mut user = User::with_script("Hello.");
    user.rig.link().change(parameter("voices"), 3.0);
    user.choose("Voice", "Choir");
    user.choose("Voice", "Man");
    assert_eq!(user.rig.link().settings().voices, 3);
    user.choose("Voice", "Choir");
    let mut user = user.reopen(|_| {});
    user.choose("Voice", "Man");
    assert_eq!(user.rig.link().settings().voices, 1);
}
