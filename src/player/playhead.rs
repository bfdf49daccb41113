//! A place in a program.

use crate::program::Place;

/// Where the newest sounding note is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Playhead {
    /// The index of the line in the program.
    pub line: usize,
    pub place: Place,
}
