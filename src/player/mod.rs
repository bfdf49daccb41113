//! Notes, voices and playheads: a program and events in, samples out.
//!
//! ```text
//! events ─► conductor ─┬─ cues ──► voice: act ─► mouth ─► choir ─► bus ─► limiter ─► samples
//!                      └─ panel ─► delay ─► tone ───────────┘
//! ```
//!
//! The conductor works as events arrive. Under studio timing the voices run a fixed time behind it, and so
//! see their cues coming.

mod acts;
mod bus;
mod channels;
mod choir;
mod clock;
mod conductor;
mod cue;
mod diction;
mod engine;
mod event;
mod glide;
mod held_keys;
mod humanize;
mod leveller;
mod limiter;
mod lyrics;
mod metre;
mod mixed_timbre;
mod mouth;
mod note_shape;
mod panel;
mod parameter;
mod pitch;
mod queue;
mod seats;
mod settings;
mod side_chain;
mod singer;
mod table;
#[cfg(test)]
pub mod tests;
pub mod timbre;
mod tone;
mod transport;
mod voice;

pub use channels::controller;
pub use conductor::CHORD_MS;
pub use engine::{Player, Playhead, SAMPLE_RATES};
pub use event::{Event, Notes};
pub use lyrics::{LOWEST_SUNG_KEY, Lyric, MAX_NOTES, RememberedNote, SongMemory};
pub use metre::{MAX_METRES, Metre, MetreMap};
pub use parameter::{Group, Parameter, Scale, SettingError};
pub use pitch::{key_hz, melody_key};
pub use settings::{FIRST_PHRASE_KEY, MAX_UNISON, MAX_VOICES, Mode, Settings, Timing};
pub use table::PARAMETERS;
pub use transport::Transport;
