//! Notes, voices and playheads: a program and events in, samples out.
//!
//! ```text
//! events ─► allocator ─┬─ notes ────► voice: playback ─► fader ─► choir ─► bus ─► limiter ─► samples
//!                      └─ controls ─► delay ─► tone ─────────────────┘
//! ```
//!
//! The allocator works as events arrive. Under studio timing the voices run a fixed time behind it, and so
//! see their notes coming.

mod allocator;
mod bus;
mod channels;
mod choir;
mod clock;
mod controls;
mod diction;
mod engine;
mod event;
mod fader;
mod glide;
mod held_keys;
mod humanize;
mod leveller;
mod limiter;
mod lyrics;
mod metre;
mod mixed_timbre;
mod note_shape;
mod parameter;
mod pitch;
mod playback;
mod playhead;
mod queue;
mod scheduled_note;
mod settings;
mod side_chain;
mod singer;
mod slots;
mod sound;
mod table;
#[cfg(test)]
pub mod tests;
pub mod timbre;
mod tone;
mod transport;
mod voice;

pub use allocator::CHORD_MS;
pub use channels::controller;
pub use engine::{Player, SAMPLE_RATES};
pub use event::{Event, Notes};
pub use lyrics::{LOWEST_SUNG_KEY, SongMemory};
#[cfg(feature = "plugin")]
pub use lyrics::{Lyric, MAX_NOTES, RememberedNote};
pub use metre::MetreMap;
#[cfg(feature = "plugin")]
pub use metre::{MAX_METRES, Metre};
pub use parameter::{Group, Parameter, Scale, SettingError};
pub use pitch::{key_hz, melody_key};
pub use playhead::Playhead;
pub use settings::{FIRST_PHRASE_KEY, MAX_UNISON, MAX_VOICES, Mode, Settings, Timing};
pub use table::PARAMETERS;
pub use transport::Transport;
