//! `copy`.

use std::f32::consts::TAU;

use hound::{SampleFormat, WavSpec, WavWriter};

use crate::scratch::Scratch;

fn write_wav(scratch: &Scratch, name: &str, sample_rate: u32, samples: impl IntoIterator<Item = f32>) {
    let spec = WavSpec { channels: 1, sample_rate, bits_per_sample: 32, sample_format: SampleFormat::Float };
    let mut wav = WavWriter::create(scratch.path(name), spec).unwrap();
    samples.into_iter().for_each(|sample| wav.write_sample(sample).unwrap());
}

/// The lag, at 48 kHz and within an octave, at which the first vowel of a sound is most like itself.
fn pitch_hz(samples: &[f32], near_hz: f32) -> f32 {
    let middle = &samples[samples.len() / 10..];
    let likeness = |lag: &usize| middle[..4800].iter().zip(&middle[*lag..]).map(|(a, b)| a * b).sum::<f32>();
    let lags = (48_000.0 / near_hz / 1.4) as usize..(48_000.0 / near_hz * 1.4) as usize;
    48_000.0 / lags.max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap() as f32
}

#[test]
fn a_copy_keeps_the_pitch_and_the_length_unless_told() {
    let scratch = Scratch::new();
    let voice = ["--model", "modern", "--set", "intonation=0", "--set", "pitch=3.4", "--set", "rate=0.5"];
    scratch.succeed(&[&["say", "{AA1 L AA1}", "--sample-rate", "44100", "-o", "in.wav"], &voice[..]].concat());
    let seconds = scratch.wav("in.wav").1.len() as f32 / 44_100.0;
    let cases: [(&[&str], f32, f32); 4] = [
        (&[], 133.87, 1.0),
        (&["--note", "57"], 220.0, 1.0),
        (&["--set", "pitch=-5"], 100.29, 1.0),
        (&["--set", "rate=2"], 133.87, 0.5),
    ];
    for (options, wanted_hz, share) in cases {
        scratch.succeed(&[&["copy", "in.wav", "-o", "out.wav"], options].concat());
        let (_, copy) = scratch.wav("out.wav");
        let heard_hz = pitch_hz(&copy, wanted_hz);
        assert!((heard_hz / wanted_hz - 1.0).abs() < 0.01, "{options:?}: {heard_hz} Hz");
        assert!((copy.len() as f32 / 48_000.0 - share * seconds).abs() < 0.1, "{options:?}");
    }
}

#[test]
fn the_same_recording_gives_the_same_samples() {
    let scratch = Scratch::new();
    scratch.succeed(&["say", "She sells shells.", "-o", "in.wav"]);
    for name in ["one.wav", "other.wav"] {
        scratch.succeed(&["copy", "in.wav", "-o", name]);
    }
    assert!(scratch.read("one.wav") == scratch.read("other.wav"));
}

#[test]
fn what_is_no_voice_still_gives_sound_within_full_scale() {
    let scratch = Scratch::new();
    let sine = |hz: f32, sample: usize| (TAU * hz * sample as f32 / 8000.0).sin();
    let mut random = fastrand::Rng::with_seed(1);
    let sounds: [(&str, Vec<f32>); 5] = [
        ("chord", (0..8000).map(|it| 0.2 * (sine(262.0, it) + sine(330.0, it) + sine(392.0, it))).collect()),
        ("clipped", (0..8000).map(|it| sine(110.0, it).signum()).collect()),
        ("huge", (0..8000).map(|it| 1e30 * sine(1000.0, it)).collect()),
        ("noise", (0..8000).map(|_| random.f32() - 0.5).collect()),
        ("click", (0..8000).map(|it| f32::from(it == 4000)).collect()),
    ];
    for (name, samples) in sounds {
        write_wav(&scratch, "in.wav", 8000, samples);
        scratch.succeed(&["copy", "in.wav", "--bits", "32", "-o", "out.wav"]);
        let (_, copy) = scratch.wav("out.wav");
        assert!(
            copy.iter().all(|sample| sample.abs() < 1.0) && copy.iter().any(|sample| sample.abs() > 0.02),
            "{name}"
        );
    }
}

#[test]
fn silence_damage_and_too_great_a_length_are_refused_and_nothing_is_written() {
    let scratch = Scratch::new();
    write_wav(&scratch, "silent.wav", 48_000, vec![0.0; 24_000]);
    write_wav(&scratch, "empty.wav", 16_000, []);
    write_wav(&scratch, "brief.wav", 48_000, [0.5, -0.5]);
    write_wav(&scratch, "broken.wav", 48_000, [0.5, f32::NAN]);
    write_wav(&scratch, "long.wav", 6000, std::iter::repeat_n(0.1, 6000 * 601));
    scratch.write("cut.wav", &scratch.read("silent.wav")[..1000]);
    scratch.write("text.wav", "no sound");
    let causes = [
        ("silent.wav", "silent"),
        ("empty.wav", "shorter than 10 ms"),
        ("brief.wav", "shorter than 10 ms"),
        ("broken.wav", "not a number"),
        ("long.wav", "limit of 10 minutes"),
        ("cut.wav", "cut short"),
        ("text.wav", "neither a WAV nor a FLAC"),
    ];
    for (name, cause) in causes {
        let error = scratch.fail(&["copy", name, "-o", "out.wav"]);
        assert!(error.contains(name) && error.contains(cause), "{error}");
    }
    assert!(scratch.fail(&["copy", "silent.wav", "-o", "silent.wav"]).contains("also an input"));
    assert_eq!(scratch.list(".").len(), causes.len());
}
