//! Locution speaks and sings by rule, through formant resonators.
//!
//! The items re-exported here are the public API. The hidden modules serve the project's own command
//! line and tools, and may change in any release.

#[doc(hidden)]
pub mod text_file;

#[doc(hidden)]
pub mod script;

#[doc(hidden)]
pub mod english;

#[doc(hidden)]
pub mod compile;

#[doc(hidden)]
pub mod diagnostic;

#[doc(hidden)]
pub mod phoneme;

#[doc(hidden)]
pub mod player;

#[cfg(feature = "plugin")]
#[doc(hidden)]
pub mod plugin;

#[cfg(feature = "plugin")]
mod editor;

#[doc(hidden)]
pub mod preset;

#[doc(hidden)]
pub mod render;

#[doc(hidden)]
pub mod output_file;

#[doc(hidden)]
pub mod program;

#[doc(hidden)]
pub mod rules;

#[doc(hidden)]
pub mod dsp;

#[doc(hidden)]
pub mod analysis;

#[doc(hidden)]
pub mod learn;

#[doc(hidden)]
pub mod import;

mod motion;
mod prosody;

pub use compile::{Compiled, Compiler, UnknownModel};
pub use diagnostic::{Diagnostic, Severity, Span};
pub use player::{Event, Mode, Notes, Player, SettingError, Settings, Timing, Transport};
pub use program::Program;
