//! Noise made at a constriction, shaped by resonators in parallel.
//!
//! Each resonator has noise of its own, so their powers add and no two can cancel.

use fearless_simd::{f32x8, prelude::*};

use super::noise::Noise;
use super::section::{Glide, HIGHEST, Lanes, Resonators, Roots};
use super::{Controls, LANES, Resonance};

/// The peaks of /s/ and its neighbours (Heinz and Stevens 1961; Jongman et al. 2000).
const FIXED_BANDS: [Resonance; 3] =
    [Resonance::new(4600.0, 650.0), Resonance::new(5700.0, 900.0), Resonance::new(7200.0, 1800.0)];
/// So wide that it only takes off the bass.
const BYPASS: Resonance = Resonance::new(300.0, 1400.0);
/// The widths at F2, F3 and F4. A front cavity loses more through the lips than a whole tract does.
const FORMANT_WIDTHS_HZ: [f32; 3] = [200.0, 300.0, 450.0];
/// 1 where a lane is a high-pass, whose skirt falls twice as fast below the peak; 0 for a band-pass.
const HIGH_PASS: Lanes = [0.0, 0.0, 1.0, 1.0, 1.0, 1.0, 1.0, 0.0];

#[derive(Clone, Debug, Default)]
pub struct Frication {
    resonators: Resonators,
    mix: Lanes,
    running: bool,
}

impl Frication {
    /// Forgets the last sound, so that the next starts with its own spectrum.
    #[inline(always)]
    pub fn stop(&mut self) {
        if self.running {
            *self = Self::default();
        }
    }

    /// Writes one tick of shaped noise. A gain of 1 leaves the noise at a band's peak as strong as it came.
    #[inline(always)]
    pub fn render<S: Simd>(&mut self, simd: S, controls: &Controls, period: f32, noise: &mut Noise, out: &mut [f32]) {
        let at_formant = |index: usize| Resonance::new(controls.formants[index + 1].hz, FORMANT_WIDTHS_HZ[index]);
        let [fifth, sixth, seventh] = FIXED_BANDS;
        let bands = [at_formant(0), at_formant(1), at_formant(2), fifth, sixth, seventh, BYPASS, BYPASS];
        let mut levels = [0.0; LANES];
        for ((level, gain), band) in levels.iter_mut().zip(controls.frication_gains).zip(bands) {
            *level = if band.hz * period < HIGHEST { gain } else { 0.0 };
        }

        let roots = Roots::of(simd, &bands, period);
        let high_pass = f32x8::load_array(simd, HIGH_PASS);
        let (length, rest) = (out.len(), !self.running);
        let mix = f32x8::load_array(simd, levels) / peak_gain(roots, high_pass);
        let mut mix = Glide::advance(&mut self.mix, mix, length, rest);
        let mut resonators = self.resonators.start(roots, length, rest);
        let mut noise = noise.stream(simd);
        for sample in out {
            let earlier = resonators.step(noise.draw()).slope;
            *sample = (earlier.mul_add(-high_pass, resonators.slope()) * mix.step()).reduce_sum();
        }
        resonators.stop(&mut self.resonators);
        self.running = true;
    }
}

/// The gain of each lane at its own frequency or, for the bypass, far above it.
#[inline(always)]
fn peak_gain<S: Simd>(roots: Roots<S>, high_pass: f32x8<S>) -> f32x8<S> {
    let Roots { half_sine, loss, gain, .. } = roots;
    let radius = -loss + 1.0;
    let square = half_sine * half_sine;
    // The distance to the conjugate pole; the near pole is `loss` away.
    let far = (loss * loss + radius * square * (-square + 1.0) * 16.0).sqrt();
    let difference = half_sine * 2.0;
    let peak = gain * difference * (high_pass * (difference - 1.0) + 1.0) / (loss * far);
    peak.max(high_pass * gain / radius)
}
