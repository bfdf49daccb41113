//! What the four historical methods share: three formants that move, and a fourth that does not.

use super::curve::Course;
use super::targets::Targets;
use crate::program::{FRAME_MS, Frame, Pace, Track};
use crate::prosody::Layout;
use crate::rules::{Column, RuleSet, Segment};

pub const MOVING: [Track; 3] = [Track::F1, Track::F2, Track::F3];

pub struct Formants {
    targets: Targets<3>,
    fourth: Column,
}

impl Formants {
    pub fn new(rules: &RuleSet) -> Self {
        Self {
            targets: Targets::new(rules, MOVING, ["grip_f1", "grip_f2", "grip_f3"]),
            fourth: Column::named(rules, "f4"),
        }
    }

    pub fn course(&self, segment: &Segment, pace: Pace) -> Course<3> {
        self.targets.course(segment, pace)
    }

    pub fn courses(&self, layout: &Layout) -> Vec<Course<3>> {
        layout.segments.iter().map(|segment| self.course(segment, layout.pace)).collect()
    }

    /// None of the papers moves F4, so each sound simply has its own.
    pub fn draw_fourth(&self, layout: &Layout, frames: &mut [Frame]) {
        for (index, segment) in layout.segments.iter().enumerate() {
            let hz = self.fourth.of(segment);
            frames[layout.segment_frames(index)].iter_mut().for_each(|frame| frame[Track::F4] = hz);
        }
    }
}

/// Whether a vowel has a second target, as a diphthong does.
pub fn glides(segment: &Segment, course: &Course<3>) -> bool {
    segment.phoneme.is_vowel() && course.end != course.target
}

pub fn set(frame: &mut Frame, hz: [f32; 3]) {
    MOVING.into_iter().zip(hz).for_each(|(track, hz)| frame[track] = hz);
}

/// The time at which a frame starts, which is also the length of so many frames.
pub fn start_ms(frame: usize) -> f32 {
    frame as f32 * FRAME_MS
}

/// The time that a frame describes.
pub fn middle_ms(frame: usize) -> f32 {
    (frame as f32 + 0.5) * FRAME_MS
}
