//! Reads WAV and FLAC recordings one sample at a time, with their channels mixed.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::ops::RangeInclusive;
use std::path::Path;

use super::progress::{Cancelled, Progress};
use super::wav_chunks;

pub const SAMPLE_RATES: RangeInclusive<u32> = 6000..=768_000;
pub const MAX_HOURS: u64 = 3;
/// Two channels whose mean has less than this share of the first's power are opposite in phase, as a balanced
/// microphone is in a stereo socket. The first is then taken alone.
const OPPOSITE_SHARE: f64 = 0.02;
const REPORT_SAMPLES: u64 = 4096;

/// Why a recording cannot be read. The caller names the file.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("it is neither a WAV nor a FLAC recording")]
    OtherFormat,
    #[error("it is a WAV file that holds neither integer nor 32-bit floating-point samples; save it as PCM")]
    OtherSamples,
    #[error("it is cut short or damaged ({0})")]
    Damaged(String),
    #[error("its sample rate is {0} Hz, outside {low} to {high} Hz", low = SAMPLE_RATES.start(), high = SAMPLE_RATES.end())]
    SampleRate(u32),
    #[error("it is longer than the limit of {}", in_words(*minutes))]
    TooLong { minutes: u64 },
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

fn in_words(minutes: u64) -> String {
    if minutes > 60 { format!("{} hours", minutes / 60) } else { format!("{minutes} minutes") }
}

impl From<hound::Error> for Error {
    fn from(error: hound::Error) -> Self {
        match error {
            hound::Error::Unsupported
            | hound::Error::TooWide
            | hound::Error::FormatError("bits per sample is not 32") => Self::OtherSamples,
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
    read_up_to(path, MAX_HOURS * 60, &Progress::UNWATCHED, sink_for)
}

/// The same, refusing a recording that lasts more than `minutes`.
pub fn read_up_to<S: Extend<f32>>(
    path: &Path,
    minutes: u64,
    progress: &Progress,
    sink_for: impl FnOnce(u32) -> S,
) -> Result<S, Error> {
    let mut file = BufReader::new(File::open(path)?);
    match file.fill_buf()?.get(..4) {
        Some(b"RIFF") => {
            let header = wav_chunks::plain_header(&mut file).map_err(|cause| Error::Damaged(cause.to_string()))?;
            let mut wav = hound::WavReader::new(Cursor::new(header).chain(file))?;
            let hound::WavSpec { sample_rate, channels, bits_per_sample, sample_format } = wav.spec();
            let stream =
                Stream { sample_rate, channels: channels.into(), length: wav.duration().into(), minutes, progress };
            match sample_format {
                hound::SampleFormat::Float => stream.mix(wav.samples::<f32>(), sink_for),
                hound::SampleFormat::Int => stream.mix(scaled(wav.samples(), bits_per_sample.into()), sink_for),
            }
        }
        Some(b"fLaC") => {
            let mut flac = claxon::FlacReader::new(file)?;
            let info = flac.streaminfo();
            let length = info.samples.unwrap_or(0);
            let stream = Stream { sample_rate: info.sample_rate, channels: info.channels, length, minutes, progress };
            stream.mix(scaled(flac.samples(), info.bits_per_sample), sink_for)
        }
        _ => Err(Error::OtherFormat),
    }
}

fn scaled<E>(samples: impl Iterator<Item = Result<i32, E>>, bits: u32) -> impl Iterator<Item = Result<f32, E>> {
    let step = (1.0 - bits as f32).exp2();
    samples.map(move |sample| sample.map(|sample| sample as f32 * step))
}

struct Stream<'a> {
    sample_rate: u32,
    channels: u32,
    /// The samples in each channel, as the header tells; 0 if it does not.
    length: u64,
    /// The longest that is read.
    minutes: u64,
    progress: &'a Progress<'a>,
}

impl Stream<'_> {
    fn mix<S: Extend<f32>, E: Into<Error>>(
        &self,
        samples: impl Iterator<Item = Result<f32, E>>,
        sink_for: impl FnOnce(u32) -> S,
    ) -> Result<S, Error> {
        if !SAMPLE_RATES.contains(&self.sample_rate) {
            return Err(Error::SampleRate(self.sample_rate));
        }
        let longest = self.minutes * 60 * u64::from(self.sample_rate);
        let mut sink = sink_for(self.sample_rate);
        let (mut sum, mut channel, mut count) = (0.0, 0, 0);
        let (mut first, mut first_energy, mut mean_energy) = (0.0, 0.0, 0.0);
        for sample in samples {
            if self.length.max(count) > longest {
                return Err(Error::TooLong { minutes: self.minutes });
            }
            sum += sample.map_err(Into::into)?;
            first = if channel == 0 { sum } else { first };
            channel += 1;
            if channel == self.channels {
                if !sum.is_finite() {
                    return Err(Error::Damaged(format!("sample {count} is not a number")));
                }
                if count % REPORT_SAMPLES == 0 {
                    self.progress
                        .report(count as usize, if self.length > 0 { self.length } else { longest } as usize)?;
                }
                let mean = sum / self.channels as f32;
                first_energy += f64::from(first).powi(2);
                mean_energy += f64::from(mean).powi(2);
                let is_opposite = self.channels == 2 && mean_energy < OPPOSITE_SHARE * first_energy;
                sink.extend([if is_opposite { first } else { mean }]);
                (sum, channel, count) = (0.0, 0, count + 1);
            }
        }
        if count < self.length {
            return Err(Error::Damaged(format!("it has {count} of its {} samples", self.length)));
        }
        Ok(sink)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two stereo frames of 16 bits at 8000 Hz.
    const FORMAT: &[u8] = b"fmt \x10\0\0\0\x01\0\x02\0\x40\x1f\0\0\0\x7d\0\0\x04\0\x10\0";
    const DATA: &[u8] = b"data\x08\0\0\0\0\x40\0\0\0\xc0\0\xc0";

    fn samples(chunks: &[&[u8]]) -> Result<Vec<f32>, Error> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, [b"RIFF\0\0\0\0WAVE", &chunks.concat()[..]].concat()).unwrap();
        read(file.path(), |_| Vec::new())
    }

    #[test]
    fn other_chunks_and_an_unknown_length_change_nothing() {
        let notes: &[u8] = b"bext\x03\0\0\0abc\0";
        let piped: [&[u8]; 4] = [FORMAT, b"data\xff\xff\xff\xff", &DATA[8..], b"\0"];
        for chunks in [&[FORMAT, DATA][..], &[notes, FORMAT, notes, DATA, notes], &piped] {
            assert_eq!(samples(chunks).unwrap(), [0.25, -0.5]);
        }
    }

    #[test]
    fn samples_are_read_alike_in_any_container_and_any_form_of_the_header() {
        let guid_end = b"\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71";
        for (bytes, bits) in [(2u16, 12u16), (2, 16), (3, 20), (3, 24), (4, 24), (4, 32)] {
            let format = |tag: u16, bits: u16, extension: &[u8]| {
                let numbers = [tag, 1, 8000, 0, 8000 * bytes, 0, bytes, bits].map(u16::to_le_bytes).concat();
                [b"fmt ", &(16 + extension.len() as u32).to_le_bytes()[..], &numbers, extension].concat()
            };
            let extension = [&[22, 0, bits as u8, 0, 4, 0, 0, 0, 1, 0][..], guid_end].concat();
            let mut formats = vec![format(0xfffe, 8 * bytes, &extension)];
            if bits.div_ceil(8) == bytes {
                formats.extend([format(1, bits, &[]), format(1, bits, &[0, 0])]);
            }
            let data =
                [1 << 29, -1 << 30].map(|top: i32| top.to_le_bytes()[4 - usize::from(bytes)..].to_vec()).concat();
            for format in formats {
                let read = samples(&[&format, b"data", &(data.len() as u32).to_le_bytes(), &data]);
                assert_eq!(read.unwrap(), [0.25, -0.5], "{bits} bits in {bytes} bytes, {format:?}");
            }
        }
    }

    #[test]
    fn channels_of_opposite_phase_do_not_cancel() {
        assert_eq!(samples(&[FORMAT, b"data\x08\0\0\0\0\x40\0\xc0\0\xe0\0\x20"]).unwrap(), [0.5, -0.25]);
    }

    #[test]
    fn a_file_that_is_cut_short_or_has_other_samples_is_refused() {
        let whole = [FORMAT, DATA].concat();
        for length in 0..whole.len() {
            assert!(matches!(samples(&[&whole[..length]]), Err(Error::Damaged(_))), "{length} bytes");
        }
        let doubles = b"fmt \x10\0\0\0\x03\0\x01\0\x40\x1f\0\0\0\xfa\0\0\x08\0\x40\0";
        assert!(matches!(samples(&[doubles, DATA]), Err(Error::OtherSamples)));
    }
}
