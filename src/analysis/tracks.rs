//! The twelve parameters of ten Bosch (1991), every 10 ms: five formants, their widths, energy and voicing.

use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::Arc;

use realfft::num_complex::Complex32;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

use super::audio_file;
use super::prediction::Predictor;
use super::spectrogram::{cut, hann};
pub use super::tracking::FORMANTS;
use super::tracking::Tracker;
use crate::dsp::Resonance;
use crate::program::FRAME_MS;

/// The frequency below which a voice has five formants: about 5000 Hz for men, and 5500 Hz for women.
pub const CEILINGS_HZ: RangeInclusive<f32> = 4000.0..=8000.0;

const FORMANT_WINDOW_MS: f32 = 28.0;
/// Three periods of the lowest voice.
const VOICING_WINDOW_MS: f32 = 44.0;
const PITCHES_HZ: RangeInclusive<f32> = 68.0..=600.0;
/// A voice is looked for in this band, above the rumble of a room.
const VOICING_BAND_HZ: RangeInclusive<f32> = 60.0..=1200.0;
/// The band of F2 and F3.
const UPPER_BAND_HZ: RangeInclusive<f32> = 900.0..=3200.0;
/// A voiced frame is at least this much like itself a period later, and at most this far below the loudest.
const LEAST_PERIODICITY: f32 = 0.6;
const VOICED_RANGE_DB: f32 = 40.0;
const SILENCE_DB: f32 = -120.0;
/// One pair of poles more than there are formants takes up the slope of the source, or a nasal resonance.
const SPARE_POLE_PAIRS: usize = 1;
/// How much the poles of a frame with no voice count, against those of one that has.
const UNVOICED_WEIGHT: f32 = 0.5;

/// The sound in the middle of one frame. Levels are in decibels below a square wave at full scale.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Measure {
    pub formants: [Resonance; FORMANTS],
    pub energy_db: f32,
    /// The energy about F2 and F3, which tells whether they can be believed.
    pub upper_db: f32,
    pub voiced: bool,
}

pub fn of_file(path: &Path, ceiling_hz: f32) -> Result<Vec<Measure>, audio_file::Error> {
    Ok(audio_file::read(path, |sample_rate| Analyser::new(sample_rate, ceiling_hz))?.finish())
}

pub fn loudest_db(measures: &[Measure]) -> f32 {
    measures.iter().map(|measure| measure.energy_db).fold(SILENCE_DB, f32::max)
}

/// Takes samples as they come, and keeps only those that it still needs.
pub struct Analyser {
    samples_per_frame: f64,
    samples: Vec<f32>,
    /// How many samples came before those.
    dropped: usize,
    /// How many there must be before the next frame can be measured.
    needed: usize,
    formant_spectrum: Spectrum,
    voicing: Voicing,
    predictor: Predictor,
    tracker: Tracker,
    measures: Vec<Measure>,
}

impl Analyser {
    pub fn new(sample_rate: u32, ceiling_hz: f32) -> Self {
        let rate = sample_rate as f32;
        let formant_spectrum = Spectrum::new(FORMANT_WINDOW_MS, rate);
        // Just below half the sample rate a recorder's filter cuts the sound off, which looks like a formant.
        let band_hz = ceiling_hz.min(0.475 * rate);
        let pole_pairs = (FORMANTS as f32 * band_hz / ceiling_hz).round() as usize + SPARE_POLE_PAIRS;
        Self {
            samples_per_frame: f64::from(sample_rate) * f64::from(FRAME_MS) / 1000.0,
            samples: Vec::new(),
            dropped: 0,
            needed: (rate * VOICING_WINDOW_MS / 1000.0) as usize,
            predictor: Predictor::new(band_hz, formant_spectrum.bin_hz, pole_pairs),
            formant_spectrum,
            voicing: Voicing::new(rate),
            tracker: Tracker::new(ceiling_hz),
            measures: Vec::new(),
        }
    }

    pub fn finish(mut self) -> Vec<Measure> {
        while self.next_middle() < self.samples.len() {
            self.measure();
        }
        let faintest_db = loudest_db(&self.measures) - VOICED_RANGE_DB;
        let complete = |(measure, formants): (Measure, _)| Measure {
            formants,
            voiced: measure.voiced && measure.energy_db > faintest_db,
            ..measure
        };
        self.measures.into_iter().zip(self.tracker.finish()).map(complete).collect()
    }

    fn next_middle(&self) -> usize {
        ((self.measures.len() as f64 + 0.5) * self.samples_per_frame) as usize - self.dropped
    }

    fn measure(&mut self) {
        let middle = self.next_middle();
        let voiced = self.voicing.periodicity(&self.samples, middle) > LEAST_PERIODICITY;
        let spectrum = &mut self.formant_spectrum;
        spectrum.take(&self.samples, middle);
        self.tracker.push(&self.predictor.poles(&spectrum.power), if voiced { 1.0 } else { UNVOICED_WEIGHT });
        let (energy_db, upper_db) = (spectrum.db(*VOICING_BAND_HZ.start()..=f32::MAX), spectrum.db(UPPER_BAND_HZ));
        self.measures.push(Measure { energy_db, upper_db, voiced, ..Measure::default() });

        let window = self.voicing.spectrum.window.len();
        self.dropped += self.samples.drain(..middle.saturating_sub(window)).count();
        self.needed = self.next_middle() + window;
    }
}

impl Extend<f32> for Analyser {
    fn extend<I: IntoIterator<Item = f32>>(&mut self, samples: I) {
        for sample in samples {
            self.samples.push(sample);
            if self.samples.len() >= self.needed {
                self.measure();
            }
        }
    }
}

/// The power spectrum of a window of samples, padded so that its autocorrelation does not wrap round.
struct Spectrum {
    window: Vec<f32>,
    fft: Arc<dyn RealToComplex<f32>>,
    bin_hz: f32,
    /// The bins add up to the mean square of the samples.
    power: Vec<f32>,
}

impl Spectrum {
    fn new(window_ms: f32, rate: f32) -> Self {
        let mut window = hann((window_ms / 1000.0 * rate) as usize);
        let fft = RealFftPlanner::new().plan_fft_forward((window.len() * 7 / 5).next_power_of_two());
        let scale = (2.0 / fft.len() as f32 / window.iter().map(|weight| weight * weight).sum::<f32>()).sqrt();
        window.iter_mut().for_each(|weight| *weight *= scale);
        Self { window, bin_hz: rate / fft.len() as f32, fft, power: Vec::new() }
    }

    /// An offset in the samples is left out.
    fn take(&mut self, samples: &[f32], middle: usize) {
        let (mut input, mut bins) = (self.fft.make_input_vec(), self.fft.make_output_vec());
        cut(samples, middle, &self.window, &mut input);
        let offset = input.iter().sum::<f32>() / self.window.iter().sum::<f32>();
        input.iter_mut().zip(&self.window).for_each(|(sample, weight)| *sample -= offset * weight);
        self.fft.process(&mut input, &mut bins).expect("the plan made the buffers");
        self.power = bins.iter().map(Complex32::norm_sqr).collect();
    }

    fn bins(&self, band_hz: RangeInclusive<f32>) -> std::ops::Range<usize> {
        (band_hz.start() / self.bin_hz).ceil() as usize..((band_hz.end() / self.bin_hz) as usize).min(self.power.len())
    }

    fn db(&self, band_hz: RangeInclusive<f32>) -> f32 {
        (10.0 * self.power[self.bins(band_hz)].iter().sum::<f32>().log10()).max(SILENCE_DB)
    }
}

/// Finds a voice by the autocorrelation of the low frequencies, divided by the window's own (Boersma 1993).
struct Voicing {
    spectrum: Spectrum,
    /// A short transform, since the band is narrow.
    inverse: Arc<dyn ComplexToReal<f32>>,
    /// Each lag that may be a period, with the window's autocorrelation there.
    lags: Vec<(usize, f32)>,
}

impl Voicing {
    fn new(rate: f32) -> Self {
        let spectrum = Spectrum::new(VOICING_WINDOW_MS, rate);
        let length = ((6.0 * VOICING_BAND_HZ.end() / spectrum.bin_hz) as usize).next_power_of_two();
        let lag_rate = length as f32 * spectrum.bin_hz;
        let window = &spectrum.window;
        let overlap = |shift: usize| window.iter().zip(&window[shift..]).map(|(a, b)| a * b).sum::<f32>();
        let lags = (lag_rate / PITCHES_HZ.end()) as usize..(lag_rate / PITCHES_HZ.start()) as usize;
        let lags = lags.map(|lag| (lag, overlap((lag as f32 * rate / lag_rate) as usize) / overlap(0))).collect();
        Self { spectrum, inverse: RealFftPlanner::new().plan_fft_inverse(length), lags }
    }

    fn periodicity(&mut self, samples: &[f32], middle: usize) -> f32 {
        self.spectrum.take(samples, middle);
        let (mut bins, mut correlation) = (self.inverse.make_input_vec(), self.inverse.make_output_vec());
        self.spectrum.bins(VOICING_BAND_HZ).for_each(|bin| bins[bin].re = self.spectrum.power[bin]);
        self.inverse.process(&mut bins, &mut correlation).expect("the plan made the buffers, and they are real");
        // Low noise is like itself at short lags, but has no peak there.
        let is_peak = |lag: usize| correlation[lag] > correlation[lag - 1].max(correlation[lag + 1]);
        let peaks = self.lags.iter().filter(|(lag, _)| is_peak(*lag));
        peaks.map(|&(lag, overlap)| correlation[lag] / correlation[0] / overlap).fold(0.0, f32::max)
    }
}

#[cfg(test)]
mod tests {
    use std::f32::consts::PI;

    use super::*;

    const VOWEL: [(f32, f32); FORMANTS] =
        [(640.0, 80.0), (1190.0, 90.0), (2390.0, 130.0), (3400.0, 200.0), (4400.0, 250.0)];

    /// Half a second of the harmonics of 100 Hz, as a tube with these resonances shapes them.
    fn vowel(rate: u32) -> Vec<f32> {
        let tube = VOWEL.into_iter().chain((0..40).map(|above| (5500.0 + 1000.0 * above as f32, 400.0)));
        let gain = |hz: f32| {
            let pole =
                |(centre, width): (f32, f32)| Complex32::new(1.0 - (hz / centre).powi(2), hz * width / centre.powi(2));
            tube.clone().map(pole).product::<Complex32>().inv() * 2.0 / hz
        };
        let harmonics: Vec<_> = (1..(rate / 200).min(70)).map(|n| (n, gain(100.0 * n as f32))).collect();
        let phase = |n: u32, sample: u32| 2.0 * PI * (100 * n * sample % rate) as f32 / rate as f32;
        let sample = |at| harmonics.iter().map(|&(n, gain)| (gain * Complex32::cis(phase(n, at))).re).sum();
        (0..rate / 2).map(sample).collect()
    }

    fn analyse(samples: impl IntoIterator<Item = f32>, rate: u32) -> Vec<Measure> {
        let mut analyser = Analyser::new(rate, 5000.0);
        analyser.extend(samples);
        analyser.finish()
    }

    #[test]
    fn the_formants_of_a_vowel_are_found_at_any_rate() {
        for (rate, formants) in [(8000, 3), (16_000, 5), (22_050, 5), (44_100, 5)] {
            let measures = analyse(vowel(rate), rate);
            assert_eq!(measures.len(), 50);
            assert!(measures[25].voiced);
            for (found, (hz, width_hz)) in measures[25].formants.iter().zip(VOWEL).take(formants) {
                assert!((found.hz / hz - 1.0).abs() < 0.03, "{found:?} at {rate} Hz");
                assert!((0.5..2.0).contains(&(found.width_hz / width_hz)), "{found:?} at {rate} Hz");
            }
        }
    }

    #[test]
    fn tracks_run_on_through_silence_and_noise_which_have_no_voice() {
        let mut state = 1u32;
        let noise = std::iter::repeat_with(move || {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            state as f32 / u32::MAX as f32 - 0.5
        });
        let measures = analyse([0.0; 8000].into_iter().chain(vowel(16_000)).chain(noise.take(8000)), 16_000);
        let voiced: Vec<usize> = (0..measures.len()).filter(|&frame| measures[frame].voiced).collect();
        assert!((46..=54).contains(&voiced.len()) && voiced[0] >= 47, "{voiced:?}");
        assert!(measures.iter().flat_map(|measure| measure.formants).all(|it| (150.0..5000.0).contains(&it.hz)));
        // Uniform noise of this height has a power of 1/12.
        assert!((measures[125].energy_db + 10.8).abs() < 1.0, "{:?}", measures[125]);
        assert_eq!(measures[10].energy_db, SILENCE_DB);
    }
}
