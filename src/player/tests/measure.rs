//! Measurements of audio. They share no code with the product.

use std::f64::consts::TAU;

use realfft::RealFftPlanner;

use super::RATE;

/// 60 dB below full scale.
const AUDIBLE: f32 = 1e-3;

pub fn between(samples: &[f32], from_s: f64, to_s: f64) -> &[f32] {
    &samples[(from_s * RATE) as usize..(to_s * RATE) as usize]
}

pub fn peak(samples: &[f32]) -> f32 {
    assert!(samples.iter().all(|sample| sample.is_finite()), "a sample is not finite");
    samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

pub fn is_audible(samples: &[f32]) -> bool {
    peak(samples) > 10.0 * AUDIBLE
}

pub fn level_db(samples: &[f32]) -> f64 {
    10.0 * (dot(samples, samples) / samples.len() as f64).log10()
}

/// The time of the last audible sample.
pub fn end_s(samples: &[f32]) -> f64 {
    samples.iter().rposition(|sample| sample.abs() > AUDIBLE).expect("there is no sound") as f64 / RATE
}

/// The pitch as a MIDI key with a fraction, by autocorrelation. It needs 0.1 s of a steady sound above 45 Hz.
pub fn key_of(samples: &[f32]) -> f64 {
    const LONGEST_LAG: usize = 1100;
    let window = &samples[..samples.len() - 2 * LONGEST_LAG];
    let likeness = |lag: usize| {
        let shifted = &samples[lag..lag + window.len()];
        dot(window, shifted) / (dot(window, window) * dot(shifted, shifted)).sqrt()
    };
    let curve: Vec<f64> = (0..LONGEST_LAG).map(likeness).collect();
    // Each peak's lag and height, from the parabola through three points.
    let peaks: Vec<(f64, f64)> = (curve.windows(3).enumerate())
        .filter(|(_, near)| near[1] > near[0] && near[1] >= near[2])
        .map(|(before, near)| {
            let offset = 0.5 * (near[0] - near[2]) / (near[0] - 2.0 * near[1] + near[2]);
            (before as f64 + 1.0 + offset, near[1] - 0.25 * (near[0] - near[2]) * offset)
        })
        .collect();
    let best = peaks.iter().fold(0.0, |best, &(_, height)| height.max(best));
    assert!(best > 0.7, "the sound has no clear pitch");
    let (period, _) = peaks.iter().find(|&&(_, height)| height > 0.97 * best).unwrap();
    69.0 + 12.0 * (RATE / period / 440.0).log2()
}

pub fn assert_key(samples: &[f32], expected: f64) {
    let cents = 100.0 * (key_of(samples) - expected);
    assert!(cents.abs() < 5.0, "{cents:.1} cents from key {expected}");
}

/// The level of each band, given by its edges in hertz, over the whole sound.
pub fn bands_db(samples: &[f32], sample_rate: f64, bands: impl IntoIterator<Item = (f64, f64)>) -> Vec<f64> {
    let length = samples.len() as f64;
    let hann = |index: usize| 0.5 - 0.5 * (TAU * index as f64 / length).cos();
    let mut input: Vec<f64> =
        samples.iter().enumerate().map(|(index, &x)| f64::from(x) * hann(index) / length).collect();
    let transform = RealFftPlanner::new().plan_fft_forward(input.len());
    let mut spectrum = transform.make_output_vec();
    transform.process(&mut input, &mut spectrum).unwrap();
    let bin = |hz: f64| (hz * length / sample_rate) as usize;
    let power = |(low, high)| spectrum[bin(low)..bin(high)].iter().map(|bin| bin.norm_sqr()).sum::<f64>();
    bands.into_iter().map(|band| 10.0 * power(band).log10()).collect()
}

/// Tells the vowel of "see" from that of "saw", by where its second formant lies.
pub fn is_ee(samples: &[f32]) -> bool {
    assert!(is_audible(samples), "there is no sound");
    let levels = bands_db(samples, RATE, [(800.0, 1400.0), (1900.0, 2500.0)]);
    levels[1] > levels[0]
}

/// The largest fourth difference. A vowel has little so high in its spectrum, and a step has much.
pub fn sharpness(samples: &[f32]) -> f32 {
    samples.windows(5).map(|x| (x[0] - 4.0 * x[1] + 6.0 * x[2] - 4.0 * x[3] + x[4]).abs()).fold(0.0, f32::max)
}

fn dot(a: &[f32], b: &[f32]) -> f64 {
    a.iter().zip(b).map(|(&a, &b)| f64::from(a * b)).sum()
}
