//! Eight two-pole resonators side by side.
//!
//! Each is Klatt's (1980) resonator, rearranged to keep its value and its slope as the state:
//! `slope = decay * slope + gain * (input - value); value += slope`. Unlike the direct form, this stays
//! exact in single precision when a formant is a thousandth of the sample rate.

use std::f32::consts::PI;

use fearless_simd::{f32x8, prelude::*};

use super::{INAUDIBLE, LANES, NEGLIGIBLE, Resonance};

pub type Lanes = [f32; LANES];

/// Resonances are kept below this share of the sample rate.
pub const HIGHEST: f32 = 0.48;
const LOWEST_HZ: f32 = 50.0;
const NARROWEST_HZ: f32 = 20.0;

/// Where the poles, or zeros, of each lane lie.
#[derive(Clone, Copy)]
pub struct Roots<S: Simd> {
    /// The sine of half the angle.
    pub half_sine: f32x8<S>,
    /// One less the radius.
    pub loss: f32x8<S>,
    pub gain: f32x8<S>,
    pub decay: f32x8<S>,
}

impl<S: Simd> Roots<S> {
    /// Stable whatever the resonances, NaN included. `period` is the time of one sample, times the tract's scale.
    #[inline(always)]
    pub fn of(simd: S, resonances: &[Resonance; LANES], period: f32) -> Self {
        let (mut half_angle, mut damping) = ([0.0; LANES], [0.0; LANES]);
        for (lane, resonance) in resonances.iter().enumerate() {
            half_angle[lane] = PI * (resonance.hz.max(LOWEST_HZ) * period).min(HIGHEST);
            damping[lane] = PI * (resonance.width_hz.max(NARROWEST_HZ) * period).min(1.0);
        }
        let (x, damping) = (f32x8::load_array(simd, half_angle), f32x8::load_array(simd, damping));
        let square = x * x;
        let half_sine = x * (square * (square * (square * (-1.0 / 5040.0) + 1.0 / 120.0) - 1.0 / 6.0) + 1.0);
        // 1 - exp(-damping) by its Padé approximant, which loses no digits near 0 and never reaches 1.
        let loss = damping / (damping * (damping * (1.0 / 12.0) + 0.5) + 1.0);
        let radius = -loss + 1.0;
        Self { half_sine, loss, gain: loss * loss + radius * half_sine * half_sine * 4.0, decay: radius * radius }
    }
}

/// A coefficient in each lane, moving in a straight line over one tick.
pub struct Glide<S: Simd> {
    value: f32x8<S>,
    step: f32x8<S>,
}

impl<S: Simd> Glide<S> {
    /// Leaves `to` in `stored`. A filter at `rest` has no sound to disturb, so it jumps.
    #[inline(always)]
    pub fn advance(stored: &mut Lanes, to: f32x8<S>, samples: usize, rest: bool) -> Self {
        let value = if rest { to } else { f32x8::load_array(to.simd, *stored) };
        to.store_slice(stored);
        Self { value, step: (to - value) * (1.0 / samples as f32) }
    }

    #[inline(always)]
    pub fn step(&mut self) -> f32x8<S> {
        self.value += self.step;
        self.value
    }
}

/// Stores a state between ticks, and tells whether it can still be heard.
#[inline(always)]
pub fn settle<S: Simd>(state: f32x8<S>, stored: &mut Lanes) -> bool {
    let size = state.abs();
    size.simd_lt(NEGLIGIBLE).select(f32x8::splat(state.simd, 0.0), state).store_slice(stored);
    size.reduce_max() > INAUDIBLE
}
