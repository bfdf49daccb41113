//! Formant motion by locus equations and parabolic transitions.
//!
//! As in Holmes, Mattingly and Shearme (1964), each boundary has a value that both sounds move to. Here no
//! sound wholly dominates: each pulls the boundary by its grip, and both have a say in the time it takes.

use super::Method;
use super::curve::{Edge, Reach};
use super::targets::Targets;
use crate::program::{Frame, Track};
use crate::prosody::Layout;
use crate::rules::{Column, RuleSet, Segment};

const FORMANTS: [Track; 4] = [Track::F1, Track::F2, Track::F3, Track::F4];

pub struct Modern {
    targets: Targets<4>,
    /// How far a sound's transitions reach into its neighbours.
    outer_ms: [Column; 4],
    /// The share of a neighbour's `outer` time that the transition takes inside this sound.
    inner: [Column; 4],
}

impl Modern {
    pub fn new(rules: &RuleSet) -> Self {
        let column = |name| Column::named(rules, name);
        Self {
            targets: Targets::new(rules, FORMANTS, ["grip_f1", "grip_f2", "grip_f3", "grip_f3"]),
            outer_ms: ["outer_f1", "outer_f2", "outer_f2", "outer_f2"].map(column),
            inner: ["inner_f1", "inner_f2", "inner_f2", "inner_f2"].map(column),
        }
    }

    fn edge(&self, value: [f32; 4], inside: &Segment, neighbour: &Segment) -> Edge<4> {
        Edge {
            value,
            reach: Reach::of(std::array::from_fn(|n| self.inner[n].of(inside) * self.outer_ms[n].of(neighbour))),
        }
    }
}

impl Method for Modern {
    fn draw(&self, layout: &Layout, frames: &mut [Frame]) {
        let segments = layout.segments;
        let courses: Vec<_> = segments.iter().map(|segment| self.targets.course(segment, layout.pace)).collect();
        for (index, (segment, course)) in segments.iter().zip(&courses).enumerate() {
            let first = index
                .checked_sub(1)
                .map_or(Edge::FREE, |before| self.edge(courses[before].meet(course), segment, &segments[before]));
            let last = courses
                .get(index + 1)
                .map_or(Edge::FREE, |next| self.edge(course.meet(next), segment, &segments[index + 1]));
            course.trace(&first, &last, &mut frames[layout.gesture_frames(index)], |frame, formants| {
                FORMANTS.into_iter().zip(formants).for_each(|(track, hz)| frame[track] = hz);
            });
        }
    }
}
