//! A path from vowel to vowel, less the effects of the consonants on each side, after Imaizumi and Kiritani,
//! "A study on formant synthesis by rule with variable speaking rate".
//!
//! In a vowel, `F(t) = U(t) - Cp(t) - Cf(t)`. No size or time constant depends on the rate, so a short
//! vowel falls short of its target.

mod coupling;
#[cfg(test)]
mod tests;

use super::Method;
use super::curve::Course;
use super::damped::{Motion, Path};
use super::formants::{self, Formants, MOVING, middle_ms, start_ms};
use super::polyline;
use crate::phoneme::{Features, Phoneme};
use crate::program::Frame;
use crate::prosody::Layout;
use crate::rules::{Column, RuleSet, Segment};
use coupling::Coupling;

const STRONGEST_COUPLING: f32 = 0.9;

pub struct Imaizumi {
    formants: Formants,
    coupling: Coupling,
    crossed: Column,
    crossed_in_glide: Column,
    /// The time constants of the path to a vowel.
    tau_ms: [Column; 3],
    /// A vowel's target is set this long before it starts, but at most `overlap_ms` inside the last vowel.
    lead_ms: Column,
    overlap_ms: Column,
    /// A diphthong's second target is set this long before it ends.
    glide_ms: Column,
    /// The share of the way to its locus that a consonant draws the edge of a vowel.
    pull: [Column; 3],
    /// The time constants of a consonant's effect.
    decay_ms: [Column; 3],
    /// The share of a consonant that is spent at its own targets. A closure has none.
    dwell: Column,
}

/// What one consonant takes from the formants of a vowel: equations 4 and 5.
#[derive(Clone, Copy)]
struct Effect {
    locus: [f32; 3],
    hz: [f32; 3],
    decay_ms: [f32; 3],
}

impl Effect {
    /// No consonant, beside a vowel whose path is at `reached`.
    fn none(reached: [f32; 3]) -> Self {
        Self { locus: reached, hz: [0.0; 3], decay_ms: [0.0; 3] }
    }

    fn at(&self, n: usize, distance_ms: f32) -> f32 {
        self.hz[n] * (-distance_ms / self.decay_ms[n].max(f32::EPSILON)).exp()
    }
}

/// A segment's formants at its start and at its end.
type Edges = [[f32; 3]; 2];

impl Imaizumi {
    pub fn new(rules: &RuleSet) -> Self {
        let column = |name| Column::named(rules, name);
        Self {
            formants: Formants::new(rules),
            coupling: Coupling(rules.variable("coupling").unwrap_or(0.0).clamp(0.0, STRONGEST_COUPLING)),
            crossed: column("crossed"),
            crossed_in_glide: column("crossed_glide"),
            tau_ms: ["tau1", "tau2", "tau3"].map(column),
            lead_ms: column("lead"),
            overlap_ms: column("overlap"),
            glide_ms: column("glide"),
            pull: ["pull1", "pull2", "pull3"].map(column),
            decay_ms: ["decay1", "decay2", "decay3"].map(column),
            dwell: column("dwell"),
        }
    }

    /// `W(t)` of equation 2. It starts afresh after each silence.
    fn vowel_path(&self, layout: &Layout, courses: &[Course<3>]) -> Path {
        let mut path = Path::starting_at([0.0; 3]);
        // The time of the last vowel's turn, before which the next cannot start, and of its end.
        let mut last_vowel: Option<(f32, f32)> = None;
        for (index, (segment, course)) in layout.segments.iter().zip(courses).enumerate() {
            if segment.phoneme == Phoneme::Pause {
                last_vowel = None;
            }
            if !segment.phoneme.is_vowel() {
                continue;
            }
            let frames = layout.gesture_frames(index);
            let (from_ms, to_ms) = (start_ms(frames.start), start_ms(frames.end));
            let tau_ms = self.tau_ms.map(|tau| tau.of(segment));
            let target = self.coupling.resonances(course.target, self.crossed.of(segment) > 0.0);
            match last_vowel {
                Some((turn_ms, end_ms)) => {
                    let step_ms = (from_ms - self.lead_ms.of(segment)).max(end_ms - self.overlap_ms.of(segment));
                    path.aim(step_ms.min(from_ms).max(turn_ms), target, tau_ms);
                }
                None => path.push(from_ms, Motion::at_rest(target)),
            }
            let mut turn_ms = from_ms + course.turn.clamp(0.0, 1.0) * (to_ms - from_ms);
            if formants::glides(segment, course) {
                turn_ms = turn_ms.max(to_ms - self.glide_ms.of(segment).max(0.0));
                path.aim(
                    turn_ms,
                    self.coupling.resonances(course.end, self.crossed_in_glide.of(segment) > 0.0),
                    tau_ms,
                );
            }
            last_vowel = Some((turn_ms, to_ms));
        }
        path
    }

    /// The size of an effect comes from the targets, as the paper measures it in slow speech. But where the
    /// path lags far behind its target, the effect stops at the locus rather than carry a formant past it.
    fn effect(&self, neighbour: &Segment, locus: [f32; 3], target: [f32; 3], reached: [f32; 3]) -> Effect {
        if !neighbour.phoneme.is(Features::CONSONANT) {
            return Effect::none(reached);
        }
        let size = |n: usize| {
            let room = reached[n] - locus[n];
            (self.pull[n].of(neighbour) * (target[n] - locus[n])).min(room.max(0.0)).max(room.min(0.0))
        };
        Effect { locus, hz: std::array::from_fn(size), decay_ms: self.decay_ms.map(|decay| decay.of(neighbour)) }
    }

    /// Equation 1. The vowel runs from the release of one consonant to the closure of the next.
    fn draw_vowel(
        &self,
        layout: &Layout,
        courses: &[Course<3>],
        path: &Path,
        index: usize,
        out: &mut [Frame],
    ) -> Edges {
        let (segments, course, frames) = (layout.segments, &courses[index], layout.gesture_frames(index));
        let (from_ms, to_ms) = (start_ms(frames.start), start_ms(frames.end));
        let between_vowels = |ms: f32| self.coupling.formants(path.at(ms).hz);
        let (first, last) = (between_vowels(from_ms), between_vowels(to_ms));
        let preceding = index.checked_sub(1).map_or(Effect::none(first), |before| {
            self.effect(&segments[before], courses[before].end, course.target, first)
        });
        let following = segments
            .get(index + 1)
            .map_or(Effect::none(last), |next| self.effect(next, courses[index + 1].start, course.end, last));
        let at = |ms: f32| {
            let hz = between_vowels(ms);
            std::array::from_fn(|n| {
                // In the shortest vowels the two effects add up, and must not pass both loci.
                let (one, other) = (preceding.locus[n], following.locus[n]);
                let bent = hz[n] - preceding.at(n, ms - from_ms) - following.at(n, to_ms - ms);
                bent.max(hz[n].min(one).min(other)).min(hz[n].max(one).max(other))
            })
        };
        frames.for_each(|frame| formants::set(&mut out[frame], at(middle_ms(frame))));
        [at(from_ms), at(to_ms)]
    }

    /// The formants where one segment ends and the next starts. The paper has no clusters: in ours, two
    /// consonants meet at the mean of their loci, weighted by their pulls.
    fn boundary(&self, segments: &[Segment], edges: &[Edges], next: usize) -> [f32; 3] {
        let (left, right) = (&segments[next - 1], &segments[next]);
        let (end, start) = (edges[next - 1][1], edges[next][0]);
        if left.phoneme.is_vowel() {
            return end;
        } else if right.phoneme.is_vowel() {
            return start;
        }
        std::array::from_fn(|n| {
            let [left, right] = [left, right].map(|segment| self.pull[n].of(segment).max(1e-6));
            (left * end[n] + right * start[n]) / (left + right)
        })
    }
}

impl Method for Imaizumi {
    fn draw(&self, layout: &Layout, frames: &mut [Frame]) {
        let (segments, courses) = (layout.segments, self.formants.courses(layout));
        let path = self.vowel_path(layout, &courses);
        let mut edges: Vec<Edges> = courses.iter().map(|course| [course.start, course.end]).collect();
        let (vowels, others): (Vec<usize>, _) = (0..segments.len()).partition(|&it| segments[it].phoneme.is_vowel());
        for index in vowels {
            edges[index] = self.draw_vowel(layout, &courses, &path, index, frames);
        }
        for index in others {
            let first = if index > 0 { self.boundary(segments, &edges, index) } else { edges[index][0] };
            let last = if index + 1 < segments.len() { self.boundary(segments, &edges, index + 1) } else { first };
            let frames = &mut frames[layout.gesture_frames(index)];
            let (ms, dwell) = (start_ms(frames.len()), self.dwell.of(&segments[index]).min(1.0));
            for (n, track) in MOVING.into_iter().enumerate() {
                let (from, to, target) = ((0.0, first[n]), (ms, last[n]), courses[index].target[n]);
                let through_target = [from, (ms * (1.0 - dwell) / 2.0, target), (ms * (1.0 + dwell) / 2.0, target), to];
                let corners: &[_] = if dwell > 0.0 { &through_target } else { &[from, to] };
                for (step, frame) in frames.iter_mut().enumerate() {
                    frame[track] = polyline::value_at(corners, middle_ms(step));
                }
            }
        }
        self.formants.draw_fourth(layout, frames);
    }
}
