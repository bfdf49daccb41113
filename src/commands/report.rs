//! Errors and warnings, on standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use crate::Diagnostic;

/// More faults than this in one text are counted, not shown.
const MOST_SHOWN: usize = 50;

pub type Outcome<T = ()> = Result<T, Failure>;

/// Why a command stops.
#[derive(Debug)]
pub enum Failure {
    /// A cause that has yet to be printed.
    Message(String),
    /// Faults that have been printed.
    Reported,
    /// Output failed. [`Failure::writing`] adds the name of the file.
    Output(io::Error),
}

impl Failure {
    pub fn new(cause: impl Display) -> Self {
        Self::Message(cause.to_string())
    }

    /// For `map_err`: a file cannot be read.
    pub fn reading<E: Display>(path: &Path) -> impl FnOnce(E) -> Self {
        move |cause| Self::new(format!("cannot read {}: {cause}", path.display()))
    }

    /// For `map_err`: names the file in a failure of output, and leaves any other as it is.
    pub fn writing<E: Into<Self>>(path: &Path) -> impl FnOnce(E) -> Self {
        move |failure| match failure.into() {
            Self::Output(cause) => Self::new(format!("cannot write {}: {cause}", path.display())),
            other => other,
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

pub fn exit_code(outcome: Outcome) -> ExitCode {
    match outcome {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Message(cause)) => print(format!("error: {cause}")),
        Err(Failure::Output(cause)) => print(format!("error: cannot write the output: {cause}")),
        Err(Failure::Reported) => {}
    }
    ExitCode::FAILURE
}

pub fn warn(cause: impl Display) {
    print(format!("warning: {cause}"));
}

pub fn print(line: impl Display) {
    // If standard error is closed, there is nowhere left to complain.
    _ = writeln!(io::stderr(), "{line}");
}

/// Prints the faults of one text as they are found.
pub struct Faults<'a> {
    name: &'a str,
    text: &'a str,
    count: usize,
    errors: usize,
}

impl<'a> Faults<'a> {
    pub fn new(name: &'a str, text: &'a str) -> Self {
        Self { name, text, count: 0, errors: 0 }
    }

    pub fn add(&mut self, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            self.count += 1;
            self.errors += usize::from(diagnostic.is_error());
            // The first error is shown however many warnings came before it.
            if self.count <= MOST_SHOWN || (diagnostic.is_error() && self.errors == 1) {
                print(diagnostic.describe(self.name, self.text));
            }
        }
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Fails if there was an error.
    pub fn finish(self) -> Outcome {
        if self.count > MOST_SHOWN {
            print(format!("{}: {} faults in all, of which {} are errors", self.name, self.count, self.errors));
        }
        if self.has_errors() { Err(Failure::Reported) } else { Ok(()) }
    }
}
