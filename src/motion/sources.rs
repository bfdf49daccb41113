//! All that is not a formant frequency: the levels of the sources, the bandwidths, the nasal pair, and the
//! small bends of pitch. Every method starts from these.

use super::curve::{Course, Edge, Reach};
use super::targets::{Targets, columns};
use crate::phoneme::Role;
use crate::program::{Frame, Pace, Part, Track};
use crate::prosody::{Layout, Phase};
use crate::rules::{Column, RuleSet, Segment};

/// Each track, with the values that give its grip and the reach of its transitions. They are in a frame's order,
/// so that they are stored as vectors.
const MOVING: [(Track, &str, &str); 16] = [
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
    (Track::Aspiration, "grip_noise", "ease_noise"),
    (Track::Frication, "grip_noise", "ease_noise"),
    (Track::VoiceBar, "grip_voice", "ease_voice"),
    // Three times over, to make up whole vectors: 16 tracks are drawn in a quarter of the time of 14.
    (Track::Pitch, "grip_pitch", "ease_pitch"),
    (Track::Pitch, "grip_pitch", "ease_pitch"),
    (Track::Pitch, "grip_pitch", "ease_pitch"),
];
const COUNT: usize = MOVING.len();
const FRICATION: usize = Track::Frication as usize - Track::B1 as usize;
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

    /// The plan for speech, which is the same at every rate.
    pub fn plan(&self, segments: &[Segment], phases: &[Phase]) -> SourcePlan {
        let stroke = |phase: &Phase| {
            let segment = &segments[phase.segment];
            Stroke {
                course: self.course(segment, phase.part, Pace::Spoken(1.0)),
                reach: Reach::of(self.ease_ms.map(|ease| ease.of(segment))),
                spectrum: self.spectrum.map(|gain| gain.of(segment)),
                is_body: phase.part == Part::Body,
            }
        };
        SourcePlan(phases.iter().map(stroke).collect())
    }

    /// Turns a plan for speech into one for singing.
    pub fn hold_vowels(&self, segments: &[Segment], phases: &[Phase], plan: &mut SourcePlan) {
        for (stroke, phase) in plan.0.iter_mut().zip(phases) {
            if segments[phase.segment].role == Role::Nucleus {
                stroke.course = self.course(&segments[phase.segment], phase.part, Pace::Sung);
            }
        }
    }

    fn course(&self, segment: &Segment, part: Part, pace: Pace) -> Course<COUNT> {
        let body = self.targets.course(segment, pace);
        let own = match part {
            Part::Body => return body,
            Part::Burst => &self.in_burst,
            Part::Release => &self.in_release,
        };
        let steady = std::array::from_fn(|track| own[track].get(segment).unwrap_or(body.target[track]));
        Course { start: steady, target: steady, end: steady, ..body }
    }
}

/// What the sources do in each phase of a phrase, whatever its length.
pub struct SourcePlan(Vec<Stroke>);

struct Stroke {
    course: Course<COUNT>,
    reach: Reach<COUNT>,
    spectrum: [f32; SPECTRUM.len()],
    is_body: bool,
}

impl SourcePlan {
    /// Replaces `frames` by those of a take, with levels in decibels and no formants yet.
    #[inline(always)]
    pub fn draw(&self, layout: &Layout, frames: &mut Vec<Frame>) {
        frames.clear();
        frames.resize(layout.frame_count(), Frame::default());
        let mut first_value = [0.0; COUNT];
        for (phase, stroke @ Stroke { course, reach, .. }) in self.0.iter().enumerate() {
            let (before, next) = (phase.checked_sub(1).map(|before| &self.0[before]), self.0.get(phase + 1));
            let last_value = next.map_or(course.end, |next| course.meet(&next.course));
            // A burst and a release are too short to ease into, and a closure must not leak before them.
            let edge =
                |value, eases: bool| Edge { value, reach: if stroke.is_body && eases { *reach } else { Reach::NONE } };
            let (first, last) =
                (edge(first_value, before.is_some()), edge(last_value, next.is_some_and(|it| it.is_body)));
            first_value = last_value;

            let frames = &mut frames[layout.phase_frames(phase)];
            course.trace(
                &first,
                &last,
                frames,
                #[inline(always)]
                |frame, values| {
                    for ((track, ..), value) in MOVING.iter().zip(values) {
                        frame[*track] = value;
                    }
                },
            );
            let (early, late) = frames.split_at_mut(frames.len() / 2);
            for (half, neighbour) in [(early, before), (late, next)] {
                // Noise that spills into a quiet neighbour keeps the spectrum of the sound that made it.
                let owner = neighbour.filter(|_| course.target[FRICATION] <= 0.0).unwrap_or(stroke);
                for frame in half {
                    SPECTRUM.into_iter().zip(owner.spectrum).for_each(|(track, gain)| frame[track] = gain);
                }
            }
        }
    }
}
