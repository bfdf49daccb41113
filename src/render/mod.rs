//! Rendering with no host: phrases and songs to samples, and samples to WAV files.

mod carrier;
pub mod midi;
mod song;
mod speaker;
#[cfg(feature = "plugin")]
mod sung_pitch;
mod wav;

use std::io;

pub use carrier::Carrier;
pub use song::{Action, Part, Timed, chord_sizes, write_song};
pub use speaker::Speaker;
#[cfg(feature = "plugin")]
pub use sung_pitch::{PitchRun, sung_pitch};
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
    #[inline(always)]
    fn add(&mut self, samples: &[f32]) {
        // Several at a time, so that it vectorises.
        let (blocks, rest) = samples.as_chunks::<16>();
        let mut peaks = [self.0; 16];
        let mut raise =
            |block: &[f32]| peaks.iter_mut().zip(block).for_each(|(peak, sample)| *peak = larger(*peak, sample.abs()));
        blocks.iter().for_each(|block| raise(block));
        raise(rest);
        self.0 = peaks.into_iter().fold(0.0, larger);
    }
}

/// Unlike `f32::max`, this is one instruction.
fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

impl Sink for Peak {
    fn write(&mut self, left: &[f32], right: &[f32]) -> io::Result<()> {
        self.add(left);
        self.add(right);
        Ok(())
    }
}
