//! WAV files that appear whole or not at all.

use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

use hound::{SampleFormat, WavSpec, WavWriter};

use super::{Peak, Sink};
use crate::output_file::OutputFile;

const BUFFER_BYTES: usize = 256 << 10;
/// A WAV file counts its bytes in 32 bits, header included.
const MOST_BYTES: u64 = (1 << 32) - 256;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Depth {
    #[default]
    Bits16,
    Bits24,
    /// 32-bit floating point, which cannot clip.
    Float,
}

#[derive(Clone, Copy, Debug)]
pub struct Format {
    pub sample_rate: u32,
    /// If not, only the left channel is written.
    pub stereo: bool,
    pub depth: Depth,
}

impl Format {
    fn spec(self) -> WavSpec {
        let (bits_per_sample, sample_format) = match self.depth {
            Depth::Bits16 => (16, SampleFormat::Int),
            Depth::Bits24 => (24, SampleFormat::Int),
            Depth::Float => (32, SampleFormat::Float),
        };
        WavSpec { channels: 1 + u16::from(self.stereo), sample_rate: self.sample_rate, bits_per_sample, sample_format }
    }
}

/// Writes what `render` makes, unless it fails. Returns the decibels by which the peak was clipped, if it was.
pub fn write_wav<E: From<io::Error>>(
    path: &Path,
    format: Format,
    render: impl FnOnce(&mut dyn Sink) -> Result<(), E>,
) -> Result<Option<f32>, E> {
    let mut file = OutputFile::create(path)?;
    let writer = WavWriter::new(BufWriter::with_capacity(BUFFER_BYTES, &mut file), format.spec()).map_err(to_io)?;
    let mut wav = Wav { writer, format, peak: Peak::default(), interleaved: Vec::new(), rounded: Vec::new() };
    render(&mut wav)?;
    let Wav { writer, peak: Peak(peak), .. } = { wav };
    writer.finalize().map_err(to_io)?;
    file.commit()?;
    Ok((peak > 1.0 && format.depth != Depth::Float).then(|| 20.0 * peak.log10()))
}

struct Wav<W: Write + Seek> {
    writer: WavWriter<W>,
    format: Format,
    peak: Peak,
    interleaved: Vec<f32>,
    rounded: Vec<i16>,
}

impl<W: Write + Seek> Sink for Wav<W> {
    fn write(&mut self, left: &[f32], right: &[f32]) -> io::Result<()> {
        let samples = if self.format.stereo {
            self.interleaved.clear();
            self.interleaved.extend(left.iter().zip(right).flat_map(|(&left, &right)| [left, right]));
            &self.interleaved
        } else {
            left
        };
        let sample_bytes = u64::from(self.writer.spec().bits_per_sample / 8);
        if (u64::from(self.writer.len()) + samples.len() as u64) * sample_bytes > MOST_BYTES {
            return Err(io::Error::other("a WAV file cannot hold more than 4 GiB"));
        }
        self.peak.add(samples);
        match self.format.depth {
            Depth::Bits16 => {
                self.rounded.clear();
                self.rounded.extend(samples.iter().map(|&sample| to_16_bits(sample)));
                let mut block = self.writer.get_i16_writer(samples.len() as u32);
                self.rounded.iter().for_each(|&sample| block.write_sample(sample));
                block.flush()
            }
            Depth::Bits24 => samples.iter().try_for_each(|&sample| self.writer.write_sample(to_24_bits(sample))),
            Depth::Float => samples.iter().try_for_each(|&sample| self.writer.write_sample(sample)),
        }
        .map_err(to_io)
    }
}

/// Adding 1.5 × 2²³ leaves the nearest whole number in a float's low bits. Unlike a cast, that vectorises.
fn to_16_bits(sample: f32) -> i16 {
    (sample.clamp(-1.0, 1.0) * f32::from(i16::MAX) + 12_582_912.0).to_bits() as i16
}

fn to_24_bits(sample: f32) -> i32 {
    (sample.clamp(-1.0, 1.0) * 8_388_607.0).round() as i32
}

fn to_io(error: hound::Error) -> io::Error {
    match error {
        hound::Error::IoError(error) => error,
        other => io::Error::other(other),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn samples_are_rounded_and_clipped_and_the_clipping_is_reported() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.wav");
        let format = Format { sample_rate: 8000, stereo: true, depth: Depth::Bits16 };
        let clipped = write_wav(&path, format, |wav| wav.write(&[0.0, 0.25, 2.0], &[-0.00002, -0.25, -2.0])).unwrap();
        let samples: Vec<i16> = hound::WavReader::open(&path).unwrap().samples().map(Result::unwrap).collect();
        assert_eq!(samples, [0, -1, 8192, -8192, 32767, -32767]);
        assert!((clipped.unwrap() - 6.02).abs() < 0.01);
    }
}
