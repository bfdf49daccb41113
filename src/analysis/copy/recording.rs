//! A recording, at the one sample rate at which it is analysed.

use std::path::Path;

use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Fft, FixedSync, Resampler};

use super::noise;
use crate::analysis::audio_file::{self, Error};
use crate::analysis::progress::{Cancelled, Progress};

pub const RATE: usize = 16_000;
const MAX_MINUTES: u64 = 10;
/// Just below half the sample rate, a recorder's filter cuts the sound off.
const USABLE_SHARE: f32 = 0.45;
pub const TOP_HZ: f32 = USABLE_SHARE * RATE as f32;
const CHUNK_SAMPLES: usize = 4096;
/// A floating-point file may hold any number. Squares of more than this could overflow.
const LARGEST_SAMPLE: f32 = 1000.0;

pub struct Recording {
    /// At [`RATE`].
    pub samples: Vec<f32>,
    /// The highest frequency that it holds as it was.
    pub top_hz: f32,
}

impl Recording {
    /// Without its steady noise.
    pub fn read(path: &Path) -> Result<Self, Error> {
        Self::read_with(path, MAX_MINUTES, &Progress::UNWATCHED)
    }

    /// The same, refusing one that lasts more than `minutes`.
    pub fn read_with(path: &Path, minutes: u64, progress: &Progress) -> Result<Self, Error> {
        let recording = audio_file::read_up_to(path, minutes, &progress.part(0.0..0.7), Converter::new)?.finish();
        Ok(recording.cleaned(&progress.part(0.7..1.0))?)
    }

    pub(super) fn cleaned(mut self, progress: &Progress) -> Result<Self, Cancelled> {
        noise::remove(&mut self.samples, progress).map(|()| self)
    }

    pub fn of(samples: &[f32], sample_rate: u32) -> Self {
        let mut converter = Converter::new(sample_rate);
        converter.extend(samples.iter().copied());
        converter.finish()
    }
}

/// Resamples as the samples come, so that a high rate costs no memory.
struct Converter {
    sample_rate: usize,
    /// `None` if the rate is right already.
    resampler: Option<Fft<f32>>,
    waiting: Vec<f32>,
    taken: usize,
    samples: Vec<f32>,
}

impl Converter {
    fn new(sample_rate: u32) -> Self {
        let sample_rate = sample_rate as usize;
        let resampler = (sample_rate != RATE).then(|| {
            // Long transforms keep the filter's edge above the usable band.
            let (chunk, window) = (CHUNK_SAMPLES * sample_rate.div_ceil(RATE), rubato::WindowFunction::BlackmanHarris2);
            Fft::new_custom(sample_rate, RATE, chunk, 1, 1, window, FixedSync::Both).expect("no rate or size is zero")
        });
        Self { sample_rate, resampler, waiting: Vec::new(), taken: 0, samples: Vec::new() }
    }

    fn push(&mut self, sample: f32) {
        let Some(resampler) = &mut self.resampler else { return self.samples.push(sample) };
        self.waiting.push(sample);
        if self.waiting.len() == resampler.input_frames_next() {
            let input = InterleavedSlice::new(&self.waiting, 1, self.waiting.len()).expect("it holds one channel");
            self.samples.extend(resampler.process(&input, None).expect("it has the size asked for").take_data());
            self.waiting.clear();
        }
    }

    fn finish(mut self) -> Recording {
        let delay = self.resampler.as_ref().map_or(0, Resampler::output_delay);
        let end = delay + (self.taken as u64 * RATE as u64 / self.sample_rate as u64) as usize;
        while self.samples.len() < end {
            self.push(0.0);
        }
        self.samples.truncate(end);
        self.samples.drain(..delay);
        Recording { samples: self.samples, top_hz: USABLE_SHARE * self.sample_rate.min(RATE) as f32 }
    }
}

impl Extend<f32> for Converter {
    fn extend<I: IntoIterator<Item = f32>>(&mut self, samples: I) {
        for sample in samples {
            self.taken += 1;
            self.push(sample.clamp(-LARGEST_SAMPLE, LARGEST_SAMPLE));
        }
    }
}
