//! The controllers of the sixteen MIDI channels, and what they do to a note.

use super::Settings;
use super::controls::Expression;

/// MIDI controller numbers.
pub mod controller {
    pub const MOD_WHEEL: u8 = 1;
    pub const DATA_ENTRY: u8 = 6;
    pub const VOLUME: u8 = 7;
    pub const EXPRESSION: u8 = 11;
    pub const DATA_ENTRY_FINE: u8 = 38;
    pub const SUSTAIN: u8 = 64;
    pub const BRIGHTNESS: u8 = 74;
    pub const NRPN_FINE: u8 = 98;
    pub const NRPN: u8 = 99;
    pub const RPN_FINE: u8 = 100;
    pub const RPN: u8 = 101;
    pub const ALL_SOUND_OFF: u8 = 120;
    pub const RESET: u8 = 121;
    /// The mode messages above this one end all notes too.
    pub const ALL_NOTES_OFF: u8 = 123;
}

#[derive(Clone, Copy, Debug)]
pub struct Channel {
    pub bend: f32,
    pub pressure: f32,
    pub is_sustained: bool,
    /// In semitones, if the channel has named its own.
    bend_range: Option<f32>,
    brightness: f32,
    wheel: f32,
    volume: f32,
    expression: f32,
}

impl Default for Channel {
    fn default() -> Self {
        Self {
            bend: 0.0,
            pressure: 0.0,
            is_sustained: false,
            bend_range: None,
            brightness: 0.0,
            wheel: 0.0,
            volume: 1.0,
            expression: 1.0,
        }
    }
}

impl Channel {
    pub fn control(&mut self, number: u8, value: f32) {
        match number {
            controller::MOD_WHEEL => self.wheel = value,
            controller::VOLUME => self.volume = value,
            controller::EXPRESSION => self.expression = value,
            controller::BRIGHTNESS => self.brightness = value - 0.5,
            controller::SUSTAIN => self.is_sustained = value >= 0.5,
            // A reset leaves the volume and the bend range alone (MIDI Recommended Practice 15).
            controller::RESET => *self = Self { volume: self.volume, bend_range: self.bend_range, ..Self::default() },
            _ => {}
        }
    }

    fn add_to(&self, note: Expression, bend_range: u8) -> Expression {
        Expression {
            semitones: note.semitones + self.bend * self.bend_range.unwrap_or(bend_range.into()),
            pressure: note.pressure.max(self.pressure),
            brightness: note.brightness,
            wheel: note.wheel.max(self.wheel),
            // General MIDI's curve: 40 log10 of each controller.
            gain: note.gain * (self.volume * self.expression).powi(2),
            softness: note.softness.max(1.0 - self.expression),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Channels([Channel; 16]);

impl Channels {
    pub fn get_mut(&mut self, channel: u8) -> &mut Channel {
        &mut self.0[usize::from(channel % 16)]
    }

    /// Under MPE the channels after the first share one range.
    pub fn set_bend_range(&mut self, channel: u8, semitones: f32, is_mpe: bool) {
        let index = usize::from(channel % 16);
        let sharing = if is_mpe && index > 0 { 1..=15 } else { index..=index };
        self.0[sharing].iter_mut().for_each(|channel| channel.bend_range = Some(semitones));
    }

    /// Whether a pedal holds the notes of a channel: its own, or under MPE that of the first channel.
    pub fn is_sustained(&self, channel: u8, is_mpe: bool) -> bool {
        self.0[usize::from(channel % 16)].is_sustained || is_mpe && self.0[0].is_sustained
    }

    /// A note's own expression together with that of its channel, and under MPE that of the first channel.
    pub fn add_to(&self, mut note: Expression, channel: u8, settings: &Settings) -> Expression {
        let own = &self.0[usize::from(channel % 16)];
        if !settings.mpe || channel == 0 {
            return own.add_to(note, settings.bend_range);
        }
        note.brightness = (note.brightness + own.brightness).clamp(-0.5, 0.5);
        self.0[0].add_to(own.add_to(note, settings.mpe_bend_range), settings.bend_range)
    }
}
