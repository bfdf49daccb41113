//! The side chain, as a host feeds it.

use clap_host::Message::On;
use serde_json::json;

use crate::measure::*;
use crate::speech::drone;
use crate::{RATE, SENTENCE, start};

/// On key 52.
fn sawtooth(seconds: f64) -> Vec<f32> {
    (0..(seconds * RATE) as u32).map(|sample| 0.6 * (f64::from(sample) * 164.81 / RATE).fract() as f32 - 0.3).collect()
}

#[test]
fn the_carrier_gives_the_pitch_from_either_channel_or_from_a_single_one() {
    let (sound, silence) = (sawtooth(1.0), vec![0.0; 48_000]);
    for channels in [vec![&sound, &silence], vec![&silence, &sound], vec![&sound]] {
        let mut instance = drone(json!({"carrier": 1.0}));
        instance.audio.side_chain = channels.into_iter().cloned().collect();
        assert_key(between(&instance.audio.play(&[(0.0, On(45))], 0.6), 0.3, 0.6), 52.0);
    }
}

#[test]
fn automation_splits_the_blocks_and_leaves_the_carrier_whole() {
    let play = |sizes: &[usize]| {
        let mut instance = start(SENTENCE, json!({"carrier": 1.0, "timing": "studio"}));
        instance.audio.side_chain = vec![sawtooth(2.0); 2];
        let half = instance.control.automation("carrier", "0.5");
        instance.audio.play_in_blocks(&[(0.0, On(45)), (0.3011, half)], 1.5, sizes).left
    };
    let whole = play(&[8192]);
    assert!(level_db(&whole) > -40.0 && whole == play(&[1, 63, 500]));
}

#[test]
fn with_nothing_connected_the_plugin_is_as_it_was() {
    let play = |carrier: f32, side_chain| {
        let mut instance = start(SENTENCE, json!({"carrier": carrier}));
        instance.audio.side_chain = side_chain;
        instance.audio.play(&[(0.0, On(45))], 1.0)
    };
    let plain = play(0.0, vec![]);
    assert!(
        plain == play(1.0, vec![]) && plain == play(1.0, vec![vec![]; 2]) && plain == play(0.0, vec![sawtooth(1.0); 2])
    );
}
