//! The command line, run as a user would run it.

mod copy;
mod inputs;
mod learn;
#[cfg(unix)]
mod limits;
#[path = "../../src/player/tests/measure.rs"]
#[allow(dead_code, reason = "other tests use the rest")]
mod measure;
mod models;
mod natural;
mod own_voice;
mod plot;
mod reading;
mod recordings;
mod released;
mod rules;
mod say;
mod scratch;
mod sing;
mod songs;
mod tables;
mod talk_box;

/// That of the output, unless a test asks for another.
const RATE: f64 = 48000.0;
