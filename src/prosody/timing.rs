//! From the lengths that the rules give to whole frames at any rate.

use crate::program::{FRAME_MS, Pace, Part};
use crate::rules::{Column, RuleSet, Segment};

/// The longest that a rule can make a sound. A script can write longer ones.
const LONGEST_MS: f32 = 5000.0;
/// A written length leaves at least this share to the closure of a stop.
const LEAST_CLOSURE: f32 = 0.3;
/// The limits of the factor by which sounds of elasticity 1 are stretched.
const STRETCH_RANGE: (f32, f32) = (0.02, 50.0);

/// The lengths of one segment's body, burst and release at rate 1, and how readily each gives way.
#[derive(Clone, Copy, Debug, Default)]
pub struct Length {
    pub ms: [f32; 3],
    /// At a stretch `s` a phase lasts `ms × s^elasticity`, so at 0 it keeps its length.
    pub elasticity: [f32; 3],
    /// The length of the body when sung.
    pub sung_ms: f32,
    /// The script gave the length, so it follows the rate exactly.
    pub written: bool,
}

/// A segment, or one part of a stop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Phase {
    pub segment: usize,
    pub part: Part,
}

const PARTS: [Part; 3] = [Part::Body, Part::Burst, Part::Release];

/// The values that a rule set keeps its lengths in.
#[derive(Clone, Debug)]
pub struct Timing {
    ms: [Column; 3],
    elasticity: [Column; 3],
    sung_ms: Column,
}

impl Timing {
    pub fn new(rules: &RuleSet) -> Self {
        let column = |name| Column::named(rules, name);
        Self {
            ms: ["duration", "burst", "release"].map(column),
            elasticity: ["elasticity", "elasticity_burst", "elasticity_release"].map(column),
            sung_ms: column("duration_sung"),
        }
    }

    /// The lengths by rule alone.
    pub fn length(&self, segment: &Segment) -> Length {
        Length {
            ms: self.ms.map(|column| column.of(segment)),
            elasticity: self.elasticity.map(|column| column.of(segment).clamp(0.0, 2.0)),
            sung_ms: self.sung_ms.of(segment),
            written: false,
        }
    }
}

impl Length {
    /// Within limits, and as the script asks.
    pub fn as_written(mut self, segment: &Segment) -> Self {
        self.ms = self.ms.map(|ms| ms.clamp(0.0, LONGEST_MS));
        self.sung_ms = if self.sung_ms > 0.0 { self.sung_ms.min(LONGEST_MS) } else { self.ms[0] };
        if let Some(whole_ms) = segment.written.duration_ms {
            let [_, burst, release] = self.ms;
            let squeeze = ((1.0 - LEAST_CLOSURE) * whole_ms / (burst + release).max(f32::EPSILON)).min(1.0);
            let body = whole_ms - squeeze * (burst + release);
            let ms = [body, squeeze * burst, squeeze * release];
            return Self { ms, elasticity: [1.0; 3], sung_ms: body, written: true };
        }
        Self { ms: self.stretched(segment.written.delivery.rate.max(0.1).recip()), ..self }
    }

    fn stretched(&self, stretch: f32) -> [f32; 3] {
        if stretch == 1.0 {
            return self.ms;
        }
        std::array::from_fn(|part| match (self.ms[part], self.elasticity[part]) {
            (ms, _) if ms <= 0.0 => 0.0,
            (ms, 0.0) => ms,
            (ms, 1.0) => ms * stretch,
            (ms, elasticity) => ms * stretch.powf(elasticity),
        })
    }

    fn has(&self, part: usize) -> bool {
        part == 0 || self.ms[part] > 0.0
    }
}

/// Every segment's body, and its burst and release if it has them.
pub fn phases_of(lengths: &[Length]) -> Vec<Phase> {
    let of_segment = |(segment, length): (usize, &Length)| {
        let length = *length;
        (0..PARTS.len()).filter(move |&part| length.has(part)).map(move |part| Phase { segment, part: PARTS[part] })
    };
    lengths.iter().enumerate().flat_map(of_segment).collect()
}

/// The first frame of each phase, and last the number of frames.
///
/// Segments end on the frame nearest their exact time, so rounding never adds up. Bursts and releases are
/// rounded by themselves, so that they do not depend on what came before.
pub fn frame_starts(lengths: &[Length], pace: Pace) -> Vec<u32> {
    let rate = pace.rate();
    let stretch = stretch_for(lengths, rate);
    // Not `round`, which is a call on the oldest processors that the build must run on.
    let to_frames = |ms: f64| (ms / f64::from(FRAME_MS) + 0.5) as u32;
    let phases = lengths.iter().map(|length| (0..PARTS.len()).filter(|&part| length.has(part)).count());
    let (mut starts, mut frame, mut exact_ms) = (Vec::with_capacity(phases.sum::<usize>() + 1), 0, 0.0);
    starts.push(0);
    for length in lengths {
        let mut ms = length.stretched(if length.written { rate.recip() } else { stretch });
        if pace == Pace::Sung {
            ms[0] = length.sung_ms;
        }
        exact_ms += ms.iter().copied().map(f64::from).sum::<f64>();
        let [body, burst, release] = ms.map(|ms| to_frames(f64::from(ms)));
        let burst = burst.max(u32::from(length.has(1) && !length.written));
        let body = to_frames(exact_ms).saturating_sub(frame + burst + release).max(body.min(1));
        for (part, frames) in [body, burst, release].into_iter().enumerate() {
            if length.has(part) {
                frame += frames;
                starts.push(frame);
            }
        }
    }
    starts
}

/// The stretch at which the lengths by rule add up to their sum at rate 1, divided by the rate.
fn stretch_for(lengths: &[Length], rate: f32) -> f32 {
    if rate == 1.0 {
        return 1.0;
    }
    let by_rule = || lengths.iter().filter(|length| !length.written);
    let wanted_ms = by_rule().flat_map(|length| length.ms).sum::<f32>() / rate;
    let mut stretch = rate.recip();
    // Newton's method on the logarithms, in which the sum is almost a straight line.
    for _ in 0..3 {
        let (mut total_ms, mut slope_ms) = (0.0, 0.0);
        for (ms, elasticity) in
            by_rule().flat_map(|length| length.stretched(stretch).into_iter().zip(length.elasticity))
        {
            total_ms += ms;
            slope_ms += ms * elasticity;
        }
        if slope_ms > 0.0 {
            stretch =
                (stretch * (wanted_ms / total_ms).powf(total_ms / slope_ms)).clamp(STRETCH_RANGE.0, STRETCH_RANGE.1);
        }
    }
    stretch
}

#[cfg(test)]
mod tests {
    use super::*;

    const STOP: Length = Length { ms: [70.0, 20.0, 40.0], elasticity: [0.8, 0.0, 0.5], sung_ms: 60.0, written: false };
    const VOWEL: Length = Length { ms: [170.0, 0.0, 0.0], elasticity: [1.0; 3], sung_ms: 240.0, written: false };

    fn frames(lengths: &[Length], pace: Pace) -> Vec<u32> {
        frame_starts(lengths, pace).windows(2).map(|pair| pair[1] - pair[0]).collect()
    }

    #[test]
    fn the_vowel_gives_way_and_the_burst_does_not() {
        assert_eq!(frames(&[STOP, VOWEL], Pace::Spoken(1.0)), [7, 2, 4, 17]);
        assert_eq!(frames(&[STOP, VOWEL], Pace::Spoken(2.0)), [3, 2, 3, 7]);
        assert_eq!(frames(&[STOP, VOWEL], Pace::Sung), [6, 2, 4, 24]);
    }

    #[test]
    fn the_whole_length_is_inverse_to_the_rate() {
        let phrase = [STOP, VOWEL].repeat(20);
        for rate in [0.5, 2.0, 4.0] {
            let total: u32 = frames(&phrase, Pace::Spoken(rate)).iter().sum();
            assert!((total as f32 * rate / 600.0 - 1.0).abs() < 0.02, "{total} frames at rate {rate}");
        }
    }

    #[test]
    fn rounding_does_not_drift() {
        let note = Length { ms: [333.0, 0.0, 0.0], written: true, ..VOWEL };
        assert_eq!(frame_starts(&[note; 1000], Pace::Spoken(1.0)).last(), Some(&33_300));
    }
}
