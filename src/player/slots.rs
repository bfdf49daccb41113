//! Which note each voice has, and which voice a new note should get.

use super::controls::Expression;
use super::held_keys::Stroke;
use super::{MAX_VOICES, Notes};

/// In the order in which a voice is given up for a new note.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Hold {
    #[default]
    Up,
    Pedal,
    Down,
}

/// The last note that a voice was given. Its times are those of the input.
#[derive(Clone, Copy, Debug, Default)]
pub struct VoiceSlot {
    pub channel: u8,
    pub key: u8,
    pub id: Option<i32>,
    pub hold: Hold,
    pub pressed_at: u64,
    /// When the note ended; `None` if it has not, or if there never was one.
    pub released_at: Option<u64>,
    /// The note carries on from the voice's last one, in one breath.
    pub follows: bool,
    /// When the first note of its chord was pressed.
    pub chord_at: u64,
    pub expression: Expression,
}

impl VoiceSlot {
    pub fn of(stroke: Stroke) -> Self {
        let Stroke { channel, key, id, pressed_at, .. } = stroke;
        Self { channel, key, id, hold: Hold::Down, pressed_at, chord_at: pressed_at, ..Self::default() }
    }

    pub fn is_among(&self, notes: Notes) -> bool {
        notes.include(self.channel, self.key, self.id)
    }

    /// Whether the note still lasts, or lasted until `time` or later.
    pub fn lasted_until(&self, time: u64) -> bool {
        self.hold != Hold::Up || self.released_at.is_some_and(|released| released >= time)
    }
}

pub type VoiceSlots = [VoiceSlot; MAX_VOICES];

/// The voice that already holds this key.
pub fn holding(slots: &[VoiceSlot], channel: u8, key: u8) -> Option<usize> {
    slots.iter().position(|slot| slot.hold != Hold::Up && slot.is_among(Notes::key(channel, key)))
}

/// Of the voices let go since a time, the one nearest in pitch, so that each part of a harmony keeps its singer.
pub fn nearest_released(slots: &[VoiceSlot], key: u8, since: u64) -> Option<usize> {
    let released = slots.iter().enumerate().filter(|(_, slot)| slot.hold == Hold::Up && slot.lasted_until(since));
    released.min_by_key(|(_, slot)| slot.key.abs_diff(key)).map(|(voice, _)| voice)
}

/// The voice that will be missed least: a silent one, or else the oldest of those held least firmly.
pub fn least_needed(slots: &[VoiceSlot], is_busy: impl Fn(usize) -> bool) -> usize {
    let need = |&voice: &usize| (slots[voice].hold, is_busy(voice).then_some(slots[voice].pressed_at));
    (0..slots.len()).min_by_key(need).unwrap_or(0)
}
