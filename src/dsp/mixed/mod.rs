//! The synthesizer of the learned voices: pulses and noise, mixed, through one envelope.
//!
//! ```text
//! glottis ─► low-pass ──┐
//! noise ───► high-pass ─┼─► shelves ─► bands ─► F7 … F1 ─► low-pass ─► out
//! noise ────────────────┘
//! ```
//!
//! A voice is periodic below a crossover and noisy above it (after Makhoul et al. 1978). Every source has the
//! same slope, so the envelope means the same whichever of them sounds.

mod envelope;
mod limiter;
mod response;
#[cfg(test)]
mod tests;

use std::f32::consts::{LN_10, PI, SQRT_2};
use std::sync::LazyLock;

use fearless_simd::{Level, dispatch, prelude::*};

use super::cascade::{Cascade, filter_unrolled};
use super::glottis::Glottis;
use super::lowpass::Lowpass;
use super::noise::Noise;
use super::section::{HIGHEST, Roots};
use super::{Carrier, LANES, MAX_TICK_SAMPLES, Ramp, Resonance, Scratch};
pub use envelope::*;
use limiter::Limiter;
use response::{NOISE_CORNER_HZ, TOP_CORNER_HZ};
pub use response::{Pair, noise_density, pulse_density};

const CASCADES: usize = (SECTIONS + 1) / LANES;
/// The root mean square of a level of 1.
const FULL_LEVEL: f32 = 0.1;
/// That of a voice at its usual effort.
pub const OPEN_QUOTIENT: f32 = 0.6;
/// In a voiced sound, the depth to which the pulses modulate the noise.
const MODULATION_DEPTH: f32 = 0.75;
const LOWEST_CROSSOVER_HZ: f32 = 400.0;
/// The highest crossover, as a share of the sample rate.
const HIGHEST_CROSSOVER: f32 = 0.35;
/// Between these crossovers the voice's noise fades out, so that rules can ask for none.
pub const CLEAR_HZ: (f32, f32) = (12_000.0, 16_000.0);
/// Below this pitch the pulses grow no taller.
const TALLEST_PULSE_HZ: f32 = 85.0;

/// Levels are linear, with 1 for a full voice and 0 for off.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MixedControls {
    pub f0_hz: f32,
    pub open_quotient: f32,
    pub voicing: f32,
    /// A factor on the pulses of the voice, and not on its noise.
    pub pulse_gain: f32,
    /// The level of the noise that has no crossover.
    pub noise: f32,
    pub crossover_hz: f32,
    pub envelope: Envelope,
    /// At the envelope's [unit gain](Envelope::unit_gain_db), the levels are those of the output.
    pub gain_db: f32,
    /// Multiplies every frequency of the envelope.
    pub tract_scale: f32,
    /// No sample passes this.
    pub ceiling: f32,
}

#[derive(Clone, Copy, Debug, Default)]
struct Levels {
    pulses: f32,
    low_noise: f32,
    high_noise: f32,
    modulation: f32,
    carrier: f32,
}

/// One voice. It never allocates, and only [`MixedSynth::new`] may wait.
#[derive(Clone, Debug)]
pub struct MixedSynth {
    instructions: Level,
    sample_rate: f32,
    /// Gives the noise its [density](noise_density) at this rate.
    noise_gain: f32,
    levels: Levels,
    glottis: Glottis,
    noise: Noise,
    low_noise_filter: Lowpass,
    /// The last sample of the upper noise.
    high_noise: f32,
    cascades: [Cascade; CASCADES],
    top_filter: Lowpass,
    limiter: Limiter,
}

impl MixedSynth {
    /// The same seed gives the same noise.
    pub fn new(sample_rate: f32, seed: u32) -> Self {
        // So that the audio thread finds it ready.
        LazyLock::force(&response::GRID);
        Self {
            instructions: Level::new(),
            sample_rate,
            // Uniform noise has a power of a third, spread over half the sample rate.
            noise_gain: (1.5 * sample_rate).sqrt() / NOISE_CORNER_HZ,
            levels: Levels::default(),
            glottis: Glottis::new(),
            noise: Noise::new(seed),
            low_noise_filter: Lowpass::new(NOISE_CORNER_HZ, sample_rate),
            high_noise: 0.0,
            cascades: Default::default(),
            limiter: Limiter::default(),
            top_filter: Lowpass::new(TOP_CORNER_HZ, sample_rate),
        }
    }

    /// Returns at once to the state of a new synthesizer.
    pub fn reset(&mut self, seed: u32) {
        self.glottis.stop();
        self.noise = Noise::new(seed);
        self.low_noise_filter.clear();
        self.top_filter.clear();
        (self.levels, self.high_noise, self.cascades, self.limiter) = Default::default();
    }

    /// Whether every source is off and nothing is left ringing.
    pub fn is_silent(&self) -> bool {
        self.levels.pulses + self.levels.low_noise == 0.0 && !self.cascades.iter().any(Cascade::is_ringing)
    }

    /// Overwrites `out`, which is one [tick](super::tick_samples) long, moving from the last controls to these.
    pub fn render(&mut self, controls: &MixedControls, carrier: Carrier, scratch: &mut Scratch, out: &mut [f32]) {
        let length = out.len().min(MAX_TICK_SAMPLES) / LANES * LANES;
        if length == 0 || controls.voicing + controls.noise == 0.0 && self.is_silent() {
            out.fill(0.0);
            return self.glottis.stop();
        }
        let (out, left_over) = out.split_at_mut(length);
        if !left_over.is_empty() {
            left_over.fill(0.0);
        }
        let crossover_hz = controls.crossover_hz.max(LOWEST_CROSSOVER_HZ).min(HIGHEST_CROSSOVER * self.sample_rate);
        dispatch!(self.instructions, simd => {
            self.excite(simd, controls, carrier, crossover_hz, scratch, out);
            self.filter(simd, controls, crossover_hz, out);
            self.top_filter.filter(simd, out);
            if !self.limiter.limit(controls.ceiling, self.sample_rate, out) {
                self.top_filter.clear();
                self.cascades = Default::default();
            }
        });
    }

    /// The high-pass has the poles of the low-pass, which is the cascade's first section. So only its two zeros are
    /// needed here, and one of them cancels the slope of the source. Noise on both sides of the crossover adds up
    /// to a level spectrum.
    #[inline(always)]
    fn excite<S: Simd>(
        &mut self,
        simd: S,
        controls: &MixedControls,
        carrier: Carrier,
        crossover_hz: f32,
        scratch: &mut Scratch,
        out: &mut [f32],
    ) {
        let length = out.len();
        // `max` turns NaN, and anything below zero, into silence.
        let gain = (FULL_LEVEL
            * self.limiter.gain()
            * (controls.gain_db * (LN_10 / 20.0)).exp()
            * controls.tract_scale.sqrt())
        .max(0.0);
        let (voicing, noise) = (gain * controls.voicing.max(0.0), gain * controls.noise.max(0.0));
        let breathiness = ((CLEAR_HZ.1 - controls.crossover_hz) / (CLEAR_HZ.1 - CLEAR_HZ.0)).clamp(0.0, 1.0);
        let voiced_noise = voicing * breathiness * (crossover_hz / controls.crossover_hz.max(crossover_hz)).powi(2);
        let high_power = noise * noise + voiced_noise * voiced_noise;
        let high_pass_gain = NOISE_CORNER_HZ * self.sample_rate / (2.0 * PI * crossover_hz * crossover_hz);

        let per_sample = (length as f32).recip();
        let ramp = |level: &mut f32, to: f32| Ramp::advance(level, to, per_sample);
        // A pulse of height h gives its nth harmonic an amplitude of h / (πn).
        let height = ramp(
            &mut self.levels.pulses,
            voicing * controls.pulse_gain.max(0.0) * PI * (2.0 / controls.f0_hz.max(TALLEST_PULSE_HZ)).sqrt(),
        );
        let low = ramp(&mut self.levels.low_noise, noise * self.noise_gain);
        let high = ramp(&mut self.levels.high_noise, high_power.sqrt() * self.noise_gain * high_pass_gain);
        let depth = MODULATION_DEPTH * voiced_noise * voiced_noise / (high_power + f32::MIN_POSITIVE);
        let modulation = ramp(&mut self.levels.modulation, depth);

        let pulses = if height.is_off() {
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
            carrier.mix_into(pulses, controls.f0_hz.max(TALLEST_PULSE_HZ), &mut self.levels.carrier);
            pulses
        };
        self.draw_noise(simd, out);
        let upper = &mut scratch.source[..=length];
        upper[0] = self.high_noise;
        for (index, ((upper, noise), pulse)) in upper[1..].iter_mut().zip(&*out).zip(pulses).enumerate() {
            // Air flows, and so makes noise, while the glottis is open. The mean power stays about the same.
            let flow = (4.0 * pulse.abs()).min(1.0) - 0.5;
            *upper = high.at(index) * (1.0 + modulation.at(index) * flow) * noise;
        }
        self.high_noise = upper[length];
        if !low.is_off() {
            self.draw_noise(simd, out);
            self.low_noise_filter.filter(simd, out);
        }
        for (index, (((sample, pulse), last), upper)) in
            out.iter_mut().zip(pulses).zip(&*upper).zip(&upper[1..]).enumerate()
        {
            *sample = low.at(index) * *sample + height.at(index) * pulse + (upper - last);
        }
    }

    #[inline(always)]
    fn draw_noise<S: Simd>(&mut self, simd: S, out: &mut [f32]) {
        let mut noise = self.noise.stream(simd);
        for block in out.chunks_exact_mut(LANES) {
            noise.draw().store_slice(block);
        }
    }

    #[inline(always)]
    fn filter<S: Simd>(&mut self, simd: S, controls: &MixedControls, crossover_hz: f32, out: &mut [f32]) {
        let tract_scale = controls.tract_scale.max(0.1);
        let period = tract_scale / self.sample_rate;
        let (mut poles, mut zeros) =
            ([[Resonance::default(); LANES]; CASCADES], [[Resonance::default(); LANES]; CASCADES]);
        // Butterworth's poles, over zeros that are too wide to matter.
        let corner_hz = crossover_hz / tract_scale;
        (poles[0][0], zeros[0][0]) =
            (Resonance::new(corner_hz / SQRT_2, corner_hz * SQRT_2), Resonance::new(0.25 / period, f32::MAX));
        for (index, Section { pole, zero }) in (1..).zip(controls.envelope.sections()) {
            // A peak that the sample rate cannot carry is cancelled, not piled up at the top of the band.
            let is_carried = index <= SHELF_CENTRES_HZ.len() || zero.hz * period < HIGHEST;
            poles[index / LANES][index % LANES] = if is_carried { pole } else { zero };
            zeros[index / LANES][index % LANES] = zero;
        }
        let [first, second] = &mut self.cascades;
        let mut early = first.start(Roots::of(simd, &poles[0], period), Roots::of(simd, &zeros[0], period), out.len());
        let mut late = second.start(Roots::of(simd, &poles[1], period), Roots::of(simd, &zeros[1], period), out.len());
        // In one loop, so that each cascade works while the other waits for its last result.
        filter_unrolled(
            out,
            #[inline(always)]
            |sample| late.step(early.step(sample)),
        );
        early.stop(first);
        late.stop(second);
    }
}
