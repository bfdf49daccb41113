//! Takes steady noise and hum out of a recording. Left in, they would be copied as a hiss or as a low voice.
//!
//! The noise is measured in the pauses. A recording whose pauses are quiet, or that has none, stays as it is.

use realfft::RealFftPlanner;
use realfft::num_complex::Complex32;

use super::recording::RATE;
use crate::analysis::numbers::{dot, mean};
use crate::analysis::progress::{Cancelled, Progress};
use crate::analysis::spectrogram::hann;

const WINDOW_SAMPLES: usize = 512;
const HOP_SAMPLES: usize = WINDOW_SAMPLES / 4;
const BINS: usize = WINDOW_SAMPLES / 2 + 1;
/// The sum of the squares of the Hann windows that overlap at any sample.
const OVERLAP_GAIN: f32 = 1.5;
/// Levels are those of blocks of 50 ms.
const BLOCK_SAMPLES: usize = RATE / 20;
/// A pause is at least so many blocks, whose levels lie within this range. Few sounds of speech are as steady.
const PAUSE_BLOCKS: usize = 5;
const STEADY_RANGE_DB: f32 = 6.0;
/// Noise is always there, so no more than this share of the blocks may be clearly below it, as in a fade.
const MOST_QUIETER: f32 = 0.05;
/// Noise is removed if it lies this far below the speech. Any nearer, it may be the sound itself.
const NOISE_DB: std::ops::Range<f32> = 7.0..29.0;
/// Nearer than this, it must be heard for longer than a nasal or a hiss could last: in so many overlapping pauses.
const NEAR_NOISE_DB: f32 = 20.0;
const NEAR_PAUSES: usize = 4;
/// A block this far below the loudest is digital silence, as an editor leaves it.
const DIGITAL_SILENCE_DB: f32 = 80.0;
/// The periods of a voice, and those of the mains at 50 and 60 Hz.
const VOICE_LAGS: std::ops::RangeInclusive<usize> = RATE / 500..=RATE / 50;
const MAINS_LAGS: [usize; 2] = [RATE / 50, RATE.div_ceil(60)];
const VOICE_CORRELATION: f32 = 0.7;
const MAINS_MARGIN: f32 = 0.15;

/// The share of a bin's estimated speech that comes from the window before (Ephraim and Malah 1984).
const MEMORY: f32 = 0.9;
/// The noise in one window is often above its mean.
const OVERESTIMATE: f32 = 1.5;
const LEAST_GAIN: f32 = 0.03;

type Spectrum = [f32; BINS];

/// By a Wiener filter.
pub fn remove(samples: &mut Vec<f32>, progress: &Progress) -> Result<(), Cancelled> {
    let Some(noise) = spectrum_of_pauses(samples) else { return Ok(()) };
    let (mut transform, inverse) = (Transform::new(), RealFftPlanner::new().plan_fft_inverse(WINDOW_SAMPLES));
    let (mut cleaned, mut output) = (vec![0.0; samples.len() + 2 * WINDOW_SAMPLES], inverse.make_output_vec());
    let mut last_ratios = [0.0f32; BINS];
    // Counted from one window before the recording.
    for start in (0..samples.len() + WINDOW_SAMPLES).step_by(HOP_SAMPLES) {
        progress.report(start, cleaned.len())?;
        let mut bins = transform.of(samples, start as isize - WINDOW_SAMPLES as isize);
        for ((bin, noise), last_ratio) in bins.iter_mut().zip(noise).zip(&mut last_ratios) {
            let heard = bin.norm_sqr() / (OVERESTIMATE * noise);
            let ratio = MEMORY * *last_ratio + (1.0 - MEMORY) * (heard - 1.0).max(0.0);
            let gain = (1.0 - (1.0 + ratio).recip()).max(LEAST_GAIN);
            *last_ratio = gain * gain * heard;
            *bin *= gain / (OVERLAP_GAIN * WINDOW_SAMPLES as f32);
        }
        inverse.process(&mut bins, &mut output).expect("the plan made the buffers, and the gains are real");
        for ((sum, sample), weight) in cleaned[start..].iter_mut().zip(&output).zip(&transform.window) {
            *sum += sample * weight;
        }
    }
    *samples = cleaned[WINDOW_SAMPLES..][..samples.len()].to_vec();
    Ok(())
}

/// The mean power of each bin in the pauses, if that is worth removing.
fn spectrum_of_pauses(samples: &[f32]) -> Option<Spectrum> {
    let levels_db: Vec<f32> = samples.chunks_exact(BLOCK_SAMPLES).map(level_db).collect();
    let silence_db = levels_db.iter().copied().reduce(f32::max)? - DIGITAL_SILENCE_DB;
    let steady_db = |blocks: &[f32]| {
        let (low, high) = blocks.iter().fold((f32::MAX, f32::MIN), |(low, high), &db| (low.min(db), high.max(db)));
        mean(blocks.iter().copied()).filter(|_| low > silence_db && high - low < STEADY_RANGE_DB)
    };
    let stretches = levels_db.windows(PAUSE_BLOCKS).enumerate();
    let steady: Vec<(usize, f32)> = stretches.filter_map(|(first, it)| Some((first, steady_db(it)?))).collect();
    let &(quietest, floor_db) = steady.iter().min_by(|a, b| a.1.total_cmp(&b.1))?;

    let quieter = levels_db.iter().filter(|db| (silence_db..floor_db - STEADY_RANGE_DB).contains(db)).count();
    let speech = levels_db.iter().filter(|&&db| db > floor_db + STEADY_RANGE_DB);
    let speech_db = 10.0 * mean(speech.map(|db| 10f32.powf(0.1 * db)))?.log10();
    let pause = |first: usize| &samples[first * BLOCK_SAMPLES..][..PAUSE_BLOCKS * BLOCK_SAMPLES];
    let pauses = || steady.iter().filter(|(_, db)| *db < floor_db + 0.5 * STEADY_RANGE_DB);
    if quieter as f32 > MOST_QUIETER * levels_db.len() as f32
        || !NOISE_DB.contains(&(speech_db - floor_db))
        || speech_db - floor_db < NEAR_NOISE_DB && pauses().count() < NEAR_PAUSES
        || is_voice(pause(quietest))
    {
        return None;
    }

    let (mut transform, mut sums, mut count) = (Transform::new(), [0.0; BINS], 0.0);
    for &(first, _) in pauses() {
        for window in pause(first).windows(WINDOW_SAMPLES).step_by(WINDOW_SAMPLES) {
            sums.iter_mut().zip(transform.of(window, 0)).for_each(|(sum, bin)| *sum += bin.norm_sqr());
            count += 1.0;
        }
    }
    // A bin with no noise at all would divide by zero.
    let least = 1e-9 * sums.into_iter().fold(0.0, f32::max);
    Some(sums.map(|sum| (sum.max(least) / count).max(1e-20)))
}

/// Less any offset.
fn level_db(block: &[f32]) -> f32 {
    let offset = mean(block.iter().copied()).unwrap_or_default();
    10.0 * (mean(block.iter().map(|sample| (sample - offset).powi(2))).unwrap_or_default() + 1e-20).log10()
}

/// Whether it has a period that is not that of the mains, as a soft note has.
fn is_voice(samples: &[f32]) -> bool {
    // Rumble is like itself at any short lag, but its differences are not.
    let steps: Vec<f32> = samples.array_windows().map(|[before, after]| after - before).collect();
    let correlation = |lag: usize| {
        let (early, late) = (&steps[..steps.len() - lag], &steps[lag..]);
        dot(early, late) / (dot(early, early).sqrt() * dot(late, late).sqrt() + f32::MIN_POSITIVE)
    };
    let best = VOICE_LAGS.map(correlation).fold(0.0, f32::max);
    best > VOICE_CORRELATION && MAINS_LAGS.into_iter().all(|lag| correlation(lag) < best - MAINS_MARGIN)
}

struct Transform {
    fft: std::sync::Arc<dyn realfft::RealToComplex<f32>>,
    window: Vec<f32>,
    input: Vec<f32>,
}

impl Transform {
    fn new() -> Self {
        let fft = RealFftPlanner::new().plan_fft_forward(WINDOW_SAMPLES);
        Self { input: fft.make_input_vec(), window: hann(WINDOW_SAMPLES), fft }
    }

    fn of(&mut self, samples: &[f32], first: isize) -> Vec<Complex32> {
        for ((input, weight), place) in self.input.iter_mut().zip(&self.window).zip(first..) {
            *input = weight * samples.get(place as usize).unwrap_or(&0.0);
        }
        let mut bins = self.fft.make_output_vec();
        self.fft.process(&mut self.input, &mut bins).expect("the plan made the buffers");
        bins
    }
}
