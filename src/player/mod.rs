//! Notes, voices and playheads: a program and events in, samples out.

mod engine;
mod event;
mod parameter;
mod settings;
mod table;
pub mod timbre;
mod transport;

pub use engine::{Player, Playhead};
pub use event::{Event, Notes};
pub use parameter::{Group, Parameter, Scale, SettingError};
pub use settings::{MAX_UNISON, MAX_VOICES, Mode, Settings, Timing};
pub use table::PARAMETERS;
pub use transport::Transport;
