//! One voice's sources and filters, wired together.

use fearless_simd::{Level, dispatch, prelude::*};

use super::cascade::{Cascade, sections};
use super::frication::Frication;
use super::glottis::{Glottis, Pulses};
use super::lowpass::Lowpass;
use super::noise::Noise;
use super::tones::Tone;
use super::{Carrier, Controls, LANES, MAX_TICK_SAMPLES, Ramp};

/// With these gains, levels of 1 make a vowel that peaks near -14 dBFS, an /h/ and an /s/ about as loud.
/// That leaves room for the loudest vowels, on the lowest keys, at the highest velocity.
const VOICING_GAIN: f32 = 0.1;
const VOICE_BAR_GAIN: f32 = 0.1;
const ASPIRATION_GAIN: f32 = 0.1;
const FRICATION_GAIN: f32 = 0.1;
/// The pitch at which a voicing of 1 is a full voice. The caller scales it for any other.
const PLAIN_F0_HZ: f32 = 110.0;
/// White noise spreads over the whole band, so its gain is scaled to give the density that it has at this rate.
const NOISE_REFERENCE_RATE: f32 = 48_000.0;
const ASPIRATION_CORNER_HZ: f32 = 5000.0;
const FRICATION_CORNER_HZ: f32 = 8000.0;
const VOICE_BAR_CORNER_HZ: f32 = 220.0;
/// In voiced sounds the noise is halved while the glottis is shut (Klatt 1980).
const MODULATION_DEPTH: f32 = 0.5;
/// The level of voicing from which the modulation has its full depth.
const MODULATING_LEVEL: f32 = 0.1;

#[derive(Clone, Copy, Debug, Default)]
struct Levels {
    voicing: f32,
    aspiration: f32,
    voice_bar: f32,
    frication: f32,
    modulation: f32,
    carrier: f32,
}

/// The synthesizer for one voice. It never allocates, and only [`Synth::new`] may wait.
#[derive(Clone, Debug)]
pub struct Synth {
    instructions: Level,
    sample_rate: f32,
    noise_gain: f32,
    levels: Levels,
    glottis: Glottis,
    noise: Noise,
    aspiration_filter: Lowpass,
    cascade: Cascade,
    voice_bar_filters: [Lowpass; 2],
    frication: Frication,
    frication_filter: Lowpass,
    tones: [Tone; 2],
}

/// Room to work in, which synthesizers that run in turn can share. Nothing in it outlasts a tick.
#[derive(Clone, Debug)]
pub struct Scratch {
    pub(super) pulses: Pulses,
    /// One tick, with room for the end of the one before.
    pub(super) source: [f32; MAX_TICK_SAMPLES + LANES],
}

impl Default for Scratch {
    fn default() -> Self {
        Self { pulses: [0.0; _], source: [0.0; _] }
    }
}

impl Synth {
    /// The same seed gives the same noise.
    pub fn new(sample_rate: f32, seed: u32) -> Self {
        Self::with_instructions(Level::new(), sample_rate, seed)
    }

    pub(super) fn with_instructions(instructions: Level, sample_rate: f32, seed: u32) -> Self {
        Self {
            instructions,
            sample_rate,
            noise_gain: (sample_rate / NOISE_REFERENCE_RATE).sqrt(),
            levels: Levels::default(),
            glottis: Glottis::new(),
            noise: Noise::new(seed),
            aspiration_filter: Lowpass::new(ASPIRATION_CORNER_HZ, sample_rate),
            cascade: Cascade::default(),
            voice_bar_filters: std::array::from_fn(|_| Lowpass::new(VOICE_BAR_CORNER_HZ, sample_rate)),
            frication: Frication::default(),
            frication_filter: Lowpass::new(FRICATION_CORNER_HZ, sample_rate),
            tones: Default::default(),
        }
    }

    /// Returns at once to the state of a new synthesizer.
    pub fn reset(&mut self, seed: u32) {
        self.levels = Levels::default();
        self.glottis.stop();
        self.noise = Noise::new(seed);
        self.cascade = Cascade::default();
        self.frication.stop();
        self.aspiration_filter.clear();
        self.frication_filter.clear();
        self.voice_bar_filters.iter_mut().for_each(Lowpass::clear);
        self.tones = Default::default();
    }

    /// Whether every source is off and nothing is left ringing.
    pub fn is_silent(&self) -> bool {
        let Levels { voicing, aspiration, voice_bar, frication, .. } = self.levels;
        voicing + aspiration + voice_bar + frication == 0.0
            && !self.cascade.is_ringing()
            && self.tones.iter().all(Tone::is_silent)
    }

    /// Overwrites `out`, which is one [tick](super::tick_samples) long, moving from the last controls to these.
    pub fn render(&mut self, controls: &Controls, carrier: Carrier, scratch: &mut Scratch, out: &mut [f32]) {
        let length = out.len().min(MAX_TICK_SAMPLES) / LANES * LANES;
        out.fill(0.0);
        let out = &mut out[..length];
        if length > 0 {
            dispatch!(self.instructions, simd => self.render_speech(simd, controls, carrier, scratch, out));
        }
        self.add_tones(controls.tones_hz, out);
    }

    /// Adds one tick of the sine tones alone.
    #[inline(always)]
    pub fn add_tones(&mut self, tones_hz: [f32; 2], out: &mut [f32]) {
        for (tone, hz) in self.tones.iter_mut().zip(tones_hz) {
            tone.add(hz, self.sample_rate, out);
        }
    }

    #[inline(always)]
    fn render_speech<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        carrier: Carrier,
        scratch: &mut Scratch,
        out: &mut [f32],
    ) {
        let length = out.len();
        let period = controls.tract_scale.max(0.1) / self.sample_rate;
        // `max` turns NaN, and anything below zero, into silence.
        let per_sample = (length as f32).recip();
        let ramp = |level: &mut f32, to: f32| Ramp::advance(level, to.max(0.0), per_sample);
        let voicing = ramp(&mut self.levels.voicing, VOICING_GAIN * controls.voicing);
        let voice_bar = ramp(&mut self.levels.voice_bar, VOICE_BAR_GAIN * controls.voice_bar);
        let aspiration = ramp(&mut self.levels.aspiration, ASPIRATION_GAIN * self.noise_gain * controls.aspiration);
        let frication = ramp(&mut self.levels.frication, FRICATION_GAIN * self.noise_gain * controls.frication);
        let voiced = ((controls.voicing + controls.voice_bar) / MODULATING_LEVEL).clamp(0.0, 1.0);
        let modulation = ramp(&mut self.levels.modulation, MODULATION_DEPTH * voiced);

        let pulses = if voicing.is_off() && voice_bar.is_off() {
            self.levels.carrier = carrier.share;
            self.glottis.stop();
            &[0.0; MAX_TICK_SAMPLES][..length]
        } else {
            let pulses = self.glottis.render(
                controls.f0_hz,
                controls.open_quotient,
                self.sample_rate,
                &mut scratch.pulses,
                length,
            );
            carrier.mix_into(pulses, PLAIN_F0_HZ, &mut self.levels.carrier);
            pulses
        };
        let scratch = &mut scratch.source[..length];

        if !aspiration.is_off() {
            let mut noise = self.noise.stream(simd);
            for block in scratch.chunks_exact_mut(LANES) {
                noise.draw().store_slice(block);
            }
            self.aspiration_filter.filter(simd, scratch);
            add_modulated(out, scratch, aspiration, pulses, modulation);
        }
        if !voicing.is_off() {
            add(out, pulses, voicing);
        }
        if !(voicing.is_off() && aspiration.is_off()) || self.cascade.is_ringing() {
            let (poles, zeros) = sections(controls, period);
            self.cascade.filter(simd, &poles, &zeros, period, out);
        }

        if voice_bar.is_off() {
            self.voice_bar_filters.iter_mut().for_each(Lowpass::clear);
        } else {
            scratch.copy_from_slice(pulses);
            for filter in &mut self.voice_bar_filters {
                filter.filter(simd, scratch);
            }
            add(out, scratch, voice_bar);
        }

        if frication.is_off() {
            self.frication.stop();
        } else {
            self.frication.render(simd, controls, period, &mut self.noise, scratch);
            self.frication_filter.filter(simd, scratch);
            add_modulated(out, scratch, frication, pulses, modulation);
        }
    }
}

#[inline(always)]
fn add(out: &mut [f32], source: &[f32], level: Ramp) {
    for (index, (sample, source)) in out.iter_mut().zip(source).enumerate() {
        *sample += level.at(index) * source;
    }
}

/// Adds noise that is louder while air flows through the glottis.
#[inline(always)]
fn add_modulated(out: &mut [f32], noise: &[f32], level: Ramp, pulses: &[f32], depth: Ramp) {
    for (index, ((sample, noise), pulse)) in out.iter_mut().zip(noise).zip(pulses).enumerate() {
        let shut = (1.0 - 4.0 * pulse.abs()).max(0.0);
        *sample += level.at(index) * (1.0 - depth.at(index) * shut) * noise;
    }
}
