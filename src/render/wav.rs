//! WAV files that appear whole or not at all.

use std::io::{self, BufWriter, Seek, Write};
use std::ops::Range;
use std::path::Path;

use hound::{SampleFormat, WavSpec};

use super::{Peak, Sink};
use crate::output_file::OutputFile;

const BUFFER_BYTES: usize = 256 << 10;
/// A WAV file counts its bytes in 32 bits, header included.
const MOST_BYTES: u64 = (1 << 32) - 256;
/// Above 16 bits the header names a loudspeaker for each channel, and `hound` sends a single one to the left.
const FORMAT_TAG: Range<usize> = 20..22;
const EXTENSIBLE: u16 = 0xfffe;
const CHANNEL_MASK: Range<usize> = 40..44;
const FRONT_CENTRE: u32 = 4;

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
    // The library's writer takes one sample at a time, which would be a tenth of the cost of speech.
    let mut header = format.spec().into_header_for_infinite_file();
    if !format.stereo && header[FORMAT_TAG] == EXTENSIBLE.to_le_bytes() {
        header[CHANNEL_MASK].copy_from_slice(&FRONT_CENTRE.to_le_bytes());
    }
    file.write_all(&header)?;
    let out = BufWriter::with_capacity(BUFFER_BYTES, &mut file);
    let mut wav =
        Wav { out, format, peak: Peak::default(), data_bytes: 0, interleaved: Vec::new(), encoded: Vec::new() };
    render(&mut wav)?;
    let Wav { mut out, peak: Peak(peak), data_bytes, .. } = { wav };

    // A chunk is padded to an even length. Its size leaves out the padding and its own first 8 bytes.
    let (padding, data_start) = (data_bytes % 2, header.len());
    out.write_all(&[0][..padding as usize])?;
    header[4..8].copy_from_slice(&(data_start as u32 - 8 + data_bytes + padding).to_le_bytes());
    header[data_start - 4..].copy_from_slice(&data_bytes.to_le_bytes());
    out.rewind()?;
    out.write_all(&header)?;
    out.flush()?;
    drop(out);
    file.commit()?;
    Ok((peak > 1.0 && format.depth != Depth::Float).then(|| 20.0 * peak.log10()))
}

struct Wav<W> {
    out: W,
    format: Format,
    peak: Peak,
    data_bytes: u32,
    interleaved: Vec<f32>,
    encoded: Vec<u8>,
}

impl<W: Write> Sink for Wav<W> {
    fn write(&mut self, left: &[f32], right: &[f32]) -> io::Result<()> {
        let samples = if self.format.stereo {
            self.interleaved.clear();
            self.interleaved.extend(left.iter().zip(right).flat_map(|(&left, &right)| [left, right]));
            &self.interleaved
        } else {
            left
        };
        self.peak.add(samples);
        match self.format.depth {
            Depth::Bits16 => encode(samples, &mut self.encoded, |sample| to_16_bits(sample).to_le_bytes()),
            Depth::Bits24 => encode(samples, &mut self.encoded, to_24_bits),
            Depth::Float => encode(samples, &mut self.encoded, f32::to_le_bytes),
        }
        let data_bytes = u64::from(self.data_bytes) + self.encoded.len() as u64;
        if data_bytes > MOST_BYTES {
            return Err(io::Error::other("a WAV file cannot hold more than 4 GiB"));
        }
        self.data_bytes = data_bytes as u32;
        self.out.write_all(&self.encoded)
    }
}

fn encode<const BYTES: usize>(samples: &[f32], encoded: &mut Vec<u8>, bytes_of: impl Fn(f32) -> [u8; BYTES]) {
    encoded.resize(samples.len() * BYTES, 0);
    encoded.as_chunks_mut().0.iter_mut().zip(samples).for_each(|(bytes, &sample)| *bytes = bytes_of(sample));
}

/// Adding 1.5 × 2²³ leaves the nearest whole number in a float's low bits. Unlike a cast, that vectorises.
fn to_16_bits(sample: f32) -> i16 {
    (sample.clamp(-1.0, 1.0) * f32::from(i16::MAX) + 12_582_912.0).to_bits() as i16
}

fn to_24_bits(sample: f32) -> [u8; 3] {
    let [low, middle, high, _] = ((sample.clamp(-1.0, 1.0) * 8_388_607.0).round() as i32).to_le_bytes();
    [low, middle, high]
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

    #[test]
    fn one_channel_is_in_the_centre_and_two_are_left_and_right() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.wav");
        for (depth, stereo, mask) in [(Depth::Bits24, false, 4), (Depth::Float, false, 4), (Depth::Bits24, true, 3)] {
            write_wav(&path, Format { sample_rate: 8000, stereo, depth }, |wav| wav.write(&[0.5], &[0.5])).unwrap();
            let bytes = std::fs::read(&path).unwrap();
            assert_eq!((&bytes[12..22], &bytes[40..44]), (&b"fmt \x28\0\0\0\xfe\xff"[..], &[mask, 0, 0, 0][..]));
        }
    }

    #[test]
    fn every_depth_gives_a_whole_file_of_even_length() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.wav");
        for depth in [Depth::Bits16, Depth::Bits24, Depth::Float] {
            let (format, written) = (Format { sample_rate: 8000, stereo: false, depth }, [0.5, -0.25, 0.125]);
            write_wav(&path, format, |wav| wav.write(&written, &written)).unwrap();
            let (bytes, mut wav) = (std::fs::read(&path).unwrap(), hound::WavReader::open(&path).unwrap());
            assert_eq!((bytes.len() % 2, &bytes[4..8]), (0, &(bytes.len() as u32 - 8).to_le_bytes()[..]));
            let full_scale = 2_f32.powi(i32::from(wav.spec().bits_per_sample) - 1);
            let read: Vec<f32> = match depth {
                Depth::Float => wav.samples().map(Result::unwrap).collect(),
                _ => wav.samples::<i32>().map(|sample| sample.unwrap() as f32 / full_scale).collect(),
            };
            assert_eq!(read, written, "{depth:?}");
        }
    }
}
