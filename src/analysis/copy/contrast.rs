//! How far the peaks and valleys of a voice's spectrum stand out. Fitting and averaging both flatten them, which
//! sounds muffled, so the formants are narrowed toward the recording's own contrast, within limits.

use std::ops::Range;

use super::SPEECH_LEVEL_DB;
use super::spectrum::{self, Band};
use crate::analysis::numbers::mean;
use crate::dsp::mixed::noise_density;
use crate::motion::courses::Point;
use crate::player::key_hz;
use crate::program::Track;

/// Each region of the spectrum, with the bandwidths that are narrowed for it. The harmonics are too far apart to
/// show the shape of F1, so it follows the formants above it.
pub const REGIONS: [(Range<f32>, &[Track]); 2] = [
    (1000.0..4300.0, &[Track::B1, Track::B2, Track::B3, Track::B4]),
    (4300.0..7000.0, &[Track::B5, Track::B6, Track::B7]),
];
/// Peaks and valleys are measured from a mean of the spectrum that reaches this far to each side.
const REACH_HZ: f32 = 900.0;
/// Only the frames of a clear voice count.
const FAINTEST_DB: f32 = SPEECH_LEVEL_DB - 12.0;
/// The least factor on the bandwidths of each region. Narrower formants would ring.
const LEAST_FACTORS: [f32; REGIONS.len()] = [0.5, 0.3];
const BISECTIONS: usize = 6;
/// About so many frames are enough to find the factors.
const MOST_FRAMES: usize = 2000;

/// For each region, the mean square of the peaks and valleys in decibels, if it lies in the spectrum.
pub type Contrast = [Option<f32>; REGIONS.len()];

pub fn is_clear(point: &Point) -> bool {
    point.voiced > 50.0 && point.level_db > FAINTEST_DB
}

pub fn of_spectrum(bands: &[Band]) -> Contrast {
    let prominence_db = |band: &Band| {
        let weight = |other: &Band| other.width_hz * (REACH_HZ - (other.hz - band.hz).abs()).max(0.0);
        band.db - bands.iter().map(|it| weight(it) * it.db).sum::<f32>() / bands.iter().map(weight).sum::<f32>()
    };
    REGIONS.map(|(hz, _)| mean(bands.iter().filter(|it| hz.contains(&it.hz)).map(|it| prominence_db(it).powi(2))))
}

pub fn mean_of(contrasts: &[Contrast]) -> Contrast {
    std::array::from_fn(|region| mean(contrasts.iter().filter_map(|contrast| contrast[region])))
}

/// For each region, the factor on its bandwidths that gives `points` the `wanted` contrast.
pub fn narrowing(points: &[Point], wanted: Contrast) -> [f32; REGIONS.len()] {
    let clear: Vec<&Point> = points.iter().filter(|point| is_clear(point)).collect();
    let mut brackets = LEAST_FACTORS.map(|least| (least, 1.0f32));
    let middles = |brackets: [(f32, f32); REGIONS.len()]| brackets.map(|(low, high)| (low * high).sqrt());
    for _ in 0..BISECTIONS {
        let factors = middles(brackets);
        let some = clear.iter().step_by(clear.len() / MOST_FRAMES + 1);
        let reached = mean_of(&some.map(|point| of_point(&narrowed(point, factors))).collect::<Vec<_>>());
        for (region, (low, high)) in brackets.iter_mut().enumerate() {
            let is_too_flat = reached[region].zip(wanted[region]).is_some_and(|(reached, wanted)| reached < wanted);
            *(if is_too_flat { high } else { low }) = factors[region];
        }
    }
    middles(brackets)
}

/// Each bandwidth, with its factor. F1 is narrowed by half as much, since it is the first to ring.
pub fn width_factors(factors: [f32; REGIONS.len()]) -> impl Iterator<Item = (Track, f32)> {
    let of_region = |((_, tracks), factor): ((_, &'static [Track]), f32)| {
        tracks.iter().map(move |&track| (track, if track == Track::B1 { factor.sqrt() } else { factor }))
    };
    REGIONS.into_iter().zip(factors).flat_map(of_region)
}

pub fn narrowed(point: &Point, factors: [f32; REGIONS.len()]) -> Point {
    let mut point = *point;
    width_factors(factors).for_each(|(track, factor)| point.frame[track] *= factor);
    point.normalise();
    point
}

/// As it would be measured in the synthesizer's output.
pub fn of_point(point: &Point) -> Contrast {
    let (f0_hz, envelope) = (key_hz(point.frame[Track::Pitch]), point.frame.envelope());
    let measure = |hz: Range<f32>| {
        let harmonics =
            (0..((hz.end - hz.start) / f0_hz + 0.5) as usize).map(|it| hz.start + (it as f32 + 0.5) * f0_hz);
        mean(harmonics.map(|hz| noise_density(hz) * envelope.power_at(hz))).unwrap_or_default()
    };
    of_spectrum(&spectrum::bands(f0_hz, super::recording::TOP_HZ, measure))
}
