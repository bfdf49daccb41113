//! A song as it is performed, whatever file it came from.

use super::syllable::Syllable;
use super::timeline::{QUARTER, Tick, Timeline};
use super::{Error, limits};
use crate::player::CHORD_MS;
use crate::render::midi::MAX_MINUTES;

/// The velocity at which a voice sounds as its settings say.
pub const PLAIN_VELOCITY: u8 = 100;
/// Allows for a host's rounding of times.
const MARGIN_MS: f64 = 3.0;
/// The longest time that a MIDI file can write between two events.
const LAST_TICK: Tick = (1 << 28) - 1;

pub struct Song {
    pub title: String,
    pub timeline: Timeline,
    pub melodies: Vec<Melody>,
    /// The top line of each part that is not sung. They are read only for a user's own words.
    pub instruments: Vec<Melody>,
}

impl Song {
    /// Refuses a song with nothing to sing, or with too much.
    pub fn check(&self) -> Result<(), Error> {
        let end = self.melodies.iter().filter_map(|melody| Some(melody.notes.last()?.end)).max();
        let end = end.ok_or(Error::NoMelody)?;
        if end > LAST_TICK || self.timeline.seconds_at(end) > f64::from(MAX_MINUTES * 60) {
            return Err(Error::Limit(MAX_MINUTES as usize, "minutes"));
        }
        Error::check(self.melodies.len(), limits::PARTS, "sung parts")?;
        Error::check(self.melodies.iter().map(|melody| melody.notes.len()).sum(), limits::NOTES, "notes")
    }
}

/// One singer's notes: in order, not overlapping, and with a syllable on the first.
pub struct Melody {
    pub name: String,
    pub notes: Vec<Note>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Note {
    pub start: Tick,
    pub end: Tick,
    pub key: u8,
    pub velocity: u8,
    pub words: Words,
}

/// What a note sings. Every kind but the first holds the syllable before, if that is near enough;
/// they differ in what happens after a rest.
#[derive(Clone, Debug, PartialEq)]
pub enum Words {
    Syllable(Syllable),
    /// Under a slur or an extender line, which reach over a rest.
    Held,
    /// After a rest, it takes the syllable of the note that it leads to.
    Grace,
    /// After a rest, it is left out: it belongs to another verse, or to an instrument.
    Optional,
    /// After a rest, it is sung on "ah".
    Wordless,
    /// The same, unless it is given a syllable from elsewhere.
    Open,
}

impl Note {
    pub fn syllable(&self) -> Option<&Syllable> {
        if let Words::Syllable(syllable) = &self.words { Some(syllable) } else { None }
    }

    pub fn syllable_mut(&mut self) -> Option<&mut Syllable> {
        if let Words::Syllable(syllable) = &mut self.words { Some(syllable) } else { None }
    }
}

/// The key of the average note, weighted by length.
pub fn middle_key(notes: &[Note]) -> f32 {
    let length = |note: &Note| (note.end - note.start) as f64;
    let sum: f64 = notes.iter().map(|note| f64::from(note.key) * length(note)).sum();
    (sum / notes.iter().map(length).sum::<f64>().max(1.0)) as f32
}

/// Adds a note to a melody, and ends the one before in time for it.
pub fn append(notes: &mut Vec<Note>, note: Note) {
    while notes.pop_if(|last| last.start >= note.start).is_some() {}
    if let Some(last) = notes.last_mut() {
        last.end = last.end.min(note.start);
    }
    notes.push(note);
}

/// Decides what each note without a syllable does, so that only syllables and [`Words::Held`] remain.
pub fn settle(mut notes: Vec<Note>) -> Vec<Note> {
    let mut settled: Vec<Note> = Vec::with_capacity(notes.len());
    let mut is_mid_word = false;
    for index in 0..notes.len() {
        let mut note = notes[index].clone();
        let rest = settled.last().map_or(Tick::MAX, |last| note.start - last.end);
        note.words = match note.words {
            Words::Syllable(syllable) => Words::Syllable(syllable),
            Words::Grace if rest > 0 => take_next_syllable(&mut notes[index + 1..]),
            _ if rest < QUARTER / 2 => Words::Held,
            _ if rest <= 4 * QUARTER && (is_mid_word || note.words == Words::Held) => Words::Held,
            Words::Optional => continue,
            _ => Words::Syllable(Syllable::vocalise()),
        };
        is_mid_word = note.syllable().map_or(is_mid_word, |syllable| syllable.continues);
        settled.push(note);
    }
    settled
}

/// Joins notes that follow one another so fast that the player would take them for a chord, with one syllable.
pub fn join_crowded(notes: &mut Vec<Note>, timeline: &Timeline) {
    notes.dedup_by(|note, kept| {
        let apart_ms = 1000.0 * (timeline.seconds_at(note.start) - timeline.seconds_at(kept.start));
        if apart_ms > CHORD_MS + MARGIN_MS {
            return false;
        }
        match (&mut kept.words, &note.words) {
            (Words::Syllable(first), Words::Syllable(second)) => first.elide(second),
            (Words::Syllable(_), _) => {}
            _ => *kept = note.clone(),
        }
        (kept.key, kept.end) = (note.key, note.end);
        true
    });
}

fn take_next_syllable(later: &mut [Note]) -> Words {
    match later.iter_mut().find(|note| note.words != Words::Grace) {
        Some(main) if main.syllable().is_some() => std::mem::replace(&mut main.words, Words::Held),
        _ => Words::Syllable(Syllable::vocalise()),
    }
}

/// What a file is opened for.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Words,
    /// The user has words of their own.
    Notes,
}
