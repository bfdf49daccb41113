//! Reads WAV and FLAC recordings one sample at a time, with their channels mixed.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::ops::RangeInclusive;
use std::path::Path;

pub const SAMPLE_RATES: RangeInclusive<u32> = 6000..=768_000;
pub const MAX_HOURS: u64 = 3;

/// Why a recording cannot be read. The caller names the file.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("it is neither a WAV nor a FLAC recording")]
    OtherFormat,
    #[error("it is a WAV file that holds neither integer nor 32-bit floating-point samples; save it as PCM")]
    Compressed,
    #[error("it is cut short or damaged ({0})")]
    Damaged(String),
    #[error("its sample rate is {0} Hz, outside {low} to {high} Hz", low = SAMPLE_RATES.start(), high = SAMPLE_RATES.end())]
    SampleRate(u32),
    #[error("it is longer than the limit of {MAX_HOURS} hours")]
    TooLong,
}

impl From<hound::Error> for Error {
    fn from(error: hound::Error) -> Self {
        match error {
            hound::Error::Unsupported | hound::Error::TooWide => Self::Compressed,
            other => Self::Damaged(other.to_string()),
        }
    }
}

impl From<claxon::Error> for Error {
    fn from(error: claxon::Error) -> Self {
        Self::Damaged(error.to_string())
    }
}

/// Gives every sample to the sink that `sink_for` makes from the sample rate. The content tells the format.
pub fn read<S: Extend<f32>>(path: &Path, sink_for: impl FnOnce(u32) -> S) -> Result<S, Error> {
    let mut file = BufReader::new(File::open(path)?);
    match file.fill_buf()?.get(..4) {
        Some(b"RIFF") => {
            let mut wav = hound::WavReader::new(file)?;
            let hound::WavSpec { sample_rate, channels, bits_per_sample, sample_format } = wav.spec();
            let stream = Stream { sample_rate, channels: channels.into(), length: wav.duration().into() };
            match sample_format {
                hound::SampleFormat::Float => stream.mix(wav.samples::<f32>(), sink_for),
                hound::SampleFormat::Int => stream.mix(scaled(wav.samples(), bits_per_sample.into()), sink_for),
            }
        }
        Some(b"fLaC") => {
            let mut flac = claxon::FlacReader::new(file)?;
            let info = flac.streaminfo();
            let length = info.samples.unwrap_or(0);
            let stream = Stream { sample_rate: info.sample_rate, channels: info.channels, length };
            stream.mix(scaled(flac.samples(), info.bits_per_sample), sink_for)
        }
        _ => Err(Error::OtherFormat),
    }
}

fn scaled<E>(samples: impl Iterator<Item = Result<i32, E>>, bits: u32) -> impl Iterator<Item = Result<f32, E>> {
    let step = (1.0 - bits as f32).exp2();
    samples.map(move |sample| sample.map(|sample| sample as f32 * step))
}

struct Stream {
    sample_rate: u32,
    channels: u32,
    /// The samples in each channel, as the header tells; 0 if it does not.
    length: u64,
}

impl Stream {
    fn mix<S: Extend<f32>, E: Into<Error>>(
        &self,
        samples: impl Iterator<Item = Result<f32, E>>,
        sink_for: impl FnOnce(u32) -> S,
    ) -> Result<S, Error> {
        if !SAMPLE_RATES.contains(&self.sample_rate) {
            return Err(Error::SampleRate(self.sample_rate));
        }
        let longest = MAX_HOURS * 3600 * u64::from(self.sample_rate);
        let mut sink = sink_for(self.sample_rate);
        let (mut sum, mut channel, mut count) = (0.0, 0, 0);
        for sample in samples {
            if self.length.max(count) > longest {
                return Err(Error::TooLong);
            }
            sum += sample.map_err(Into::into)?;
            channel += 1;
            if channel == self.channels {
                if !sum.is_finite() {
                    return Err(Error::Damaged(format!("sample {count} is not a number")));
                }
                sink.extend([sum / self.channels as f32]);
                (sum, channel, count) = (0.0, 0, count + 1);
            }
        }
        if count < self.length {
            return Err(Error::Damaged(format!("it has {count} of its {} samples", self.length)));
        }
        Ok(sink)
    }
}
