//! One singer of a voice, from a tick's controls to its samples.

use std::f32::consts::TAU;

use super::bus::{Bus, Ramp};
use super::clock::{Clock, lerp};
use super::humanize::{Deviation, Target, Wander, mixed, share_of};
use super::leveller::Leveller;
use super::note_shape::EFFORT_PER_DB;
use super::sound::Sound;
use super::timbre::{self, Timbre};
use super::tone::gain_of;
use super::{key_hz, mixed_timbre};
use crate::dsp::mixed::{CLEAR_HZ, MixedControls, MixedSynth};
use crate::dsp::{Carrier, Controls, Scratch, Synth};
use crate::phoneme::REFERENCE_HZ;
use crate::program::{Synthesizer, Track};

/// The greatest differences among singers, with `spread` at 1.
const DETUNE_SEMITONES: f32 = 0.25;
const SIZE_SEMITONES: f32 = 1.6;
const PAN: f32 = 0.95;
/// The gain of the highest velocity at the default `dynamics`, for which a voice leaves room.
const LOUDEST_TOUCH: f32 = 1.3;
/// The level rises and falls with the vibrato (Saitou et al. 2007): by this much a semitone, with `humanize` at 1.
const VIBRATO_DB: f32 = 4.0;

/// A singer's part in the choir.
#[derive(Clone, Copy, Debug, Default)]
pub struct Placement {
    pub level: f32,
    /// From -1, left and flat, to 1, right and sharp.
    pub place: f32,
    pub size: f32,
}

#[derive(Clone)]
pub struct Singer {
    pub synth: Synth,
    pub mixed: MixedSynth,
    pub leveller: Leveller,
    pub wander: Wander,
    pub deviation: Deviation,
    pub placement: Placement,
    pub delay: u64,
    /// In cycles.
    pub vibrato_phase: f32,
    /// The pitch of the last tick.
    pub key: f32,
    /// The mid and side gains at the end of the last tick.
    pub gains: Option<(f32, f32)>,
}

impl Singer {
    /// Moves the wander and the vibrato on by one tick.
    #[inline(always)]
    pub fn waver(&mut self, sound: &Sound, index: usize, vibrato_hz: f32, clock: &Clock) {
        self.deviation = Deviation::default();
        if sound.tone.humanize > 0.0 {
            let seed = mixed(sound.seed, index as u32);
            self.deviation = self.wander.at(seed, sound.seconds, sound.tone.humanize, clock.tick_ms);
            if sound.tone.vibrato_semitones == 0.0 {
                self.vibrato_phase = share_of(seed);
            }
        }
        let rate = 1.0 + self.deviation[Target::VibratoRate];
        self.vibrato_phase += vibrato_hz * rate * clock.tick_ms * 0.001;
        if self.vibrato_phase >= 1.0 {
            self.vibrato_phase -= 1.0;
        }
    }

    /// Renders one tick.
    #[inline(always)]
    pub fn sing(&mut self, sound: &Sound, carrier: &[f32], clock: &Clock, scratch: &mut Scratch, samples: &mut [f32]) {
        let (tone, deviation) = (&sound.tone, self.deviation);
        let steady_key = sound.key + self.placement.place * DETUNE_SEMITONES;
        let mut vibrato = 0.0;
        if tone.vibrato_semitones > 0.0 {
            vibrato =
                tone.vibrato_semitones * (1.0 + deviation[Target::VibratoDepth]) * (TAU * self.vibrato_phase).sin();
        }
        let key = steady_key + vibrato + deviation[Target::Semitones];
        let db = deviation[Target::Decibels] + tone.humanize * VIBRATO_DB * vibrato;
        // A frame is large enough for a needless copy to count.
        let (mut frame, mut own_frame) = (&sound.frame, None);
        if tone.humanize > 0.0 {
            let own = own_frame.insert(sound.frame);
            own[Track::Voicing] *= gain_of(db);
            own[Track::F1] *= 1.0 + deviation[Target::F1];
            own[Track::F2] *= 1.0 + deviation[Target::F2];
            frame = own;
        }
        self.key = key;
        let formant_semitones = tone.formant_semitones + self.placement.size * SIZE_SEMITONES;
        let timbre = Timbre { formant_semitones, effort: tone.effort + EFFORT_PER_DB * db, ..sound.timbre_on(key) };
        let carrier = Carrier { samples: carrier, share: tone.carrier };
        // The tract is tuned to the note only as far as the note is heard.
        let (f0_hz, timbre) =
            (timbre.f0_hz, Timbre { f0_hz: lerp(timbre.f0_hz, REFERENCE_HZ, tone.carrier), ..timbre });
        match sound.synthesizer {
            Synthesizer::Classic => {
                let mut controls = Controls { f0_hz, ..timbre::controls(frame, &timbre) };
                controls.voicing *= lerp(sound.voicing_gain, 1.0, tone.carrier);
                controls.aspiration *= 1.0 - tone.carrier_for_noise;
                self.synth.render(&controls, carrier, scratch, samples);
            }
            Synthesizer::Mixed => {
                let mut controls = MixedControls { f0_hz, ..mixed_timbre::controls(frame, &timbre) };
                controls.crossover_hz = lerp(controls.crossover_hz, CLEAR_HZ.1, tone.carrier_for_noise);
                let steady = || Timbre { f0_hz: key_hz(steady_key), ..timbre };
                let gain = lerp(self.leveller.step_mixed(sound, steady, clock), 1.0, tone.carrier);
                // Noise fills the formants even where the harmonics miss them, so it is never turned up.
                (controls.voicing, controls.pulse_gain) = (controls.voicing * gain.min(1.0), gain.max(1.0));
                controls.ceiling /= tone.gain.clamp(1.0, LOUDEST_TOUCH);
                self.mixed.render(&controls, carrier, scratch, samples);
                self.synth.add_tones(sound.tones_hz, samples);
            }
        }
    }

    #[inline(always)]
    pub fn add_to_bus(&mut self, samples: &[f32], gain: f32, time: u64, bus: &mut Bus) {
        let mid = gain * self.placement.level;
        let side = mid * self.placement.place * PAN;
        let (last_mid, last_side) = self.gains.replace((mid, side)).unwrap_or((mid, side));
        let (mid, side) = (Ramp { from: last_mid, to: mid }, Ramp { from: last_side, to: side });
        bus.add(time + self.delay, samples, mid, side);
    }
}
