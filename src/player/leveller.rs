//! Keeps a voice as loud on every key as it is at its own pitch.
//!
//! Left alone, a high note is loud or faint as its few harmonics hit or miss the formants.

use super::clock::{Clock, approach};
use super::mixed_timbre;
use super::sound::Sound;
use super::timbre::{self, Timbre};
use crate::dsp::voiced_power;
use crate::phoneme::REFERENCE_KEY;
use crate::program::Track;

/// The level is worked out once in this many ticks, and followed with this lag.
const TICKS_APART: u8 = 8;
const LAG_MS: f32 = 6.0;
/// The most that the voicing is turned down or up. On the highest keys every formant piles onto one harmonic.
const GAINS: (f32, f32) = (0.002, 4.0);
/// Speech has harmonics enough below the first of these keys, and is levelled in full from the second.
const SPOKEN_KEYS: (f32, f32) = (62.0, 72.0);

#[derive(Clone, Debug, Default)]
pub struct Leveller {
    /// `None` until a note's first tick.
    gain: Option<f32>,
    wanted: f32,
    ticks_left: u8,
}

impl Leveller {
    /// The factor on the classic synthesizer's voicing for the next tick. A choir's singers share it.
    pub fn step(&mut self, sound: &Sound, clock: &Clock) -> f32 {
        self.follow(sound, clock, || classic_gain(sound))
    }

    /// The same for one singer of the mixed synthesizer, whose formants are too narrow to share another's.
    pub fn step_mixed(&mut self, sound: &Sound, timbre: impl FnOnce() -> Timbre, clock: &Clock) -> f32 {
        self.follow(sound, clock, || mixed_gain(sound, &timbre()))
    }

    fn follow(&mut self, sound: &Sound, clock: &Clock, gain: impl FnOnce() -> f32) -> f32 {
        if self.ticks_left == 0 {
            (self.wanted, self.ticks_left) = (wanted_gain(sound, gain), TICKS_APART);
        }
        self.ticks_left -= 1;
        let gain = self.gain.get_or_insert(self.wanted);
        approach(gain, self.wanted, clock.share(LAG_MS));
        *gain
    }
}

fn wanted_gain(sound: &Sound, gain: impl FnOnce() -> f32) -> f32 {
    let depth = if sound.singing { 1.0 } else { (sound.key - SPOKEN_KEYS.0) / (SPOKEN_KEYS.1 - SPOKEN_KEYS.0) };
    if depth <= 0.0 {
        return 1.0;
    }
    let gain = gain();
    if gain.is_finite() { 1.0 + depth.min(1.0) * (gain.clamp(GAINS.0, GAINS.1) - 1.0) } else { 1.0 }
}

fn classic_gain(sound: &Sound) -> f32 {
    let mut frame = sound.frame;
    frame[Track::Voicing] = 1.0;
    let power_at = |key| {
        // Short of a full whisper, which has no voicing to compare.
        let timbre = Timbre { breath: sound.tone.breath.min(0.9), ..sound.timbre_on(key) };
        voiced_power(&timbre::controls(&frame, &timbre))
    };
    (power_at(REFERENCE_KEY.into()) / power_at(sound.key)).sqrt()
}

/// This synthesizer's levels are meant to be those of its output, so there is no need for a pitch to compare with.
fn mixed_gain(sound: &Sound, timbre: &Timbre) -> f32 {
    let mut frame = sound.frame;
    (frame[Track::Voicing], frame[Track::Aspiration], frame[Track::Frication]) = (1.0, 0.0, 0.0);
    let controls = mixed_timbre::controls(&frame, timbre);
    let power = controls.envelope.harmonic_power(controls.f0_hz / controls.tract_scale, controls.open_quotient);
    10f32.powf(-controls.gain_db / 20.0) / power.sqrt()
}
