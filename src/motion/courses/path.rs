//! How tracks pass from point to point. Each point stands for a span of time, and the spans adjoin.

use crate::program::FRAME_MS;

/// The two points that a frame lies between, and how far it is toward the second.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Between {
    pub first: usize,
    pub second: usize,
    pub share: f32,
}

/// Where the middle of each frame lies. `edges` holds the start of each span in frames, and last their end.
///
/// A track moves in a straight line from the middle of one span to that of the next, but reaches no further than
/// `reach_ms` into either. So a long closure stays shut until just before its burst.
#[inline(always)]
pub fn trace(edges: &[f32], reach_ms: impl Fn(usize) -> f32, mut put: impl FnMut(usize, Between)) {
    let Some(last) = edges.len().checked_sub(2) else { return };
    let reach = |span: usize| (0.5 * (edges[span + 1] - edges[span])).min(reach_ms(span).max(0.0) / FRAME_MS);
    let mut frame = (edges[0] + 0.5) as usize;
    for first in 0..=last {
        let second = last.min(first + 1);
        let edge = edges[first + 1];
        let (from, to) = (edge - reach(first), if first == last { edge } else { edge + reach(second) });
        while frame as f32 + 0.5 < to {
            let share = ((frame as f32 + 0.5 - from) / (to - from + f32::EPSILON)).max(0.0);
            put(frame, Between { first, second, share });
            frame += 1;
        }
    }
}
