//! The audio thread's side of the plugin. Only `set_sample_rate` allocates; nothing locks or waits.

use std::sync::Arc;

use rtrb::Consumer;

use super::handover::Taker;
use super::shared::Shared;
use crate::player::{Event, Player, Settings, Transport};

const FIRST_SAMPLE_RATE: f32 = 48000.0;

/// What the window asks the player to do.
#[derive(Clone, Copy)]
pub enum Cue {
    Event(Event),
    Preview(usize),
    StopPreview,
}

pub struct Audio {
    player: Player,
    sample_rate: f32,
    /// The parameters, as last read.
    settings: Settings,
    programs: Taker,
    auditions: Taker,
    cues: Consumer<Cue>,
}

impl Audio {
    pub fn new(programs: Taker, auditions: Taker, cues: Consumer<Cue>) -> Self {
        let player = Player::new(FIRST_SAMPLE_RATE);
        Self { player, sample_rate: FIRST_SAMPLE_RATE, settings: Settings::default(), programs, auditions, cues }
    }

    /// Does nothing at the same rate, since Ardour activates on its audio thread when it exports.
    pub fn set_sample_rate(&mut self, sample_rate: f32) {
        if sample_rate != self.sample_rate {
            let program = self.player.set_program(Arc::default());
            (self.player, self.sample_rate) = (Player::new(sample_rate), sample_rate);
            drop(self.player.set_program(program));
            self.player.set_settings(&self.settings);
        }
    }

    /// Takes up new parameter values and a new program.
    pub fn catch_up(&mut self, shared: &Shared) {
        if shared.parameters.take_changes(&mut self.settings) {
            self.player.set_settings(&self.settings);
        }
        self.programs.take(|program| Some(self.player.set_program(program)));
    }

    /// Falls silent, and forgets what the window asked for while the host was not running the plugin.
    pub fn reset(&mut self, shared: &Shared) {
        self.catch_up(shared);
        self.auditions.take(Some);
        for _ in 0..self.cues.slots() {
            self.cues.pop().ok();
        }
        self.player.reset();
        shared.monitor.watch(Event::AllNotesOff);
    }

    pub fn latency(&self) -> u32 {
        self.player.latency() as u32
    }

    /// Fills a block. Each event comes with the index of its sample.
    pub fn render(
        &mut self,
        transport: &Transport,
        events: impl Iterator<Item = (usize, Event)>,
        left: &mut [f32],
        right: &mut [f32],
    ) {
        self.player.set_transport(transport);
        self.follow_window();
        let mut done = 0;
        for (sample, event) in events {
            let sample = sample.clamp(done, left.len());
            if sample > done {
                self.player.render(&mut left[done..sample], &mut right[done..sample]);
                done = sample;
            }
            self.player.event(event);
        }
        self.player.render(&mut left[done..], &mut right[done..]);
    }

    /// Shows the window the block just made.
    pub fn report(&self, shared: &Shared, left: &[f32], right: &[f32]) {
        shared.monitor.write(&self.player, left, right);
    }

    fn follow_window(&mut self) {
        for _ in 0..self.cues.slots() {
            match self.cues.pop() {
                Ok(Cue::Event(event)) => self.player.event(event),
                Ok(Cue::Preview(line)) => self.player.preview(line),
                Ok(Cue::StopPreview) => self.player.stop_preview(),
                Err(_) => break,
            }
        }
        self.auditions.take(|program| self.player.audition(program));
    }
}
