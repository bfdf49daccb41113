use std::fs;
use std::path::Path;
use std::time::Instant;

use super::*;
use crate::compile::Compiler;
use crate::learn::reading_list::SENTENCES;
use crate::player::Settings;
use crate::program::Takes;
use crate::render::{Depth, Format, Speaker, write_wav};

const KEY: u8 = 57;

/// The woman reads the first sentences of the list, on a key of her own.
fn record(folder: &Path, sentences: usize) {
    let (mut compiler, format) = (Compiler::new(), Format { sample_rate: 16_000, stereo: false, depth: Depth::Bits24 });
    compiler.set_model("natural_woman").unwrap();
    let lines = compiler.lines(SENTENCES, Takes::ForRate(1.0)).filter_map(|(line, _)| line);
    for (number, line) in (1..=sentences).zip(lines) {
        let mut speaker = Speaker::new(&Settings::default(), KEY, format.sample_rate);
        write_wav(&folder.join(format!("{number:03}.wav")), format, |wav| speaker.say(line, wav)).unwrap();
    }
}

impl User {
    /// Saves the reading list, records some of it, and starts learning.
    fn start_learning(&mut self, sentences: usize) {
        self.choose("Voice", "Learn your voice…");
        assert!(self.sees("only with its owner's consent"));
        self.choose("Save the reading list…", "Choose this folder");
        record(&self.path("My own voice"), sentences);
        fs::copy(self.path("My own voice/080.txt"), self.path("My own voice/002.txt")).unwrap();
        self.click("Learn from a folder…");
        self.click_without_waiting("Choose this folder");
    }

    fn wait_to_see(&mut self, words: &str) {
        let start = Instant::now();
        while !self.sees(words) {
            assert!(start.elapsed() < Duration::from_secs(600) && !self.sees("No voice was learned"), "no {words}");
            std::thread::sleep(Duration::from_millis(50));
            self.let_pass(0.1);
        }
    }
}

#[test]
fn a_voice_learned_from_the_reading_list_joins_the_menu_and_stays_in_the_project() {
    let mut user = User::with_script("Hello.");
    user.start_learning(6);
    user.wait_to_see("Learned My own voice from 5 recordings");
    assert!(user.sees("Left out 002.wav: it does not match its text"));
    user.click("Close");
    let rules = user.text(Field::Rules);
    assert_eq!(rules, fs::read_to_string(user.path("voices/My own voice.rules")).unwrap());
    assert_eq!(user.shown_voice(), "My own voice");
    assert!(user.rig.link().settings().own_key.abs_diff(KEY) <= 1);

    user.choose("Voice", "Man");
    assert_eq!((user.text(Field::Rules), user.shown_voice()), (String::new(), "Man".to_owned()));
    user.choose("Voice", "My own voice");

    // The new window has another folder of voices, as on another computer.
    let mut user = user.reopen(|_| {});
    assert_eq!(user.shown_voice(), "My own voice");
    user.click("Play");
    assert!((AUDIBLE..1.0).contains(&user.hears(1.5)));
    user.choose("Voice", "Woman");
    assert!(user.sees("only this project has it") && user.text(Field::Rules) == rules);
}

#[test]
fn cancelling_changes_nothing() {
    let mut user = User::with_script("Hello.");
    user.start_learning(30);
    user.wait_to_see("Listening: ");
    user.click_without_waiting("Cancel");
    user.wait_to_see("Learn from a folder…");
    assert!(user.text(Field::Rules).is_empty() && !user.path("voices").exists() && !user.sees("No voice was learned"));
}

#[test]
fn a_folder_with_no_recordings_is_refused_with_the_cause() {
    let mut user = User::with_script("Hello.");
    user.choose("Voice", "Learn your voice…");
    user.choose("Learn from a folder…", "Choose this folder");
    assert!(user.sees("No voice was learned: the folder holds no usable WAV or FLAC recording"));
}

#[test]
fn a_voice_from_the_command_line_can_be_opened_but_other_rules_cannot() {
    let (mut user, hers) = (User::with_script("Hello."), crate::rules::file_text("natural_woman").unwrap());
    for (rules, in_force) in [("AA -> f1 := 650", ""), (hers, hers)] {
        fs::write(user.path("mine.rules"), rules).unwrap();
        user.choose("Voice", "Open a voice…");
        user.double_click("mine.rules");
        assert!(user.text(Field::Rules) == in_force && user.sees("not a learned voice") == in_force.is_empty());
    }
    assert_eq!((user.shown_voice().as_str(), user.rig.link().settings().own_key), ("Learned", 53));
}
