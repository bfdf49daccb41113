//! What is measured in one frame: the power about each harmonic, and where the voice turns to noise.

use std::f32::consts::{PI, TAU};
use std::ops::Range;
use std::sync::Arc;

use realfft::num_complex::Complex32;
use realfft::{RealFftPlanner, RealToComplex};

use super::recording::{RATE, Recording};
use crate::analysis::spectrogram::hann;

/// Holds three periods of the lowest voice.
const FFT_SAMPLES: usize = 1024;
const BIN_HZ: f32 = RATE as f32 / FFT_SAMPLES as f32;
/// With three periods under a Hann window, the power does not depend on where the pulses fall (Morise 2015).
const WINDOW_PERIODS: f32 = 3.0;
/// A frame with no voice is measured as if it had this pitch.
pub const UNVOICED_HZ: f32 = 150.0;
/// A band is at least this wide, and this share of its frequency more.
const NARROWEST_BAND_HZ: f32 = 60.0;
const BAND_WIDENING: f32 = 0.025;
/// Nothing is believed this far below a frame's strongest band, or below this density.
const RANGE_DB: f32 = 75.0;
const FAINTEST_DB: f32 = -150.0;

const MEL_CORNER_HZ: f32 = 700.0;

const PERIODICITY_PERIODS: f32 = 2.5;
const CROSSOVERS_HZ: (f32, f32) = (500.0, 12_000.0);
const CROSSOVER_STEPS: usize = 32;
const PERIODICITY_EDGES_HZ: [f32; 9] = [100.0, 600.0, 1200.0, 1900.0, 2700.0, 3600.0, 4700.0, 6000.0, 7100.0];

/// The mean power in each hertz of a narrow band.
#[derive(Clone, Copy, Debug)]
pub struct Band {
    pub hz: f32,
    pub width_hz: f32,
    pub db: f32,
}

pub struct Meter<'a> {
    recording: &'a Recording,
    fft: Arc<dyn RealToComplex<f32>>,
}

impl<'a> Meter<'a> {
    pub fn new(recording: &'a Recording) -> Self {
        Self { recording, fft: RealFftPlanner::new().plan_fft_forward(FFT_SAMPLES) }
    }

    pub fn bands(&self, middle: usize, f0_hz: f32) -> Vec<Band> {
        let bins = self.transform(middle as isize, &window(f0_hz, WINDOW_PERIODS));
        let mut sums = vec![0.0f64];
        bins.iter().for_each(|bin| sums.push(sums[sums.len() - 1] + f64::from(bin.norm_sqr())));
        let power_below = |hz: f32| {
            let place = hz / BIN_HZ + 0.5;
            let bin = (place as usize).min(bins.len() - 1);
            sums[bin] + f64::from(place - bin as f32) * (sums[bin + 1] - sums[bin])
        };
        bands(f0_hz, self.recording.top_hz, |hz| {
            (power_below(hz.end) - power_below(hz.start)) as f32 / (hz.end - hz.start)
        })
    }

    /// The power in triangular bands that are evenly spaced in mels.
    pub fn mel_bands<const N: usize>(&self, middle: usize) -> [f32; N] {
        let bins = self.transform(middle as isize, &window(UNVOICED_HZ, WINDOW_PERIODS));
        let ratio = 1.0 + self.recording.top_hz / MEL_CORNER_HZ;
        let edge = |index: usize| MEL_CORNER_HZ * (ratio.powf(index as f32 / (N + 1) as f32) - 1.0) / BIN_HZ;
        std::array::from_fn(|band| {
            let [low, centre, high] = [band, band + 1, band + 2].map(edge);
            let weight = |bin: f32| ((bin - low) / (centre - low)).min((high - bin) / (high - centre));
            (low as usize + 1..=high as usize).map(|bin| weight(bin as f32) * bins[bin].norm_sqr()).sum()
        })
    }

    /// The crossover that best explains how like itself each band is one period later.
    pub fn crossover_hz(&self, middle: usize, f0_hz: f32) -> f32 {
        let (window, period) = (window(f0_hz, PERIODICITY_PERIODS), RATE as f32 / f0_hz);
        let lag = period.round() as isize;
        let [early, late] = [0, lag].map(|shift| self.transform(middle as isize - lag / 2 + shift, &window));
        let periodicity = |&[low_hz, high_hz]: &[f32; 2]| {
            let bins = (low_hz / BIN_HZ) as usize..(high_hz / BIN_HZ) as usize;
            let energy = |side: &[Complex32]| side[bins.clone()].iter().map(Complex32::norm_sqr).sum::<f32>();
            // The size of the sum, not its real part: a small error in the period only turns a band's phase.
            let step = Complex32::cis(TAU * (period - lag as f32) / FFT_SAMPLES as f32);
            let cross = bins.clone().rev().fold(Complex32::ZERO, |sum, bin| sum * step + late[bin] * early[bin].conj());
            let share = cross.norm() / (energy(&early).sqrt() * energy(&late).sqrt() + f32::MIN_POSITIVE);
            // Noise too is a little like itself, in so narrow a band and so short a window.
            let chance = (PI / 4.0 / (0.5 * (high_hz - low_hz) * window.len() as f32 / RATE as f32)).sqrt().min(0.7);
            (low_hz.midpoint(high_hz), share, chance)
        };
        let bands = PERIODICITY_EDGES_HZ.array_windows().filter(|[_, high_hz]| *high_hz <= self.recording.top_hz);
        let bands: Vec<_> = bands.map(periodicity).collect();
        let error = |crossover_hz: f32| -> f32 {
            let of_band = |&(hz, share, chance): &(f32, f32, f32)| {
                let periodic = (1.0 + (hz / crossover_hz).powi(4)).recip();
                (share - (periodic * periodic + chance * chance * (1.0 - periodic).powi(2)).sqrt()).powi(2)
            };
            bands.iter().map(of_band).sum()
        };
        let (lowest, highest) = CROSSOVERS_HZ;
        let steps =
            (0..=CROSSOVER_STEPS).map(|step| lowest * (highest / lowest).powf(step as f32 / CROSSOVER_STEPS as f32));
        steps.map(|hz| (hz, error(hz))).min_by(|a, b| a.1.total_cmp(&b.1)).map_or(highest, |(hz, _)| hz)
    }

    /// Scaled so that the bins' powers add up to the mean square of the samples, less any offset.
    fn transform(&self, middle: isize, window: &[f32]) -> Vec<Complex32> {
        let (mut input, mut bins) = (self.fft.make_input_vec(), self.fft.make_output_vec());
        let first = middle - window.len() as isize / 2;
        for (place, (input, weight)) in (first..).zip(input.iter_mut().zip(window)) {
            *input = weight * usize::try_from(place).ok().and_then(|it| self.recording.samples.get(it)).unwrap_or(&0.0);
        }
        let offset = input.iter().sum::<f32>() / window.iter().sum::<f32>();
        input.iter_mut().zip(window).for_each(|(sample, weight)| *sample -= offset * weight);
        self.fft.process(&mut input, &mut bins).expect("the plan made the buffers");
        bins
    }
}

/// A band for each harmonic or, where the ear cannot part them, for each few.
pub fn bands(f0_hz: f32, top_hz: f32, density: impl Fn(Range<f32>) -> f32) -> Vec<Band> {
    let (mut bands, mut low_hz) = (Vec::new(), 0.5 * f0_hz);
    loop {
        let width_hz = f0_hz * ((NARROWEST_BAND_HZ + BAND_WIDENING * low_hz) / f0_hz).ceil();
        if low_hz + width_hz > top_hz {
            break;
        }
        bands.push(Band {
            hz: low_hz + 0.5 * width_hz,
            width_hz,
            db: 10.0 * density(low_hz..low_hz + width_hz).log10(),
        });
        low_hz += width_hz;
    }
    let floor_db = bands.iter().map(|band| band.db - RANGE_DB).fold(FAINTEST_DB, f32::max);
    bands.iter_mut().for_each(|band| band.db = band.db.max(floor_db));
    bands
}

fn window(f0_hz: f32, periods: f32) -> Vec<f32> {
    let length = ((periods * RATE as f32 / f0_hz).round() as usize).min(FFT_SAMPLES);
    // The mean square of a Hann window is 3/8.
    let scale = (2.0 / (FFT_SAMPLES as f32 * 0.375 * length as f32)).sqrt();
    hann(length).into_iter().map(|weight| scale * weight).collect()
}
