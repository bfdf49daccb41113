//! A note says a phrase.

use clap_host::Message::{Midi, Off, On};
use clap_host::{Instance, Message};
use serde_json::{Value, json};

use crate::measure::*;
use crate::{LIBRARY, RATE, SENTENCE, start, start_at};

/// A vowel that lasts for seconds, at exactly the pitch of the note.
pub const LONG_VOWELS: &str = "{AA1 AA1 AA1 AA1}\n{IY1 IY1 IY1 IY1}";

pub fn drone(mut values: Value) -> Instance {
    values["intonation"] = json!(0.0);
    values["rate"] = json!(0.25);
    start(LONG_VOWELS, values)
}

#[test]
fn a_new_instance_greets_on_its_first_note() {
    let sound = Instance::activate(LIBRARY.create(), RATE).audio.play(&[(0.0, On(45)), (0.1, Off(45))], 6.0);
    assert!(is_audible(between(&sound, 0.0, 0.4)));
    assert!((1.5..5.5).contains(&end_s(&sound)));
}

#[test]
fn a_phrase_starts_on_the_sample_of_its_note() {
    let from = |sample: usize| drone(json!({})).audio.play(&[(sample as f64 / RATE, On(45))], 0.2);
    let reference = from(0);
    assert!(is_audible(&reference));
    for sample in [1, 63, 511, 700] {
        let sound = from(sample);
        assert_eq!(peak(&sound[..sample]), 0.0);
        assert!(sound[sample..] == reference[..reference.len() - sample], "a note at sample {sample} sounds otherwise");
    }
}

#[test]
fn the_pitch_is_the_note_plus_the_parameter_plus_the_bend() {
    let mut instance = drone(json!({}));
    for key in 36..=84 {
        let pitch = [0.0, 3.5, -2.25][usize::from(key) % 3];
        let (bend, bent) = [(64, 0.0), (96, 1.0), (0, -2.0), (64, 0.0)][usize::from(key) % 4];
        let automation = instance.control.automation("pitch", &pitch.to_string());
        instance.audio.reset();
        let sound = instance.audio.play(&[(0.0, automation), (0.0, Midi([0xE0, 0, bend])), (0.0, On(key))], 0.35);
        assert_key(between(&sound, 0.25, 0.35), f64::from(key) + pitch + bent);
    }
}

#[test]
fn twice_the_rate_halves_a_sentence_at_the_same_pitch() {
    let say =
        |script, rate: f32| start(script, json!({"rate": rate, "intonation": 0.0})).audio.play(&[(0.0, On(48))], 5.0);
    let ratio = end_s(&say(SENTENCE, 1.0)) / end_s(&say(SENTENCE, 2.0));
    assert!((1.7..2.2).contains(&ratio), "{ratio}");
    assert_key(between(&say(LONG_VOWELS, 2.0), 0.05, 0.15), 48.0);
}

#[test]
fn automation_takes_hold_in_mid_phrase() {
    let after = |id, text| {
        let mut instance = drone(json!({}));
        let automation = instance.control.automation(id, text);
        instance.audio.play(&[(0.0, On(48)), (0.3, automation), (0.7, Off(48))], 6.0)
    };
    let plain = after("gain", "0");
    let late = |sound: &[f32]| between(sound, 0.5, 0.6).to_vec();
    assert_key(&late(&after("pitch", "7")), 55.0);
    assert!((level_db(&late(&plain)) - level_db(&late(&after("gain", "-12"))) - 12.0).abs() < 0.1);
    assert!(end_s(&after("rate", "4")) < end_s(&plain) / 3.0);
    assert!(!is_ee(&late(&plain)) && is_ee(&late(&after("phrase", "2"))));
    assert!((key_of(&late(&after("intonation", "2"))) - 48.0).abs() > 0.2);
    assert!(end_s(&plain) > 1.5 && end_s(&after("gate", "on")) < 0.9);
}

#[test]
fn a_held_phrase_loops_until_the_loop_is_turned_off() {
    let mut instance = start("Hello.", json!({}));
    let [on, off] = ["on", "off"].map(|text| instance.control.automation("loop", text));
    let end = end_s(&instance.audio.play(&[(0.0, On(45)), (0.1, on), (2.5, off)], 4.5));
    assert!((2.3..3.6).contains(&end), "{end}");
}

#[test]
fn the_samples_are_the_same_on_every_run_and_at_every_block_size() {
    for mode in ["speak", "sing"] {
        let render = |sizes: &[usize]| {
            let mut instance = start(SENTENCE, json!({"mode": mode, "voices": 2, "unison": 2}));
            instance.audio.song = Some(clap_host::Song { beat: 0.0, tempo: 100.0 });
            let mut score = vec![(0.01, On(45)), (0.3, Off(45)), (0.35, On(52)), (0.5, Midi([0xE0, 0, 80]))];
            for (time, id, text) in [(0.1003, "rate", "1.5"), (0.2107, "pitch", "-3"), (0.6001, "breath", "0.5")] {
                score.push((time, instance.control.automation(id, text)));
            }
            instance.audio.play_in_blocks(&score, 0.8, sizes)
        };
        let reference = render(&[512]);
        assert!(is_audible(&reference.left));
        for sizes in [&[512][..], &[1], &[2], &[63], &[64], &[1000], &[4096], &[8192], &[7, 0, 300, 1]] {
            assert!(render(sizes) == reference, "{mode} differs in blocks of {sizes:?}");
        }
    }
}

#[test]
fn the_spectrum_is_the_same_at_every_sample_rate() {
    let centres = || (-7..=9).map(|third| 1000.0 * 2f64.powf(f64::from(third) / 3.0));
    let levels_at = |rate: f64| {
        let sound = start_at(rate, SENTENCE, json!({})).audio.play(&[(0.0, On(45))], 3.2);
        bands_db(&sound, rate, centres().map(|centre| (centre / 2f64.powf(1.0 / 6.0), centre * 2f64.powf(1.0 / 6.0))))
    };
    let levels = [44100.0, 48000.0, 96000.0, 192000.0].map(levels_at);
    for (band, centre) in centres().enumerate() {
        let at_each_rate = levels.each_ref().map(|levels| levels[band]);
        let spread =
            at_each_rate.into_iter().fold(f64::MIN, f64::max) - at_each_rate.into_iter().fold(f64::MAX, f64::min);
        assert!(spread < 1.5, "{at_each_rate:.1?} dB at {centre:.0} Hz");
    }
}

#[test]
fn retriggering_changing_phrase_and_editing_make_no_click() {
    // With no noise and the gentlest pulses, the least can hide among them.
    let soft = |phrase: u8| {
        let mut instance = drone(json!({"phrase": phrase}));
        let state = instance.control.edited("rules", "[] -> aspiration := 0, crossover := 1e6, tilt := 40", &json!({}));
        instance.control.restore(&state);
        instance
    };
    let steady = [1, 2].map(|phrase| soft(phrase).audio.play(&[(0.0, On(45))], 0.6));
    let limit = 1.5 * sharpness(&steady[0]).max(sharpness(&steady[1]));
    let loudest = peak(&steady[0]);
    assert!(sharpness(&[[0.0; 4], [loudest / 50.0; 4]].concat()) > limit, "the measure would miss a small step");

    type Change = fn(&mut Instance) -> Option<Message>;
    let changes: [(&str, Change); 4] = [
        ("a new note", |_| Some(On(45))),
        ("another phrase", |instance| Some(instance.control.automation("phrase", "2"))),
        ("an edit", |instance| edit(instance, "{IY1 IY1 IY1 IY1}")),
        ("an empty script", |instance| edit(instance, "")),
    ];
    for (name, change) in changes {
        // At several points in the period of the voice.
        for time in [0.300, 0.302, 0.304, 0.306] {
            let mut instance = soft(1);
            let mut sound = instance.audio.play(&[(0.0, On(45))], time);
            let score: Vec<_> = change(&mut instance).map(|message| (0.0, message)).into_iter().collect();
            sound.extend(instance.audio.play(&score, 0.2));
            assert!(sharpness(&sound) < limit, "{name} at {time} s: {} against {limit}", sharpness(&sound));

            // It also parts only slowly from the sound that would have gone on.
            let parting: Vec<f32> =
                sound.iter().zip(&steady[0]).map(|(a, b)| a - b).skip_while(|&d| d == 0.0).collect();
            assert!(is_audible(&parting) && peak(&parting[..8]) < loudest / 20.0, "{name} at {time} s sets in at once");
        }
    }
}

fn edit(instance: &mut Instance, script: &str) -> Option<Message> {
    instance.control.load(script, &json!({}));
    None
}
