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
        let (mut hz, mut width_hz) = ([0.0; LANES], [0.0; LANES]);
        for (lane, resonance) in resonances.iter().enumerate() {
            (hz[lane], width_hz[lane]) = (resonance.hz, resonance.width_hz);
        }
        let x = (f32x8::load_array(simd, hz).max_precise(LOWEST_HZ) * period).min_precise(HIGHEST) * PI;
        let damping = (f32x8::load_array(simd, width_hz).max_precise(NARROWEST_HZ) * period).min_precise(1.0) * PI;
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

/// Eight resonators between two ticks.
#[derive(Clone, Debug, Default)]
pub struct Resonators {
    earlier_value: Lanes,
    slope: Lanes,
    gain: Lanes,
    carry: Lanes,
}

/// The same during a tick, in registers.
///
/// The value is kept one sample behind. With `value = earlier_value + slope` written out, the new slope need
/// not wait for that sum, which halves the chain of dependent operations.
pub struct Running<S: Simd> {
    earlier_value: f32x8<S>,
    slope: f32x8<S>,
    gain: Glide<S>,
    /// The decay less the gain.
    carry: Glide<S>,
}

pub struct State<S: Simd> {
    pub earlier_value: f32x8<S>,
    pub slope: f32x8<S>,
}

impl Resonators {
    /// Starts a tick, over which the poles move to these.
    #[inline(always)]
    pub fn start<S: Simd>(&mut self, poles: Roots<S>, samples: usize, rest: bool) -> Running<S> {
        Running {
            earlier_value: f32x8::load_array(poles.gain.simd, self.earlier_value),
            slope: f32x8::load_array(poles.gain.simd, self.slope),
            gain: Glide::advance(&mut self.gain, poles.gain, samples, rest),
            carry: Glide::advance(&mut self.carry, poles.decay - poles.gain, samples, rest),
        }
    }
}

impl<S: Simd> Running<S> {
    /// Takes in one sample, and gives the state that it met.
    #[inline(always)]
    pub fn step(&mut self, input: f32x8<S>) -> State<S> {
        let (state, gain) = (State { earlier_value: self.earlier_value, slope: self.slope }, self.gain.step());
        self.slope = self.slope.mul_add(self.carry.step(), self.earlier_value.mul_add(-gain, gain * input));
        self.earlier_value += state.slope;
        state
    }

    #[inline(always)]
    pub fn slope(&self) -> f32x8<S> {
        self.slope
    }

    /// Ends the tick, and tells whether the resonators can still be heard.
    #[inline(always)]
    pub fn stop(self, stored: &mut Resonators) -> bool {
        settle(self.earlier_value, &mut stored.earlier_value) | settle(self.slope, &mut stored.slope)
    }
}

/// Stores a state between ticks, and tells whether it can still be heard.
#[inline(always)]
pub fn settle<S: Simd>(state: f32x8<S>, stored: &mut Lanes) -> bool {
    let size = state.abs();
    size.simd_lt(NEGLIGIBLE).select(f32x8::splat(state.simd, 0.0), state).store_slice(stored);
    size.simd_gt(INAUDIBLE).any_true()
}
