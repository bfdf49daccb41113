//! The state of every continuous control, delayed to stay with the notes under studio timing.

use std::collections::VecDeque;

use super::clock::Clock;
use super::{MAX_VOICES, Settings, Timing, Transport};

/// What the wheels, the pedals and the fingers do to one voice.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Expression {
    pub semitones: f32,
    /// From 0 to 1.
    pub pressure: f32,
    /// From -0.5 to 0.5.
    pub brightness: f32,
    /// The modulation wheel, from 0 to 1.
    pub wheel: f32,
    pub gain: f32,
    /// How far the expression pedal is down from its top, from 0 to 1.
    pub softness: f32,
}

impl Default for Expression {
    fn default() -> Self {
        Self { semitones: 0.0, pressure: 0.0, brightness: 0.0, wheel: 0.0, gain: 1.0, softness: 0.0 }
    }
}

/// Every continuous control at one instant.
#[derive(Clone, Copy, Debug)]
pub struct ControlState {
    pub settings: Settings,
    /// The `gain` parameter as a factor.
    pub gain: f32,
    /// The index of the selected line, which may lie past the last one.
    pub line: usize,
    pub tempo: f64,
    pub expressions: [Expression; MAX_VOICES],
}

impl Default for ControlState {
    fn default() -> Self {
        let (settings, tempo) = (Settings::default(), Transport::default().tempo);
        Self { settings, gain: 1.0, line: 0, tempo, expressions: Default::default() }
    }
}

/// Changes that wait are merged to one in this time, which bounds their number.
const MERGE_MS: f64 = 1.0;

/// The controls as the voices see them, and the changes that are yet to come.
pub struct ControlDelay {
    current: ControlState,
    waiting: VecDeque<(u64, ControlState)>,
    merge_samples: u64,
}

impl ControlDelay {
    pub fn new(clock: &Clock) -> Self {
        let merge_samples = clock.samples(MERGE_MS);
        let most_waiting = Timing::Studio.latency(clock.sample_rate) / merge_samples as usize + 2;
        Self { current: ControlState::default(), waiting: VecDeque::with_capacity(most_waiting), merge_samples }
    }

    /// Makes a change at once, and forgets those that wait.
    pub fn set(&mut self, controls: &ControlState) {
        self.waiting.clear();
        self.current = *controls;
    }

    /// Makes a change at a time to come, which is no earlier than that of the last.
    pub fn schedule(&mut self, time: u64, controls: &ControlState) {
        let full = self.waiting.len() == self.waiting.capacity();
        match self.waiting.back_mut() {
            Some((last, waiting)) if full || time < *last + self.merge_samples => *waiting = *controls,
            _ => self.waiting.push_back((time, *controls)),
        }
    }

    /// The controls at a time, which never goes back.
    pub fn at(&mut self, time: u64) -> &ControlState {
        while let Some((_, controls)) = self.waiting.pop_front_if(|(due, _)| *due <= time) {
            self.current = controls;
        }
        &self.current
    }
}
