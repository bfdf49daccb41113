//! Fits a diphone as steady, straight, steady, which gives its 30 anchor points (ten Bosch 1991, section 4.1).

use std::ops::Range;

use crate::analysis::tracks::{FORMANTS, Measure};
use crate::dsp::Resonance;
use crate::program::FRAME_MS;

/// A miss of this size in each formant, or in any width, counts the same in timing the transition.
const FORMANT_SCALES_HZ: [f32; FORMANTS] = [100.0, 170.0, 300.0, 1000.0, 2000.0];
const WIDTH_SCALE_HZ: f32 = 2000.0;
/// Formants are trusted fully down to the first level below the loudest, and not at all from the second.
const TRUSTED_DB: (f32, f32) = (28.0, 46.0);
/// Even a frame that is not trusted counts this much, so that a line through silence stays in bounds.
const LEAST_WEIGHT: f32 = 0.03;

/// One steady part.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Target {
    pub formants: [Resonance; FORMANTS],
    pub energy_db: f32,
    pub voiced: bool,
}

/// Times count from the start of the diphone.
#[derive(Clone, Debug, PartialEq)]
pub struct Anchors {
    pub targets: [Target; 2],
    /// When all formants and widths move.
    pub spectrum_ms: Range<f32>,
    pub energy_ms: Range<f32>,
    /// `None` if the voicing does not change.
    pub voicing_ms: Option<f32>,
    pub duration_ms: f32,
}

impl Anchors {
    /// A formant of the stylised diphone.
    pub fn hz_at(&self, formant: usize, ms: f32) -> f32 {
        let [from, to] = self.targets.map(|target| target.formants[formant].hz);
        from + (to - from) * share(&self.spectrum_ms, ms)
    }

    /// How far the formants move, on the scale by which the transition was timed.
    pub fn movement(&self) -> f32 {
        let [from, to] = self.targets.map(|target| target.formants);
        (0..FORMANTS).map(|n| ((to[n].hz - from[n].hz) / FORMANT_SCALES_HZ[n]).powi(2)).sum::<f32>().sqrt()
    }
}

/// How far a formant of a frame can be believed, from 0 to 1. An open glottis damps F1 out of sight.
pub fn trust(measure: &Measure, formant: usize, loudest_upper_db: f32) -> f32 {
    if formant == 0 {
        return f32::from(measure.voiced);
    }
    ((TRUSTED_DB.1 - (loudest_upper_db - measure.upper_db)) / (TRUSTED_DB.1 - TRUSTED_DB.0)).clamp(0.0, 1.0)
}

/// The anchor points of at least two frames. The diphone runs from the middle of the first to that of the last.
pub fn stylise(frames: &[Measure], loudest_upper_db: f32) -> Anchors {
    let formant_track = |formant: usize, scale: f32, read: fn(Resonance) -> f32| {
        let weight = |frame| trust(frame, formant, loudest_upper_db).max(LEAST_WEIGHT) / (scale * scale);
        Track(frames.iter().map(|frame| (read(frame.formants[formant]), weight(frame))).collect())
    };
    let frequencies = (0..FORMANTS).map(|n| formant_track(n, FORMANT_SCALES_HZ[n], |it| it.hz));
    let widths = (0..FORMANTS).map(|n| formant_track(n, WIDTH_SCALE_HZ, |it| it.width_hz));
    let spectrum: Vec<Track> = frequencies.chain(widths).collect();
    let energy = [Track(frames.iter().map(|frame| (frame.energy_db, 1.0)).collect())];
    let (spectrum_ms, energy_ms) = (best_transition(&spectrum), best_transition(&energy));
    let (voiced, voicing_ms) = best_voicing(frames);
    let levels: Vec<[f32; 2]> = spectrum.iter().map(|track| track.fit(&spectrum_ms).0).collect();
    let target = |side: usize| Target {
        formants: std::array::from_fn(|n| Resonance::new(levels[n][side], levels[FORMANTS + n][side])),
        energy_db: energy[0].fit(&energy_ms).0[side],
        voiced: voiced[side],
    };
    let (targets, duration_ms) = ([target(0), target(1)], (frames.len() - 1) as f32 * FRAME_MS);
    Anchors { targets, spectrum_ms, energy_ms, voicing_ms, duration_ms }
}

/// The value and the weight of each frame.
struct Track(Vec<(f32, f32)>);

impl Track {
    /// The two steady levels that fit best about a transition, and the weighted sum of squared errors.
    fn fit(&self, transition_ms: &Range<f32>) -> ([f32; 2], f32) {
        let origin = self.0[0].0;
        let (mut total, mut sum_x, mut sum_y, mut sum_xx, mut sum_xy, mut sum_yy) = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0);
        for (frame, &(value, weight)) in self.0.iter().enumerate() {
            let (x, y) = (share(transition_ms, frame as f32 * FRAME_MS), value - origin);
            (total, sum_x, sum_y) = (total + weight, sum_x + weight * x, sum_y + weight * y);
            (sum_xx, sum_xy, sum_yy) = (sum_xx + weight * x * x, sum_xy + weight * x * y, sum_yy + weight * y * y);
        }
        let covariance = sum_xy - sum_x * sum_y / total;
        let rise = covariance / (sum_xx - sum_x * sum_x / total);
        let first = origin + (sum_y - rise * sum_x) / total;
        ([first, first + rise], sum_yy - sum_y * sum_y / total - rise * covariance)
    }
}

fn share(transition_ms: &Range<f32>, ms: f32) -> f32 {
    ((ms - transition_ms.start) / (transition_ms.end - transition_ms.start)).clamp(0.0, 1.0)
}

/// Tries every start and end.
fn best_transition(tracks: &[Track]) -> Range<f32> {
    let count = tracks[0].0.len();
    let spans = (0..count).flat_map(|start| (start + 1..count).map(move |end| (start as f32, end as f32)));
    let with_error = |(start, end): (f32, f32)| {
        let ms = start * FRAME_MS..end * FRAME_MS;
        (tracks.iter().map(|track| track.fit(&ms).1).sum::<f32>(), ms)
    };
    spans.map(with_error).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0..FRAME_MS, |(_, ms)| ms)
}

/// The voicing before and after at most one change that agrees with most frames, and the time of the change.
fn best_voicing(frames: &[Measure]) -> ([bool; 2], Option<f32>) {
    let ways = (0..frames.len()).flat_map(|change| [(change, false), (change, true)]);
    let misses = |&(change, after): &(usize, bool)| {
        frames.iter().enumerate().filter(|&(index, frame)| frame.voiced != (after == (index >= change))).count()
    };
    match ways.min_by_key(misses).unwrap_or_default() {
        (0, always) => ([always; 2], None),
        (change, after) => ([!after, after], Some((change as f32 - 0.5) * FRAME_MS)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_diphone_with_ripple_gives_back_its_anchor_points() {
        let frame = |index: usize| {
            let (ms, ripple) = (index as f32 * FRAME_MS, if index.is_multiple_of(2) { 8.0 } else { -8.0 });
            let moved = share(&(30.0..80.0), ms);
            let hz = [300.0 + 400.0 * moved, 1800.0 - 600.0 * moved, 2500.0, 3500.0, 4500.0];
            let formants = hz.map(|hz| Resonance::new(hz + ripple, 200.0 - 100.0 * moved));
            Measure { formants, energy_db: -40.0 + 20.0 * share(&(10.0..40.0), ms), upper_db: 0.0, voiced: index >= 2 }
        };
        let anchors = stylise(&(0..14).map(frame).collect::<Vec<_>>(), 0.0);
        assert_eq!((&anchors.spectrum_ms, &anchors.energy_ms), (&(30.0..80.0), &(10.0..40.0)));
        assert_eq!((anchors.voicing_ms, anchors.duration_ms), (Some(15.0), 130.0));
        let [first, last] = anchors.targets;
        let found = [first.formants[0].hz, first.formants[1].hz, last.formants[1].hz, last.formants[2].width_hz];
        for (found, wanted) in found.into_iter().zip([300.0, 1800.0, 1200.0, 100.0]) {
            assert!((found - wanted).abs() < 5.0, "{found} for {wanted}");
        }
        assert_eq!(
            (first.energy_db.round(), last.energy_db.round(), first.voiced, last.voiced),
            (-40.0, -20.0, false, true)
        );
        assert!((anchors.hz_at(1, 55.0) - 1500.0).abs() < 5.0);
    }
}
