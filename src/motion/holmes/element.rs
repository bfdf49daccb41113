//! What happens where two of Holmes's segments meet, and within one that is too short for its transitions.

use std::ops::Range;

use crate::motion::polyline::Corner;

/// A phoneme, or one phase of a stop or a diphthong. All are subject to the same rules.
#[derive(Clone, Debug)]
pub struct Element<const N: usize> {
    pub frames: Range<usize>,
    pub rank: f32,
    pub tracks: [Quantities; N],
}

/// What the table gives an element for one track. All but the target count only where it dominates.
#[derive(Clone, Copy, Debug)]
pub struct Quantities {
    pub target: f32,
    /// `None` makes the boundary a weighted mean of the two targets.
    pub fixed: Option<f32>,
    /// The proportion of the other element's target that is added to the fixed term.
    pub share: f32,
    pub internal_ms: f32,
    pub external_ms: f32,
}

/// The value at one end of an element, and the length of the transition inside it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Transition {
    pub value: f32,
    pub ms: f32,
}

impl<const N: usize> Element<N> {
    /// The transitions at the end of this element and at the start of the next. In a tie the earlier dominates.
    pub fn meet(&self, next: &Self, track: usize) -> (Transition, Transition) {
        let (own, other) = (self.tracks[track], next.tracks[track]);
        if self.rank >= next.rank {
            own.dominate(other.target)
        } else {
            let (internal, external) = other.dominate(own.target);
            (external, internal)
        }
    }
}

impl Quantities {
    /// The internal transition and the external one.
    fn dominate(self, other_target: f32) -> (Transition, Transition) {
        let value = self.fixed.unwrap_or((1.0 - self.share) * self.target) + self.share * other_target;
        (Transition { value, ms: self.internal_ms }, Transition { value, ms: self.external_ms })
    }
}

/// The three linear pieces of an element that lasts `ms`.
///
/// Where the transitions overlap, the track follows the first until it crosses the second, and so misses the
/// target. If they do not cross, it runs straight from one boundary value to the other.
pub fn pieces(first: Transition, target: f32, last: Transition, ms: f32) -> [Corner; 4] {
    let [from, to] = [first, last].map(|end| if end.ms > 0.0 { end.value } else { target });
    if first.ms + last.ms <= ms {
        return [(0.0, from), (first.ms, target), (ms - last.ms, target), (ms, to)];
    }
    let (slope_in, slope_out) = ((target - from) / first.ms, (to - target) / last.ms);
    let crossing_ms = (to - slope_out * ms - from) / (slope_in - slope_out);
    let overlap = (ms - last.ms).max(0.0)..=first.ms.min(ms);
    let turn = if overlap.contains(&crossing_ms) { (crossing_ms, from + slope_in * crossing_ms) } else { (ms, to) };
    [(0.0, from), turn, turn, (ms, to)]
}
