//! Divides the voices and chords of one staff among singers, from the top down.

use std::collections::BTreeSet;

use super::score::Tone;
use super::verses::Sung;
use crate::import::song::{self, Note, Words};
use crate::import::timeline::Tick;

const MOST_LAYERS: usize = 8;
/// A singer is a regular one if the staff divides so far on one in this many of its notes.
const NOTES_PER_DIVISION: usize = 4;

/// One singer's notes. Where the staff has fewer notes than singers, the lowest is shared.
pub struct Layer {
    pub notes: Vec<Note>,
    /// Not just there for a few divided notes.
    pub is_regular: bool,
}

/// A note or a rest that is in progress.
#[derive(Clone, Copy)]
struct Slot<'a> {
    sung: &'a Sung<'a>,
    tone: Option<Tone>,
}

pub fn divide(staff: &[Sung]) -> Vec<Layer> {
    let mut moments = moments(staff.iter());
    let is_regular = |moments: &[(Tick, Vec<Slot>)], layer: usize| {
        moments.iter().filter(|(_, slots)| slots.len() > layer).count() * NOTES_PER_DIVISION > moments.len()
    };
    if !is_regular(&moments, 1) {
        // A soloist does not rest while another voice on the staff has the words.
        let worded: BTreeSet<usize> =
            staff.iter().filter(|it| !it.chord.lyrics.is_empty()).map(|it| it.visit).collect();
        moments = self::moments(staff.iter().filter(|it| !it.chord.tones.is_empty() || !worded.contains(&it.visit)));
    }
    let count = moments.iter().map(|(_, slots)| slots.len()).max().unwrap_or(0);
    (0..count).map(|layer| Layer { notes: notes(&moments, layer), is_regular: is_regular(&moments, layer) }).collect()
}

/// All that is in progress whenever a note starts, by voice and then from the top down.
fn moments<'a>(staff: impl Iterator<Item = &'a Sung<'a>>) -> Vec<(Tick, Vec<Slot<'a>>)> {
    let staff: Vec<&Sung> = staff.collect();
    let (mut moments, mut slots) = (Vec::new(), Vec::<Slot>::new());
    for starting in staff.chunk_by(|before, after| before.start == after.start) {
        let now = starting[0].start;
        let is_followed = |slot: &Slot| starting.iter().any(|sung| sung.chord.voice == slot.sung.chord.voice);
        slots.retain(|slot| slot.sung.end() > now && !is_followed(slot));
        for &sung in starting {
            slots.extend(sung.chord.tones.iter().map(|&tone| Slot { sung, tone: Some(tone) }));
            slots.extend(sung.chord.tones.is_empty().then_some(Slot { sung, tone: None }));
        }
        slots.sort_by_key(|slot| slot.sung.chord.voice);
        slots.truncate(MOST_LAYERS);
        if starting.iter().any(|sung| !sung.chord.tones.is_empty()) {
            moments.push((now, slots.clone()));
        }
    }
    moments
}

/// Tied notes become one, unless the verse has a syllable for the second.
fn notes(moments: &[(Tick, Vec<Slot>)], layer: usize) -> Vec<Note> {
    let mut notes: Vec<Note> = Vec::new();
    let mut is_tie_open = false;
    for (now, slots) in moments {
        let Slot { sung, tone } = slots[layer.min(slots.len() - 1)];
        let Some(tone) = tone.filter(|_| sung.start == *now) else { continue };
        let is_tied = (is_tie_open || tone.ends_tie) && !matches!(sung.words, Words::Syllable(_));
        is_tie_open = tone.starts_tie;
        match notes.last_mut() {
            Some(last) if is_tied && last.key == tone.key && last.end >= *now => last.end = sung.end(),
            _ => {
                let (key, velocity, words) = (tone.key, sung.chord.velocity, sung.words.clone());
                song::append(&mut notes, Note { start: *now, end: sung.end(), key, velocity, words });
            }
        }
    }
    notes
}
