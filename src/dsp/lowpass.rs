//! The gentle low-pass that shapes the noise sources and the voice bar.

use fearless_simd::{f32x8, prelude::*};

use super::{LANES, NEGLIGIBLE};

/// A sampled pole passes too much near the top of the band. Averaging in this share of the last input
/// cancels the excess to second order, so that the filter is the same at every rate.
const LAST_INPUT_SHARE: f32 = 0.092;

/// One real pole: `output = feedback * last_output + now * input + before * last_input`.
#[derive(Clone, Debug)]
pub struct Lowpass {
    /// A vector of zeros, and then the start of the impulse response.
    response: [f32; 2 * LANES],
    /// The feedback to the powers 0 to 8.
    decay: [f32; LANES + 1],
    before: f32,
    /// What the past adds to the next output.
    memory: f32,
}

impl Lowpass {
    pub fn new(corner_hz: f32, sample_rate: f32) -> Self {
        let feedback = (-std::f32::consts::TAU * corner_hz / sample_rate).exp();
        let (now, before) = ((1.0 - feedback) * (1.0 - LAST_INPUT_SHARE), (1.0 - feedback) * LAST_INPUT_SHARE);
        let decay: [f32; LANES + 1] = std::array::from_fn(|power| feedback.powi(power as i32));
        let response = std::array::from_fn(|index| match index.checked_sub(LANES) {
            None => 0.0,
            Some(0) => now,
            Some(delay) => (feedback * now + before) * decay[delay - 1],
        });
        Self { response, decay, before, memory: 0.0 }
    }

    /// Filters whole vectors in place. Each is the sum of its samples' responses and of the dying past.
    #[inline(always)]
    pub fn filter<S: Simd>(&mut self, simd: S, samples: &mut [f32]) {
        let (decay, mut memory) = (f32x8::from_slice(simd, &self.decay[..LANES]), self.memory);
        for block in samples.as_chunks_mut::<LANES>().0 {
            let mut own = f32x8::splat(simd, 0.0);
            for (index, &sample) in block.iter().enumerate() {
                own = f32x8::from_slice(simd, &self.response[LANES - index..][..LANES]).mul_add(sample, own);
            }
            let left_over = self.decay[1] * own[LANES - 1] + self.before * block[LANES - 1];
            decay.mul_add(memory, own).store_slice(block);
            memory = self.decay[LANES] * memory + left_over;
        }
        self.memory = if memory.abs() < NEGLIGIBLE { 0.0 } else { memory };
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.memory = 0.0;
    }
}
