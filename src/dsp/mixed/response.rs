//! The spectrum that the mixed synthesizer will make, worked out from its controls.

use std::f32::consts::TAU;
use std::sync::LazyLock;

use fearless_simd::{Level, dispatch};

use super::{Envelope, Section};
use crate::dsp::{LANES, Resonance};

/// Below this the noise is level. Above it, it falls by 6 dB an octave as the pulses do.
pub(super) const NOISE_CORNER_HZ: f32 = 150.0;
/// Above this everything falls by 6 dB an octave more. No recording shows that far, and a shelf would rise on.
pub(super) const TOP_CORNER_HZ: f32 = 8000.0;
/// The power is summed at this many frequencies, which lie closer than the formants are wide.
const POINTS: usize = 64;
/// The harmonics that are summed one by one, and those that the shape of the pulse moves by more than a decibel.
const HARMONICS: usize = 32;
const SHAPED_HARMONICS: usize = 4;

/// A pair of poles or zeros, ready to give its response.
#[derive(Clone, Copy)]
pub struct Pair {
    /// One over the square of the natural frequency.
    pub scale: f32,
    pub damping: f32,
}

impl Pair {
    #[inline(always)]
    pub fn of(resonance: Resonance) -> Self {
        let scale = (resonance.hz * resonance.hz + 0.25 * resonance.width_hz * resonance.width_hz).recip();
        Self { scale, damping: (resonance.width_hz * scale) * (resonance.width_hz * scale) }
    }

    /// The power response as zeros, at the square of a frequency.
    #[inline(always)]
    pub fn at(self, square: f32) -> f32 {
        let detuning = 1.0 - square * self.scale;
        detuning * detuning + square * self.damping
    }
}

/// The power in each hertz of the noise, at a gain of 1.
pub fn noise_density(hz: f32) -> f32 {
    top_loss(hz) / (hz * hz + NOISE_CORNER_HZ * NOISE_CORNER_HZ)
}

fn top_loss(hz: f32) -> f32 {
    (1.0 + (hz / TOP_CORNER_HZ).powi(2)).recip()
}

/// The same for the pulses, at one of their harmonics. It is the transform of the glottis's `2x - 3x²`.
pub fn pulse_density(harmonic: f32, f0_hz: f32, open_quotient: f32) -> f32 {
    let angle = TAU * harmonic * open_quotient;
    let ((sine, cosine), inverse) = (angle.sin_cos(), angle.recip());
    let square = 6.0 * inverse * inverse;
    let real = square + cosine * (1.0 - square) - sine * 4.0 * inverse;
    let imaginary = 2.0 * inverse + sine * (1.0 - square) + cosine * 4.0 * inverse;
    (real * real + imaginary * imaginary) * top_loss(harmonic * f0_hz) / (harmonic * f0_hz).powi(2)
}

/// The squares of frequencies from 90 Hz to 10 kHz, and the source's power about each.
pub(super) static GRID: LazyLock<([f32; POINTS], [f32; POINTS])> = LazyLock::new(|| {
    let hz = |point: usize, share: f32| 790.0 * ((point as f32 + share) / 24.5).exp() - 700.0;
    let power = |point| (hz(point, 1.0) - hz(point, 0.0)) * noise_density(hz(point, 0.5));
    (std::array::from_fn(|point| hz(point, 0.5).powi(2)), std::array::from_fn(power))
});

impl Envelope {
    /// The gain at which a source of level 1 comes out with a power of 1.
    #[inline(always)]
    pub fn unit_gain_db(&self) -> f32 {
        let (squares, powers) = &*GRID;
        -10.0 * self.filtered_power(squares, *powers).log10()
    }

    /// The factor on the power at one frequency.
    pub fn power_at(&self, hz: f32) -> f32 {
        self.sections().iter().map(|it| Pair::of(it.zero).at(hz * hz) / Pair::of(it.pole).at(hz * hz)).product()
    }

    /// The power of pulses of level 1, at a gain of 1. `f0_hz` is divided by the scale of the tract.
    pub fn harmonic_power(&self, f0_hz: f32, open_quotient: f32) -> f32 {
        let (mut squares, mut powers) = ([0.0; HARMONICS + POINTS], [0.0; HARMONICS + POINTS]);
        for (index, number) in (1..=HARMONICS).map(|number| number as f32).enumerate() {
            squares[index] = (number * f0_hz).powi(2);
            let density = if index < SHAPED_HARMONICS {
                pulse_density(number, f0_hz, open_quotient)
            } else {
                noise_density(number * f0_hz)
            };
            powers[index] = f0_hz * density;
        }
        let counted = ((HARMONICS as f32 + 0.5) * f0_hz).powi(2);
        for (index, (&square, &power)) in (HARMONICS..).zip(GRID.0.iter().zip(&GRID.1)) {
            (squares[index], powers[index]) = (square, if square > counted { power } else { 0.0 });
        }
        dispatch!(Level::new(), _ => self.filtered_power(&squares, powers))
    }

    #[inline(always)]
    fn filtered_power<const N: usize>(&self, squares: &[f32; N], mut powers: [f32; N]) -> f32 {
        for Section { pole, zero } in self.sections() {
            let (pole, zero) = (Pair::of(pole), Pair::of(zero));
            for point in 0..N {
                powers[point] *= zero.at(squares[point]) / pole.at(squares[point]);
            }
        }
        let mut sums = [0.0; LANES];
        for block in powers.as_chunks::<LANES>().0 {
            (0..LANES).for_each(|lane| sums[lane] += block[lane]);
        }
        sums.iter().sum()
    }
}
