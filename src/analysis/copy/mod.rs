//! Copies a voice: from a recording to the frames that make the mixed synthesizer sound like it.
//!
//! ```text
//! recording ─┬─► pitch ─► spectrum ─────┬─► fit ─► points
//!            └─► tracks ─► expectation ─┘
//! ```

pub mod contrast;
mod envelopes;
mod expectation;
mod fit;
mod noise;
mod pitch;
mod recording;
mod spectrum;
#[cfg(test)]
mod tests;

use super::numbers::{bridged, mean, median};
use super::progress::{Cancelled, Progress};
use super::tracks::{Analyser, FORMANTS};
use crate::motion::courses::Point;
use crate::program::{FRAME_MS, Track};
use contrast::Contrast;
pub use envelopes::Spectra;
use fit::{Prior, Target};
pub use recording::{RATE, Recording};
pub use spectrum::Meter;
use spectrum::UNVOICED_HZ;

pub const FRAME_SAMPLES: usize = RATE * FRAME_MS as usize / 1000;
/// The mean level of speech, in the decibels of rule files. It is about -21 LUFS in one channel.
pub const SPEECH_LEVEL_DB: f32 = 59.0;

/// A voice above this pitch is taken to have a woman's tract. The ceilings are as in [`Analyser`].
const HIGH_VOICE_HZ: f32 = 155.0;
const CEILINGS_HZ: (f32, f32) = (5000.0, 5600.0);
/// The crossover of a recording with no voice, where it is never heard.
const UNHEARD_CROSSOVER_HZ: f32 = 2000.0;
/// Frames this far below the mean are pauses, and do not count toward it, as in ITU-R BS.1770.
const GATE_DB: f32 = 20.0;
/// Nor do those this far below the level that so many frames pass, however long the pauses are.
const LOUD_GATE_DB: f32 = 32.0;
const LOUD_FRAMES: usize = 30;
/// Nor does the room's noise: the top of so many frames in a row and a margin, if that is this far below that level.
const NOISE_FRAMES: usize = 100;
const NOISE_MARGIN_DB: f32 = 3.0;
const NOISE_BELOW_DB: f32 = 15.0;
/// Below this, in decibels of full scale, a recording holds no more than the last bit's noise.
const SILENCE_DB: f32 = -85.0;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("it is silent, or shorter than {FRAME_MS} ms")]
    Silent,
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

pub struct Analysis {
    /// One for each frame, and at least one. The pitch is a MIDI key, and is bridged where there is no voice.
    pub points: Vec<Point>,
    /// The median pitch of the voice.
    pub key: f32,
    /// That of the recording, which is more than that of the points.
    pub contrast: Contrast,
    pub spectra: Spectra,
}

impl Analysis {
    /// With the recording's own contrast in the voice. Noise would whistle in narrower formants.
    pub fn sharpened(mut self) -> Self {
        let factors = contrast::narrowing(&self.points, self.contrast);
        let voiced = self.points.iter_mut().filter(|point| point.voiced > 0.0);
        voiced.for_each(|point| *point = contrast::narrowed(point, factors));
        self
    }
}

/// The level is brought to [`SPEECH_LEVEL_DB`], whatever that of the recording.
pub fn analyse(recording: &Recording) -> Result<Analysis, Error> {
    analyse_with(recording, &Progress::UNWATCHED)
}

pub fn analyse_with(recording: &Recording, progress: &Progress) -> Result<Analysis, Error> {
    let pitches = pitch::track(&recording.samples, &progress.part(0.0..0.1))?;
    let usual_hz = median(pitches.iter().flatten().copied()).unwrap_or(UNVOICED_HZ);
    let meter = Meter::new(recording);
    let crossovers_hz = crossovers_hz(&meter, &pitches, &progress.part(0.1..0.2))?;
    let keys = bridged(&pitches.iter().map(|f0_hz| f0_hz.map(key_of)).collect::<Vec<_>>(), key_of(usual_hz));
    let (mut points, mut spectra) = (Vec::new(), Spectra { targets: Vec::new(), gain_db: 0.0 });
    for (frame, &f0_hz) in pitches.iter().enumerate() {
        progress.part(0.2..0.25).report(frame, pitches.len())?;
        let mut point = Point { voiced: if f0_hz.is_some() { 100.0 } else { 0.0 }, ..Point::default() };
        (point.frame[Track::Pitch], point.frame[Track::Crossover]) = (keys[frame], crossovers_hz[frame]);
        points.push(point);
        spectra.targets.push(Target::new(&meter.bands(middle_sample(frame), f0_hz.unwrap_or(UNVOICED_HZ)), f0_hz));
    }
    let priors = priors(recording, &pitches, usual_hz, &progress.part(0.25..0.4))?;
    spectra.fit(&mut points, &priors, &progress.part(0.4..0.95))?;

    let level_db = level_of_speech_db(&points).filter(|&db| db > SILENCE_DB).ok_or(Error::Silent)?;
    spectra.gain_db = SPEECH_LEVEL_DB - level_db;
    points.iter_mut().for_each(|point| point.level_db += spectra.gain_db);
    let contrasts = progress.part(0.95..1.0).map(points.len(), |frame| {
        let f0_hz = pitches[frame].filter(|_| contrast::is_clear(&points[frame]));
        f0_hz.map(|hz| contrast::of_spectrum(&meter.bands(middle_sample(frame), hz))).unwrap_or_default()
    })?;
    let contrast = contrast::mean_of(&contrasts);
    Ok(Analysis { points, key: key_of(usual_hz), contrast, spectra })
}

/// The level of the mean power, without the pauses.
pub fn speech_level_db(levels_db: impl Iterator<Item = f32> + Clone) -> Option<f32> {
    gated_level_db(levels_db, f32::MIN)
}

/// The same for one recording, which may be nearly all pause.
fn level_of_speech_db(points: &[Point]) -> Option<f32> {
    let mut levels_db: Vec<f32> = points.iter().map(|point| point.level_db).collect();
    let tops_db = levels_db.windows(NOISE_FRAMES).map(|run| run.iter().copied().fold(f32::MIN, f32::max));
    let noise_db = tops_db.fold(f32::MAX, f32::min) + NOISE_MARGIN_DB;
    levels_db.sort_by(|a, b| b.total_cmp(a));
    let gate_db = levels_db.get(LOUD_FRAMES).map_or(f32::MIN, |db| {
        if noise_db < db - NOISE_BELOW_DB { noise_db.max(db - LOUD_GATE_DB) } else { db - LOUD_GATE_DB }
    });
    gated_level_db(points.iter().map(|point| point.level_db), gate_db)
}

fn gated_level_db(levels_db: impl Iterator<Item = f32> + Clone, least_gate_db: f32) -> Option<f32> {
    let above = |gate_db: f32| {
        let powers = levels_db.clone().filter(|&db| db > gate_db).map(|db| 10f32.powf(0.1 * db));
        mean(powers).map(|power| 10.0 * power.log10())
    };
    above((above(f32::MIN)? - GATE_DB).max(least_gate_db))
}

fn key_of(hz: f32) -> f32 {
    69.0 + 12.0 * (hz / 440.0).log2()
}

fn middle_sample(frame: usize) -> usize {
    frame * FRAME_SAMPLES + FRAME_SAMPLES / 2
}

fn priors(
    recording: &Recording,
    pitches: &[Option<f32>],
    usual_hz: f32,
    progress: &Progress,
) -> Result<Vec<Prior>, Cancelled> {
    let ceiling_hz = if usual_hz > HIGH_VOICE_HZ { CEILINGS_HZ.1 } else { CEILINGS_HZ.0 };
    let mut tracker = Analyser::new(RATE as u32, ceiling_hz);
    for (frame, samples) in recording.samples.chunks(FRAME_SAMPLES).enumerate() {
        progress.report(frame, pitches.len())?;
        tracker.extend(samples.iter().copied());
    }
    let prior = |(tracked, f0_hz): (_, &Option<f32>)| {
        expectation::prior(tracked, f0_hz.is_some(), ceiling_hz / FORMANTS as f32)
    };
    Ok(tracker.finish().iter().zip(pitches).map(prior).collect())
}

/// Each is the geometric mean of a frame's own and its neighbours', since one frame tells little.
fn crossovers_hz(meter: &Meter, pitches: &[Option<f32>], progress: &Progress) -> Result<Vec<f32>, Cancelled> {
    let measure = |frame: usize| pitches[frame].map(|hz| meter.crossover_hz(middle_sample(frame), hz).ln());
    let logs = bridged(&progress.map(pitches.len(), measure)?, UNHEARD_CROSSOVER_HZ.ln());
    let beside = |frame: usize| logs[frame.saturating_sub(1)] + logs[(frame + 1).min(logs.len() - 1)];
    Ok((0..logs.len()).map(|frame| (0.5 * logs[frame] + 0.25 * beside(frame)).exp()).collect())
}
