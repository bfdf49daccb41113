//! Reading a segment's course from its values.

use super::curve::Course;
use crate::phoneme::Role;
use crate::program::{Pace, Track};
use crate::rules::{Column, RuleSet, Segment};

/// The values that give the course of some tracks: `f2`, `f2_start`, `f2_end`, `f2_sung` and so on.
#[derive(Clone, Debug)]
pub struct Targets<const N: usize> {
    target: [Column; N],
    start: [Column; N],
    end: [Column; N],
    sung: [Column; N],
    grip: [Column; N],
    turn: Column,
}

/// For each track, the value of its name and this suffix.
pub fn columns<const N: usize>(rules: &RuleSet, tracks: [Track; N], suffix: &str) -> [Column; N] {
    tracks.map(|track| Column::named(rules, &format!("{}{suffix}", Track::ALL[track as usize].1)))
}

impl<const N: usize> Targets<N> {
    pub fn new(rules: &RuleSet, tracks: [Track; N], grips: [&str; N]) -> Self {
        Self {
            target: columns(rules, tracks, ""),
            start: columns(rules, tracks, "_start"),
            end: columns(rules, tracks, "_end"),
            sung: columns(rules, tracks, "_sung"),
            grip: grips.map(|name| Column::named(rules, name)),
            turn: Column::named(rules, "turn"),
        }
    }

    pub fn course(&self, segment: &Segment, pace: Pace) -> Course<N> {
        let is_held = pace == Pace::Sung && segment.role == Role::Nucleus;
        let mut course = Course {
            start: [0.0; N],
            target: [0.0; N],
            end: [0.0; N],
            turn: self.turn.of(segment),
            grip: self.grip.map(|grip| grip.of(segment).clamp(1e-3, 1e3)),
        };
        for track in 0..N {
            let spoken = self.target[track].of(segment);
            (course.start[track], course.target[track], course.end[track]) =
                match self.sung[track].get(segment).filter(|&sung| is_held && sung != 0.0) {
                    Some(sung) => (sung, sung, sung),
                    None => (spoken + self.start[track].of(segment), spoken, spoken + self.end[track].of(segment)),
                };
        }
        course
    }
}
