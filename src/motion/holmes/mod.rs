//! Linear pieces, governed by the ranks of segments, after Holmes, Mattingly and Shearme, "Speech synthesis
//! by rule" (1964), as Witten describes it in "Principles of Computer Speech" (1982).

mod element;
#[cfg(test)]
mod tests;

use super::Method;
use super::formants::{self, Formants, middle_ms, start_ms};
use super::polyline;
use super::targets::Targets;
use crate::program::{FRAME_MS, Frame, Part, Track};
use crate::prosody::Layout;
use crate::rules::{Column, RuleSet, Segment};
use element::{Element, Quantities, Transition};

/// The eight targets, each with the value that gives its proportion and the suffix of its transition times.
/// In a cascade the source sets the amplitude of F1, and their bandwidths set those of F2 and F3.
const TRACKS: [(Track, &str, &str); 8] = [
    (Track::F1, "f1_share", ""),
    (Track::F2, "f2_share", ""),
    (Track::F3, "f2_share", ""),
    (Track::Voicing, "level_share", "_level"),
    (Track::B2, "level_share", "_level"),
    (Track::B3, "level_share", "_level"),
    (Track::Frication, "level_share", "_level"),
    (Track::Aspiration, "level_share", "_level"),
];
const COUNT: usize = TRACKS.len();

pub struct Holmes {
    formants: Formants,
    targets: Targets<COUNT>,
    rank: Phased,
    tracks: [TrackColumns; COUNT],
    /// The length of a diphthong's second phase.
    glide_ms: Column,
}

struct TrackColumns {
    target: Phased,
    fixed: Phased,
    share: Phased,
    internal_ms: Phased,
    external_ms: Phased,
}

/// A value in each phase of a stop: `NAME`, `NAME_burst` and `NAME_release`.
#[derive(Clone, Copy)]
struct Phased([Column; 3]);

impl Phased {
    fn named(rules: &RuleSet, name: &str) -> Self {
        Self(["", "_burst", "_release"].map(|suffix| Column::named(rules, &format!("{name}{suffix}"))))
    }

    /// A phase for which the value is not declared has the closure's.
    fn get(self, segment: &Segment, part: Part) -> Option<f32> {
        self.0[part as usize].get(segment).or(self.0[0].get(segment))
    }

    fn of(self, segment: &Segment, part: Part) -> f32 {
        self.get(segment, part).unwrap_or(0.0)
    }
}

impl Holmes {
    pub fn new(rules: &RuleSet) -> Self {
        let columns = |(track, share, times): (Track, &str, &str)| {
            let name = Track::ALL[track as usize].1;
            TrackColumns {
                target: Phased::named(rules, name),
                fixed: Phased::named(rules, &format!("{name}_fixed")),
                share: Phased::named(rules, share),
                internal_ms: Phased::named(rules, &format!("internal{times}")),
                external_ms: Phased::named(rules, &format!("external{times}")),
            }
        };
        Self {
            formants: Formants::new(rules),
            targets: Targets::new(rules, TRACKS.map(|(track, ..)| track), ["rank"; COUNT]),
            rank: Phased::named(rules, "rank"),
            tracks: TRACKS.map(columns),
            glide_ms: Column::named(rules, "glide"),
        }
    }

    fn quantities(&self, segment: &Segment, part: Part, targets: [f32; COUNT]) -> [Quantities; COUNT] {
        std::array::from_fn(|track| {
            let columns = &self.tracks[track];
            Quantities {
                target: targets[track],
                fixed: columns.fixed.get(segment, part).filter(|&fixed| fixed >= 0.0),
                share: columns.share.of(segment, part),
                internal_ms: columns.internal_ms.of(segment, part).max(0.0),
                external_ms: columns.external_ms.of(segment, part).max(0.0),
            }
        })
    }

    /// One element for each phase of the layout, and a second for a diphthong.
    fn elements(&self, layout: &Layout) -> Vec<Element<COUNT>> {
        let mut elements = Vec::with_capacity(layout.phases.len());
        for (index, phase) in layout.phases.iter().enumerate() {
            let (segment, part, frames) = (&layout.segments[phase.segment], phase.part, layout.phase_frames(index));
            let mut push = |frames, targets| {
                let (rank, tracks) = (self.rank.of(segment, part), self.quantities(segment, part, targets));
                elements.push(Element { frames, rank, tracks });
            };
            if part != Part::Body {
                push(frames, std::array::from_fn(|track| self.tracks[track].target.of(segment, part)));
                continue;
            }
            let course = self.targets.course(segment, layout.pace);
            if formants::glides(segment, &self.formants.course(segment, layout.pace)) {
                let room = frames.len() as f32 * (1.0 - course.turn.clamp(0.0, 1.0));
                let turn = frames.end - (self.glide_ms.of(segment) / FRAME_MS).min(room).round() as usize;
                push(frames.start..turn, course.target);
                push(turn..frames.end, course.end);
            } else {
                push(frames, course.target);
            }
        }
        elements
    }
}

impl Method for Holmes {
    fn draw(&self, layout: &Layout, frames: &mut [Frame]) {
        let elements = self.elements(layout);
        for (number, (track, ..)) in TRACKS.into_iter().enumerate() {
            let mut first = Transition::default();
            for (index, element) in elements.iter().enumerate() {
                let (last, next_first) =
                    elements.get(index + 1).map(|next| element.meet(next, number)).unwrap_or_default();
                let corners =
                    element::pieces(first, element.tracks[number].target, last, start_ms(element.frames.len()));
                for (step, frame) in frames[element.frames.clone()].iter_mut().enumerate() {
                    frame[track] = polyline::value_at(&corners, middle_ms(step));
                }
                first = next_first;
            }
        }
        self.formants.draw_fourth(layout, frames);
    }
}
