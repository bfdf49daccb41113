//! The notations of a script, read into words with spans and diagnostics. English is passed on as text.

mod arpabet;
mod inline;
mod lines;
mod settings;
mod transcription;
pub mod write;

use crate::diagnostic::{Diagnostic, Span};
use crate::phoneme::{Boundary, Delivery, Word};
use lines::{Line, Lines};

/// The longest line, in bytes.
pub const MAX_LINE_BYTES: usize = 32 * 1024;

/// One phrase of a script. Every span counts from the start of the script.
#[derive(Debug, Default)]
pub struct Phrase {
    pub source: Span,
    pub model: Option<(String, Span)>,
    pub bar: Option<u32>,
    pub items: Vec<Item>,
    pub written_pitch: bool,
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Debug)]
pub enum Item {
    English(Span, Delivery),
    Word(Word),
    /// Punctuation in a phonetic notation. It follows whichever word came last.
    Break(Boundary),
}

/// The phrases of a script, read one at a time.
pub fn phrases(script: &str) -> impl Iterator<Item = Phrase> {
    Lines::new(script).filter(|line| !line.is_blank() && !line.is_comment()).filter_map(read_line)
}

fn read_line(line: Line) -> Option<Phrase> {
    let mut phrase = Phrase { source: line.span(), ..Phrase::default() };
    if line.text.len() > MAX_LINE_BYTES {
        let fault = Diagnostic::error(line.span(), format!("the line is longer than {} KiB", MAX_LINE_BYTES / 1024));
        phrase.diagnostics.push(fault.suggest("split it into shorter lines"));
        return Some(phrase);
    }
    let body = settings::read(line, &mut phrase);
    if body.text.starts_with('[') && body.text.ends_with(']') {
        return None;
    } else if arpabet::is_whole_line(body.text) {
        arpabet::read(body, &mut phrase);
    } else {
        inline::read(body, Delivery::default(), &mut phrase);
    }
    Some(phrase)
}
