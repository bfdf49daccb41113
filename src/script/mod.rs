//! The notations of a script, read into words with spans and diagnostics. English is passed on as text.

mod arpabet;
mod dectalk;
mod headings;
mod inline;
mod ipa;
mod lines;
pub mod pronunciations;
mod rabiner;
pub mod settings;
mod sheet;
mod skip;
mod transcription;
pub mod write;

use crate::bar_mark::BarMark;
use crate::diagnostic::{Diagnostic, Span};
use crate::phoneme::{Boundary, Delivery, Word};
#[cfg(feature = "plugin")]
pub use arpabet::OFFSET_SEMITONES;
pub use arpabet::{DURATION_MS, is_symbol};
pub use dectalk::{Pauses, carry_pitch};
use headings::{without_bracketed_heading, without_heading};
use lines::{Line, Lines};
use sheet::{Sheet, View, marks};
pub use skip::{Skip, SkipKind};
#[cfg(any(feature = "plugin", test, fuzzing))]
pub use skip::{skipped, with_lines_sung, with_skip_sung};

/// The longest line, in bytes. The lines of a song are joined into phrases no longer than this.
pub const MAX_LINE_BYTES: usize = 32 * 1024;

/// One phrase of a script. Every span counts from the start of the script.
#[derive(Debug, Default)]
pub struct Phrase {
    pub source: Span,
    pub model: Option<(String, Span)>,
    pub recording: Option<(String, Span)>,
    pub mark: Option<BarMark>,
    /// Only what is in square brackets is skipped, and nothing is mended.
    pub is_literal: bool,
    /// Where its text starts, after any settings and heading, if that is in DECtalk's notation.
    #[cfg_attr(not(feature = "plugin"), allow(dead_code))]
    pub dectalk_start: Option<usize>,
    pub items: Vec<Item>,
    /// In order. The English among the items may have some of them inside it.
    pub skipped: Vec<Skip>,
    pub written_pitch: bool,
    pub pauses: Pauses,
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Debug)]
pub enum Item {
    English(Span, Delivery),
    Word(Word),
    /// Punctuation in a phonetic notation. It follows whichever word came last.
    Break(Boundary),
    /// Whether the words from here on are emphasised.
    Emphasis(bool),
}

impl Phrase {
    fn has_settings(&self) -> bool {
        self.model.is_some() || self.recording.is_some() || self.mark.is_some()
    }

    fn is_empty(&self) -> bool {
        !self.has_settings() && self.items.is_empty() && self.diagnostics.is_empty()
    }
}

/// The phrases of a script, read one at a time.
pub fn phrases(script: &str) -> impl Iterator<Item = Phrase> {
    all_phrases(script, false).filter(|phrase| !phrase.is_empty())
}

/// The phrases that release 0.1.0 found, which knew no chord lines, bare headings or markup.
#[cfg(any(feature = "plugin", test, fuzzing))]
pub fn literal_phrases(script: &str) -> impl Iterator<Item = Phrase> {
    all_phrases(script, true).filter(|phrase| !phrase.is_empty())
}

/// A line that is skipped whole gives an empty phrase.
fn all_phrases(script: &str, is_literal: bool) -> impl Iterator<Item = Phrase> {
    let (mut lines, mut sheet) = (Lines::new(script), Sheet::new(script));
    let mut state = dectalk::State::default();
    std::iter::from_fn(move || {
        let line = lines.find(|line| !line.is_blank() && !line.is_comment())?;
        Some(read_phrase(line, &mut lines, &mut state, &mut sheet, is_literal))
    })
}

fn read_phrase<'a>(
    line: Line<'a>,
    later_lines: &mut Lines,
    state: &mut dectalk::State,
    sheet: &mut Sheet<'a>,
    is_literal: bool,
) -> Phrase {
    let mut phrase = Phrase { source: line.span(), pauses: state.pauses(), ..Phrase::default() };
    if line.text.len() > MAX_LINE_BYTES {
        let message = format!("the line is longer than {} KiB", MAX_LINE_BYTES / 1024);
        phrase.diagnostics.push(Diagnostic::error(line.span(), message).suggest("split it into shorter lines"));
        return phrase;
    }
    let text = settings::read(line, &mut phrase);
    let body = if phrase.is_literal { without_bracketed_heading(text, state) } else { without_heading(text, state) };
    let heading = Line { text: &text.text[..body.start - text.start], ..text }.trimmed();
    phrase.skipped.extend((!heading.is_blank()).then(|| Skip { span: heading.span(), kind: SkipKind::Heading }));
    phrase.is_literal |= is_literal;

    let mut view = Some(sheet.look(body, later_lines)).filter(|_| !phrase.is_literal && !state.is_in_brackets());
    // A line that has been given a setting is meant to be heard.
    if let Some(kind) =
        view.as_mut().filter(|_| !phrase.has_settings()).and_then(|it| sheet.reason_to_skip(it, later_lines))
    {
        phrase.skipped.extend((!body.is_blank()).then(|| Skip { span: body.span(), kind }));
        return phrase;
    }
    let notation = notation_of(body, state);
    match view.filter(|view| is_english(view, &notation, state)) {
        Some(view) => {
            phrase.items.extend(view.starts_emphatic.then_some(Item::Emphasis(true)));
            inline::read_marked(body, view.marks, state.delivery(), &mut phrase);
        }
        None if notation == Notation::Dectalk => {
            return dectalk::read_song(body, later_lines, state, Phrase { dectalk_start: Some(body.start), ..phrase });
        }
        None if notation == Notation::Rabiner => rabiner::read(body, &mut phrase),
        None if notation == Notation::Arpabet => arpabet::read(body, &mut phrase),
        None => inline::read(body, state.delivery(), &mut phrase),
    }
    transcription::deliver(&mut phrase.items, state.delivery());
    phrase
}

/// Marks can make English look like another notation: the label of a link like DECtalk's, or `(G)` like ARPAbet.
fn is_english(view: &View, notation: &Notation, state: &dectalk::State) -> bool {
    let may_mislead = |mark: &marks::Mark| *notation != Notation::Dectalk || mark.kind == SkipKind::Link;
    *notation == Notation::English
        || view.marks.iter().any(may_mislead)
            && notation_of(Line { text: &view.visible, start: 0 }, state) == Notation::English
}

#[derive(PartialEq)]
enum Notation {
    English,
    Arpabet,
    Rabiner,
    Dectalk,
}

fn notation_of(line: Line, state: &dectalk::State) -> Notation {
    if state.is_in_brackets() && !line.is_blank() {
        Notation::Dectalk
    } else if rabiner::is_whole_line(line) {
        Notation::Rabiner
    } else if arpabet::is_whole_line(line.text) {
        Notation::Arpabet
    } else if state.claims(line) {
        Notation::Dectalk
    } else {
        Notation::English
    }
}
