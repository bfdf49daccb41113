//! The mixed synthesizer's acoustics, measured in its output.

use super::*;
use crate::analysis::spectrogram::hann;
use crate::dsp::tick_samples;
use crate::testing::instruction_sets;

fn vowel() -> MixedControls {
    let formants = [
        (650.0, 80.0),
        (1150.0, 90.0),
        (2500.0, 150.0),
        (3400.0, 200.0),
        (4400.0, 300.0),
        (5600.0, 400.0),
        (6500.0, 500.0),
    ];
    let envelope = Envelope {
        formants: formants.map(|(hz, width_hz)| Resonance::new(hz, width_hz)),
        tilts_db: [-4.0, 6.0],
        bands_db: [3.0, -5.0, 2.0, -6.0, 4.0, -8.0],
    };
    MixedControls {
        f0_hz: 100.0,
        open_quotient: OPEN_QUOTIENT,
        voicing: 1.0,
        pulse_gain: 1.0,
        noise: 0.0,
        crossover_hz: CLEAR_HZ.1,
        envelope,
        gain_db: envelope.unit_gain_db(),
        tract_scale: 1.0,
        ceiling: 1.0,
    }
}

fn hiss() -> MixedControls {
    let envelope = Envelope { tilts_db: [-20.0, -35.0], ..vowel().envelope };
    MixedControls {
        voicing: 0.0,
        noise: 1.0,
        crossover_hz: 800.0,
        envelope,
        gain_db: envelope.unit_gain_db(),
        ..vowel()
    }
}

fn render(mut synth: MixedSynth, seconds: f32, controls: &MixedControls) -> Vec<f32> {
    let (tick, mut scratch) = (tick_samples(synth.sample_rate), Scratch::default());
    let mut audio = vec![0.0; (seconds * synth.sample_rate) as usize / tick * tick];
    audio.chunks_exact_mut(tick).for_each(|out| synth.render(controls, Carrier::default(), &mut scratch, out));
    audio
}

fn hold(sample_rate: f32, seconds: f32, controls: &MixedControls) -> Vec<f32> {
    render(MixedSynth::new(sample_rate, 1), seconds, controls)
}

/// The power within `reach_hz` of each frequency, in decibels against that of a full level.
fn levels_db<const N: usize>(audio: &[f32], sample_rate: f32, centres_hz: [f32; N], reach_hz: f32) -> [f32; N] {
    let fft = realfft::RealFftPlanner::new().plan_fft_forward(audio.len());
    let mut input: Vec<f32> = audio.iter().zip(hann(audio.len())).map(|(sample, weight)| sample * weight).collect();
    let mut bins = fft.make_output_vec();
    fft.process(&mut input, &mut bins).unwrap();
    let (length, bin) = (audio.len() as f32, |hz: f32| (hz * audio.len() as f32 / sample_rate) as usize);
    centres_hz.map(|hz| {
        let power: f32 = bins[bin(hz - reach_hz)..bin(hz + reach_hz)].iter().map(|bin| bin.norm_sqr()).sum();
        10.0 * (power * 2.0 / (0.375 * length * length * FULL_LEVEL * FULL_LEVEL)).log10()
    })
}

#[test]
fn harmonics_have_the_levels_that_the_response_predicts_at_every_rate() {
    let (controls, harmonics_hz) = (vowel(), [100.0, 200.0, 600.0, 1200.0, 1900.0, 2500.0, 3400.0, 5000.0]);
    for sample_rate in [44_100.0, 48_000.0, 192_000.0] {
        let heard = levels_db(&hold(sample_rate, 0.5, &controls), sample_rate, harmonics_hz, 40.0);
        for (hz, heard_db) in harmonics_hz.into_iter().zip(heard) {
            let power = 100.0 * pulse_density(hz / 100.0, 100.0, OPEN_QUOTIENT) * controls.envelope.power_at(hz);
            let error_db = heard_db - 10.0 * power.log10() - controls.gain_db;
            assert!(error_db.abs() < 0.7, "{hz} Hz at {sample_rate} is off by {error_db} dB");
        }
    }
}

#[test]
fn a_level_of_one_is_heard_as_such_from_pulses_and_from_noise() {
    let noise = MixedControls { voicing: 0.0, noise: 1.0, crossover_hz: 1000.0, ..vowel() };
    for sample_rate in [22_050.0, 48_000.0, 192_000.0] {
        for controls in [vowel(), MixedControls { crossover_hz: 1000.0, ..vowel() }, noise, hiss()] {
            let [level_db] = levels_db(&hold(sample_rate, 2.0, &controls), sample_rate, [5000.0], 4990.0);
            assert!(level_db.abs() < 2.0, "{level_db} dB at {sample_rate} from {controls:?}");
        }
    }
}

#[test]
fn a_voice_is_periodic_below_its_crossover_and_noisy_above() {
    let audio = hold(48_000.0, 2.0, &MixedControls { f0_hz: 200.0, crossover_hz: 2000.0, ..vowel() });
    let [low, low_gap, high, high_gap] = levels_db(&audio, 48_000.0, [400.0, 500.0, 7000.0, 7100.0], 40.0);
    assert!(low - low_gap > 25.0 && (high - high_gap).abs() < 3.0, "{low} {low_gap} {high} {high_gap}");
}

#[test]
fn a_hiss_goes_on_through_the_top_octave_and_falls_there() {
    for sample_rate in [44_100.0, 96_000.0] {
        let [low, high] = levels_db(&hold(sample_rate, 1.0, &hiss()), sample_rate, [8500.0, 17_000.0], 400.0);
        assert!((3.0..15.0).contains(&(low - high)), "it falls by {} dB at {sample_rate}", low - high);
    }
}

#[test]
fn every_instruction_set_makes_the_same_sound() {
    let controls = MixedControls { noise: 0.3, crossover_hz: 3000.0, ..vowel() };
    let with = |instructions| render(MixedSynth { instructions, ..MixedSynth::new(48_000.0, 1) }, 0.2, &controls);
    let baseline = with(Level::baseline());
    for set in instruction_sets() {
        let error = with(set).iter().zip(&baseline).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
        assert!(error < 1e-4, "{set:?} is off by {error}");
    }
}

#[test]
fn a_reset_synthesizer_repeats_a_new_one_and_silence_ends_in_zeros() {
    let (mut used, mut out) = (MixedSynth::new(48_000.0, 7), [0.0; 64]);
    (0..37).for_each(|_| used.render(&hiss(), Carrier::default(), &mut Scratch::default(), &mut out));
    let mut ended = used.clone();
    used.reset(1);
    assert_eq!(render(used, 0.1, &hiss()), hold(48_000.0, 0.1, &hiss()));
    (0..200).for_each(|_| {
        ended.render(&MixedControls { noise: 0.0, ..hiss() }, Carrier::default(), &mut Scratch::default(), &mut out)
    });
    assert!(ended.is_silent() && out == [0.0; 64]);
}

#[test]
fn the_most_that_a_frame_can_hold_stays_under_the_ceiling() {
    for sample_rate in [8000.0, 384_000.0] {
        for (hz, db) in [(100.0, -60.0), (100.0, 60.0), (8000.0, -60.0), (8000.0, 60.0)] {
            let envelope = Envelope { formants: [Resonance::new(hz, 20.0); _], tilts_db: [db; 2], bands_db: [db; _] };
            let controls =
                MixedControls { voicing: 15.9, noise: 31.8, crossover_hz: hz, envelope, gain_db: 120.0, ..vowel() };
            let audio = hold(sample_rate, 0.2, &controls);
            assert!(audio.iter().all(|sample| sample.abs() <= 1.0 + 1e-6), "{hz} Hz and {db} dB at {sample_rate}");
        }
    }
}
