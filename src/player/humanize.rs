//! A singer's unsteadiness: slow wander and fine fluctuation of pitch (Saitou et al. 2007), of level and of the
//! vowel, and a vibrato that is never quite regular (Prame 1994).
//!
//! Each is a sum of waves whose rates and phases come from the note's seed. So it has no drift, and depends only on
//! the time since the note's beat, not on where playback began.

/// One wave of the wander: what it moves, its rate in hertz, and its peak with `humanize` at 1.
const WAVES: [(Target, f32, f32); 16] = {
    use Target::*;
    [
        (Semitones, 0.9, 0.13),
        (Semitones, 1.5, 0.13),
        (Semitones, 2.4, 0.11),
        (Semitones, 3.9, 0.09),
        (Semitones, 6.8, 0.07),
        (Semitones, 11.0, 0.05),
        (Decibels, 0.45, 1.2),
        (Decibels, 1.1, 1.0),
        (Decibels, 2.7, 0.7),
        (Decibels, 6.1, 0.4),
        (F1, 0.6, 0.035),
        (F1, 1.7, 0.02),
        (F2, 0.5, 0.025),
        (F2, 1.3, 0.015),
        (VibratoRate, 0.55, 0.14),
        (VibratoDepth, 0.7, 0.5),
    ]
};
/// Adding this and taking it off again rounds a number of either sign.
const ROUNDER: f32 = 12_582_912.0;
/// A wave's rate differs from note to note by up to this share.
const RATE_SPREAD: f32 = 0.25;
/// What is left of one note's wander fades into the next note's with this lag.
const CARRY_MS: f32 = 60.0;

/// The formants' and the vibrato's are shares of their values.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    Semitones,
    Decibels,
    F1,
    F2,
    VibratoRate,
    VibratoDepth,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Deviation([f32; 6]);

impl std::ops::Index<Target> for Deviation {
    type Output = f32;

    fn index(&self, target: Target) -> &f32 {
        &self.0[target as usize]
    }
}

#[derive(Clone, Debug, Default)]
pub struct Wander {
    seed: Option<u32>,
    rates_hz: [f32; WAVES.len()],
    /// In cycles.
    phases: [f32; WAVES.len()],
    last: Deviation,
    carried: Deviation,
}

impl Wander {
    /// The deviation at a time since a note's beat, times `amount`.
    #[inline(always)]
    pub fn at(&mut self, seed: u32, seconds: f32, amount: f32, tick_ms: f32) -> Deviation {
        let old_seed = self.seed.replace(seed);
        if old_seed != Some(seed) {
            let draw = |index: usize, salt: u32| share_of(mixed(seed, 2 * index as u32 + salt));
            self.phases = std::array::from_fn(|index| draw(index, 0));
            self.rates_hz =
                std::array::from_fn(|index| WAVES[index].1 * (1.0 + RATE_SPREAD * (2.0 * draw(index, 1) - 1.0)));
        }
        let mut waves = self.phases;
        waves.iter_mut().zip(&self.rates_hz).for_each(|(it, rate_hz)| *it = wave(*it + rate_hz * seconds));
        let mut sums = [0.0; 6];
        WAVES.iter().zip(waves).for_each(|(&(target, _, peak), wave)| sums[target as usize] += peak * wave);
        let is_joined = old_seed.is_some_and(|old| old != seed);
        for ((sum, last), carried) in sums.iter().zip(&mut self.last.0).zip(&mut self.carried.0) {
            *carried = if is_joined { *last - sum } else { *carried * (1.0 - tick_ms / CARRY_MS) };
            // Or it would decay into denormals.
            *carried = if carried.abs() < 1e-6 { 0.0 } else { *carried };
            *last = sum + *carried;
        }
        Deviation(self.last.0.map(|value| amount * value))
    }
}

/// Two parabolas, within 6% of a sine. Unlike `sin`, this vectorises.
#[inline(always)]
fn wave(cycles: f32) -> f32 {
    let part = (cycles + ROUNDER) - ROUNDER - cycles;
    part * (16.0 * part.abs() - 8.0)
}

/// A number that seems unrelated to either of two others (the finaliser of MurmurHash3).
pub fn mixed(first: u32, second: u32) -> u32 {
    let mut bits = first.rotate_left(13) ^ second.wrapping_add(1).wrapping_mul(0x9e37_79b9);
    for factor in [0x85eb_ca6b, 0xc2b2_ae35] {
        bits = (bits ^ bits >> 15).wrapping_mul(factor);
    }
    bits ^ bits >> 16
}

/// From 0 to 1.
pub fn share_of(bits: u32) -> f32 {
    (bits >> 8) as f32 / (1 << 24) as f32
}
