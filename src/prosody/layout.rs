//! Where each segment lies in one take.

use std::ops::Range;

use super::Phase;
use crate::program::{Pace, Part};
use crate::rules::Segment;

/// The segments of a phrase, cut into phases and laid out in frames at one pace.
pub struct Layout<'a> {
    pub segments: &'a [Segment],
    pub phases: &'a [Phase],
    pub pace: Pace,
    /// The first frame of each phase, and last the number of frames.
    starts: &'a [u32],
    /// The index of each segment's first phase, which is its body, and last the number of phases.
    bodies: Vec<usize>,
}

impl<'a> Layout<'a> {
    pub fn new(segments: &'a [Segment], phases: &'a [Phase], starts: &'a [u32], pace: Pace) -> Self {
        let mut bodies = Vec::with_capacity(segments.len() + 1);
        bodies.extend((0..phases.len()).filter(|&phase| phases[phase].part == Part::Body).chain([phases.len()]));
        Self { segments, phases, pace, starts, bodies }
    }

    pub fn frame_count(&self) -> usize {
        self.start(self.phases.len())
    }

    pub fn phase_frames(&self, phase: usize) -> Range<usize> {
        self.start(phase)..self.start(phase + 1)
    }

    /// The frames of a segment, with any burst and release.
    pub fn segment_frames(&self, segment: usize) -> Range<usize> {
        self.start(self.bodies[segment])..self.start(self.bodies[segment + 1])
    }

    /// The frames of one part of a segment. A part that it lacks is empty, and lies where it would have been.
    pub fn part_frames(&self, segment: usize, part: Part) -> Range<usize> {
        let own = &self.phases[self.bodies[segment]..self.bodies[segment + 1]];
        let start_of = |order: usize| {
            self.start(self.bodies[segment] + own.iter().filter(|phase| (phase.part as usize) < order).count())
        };
        start_of(part as usize)..start_of(part as usize + 1)
    }

    /// The frames in which the tract is shaped for a segment. It opens at the burst, so a stop's burst and
    /// release count with the segment after it.
    pub fn gesture_frames(&self, segment: usize) -> Range<usize> {
        let end_of = |segment: usize| {
            if segment + 1 == self.segments.len() { self.frame_count() } else { self.start(self.bodies[segment] + 1) }
        };
        segment.checked_sub(1).map_or(0, end_of)..end_of(segment)
    }

    fn start(&self, phase: usize) -> usize {
        self.starts[phase] as usize
    }
}
