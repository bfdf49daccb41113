//! From a frame, a pitch and the sound of a voice to the mixed synthesizer's controls.

use super::timbre::{FORMANT_CLEARANCE_HZ, Timbre, WHISPER_DAMPING_HZ, WIDENING, tract_scale};
use crate::dsp::mixed::{MixedControls, OPEN_QUOTIENT};
use crate::program::{Frame, Track};

/// Up to this pitch a frame's formants are taken as they stand, and from that one they are tuned even in speech.
const SPOKEN_HZ: (f32, f32) = (230.0, 400.0);
/// Full breath lowers the crossover by the square root of this share.
const WHISPER_CROSSOVER: f32 = 0.1;
/// A whisper has little bass: its spectrum is raised by this much above F1, and its level then lowered by that.
const WHISPER_TILT_DB: f32 = 22.0;
const WHISPER_LOSS_DB: f32 = 15.0;
/// The tilt that the whole range of effort spans.
const EFFORT_TILT_DB: f32 = 14.0;
/// With `diction`, a high note has a slightly shorter tract, a jaw that opens further, and more of its upper
/// partials. Its F1 may lie under the fundamental, and its formants hardly widen, so that the vowels stay apart.
const HIGH_TRACT_SEMITONES: f32 = 1.1;
const HIGH_F1_SPREAD: f32 = 0.2;
const CLOSE_F1_HZ: f32 = 300.0;
const HIGH_BRIGHTNESS_DB: f32 = 3.0;
const HIGH_F1_FREEDOM_HZ: f32 = 170.0;
const HIGH_NARROWING: f32 = 0.8;
/// Its F1 is damped, so that both harmonics beside it sound, and F2 and F3 move apart.
const HIGH_F1_DAMPING: f32 = 0.6;
const HIGH_SHIFTS: [f32; 2] = [-0.03, 0.04];
/// Between these pitches all that fades out again, since it would leave the fundamental too weak to carry the note.
const WORDLESS_HZ: (f32, f32) = (880.0, 1030.0);
/// While it is breathy, its crossover falls by this power of the pitch, but leaves this many harmonics.
const ONSET_CROSSOVER_POWER: f32 = 2.4;
const ONSET_HARMONICS: f32 = 3.3;
/// One voice stays just under full scale.
const CEILING: f32 = 0.97;

#[inline(always)]
pub fn controls(frame: &Frame, timbre: &Timbre) -> MixedControls {
    let height = |hz: f32| ((hz - SPOKEN_HZ.0) / (SPOKEN_HZ.1 - SPOKEN_HZ.0)).clamp(0.0, 1.0);
    let diction = timbre.diction
        * height(timbre.f0_hz).min((WORDLESS_HZ.1 - timbre.f0_hz) / (WORDLESS_HZ.1 - WORDLESS_HZ.0)).max(0.0);
    let tract_scale = tract_scale(timbre.formant_semitones + diction * HIGH_TRACT_SEMITONES);
    let (breath, press) = (timbre.breath.clamp(0.0, 1.0), timbre.effort.clamp(0.0, 1.0) - 0.5);
    let (voicing, noise) = (frame[Track::Voicing], frame[Track::Frication] + frame[Track::Aspiration]);
    // Effort and breath belong to the glottis, and leave a voiceless sound as it is.
    let voiced_share = voicing / (voicing + noise + f32::MIN_POSITIVE);
    // The voice fades late, so that most of the range is breathy rather than whispered.
    let whispered = breath * breath;
    let (voice, whisper) = (voicing * (1.0 + 0.5 * press), whispered * voiced_share);

    let mut envelope = frame.envelope();
    envelope.tilts_db[0] -= WHISPER_TILT_DB * whisper;
    envelope.tilts_db[1] -= EFFORT_TILT_DB * press * voiced_share;
    let (f0_in_tract, periodic) = (timbre.f0_hz / tract_scale, voiced_share - whisper);
    envelope.formants[0].hz += diction * HIGH_F1_SPREAD * (envelope.formants[0].hz - CLOSE_F1_HZ);
    envelope.tilts_db[0] -= diction * HIGH_BRIGHTNESS_DB * periodic;
    let harmonics_hz = [f0_in_tract - diction * HIGH_F1_FREEDOM_HZ, 2.0 * f0_in_tract];
    for (formant, harmonic_hz) in envelope.formants.iter_mut().zip(harmonics_hz) {
        let least_hz = harmonic_hz + FORMANT_CLEARANCE_HZ;
        formant.hz += (least_hz - formant.hz).max(0.0) * periodic * height(f0_in_tract);
    }
    let widening = (1.0 - diction * HIGH_NARROWING) * WIDENING * (f0_in_tract - SPOKEN_HZ.0).max(0.0) * periodic;
    envelope.formants.iter_mut().for_each(|formant| formant.width_hz += widening);
    envelope.formants[0].width_hz *= 1.0 + diction * HIGH_F1_DAMPING;
    envelope.formants[1..].iter_mut().zip(HIGH_SHIFTS).for_each(|(formant, shift)| formant.hz *= 1.0 + diction * shift);
    envelope.formants[0].width_hz += WHISPER_DAMPING_HZ * breath * voiced_share;
    // A high note has as many clear harmonics as a spoken one.
    let (mut clearness, breathy) = ((f0_in_tract / SPOKEN_HZ.0).max(1.0), diction * timbre.breathiness);
    if breathy > 0.0 {
        let least = (ONSET_HARMONICS * f0_in_tract / frame[Track::Crossover]).min(clearness);
        clearness = clearness.powf(1.0 - breathy * ONSET_CROSSOVER_POWER).max(least);
    }
    MixedControls {
        f0_hz: timbre.f0_hz,
        open_quotient: OPEN_QUOTIENT - 0.4 * press + 0.2 * breath,
        voicing: voice * (1.0 - whispered),
        pulse_gain: 1.0,
        noise: noise + voice * whispered,
        crossover_hz: frame[Track::Crossover] * tract_scale * clearness
            / (1.0 + breath * (WHISPER_CROSSOVER.recip() - 1.0)).sqrt(),
        envelope,
        gain_db: frame[Track::Gain] - WHISPER_LOSS_DB * whisper,
        tract_scale,
        ceiling: CEILING,
    }
}
