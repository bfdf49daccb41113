//! Keeps the sum of the voices under full scale.
//!
//! Live timing has no latency, so there is no look-ahead. A smooth gain turns a loud chord down, and a soft knee
//! rounds the peaks that come before that has acted.

use super::clock::Clock;

const CEILING: f32 = 0.99;
/// Samples below this are untouched, and those up to 0.8 change by 0.1 dB at most.
const KNEE: f32 = 0.5;
/// A higher peak turns the gain down until it would reach `SETTLED_PEAK`.
const TRIGGER_PEAK: f32 = 0.95;
const SETTLED_PEAK: f32 = 0.85;
/// The lag of each of the two stages that smooth the gain.
const ATTACK_MS: f64 = 2.0;
/// Longer than the beats between the singers of a choir, so that the gain does not follow them.
const HOLD_MS: f64 = 250.0;
/// The time in which the gain would come back from nothing.
const RELEASE_MS: f64 = 1500.0;
/// Runs of this many samples are passed over if they are quiet.
const SCANNED_SAMPLES: usize = 64;

pub struct Limiter {
    /// How far the gain is to lie below 1, and then the same after each stage of smoothing.
    cuts: [f32; 3],
    hold_left: u32,
    hold_samples: u32,
    attack_share: f32,
    release_step: f32,
}

impl Limiter {
    pub fn new(clock: &Clock) -> Self {
        let [attack_share, release_step] = [ATTACK_MS, RELEASE_MS].map(|ms| (clock.samples(ms) as f32).recip());
        Self { cuts: [0.0; 3], hold_left: 0, hold_samples: clock.samples(HOLD_MS) as u32, attack_share, release_step }
    }

    pub fn is_idle(&self) -> bool {
        self.cuts == [0.0; 3]
    }

    /// The ceiling rises with an output gain above 1, which a user sets on purpose.
    #[inline(always)]
    pub fn process(&mut self, left: &mut [f32], right: &mut [f32], output_gain: f32) {
        let scale = output_gain.max(1.0);
        let is_loud = |samples: &[f32]| samples.iter().fold(false, |loud, sample| loud | (sample.abs() > KNEE * scale));
        for (left, right) in left.chunks_mut(SCANNED_SAMPLES).zip(right.chunks_mut(SCANNED_SAMPLES)) {
            if self.is_idle() && !is_loud(left) && !is_loud(right) {
                continue;
            }
            for (left, right) in left.iter_mut().zip(right) {
                let gain = self.step(left.abs().max(right.abs()) / scale);
                (*left, *right) = (rounded(*left * gain, scale), rounded(*right * gain, scale));
            }
        }
    }

    fn step(&mut self, peak: f32) -> f32 {
        let [wanted, first, second] = &mut self.cuts;
        match self.hold_left.checked_sub(1) {
            Some(samples) => self.hold_left = samples,
            None => *wanted = (*wanted - self.release_step).max(0.0),
        }
        if peak * (1.0 - *wanted) > TRIGGER_PEAK {
            (*wanted, self.hold_left) = (1.0 - SETTLED_PEAK / peak, self.hold_samples);
        }
        *first += self.attack_share * (*wanted - *first);
        *second += self.attack_share * (*first - *second);
        if *wanted == 0.0 && *second < 1e-7 {
            self.cuts = [0.0; 3];
        }
        1.0 - self.cuts[2]
    }
}

fn rounded(sample: f32, scale: f32) -> f32 {
    let (knee, room) = (KNEE * scale, (CEILING - KNEE) * scale);
    if sample.abs() <= knee {
        return sample;
    }
    let over = (sample.abs() - knee) / room;
    (knee + room * over / (1.0 + over.powi(4)).sqrt().sqrt()).copysign(sample)
}
