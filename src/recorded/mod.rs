//! A recording as a line of the script.
//!
//! ```text
//! file ─► analysis ─► pauses ─► codes ⇄ saved text
//!                                 └─► clip ─┬─► pieces ─┬─► warp ──┬─► phrase
//!                        words ─► aligner ──┘           └─► notes ─┘
//! ```

mod clip;
mod codes;
mod name;
mod notes;
mod pauses;
mod phrase;
mod pieces;
#[cfg(test)]
pub mod tests;
mod warp;

pub use clip::{Clip, MAX_MINUTES};
#[cfg(feature = "plugin")]
pub use clip::{EXTENSIONS, is_recording};
#[cfg(any(test, fuzzing))]
pub use codes::Codes;
pub use name::name_for;
pub use phrase::without_words;
