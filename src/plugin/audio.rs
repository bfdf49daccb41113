//! The audio thread's side of the plugin. Only `set_sample_rate` allocates; nothing locks or waits.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use rtrb::Consumer;

use super::handover::Taker;
use super::memory_exchange::MemoryWriter;
use super::messages::Command;
use super::shared::{AudioChannels, Shared};
use crate::player::{Event, MetreMap, Mode, Notes, Player, Settings, Transport};

const FIRST_SAMPLE_RATE: f32 = 48000.0;

pub struct Audio {
    player: Player,
    sample_rate: f32,
    /// The parameters, as last read.
    settings: Settings,
    programs: Taker,
    auditions: Taker,
    commands: Consumer<Command>,
    memory: MemoryWriter,
}

impl Audio {
    pub(super) fn new(AudioChannels { programs, auditions, commands, memory }: AudioChannels) -> Self {
        let player = Player::new(FIRST_SAMPLE_RATE);
        Self {
            player,
            sample_rate: FIRST_SAMPLE_RATE,
            settings: Settings::default(),
            programs,
            auditions,
            commands,
            memory,
        }
    }

    /// Does nothing at the same rate, since Ardour activates on its audio thread when it exports.
    pub fn set_sample_rate(&mut self, sample_rate: f32) {
        if sample_rate != self.sample_rate {
            let program = self.player.set_program(Arc::default());
            let old = std::mem::replace(&mut self.player, Player::new(sample_rate));
            self.memory.carry_over(&old, &mut self.player);
            self.sample_rate = sample_rate;
            drop(self.player.set_program(program));
            self.player.set_settings(&self.settings);
        }
    }

    /// Takes up new parameter values, a new program and restored notes.
    pub fn catch_up(&mut self, shared: &Shared) {
        let had_key_names = self.settings.mode == Mode::Keys;
        if shared.parameters.take_changes(&mut self.settings) {
            self.player.set_settings(&self.settings);
        }
        let has_key_names = self.settings.mode == Mode::Keys;
        let mut has_new_key_names = has_key_names != had_key_names;
        self.programs.take(|program| {
            has_new_key_names |= has_key_names;
            Some(self.player.set_program(program))
        });
        if has_new_key_names {
            shared.monitor.has_new_key_names.store(true, Relaxed);
        }
        self.memory.catch_up(&mut self.player);
    }

    /// Falls silent, and forgets what the window asked for while the host was not running the plugin.
    pub fn reset(&mut self, shared: &Shared) {
        self.catch_up(shared);
        self.auditions.take(Some);
        for _ in 0..self.commands.slots() {
            self.commands.pop().ok();
        }
        self.player.fall_silent();
        self.memory.publish(&self.player);
        shared.monitor.watch(Event::AllNotesOff, false);
    }

    pub fn latency(&self) -> u32 {
        self.player.latency() as u32
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn has_note(&self, note: Notes) -> bool {
        self.player.has_note(note)
    }

    pub fn metres(&self) -> &MetreMap {
        &self.player.memory().0.metres
    }

    /// Fills a block. Each event comes with the index of its sample.
    pub fn render(
        &mut self,
        transport: &Transport,
        events: impl Iterator<Item = (usize, Event)>,
        carrier: &[f32],
        left: &mut [f32],
        right: &mut [f32],
    ) {
        self.player.set_transport(transport);
        self.follow_window();
        let carrier_from = |sample: usize| carrier.get(sample..).unwrap_or_default();
        let mut done = 0;
        for (sample, event) in events {
            let sample = sample.clamp(done, left.len());
            if sample > done {
                self.player.render_with_carrier(carrier_from(done), &mut left[done..sample], &mut right[done..sample]);
                done = sample;
            }
            self.player.event(event);
        }
        self.player.render_with_carrier(carrier_from(done), &mut left[done..], &mut right[done..]);
    }

    /// Shows the window the block just made, and passes on the notes that it added to the memory.
    pub fn report(&mut self, shared: &Shared, left: &[f32], right: &[f32]) {
        let has_new_notes = self.memory.publish(&self.player);
        shared.monitor.write(&self.player, has_new_notes, left, right);
    }

    fn follow_window(&mut self) {
        for _ in 0..self.commands.slots() {
            match self.commands.pop() {
                Ok(Command::Event(event)) => self.player.event(event),
                Ok(Command::Preview(line)) => self.player.preview(line),
                Ok(Command::StopPreview) => self.player.stop_preview(),
                Ok(Command::Syllable(line, syllable)) => self.player.cue_syllable(line, syllable),
                Err(_) => break,
            }
        }
        self.auditions.take(|program| self.player.audition(program));
    }
}
