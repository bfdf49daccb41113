//! A frame as it is stored: 16 bits for each track, which halves the memory of a program.

use super::{Frame, Track};

/// Adding 2²³ leaves the nearest whole number in a float's low bits. Unlike a cast, that vectorises.
pub const ROUNDER: f32 = 8_388_608.0;

/// For each track, the value of the code 0 and the step from one code to the next. The steps are powers of
/// two, so that whole numbers are exact: a fifth of a cent, an eighth of a hertz, and -72 dB.
const SCALES: ([f32; Track::COUNT], [f32; Track::COUNT]) = {
    let (mut origins, mut steps, mut index) = ([0.0; _], [0.0; _], 0);
    while index < Track::COUNT {
        (origins[index], steps[index]) = match Track::ALL[index].0 {
            Track::Gain => (-128.0, 1.0 / 256.0),
            Track::Crossover => (0.0, 1.0 / 4.0),
            Track::Pitch => (-64.0, 1.0 / 512.0),
            track if track.is_gain() => (-64.0, 1.0 / 512.0),
            track if track.is_level() => (0.0, 1.0 / 4096.0),
            _ => (0.0, 1.0 / 8.0),
        };
        index += 1;
    }
    (origins, steps)
};

#[derive(Clone, Copy, Debug)]
pub struct Packed([u16; Track::COUNT]);

impl Packed {
    /// Every track must be within its [limits](Track::limits).
    #[inline(always)]
    pub fn new(frame: &Frame) -> Self {
        let (origins, steps) = &SCALES;
        let mut codes = [0; Track::COUNT];
        for track in 0..Track::COUNT {
            codes[track] = ((frame.0[track] - origins[track]) / steps[track] + ROUNDER).to_bits() as u16;
        }
        Self(codes)
    }

    #[inline]
    pub fn get(&self, track: Track) -> f32 {
        SCALES.0[track as usize] + SCALES.1[track as usize] * f32::from(self.0[track as usize])
    }

    /// The frame that lies `share` of the way to `other`.
    #[inline(always)]
    pub fn blend(&self, other: &Self, share: f32) -> Frame {
        let (origins, steps) = &SCALES;
        // Not `from_fn`, which would be compiled apart from the caller and its wider instructions.
        let mut frame = Frame::default();
        for track in 0..Track::COUNT {
            let (from, to) = (f32::from(self.0[track]), f32::from(other.0[track]));
            frame.0[track] = origins[track] + steps[track] * (from + share * (to - from));
        }
        frame
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_track_keeps_its_whole_range() {
        for share in [0.0, 0.123_456, 1.0] {
            let frame =
                Frame(Track::ALL.map(|(track, _)| track.limits().0 + share * (track.limits().1 - track.limits().0)));
            for (track, name) in Track::ALL {
                let error = (Packed::new(&frame).get(track) - frame[track]).abs();
                assert!(error < 1e-5 * (track.limits().1 - track.limits().0) * 2.0, "{name} is off by {error}");
            }
        }
    }
}
