//! A voice's continuous controls: parameters, expression and the script's own wishes, summed and smoothed.

use super::Event;
use super::acts::Scene;
use super::clock::approach;
use super::panel::Expression;
use crate::phoneme::Delivery;

/// Long enough to hide the steps of a controller, short enough to feel immediate.
const LAG_MS: f32 = 8.0;
/// Vibrato waits this long into a note, and then takes this long to reach its depth.
const VIBRATO_DELAY_MS: f32 = 200.0;
const VIBRATO_RISE_MS: f32 = 350.0;
/// What the modulation wheel adds to the vibrato.
const WHEEL_CENTS: f32 = 100.0;
/// What full pressure adds to the effort, and to the level as a share of it.
const PRESSURE_EFFORT: f32 = 0.4;
const PRESSURE_GAIN: f32 = 0.25;
/// The effort that the whole range of velocity spans, with `dynamics` at 1.
const VELOCITY_EFFORT: f32 = 0.6;
/// The shift of the formants that the whole range of brightness spans.
const BRIGHTNESS_SEMITONES: f32 = 12.0;

/// What a note's velocity does, worked out once.
#[derive(Clone, Copy, Debug, Default)]
pub struct Touch {
    gain: f32,
    effort: f32,
}

impl Touch {
    pub fn new(velocity: f32, dynamics: f32) -> Self {
        Self {
            gain: (velocity / Event::PLAIN_VELOCITY).powf(2.0 * dynamics),
            effort: (velocity - Event::PLAIN_VELOCITY) * dynamics * VELOCITY_EFFORT,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Tone {
    /// Added to the note.
    pub semitones: f32,
    pub intonation: f32,
    pub formant_semitones: f32,
    pub breath: f32,
    pub effort: f32,
    pub vibrato_semitones: f32,
    pub gain: f32,
}

impl Tone {
    pub fn wanted(scene: &Scene, hands: &Expression, touch: Touch, script: &Delivery, held_ms: Option<f32>) -> Self {
        let settings = &scene.panel.settings;
        let vibrato = held_ms.map_or(0.0, |ms| ((ms - VIBRATO_DELAY_MS) / VIBRATO_RISE_MS).clamp(0.0, 1.0));
        let script_gain = if script.gain_db == 0.0 { 1.0 } else { 10_f32.powf(script.gain_db.min(12.0) / 20.0) };
        let formant = settings.formant + script.formant_semitones + hands.brightness * BRIGHTNESS_SEMITONES;
        Self {
            semitones: settings.pitch + hands.semitones,
            intonation: settings.intonation,
            formant_semitones: formant.clamp(-12.0, 12.0),
            breath: (settings.breath + script.breath).clamp(0.0, 1.0),
            effort: (settings.effort + touch.effort + hands.pressure * PRESSURE_EFFORT).clamp(0.0, 1.0),
            vibrato_semitones: 0.01 * (vibrato * settings.vibrato_depth + hands.wheel * WHEEL_CENTS),
            gain: scene.panel.gain * touch.gain * script_gain * hands.gain * (1.0 + hands.pressure * PRESSURE_GAIN),
        }
    }

    pub fn follow(&mut self, wanted: &Self, scene: &Scene) {
        let share = scene.clock.share(LAG_MS);
        approach(&mut self.semitones, wanted.semitones, share);
        approach(&mut self.intonation, wanted.intonation, share);
        approach(&mut self.formant_semitones, wanted.formant_semitones, share);
        approach(&mut self.breath, wanted.breath, share);
        approach(&mut self.effort, wanted.effort, share);
        approach(&mut self.vibrato_semitones, wanted.vibrato_semitones, share);
        approach(&mut self.gain, wanted.gain, share);
    }
}
