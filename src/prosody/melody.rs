//! The melody of speech: a falling line, a peak on each accent, and a turn at the end of each clause.

use std::ops::Range;

use super::Layout;
use crate::phoneme::{Boundary, Prominence, Role, Stress};
use crate::program::{FRAME_MS, Frame, Track};
use crate::rules::{RuleSet, Segment};

/// An accent rises over this time and falls over that, at rate 1.
const RISE_MS: f32 = 190.0;
const FALL_MS: f32 = 300.0;
/// The last accent of a clause peaks this far through its vowel, and the others that far.
const LAST_PEAK_PLACE: f32 = 0.25;
const PEAK_PLACE: f32 = 0.7;
/// A clause shorter than this declines by less than the full amount.
const FULL_DECLINATION_MS: f32 = 1500.0;

/// The sizes of the movements, in semitones, from the free variables of the same names.
#[derive(Clone, Debug)]
pub struct Melody {
    baseline: f32,
    declination: f32,
    first_accent: f32,
    accent: f32,
    last_accent: f32,
    emphasis: f32,
    final_fall: f32,
    comma_rise: f32,
    question_rise: f32,
}

impl Melody {
    pub fn new(rules: &RuleSet) -> Self {
        let semitones = |name| rules.variable(name).unwrap_or(0.0);
        Self {
            baseline: semitones("baseline"),
            declination: semitones("declination"),
            first_accent: semitones("first_accent"),
            accent: semitones("accent"),
            last_accent: semitones("last_accent"),
            emphasis: semitones("emphasis"),
            final_fall: semitones("final_fall"),
            comma_rise: semitones("comma_rise"),
            question_rise: semitones("question_rise"),
        }
    }

    /// Adds the melody to the pitch of every frame.
    pub fn add(&self, layout: &Layout, frames: &mut [Frame]) {
        let mut first = 0;
        for clause in layout.segments.split_inclusive(|segment| segment.role == Role::Pause) {
            self.add_clause(layout, first..first + clause.len(), frames);
            first += clause.len();
        }
    }

    fn add_clause(&self, layout: &Layout, clause: Range<usize>, frames: &mut [Frame]) {
        let last = &layout.segments[clause.end - 1];
        let ending = last.after;
        let span = layout.segment_frames(clause.start).start..layout.segment_frames(clause.end - 1).end;
        let end = if last.role == Role::Pause { layout.segment_frames(clause.end - 1).start } else { span.end };
        let rate = layout.pace.rate();
        let to_frames = |ms: f32| ms / (FRAME_MS * rate);

        let accents = accents_in(layout.segments, clause.clone());
        let mut peaks = vec![0.0f32; span.len()];
        let mut last_peak = span.start as f32;
        for (count, &index) in accents.iter().enumerate() {
            let is_last = count + 1 == accents.len();
            let vowel = layout.segment_frames(index);
            last_peak = vowel.start as f32 + vowel.len() as f32 * if is_last { LAST_PEAK_PLACE } else { PEAK_PLACE };
            let height = self.height(&layout.segments[index], count == 0, is_last, ending);
            let (rise, fall) = (to_frames(RISE_MS), to_frames(FALL_MS));
            let reach = ((last_peak - rise) as usize).max(span.start)..((last_peak + fall) as usize + 1).min(span.end);
            for frame in reach {
                let offset = frame as f32 + 0.5 - last_peak;
                let peak = &mut peaks[frame - span.start];
                *peak = peak.max(height * ease(1.0 - offset.abs() / if offset < 0.0 { rise } else { fall }));
            }
        }

        let spoken = (end - span.start).max(1) as f32;
        let declination = self.declination * (spoken / to_frames(FULL_DECLINATION_MS)).min(1.0);
        let last_vowel = clause.rev().find(|&index| layout.segments[index].role == Role::Nucleus);
        let last_vowel = last_vowel.map_or(span.clone(), |index| layout.segment_frames(index));
        let (turn, turn_start) = match ending {
            Boundary::Question => (self.question_rise, last_peak),
            Boundary::Comma => (self.comma_rise, last_vowel.start.midpoint(last_vowel.end) as f32),
            _ => (-self.final_fall, last_peak),
        };
        let turn_length = (last_vowel.end.midpoint(end.max(last_vowel.end)) as f32 - turn_start).max(1.0);
        for (frame, peak) in span.clone().zip(peaks) {
            let gone = ((frame - span.start) as f32 / spoken).min(1.0);
            let line = self.baseline + declination * (0.5 - gone);
            frames[frame][Track::Pitch] += line + peak + turn * ease((frame as f32 + 0.5 - turn_start) / turn_length);
        }
    }

    fn height(&self, vowel: &Segment, is_first: bool, is_last: bool, ending: Boundary) -> f32 {
        let height = match (vowel.prominence, is_first, is_last) {
            (Prominence::Emphatic, ..) => self.emphasis,
            // The rise of a question starts from low down.
            (_, _, true) if ending == Boundary::Question => 0.0,
            (_, _, true) => self.last_accent,
            (_, true, _) => self.first_accent,
            _ => self.accent,
        };
        if ending == Boundary::Exclamation { height.max(height.midpoint(self.emphasis)) } else { height }
    }
}

/// The accented vowels of a clause. There is none after its last emphasis, and always at least one.
fn accents_in(segments: &[Segment], clause: Range<usize>) -> Vec<usize> {
    let vowels = || clause.clone().filter(|&index| segments[index].role == Role::Nucleus);
    let mut accents: Vec<usize> = vowels()
        .filter(|&index| segments[index].stress == Stress::Primary && segments[index].prominence > Prominence::Function)
        .collect();
    if let Some(last) = accents.iter().rposition(|&index| segments[index].prominence == Prominence::Emphatic) {
        accents.truncate(last + 1);
    }
    if accents.is_empty() {
        accents.extend(vowels().max_by_key(|&index| segments[index].stress));
    }
    accents
}

/// From 0 to 1 as `x` does, starting and ending level.
pub fn ease(x: f32) -> f32 {
    let x = x.clamp(0.0, 1.0);
    x * x * (3.0 - 2.0 * x)
}
