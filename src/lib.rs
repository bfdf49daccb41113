//! Locution speaks and sings by rule, through formant resonators.
//!
//! A [`Compiler`] turns a script into a [`Program`], away from any audio thread. A [`Player`] turns that
//! program and a performer's [`Event`]s into samples, and never allocates, locks or waits.
//!
//! ```
//! use std::sync::Arc;
//!
//! use locution::{Compiler, Event, Player, Settings};
//!
//! let compiled = Compiler::new().compile("Hello, world.");
//! assert!(compiled.diagnostics.is_empty());
//!
//! let mut settings = Settings::default();
//! settings.rate = 1.25;
//!
//! let mut player = Player::new(48_000.0);
//! player.set_settings(&settings);
//! drop(player.set_program(Arc::new(compiled.program)));
//! player.event(Event::note_on(45));
//!
//! let (mut left, mut right, mut speech) = ([0.0; 512], [0.0; 512], Vec::new());
//! while player.is_active() {
//!     player.render(&mut left, &mut right);
//!     speech.extend(left);
//! }
//! assert!(speech.iter().any(|sample| sample.abs() > 0.01));
//! ```
//!
//! The default feature, `plugin`, adds the VST3 and CLAP entry points and the editor. A program that only
//! embeds the voice should turn it off.

#![warn(missing_docs, unnameable_types)]

mod analysis;
mod bar_mark;
mod commands;
mod compile;
mod diagnostic;
mod dsp;
#[cfg(feature = "plugin")]
mod editor;
mod english;
#[cfg(any(test, fuzzing))]
mod fuzzing;
mod import;
mod learn;
mod motion;
mod output_file;
mod phoneme;
mod player;
#[cfg(feature = "plugin")]
mod plugin;
mod preset;
mod program;
mod prosody;
mod recorded;
mod render;
mod rules;
mod script;
#[cfg(test)]
mod testing;
mod text_file;

pub use commands::run_command_line;
pub use compile::{Compiled, Compiler, UnknownModel};
pub use diagnostic::{Diagnostic, Severity, Span};
#[cfg(fuzzing)]
pub use fuzzing::parser_named;
pub use player::{Event, Mode, Notes, Player, SettingError, Settings, Timing, Transport};
#[cfg(feature = "standalone")]
pub use plugin::run_application;
pub use program::Program;
