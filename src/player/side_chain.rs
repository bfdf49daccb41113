//! The carrier's latest samples, delayed to stay with the notes.

use super::Timing;
use super::clock::{Clock, NEVER};
use crate::dsp::CarrierLeveller;

pub struct SideChain {
    ring: Box<[f32]>,
    leveller: CarrierLeveller,
    /// Voices render a tick ahead of the output, so the carrier is at least that late.
    least_delay: u64,
    delay: u64,
    /// When its first sound came. A host sends silence for an input with nothing on it, so until then there is none.
    connected_at: u64,
    clock: Clock,
}

impl SideChain {
    /// For writes of up to `part_samples`.
    pub fn new(clock: &Clock, part_samples: usize) -> Self {
        let least_delay = clock.doubled().tick as u64;
        Self {
            ring: vec![0.0; (Timing::Studio.latency(clock.sample_rate) * 9 / 8 + part_samples).next_power_of_two()]
                .into(),
            leveller: CarrierLeveller::new(clock.sample_rate),
            least_delay,
            delay: least_delay,
            connected_at: NEVER,
            clock: *clock,
        }
    }

    pub fn reset(&mut self) {
        if std::mem::replace(&mut self.connected_at, NEVER) != NEVER {
            self.ring.fill(0.0);
            self.leveller = CarrierLeveller::new(self.clock.sample_rate);
        }
    }

    pub fn set_latency(&mut self, samples: u64) {
        self.delay = samples.max(self.least_delay);
    }

    /// Takes it to be there from a time on, even while it is silent.
    pub fn connect(&mut self, time: u64) {
        self.connected_at = self.connected_at.min(time);
    }

    pub fn is_connected(&self, time: u64) -> bool {
        self.connected_at <= time
    }

    /// Stores the input from a time on: `samples`, and then silence up to `length`.
    pub fn write(&mut self, time: u64, samples: &[f32], length: usize) {
        if self.connected_at == NEVER {
            let Some(first) = samples.iter().take(length).position(|&sample| sample != 0.0) else { return };
            self.connect(time + first as u64);
        }
        for (time, &sample) in (time..).zip(samples.iter().chain(std::iter::repeat(&0.0)).take(length)) {
            self.ring[self.index(time)] = self.leveller.step(sample);
        }
    }

    /// The carrier for the output from a time on.
    pub fn read(&self, time: u64, out: &mut [f32]) {
        self.copy((time..).map(|time| time.wrapping_sub(self.delay)), out);
    }

    /// The carrier before a time, backwards. It serves a fade that is made ahead of the input, and joins without a step.
    pub fn read_back(&self, time: u64, skipped: usize, out: &mut [f32]) {
        self.copy((1 + skipped as u64..).map(|back| time.wrapping_sub(self.delay + back)), out);
    }

    fn copy(&self, times: impl Iterator<Item = u64>, out: &mut [f32]) {
        out.iter_mut().zip(times).for_each(|(sample, time)| *sample = self.ring[self.index(time)]);
    }

    fn index(&self, time: u64) -> usize {
        time as usize & (self.ring.len() - 1)
    }
}
