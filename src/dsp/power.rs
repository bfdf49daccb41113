//! How loud a voiced sound will be, worked out from its controls.

use std::f32::consts::TAU;

use super::cascade::sections;
use super::{Controls, Resonance};

/// These harmonics hold nearly all of a vowel's power, at any pitch that a voice sings.
const HARMONICS: usize = 40;
/// Places the peak of the pulse's spectrum, above which it falls by 6 dB an octave.
const PULSE_CORNER: f32 = 95.0;

/// The power of the voicing after the cascade, on a scale of its own, to within about a decibel.
pub fn voiced_power(controls: &Controls) -> f32 {
    let numbers: [f32; HARMONICS] = std::array::from_fn(|index| (index + 1) as f32);
    let squares = numbers.map(|number| (number * controls.f0_hz / controls.tract_scale).powi(2));
    let mut powers = numbers.map(|number| {
        let square = (TAU * number * controls.open_quotient).powi(2);
        square / (square * square + PULSE_CORNER)
    });
    let (poles, zeros) = sections(controls, 0.0);
    for (pole, zero) in poles.into_iter().zip(zeros) {
        let (pole, zero) = (zero_pair(pole), zero_pair(zero));
        powers.iter_mut().zip(squares).for_each(|(power, square)| *power *= zero(square) / pole(square));
    }
    (controls.voicing * controls.open_quotient).powi(2) * powers.iter().sum::<f32>()
}

/// The power response of a pair of zeros, 1 at zero hertz, as a function of the square of the frequency.
fn zero_pair(resonance: Resonance) -> impl Fn(f32) -> f32 {
    let scale = (resonance.hz.powi(2) + 0.25 * resonance.width_hz.powi(2)).recip();
    let damping = (resonance.width_hz * scale).powi(2);
    move |square| (1.0 - square * scale).powi(2) + square * damping
}
