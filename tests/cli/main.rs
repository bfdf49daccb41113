//! The command line, run as a user would run it.

mod reading;
mod say;
mod scratch;
mod sing;
mod tables;
