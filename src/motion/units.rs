//! From the units of rule files to those of frames, within limits that keep any rule file playable.

use std::sync::LazyLock;

use crate::program::{Frame, ROUNDER, Track};

/// In rule files, as in Klatt (1980), this is a full level and 0 is off.
pub const FULL_DB: f32 = 60.0;
const LOUDEST_DB: f32 = 84.0;
const STEPS_PER_DB: f32 = 16.0;

/// A power of two that covers every level, so that a mask keeps an index in range.
const STEPS: usize = 2048;

/// The linear level for each step. Less its value at 0 dB, so that it falls to nothing without a jump.
static LINEAR: LazyLock<[f32; STEPS]> = LazyLock::new(|| {
    let gain = |db: f32| 10f32.powf((db - FULL_DB) / 20.0);
    std::array::from_fn(|step| (gain(step as f32 / STEPS_PER_DB) - gain(0.0)) / (1.0 - gain(0.0)))
});

/// The least and the greatest value of each track, in the units of rule files.
const LIMITS: ([f32; Track::COUNT], [f32; Track::COUNT]) = {
    let (mut lowest, mut highest, mut index) = ([0.0; _], [0.0; _], 0);
    while index < Track::COUNT {
        let track = Track::ALL[index].0;
        (lowest[index], highest[index]) = if track.is_level() { (0.0, LOUDEST_DB) } else { track.limits() };
        index += 1;
    }
    (lowest, highest)
};

/// Holds every track within its limits.
#[inline(always)]
pub fn limit(Frame(values): &mut Frame) {
    let (lowest, highest) = &LIMITS;
    for (track, value) in values.iter_mut().enumerate() {
        // Unlike `clamp`, this leaves no NaN, and it vectorises.
        let raised = if *value > lowest[track] { *value } else { lowest[track] };
        *value = if raised < highest[track] { raised } else { highest[track] };
    }
}

/// Holds every track within its limits, and makes the levels linear.
#[inline(always)]
pub fn finish(frames: &mut [Frame]) {
    let linear = &*LINEAR;
    for frame in frames.iter_mut() {
        limit(frame);
    }
    // A pass of its own: a load that straddles two stores just made would stall.
    for Frame(values) in frames {
        for level in &mut values[Track::LEVELS] {
            *level = linear[(*level * STEPS_PER_DB + ROUNDER).to_bits() as usize % STEPS];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sixty_decibels_is_full_and_zero_is_off() {
        let mut frames = [0.0, 54.0, 60.0, f32::NAN, 1e6].map(|db| Frame([db; Track::COUNT]));
        finish(&mut frames);
        let [off, half, full, broken, loudest] = frames.map(|frame| frame[Track::Voicing]);
        assert_eq!((off, full, broken), (0.0, 1.0, 0.0));
        assert!((half - 0.5).abs() < 0.01);
        assert!((15.0..=Track::Voicing.limits().1).contains(&loudest));
    }
}
