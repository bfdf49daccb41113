//! The frames of a phrase at one pace.

use super::packed::Packed;
use super::{FRAME_MS, Frame, Track};

/// A rise in frication by this factor from one frame to the next is a burst.
const BURST_RISE: f32 = 8.0;
/// A burst sets in over this share of a frame, where other changes take all of it.
const BURST_ATTACK: f32 = 0.2;

/// One rendition of a phrase. All takes of a phrase have the same pieces, at different lengths.
#[derive(Clone, Debug, Default)]
pub struct Take {
    /// The first frame of each piece, and last the number of frames. A piece may have no frames.
    pub starts: Vec<u32>,
    frames: Box<[Packed]>,
    /// Before packing, so that tests can hold each method to its equations.
    #[cfg(test)]
    exact: Vec<Frame>,
}

impl Take {
    #[inline(always)]
    pub fn new(starts: Vec<u32>, frames: &[Frame]) -> Self {
        // Not `collect`, which would be compiled apart from the caller and its wider instructions.
        let mut packed = Vec::with_capacity(frames.len());
        for frame in frames {
            packed.push(Packed::new(frame));
        }
        Self {
            starts,
            frames: packed.into(),
            #[cfg(test)]
            exact: frames.to_vec(),
        }
    }

    #[cfg(test)]
    pub fn frames(&self) -> Vec<Frame> {
        self.exact.clone()
    }

    /// The time at which a piece starts. One past the last piece gives the whole length.
    #[inline]
    pub fn start_ms(&self, piece: usize) -> f32 {
        self.starts.get(piece).or(self.starts.last()).map_or(0.0, |&frame| frame as f32 * FRAME_MS)
    }

    #[inline]
    pub fn piece_ms(&self, piece: usize) -> f32 {
        self.start_ms(piece + 1) - self.start_ms(piece)
    }

    /// The controls at `fraction` of the way through a piece, between the two nearest frames.
    #[inline(always)]
    pub fn frame_at(&self, piece: usize, fraction: f32) -> Frame {
        let Some(last) = self.frames.len().checked_sub(1) else { return Frame::default() };
        let first = self.starts.get(piece).map_or(last, |&frame| frame as usize);
        // Counted from the frame before the piece, so that it is never negative.
        let within = fraction * self.piece_ms(piece) / FRAME_MS + 0.5;
        let (whole, share) = (within as u32 as usize, within - within as u32 as f32);
        let before = &self.frames[(first + whole).saturating_sub(1).min(last)];
        let after = &self.frames[(first + whole).min(last)];

        let mut frame = before.blend(after, share);
        let (from, to) = (before.get(Track::Frication), after.get(Track::Frication));
        if to > BURST_RISE * from {
            frame[Track::Frication] = from + (to - from) * ((share - 0.5) / BURST_ATTACK + 0.5).clamp(0.0, 1.0);
        }
        frame
    }
}
