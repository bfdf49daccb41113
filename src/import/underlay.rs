//! Puts syllables that have only a time under the notes of a melody.

use super::song::{self, Note, Words};
use super::syllable::Syllable;
use super::timeline::{QUARTER, Tick};

/// A note is not divided into anything shorter.
const SHORTEST_NOTE: Tick = QUARTER / 8;

pub type Timed = (Tick, Syllable);

/// The syllables of a melody, with their times.
pub fn syllables_of(notes: &[Note]) -> Vec<Timed> {
    notes.iter().filter_map(|note| Some((note.start, note.syllable()?.clone()))).collect()
}

/// How far the nearest start of a note lies after `time`.
pub fn offset_to_note(notes: &[Note], time: Tick) -> Option<Tick> {
    let next = notes.partition_point(|note| note.start < time);
    notes[next.saturating_sub(1)..].iter().take(2).map(|note| note.start - time).min_by_key(|offset| offset.abs())
}

/// How many of the syllables have a note that starts within `slack` of them.
pub fn matches(notes: &[Note], syllables: &[Timed], slack: Tick) -> usize {
    syllables.iter().filter(|(time, _)| offset_to_note(notes, *time).is_some_and(|it| it.abs() <= slack)).count()
}

/// Gives each syllable the open note that starts within `slack` of it, or else the first that starts before the
/// next syllable. Failing that, the note that is sounding is sung again, as singers do with a hymn.
/// Returns the notes, and the syllables that found none.
pub fn place(notes: Vec<Note>, syllables: &[Timed], slack: Tick) -> (Vec<Note>, Vec<Timed>) {
    let mut placed: Vec<Note> = Vec::with_capacity(notes.len());
    let mut unplaced = Vec::new();
    let mut later = notes.into_iter().peekable();
    // Whether the last note that was placed may take words from elsewhere.
    let mut is_open = false;
    for (index, (time, syllable)) in syllables.iter().enumerate() {
        let next_time = syllables.get(index + 1).map_or(time + 4 * QUARTER, |(time, _)| *time);
        let mut candidate = None;
        while let Some(note) = later.next_if(|note| {
            let is_nearer = |best: &Note| (note.start - time).abs() < (best.start - time).abs();
            let is_ours = note.start < next_time - slack.min((next_time - time) / 2) || note.start <= *time;
            is_ours && candidate.is_none_or(|best: usize| is_nearer(&placed[best]))
        }) {
            is_open = note.words == Words::Open;
            if note.start >= time - slack && note.words != Words::Grace {
                candidate = Some(placed.len());
            }
            placed.push(note);
        }
        let words = Words::Syllable(syllable.clone());
        let can_divide = |note: &&Note| (note.start + SHORTEST_NOTE..=note.end - SHORTEST_NOTE).contains(time);
        if let Some(best) = candidate.filter(|&best| placed[best].words == Words::Open) {
            placed[best].words = words;
        } else if let Some(last) = placed.last().filter(can_divide).filter(|_| is_open).cloned() {
            song::append(&mut placed, Note { start: *time, words, ..last });
        } else {
            unplaced.push((*time, syllable.clone()));
        }
    }
    placed.extend(later);
    (placed, unplaced)
}
