//! Saving and restoring.

use clap_host::Message::On;
use clap_host::{Control, Instance, framed};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::{Value, json};

use crate::measure::*;
use crate::{LIBRARY, RATE, SENTENCE, start};

/// Saved by version 0.1.0, with no parameter at its default. Every later release must open it.
const FIRST_RELEASE: &str = include_str!("state-0.1.0.json");

fn first_note(instance: &mut Instance) -> Vec<f32> {
    instance.audio.play(&[(0.0, On(45))], 0.4)
}

fn holding_the_sentence() -> Control {
    let mut control = LIBRARY.create();
    control.load(SENTENCE, &json!({}));
    control
}

#[test]
fn the_very_first_block_after_a_restore_has_the_new_words() {
    let expected = first_note(&mut start("{IY1}", json!({"rate": 0.5})));
    assert!(is_ee(&expected));
    // Ardour restores after it has activated. A paused host may restore any number of times.
    let mut instance = Instance::activate(LIBRARY.create(), RATE);
    for count in 0..20 {
        instance.control.load(&format!("Version {count}."), &json!({}));
    }
    instance.control.load("{IY1}", &json!({"rate": 0.5}));
    assert!(first_note(&mut instance) == expected);
}

#[test]
fn the_rules_and_pronunciations_are_restored_with_the_script() {
    let sounds_ee = |key: &str, text: &str| {
        let mut instance = start("ah", json!({"rate": 0.5}));
        let state = instance.control.edited(key, text, &json!({}));
        instance.control.restore(&state);
        is_ee(&first_note(&mut instance))
    };
    assert!(!sounds_ee("rules", ""));
    assert!(sounds_ee("rules", "AA -> f1 := 280, f2 := 2250, f3 := 2900"));
    assert!(sounds_ee("pronunciations", "ah IY1"));
}

#[test]
fn each_saved_model_has_its_own_sound() {
    let mut sounds: Vec<Vec<f32>> = Vec::new();
    for model in locution::Compiler::models() {
        let mut instance = start(SENTENCE, json!({}));
        let state = instance.control.edited("model", model, &json!({}));
        instance.control.restore(&state);
        let sound = first_note(&mut instance);
        assert!(is_audible(&sound) && !sounds.contains(&sound), "{model}");
        sounds.push(sound);
    }
}

#[test]
fn any_text_is_saved_exactly_as_it_came() {
    let too_long = "// a comment\n".repeat(5000);
    for script in ["", "{HH 9 AH0 L OW1}", "\u{feff}one\r\ntwo\r\n", "\"/həˈloʊ/\" \\ 🙂 \0", &too_long] {
        assert_eq!(start(script, json!({})).control.text("script"), script);
    }
}

#[test]
fn a_script_pasted_from_another_system_sounds_like_a_clean_one() {
    let second_line = |script| first_note(&mut start(script, json!({"phrase": 2})));
    let clean = second_line("// Verse\nOne.\nTwo.");
    assert!(is_audible(&clean));
    for script in ["\u{feff}// Verse\r\nOne.\r\n\r\nTwo.\r\n", "// Verse\rOne.\rTwo.\r"] {
        assert!(second_line(script) == clean, "{script:?}");
    }
}

#[test]
fn a_state_of_the_first_release_opens_whole() {
    let mut instance = Instance::activate(LIBRARY.create(), RATE);
    assert!(instance.control.restore_bytes(&framed(FIRST_RELEASE.as_bytes())));
    let (before, now) = (serde_json::from_str::<Value>(FIRST_RELEASE).unwrap(), instance.control.save());
    for part in ["params", "fields"] {
        for (key, value) in before[part].as_object().unwrap().iter().filter(|&(key, _)| key != "format") {
            assert_eq!(&now[part][key], value, "{key}");
        }
    }
    assert!(is_audible(&instance.audio.play(&[(0.0, On(48))], 1.0)));
}

#[test]
fn a_state_from_a_newer_release_speaks_and_loses_no_field() {
    let mut instance = Instance::activate(LIBRARY.create(), RATE);
    let mut state = instance.control.edited("script", SENTENCE, &json!({"mode": "chant"}));
    state["version"] = json!("9.0.0");
    state["params"]["reverb"] = json!({"f32": 0.5});
    state["fields"]["format"] = json!("7");
    state["fields"]["model"] = json!("\"future\"");
    state["fields"]["harmony"] = json!("[3,5]");
    instance.control.restore(&state);

    assert!(first_note(&mut instance) == first_note(&mut start(&format!("@model=modern {SENTENCE}"), json!({}))));
    assert_eq!(instance.control.text("script"), SENTENCE);
    assert_eq!(instance.control.text("model"), "future");
    assert_eq!(instance.control.save()["fields"]["harmony"], "[3,5]");
}

#[test]
fn a_state_that_cannot_be_read_is_refused_and_the_words_stay() {
    let mut control = holding_the_sentence();
    let good = LIBRARY.create().save_bytes();
    let with_length = |length: u64| [&length.to_le_bytes(), &good[8..]].concat();
    let mut damaged =
        vec![with_length(u64::MAX), with_length(1 << 40), with_length(5), framed(b"{}"), framed(&[0xFF; 99])];
    damaged.extend((0..good.len()).step_by(7).map(|length| good[..length].to_vec()));
    for bytes in damaged {
        assert!(!control.restore_bytes(&bytes), "{}", String::from_utf8_lossy(&bytes));
        assert_eq!(control.text("script"), SENTENCE);
    }
}

#[test]
fn a_damaged_or_missing_script_erases_neither_it_nor_the_present_one() {
    for damaged in ["\"cut sho", "17", "null", "{\"lines\":[\"Hello.\"]}"] {
        let mut control = holding_the_sentence();
        let mut state = control.save();
        state["fields"]["script"] = json!(damaged);
        control.restore(&state);
        assert_eq!(control.text("script"), SENTENCE);
        assert_eq!(control.save()["fields"]["unreadable_script"], damaged);
    }
    let mut control = holding_the_sentence();
    control.restore(&json!({"params": {}, "fields": {}}));
    assert_eq!(control.text("script"), SENTENCE);
}

#[test]
fn values_out_of_range_or_of_the_wrong_kind_are_mended() {
    let mut control = holding_the_sentence();
    let mut state = control.save();
    state["params"] = json!({
        "mode": {"i32": 99}, "timing": {"i32": -1}, "sync": {"string": "never"}, "gain": {"f32": 1e300},
        "voices": {"i32": i32::MIN}, "rate": {"i32": 2}, "gate": {"f32": 1.0},
    });
    control.restore(&state);
    let expected = json!({
        "mode": {"string": "scrub"}, "timing": {"string": "live"}, "sync": {"string": "off"}, "gain": {"f32": 12.0},
        "voices": {"i32": 1}, "rate": {"f32": 2.0}, "gate": {"bool": true}, "effort": {"f32": 0.5},
    });
    let saved = control.save();
    for (id, value) in expected.as_object().unwrap() {
        assert_eq!(&saved["params"][id], value, "{id}");
    }
}

#[test]
fn a_state_with_random_damage_never_crashes_or_empties_the_script() {
    damage_states(256);
}

#[test]
#[ignore = "the long form: it takes some minutes"]
fn many_states_with_random_damage_never_crash_or_empty_the_script() {
    damage_states(10_000);
}

/// So many of each format.
fn damage_states(cases: u32) {
    let mut newest: serde_json::Value = serde_json::from_str(include_str!("../released/format-2.json")).unwrap();
    newest["fields"]["song"] = json!(r#"{"notes":[[0,1,120,48,0,0],[2,0.5,90,50,0,1]],"metres":[[1,0,4],[2,4,3]]}"#);
    newest["params"]["mode"] = json!({"string": "sing"});
    let damage =
        prop::collection::vec((any::<prop::sample::Index>(), prop::sample::select(&b"0189-e.\"\\ x{"[..])), 1..4);
    for state in [FIRST_RELEASE, &newest.to_string()] {
        let config = Config { cases, rng_seed: RngSeed::Fixed(14), failure_persistence: None, ..Config::default() };
        let outcome = TestRunner::new(config).run(&damage, |damage| {
            let mut bytes = framed(state.as_bytes());
            for (place, byte) in damage {
                *place.get_mut(&mut bytes) = byte;
            }
            let mut instance = Instance::activate(LIBRARY.create(), RATE);
            instance.control.restore_bytes(&bytes);
            instance.audio.song = Some(clap_host::Song { beat: 3.0, tempo: 120.0 });
            prop_assert!(peak(&instance.audio.play(&[(0.0, On(48))], 0.02)) <= crate::soak::LOUDEST);
            prop_assert!(instance.control.text("script").len() > 20);
            Ok(())
        });
        outcome.unwrap();
    }
}
