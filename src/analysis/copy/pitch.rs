//! The pitch of every frame: peaks of the normalised cross-correlation, joined by dynamic programming (after
//! Talkin 1995).

use std::f32::consts::TAU;

use super::recording::RATE;
use super::{FRAME_SAMPLES, middle_sample};
use crate::analysis::numbers::{bridged, dot, median};
use crate::analysis::progress::{Cancelled, Progress};

const SHORTEST_LAG: usize = RATE / 1100;
const LONGEST_LAG: usize = RATE / 50;
/// A window is one period long, but no shorter than this.
const SHORTEST_WINDOW: usize = RATE * 16 / 1000;
/// The band that holds the strong harmonics, above the rumble of a room.
const BAND_HZ: (f32, f32) = (70.0, 1100.0);
const CANDIDATES: usize = 8;
const LEAST_CORRELATION: f32 = 0.25;
/// A frame this far below the loudest has no voice, and the doubt begins that far above it.
const VOICED_RANGE_DB: f32 = 48.0;
const DOUBTFUL_RANGE_DB: f32 = 16.0;
/// Creak is at most this far below the usual voice, and loses at most that much outside the band.
const CREAK_RANGE_DB: f32 = 22.0;
const CREAK_BAND_LOSS_DB: f32 = 8.0;

/// Costs, against that of a correlation that is 1 lower: for each octave down, for each octave moved between
/// frames, and for starting or stopping the voice.
const LOW_COST: f32 = 0.03;
const JUMP_COST: f32 = 0.9;
const SWITCH_COST: f32 = 0.3;
/// The correlation at which a frame is as likely to have a voice as not.
const VOICED_CORRELATION: f32 = 0.5;
/// On the second pass, the cost of each octave beyond the first half from the median of the first pass.
const STRAY_COST: f32 = 0.25;

#[derive(Clone, Copy)]
struct Candidate {
    /// Above 1 Hz.
    octaves: f32,
    cost: f32,
}

/// In hertz, or `None` where there is no voice.
pub fn track(samples: &[f32], progress: &Progress) -> Result<Vec<Option<f32>>, Cancelled> {
    let margin = 2 * LONGEST_LAG;
    let mut band = vec![0.0; samples.len() + 2 * margin];
    band[margin..][..samples.len()].copy_from_slice(samples);
    band_pass(&mut band);
    let (unpadded, count) = (&band[margin..][..samples.len()], samples.len() / FRAME_SAMPLES);
    let faintest_db = (0..count).map(|frame| level_db(unpadded, frame)).fold(f32::MIN, f32::max) - VOICED_RANGE_DB;
    let of_frame = |frame| match (level_db(unpadded, frame) - faintest_db) / DOUBTFUL_RANGE_DB {
        ..0.0 => Vec::new(),
        sureness => candidates(&band, margin + middle_sample(frame), 0.5 * (1.0 - sureness).max(0.0)),
    };
    let frames = progress.map(count, of_frame)?;
    let usual = median(best_path(&frames, None).into_iter().flatten());
    let pitches = best_path(&frames, usual).into_iter().map(|octaves| octaves.map(f32::exp2));
    Ok(with_creak(pitches.collect(), samples, unpadded))
}

/// Creak has no steady period, but is as strong and as low as a voice. As noise it would be hoarse, so it gets
/// the pitch of what lies around it.
fn with_creak(pitches: Vec<Option<f32>>, samples: &[f32], band: &[f32]) -> Vec<Option<f32>> {
    let voiced = (0..pitches.len()).filter(|&frame| pitches[frame].is_some());
    let Some(usual_db) = median(voiced.map(|frame| level_db(band, frame))) else { return pitches };
    let creaks = |frame: usize| {
        level_db(band, frame) > (usual_db - CREAK_RANGE_DB).max(level_db(samples, frame) - CREAK_BAND_LOSS_DB)
    };
    let bridge = |(frame, hz): (usize, f32)| (pitches[frame].is_some() || creaks(frame)).then_some(hz);
    bridged(&pitches, 0.0).into_iter().enumerate().map(bridge).collect()
}

/// Of a frame and half of each neighbour.
fn level_db(signal: &[f32], frame: usize) -> f32 {
    let middle = middle_sample(frame);
    let window = &signal[middle.saturating_sub(FRAME_SAMPLES)..signal.len().min(middle + FRAME_SAMPLES)];
    10.0 * (dot(window, window) + f32::MIN_POSITIVE).log10()
}

/// Forward and then backward, so that nothing is delayed.
fn band_pass(samples: &mut [f32]) {
    let [low, high] = [BAND_HZ.0, BAND_HZ.1].map(|hz| 1.0 - (-TAU * hz / RATE as f32).exp());
    for _ in 0..2 {
        let (mut rumble, mut smooth) = (0.0, 0.0);
        for sample in samples.iter_mut() {
            // The tiny offset keeps digital silence from becoming denormal.
            rumble += low * (*sample + 1e-12 - rumble);
            smooth += high * (*sample + 2e-12 - rumble - smooth);
            *sample = smooth;
        }
        samples.reverse();
    }
}

fn candidates(band: &[f32], middle: usize, doubt: f32) -> Vec<Candidate> {
    let first = middle - LONGEST_LAG - 2;
    let mut energies = vec![0.0];
    for sample in &band[first..=middle + LONGEST_LAG + 2] {
        energies.push(energies[energies.len() - 1] + f64::from(sample * sample));
    }
    let correlation = |lag: usize| {
        let length = lag.max(SHORTEST_WINDOW);
        let start = middle - (lag + length) / 2;
        let energy = |start: usize| energies[start - first + length] - energies[start - first];
        let scale = (energy(start) * energy(start + lag)).sqrt() as f32;
        dot(&band[start..][..length], &band[start + lag..][..length]) / (scale + f32::MIN_POSITIVE)
    };
    let correlations: Vec<f32> = (SHORTEST_LAG - 1..=LONGEST_LAG + 1).map(correlation).collect();
    let peak = |(lag, &[before, here, after]): (usize, &[f32; 3])| {
        (here > LEAST_CORRELATION && here > before && here >= after).then(|| {
            // Rounding can leave a flat peak with no curvature at all.
            let shift = (0.5 * (after - before) / (2.0 * here - before - after).max(f32::EPSILON)).clamp(-0.5, 0.5);
            let (lag, height) = (lag as f32 + shift, here + 0.25 * shift * (after - before));
            let octaves = (RATE as f32 / lag).log2();
            Candidate { octaves, cost: VOICED_CORRELATION - height + doubt + LOW_COST * (7.0 - octaves) }
        })
    };
    let mut peaks: Vec<_> = (SHORTEST_LAG..).zip(correlations.array_windows()).filter_map(peak).collect();
    peaks.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    peaks.truncate(CANDIDATES);
    peaks
}

/// In each frame, the choice after the last candidate is to have no voice.
fn best_path(frames: &[Vec<Candidate>], usual_octaves: Option<f32>) -> Vec<Option<f32>> {
    let (mut costs, mut earlier, mut origins) = (vec![0.0], &[][..], Vec::with_capacity(frames.len()));
    for frame in frames {
        let arrive = |choice: usize| {
            let here = frame.get(choice);
            let step = |from: usize| match (earlier.get(from), here) {
                (Some::<&Candidate>(from), Some(to)) => JUMP_COST * (from.octaves - to.octaves).abs(),
                (None, None) => 0.0,
                _ => SWITCH_COST,
            };
            let stray = |octaves: f32| usual_octaves.map_or(0.0, |usual| ((octaves - usual).abs() - 0.5).max(0.0));
            let own = here.map_or(0.0, |it| it.cost + STRAY_COST * stray(it.octaves));
            cheapest(costs.iter().enumerate().map(|(from, cost)| cost + step(from) + own))
        };
        let (from, arrivals): (Vec<usize>, Vec<f32>) = (0..=frame.len()).map(arrive).unzip();
        let (_, least) = cheapest(arrivals.iter().copied());
        (costs, earlier) = (arrivals.into_iter().map(|cost| cost - least).collect(), frame);
        origins.push(from);
    }
    let (mut choice, _) = cheapest(costs.into_iter());
    let mut path = vec![None; frames.len()];
    for index in (0..frames.len()).rev() {
        path[index] = frames[index].get(choice).map(|candidate| candidate.octaves);
        choice = origins[index][choice];
    }
    path
}

fn cheapest(costs: impl Iterator<Item = f32>) -> (usize, f32) {
    costs.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
}
