//! From a frame, a pitch and the sound of a voice to the synthesizer's controls.

use crate::dsp::{Controls, Resonance};
use crate::phoneme::REFERENCE_HZ;
use crate::program::{Frame, Track};

/// The pitch at which a frame's levels and bandwidths are taken as they stand.
const OWN_F0_HZ: f32 = REFERENCE_HZ;
/// Below this pitch the pulses grow no taller, or low speech would pass full scale.
const TALLEST_PULSE_HZ: f32 = 85.0;
/// Singers keep F1 this far above F0, and F2 above the second harmonic (Feugère et al. 2017).
pub const FORMANT_CLEARANCE_HZ: f32 = 50.0;
/// The hertz that a formant widens for each hertz of F0 above the voice's own. Without it, a high note
/// would be loud or faint as a harmonic hit or missed the peak.
pub const WIDENING: f32 = 0.4;
/// The aspiration that stands in for full voicing in a whisper.
const WHISPER_LEVEL: f32 = 0.5;
/// The open glottis of a whisper damps F1 by this much, and the higher formants by a quarter of it.
pub const WHISPER_DAMPING_HZ: f32 = 120.0;

/// The sound of a voice at one instant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timbre {
    pub f0_hz: f32,
    pub formant_semitones: f32,
    /// From clear at 0 to a whisper at 1.
    pub breath: f32,
    /// From soft at 0, through normal at 0.5, to pressed at 1.
    pub effort: f32,
    pub tones_hz: [f32; 2],
    /// 1 when singing, 0 when speaking.
    pub singing: f32,
    /// How far the mixed synthesizer keeps a high note's vowel, from 0 to 1.
    pub diction: f32,
    /// How far that makes it breathy at this moment.
    pub breathiness: f32,
}

#[inline(always)]
pub fn controls(frame: &Frame, timbre: &Timbre) -> Controls {
    let tract_scale = tract_scale(timbre.formant_semitones);
    let breath = timbre.breath.clamp(0.0, 1.0);
    let press = timbre.effort.clamp(0.0, 1.0) - 0.5;
    // The voice fades late, so that most of the range is breathy rather than whispered.
    let voiced = 1.0 - breath * breath;
    let f0_in_tract = timbre.f0_hz / tract_scale;
    let widening = WIDENING * (f0_in_tract - OWN_F0_HZ).max(0.0) * voiced;
    let damping = WHISPER_DAMPING_HZ * breath;
    let at_least = |hz: f32, harmonic: f32| {
        hz + (harmonic * f0_in_tract + FORMANT_CLEARANCE_HZ - hz).max(0.0) * voiced * timbre.singing.max(0.5)
    };
    // A pulse of a fixed height carries the same energy at any pitch, so more pulses need less height.
    let pulse_height = (OWN_F0_HZ / timbre.f0_hz.max(TALLEST_PULSE_HZ)).sqrt();
    let loudness = 1.0 + 0.5 * press;
    Controls {
        f0_hz: timbre.f0_hz,
        open_quotient: 0.55 - 0.4 * press + 0.2 * breath,
        tilt_db: frame[Track::Tilt].clamp(-20.0, 50.0) - 14.0 * press,
        voicing: frame[Track::Voicing] * voiced * pulse_height * loudness,
        aspiration: frame[Track::Aspiration] + frame[Track::Voicing] * WHISPER_LEVEL * breath * loudness,
        voice_bar: frame[Track::VoiceBar] * voiced * loudness,
        frication: frame[Track::Frication],
        formants: [
            Resonance::new(at_least(frame[Track::F1], 1.0), frame[Track::B1] + widening + damping),
            Resonance::new(at_least(frame[Track::F2], 2.0), frame[Track::B2] + widening + damping / 4.0),
            Resonance::new(frame[Track::F3], frame[Track::B3] + widening + damping / 4.0),
            Resonance::new(frame[Track::F4], frame[Track::B4] + widening),
        ],
        nasal_pole: Resonance::new(frame[Track::NasalPole], frame[Track::NasalPoleWidth] + widening),
        nasal_zero: Resonance::new(frame[Track::NasalZero], frame[Track::NasalZeroWidth] + widening),
        tract_scale,
        frication_gains: [Track::A2, Track::A3, Track::A4, Track::A5, Track::A6, Track::A7, Track::Bypass]
            .map(|track| frame[track]),
        tones_hz: timbre.tones_hz,
    }
}

#[inline(always)]
pub fn tract_scale(semitones: f32) -> f32 {
    if semitones == 0.0 { 1.0 } else { (semitones / 12.0).exp2() }
}
