//! How far a long run has come.

use std::io::{self, IsTerminal, Write};

use crate::commands::report::print;

/// A count on standard error: one line that changes on a terminal, and a line for each tenth elsewhere.
pub struct Progress {
    doing: &'static str,
    things: &'static str,
    line_is_open: bool,
}

impl Progress {
    pub fn new(doing: &'static str, things: &'static str) -> Self {
        Self { doing, things, line_is_open: false }
    }

    pub fn show(&mut self, done: usize, all: usize) {
        let line = format!("{}: {done} of {all} {}", self.doing, self.things);
        if io::stderr().is_terminal() {
            _ = write!(io::stderr(), "\r{line}");
            self.line_is_open = true;
        } else if 10 * done / all > 10 * (done - 1) / all {
            print(line);
        }
        if done == all {
            self.end_line();
        }
    }

    pub fn end_line(&mut self) {
        if std::mem::take(&mut self.line_is_open) {
            print("");
        }
    }
}
