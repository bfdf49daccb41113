//! Says lines one after another.

use std::io;
use std::sync::Arc;

use super::{BLOCK, Sink};
use crate::player::{Event, Mode, Player, Settings, Timing};
use crate::program::{Line, Program, Takes};

/// The silence between two lines at rate 1, beyond the short one that ends each.
const LINE_GAP_SECONDS: f32 = 0.25;

/// Says lines at the voice's own key, each exactly as the plugin would on a note of that key.
pub struct Speaker {
    player: Player,
    key: u8,
    takes: Takes,
    gap_samples: usize,
}

impl Speaker {
    /// The parameters that have no effect here, since they concern notes.
    pub const IGNORED: [&str; 5] = ["mode", "phrase", "gate", "loop", "timing"];

    pub fn new(settings: &Settings, key: u8, sample_rate: u32) -> Self {
        let mut player = Player::new(sample_rate as f32);
        player.set_settings(&Settings { mode: Mode::Speak, looping: false, timing: Timing::Live, ..*settings });
        let takes = if settings.sync == 0 { Takes::ForRate(settings.rate) } else { Takes::All };
        Self { player, key, takes, gap_samples: (LINE_GAP_SECONDS / settings.rate * sample_rate as f32) as usize }
    }

    /// What it reads of a phrase.
    pub fn takes(&self) -> Takes {
        self.takes
    }

    pub fn say(&mut self, line: Line, sink: &mut dyn Sink) -> io::Result<()> {
        self.player.reset();
        drop(self.player.set_program(Arc::new(Program { lines: vec![line] })));
        self.player.event(Event::note_on(self.key));
        let (mut left, mut right) = ([0.0; BLOCK], [0.0; BLOCK]);
        while self.player.is_active() {
            self.player.render(&mut left, &mut right);
            sink.write(&left, &right)?;
        }
        Ok(())
    }

    /// The silence between two lines.
    pub fn pause(&self, sink: &mut dyn Sink) -> io::Result<()> {
        (0..self.gap_samples.div_ceil(BLOCK)).try_for_each(|_| sink.write(&[0.0; BLOCK], &[0.0; BLOCK]))
    }
}
