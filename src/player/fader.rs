//! Keeps a voice's frames continuous across starts, jumps and ends.

use super::clock::ease;
use crate::program::{Frame, Track};

/// The cross-fade after a jump.
const MORPH_MS: f32 = 20.0;
/// Voicing takes this long to start from silence, and to die away.
const VOICE_IN_MS: f32 = 10.0;
const VOICE_OUT_MS: f32 = 35.0;
const LONGEST_TAIL_MS: f32 = 130.0;
/// Noise is quicker, so that a burst stays a burst.
const NOISE_IN_MS: f32 = 3.0;
const NOISE_OUT_MS: f32 = 10.0;

#[derive(Clone, Debug, Default)]
pub struct FrameFader {
    /// The last frame given out, before its sources were faded.
    frame: Frame,
    /// The frame before the last jump, and how much of it is left.
    old: Frame,
    old_share: f32,
    voice: f32,
    noise: f32,
    /// Added to the time in which the voicing dies away.
    tail_ms: f32,
}

impl FrameFader {
    /// Makes the next frames fade in from the last one.
    pub fn jump(&mut self) {
        if !self.is_shut() {
            (self.old, self.old_share) = (self.frame, 1.0);
        }
    }

    /// Fades the frame of a note's next tick in.
    #[inline(always)]
    pub fn open(&mut self, frame: &mut Frame, tick_ms: f32) {
        if self.old_share > 0.0 {
            self.old_share = (self.old_share - tick_ms / MORPH_MS).max(0.0);
            *frame = frame.blend(&self.old, self.old_share);
        }
        self.frame = *frame;
        if self.voice < 1.0 {
            *frame = self.faded(tick_ms / VOICE_IN_MS, tick_ms / NOISE_IN_MS);
        }
    }

    /// The frame for the next tick after a note: the last one, dying away.
    pub fn close(&mut self, tick_ms: f32) -> Frame {
        self.faded(-tick_ms / (VOICE_OUT_MS + self.tail_ms), -tick_ms / NOISE_OUT_MS)
    }

    /// Lets the voicing die away more slowly, by a share from 0 to 1, for a note whose end comes without warning.
    pub fn linger(&mut self, share: f32) {
        self.tail_ms = share * LONGEST_TAIL_MS;
    }

    pub fn is_shut(&self) -> bool {
        self.voice <= 0.0
    }

    fn faded(&mut self, voice_step: f32, noise_step: f32) -> Frame {
        self.voice = (self.voice + voice_step).clamp(0.0, 1.0);
        self.noise = (self.noise + noise_step).clamp(0.0, 1.0);
        let mut frame = self.frame;
        for source in [Track::Voicing, Track::VoiceBar, Track::Aspiration] {
            frame[source] *= ease(self.voice);
        }
        frame[Track::Frication] *= ease(self.noise);
        frame
    }
}
