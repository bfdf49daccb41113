//! The player, measured in its audio with no host.

mod chords;
mod controls;
mod lyrics;
mod measure;
mod models;
mod random;
mod show;
mod singing;
mod sound;
mod speech;

const RATE: f64 = 48_000.0;
