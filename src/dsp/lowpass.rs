//! The gentle low-pass that shapes the noise sources and the voice bar.

use super::NEGLIGIBLE;

/// A sampled pole passes too much near the top of the band. Averaging in this share of the last input
/// cancels the excess to second order, so that the filter is the same at every rate.
const LAST_INPUT_SHARE: f32 = 0.092;

/// One real pole.
#[derive(Clone, Debug)]
pub struct Lowpass {
    feedback: f32,
    last_input: f32,
    output: f32,
}

impl Lowpass {
    pub fn new(corner_hz: f32, sample_rate: f32) -> Self {
        Self { feedback: (-std::f32::consts::TAU * corner_hz / sample_rate).exp(), last_input: 0.0, output: 0.0 }
    }

    /// Filters in place, two samples to a step, which halves the chain of dependent operations.
    #[inline(always)]
    pub fn filter(&mut self, samples: &mut [f32]) {
        let feedback = self.feedback;
        let (now, before) = ((1.0 - feedback) * (1.0 - LAST_INPUT_SHARE), (1.0 - feedback) * LAST_INPUT_SHARE);
        let (mut last_input, mut output) = (self.last_input, self.output);
        for [first, second] in samples.as_chunks_mut().0 {
            let drive = (now * *first + before * last_input, now * *second + before * *first);
            last_input = *second;
            *first = drive.0 + feedback * output;
            output = (drive.1 + feedback * drive.0) + feedback * feedback * output;
            *second = output;
        }
        self.last_input = last_input;
        self.output = if output.abs() < NEGLIGIBLE { 0.0 } else { output };
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        (self.last_input, self.output) = (0.0, 0.0);
    }
}
