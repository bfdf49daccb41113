//! Expression, singing and the transport, as a host sends them.

use clap_host::Message::{Choke, Expression, Midi, Off, On};
use clap_host::{Expression as Kind, Instance, Message, Song};
use serde_json::json;

use crate::measure::*;
use crate::speech::drone;
use crate::{RATE, SENTENCE, start};

const SUSTAIN: u8 = 64;
const ALL_NOTES_OFF: u8 = 123;

/// The last tenth of a second of a note on key 48, sent a message soon after its start.
fn settled_after(message: Message) -> Vec<f32> {
    between(&drone(json!({})).audio.play(&[(0.0, On(48)), (0.1, message)], 0.5), 0.4, 0.5).to_vec()
}

fn singer(script: &str) -> Instance {
    start(script, json!({"mode": "sing", "vibrato_depth": 0.0}))
}

#[test]
fn a_harder_note_is_louder() {
    let level = |velocity| level_db(&drone(json!({})).audio.play(&[(0.0, Midi([0x90, 48, velocity]))], 0.4));
    assert!(level(127) > level(30) + 3.0);
}

#[test]
fn tuning_reaches_the_note_that_it_names_or_every_note() {
    assert_key(&settled_after(Expression(Some(48), Kind::Tuning, 1.5)), 49.5);
    assert_key(&settled_after(Expression(None, Kind::Tuning, -0.5)), 47.5);
    assert_key(&settled_after(Expression(Some(50), Kind::Tuning, 1.5)), 48.0);
}

#[test]
fn every_other_expression_changes_the_sound() {
    let plain = settled_after(Expression(None, Kind::Tuning, 0.0));
    let softer = settled_after(Expression(Some(48), Kind::Volume, 0.5));
    assert!((level_db(&plain) - level_db(&softer) - 6.0).abs() < 0.2);
    let per_note = [Kind::Pressure, Kind::Expression, Kind::Brightness].map(|kind| Expression(Some(48), kind, 1.0));
    for message in per_note.into_iter().chain([Midi([0xD0, 127, 0]), Midi([0xA0, 48, 127]), Midi([0xB0, 1, 127])]) {
        let difference: Vec<f32> = settled_after(message).iter().zip(&plain).map(|(a, b)| a - b).collect();
        assert!(is_audible(&difference), "{message:?} does nothing");
    }
}

#[test]
fn under_mpe_a_note_follows_its_own_channel_and_the_first() {
    let bends = [Midi([0xE1, 0, 72]), Midi([0xE2, 0, 0]), Midi([0xE0, 0, 96])];
    let score: Vec<_> = [(0.0, Midi([0x91, 48, 100]))].into_iter().chain(bends.map(|bend| (0.1, bend))).collect();
    let sound = drone(json!({"mpe": true})).audio.play(&score, 0.5);
    assert_key(between(&sound, 0.4, 0.5), 48.0 + 6.0 + 1.0);
}

#[test]
fn a_program_change_picks_the_phrase() {
    let sound = drone(json!({})).audio.play(&[(0.0, Midi([0xC0, 1, 0])), (0.0, On(48))], 0.4);
    assert!(is_ee(&sound));
}

#[test]
fn the_pedal_holds_a_sung_note_until_it_or_everything_is_let_go() {
    for release in [Midi([0xB0, SUSTAIN, 0]), Midi([0xB0, ALL_NOTES_OFF, 0]), Choke(None)] {
        let score = [(0.0, On(48)), (0.1, Midi([0xB0, SUSTAIN, 127])), (0.2, Off(48)), (1.0, release)];
        let end = end_s(&singer("{AA1}").audio.play(&score, 2.0));
        assert!((1.0..1.4).contains(&end), "{release:?}: {end}");
    }
}

#[test]
fn playback_from_a_marked_bar_sings_that_line_and_a_loop_goes_back() {
    let mut instance = singer("{AA1}\n{AA1}\n@bar=17 {IY1}\n{AA1}");
    let mut sings_ee_at_bar = |bar: f64| {
        instance.audio.song = Some(Song { beat: 4.0 * (bar - 1.0), tempo: 120.0 });
        is_ee(between(&instance.audio.play(&[(0.0, On(48)), (0.4, Off(48))], 0.8), 0.2, 0.4))
    };
    assert_eq!([17.0, 1.0, 17.0, 17.0, 16.0].map(&mut sings_ee_at_bar), [true, false, true, true, false]);
}

#[test]
fn sync_fits_the_phrase_to_the_hosts_tempo() {
    for tempo in [90.0, 150.0] {
        let mut instance = start(SENTENCE, json!({"sync": "4"}));
        instance.audio.song = Some(Song { beat: 0.0, tempo });
        let beats = end_s(&instance.audio.play(&[(0.0, On(45))], 4.0)) * tempo / 60.0;
        assert!((3.7..4.1).contains(&beats), "{beats} beats at {tempo}");
    }
}

#[test]
fn studio_timing_reports_the_latency_that_puts_vowels_on_their_notes() {
    let mut instance = start("saw stay saw", json!({"mode": "sing", "timing": "studio"}));
    let latency = instance.control.latency();
    let beats = [0.5, 1.0, 1.5];
    let score: Vec<_> = beats.iter().flat_map(|&beat| [(beat, On(48)), (beat + 0.45, Off(48))]).collect();
    let sound = &instance.audio.play(&score, 3.0)[latency..];
    for beat in beats {
        let voicing_at = |time: f64| bands_db(between(sound, time - 0.008, time + 0.008), RATE, [(100.0, 1000.0)])[0];
        let full = voicing_at(beat + 0.1);
        let late_ms: i32 = (-50..100).find(|&ms| voicing_at(beat + f64::from(ms) / 1000.0) > full - 12.0).unwrap();
        assert!(late_ms.abs() <= 20, "the vowel at {beat} s is {late_ms} ms late");
    }
}

#[test]
fn a_change_of_timing_asks_for_a_restart_and_nothing_else_does() {
    let mut instance = singer("la");
    let [studio, keys] = [("timing", "studio"), ("mode", "keys")].map(|(id, to)| instance.control.automation(id, to));
    instance.audio.play(&[(0.0, keys)], 0.1);
    assert_eq!((instance.control.latency(), instance.control.take_restart_request()), (0, false));
    instance.audio.play(&[(0.0, studio)], 0.1);
    // CLAP lets the latency change only during activation.
    assert_eq!((instance.control.latency(), instance.control.take_restart_request()), (0, true));

    let mut instance = Instance::activate(instance.deactivate(), RATE);
    let at_48k = instance.control.latency();
    let mut instance = Instance::activate(instance.deactivate(), 2.0 * RATE);
    assert!(at_48k > 0 && instance.control.latency().abs_diff(2 * at_48k) <= 2);
}

#[test]
fn studio_timing_restored_just_before_a_reset_still_asks_for_a_restart() {
    let mut instance = singer("la");
    instance.control.load("la", &json!({"timing": "studio"}));
    instance.audio.reset();
    instance.audio.process(64);
    assert!(instance.control.take_restart_request());
}
