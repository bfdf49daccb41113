//! The command line, run as a user would run it.

mod copy;
mod inputs;
mod learn;
#[cfg(unix)]
mod limits;
mod models;
mod natural;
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
