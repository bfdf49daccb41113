//! The cheapest way to share frames among a chain of states that each have a cost for their length: a hidden
//! semi-Markov model (Ferguson 1980).

use std::array::from_fn;
use std::ops::Range;

/// Lengths up to so many frames have costs of their own. Beyond, each frame costs the same.
const LENGTHS: usize = 16;
/// The standard deviation of the natural logarithm of a length.
const LOG_SPREAD: f32 = 0.5;
/// It lets a sound be held, as in singing.
const MOST_FURTHER_COST: f32 = 0.3;
/// Only states this near the best are followed, so that time and memory grow no faster than the recording.
const BEAM_STATES: usize = 200;

/// What the length of a state costs.
pub struct Length {
    skipped: f32,
    costs: [f32; LENGTHS],
    each_further: f32,
}

impl Length {
    /// About log-normal.
    pub fn about(frames: f32) -> Self {
        let cost = |length: usize| Self::log_ratio(length, frames).powi(2) / (2.0 * LOG_SPREAD * LOG_SPREAD);
        let each_further = (cost(LENGTHS + 1) - cost(LENGTHS)).clamp(0.0, MOST_FURTHER_COST);
        Self { skipped: f32::INFINITY, costs: from_fn(|index| cost(index + 1)), each_further }
    }

    /// Half a frame on each side allows for the rounding of the shortest.
    pub fn log_ratio(frames: usize, usual_frames: f32) -> f32 {
        ((frames as f32 + 0.5) / (usual_frames + 0.5)).ln()
    }

    /// It may be left out for nothing, or last from `least_frames` up for `cost`.
    pub fn optional(least_frames: usize, cost: f32) -> Self {
        let costs = from_fn(|index| if index + 1 < least_frames { f32::INFINITY } else { cost });
        Self { skipped: 0.0, costs, each_further: 0.0 }
    }
}

/// The paths that are in one state, by the number of frames that they have spent there.
#[derive(Clone)]
struct Paths {
    costs: [f32; LENGTHS],
    /// The frame at which the longest came in.
    first_frame: u32,
}

const NO_PATHS: Paths = Paths { costs: [f32::INFINITY; LENGTHS], first_frame: 0 };

impl Paths {
    /// Gives `frame` to every path, and to a new one that comes in at the cost `entry`.
    #[inline(always)]
    fn advance(&mut self, frame: usize, entry: f32, frame_cost: f32, length: &Length) {
        let staying = self.costs[LENGTHS - 1] + length.each_further;
        self.costs.copy_within(..LENGTHS - 1, 1);
        self.costs[0] = entry;
        if staying < self.costs[LENGTHS - 1] {
            self.costs[LENGTHS - 1] = staying;
        } else {
            self.first_frame = (frame + 1).saturating_sub(LENGTHS) as u32;
        }
        self.costs.iter_mut().for_each(|cost| *cost += frame_cost);
    }

    /// The cost of the best path that leaves after `frame`, and the frame at which it came in.
    #[inline(always)]
    fn exit(&self, frame: usize, length: &Length) -> (f32, u32) {
        let (mut best, mut cost) = (0, f32::INFINITY);
        for index in 0..LENGTHS {
            if self.costs[index] + length.costs[index] < cost {
                (best, cost) = (index, self.costs[index] + length.costs[index]);
            }
        }
        (cost, if best == LENGTHS - 1 { self.first_frame } else { (frame - best) as u32 })
    }
}

/// The frames of each state, or `None` if the chain cannot be finished. `cost` takes a frame and a state.
pub fn best_path(lengths: &[Length], frames: usize, cost: impl Fn(usize, usize) -> f32) -> Option<Vec<Range<usize>>> {
    let mut paths = vec![NO_PATHS; lengths.len()];
    // The cost of coming into each state at the present frame, and last of having finished.
    let mut entries = vec![f32::INFINITY; lengths.len() + 1];
    entries[0] = 0.0;
    entries[1] = lengths.first()?.skipped;
    // For each frame, its first state that was followed, and where the best path out of each came in.
    let (mut origins, mut low, mut last_best) = (Vec::with_capacity(frames), 0, 0.0);
    for frame in 0..frames {
        let high = lengths.len().min(low + 2 * BEAM_STATES);
        let (mut starts, mut earlier_exit, mut best) =
            (Vec::with_capacity(high - low), f32::INFINITY, (low, f32::INFINITY));
        for state in low..high {
            let entry = std::mem::replace(&mut entries[state], earlier_exit);
            // Less the last frame's best, which keeps the sums small enough to be exact.
            paths[state].advance(frame, entry, cost(frame, state) - last_best, &lengths[state]);
            let (own, skipping) = (paths[state].exit(frame, &lengths[state]), earlier_exit + lengths[state].skipped);
            let (exit, start) = if skipping < own.0 { (skipping, frame as u32 + 1) } else { own };
            if exit < best.1 {
                best = (state, exit);
            }
            earlier_exit = exit;
            starts.push(start);
        }
        entries[high] = earlier_exit;
        origins.push((low, starts));
        low = low.max(best.0.saturating_sub(BEAM_STATES));
        last_best = if best.1.is_finite() { best.1 } else { 0.0 };
    }
    entries.last().filter(|cost| cost.is_finite())?;
    let (mut path, mut end) = (vec![0..0; lengths.len()], frames);
    for state in (0..lengths.len()).rev() {
        let Some((low, starts)) = end.checked_sub(1).map(|frame| &origins[frame]) else { break };
        let start = *starts.get(state.checked_sub(*low)?)? as usize;
        (path[state], end) = (start..end, start);
    }
    Some(path)
}
