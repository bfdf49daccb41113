//! Where in the song the sung notes fell when they were last played.
//!
//! Only the notes are kept. What each sings is worked out again from the script, so it follows every edit.

use super::cursor::{Cursor, LOWEST_SUNG_KEY, Lyric, Moment};
use super::marks::Marks;
use crate::player::metre::{MAX_METRES, MetreMap};
use crate::program::Program;

/// Past this many notes, the last of the song are forgotten.
pub const MAX_NOTES: usize = 4096;
/// A note this near the place where the song starts is taken to be on it, since hosts round both.
pub(super) const EDGE_BEATS: f64 = 0.03;
/// Places and lengths that differ by less than this differ only by the host's rounding.
pub(super) const ROUNDING_BEATS: f64 = 0.002;

/// A sung note, or a key that moved the place in the lyrics.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RememberedNote {
    /// In quarter notes from the start of the song.
    pub beat: f64,
    pub length_beats: f32,
    pub tempo: f32,
    pub key: u8,
    /// The index of the line that Phrase or a program change had selected.
    pub line: u8,
    /// That line was selected since the note before.
    pub follows_selection: bool,
    /// It shares the syllable of the note before.
    pub joins_chord: bool,
}

impl RememberedNote {
    pub fn end_beat(&self) -> f64 {
        self.beat + f64::from(self.length_beats)
    }

    pub(super) fn moment(&self) -> Moment {
        Moment { beat: self.beat, tempo: self.tempo.into() }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct SongMemory {
    /// In the order of their beats.
    pub notes: Vec<RememberedNote>,
    pub metres: MetreMap,
}

impl SongMemory {
    /// An empty memory that never needs to allocate.
    pub fn with_room() -> Self {
        Self { notes: Vec::with_capacity(MAX_NOTES), metres: MetreMap(Vec::with_capacity(MAX_METRES)) }
    }

    /// Allocates nothing in a memory from [`SongMemory::with_room`].
    pub fn copy_from(&mut self, other: &Self) {
        self.notes.clear();
        self.notes.extend(other.notes.iter().take(MAX_NOTES));
        self.metres.0.clear();
        self.metres.0.extend(other.metres.0.iter().take(MAX_METRES));
    }

    /// What each note sings when the song is played from the top.
    #[cfg_attr(not(feature = "plugin"), allow(dead_code))]
    pub fn lyrics(&self, program: &Program) -> Vec<Option<Lyric>> {
        let mut lyrics = Vec::with_capacity(self.notes.len());
        replay(&self.notes, &mut Marks::new(program, &self.metres), |lyric| lyrics.push(lyric));
        lyrics
    }

    /// How many notes a song that starts at a beat leaves out. From the top, that is none.
    pub(super) fn count_before(&self, beat: f64) -> usize {
        self.notes.partition_point(|note| note.beat < beat - EDGE_BEATS)
    }

    /// A beat just after the note on which a pass began, if the first to come is the next one, or if that note lay a
    /// little before the start. One sample's rounding is enough for a host to leave it out.
    pub(super) fn after_unsent(&self, start_beat: f64, first_key: u8, first: Moment) -> Option<f64> {
        // The first note's beat may be only an estimate.
        let (first_beat, reach) = (first.beat, first.reach_beats());
        let later = &self.notes[self.count_before(start_beat)..];
        let note = later.first().filter(|note| note.beat < start_beat + EDGE_BEATS && start_beat > EDGE_BEATS)?;
        let mut next =
            later[1..].iter().skip_while(|next| next.joins_chord).take_while(|next| next.beat < first_beat + reach);
        let goes_on = next.any(|next| next.key == first_key && next.beat > first_beat - reach);
        Some(note.beat + 2.0 * EDGE_BEATS)
            .filter(|&after| after < first_beat && (goes_on || note.beat < start_beat - ROUNDING_BEATS))
    }

    /// The cursor after the first notes, unless there are none.
    pub(super) fn cursor_after(&self, count: usize, program: &Program) -> Option<Cursor> {
        let (notes, mut marks) = (&self.notes[..count], Marks::new(program, &self.metres));
        // A mark or a pin sets the cursor whatever came before, so the notes up to one need not be gone through.
        let settled = notes.last()?.beat - 1.0;
        let anchors = [marks.start_before(settled), marks.pins_around(settled)[0]].into_iter().flatten();
        let from = anchors.map(|pin| pin.beat - 1.0).fold(f64::NEG_INFINITY, f64::max);
        replay(&notes[notes.partition_point(|note| note.beat < from)..], &mut marks, drop)
    }

    /// The index of the first note of the chord that sounds through the start of a pass, if it has this key.
    /// Many hosts send such a note again.
    pub(super) fn straddling(&self, count: usize, key: u8, at: Moment) -> Option<usize> {
        let (earlier, later) = self.notes.split_at(count);
        let first = earlier.iter().rposition(|note| !note.joins_chord)?;
        let lasts = |note: &RememberedNote| note.key == key && note.end_beat() > at.beat + ROUNDING_BEATS;
        let mut due = later.iter().take_while(|note| note.beat < at.beat + EDGE_BEATS);
        (earlier[first..].iter().any(lasts) && !due.any(|note| note.key == key)).then_some(first)
    }
}

/// Goes through notes as the player would, and gives the cursor after them.
fn replay(notes: &[RememberedNote], marks: &mut Marks, mut sing: impl FnMut(Option<Lyric>)) -> Option<Cursor> {
    let (mut cursor, mut chord) = (Cursor::at_line(notes.first()?.line.into()), None);
    for note in notes {
        if note.follows_selection {
            cursor.go_to(note.line.into(), 0);
        }
        if note.key < LOWEST_SUNG_KEY {
            cursor.obey_marks(marks, note.beat);
            cursor.switch(note.key, marks.program, note.line.into());
            sing(None);
        } else {
            chord = chord.filter(|_| note.joins_chord).or_else(|| cursor.take_at(marks, note.moment()));
            sing(chord);
        }
    }
    Some(cursor)
}
