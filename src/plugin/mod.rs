//! The plugin: parameters, saved state, the hand-over of programs, and the host's events.

mod audio;
mod background;
mod clap;
mod clips;
mod document;
mod events;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod guarded_compiler;
mod handover;
mod host;
mod instrument;
mod link;
mod memory_exchange;
mod messages;
mod migration;
mod monitor;
mod note_ends;
mod note_tunings;
mod parameters;
#[cfg(test)]
pub mod rig;
mod saved_memory;
mod shared;
mod side_chain;
#[cfg(test)]
mod tests;
mod texts;
mod transport;
mod voices_folder;
mod vst3;

pub use clips::NoRoom;
pub use document::WindowSize;
#[cfg(feature = "standalone")]
pub use instrument::run_application;
pub use link::Link;
pub use shared::Shared;
pub use texts::{Compiled, Field, PerField, Texts};
pub use voices_folder::voices_folder;
