//! Rendering with no host: phrases and songs to samples, and samples to WAV files.

pub mod midi;
mod song;
mod speaker;
mod wav;

use std::io;

pub use song::{Action, Part, Timed, chord_sizes, write_song};
pub use speaker::Speaker;
pub use wav::{Depth, Format, write_wav};

/// Rendering goes on a block at a time until the player is silent.
const BLOCK: usize = 256;

/// Takes samples, a block at a time.
pub trait Sink {
    fn write(&mut self, left: &[f32], right: &[f32]) -> io::Result<()>;
}

/// Keeps the mean of the two channels.
impl Sink for Vec<f32> {
    fn write(&mut self, left: &[f32], right: &[f32]) -> io::Result<()> {
        self.extend(left.iter().zip(right).map(|(left, right)| 0.5 * (left + right)));
        Ok(())
    }
}

/// The largest magnitude so far.
#[derive(Clone, Copy, Debug, Default)]
struct Peak(f32);

impl Peak {
    fn add(&mut self, samples: &[f32]) {
        // Magnitudes order as their bits do, and a maximum of integers vectorises.
        let bits = samples.iter().map(|sample| sample.abs().to_bits() as i32).max().unwrap_or(0);
        self.0 = self.0.max(f32::from_bits(bits as u32));
    }
}

impl Sink for Peak {
    fn write(&mut self, left: &[f32], right: &[f32]) -> io::Result<()> {
        self.add(left);
        self.add(right);
        Ok(())
    }
}
