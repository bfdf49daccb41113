//! What the window asks of the audio thread, and of the compiler's.

use crate::player::Event;

/// What the window asks the player to do.
#[derive(Clone, Copy)]
pub enum Command {
    Event(Event),
    Preview(usize),
    StopPreview,
    /// Makes a syllable of a line the next to be sung.
    Syllable(usize, usize),
}

pub enum Job {
    /// Compile the texts, if they have changed.
    Compile,
    Audition(String),
    Stop,
}
