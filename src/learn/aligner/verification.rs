//! Whether a recording says the words that it was aligned with.
//!
//! Each frame ranks its own state among those of every phoneme. A rank depends much less on the voice and the room
//! than a distance does.

use std::ops::Range;

use super::states::{Path, in_ms};
use super::vectors::{Vectors, distance};
use crate::analysis::numbers::mean;

/// Mean natural logarithms of the rank. The right words give from 0.5 to about 2, in a noisy hall, and others 3.
const MOST_IN_ALL: f32 = 2.45;
const MOST_IN_A_STRETCH: f32 = 3.6;
/// About two words.
const STRETCH_PARTS: usize = 21;
/// A pause with so many frames at the level of the speech holds words.
const STRAY_FRAMES: usize = 25;

/// The times at which something else is said, or `None` if that is so throughout. The vectors are not adapted, since
/// that draws them toward any words.
pub fn doubts_ms(vectors: &Vectors, path: &Path, is_loud: impl Fn(usize) -> bool) -> Option<Vec<Range<f32>>> {
    let (mut parts, mut doubts) = (Vec::new(), Vec::new());
    for (state, frames) in path {
        if let Some(part) = state.part() {
            let log_rank = |frame| {
                let own = distance(frame, &vectors.parts[part]);
                (vectors.all_sounds.iter().filter(|mean| distance(frame, mean) < own).count() as f32).ln_1p()
            };
            parts.push((frames, mean(vectors.frames[frames.clone()].iter().map(log_rank))?));
        } else if let loud @ [first, .., last] = &frames.clone().filter(|&it| is_loud(it)).collect::<Vec<_>>()[..]
            && loud.len() >= STRAY_FRAMES
        {
            doubts.push(in_ms(&(*first..*last)));
        }
    }
    let exceeds = |parts: &[(_, f32)], most| mean(parts.iter().map(|(_, rank)| *rank)).is_some_and(|it| it > most);
    let stretches = parts.windows(STRETCH_PARTS).filter(|parts| exceeds(parts, MOST_IN_A_STRETCH));
    doubts.extend(stretches.map(|parts| in_ms(&(parts[0].0.start..parts[STRETCH_PARTS - 1].0.end))));
    doubts.sort_by(|a, b| a.start.total_cmp(&b.start));
    (!exceeds(&parts, MOST_IN_ALL)).then_some(doubts)
}
