//! All that is not a formant frequency: the levels of the sources, the bandwidths, the nasal pair, and the
//! small bends of pitch. Every method starts from these.

use std::ops::Range;

use super::curve::{Course, Edge};
use super::targets::{Targets, columns};
use crate::program::{Frame, Part, Track};
use crate::prosody::Layout;
use crate::rules::{Column, RuleSet, Segment};

/// Each track, with the values that give its grip and the reach of its transitions.
const MOVING: [(Track, &str, &str); 14] = [
    (Track::Pitch, "grip_pitch", "ease_pitch"),
    (Track::B1, "grip_width", "ease_width"),
    (Track::B2, "grip_width", "ease_width"),
    (Track::B3, "grip_width", "ease_width"),
    (Track::B4, "grip_width", "ease_width"),
    (Track::NasalPole, "grip_width", "ease_width"),
    (Track::NasalZero, "grip_width", "ease_width"),
    (Track::NasalPoleWidth, "grip_width", "ease_width"),
    (Track::NasalZeroWidth, "grip_width", "ease_width"),
    (Track::Tilt, "grip_width", "ease_width"),
    (Track::Voicing, "grip_voice", "ease_voice"),
    (Track::VoiceBar, "grip_voice", "ease_voice"),
    (Track::Aspiration, "grip_noise", "ease_noise"),
    (Track::Frication, "grip_noise", "ease_noise"),
];
const COUNT: usize = MOVING.len();
const FRICATION: usize = COUNT - 1;
/// The spectrum of the frication does not move: each sound has its own.
const SPECTRUM: [Track; 7] = [Track::A2, Track::A3, Track::A4, Track::A5, Track::A6, Track::A7, Track::Bypass];

#[derive(Clone, Debug)]
pub struct Sources {
    targets: Targets<COUNT>,
    ease_ms: [Column; COUNT],
    in_burst: [Column; COUNT],
    in_release: [Column; COUNT],
    spectrum: [Column; SPECTRUM.len()],
}

impl Sources {
    pub fn new(rules: &RuleSet) -> Self {
        let tracks = MOVING.map(|(track, ..)| track);
        Self {
            targets: Targets::new(rules, tracks, MOVING.map(|(_, grip, _)| grip)),
            ease_ms: MOVING.map(|(.., ease)| Column::named(rules, ease)),
            in_burst: columns(rules, tracks, "_burst"),
            in_release: columns(rules, tracks, "_release"),
            spectrum: columns(rules, SPECTRUM, ""),
        }
    }

    /// The frames of a take, with levels in decibels and no formants yet.
    pub fn draw(&self, layout: &Layout) -> Vec<Frame> {
        let segment_of = |phase: usize| &layout.segments[layout.phases[phase].segment];
        let courses: Vec<_> = (0..layout.phases.len())
            .map(|phase| self.course(layout, segment_of(phase), layout.phases[phase].part))
            .collect();
        let is_body = |phase: usize| layout.phases.get(phase).is_some_and(|phase| phase.part == Part::Body);

        let mut frames = vec![Frame::default(); layout.frame_count()];
        for (phase, course) in courses.iter().enumerate() {
            let reach_ms = self.ease_ms.map(|ease| ease.of(segment_of(phase)));
            // A burst and a release are too short to ease into, and a closure must not leak before them.
            let (mut first, mut last) = (Edge::FREE, Edge::FREE);
            if is_body(phase) && phase > 0 {
                first = Edge { value: courses[phase - 1].meet(course), reach_ms };
            }
            if is_body(phase) && is_body(phase + 1) {
                last = Edge { value: course.meet(&courses[phase + 1]), reach_ms };
            }
            let frames = &mut frames[layout.phase_frames(phase)];
            let count = frames.len();
            for (values, frame) in course.trace(&first, &last, count).zip(frames.iter_mut()) {
                MOVING.iter().zip(values).for_each(|((track, ..), value)| frame[*track] = value);
            }

            let mut colour = |half: Range<usize>, neighbour: usize| {
                // Noise that spills into a quiet neighbour keeps the spectrum of the sound that made it.
                let owner = if course.target[FRICATION] > 0.0 { phase } else { neighbour };
                let spectrum = self.spectrum.map(|gain| gain.of(segment_of(owner)));
                for frame in &mut frames[half] {
                    SPECTRUM.into_iter().zip(spectrum).for_each(|(track, gain)| frame[track] = gain);
                }
            };
            colour(0..count / 2, phase.saturating_sub(1));
            colour(count / 2..count, (phase + 1).min(courses.len() - 1));
        }
        frames
    }

    fn course(&self, layout: &Layout, segment: &Segment, part: Part) -> Course<COUNT> {
        let body = self.targets.course(segment, layout.pace);
        let own = match part {
            Part::Body => return body,
            Part::Burst => &self.in_burst,
            Part::Release => &self.in_release,
        };
        let steady = std::array::from_fn(|track| own[track].get(segment).unwrap_or(body.target[track]));
        Course { start: steady, target: steady, end: steady, ..body }
    }
}
