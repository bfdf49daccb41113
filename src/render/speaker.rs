//! Says lines one after another.

use std::io;
use std::sync::Arc;

use super::{BLOCK, Carrier, Sink, carrier};
use crate::player::{Event, Mode, Player, Settings, Timing};
use crate::program::{Line, Program, Takes};

/// The silence between two lines at rate 1, beyond the short one that ends each.
const LINE_GAP_SECONDS: f32 = 0.25;

/// Says lines at the voice's own key, each exactly as the plugin would on a note of that key.
pub struct Speaker {
    player: Player,
    key: u8,
    settings: Settings,
    sample_rate: u32,
    pub carrier: Option<Carrier>,
    /// The carrier's next sample.
    pub carrier_at: u64,
}

impl Speaker {
    /// The parameters that have no effect here, since they concern notes.
    pub const IGNORED: [&str; 5] = ["mode", "phrase", "gate", "loop", "timing"];

    pub fn new(settings: &Settings, key: u8, sample_rate: u32) -> Self {
        let mut player = Player::new(sample_rate as f32);
        player.set_settings(&Settings { mode: Mode::Speak, looping: false, timing: Timing::Live, ..*settings });
        Self { player, key, settings: *settings, sample_rate, carrier: None, carrier_at: 0 }
    }

    /// What it reads of a phrase, with these settings.
    pub fn takes_for(settings: &Settings) -> Takes {
        if settings.sync == 0 { Takes::ForRate(settings.rate) } else { Takes::All }
    }

    /// Changes the voice for the lines that follow.
    pub fn set_voice(&mut self, settings: &Settings, key: u8) {
        if (settings, key) != (&self.settings, self.key) {
            *self = Self {
                carrier: self.carrier.take(),
                carrier_at: self.carrier_at,
                ..Self::new(settings, key, self.sample_rate)
            };
        }
    }

    pub fn say(&mut self, line: Line, sink: &mut dyn Sink) -> io::Result<()> {
        self.player.reset();
        drop(self.player.set_program(Arc::new(Program { lines: vec![line] })));
        self.player.event(Event::note_on(self.key));
        let (mut left, mut right) = ([0.0; BLOCK], [0.0; BLOCK]);
        while self.player.is_active() {
            carrier::render(&mut self.player, self.carrier.as_ref(), self.carrier_at, &mut left, &mut right);
            self.carrier_at += BLOCK as u64;
            sink.write(&left, &right)?;
        }
        Ok(())
    }

    /// The silence between two lines.
    pub fn pause(&mut self, sink: &mut dyn Sink) -> io::Result<()> {
        let gap_samples = (LINE_GAP_SECONDS / self.settings.rate * self.sample_rate as f32) as usize;
        self.carrier_at += gap_samples.next_multiple_of(BLOCK) as u64;
        (0..gap_samples.div_ceil(BLOCK)).try_for_each(|_| sink.write(&[0.0; BLOCK], &[0.0; BLOCK]))
    }
}
