//! One note, as it is handed to a voice.

use super::clock::NEVER;
use super::lyrics::Lyric;

/// What a note asks of a voice.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Task {
    /// Says the selected line, and follows the selection.
    SayChosen,
    /// Says one line.
    Say(usize),
    /// Says one line once, whatever the gate and the loop.
    Preview(usize),
    Sing(Lyric),
    Scrub,
}

/// One note. Its times are those of the output, and so lie ahead under studio timing.
#[derive(Clone, Copy, Debug)]
pub struct ScheduledNote {
    pub task: Task,
    pub key: u8,
    pub velocity: f32,
    /// When it starts if the voice is free: before the beat, for consonants that are sung ahead.
    pub start: u64,
    pub beat: u64,
    /// When its key and the pedal are both up, or [`NEVER`] while that is not known.
    pub release: u64,
    /// When it is cut off, or [`NEVER`].
    pub stop: u64,
    /// When the first note of its chord arrived.
    pub chord_at: u64,
    /// How many notes that chord has.
    pub chord_notes: u8,
    /// It is no new note, but a key that was still down when a later one was let go.
    pub returns: bool,
    /// When the breath with which it starts is over; 0 if it has none.
    pub inhales_until: u64,
    /// Makes it unlike other notes, and like itself in every pass through the song.
    pub seed: u32,
}

impl ScheduledNote {
    pub fn new(task: Task, key: u8, velocity: f32, beat: u64) -> Self {
        Self {
            task,
            key,
            velocity,
            start: beat,
            beat,
            release: NEVER,
            stop: NEVER,
            chord_at: NEVER,
            chord_notes: 1,
            returns: false,
            inhales_until: 0,
            seed: 0,
        }
    }

    pub fn lyric(&self) -> Option<Lyric> {
        if let Task::Sing(lyric) = self.task { Some(lyric) } else { None }
    }
}
