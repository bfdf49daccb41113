//! F0 from subglottal pressure and laryngeal tension.
//!
//! The pressure is an archetypal contour for each breath group, plus perturbations for stress and for
//! consonants. The paper gives those two by their effect on F0, so they are in hertz here too.

use std::f32::consts::PI;
use std::ops::Range;

use crate::motion::formants::{middle_ms, start_ms};
use crate::phoneme::{Boundary, Features, REFERENCE_HZ, Role};
use crate::program::{FRAME_MS, Frame, Pace, Track};
use crate::prosody::Layout;
use crate::rules::{Column, RuleSet};

pub struct Pressure {
    hz_per_cm: f32,
    /// The archetype, in centimetres of water above the pressure that gives the note itself.
    first_cm: f32,
    last_cm: f32,
    fall_cm: f32,
    /// The time at the end of a breath group in which the pressure falls, or the larynx tenses.
    ending_ms: f32,
    tension_hz: f32,
    stress: Perturbation,
    consonant: Perturbation,
}

/// A swell that peaks in the middle of a sound and dies away some time beyond each of its ends.
struct Perturbation {
    hz: Column,
    skirt_ms: f32,
}

impl Perturbation {
    /// The perturbation of every frame. Swells of one sign do not add up, so none passes the largest.
    fn draw(&self, layout: &Layout, rate: f32) -> Vec<f32> {
        let mut extremes = vec![(0.0f32, 0.0f32); layout.frame_count()];
        for (index, segment) in layout.segments.iter().enumerate().filter(|(_, it)| self.hz.of(it) != 0.0) {
            let own = layout.segment_frames(index);
            let peak = own.start.midpoint(own.end);
            let reach = (own.len() as f32 / 2.0 + self.skirt_ms / (rate * FRAME_MS)).max(1.0);
            let frames = peak.saturating_sub(reach as usize)..(peak + reach as usize + 1).min(extremes.len());
            for frame in frames {
                let hz = self.hz.of(segment) * raised_cosine(1.0 - frame.abs_diff(peak) as f32 / reach);
                extremes[frame] = (extremes[frame].0.min(hz), extremes[frame].1.max(hz));
            }
        }
        extremes.into_iter().map(|(lowest, highest)| lowest + highest).collect()
    }
}

impl Pressure {
    pub fn new(rules: &RuleSet) -> Self {
        /// The work for each sound grows with its skirt, which rules may make any length.
        const LONGEST_SKIRT_MS: f32 = 1000.0;
        let variable = |name| rules.variable(name).unwrap_or(0.0);
        let perturbation = |hz, skirt| Perturbation {
            hz: Column::named(rules, hz),
            skirt_ms: variable(skirt).clamp(0.0, LONGEST_SKIRT_MS),
        };
        Self {
            hz_per_cm: variable("hz_per_cm"),
            first_cm: variable("pressure_first"),
            last_cm: variable("pressure_last"),
            fall_cm: variable("pressure_fall"),
            ending_ms: variable("ending_time"),
            tension_hz: variable("question_tension"),
            stress: perturbation("f0_stress", "stress_skirt"),
            consonant: perturbation("f0_consonant", "consonant_skirt"),
        }
    }

    /// Adds the contour to the pitch of every frame.
    pub fn add(&self, layout: &Layout, frames: &mut [Frame]) {
        let Pace::Spoken(rate) = layout.pace else { return };
        let (stress, consonant) = (self.stress.draw(layout, rate), self.consonant.draw(layout, rate));
        let mut first = 0;
        for group in layout.segments.split_inclusive(|segment| segment.role == Role::Pause) {
            let last = first + group.len() - 1;
            let last_sonorant = group.iter().rposition(|segment| segment.phoneme.is(Features::SONORANT));
            let span = layout.segment_frames(first).start..layout.segment_frames(last).end;
            let voiced = span.start..layout.segment_frames(last_sonorant.map_or(last, |it| first + it)).end;
            for frame in span {
                let group_hz = self.group_hz(&voiced, frame, layout.segments[last].after, rate);
                let hz = REFERENCE_HZ + group_hz + stress[frame] + consonant[frame];
                frames[frame][Track::Pitch] += 12.0 * (hz.max(1.0) / REFERENCE_HZ).log2();
            }
            first = last + 1;
        }
    }

    /// What the archetype and the tension of the larynx add to F0.
    fn group_hz(&self, voiced: &Range<usize>, frame: usize, ending: Boundary, rate: f32) -> f32 {
        let (ms, length_ms) = (middle_ms(frame - voiced.start), start_ms(voiced.len()).max(FRAME_MS));
        let ending_ms = (self.ending_ms / rate).clamp(FRAME_MS, length_ms);
        let ended = raised_cosine(1.0 - (length_ms - ms) / ending_ms);
        // The breath is held over a comma.
        let fall_cm = if ending == Boundary::Comma { 0.0 } else { self.fall_cm };
        let cm = self.first_cm + (self.last_cm - self.first_cm) * (ms / length_ms).min(1.0) - fall_cm * ended;
        self.hz_per_cm * cm + if ending == Boundary::Question { self.tension_hz * ended } else { 0.0 }
    }
}

/// From 0 to 1 as `x` does.
fn raised_cosine(x: f32) -> f32 {
    0.5 - 0.5 * (PI * x.clamp(0.0, 1.0)).cos()
}
