//! The remembered notes with their words: all that the page draws.

use std::sync::Arc;

use super::spelling;
use super::underlay::{Kind, Onset, Underlay};
use crate::editor::parsed_script::ParsedScript;
use crate::player::{LOWEST_SUNG_KEY, RememberedNote, SongMemory};
use crate::plugin::Compiled;

/// Syllables that follow the last note are set out this far apart.
const UNSUNG_STEP_BEATS: f64 = 1.0;

/// A syllable or a hold that no note sings.
pub struct Unsung {
    pub line: usize,
    pub beat: f64,
    pub label: String,
}

#[derive(Default)]
pub struct LeadSheet {
    pub memory: Arc<SongMemory>,
    pub compiled: Arc<Compiled>,
    pub underlay: Underlay,
    pub unsung: Vec<Unsung>,
    /// For each syllable of each line.
    labels: Vec<Vec<String>>,
}

impl LeadSheet {
    pub fn new(memory: Arc<SongMemory>, compiled: Arc<Compiled>, parsed: &ParsedScript) -> Self {
        let underlay = Underlay::of(&memory, &compiled.program);
        let labels = parsed.phrases.iter().map(|phrase| spelling::labels(&parsed.text, phrase)).collect();
        let mut song = Self { memory, compiled, underlay, unsung: Vec::new(), labels };
        let mut beat = 0.0;
        for (slot, place) in song.underlay.slots.iter().zip(song.underlay.places()) {
            beat = place.unwrap_or(beat + UNSUNG_STEP_BEATS);
            if slot.onset.is_none() {
                let label = if slot.is_hold { "_" } else { song.label(slot.line, slot.syllable) }.to_owned();
                song.unsung.push(Unsung { line: slot.line, beat, label });
            }
        }
        song
    }

    pub fn label_of(&self, onset: &Onset) -> &str {
        match onset.lyric {
            Some(lyric) if !lyric.resumes => self.label(lyric.line, lyric.syllable),
            Some(lyric) if lyric.note.is_some() => "_",
            _ => "?",
        }
    }

    pub fn notes_of(&self, onset: &Onset) -> impl Iterator<Item = &RememberedNote> {
        self.memory.notes[onset.notes.clone()].iter().filter(|note| note.key >= LOWEST_SUNG_KEY)
    }

    pub fn is_pinned(&self, line: usize) -> bool {
        self.compiled.program.lines.get(line).and_then(|it| it.mark.as_ref()).is_some_and(|mark| mark.is_pinned())
    }

    pub fn spare_count(&self) -> usize {
        self.underlay.onsets.iter().filter(|onset| onset.kind == Kind::Spare).count()
    }

    pub fn end_beat(&self) -> f64 {
        let ends = self.memory.notes.iter().map(RememberedNote::end_beat);
        ends.chain(self.unsung.iter().map(|it| it.beat)).fold(0.0, f64::max)
    }

    fn label(&self, line: usize, syllable: usize) -> &str {
        self.labels.get(line).and_then(|labels| labels.get(syllable)).map_or("", String::as_str)
    }
}
