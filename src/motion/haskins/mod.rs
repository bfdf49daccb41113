//! Steady states and straight transitions that start from loci, after Liberman, Ingemann, Lisker, Delattre
//! and Cooper, "Minimal rules for synthesizing speech" (1959).
//!
//! A consonant is steady. It draws its transitions in the formants of the sounds beside it.

#[cfg(test)]
mod tests;

use super::Method;
use super::curve::Course;
use super::formants::{self, Formants, MOVING, start_ms};
use super::polyline::{self, Corner};
use super::targets::columns;
use crate::program::{Frame, Pace, Part, Track};
use crate::prosody::Layout;
use crate::rules::{Column, RuleSet, Segment};

const SECOND: usize = 1;

pub struct Haskins {
    formants: Formants,
    burst_hz: [Column; 3],
    /// Whether a sound's formants take the transitions that its neighbours ask for.
    bends: Column,
    /// The transitions that a sound asks for in the one before it, and in the one after.
    before_ms: Column,
    after_ms: Column,
    /// The share of the way from the locus at which a transition ends: 0 if explicit, a half if virtual.
    pointing: [Column; 3],
    /// Whether a vowel has a steady state.
    steady: Column,
    /// The range that F2 passes through in a vowel that has none.
    second_range_hz: (f32, f32),
    glide_ms: Column,
    /// F2 first rises by so much over such a time, and then shifts at such a rate to its steady state.
    detour_hz: Column,
    detour_ms: Column,
    detour_hz_per_ms: Column,
}

/// One end of a sound: where its formants are there, and how long they take to or from the steady state.
#[derive(Clone, Copy)]
struct Transition {
    hz: [f32; 3],
    ms: f32,
}

impl Haskins {
    pub fn new(rules: &RuleSet) -> Self {
        let column = |name| Column::named(rules, name);
        Self {
            formants: Formants::new(rules),
            burst_hz: columns(rules, MOVING, "_burst"),
            bends: column("bends"),
            before_ms: column("transition_before"),
            after_ms: column("transition_after"),
            pointing: ["pointing_f1", "pointing", "pointing"].map(column),
            steady: column("steady"),
            second_range_hz: (
                rules.variable("unstressed_f2_low").unwrap_or(0.0),
                rules.variable("unstressed_f2_high").unwrap_or(f32::INFINITY),
            ),
            glide_ms: column("glide"),
            detour_hz: column("detour"),
            detour_ms: column("detour_time"),
            detour_hz_per_ms: column("detour_rate"),
        }
    }

    fn bends(&self, segment: &Segment) -> bool {
        self.bends.of(segment) > 0.0
    }

    /// The transition of `ms` that `neighbour` asks for. If it is asked for one in return, they meet midway.
    fn transition(&self, own: [f32; 3], neighbour: &Segment, locus: [f32; 3], ms: f32, return_ms: f32) -> Transition {
        if ms <= 0.0 {
            return Transition { hz: own, ms: 0.0 };
        }
        let is_mutual = return_ms > 0.0 && self.bends(neighbour);
        let pointing = |n: usize| if is_mutual { 0.5 } else { self.pointing[n].of(neighbour) };
        Transition { hz: std::array::from_fn(|n| locus[n] + pointing(n) * (own[n] - locus[n])), ms }
    }

    fn transitions(&self, segments: &[Segment], courses: &[Course<3>], index: usize) -> [Transition; 2] {
        let (segment, course) = (&segments[index], &courses[index]);
        let first = index.checked_sub(1).map_or(Transition { hz: course.target, ms: 0.0 }, |before| {
            let (ms, return_ms) = (self.after_ms.of(&segments[before]), self.before_ms.of(segment));
            self.transition(course.target, &segments[before], courses[before].end, ms, return_ms)
        });
        let last = segments.get(index + 1).map_or(Transition { hz: course.end, ms: 0.0 }, |next| {
            let (ms, return_ms) = (self.before_ms.of(next), self.after_ms.of(segment));
            self.transition(course.end, next, courses[index + 1].start, ms, return_ms)
        });
        [first, last]
    }

    /// One formant of a sound that has a steady state. That gives way first, and then all the movements alike.
    fn corners(&self, segment: &Segment, course: &Course<3>, ends: [Transition; 2], n: usize, ms: f32) -> [Corner; 6] {
        let [first, last] = ends;
        let target = course.target[n];
        let (peak, rise_ms, shift_ms) = match self.detour_hz.of(segment) {
            detour if n == SECOND && detour != 0.0 => {
                let peak = first.hz[n] + detour;
                let shift_ms = (peak - target).abs() / self.detour_hz_per_ms.of(segment).max(f32::EPSILON);
                (peak, self.detour_ms.of(segment).max(0.0), shift_ms)
            }
            _ => (target, first.ms, 0.0),
        };
        let glide_ms = if formants::glides(segment, course) { self.glide_ms.of(segment).max(0.0) } else { 0.0 };
        let fit = (ms / (rise_ms + shift_ms + glide_ms + last.ms)).min(1.0);
        [
            (0.0, first.hz[n]),
            (fit * rise_ms, peak),
            (fit * (rise_ms + shift_ms), target),
            (ms - fit * (glide_ms + last.ms), target),
            (ms - fit * last.ms, course.end[n]),
            (ms, last.hz[n]),
        ]
    }

    /// With no steady state, F2 and F3 run straight from one consonant to the next, and F1 by way of its target.
    fn draw_unsteady(&self, course: &Course<3>, [first, last]: [Transition; 2], frames: &mut [Frame]) {
        let (low, high) = self.second_range_hz;
        let (from, to) = (first.hz[SECOND], last.hz[SECOND]);
        let misses_range = from.max(to) < low || from.min(to) > high;
        let steps = frames.len() - 1;
        let middle = (steps / 2) as f32 / steps as f32;
        let straight = |n: usize, gone: f32| first.hz[n] + gone * (last.hz[n] - first.hz[n]);
        let shortfall = straight(SECOND, middle).max(low).min(high) - straight(SECOND, middle);
        let curve = if misses_range { shortfall / (middle * (1.0 - middle)) } else { 0.0 };
        let lowest = [(0.0, first.hz[0]), (middle, course.target[0]), (1.0, last.hz[0])];
        for (step, frame) in frames.iter_mut().enumerate() {
            let gone = step as f32 / steps as f32;
            frame[Track::F1] = polyline::value_at(&lowest, gone);
            frame[Track::F2] = straight(SECOND, gone) + curve * gone * (1.0 - gone);
            frame[Track::F3] = straight(2, gone);
        }
    }

    /// The first and last frames lie on the end points, so that the loci are heard as the paper draws them.
    fn draw_bent(&self, layout: &Layout, courses: &[Course<3>], index: usize, frames: &mut [Frame]) {
        let (segment, course) = (&layout.segments[index], &courses[index]);
        let ends = self.transitions(layout.segments, courses, index);
        let is_sung = layout.pace == Pace::Sung || segment.written.duration_ms.is_some();
        if self.steady.of(segment) <= 0.0 && !is_sung {
            return self.draw_unsteady(course, ends, frames);
        }
        for (n, track) in MOVING.into_iter().enumerate() {
            let corners = self.corners(segment, course, ends, n, start_ms(frames.len() - 1));
            for (step, frame) in frames.iter_mut().enumerate() {
                frame[track] = polyline::value_at(&corners, start_ms(step));
            }
        }
    }
}

impl Method for Haskins {
    fn draw(&self, layout: &Layout, frames: &mut [Frame]) {
        let courses = self.formants.courses(layout);
        for (index, (segment, course)) in layout.segments.iter().zip(&courses).enumerate() {
            let body = layout.part_frames(index, Part::Body);
            let burst_hz = std::array::from_fn(|n| {
                self.burst_hz[n].get(segment).filter(|&hz| hz > 0.0).unwrap_or(course.target[n])
            });
            for frame in layout.segment_frames(index) {
                formants::set(&mut frames[frame], if body.contains(&frame) { course.target } else { burst_hz });
            }
            if self.bends(segment) {
                // Aspiration is the start of this sound's formants, with hiss in place of buzz.
                let start = index.checked_sub(1).map_or(0, |before| layout.part_frames(before, Part::Release).start);
                match &mut frames[start..body.end] {
                    // There is room for nothing but the target.
                    few @ ([] | [_] | [_, _]) => few.iter_mut().for_each(|frame| formants::set(frame, course.target)),
                    frames => self.draw_bent(layout, &courses, index, frames),
                }
            }
        }
        self.formants.draw_fourth(layout, frames);
    }
}
