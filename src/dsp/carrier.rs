//! Another instrument in the glottis's place, as in a talk box.

use std::f32::consts::{PI, TAU};

use super::{NEGLIGIBLE, Ramp};

/// Removes an offset, which the resonators would pass.
const LOWEST_HZ: f32 = 25.0;
/// The level is measured above this, where the formants will draw on it.
const WEIGHTING_HZ: f32 = 400.0;
/// Measured so, the power of a source whose spectrum has the density 1/f², as the pulses of a full voice have.
const VOICE_POWER: f32 = PI / (2.0 * WEIGHTING_HZ);
/// Below this power, 42 dB under full scale, a carrier is no longer turned up, and so fades as it does.
const FAINT_POWER: f32 = 6e-5;
const SMOOTHING_SECONDS: f32 = 0.012;
const RELEASE_SECONDS: f32 = 0.15;
/// No sample's power may pass the level by more, which bounds an attack until the level has caught up.
const CREST: f32 = 40.0;
const LARGEST_SAMPLE: f32 = 16.0;

/// Brings a carrier to the level of a voice, so that the consonants keep their balance with it.
#[derive(Clone, Debug)]
pub struct CarrierLeveller {
    /// For each of the states, the share of the way that it goes in one sample.
    shares: [f32; 4],
    offset: f32,
    bass: f32,
    power: f32,
    held_power: f32,
}

impl CarrierLeveller {
    pub fn new(sample_rate: f32) -> Self {
        let rates = [TAU * LOWEST_HZ, TAU * WEIGHTING_HZ, SMOOTHING_SECONDS.recip(), RELEASE_SECONDS.recip()];
        let shares = rates.map(|rate| 1.0 - (-rate / sample_rate).exp());
        Self { shares, offset: 0.0, bass: 0.0, power: 0.0, held_power: 0.0 }
    }

    /// What is not a number counts as silence.
    pub fn step(&mut self, sample: f32) -> f32 {
        let follow = |state: &mut f32, target: f32, share: f32| {
            let next = *state + share * (target - *state);
            *state = if next.abs() < NEGLIGIBLE { 0.0 } else { next };
            *state
        };
        let sample = if sample.is_finite() { sample.clamp(-LARGEST_SAMPLE, LARGEST_SAMPLE) } else { 0.0 };
        let sample = sample - follow(&mut self.offset, sample, self.shares[0]);
        let weighted = (sample - follow(&mut self.bass, sample, self.shares[1])).powi(2);
        let power = follow(&mut self.power, weighted, self.shares[2]).max(weighted / CREST);
        self.held_power = follow(&mut self.held_power, power, self.shares[3]).max(power);
        sample * (VOICE_POWER / (self.held_power + FAINT_POWER)).sqrt()
    }
}

/// One tick of a levelled carrier, and how far it replaces the pulses, from 0 to 1.
#[derive(Clone, Copy, Debug, Default)]
pub struct Carrier<'a> {
    pub samples: &'a [f32],
    pub share: f32,
}

impl Carrier<'_> {
    /// Mixes it into pulses that make a full voice at `f0_hz`, moving from `last_share` to this one.
    #[inline(always)]
    pub(super) fn mix_into(&self, pulses: &mut [f32], f0_hz: f32, last_share: &mut f32) {
        let share = Ramp::advance(last_share, self.share, (pulses.len() as f32).recip());
        if share.is_off() {
            return;
        }
        let scale = (0.5 * f0_hz).sqrt() / PI;
        for (index, (pulse, sample)) in pulses.iter_mut().zip(self.samples).enumerate() {
            *pulse += share.at(index) * (scale * sample - *pulse);
        }
    }
}
