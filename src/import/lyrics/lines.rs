//! Breaks a melody's words into lines that can carry bar marks.
//!
//! A mark moves the singer to its line as the bar begins. So a marked line must start with the first note of
//! a bar, and an upbeat that shares its bar with the last phrase stays at the end of that phrase's line.

use super::word::SungWord;
use crate::import::song::Note;
use crate::import::timeline::{QUARTER, Tick, Timeline};

/// A line ends at the first chance after this many syllables, if a phrase ends there.
const SHORT_LINE: usize = 5;
/// It ends at the first chance after this many syllables or bars, whatever the phrasing.
const LONG_LINE: usize = 14;
const LONG_LINE_BARS: u32 = 4;
/// It ends after this many notes, even where the next line can have no mark.
const LONGEST_LINE_NOTES: usize = 64;
/// A host may round a note that is nearer than this to the next bar into that bar.
const CLEARANCE: Tick = QUARTER / 32;

pub struct Line<'a> {
    pub bar: Option<u32>,
    pub words: &'a [SungWord],
}

pub fn split<'a>(mut words: &'a [SungWord], notes: &[Note], timeline: &Timeline) -> Vec<Line<'a>> {
    let mut lines = Vec::new();
    while let Some(first) = words.first() {
        let (line, rest) = words.split_at(first_line_length(words, notes, timeline));
        lines.push(Line { bar: mark(first, notes, timeline), words: line });
        words = rest;
    }
    lines
}

/// The bar whose first note starts this word.
fn mark(word: &SungWord, notes: &[Note], timeline: &Timeline) -> Option<u32> {
    let bar = timeline.bar_at(notes[word.notes.start].start);
    notes[..word.notes.start].last().is_none_or(|before| before.start <= bar.start - CLEARANCE).then_some(bar.number)
}

fn first_line_length(words: &[SungWord], notes: &[Note], timeline: &Timeline) -> usize {
    let first_note = words[0].notes.start;
    let first_bar = timeline.bar_at(notes[first_note].start).number;
    let (mut syllables, mut is_due) = (0, false);
    let ends_line = |pair: &[SungWord]| {
        let (last, next) = (&pair[0], &pair[1]);
        let start = notes[next.notes.start].start;
        let rest = start - notes[last.notes.end - 1].end;
        syllables += last.pieces.len();
        is_due |= next.pieces[0].syllable.starts_line
            || rest >= 3 * QUARTER
            || syllables >= SHORT_LINE && (last.punctuation().is_some() || rest >= QUARTER / 2)
            || syllables >= LONG_LINE
            || timeline.bar_at(start).number - first_bar > LONG_LINE_BARS;
        is_due && mark(next, notes, timeline).is_some() || next.notes.start - first_note >= LONGEST_LINE_NOTES
    };
    words.windows(2).position(ends_line).map_or(words.len(), |last| last + 1)
}
