//! The synthesizer's acoustics, measured in its output.

use std::f64::consts::{PI, TAU};

use fearless_simd::{Level, dispatch};

use super::glottis::Glottis;
use super::lowpass::Lowpass;
use super::*;
use crate::testing::instruction_sets;

fn vowel() -> Controls {
    Controls {
        f0_hz: 100.0,
        open_quotient: 0.5,
        tilt_db: 6.0,
        voicing: 1.0,
        formants: [(700.0, 90.0), (1200.0, 90.0), (2600.0, 150.0), (3500.0, 250.0)]
            .map(|(hz, width_hz)| Resonance::new(hz, width_hz)),
        nasal_pole: Resonance::new(1000.0, 300.0),
        nasal_zero: Resonance::new(1100.0, 300.0),
        tract_scale: 1.0,
        ..Controls::default()
    }
}

fn every_source() -> Controls {
    Controls { aspiration: 0.2, voice_bar: 0.3, frication: 0.5, frication_gains: [0.3; 7], ..vowel() }
}

fn render(mut synth: Synth, sample_rate: f32, seconds: f32, controls: &Controls) -> Vec<f32> {
    let tick = tick_samples(sample_rate);
    let mut audio = vec![0.0; (seconds * sample_rate) as usize / tick * tick];
    audio
        .chunks_exact_mut(tick)
        .for_each(|out| synth.render(controls, Carrier::default(), &mut Scratch::default(), out));
    audio
}

fn hold(sample_rate: f32, seconds: f32, controls: &Controls) -> Vec<f32> {
    render(Synth::new(sample_rate, 1), sample_rate, seconds, controls)
}

/// The amplitude at one frequency, through a Blackman-Harris window.
fn level_db(audio: &[f32], sample_rate: f32, hz: f64) -> f64 {
    let (mut real, mut imaginary) = (0.0, 0.0);
    for (index, &sample) in audio.iter().enumerate() {
        let angle = TAU * index as f64 / audio.len() as f64;
        let window = 0.35875 - 0.48829 * angle.cos() + 0.14128 * (2.0 * angle).cos() - 0.01168 * (3.0 * angle).cos();
        let (sine, cosine) = (TAU * hz * index as f64 / f64::from(sample_rate)).sin_cos();
        real += window * f64::from(sample) * cosine;
        imaginary += window * f64::from(sample) * sine;
    }
    20.0 * (real.hypot(imaginary) / audio.len() as f64).log10()
}

/// Klatt's (1980) coefficients A, B and C, in double precision.
fn klatt(resonance: Resonance, sample_rate: f32) -> (f64, f64, f64) {
    let radius = (-PI * f64::from(resonance.width_hz / sample_rate)).exp();
    let (b, c) = (2.0 * radius * (TAU * f64::from(resonance.hz / sample_rate)).cos(), -radius * radius);
    (1.0 - b - c, b, c)
}

/// The voiced path as the textbook writes it: one resonator and one antiresonator after another.
fn plain_cascade(controls: &Controls, sample_rate: f32, samples: usize) -> Vec<f64> {
    let (mut glottis, tick) = (Glottis::new(), tick_samples(sample_rate));
    let mut signal = vec![0.0; cascade::SKEW * LANES];
    let mut pulses = [0.0; _];
    while signal.len() < samples {
        let pulses = glottis.render(controls.f0_hz, controls.open_quotient, sample_rate, &mut pulses, tick);
        signal.extend(pulses.iter().map(|&pulse| f64::from(pulse)));
    }
    let (poles, zeros) = cascade::sections(controls, sample_rate.recip());
    for (pole, zero) in poles.into_iter().zip(zeros) {
        let ((a, b, c), (zero_a, zero_b, zero_c)) = (klatt(pole, sample_rate), klatt(zero, sample_rate));
        let (mut last, mut earlier) = (0.0, 0.0);
        for sample in &mut signal {
            let value = a * *sample + b * last + c * earlier;
            *sample = (value - zero_b * last - zero_c * earlier) / zero_a;
            (last, earlier) = (value, last);
        }
    }
    signal
}

#[test]
fn every_instruction_set_matches_a_plain_cascade() {
    for sample_rate in [44_100.0, 384_000.0] {
        for set in instruction_sets() {
            let audio = render(Synth::with_instructions(set, sample_rate, 1), sample_rate, 0.2, &vowel());
            let reference = plain_cascade(&vowel(), sample_rate, audio.len());
            let pairs = || audio.iter().map(|&sample| f64::from(sample)).zip(&reference).skip(audio.len() / 2);
            let gain = pairs().map(|(ours, plain)| ours * plain).sum::<f64>()
                / pairs().map(|(_, plain)| plain * plain).sum::<f64>();
            let error = pairs().map(|(ours, plain)| (ours / gain - plain).abs()).fold(0.0, f64::max);
            assert!(error < 1e-3, "{set:?} at {sample_rate} Hz is off by {error}");
        }
    }
}

#[test]
fn every_instruction_set_matches_a_plain_lowpass() {
    let input: [f32; 64] = std::array::from_fn(|index| ((index * index) as f32).sin());
    for (corner_hz, set) in
        [220.0, 8000.0].into_iter().flat_map(|hz| instruction_sets().into_iter().map(move |set| (hz, set)))
    {
        let (mut filter, mut output) = (Lowpass::new(corner_hz, 48_000.0), input);
        output.chunks_mut(16).for_each(|tick| dispatch!(set, simd => filter.filter(simd, tick)));
        let feedback = (-TAU * f64::from(corner_hz) / 48_000.0).exp();
        let (mut plain, mut last) = (0.0, 0.0);
        for (sample, ours) in input.map(f64::from).into_iter().zip(output) {
            (plain, last) = (feedback * plain + (1.0 - feedback) * (0.908 * sample + 0.092 * last), sample);
            assert!((f64::from(ours) - plain).abs() < 1e-6, "{set:?} at {corner_hz} Hz");
        }
    }
}

#[test]
fn every_instruction_set_makes_the_same_noise() {
    let with = |set| render(Synth::with_instructions(set, 48_000.0, 1), 48_000.0, 0.2, &every_source());
    let baseline = with(Level::baseline());
    for set in instruction_sets() {
        let error = with(set).iter().zip(&baseline).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
        assert!(error < 1e-4, "{set:?} is off by {error}");
    }
}

#[test]
fn harmonics_keep_their_level_at_every_rate() {
    let reference = hold(192_000.0, 0.3, &vowel());
    for sample_rate in [44_100.0, 48_000.0, 96_000.0, 384_000.0] {
        let audio = hold(sample_rate, 0.3, &vowel());
        for hz in [200.0, 700.0, 2000.0, 3500.0, 5000.0, 8000.0] {
            let difference = level_db(&audio, sample_rate, hz) - level_db(&reference, 192_000.0, hz);
            assert!(difference.abs() < 0.3, "{hz} Hz at {sample_rate} differs by {difference} dB");
        }
    }
}

#[test]
fn the_top_of_the_spectrum_does_not_go_dull() {
    let audio = hold(48_000.0, 0.3, &vowel());
    let fall_db = level_db(&audio, 48_000.0, 7000.0) - level_db(&audio, 48_000.0, 14_000.0);
    assert!((3.0..12.0).contains(&fall_db), "the octave above 7 kHz falls by {fall_db} dB");
}

#[test]
fn a_high_note_has_no_aliases() {
    let f0_hz = 1046.5;
    let audio = hold(44_100.0, 0.4, &Controls { f0_hz: f0_hz as f32, ..vowel() });
    let audio = &audio[4000..];
    let strongest = level_db(audio, 44_100.0, f0_hz);
    for harmonic in 22..=42 {
        let alias_hz = 44_100.0 - f64::from(harmonic) * f0_hz;
        let below_db = strongest - level_db(audio, 44_100.0, alias_hz);
        assert!(below_db > 70.0, "the alias at {alias_hz} Hz is only {below_db} dB down");
    }
}

#[test]
fn a_longer_open_phase_strengthens_the_first_harmonic() {
    let first_over_second = |open_quotient| {
        let audio = hold(48_000.0, 0.3, &Controls { open_quotient, ..vowel() });
        level_db(&audio, 48_000.0, 100.0) - level_db(&audio, 48_000.0, 200.0)
    };
    assert!(first_over_second(0.8) > first_over_second(0.4) + 6.0);
}

#[test]
fn voicing_modulates_frication_at_the_pitch() {
    let ripple_db = |voice_bar| {
        let hiss = [0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 0.0];
        let controls = Controls { voicing: 0.0, voice_bar, frication: 2.0, frication_gains: hiss, ..vowel() };
        let audio = hold(48_000.0, 1.0, &controls);
        let envelope: Vec<f32> = audio.windows(2).map(|pair| (pair[1] - pair[0]).abs()).collect();
        level_db(&envelope, 48_000.0, 100.0) - level_db(&envelope, 48_000.0, 0.0)
    };
    assert!(ripple_db(0.1) > ripple_db(0.0) + 12.0);
}

#[test]
fn silence_ends_in_exact_zeros() {
    let (mut synth, mut out) = (Synth::new(48_000.0, 1), [0.0; 64]);
    (0..50).for_each(|_| {
        synth.render(
            &Controls { tones_hz: [697.0, 1209.0], ..every_source() },
            Carrier::default(),
            &mut Scratch::default(),
            &mut out,
        )
    });
    assert!(!synth.is_silent());
    for _ in 0..100 {
        synth.render(&Controls { voicing: 0.0, ..vowel() }, Carrier::default(), &mut Scratch::default(), &mut out);
        assert!(out.iter().all(|sample| !sample.is_subnormal()));
    }
    assert!(synth.is_silent());
    assert_eq!(out, [0.0; 64]);
}

#[test]
fn a_reset_synthesizer_repeats_a_new_one() {
    let mut used = Synth::new(48_000.0, 7);
    (0..37).for_each(|_| used.render(&every_source(), Carrier::default(), &mut Scratch::default(), &mut [0.0; 64]));
    used.reset(1);
    assert_eq!(render(used, 48_000.0, 0.1, &every_source()), hold(48_000.0, 0.1, &every_source()));
}

#[test]
fn absurd_controls_give_finite_samples() {
    for sample_rate in [8000.0, 384_000.0] {
        for hz in [f32::NAN, -1.0, 0.0, 1e9] {
            let odd = Resonance::new(hz, hz);
            let controls = Controls { f0_hz: hz, formants: [odd; 4], nasal_zero: odd, tilt_db: hz, ..every_source() };
            assert!(hold(sample_rate, 0.1, &controls).iter().all(|sample| sample.is_finite()), "{hz} at {sample_rate}");
        }
    }
}
