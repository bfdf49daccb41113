//! The player, measured in its audio with no host.

mod channels;
mod chords;
mod controls;
mod legato;
mod lyrics;
pub mod measure;
mod models;
mod pins;
mod random;
pub mod show;
mod singing;
mod sound;
mod speech;
mod style;
mod talk_box;

pub const RATE: f64 = 48_000.0;
