//! The learned voices.

use crate::scratch::Scratch;

const MODELS: [&str; 2] = ["natural", "natural_woman"];
const TEXT: &str = "The ship sails south at six, and all of us will watch it go. Is she as fast as they say?";

/// Integrated loudness at 48 kHz, by ITU-R BS.1770.
fn lufs(samples: &[f32]) -> f64 {
    let stages = [
        [1.53512485958697, -2.69169618940638, 1.19839281085285, -1.69065929318241, 0.73248077421585],
        [1.0, -2.0, 1.0, -1.99004745483398, 0.99007225036621],
    ];
    let mut weighted: Vec<f64> = samples.iter().map(|&sample| sample.into()).collect();
    for [b0, b1, b2, a1, a2] in stages {
        let (mut last, mut earlier) = (0.0, 0.0);
        for sample in &mut weighted {
            let state = *sample - a1 * last - a2 * earlier;
            (*sample, last, earlier) = (b0 * state + b1 * last + b2 * earlier, state, last);
        }
    }
    let power = |block: &[f64]| block.iter().map(|sample| sample * sample).sum::<f64>() / block.len() as f64;
    let blocks: Vec<f64> = weighted.windows(19_200).step_by(4800).map(power).collect();
    let mean_above = |gate: f64| {
        let kept: Vec<f64> = blocks.iter().copied().filter(|&power| power > gate).collect();
        kept.iter().sum::<f64>() / kept.len() as f64
    };
    -0.691 + 10.0 * mean_above(0.1 * mean_above(1e-7)).log10()
}

fn say(scratch: &Scratch, model: &str, options: &[&str]) -> Vec<f32> {
    scratch.succeed(&[&["say", TEXT, "--model", model, "--bits", "32", "-o", "out.wav"], options].concat());
    scratch.wav("out.wav").1
}

fn level_db(samples: &[f32]) -> f32 {
    10.0 * (samples.iter().map(|sample| sample * sample).sum::<f32>() / samples.len() as f32).log10()
}

#[test]
fn they_speak_at_minus_twenty_lufs_in_one_channel_or_two() {
    for model in MODELS {
        let mono = lufs(&say(&Scratch::new(), model, &[]));
        assert!((-23.0..-20.0).contains(&mono), "{model}: {mono:.1} LUFS, and 3 more in two channels");
    }
}

#[test]
fn they_keep_their_level_and_their_headroom_at_every_rate_pitch_and_sample_rate() {
    let scratch = Scratch::new();
    let options = [
        ["--sample-rate", "8000"],
        ["--sample-rate", "16000"],
        ["--sample-rate", "192000"],
        ["--set", "rate=0.25"],
        ["--set", "rate=4"],
        ["--set", "formant=-12"],
        ["--set", "formant=12"],
        ["--set", "breath=1"],
        ["--set", "effort=1"],
        ["--note", "33"],
        ["--note", "62"],
        ["--note", "84"],
    ];
    for model in MODELS {
        let usual_db = level_db(&say(&scratch, model, &[]));
        for option in options {
            let audio = say(&scratch, model, &option);
            assert!(audio.iter().all(|sample| sample.abs() < 1.0), "{model} {option:?}");
            let change_db = level_db(&audio) - usual_db;
            assert!(change_db.abs() < 6.0, "{model} {option:?} changes the level by {change_db:.1} dB");
        }
    }
}

#[test]
fn rules_that_ask_for_the_impossible_give_finite_samples() {
    let scratch = Scratch::new();
    let values =
        "f1 f2 f3 f4 f5 f6 f7 b1 b2 b3 b4 b5 b6 b7 tilt tilt_low g1 g2 g3 g4 g5 g6 level crossover span3 reach";
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..12 {
        let mut rule = |class| {
            let actions: Vec<_> =
                values.split(' ').map(|it| format!("{it} := {}", [-1e9, 0.0, 1e9][random.usize(..3)])).collect();
            format!("[{class}] -> {}\n", actions.join(", "))
        };
        scratch.write("wild.rules", rule("vowel") + &rule("fricative"));
        assert!(say(&scratch, "natural", &["--rules", "wild.rules"]).iter().all(|sample| sample.abs() < 1.0));
    }
}
