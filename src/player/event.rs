//! What a performer does.

/// Names a note, or several. `None` matches any.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Notes {
    /// From 0 to 15.
    pub channel: Option<u8>,
    /// The MIDI key.
    pub key: Option<u8>,
    /// The number that the host gave the note. It is ignored for a note that was given none.
    pub id: Option<i32>,
}

impl Notes {
    /// Every note.
    pub const ALL: Self = Self { channel: None, key: None, id: None };

    /// The notes of one key on one channel.
    pub const fn key(channel: u8, key: u8) -> Self {
        Self { channel: Some(channel), key: Some(key), id: None }
    }

    /// The notes that a channel's pedal and mode messages reach. Under MPE, the first channel is the master of all.
    pub(crate) fn under_channel(channel: u8, is_mpe: bool) -> Self {
        Self { channel: (!is_mpe || channel != 0).then_some(channel), ..Self::ALL }
    }

    pub(super) fn include(self, channel: u8, key: u8, id: Option<i32>) -> bool {
        self.channel.is_none_or(|named| named == channel)
            && self.key.is_none_or(|named| named == key)
            && self.id.zip(id).is_none_or(|(named, id)| named == id)
    }
}

/// What a performer does. Channels run from 0 to 15. An event that holds NaN or an infinity is ignored.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant describes its fields")]
pub enum Event {
    /// A key goes down, with a velocity from 0 to 1. `id` is the host's number for the note.
    NoteOn { channel: u8, key: u8, id: Option<i32>, velocity: f32 },
    /// Keys come up.
    NoteOff(Notes),
    /// Notes stop at once, whatever the pedal and the gate.
    Choke(Notes),
    /// Notes are tuned away from their keys.
    Tuning { notes: Notes, semitones: f32 },
    /// Pressure on single keys, from 0 to 1.
    Pressure { notes: Notes, amount: f32 },
    /// The level of single notes, as a factor from 0 to 4.
    Volume { notes: Notes, gain: f32 },
    /// The brightness of single notes, from 0 to 1 with 0.5 for no change. It moves the formants.
    Brightness { notes: Notes, amount: f32 },
    /// The pitch wheel, from -1 to 1.
    Bend { channel: u8, amount: f32 },
    /// The reach of a channel's pitch wheel, which from now on takes the place of the setting.
    BendRange { channel: u8, semitones: f32 },
    /// A MIDI controller, with a value from 0 to 1.
    Controller { channel: u8, number: u8, value: f32 },
    /// Pressure on a whole channel, from 0 to 1.
    ChannelPressure { channel: u8, amount: f32 },
    /// Selects a phrase, counted from 0, until the `phrase` parameter next changes.
    ProgramChange(u8),
    /// Lets go of every key and the pedal, and ends all speech.
    AllNotesOff,
}

impl Event {
    /// The velocity at which a note sounds exactly as the settings say: 100 in MIDI.
    pub const PLAIN_VELOCITY: f32 = 100.0 / 127.0;

    /// A key going down on the first channel, at [`Event::PLAIN_VELOCITY`].
    pub const fn note_on(key: u8) -> Self {
        Self::NoteOn { channel: 0, key, id: None, velocity: Self::PLAIN_VELOCITY }
    }

    /// A key coming up on the first channel.
    pub const fn note_off(key: u8) -> Self {
        Self::NoteOff(Notes::key(0, key))
    }

    pub(super) fn is_finite(&self) -> bool {
        match *self {
            Self::NoteOn { velocity: value, .. }
            | Self::Tuning { semitones: value, .. }
            | Self::Pressure { amount: value, .. }
            | Self::Volume { gain: value, .. }
            | Self::Brightness { amount: value, .. }
            | Self::Bend { amount: value, .. }
            | Self::BendRange { semitones: value, .. }
            | Self::Controller { value, .. }
            | Self::ChannelPressure { amount: value, .. } => value.is_finite(),
            Self::NoteOff(_) | Self::Choke(_) | Self::ProgramChange(_) | Self::AllNotesOff => true,
        }
    }
}
