//! One tick of a voice, before it is shared among the singers.

use super::key_hz;
use super::timbre::Timbre;
use super::tone::Tone;
use crate::program::{Frame, Synthesizer};

/// What every singer of a voice sings in one tick.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sound {
    pub frame: Frame,
    pub synthesizer: Synthesizer,
    /// The pitch as a MIDI key, before vibrato.
    pub key: f32,
    pub tone: Tone,
    pub tones_hz: [f32; 2],
    pub singing: bool,
    /// Evens the classic synthesizer's level over the keys.
    pub voicing_gain: f32,
    /// The note's seed, and the time since its beat.
    pub seed: u32,
    pub seconds: f32,
}

impl Sound {
    pub fn timbre_on(&self, key: f32) -> Timbre {
        let Tone { formant_semitones, breath, effort, diction, breathiness, .. } = self.tone;
        let singing = self.singing.into();
        Timbre {
            f0_hz: key_hz(key),
            formant_semitones,
            breath,
            effort,
            tones_hz: self.tones_hz,
            singing,
            diction,
            breathiness,
        }
    }
}
