//! A sine tone, for the beeps and telephone keys that old songs use.

use std::f32::consts::TAU;

use super::Ramp;

const LEVEL: f32 = 0.15;
/// A tone fades in and out over this many ticks.
const FADE_TICKS: f32 = 3.0;

#[derive(Clone, Debug, Default)]
pub struct Tone {
    phase: f32,
    increment: f32,
    level: f32,
}

impl Tone {
    pub fn is_silent(&self) -> bool {
        self.level == 0.0
    }

    /// Adds one tick. At 0 Hz, or above what the rate can carry, the last tone fades out.
    #[inline(always)]
    pub fn add(&mut self, hz: f32, sample_rate: f32, out: &mut [f32]) {
        if hz > 0.0 || !self.is_silent() {
            self.add_sounding(hz, sample_rate, out);
        }
    }

    #[cold]
    fn add_sounding(&mut self, hz: f32, sample_rate: f32, out: &mut [f32]) {
        let sounds = hz > 0.0 && hz < 0.5 * sample_rate;
        if sounds {
            self.increment = hz / sample_rate;
        } else if self.is_silent() {
            return;
        }
        let level = (self.level + if sounds { LEVEL } else { -LEVEL } / FADE_TICKS).clamp(0.0, LEVEL);
        let level = Ramp::advance(&mut self.level, level, (out.len() as f32).recip());
        for (index, sample) in out.iter_mut().enumerate() {
            self.phase = (self.phase + self.increment).fract();
            *sample += level.at(index) * (TAU * self.phase).sin();
        }
    }
}
