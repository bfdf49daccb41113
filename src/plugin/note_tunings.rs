//! The tuning that a VST3 note-on carries, which the framework drops. Only the audio thread uses it.

use std::sync::atomic::Ordering::Relaxed;

use atomic_float::AtomicF32;

use crate::player::{Event, Notes};

/// In semitones, for the last note of each channel and key.
pub struct NoteTunings(Box<[[AtomicF32; 128]]>);

impl Default for NoteTunings {
    fn default() -> Self {
        Self((0..16).map(|_| [const { AtomicF32::new(0.0) }; 128]).collect())
    }
}

impl NoteTunings {
    pub fn set(&self, channel: u8, key: u8, semitones: f32) {
        self.slot(Notes::key(channel, key)).into_iter().for_each(|slot| slot.store(semitones, Relaxed));
    }

    /// The event, and the tuning of a note that it starts. A note's later tuning counts from its own.
    pub fn apply(&self, event: Event) -> impl Iterator<Item = Event> + use<> {
        let of = |notes| self.slot(notes).map_or(0.0, |slot| slot.load(Relaxed));
        let events = match event {
            Event::NoteOn { channel, key, id, .. } => {
                let notes = Notes { id, ..Notes::key(channel, key) };
                [Some(event), (of(notes) != 0.0).then(|| Event::Tuning { notes, semitones: of(notes) })]
            }
            Event::Tuning { notes, semitones } => {
                [Some(Event::Tuning { notes, semitones: semitones + of(notes) }), None]
            }
            _ => [Some(event), None],
        };
        events.into_iter().flatten()
    }

    fn slot(&self, notes: Notes) -> Option<&AtomicF32> {
        self.0.get(usize::from(notes.channel?))?.get(usize::from(notes.key?))
    }
}
