use std::fs;

use super::*;
use crate::player::Mode;

fn part(id: &str, step: &str, word: &str) -> String {
    let note = format!(
        "<note><pitch><step>{step}</step><octave>4</octave></pitch><duration>4</duration><lyric><text>{word}</text></lyric></note>"
    );
    format!(
        "<part id='{id}'><measure number='1'><attributes><divisions>1</divisions></attributes>{note}</measure></part>"
    )
}

fn duet() -> String {
    let names = ["Soprano", "Alto"]
        .map(|name| format!("<score-part id='{name}'><part-name>{name}</part-name></score-part>"))
        .concat();
    let parts = part("Soprano", "G", "high") + &part("Alto", "C", "low");
    format!("<?xml version='1.0'?><score-partwise><part-list>{names}</part-list>{parts}</score-partwise>")
}

pub fn open(user: &mut User, name: &str) {
    user.click("Open");
    user.click(name);
    user.click("Open the file");
}

#[test]
fn a_text_is_found_in_a_folder_and_opened_by_mouse_alone() {
    let mut user = User::with_script("Mine.");
    fs::create_dir(user.path("songs")).unwrap();
    let utf16: Vec<u8> = "\u{feff}Café one.\r\nTwo.".encode_utf16().flat_map(u16::to_le_bytes).collect();
    fs::write(user.path("songs/WORDS.TXT"), utf16).unwrap();
    fs::write(user.path("songs/cover.png"), "").unwrap();
    user.click("Open");
    user.click("songs");
    assert!(!user.sees("cover.png"));
    user.double_click("WORDS.TXT");
    assert_eq!(user.script(), "Café one.\nTwo.");
    user.click("Undo");
    assert_eq!(user.script(), "Mine.");
}

#[test]
fn a_files_path_in_the_folder_field_chooses_that_file_even_in_quotes() {
    let mut user = User::with_script("Mine.");
    fs::create_dir(user.path("my songs")).unwrap();
    fs::write(user.path("my songs/é.txt"), "Found.").unwrap();
    user.click("Open");
    user.click("Folder");
    user.shortcut(Key::A);
    user.type_text(&format!("\"{}\"\n", user.path("my songs/é.txt").display()));
    user.click("Open the file");
    assert_eq!(user.script(), "Found.");
}

#[test]
fn a_refused_file_is_named_and_leaves_the_script_as_it_was() {
    let mut user = User::with_script("Mine.");
    let (score, long) = (duet(), "Too long. ".repeat(4000));
    let refused: [(&str, &[u8]); 4] = [
        ("cut.musicxml", &score.as_bytes()[..score.len() / 2]),
        ("cut.mid", b"MThd\0\0\0\x06\0"),
        ("picture.txt", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"),
        ("long.txt", long.as_bytes()),
    ];
    for (name, bytes) in refused {
        fs::write(user.path(name), bytes).unwrap();
        open(&mut user, name);
        assert!(user.sees(&format!("Could not open {name}: ")));
        assert_eq!(user.script(), "Mine.");
    }
}

#[test]
fn a_part_of_a_score_gives_its_notes_and_its_words() {
    let mut user = User::with_script("Mine.");
    fs::write(user.path("duet.musicxml"), duet()).unwrap();
    open(&mut user, "duet.musicxml");
    user.click("Alto");
    user.click("Save the notes as MIDI…");
    user.click("Save the file");
    assert_eq!(user.script(), "Mine.");
    user.click("Sing these words");
    assert!(user.script().contains("low") && !user.script().contains("high"));
    assert_eq!(user.rig.link().settings().mode, Mode::Sing);

    let bytes = fs::read(user.path("Alto.mid")).unwrap();
    let key_of = |event: &midly::TrackEvent| match event.kind {
        midly::TrackEventKind::Midi { message: midly::MidiMessage::NoteOn { key, .. }, .. } => Some(key.as_int()),
        _ => None,
    };
    assert_eq!(midly::Smf::parse(&bytes).unwrap().tracks.iter().flatten().filter_map(key_of).collect::<Vec<_>>(), [60]);
}

#[test]
fn a_synthesizers_project_opens_like_a_score_and_another_format_is_explained() {
    let mut user = User::with_script("Mine.");
    fs::write(user.path("tune.abc"), include_bytes!("../../../tests/inputs/files/song.abc")).unwrap();
    fs::write(user.path("duet.ustx"), include_bytes!("../../../tests/inputs/projects/duet.ustx")).unwrap();
    open(&mut user, "tune.abc");
    assert!(user.sees("abc2midi") && user.script() == "Mine.");
    open(&mut user, "duet.ustx");
    user.click("Low");
    user.click("Sing these words");
    assert!(user.script().ends_with("@bar=2 @beats=0,2 no no\n"));
}

#[test]
fn a_phrase_is_exported_under_a_safe_name_that_replaces_nothing() {
    let mut user = User::with_script("../Good: \"day\"?");
    for name in ["Good day.wav", "Good day 2.wav"] {
        user.click("Export WAV");
        user.click("Save the file");
        let mut wav = hound::WavReader::open(user.path(name)).unwrap();
        let spoken_ms =
            user.rig.link().compiled().program.lines[0].phrase.duration_ms(crate::program::Pace::Spoken(1.0));
        assert!((0.0..200.0).contains(&(wav.duration() as f32 / 48.0 - spoken_ms)));
        assert!(wav.samples::<i32>().any(|sample| sample.unwrap() > 1 << 19));
    }
}

#[test]
fn a_file_is_replaced_only_by_the_button_that_says_so() {
    let mut user = User::with_script("Mine.");
    fs::write(user.path("old.txt"), "Old.").unwrap();
    user.click("Save");
    user.double_click("old.txt");
    assert_eq!(fs::read_to_string(user.path("old.txt")).unwrap(), "Old.");
    user.click("Replace the file");
    assert_eq!(fs::read_to_string(user.path("old.txt")).unwrap(), "Mine.");
}

#[test]
fn a_file_that_appears_while_the_dialog_is_open_is_not_replaced() {
    let mut user = User::with_script("Mine.");
    for (opener, name) in [("Save", "Script.txt"), ("Export WAV", "Mine.wav")] {
        user.click(opener);
        fs::write(user.path(name), "Theirs.").unwrap();
        user.click("Save the file");
        assert_eq!(fs::read(user.path(name)).unwrap(), b"Theirs.");
        assert!(user.sees(&format!("Could not save {name}")));
    }
}

#[test]
fn a_folder_that_is_entered_by_one_click_or_two_gets_a_name_that_is_free_there() {
    for clicks in 1..=2 {
        let mut user = User::with_script("Mine.");
        fs::create_dir(user.path("songs")).unwrap();
        fs::write(user.path("songs/Script.txt"), "Old.").unwrap();
        user.click("Save");
        let place = user.place_of("songs");
        user.let_pass(0.9);
        for _ in 0..clicks {
            user.press(place, true);
            user.press(place, false);
            // The window's clock stands still, so that the two clicks make a pair.
            while !user.sees("Script.txt") {
                user.let_pass(0.0);
            }
        }
        user.click("Save the file");
        assert_eq!(fs::read_to_string(user.path("songs/Script 2.txt")).unwrap(), "Mine.");
    }
}

#[test]
fn the_phrase_that_is_exported_is_the_one_that_was_shown() {
    let mut user = User::with_script("{AA1<200>}\n{IY1<3000>}");
    user.click("Export WAV");
    user.host_turns_to(2.0);
    user.click("Save the file");
    assert!(hound::WavReader::open(user.path("AA1 200.wav")).unwrap().duration() < 48_000);
}

#[test]
fn a_saved_voice_joins_the_menu_and_a_damaged_one_tells_why() {
    let mut user = User::with_script("Hello.");
    user.click("Formant value");
    user.type_text("3.5\n");
    user.click("Voice");
    user.click("Save this voice…");
    fs::write(user.path("voices/Broken.preset"), "formant = 2\npich = 1").unwrap();
    user.click("Save the file");
    user.double_click("Formant");
    for (voice, formant) in [("Broken", 0.0), ("My voice", 3.5)] {
        user.click("Voice");
        user.click(voice);
        assert!((user.rig.link().settings().formant - formant).abs() < 1e-4);
        assert!(user.sees("Could not open Broken: line 2"));
    }
}
