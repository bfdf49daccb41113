//! Time, as samples since the last reset and as milliseconds.

use crate::dsp;

/// A time that never comes.
pub const NEVER: u64 = u64::MAX;

#[derive(Clone, Copy, Debug)]
pub struct Clock {
    pub sample_rate: f32,
    /// The samples that a voice renders at a time, with one set of controls.
    pub tick: usize,
    pub tick_ms: f32,
    sample_ms: f64,
}

impl Clock {
    pub fn new(sample_rate: f32) -> Self {
        let tick = dsp::tick_samples(sample_rate);
        let sample_ms = 1000.0 / f64::from(sample_rate);
        Self { sample_rate, tick, tick_ms: (tick as f64 * sample_ms) as f32, sample_ms }
    }

    /// With ticks twice as long, if the synthesizer can take them.
    pub fn doubled(&self) -> Self {
        if 2 * self.tick > dsp::MAX_TICK_SAMPLES {
            *self
        } else {
            Self { tick: 2 * self.tick, tick_ms: 2.0 * self.tick_ms, ..*self }
        }
    }

    pub fn ms(&self, samples: u64) -> f64 {
        samples as f64 * self.sample_ms
    }

    pub fn samples(&self, ms: f64) -> u64 {
        (ms / self.sample_ms).round() as u64
    }

    /// The share of the way to its target that a value goes in one tick, for a time constant.
    pub fn share(&self, lag_ms: f32) -> f32 {
        self.tick_ms / (lag_ms + self.tick_ms)
    }
}

/// Moves a value a share of the way to its target. It arrives exactly, and so leaves no denormals.
pub fn approach(value: &mut f32, target: f32, share: f32) {
    let gap = target - *value;
    *value = if gap.abs() < 1e-4 { target } else { *value + share * gap };
}

/// Exactly `from` at a share of 0.
pub fn lerp(from: f32, to: f32, share: f32) -> f32 {
    from + share * (to - from)
}

/// An S-curve from 0 to 1, level at both ends.
pub fn ease(share: f32) -> f32 {
    share * share * (3.0 - 2.0 * share)
}
