//! Compiled phrases: immutable control frames, with marks for syllables and for their source.
//!
//! Nothing here allocates once a program is built, so the audio thread may call all of it.

mod envelope;
mod frame;
mod packed;
mod phrase;
mod take;

use std::sync::Arc;

use crate::bar_mark::BarMark;
use crate::diagnostic::Span;
pub use frame::{FRAME_MS, Frame, Track};
pub use packed::ROUNDER;
pub use phrase::{Pace, Part, Phrase, Piece, Place, SyllableMark, Synthesizer, TAKE_RATES, Takes};
pub use take::Take;

/// A compiled script, ready to play.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub(crate) lines: Vec<Line>,
}

impl Program {
    /// The number of phrases.
    pub fn len(&self) -> usize {
        self.lines.len()
    }

    /// Whether there is nothing to say.
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// The key that a line is spoken on when no note gives one.
    pub(crate) fn key_or(&self, line: usize, voice_key: u8) -> u8 {
        self.lines.get(line).map_or(voice_key, |line| line.phrase.key_or(voice_key))
    }
}

/// One phrase and its place in the script.
#[derive(Clone, Debug)]
pub struct Line {
    /// Shared with earlier programs while the line's text stays the same.
    pub phrase: Arc<Phrase>,
    /// The line in the script. The spans inside the phrase count from its start.
    pub source: Span,
    /// Where in the song it is sung.
    pub mark: Option<BarMark>,
}
