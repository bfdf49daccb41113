//! Critically damped formants that set their own timing, after Rabiner, "A model for synthesizing speech by
//! rule" (1969).
//!
//! The formants set out for a phoneme when they have come within the regions of the one before, and have
//! stayed for any stress lengthening. The sources change over a little later, and that is where the
//! phoneme is said to start.

mod pressure;
mod regions;
#[cfg(test)]
mod tests;

use super::Method;
use super::damped::{Motion, Path};
use super::formants::{self, Formants, middle_ms, start_ms};
use crate::phoneme::{Phoneme, Utterance};
use crate::program::{Frame, Pace, Part};
use crate::prosody::{Layout, Length};
use crate::rules::{self, Column, RuleSet, Segment};
use pressure::Pressure;
use regions::Goal;

/// What `duration` starts as in the rule file, where it stands for the length that the regions will give.
const NOMINAL_MS: f32 = 100.0;
/// The most of a sound that the motion to the next may take.
const LONGEST_LEAD: f32 = 0.6;

pub struct Rabiner {
    formants: Formants,
    pressure: Pressure,
    /// The time constants of the motion into a phoneme, and of a diphthong's glide.
    tau_ms: [Column; 3],
    glide_tau_ms: Column,
    region_hz: [Column; 3],
    glide_region_hz: Column,
    /// How long the formants have been moving when the sources change over.
    lead_ms: Column,
    /// How long they stay once they are within the regions.
    hold_ms: Column,
    /// The length of a phoneme whose regions the formants are in already.
    least_ms: Column,
    duration: Column,
    /// The same rules with twice the nominal duration. The two results show what the rules would make of
    /// any other, so `duration := 200`, `+= 20` and `*= 1.2` all mean what they do in other models.
    doubled: RuleSet,
}

impl Rabiner {
    pub fn new(rules: &RuleSet) -> Self {
        let column = |name| Column::named(rules, name);
        Self {
            formants: Formants::new(rules),
            pressure: Pressure::new(rules),
            tau_ms: ["tau1", "tau2", "tau3"].map(column),
            glide_tau_ms: column("tau_glide"),
            region_hz: ["region1", "region2", "region3"].map(column),
            glide_region_hz: column("region_glide"),
            lead_ms: column("lead"),
            hold_ms: column("hold"),
            least_ms: column("least"),
            duration: column("duration"),
            doubled: rules.extended(&format!("value duration = {}", 2.0 * NOMINAL_MS)).0,
        }
    }

    /// A phoneme's goal, and the second goal of a diphthong.
    fn goals(&self, segment: &Segment, pace: Pace) -> (Goal, Option<Goal>) {
        let course = self.formants.course(segment, pace);
        let goal = Goal {
            target: course.target,
            tau_ms: self.tau_ms.map(|tau| tau.of(segment)),
            region_hz: self.region_hz.map(|region| region.of(segment)),
        };
        let glide = formants::glides(segment, &course).then(|| Goal {
            target: course.end,
            tau_ms: [self.glide_tau_ms.of(segment); 3],
            region_hz: [self.glide_region_hz.of(segment); 3],
        });
        (goal, glide)
    }

    /// Nothing moves toward a silence, and the formants are already in place when a sound follows one.
    fn lead_ms(&self, segments: &[Segment], index: usize) -> f32 {
        let sounds = |index: usize| segments.get(index).is_some_and(|segment| segment.phoneme != Phoneme::Pause);
        if index > 0 && sounds(index - 1) && sounds(index) { self.lead_ms.of(&segments[index]).max(0.0) } else { 0.0 }
    }

    /// When the formants set out for a segment in this take. A long lead must not swallow a short sound.
    fn departure_ms(&self, layout: &Layout, index: usize) -> f32 {
        let Some(before) = index.checked_sub(1).map(|before| layout.gesture_frames(before)) else { return 0.0 };
        if layout.segments[index - 1].phoneme == Phoneme::Pause {
            let silence = layout.part_frames(index - 1, Part::Body);
            return start_ms(silence.start).midpoint(start_ms(silence.end));
        }
        start_ms(before.end) - self.lead_ms(layout.segments, index).min(LONGEST_LEAD * start_ms(before.len()))
    }
}

impl Method for Rabiner {
    fn time(&self, utterance: &Utterance, segments: &[Segment], lengths: &mut [Length]) {
        let doubled = self.doubled.apply(rules::segments_of(utterance));
        let (mut motion, mut opening_ms) = (None, 0.0);
        for (index, (segment, length)) in segments.iter().zip(lengths).enumerate() {
            if segment.phoneme == Phoneme::Pause {
                (motion, opening_ms) = (None, 0.0);
                continue;
            }
            let (goal, glide) = self.goals(segment, Pace::Spoken(1.0));
            let (approach_ms, arrived) = goal.approach(motion.unwrap_or(Motion::at_rest(goal.target)));
            let hold_ms = self.hold_ms.of(segment).max(0.0);
            let held = arrived.after(hold_ms);
            let (glide_ms, ended) = glide.map_or((0.0, held), |glide| glide.approach(held));

            // The burst and release of a stop take up the start of the motion to the next sound.
            let shift_ms = self.lead_ms(segments, index + 1) - self.lead_ms(segments, index) - opening_ms;
            let moving_ms = approach_ms + hold_ms + glide_ms + shift_ms;
            let ms = moving_ms.max(self.least_ms.of(segment));
            motion = Some(ended.after(ms - moving_ms));
            opening_ms = length.ms[1].max(0.0) + length.ms[2].max(0.0);

            let doubled_ms = doubled.get(index).map_or(length.ms[0], |segment| self.duration.of(segment));
            length.ms[0] += (doubled_ms - length.ms[0]) * (ms / NOMINAL_MS - 1.0);
        }
    }

    fn draw(&self, layout: &Layout, frames: &mut [Frame]) {
        let Some(first) = layout.segments.first() else { return };
        let mut path = Path::starting_at(self.formants.course(first, layout.pace).target);
        for (index, segment) in layout.segments.iter().enumerate().filter(|(_, it)| it.phoneme != Phoneme::Pause) {
            let (goal, glide) = self.goals(segment, layout.pace);
            let (from_ms, to_ms) = (self.departure_ms(layout, index), self.departure_ms(layout, index + 1));
            if index > 0 && layout.segments[index - 1].phoneme == Phoneme::Pause {
                path.push(from_ms, Motion::at_rest(goal.target));
            }
            let (approach_ms, arrived) = goal.approach(path.at(from_ms));
            let glide_ms = glide.map_or(0.0, |glide| glide.approach(arrived).0);
            // At a high rate the stay goes first. Only then does the motion quicken, so as to reach the regions.
            let hurry = ((to_ms - from_ms) / (approach_ms + glide_ms)).min(1.0);
            path.aim(from_ms, goal.target, goal.tau_ms.map(|ms| hurry * ms));
            if let Some(glide) = glide {
                path.aim((to_ms - hurry * glide_ms).max(from_ms), glide.target, glide.tau_ms.map(|ms| hurry * ms));
            }
        }
        for (index, frame) in frames.iter_mut().enumerate() {
            formants::set(frame, path.at(middle_ms(index)).hz);
        }
        self.formants.draw_fourth(layout, frames);
        self.pressure.add(layout, frames);
    }
}
