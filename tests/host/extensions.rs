//! What the plugin tells a CLAP host about its notes, its latency and its presets.

use clap_host::Message::{Off, On};
use serde_json::json;

use crate::measure::level_db;
use crate::{LIBRARY, SENTENCE, start};

#[test]
fn studio_timing_is_announced_in_the_first_activation() {
    let mut control = start("la", json!({"timing": "studio"})).control;
    assert_eq!((control.latency(), control.latency_changes(), control.take_restart_request()), (19_200, 1, false));
}

#[test]
fn the_host_learns_of_mpe_and_of_the_voices() {
    let mut instance = start("la", json!({"voices": 4}));
    assert!(instance.control.takes_mpe());
    assert_eq!(instance.control.voices(), (4, 16));
    let more = instance.control.automation("voices", "9");
    instance.audio.play(&[(0.0, more)], 0.1);
    assert_eq!(instance.control.voices(), (9, 16));
}

#[test]
fn in_keys_mode_each_key_is_named_after_its_words() {
    let long = "é".repeat(300);
    let mut instance = start(&format!("// Cues\n@model=holmes Count  in\n\nOnce more\n{long}"), json!({}));
    instance.audio.process(64);
    assert_eq!((instance.control.note_names(), instance.control.take_note_name_change()), (vec![], false));
    let keys = instance.control.automation("mode", "keys");
    instance.audio.play(&[(0.0, keys)], 0.1);
    let names = vec![(36, "Count in".to_owned()), (37, "Once more".to_owned()), (38, "é".repeat(127))];
    assert_eq!((instance.control.note_names(), instance.control.take_note_name_change()), (names, true));
    instance.control.load("Stop", &json!({}));
    instance.audio.process(64);
    assert_eq!(
        (instance.control.note_names(), instance.control.take_note_name_change()),
        (vec![(36, "Stop".into())], true)
    );
}

#[test]
fn a_note_ends_once_when_its_sound_does_and_not_when_its_key_comes_up() {
    let mut audio = start(SENTENCE, json!({})).audio;
    audio.play(&[(0.0, On(48)), (0.1, Off(48))], 1.0);
    assert!(audio.ended_keys.is_empty());
    let rest = audio.play(&[], 5.0);
    assert!(level_db(&rest[..24_000]) > -40.0);
    assert_eq!(audio.ended_keys, [48]);
}

#[test]
fn a_note_whose_voice_is_taken_or_that_never_sounds_ends_too() {
    let mut audio = start(SENTENCE, json!({"mode": "keys"})).audio;
    audio.play(&[(0.0, On(99)), (0.1, On(36)), (0.2, Off(36))], 0.5);
    assert_eq!(audio.ended_keys, [99]);
    let mut audio = start(SENTENCE, json!({})).audio;
    audio.play(&[(0.0, On(48)), (0.1, Off(48)), (0.2, On(50))], 0.5);
    assert_eq!(audio.ended_keys, [48]);
}

#[test]
fn every_listed_preset_loads_and_keeps_the_words() {
    let presets = LIBRARY.presets();
    assert!(presets.len() > 15 && presets.contains(&("Mixed choir".into(), "mixed_choir".into())));
    let mut control = start("My words", json!({"gain": -6.0})).control;
    assert!(presets.iter().all(|(_, key)| control.load_preset(key)));
    assert!(control.load_preset("woman") && !control.load_preset("nobody"));
    assert_eq!([control.text("script"), control.text("model")], ["My words", "natural_woman"]);
    let values = control.save()["params"].clone();
    assert_eq!([&values["gain"]["f32"], &values["voices"]["i32"]], [&json!(-6.0), &json!(1)]);
}

#[test]
fn a_users_preset_loads_from_its_file_and_a_damaged_one_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Ma voix aiguë.preset");
    let mut control = start("la", json!({})).control;
    std::fs::write(&path, "formant = 3\r\n").unwrap();
    assert!(control.load_preset_file(&path));
    let loaded = control.save();
    assert_eq!(loaded["params"]["formant"]["f32"], 3.0);
    std::fs::write(&path, "formant = 5\nvolume = 11").unwrap();
    assert!(!control.load_preset_file(&path));
    assert_eq!(control.save(), loaded);
}

#[test]
fn a_reopened_project_gives_back_what_its_choir_set() {
    let (mut first, mut second) = (start("la", json!({})).control, start("la", json!({})).control);
    assert!(first.load_preset("mixed_choir"));
    second.restore(&first.save());
    assert_ne!(second.save()["params"]["voices"]["i32"], 1);
    assert!(second.load_preset("man"));
    assert_eq!(second.save()["params"]["voices"]["i32"], 1);
}

const LEARNED: &str = include_str!("../../data/rules/natural_woman.rules");

#[test]
fn a_learned_voice_loads_as_a_preset_and_makes_way_for_the_next() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Mine.rules");
    std::fs::write(&path, LEARNED).unwrap();
    let [mut learned, mut woman] = [(); 2].map(|()| start(SENTENCE, json!({})));
    let state = woman.control.edited("model", "natural_woman", &json!({"own_key": 53}));
    woman.control.restore(&state);
    assert!(learned.control.load_preset_file(&path));
    assert!(learned.control.text("rules") == LEARNED);
    assert_eq!(learned.control.save()["params"]["own_key"], woman.control.save()["params"]["own_key"]);
    let [hers, wanted] = [&mut learned, &mut woman].map(|it| it.audio.play(&[(0.0, On(53))], 1.0));
    assert!(level_db(&hers) > -40.0 && hers == wanted);
    for mut control in [learned.control, woman.control] {
        assert!(control.load_preset("man"));
        assert_eq!([control.text("rules"), control.text("model")], ["", "natural"]);
    }
}

#[test]
fn a_preset_never_costs_rules_that_no_file_holds() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Mine.rules");
    let mut control = start("la", json!({})).control;
    for damaged in ["AA -> f1 := 650", &format!("{LEARNED}AA -> ->")] {
        std::fs::write(&path, damaged).unwrap();
        assert!(!control.load_preset_file(&path) && control.text("rules").is_empty());
    }
    std::fs::write(&path, LEARNED).unwrap();
    for own in ["AA -> f1 := 650", &format!("{LEARNED}AA -> f1 := 650")] {
        let state = control.edited("rules", own, &json!({}));
        control.restore(&state);
        assert!(!control.load_preset_file(&path) && control.load_preset("woman"));
        assert!(control.text("rules") == own);
    }
}

#[test]
fn the_output_keeps_the_id_that_it_had_before_there_was_a_side_chain() {
    let mut control = LIBRARY.create();
    assert_eq!([false, true].map(|is_input| control.audio_port_id(is_input)), [0, 1]);
}
