//! The resonances in one band of a spectrum, by selective linear prediction (Makhoul 1975).
//!
//! The autocorrelation is taken from the band alone, as if the sound had been resampled to fit it.

use std::f64::consts::PI;

use realfft::num_complex::Complex64;

use crate::dsp::Resonance;

/// Added to the band as white noise, in proportion to its power, so that the equations always have a solution.
const NOISE_FLOOR: f64 = 1e-7;
const ROOT_TOLERANCE: f64 = 1e-5;
const MOST_ITERATIONS: usize = 60;

pub struct Predictor {
    band_hz: f64,
    /// For each lag, the weight of each bin of the band: a cosine, and a lift of 6 dB an octave.
    weights: Vec<Vec<f32>>,
}

impl Predictor {
    pub fn new(band_hz: f32, bin_hz: f32, pole_pairs: usize) -> Self {
        let shares = || (0..(band_hz / bin_hz) as usize).map(|bin| f64::from(bin as f32 * bin_hz / band_hz));
        let weight =
            |share: f64, lag: usize| ((0.5 * PI * share).sin().powi(2) * (PI * share * lag as f64).cos()) as f32;
        let weights = (0..=2 * pole_pairs).map(|lag| shares().map(|share| weight(share, lag)).collect()).collect();
        Self { band_hz: band_hz.into(), weights }
    }

    /// The poles of a power spectrum, lowest first.
    pub fn poles(&self, power: &[f32]) -> Vec<Resonance> {
        let at_lag = |weights: &Vec<f32>| weights.iter().zip(power).map(|(&a, &b)| f64::from(a) * f64::from(b)).sum();
        let mut correlation: Vec<f64> = self.weights.iter().map(at_lag).collect();
        if !correlation[0].is_normal() {
            return Vec::new();
        }
        correlation[0] *= 1.0 + NOISE_FLOOR;
        let hz_per_radian = self.band_hz / PI;
        let resonance = |root: Complex64| {
            Resonance::new((root.arg() * hz_per_radian) as f32, (-2.0 * root.norm().ln() * hz_per_radian) as f32)
        };
        let mut poles: Vec<Resonance> =
            roots(&levinson(&correlation)).into_iter().filter(|root| root.im > 0.01).map(resonance).collect();
        poles.sort_by(|a, b| a.hz.total_cmp(&b.hz));
        poles
    }
}

/// The coefficients of the inverse filter, from the leading 1.
fn levinson(correlation: &[f64]) -> Vec<f64> {
    let (mut filter, mut error) = (vec![1.0], correlation[0]);
    for order in 1..correlation.len() {
        let reflection = -(0..order).map(|lag| filter[lag] * correlation[order - lag]).sum::<f64>() / error;
        filter.push(0.0);
        filter = (0..=order).map(|lag| filter[lag] + reflection * filter[order - lag]).collect();
        error *= 1.0 - reflection * reflection;
    }
    filter
}

/// All the roots at once, by Aberth's iteration. They start spread round a circle, much as formants lie.
fn roots(coefficients: &[f64]) -> Vec<Complex64> {
    let count = coefficients.len() - 1;
    let start = |root: usize| Complex64::from_polar(0.9, 2.0 * PI * (root as f64 + 0.4) / count as f64);
    let mut roots: Vec<Complex64> = (0..count).map(start).collect();
    for _ in 0..MOST_ITERATIONS {
        let mut largest_step: f64 = 0.0;
        for index in 0..count {
            let root = roots[index];
            let (mut value, mut slope, mut repulsion) = (Complex64::ZERO, Complex64::ZERO, Complex64::ZERO);
            for coefficient in coefficients {
                slope = slope * root + value;
                value = value * root + coefficient;
            }
            for other in roots[..index].iter().chain(&roots[index + 1..]) {
                repulsion += (root - other).inv();
            }
            let step = value / (slope - value * repulsion);
            roots[index] -= step;
            largest_step = largest_step.max(step.norm_sqr());
        }
        if largest_step < ROOT_TOLERANCE * ROOT_TOLERANCE {
            break;
        }
    }
    roots
}
