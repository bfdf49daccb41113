//! Timing by frequency regions: a phoneme is over when every formant has come near its target.

use crate::motion::damped::Motion;

const STEP_MS: f32 = 2.0;
/// A region may be too narrow ever to be reached.
const LONGEST_APPROACH_MS: f32 = 500.0;

/// Targets, the time constants of the motion to them, and how near the formants must come.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    pub target: [f32; 3],
    pub tau_ms: [f32; 3],
    pub region_hz: [f32; 3],
}

impl Goal {
    /// The time until all three formants are within their regions at once, and their motion then.
    pub fn approach(&self, from: Motion) -> (f32, Motion) {
        let (mut ms, mut motion) = (0.0, from.toward(self.target, self.tau_ms));
        while ms < LONGEST_APPROACH_MS && (0..3).any(|n| (motion.hz[n] - self.target[n]).abs() > self.region_hz[n]) {
            (ms, motion) = (ms + STEP_MS, motion.after(STEP_MS));
        }
        (ms, motion)
    }
}
