//! The player as its callers see it.

use std::sync::Arc;

use super::{Event, Settings, Transport};
use crate::program::{Place, Program};

/// Where the newest sounding note is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Playhead {
    /// The index of the line in the program.
    pub line: usize,
    pub place: Place,
}

/// Turns a program and a performer's events into samples.
#[derive(Default)]
pub struct Player {
    program: Arc<Program>,
    audition: Option<Arc<Program>>,
}

impl Player {
    pub fn new(_sample_rate: f32) -> Self {
        Self::default()
    }
    pub fn reset(&mut self) {}
    #[must_use]
    pub fn set_program(&mut self, program: Arc<Program>) -> Arc<Program> {
        std::mem::replace(&mut self.program, program)
    }
    pub fn set_settings(&mut self, settings: &Settings) {
        settings.in_range();
    }
    pub fn set_transport(&mut self, _transport: &Transport) {}
    pub fn event(&mut self, _event: Event) {}
    pub fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        left.fill(0.0);
        right.fill(0.0);
    }
    pub fn latency(&self) -> usize {
        0
    }
    pub fn is_active(&self) -> bool {
        false
    }
    pub fn playhead(&self) -> Option<Playhead> {
        None
    }
    pub fn next_syllable(&self) -> Option<(usize, usize)> {
        None
    }
    pub fn preview(&mut self, _line: usize) {}
    #[must_use]
    pub fn audition(&mut self, program: Arc<Program>) -> Option<Arc<Program>> {
        self.audition.replace(program)
    }
    pub fn stop_preview(&mut self) {}
}
