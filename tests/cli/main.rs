//! The command line, run as a user would run it.

mod reading;
mod rules;
mod learn;
mod plot;
mod say;
mod scratch;
mod sing;
mod songs;
mod tables;
