//! Seeded random notes, pedals, automation, a side chain, recordings, transport jumps and edits.

use clap_host::Message::{Choke, Expression, Midi, Off, On};
use clap_host::{Expression as Kind, Instance, MAX_BLOCK, Message, Parameter, Song, parameter_number};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::measure::*;
use crate::{RATE, SENTENCE, start};

/// The ceiling of the output, 18 dB above full scale. A chord with the gain right up comes near it.
pub const LOUDEST: f32 = 8.0;

const MESSAGES_PER_SECOND: f64 = 40.0;
const SECONDS_BETWEEN_UPSETS: f64 = 1.5;
const KEYS: std::ops::Range<u8> = 20..100;
const CONTROLLERS: [u8; 9] = [1, 7, 11, 64, 64, 74, 120, 121, 123];
const MODELS: [&str; 4] = ["natural", "natural", "natural_woman", "modern"];
/// It has the recording `take`.
const PROJECT: &str = include_str!("../released/format-2.json");
const WORDS: [&str; 19] = [
    "strengths",
    "hap-py",
    "_",
    "banana",
    "\n",
    "\n",
    "\n@bar=3 ",
    "\n@bar=2:2.5 @beats=0,1,1.5 ",
    "\n@recording=take ",
    "\n@recording=take She saw a boat.\n",
    "{S 9 T}",
    "[dah<300,20>]",
    "/ʃiː/",
    "42,",
    "mmm",
    "?",
    "*oh*",
    "[",
    "🙂",
];

#[test]
fn a_minute_of_random_playing_stays_bounded_and_leaves_no_note_stuck() {
    (0..4).for_each(|seed| soak(seed, 15.0));
}

#[test]
#[ignore = "the long form: it takes some minutes"]
fn an_hour_of_random_playing_stays_bounded_and_leaves_no_note_stuck() {
    soak(100, 3600.0);
}

fn soak(seed: u64, seconds: f64) {
    let mut random = Rng::with_seed(seed);
    let mut instance = start(SENTENCE, json!({"voices": 4}));
    let parameters = instance.control.parameters();
    let (mut now, mut sounding) = (0.0, 0.0);
    while now < seconds {
        let size = if random.u8(..20) == 0 { random.usize(..=MAX_BLOCK) } else { random.usize(..=600) };
        let length = size as f64 / RATE;
        let count = (MESSAGES_PER_SECOND * length + random.f64()) as usize;
        let mut samples: Vec<usize> = (0..count).map(|_| random.usize(..size)).collect();
        samples.sort_unstable();
        for sample in samples {
            instance.audio.send(sample, message(&mut random, &parameters));
        }
        // An instrument that plays for three seconds in every five.
        let carrier = (0..size).map(|_| if now % 5.0 < 3.0 { random.f32() - 0.5 } else { 0.0 });
        instance.audio.side_chain = vec![carrier.collect()];
        let loudest = instance.audio.process(size).1.map(peak).into_iter().fold(0.0, f32::max);
        assert!(loudest <= LOUDEST, "a peak of {loudest} at {now:.2} s with seed {seed}");
        sounding += if loudest > 0.0 { length } else { 0.0 };
        now += length;
        if random.f64() < length / SECONDS_BETWEEN_UPSETS {
            upset(&mut random, &mut instance);
        }
    }
    assert!(sounding > seconds / 4.0, "seed {seed} sounded for only {sounding:.1} s");

    // Only what a player does at the end: no panic button, no reset.
    let mut ending: Vec<_> = (0..16).map(|channel| Midi([0xB0 + channel, 64, 0])).collect();
    ending.extend((0..4).flat_map(|channel| KEYS.map(move |key| Midi([0x80 + channel, key, 0]))));
    ending.extend([("rate", "4"), ("sync", "off")].map(|(id, text)| instance.control.automation(id, text)));
    let tail = instance.audio.play(&ending.into_iter().map(|message| (0.0, message)).collect::<Vec<_>>(), 6.0);
    assert_eq!(peak(between(&tail, 5.5, 6.0)), 0.0, "a note is stuck with seed {seed}");
}

fn message(random: &mut Rng, parameters: &[Parameter]) -> Message {
    let (channel, key, value) = (random.u8(..4), random.u8(KEYS), random.u8(..128));
    match random.u8(..40) {
        0..4 => On(key),
        4..8 => Midi([0x90 + channel, key, value]),
        8..14 => Off(key),
        14..20 => Midi([0x80 + channel, key, value]),
        20 => Choke(Some(key)),
        21 => Midi([0xB0 + channel, random.choice(CONTROLLERS).unwrap(), value]),
        22 => Midi([0xE0 + channel, random.u8(..128), value]),
        23 => Midi([0xD0 + channel, value, 0]),
        24 => Midi([0xC0, random.u8(..4), 0]),
        25 => Expression(None, Kind::Tuning, 24.0 * random.f64() - 12.0),
        26 => Expression(
            Some(key),
            random.choice([Kind::Volume, Kind::Pressure, Kind::Brightness]).unwrap(),
            random.f64(),
        ),
        _ => {
            let &Parameter { number, max, .. } = random.choice(parameters).unwrap();
            let share = if random.u8(..4) == 0 { f64::from(random.u8(..2)) } else { random.f64() };
            // Mostly lines that exist, and choirs small enough for the test to be quick.
            let is_kept_low = [parameter_number("phrase"), parameter_number("unison")].contains(&number);
            let top = if is_kept_low && random.u8(..10) != 0 { 1.0 } else { max };
            Message::Parameter { number, value: top * share }
        }
    }
}

/// Edits the script and the model, or starts, stops or moves the transport.
fn upset(random: &mut Rng, instance: &mut Instance) {
    match random.u8(..5) {
        0 => instance.audio.song = None,
        1 | 2 => {
            instance.audio.song = Some(Song { beat: 20.0 * random.f64() - 2.0, tempo: 30.0 + 270.0 * random.f64() })
        }
        _ => {
            let words: Vec<_> = (0..random.usize(..16)).map(|_| random.choice(WORDS).unwrap()).collect();
            let mut state = instance.control.edited("script", &words.join(" "), &json!({}));
            state["fields"]["recordings"] =
                serde_json::from_str::<Value>(PROJECT).unwrap()["fields"]["recordings"].take();
            state["fields"]["model"] = json!(json!(random.choice(MODELS)).to_string());
            instance.control.restore(&state);
        }
    }
}
