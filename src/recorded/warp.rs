//! How a recording's time gives way at another rate. As in speech, the steady parts change most, and bursts and
//! transitions keep more of their speed.

use std::ops::Range;

use crate::analysis::copy::SPEECH_LEVEL_DB;
use crate::motion::courses::Point;
use crate::program::Track;

/// A frame keeps its length if its two neighbours differ by this much, in level or in their first formants.
const LEVEL_STEP_DB: f32 = 12.0;
const FORMANT_STEP_NEPERS: f32 = 0.2;
/// A steady sound with no voice is this far from following the rate to keeping its length.
const VOICELESS_STIFFNESS: f32 = 0.5;
/// No change counts below this level.
const FAINTEST_DB: f32 = SPEECH_LEVEL_DB - 35.0;
/// Time is made up within so many frames to each side, so that the rhythm stays.
const REACH_FRAMES: usize = 12;

/// For the start of each recorded frame, and last for the end: the time at which it is heard, in frames.
pub struct Warp(Vec<f64>);

impl Warp {
    pub fn new(points: &[Point], rate: f32) -> Self {
        let near = |frame: usize, reach: usize| frame.saturating_sub(reach)..points.len().min(frame + reach + 1);
        let wish = |frame: usize| {
            let Range { start, end } = near(frame, 1);
            let (before, after) = (&points[start], &points[end - 1]);
            let level = (after.level_db.max(FAINTEST_DB) - before.level_db.max(FAINTEST_DB)).abs();
            let formants = [Track::F1, Track::F2].map(|it| (after.frame[it] / before.frame[it]).ln().abs());
            let voiced = before.voiced.min(after.voiced) / 100.0;
            let change = level / LEVEL_STEP_DB + voiced * (formants[0] + formants[1]) / FORMANT_STEP_NEPERS;
            f64::from(rate.powf((change + VOICELESS_STIFFNESS * (1.0 - voiced)).min(1.0)))
        };
        let wishes: Vec<f64> = (0..points.len()).map(wish).collect();
        let mut times = vec![0.0];
        for (frame, wish) in wishes.iter().enumerate() {
            let around = &wishes[near(frame, REACH_FRAMES)];
            times.push(times[frame] + wish * around.len() as f64 / around.iter().sum::<f64>());
        }
        let scale = points.len() as f64 / f64::from(rate) / times[points.len()];
        Self(times.into_iter().map(|time| time * scale).collect())
    }

    /// When a recorded frame starts.
    pub fn start_of(&self, frame: usize) -> f64 {
        self.0[frame]
    }

    /// The recorded time, in frames, that is heard `share` of the way through some frames.
    pub fn source_time(&self, frames: &Range<usize>, share: f32) -> f32 {
        let time = self.0[frames.start] + f64::from(share) * (self.0[frames.end] - self.0[frames.start]);
        let frame = self.0[1..self.0.len() - 1].partition_point(|&start| start <= time);
        (frame as f64 + (time - self.0[frame]) / (self.0[frame + 1] - self.0[frame])) as f32
    }
}
