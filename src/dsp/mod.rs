//! The synthesizer: sources and resonators at the host's rate. It knows no phonemes, notes or hosts.
//!
//! ```text
//! glottis ─┬─ voicing ─────┬─► cascade ─┐
//!          │   aspiration ─┘            │
//!          ├─ voice bar ─► low-pass ────┼─► out
//!          └─ modulates ─► frication ───┘
//! ```

mod carrier;
mod cascade;
mod controls;
mod frication;
mod glottis;
mod lowpass;
pub mod mixed;
mod noise;
mod power;
mod section;
mod synth;
#[cfg(test)]
mod tests;
mod tones;

pub use carrier::{Carrier, CarrierLeveller};
pub use controls::{Controls, Resonance};
pub use power::voiced_power;
pub use synth::{Scratch, Synth};

/// The most samples in a tick, at any rate.
pub const MAX_TICK_SAMPLES: usize = 512;

/// Filters run this many abreast, which fills one AVX2 register or two of SSE or NEON.
const LANES: usize = 8;
const TICKS_PER_SECOND: f32 = 750.0;
/// Filter states below this are set to zero, long before they could become denormal.
const NEGLIGIBLE: f32 = 1e-12;
/// A filter whose states are all below this, and which has no input, need not run.
const INAUDIBLE: f32 = 1e-6;

/// The samples from one set of controls to the next: about 1.3 ms, in whole vectors.
pub fn tick_samples(sample_rate: f32) -> usize {
    ((sample_rate / TICKS_PER_SECOND / LANES as f32).round() as usize).clamp(1, MAX_TICK_SAMPLES / LANES) * LANES
}

/// A gain that moves in a straight line over one tick.
#[derive(Clone, Copy, Debug)]
struct Ramp {
    from: f32,
    step: f32,
}

impl Ramp {
    /// Leaves `to` in `level`, where the next tick starts from. `per_sample` is one over the tick's length.
    #[inline(always)]
    fn advance(level: &mut f32, to: f32, per_sample: f32) -> Self {
        let from = std::mem::replace(level, to);
        Self { from, step: (to - from) * per_sample }
    }

    #[inline(always)]
    fn at(self, sample: usize) -> f32 {
        // By way of i32, which vector instructions can convert.
        self.from + self.step * (sample as i32 + 1) as f32
    }

    #[inline(always)]
    fn is_off(self) -> bool {
        self.from == 0.0 && self.step == 0.0
    }
}
