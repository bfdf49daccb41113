//! A MIDI file as a timeline for the player.

mod bend_range;
mod chunks;
mod file;
#[cfg(test)]
mod tests;
mod tracks;

use std::collections::{HashMap, VecDeque};

use midly::num::{u4, u7};
use midly::{MetaMessage, MidiMessage, TrackEventKind};

use super::{Action, Timed};
use crate::player::{Event, Notes, Transport, controller};
use bend_range::BendRange;
pub use chunks::is_midi;
pub use file::{Entry, Error, entries, read_bytes};
pub use tracks::{Track, tracks};

/// The length of the longest song.
pub const MAX_MINUTES: u32 = 60;
/// General MIDI's tenth channel.
pub const DRUMS: u8 = 9;

/// MPE gives the tenth channel notes like any other.
fn is_pitched(channel: u4, is_mpe: bool) -> bool {
    is_mpe || channel != DRUMS
}

/// The timeline of a whole file.
pub fn timeline(bytes: &[u8]) -> Result<Vec<Timed>, Error> {
    timeline_of(&entries(bytes, &mut Vec::new())?, false)
}

/// The notes, controllers, tempo and metre. Drums are left out, and so are program changes, which in a file
/// choose instruments and not phrases.
pub fn timeline_of(entries: &[Entry], is_mpe: bool) -> Result<Vec<Timed>, Error> {
    let mut transport = Transport::playing_at(0.0, Transport::default().tempo, 4.0);
    let mut timeline = vec![Timed { seconds: 0.0, action: Action::Transport(transport) }];
    let mut notes = OpenNotes::default();
    for entry in entries {
        let action = match entry.kind {
            TrackEventKind::Midi { channel, message } if is_pitched(channel, is_mpe) => {
                notes.event(entry, channel.into(), message).map(Action::Event)
            }
            TrackEventKind::Meta(meta @ (MetaMessage::Tempo(_) | MetaMessage::TimeSignature(1.., ..=6, ..))) => {
                transport = changed(transport, entry, meta);
                Some(Action::Transport(transport))
            }
            _ => None,
        };
        timeline.extend(action.map(|action| Timed { seconds: entry.seconds, action }));
    }
    if notes.count == 0 {
        return Err(Error::NoNotes);
    }
    // What follows the last note and the last move of the pedal is not heard.
    let is_heard = |timed: &Timed| match timed.action {
        Action::Event(Event::Controller { number, .. }) => number == controller::SUSTAIN,
        Action::Event(event) => matches!(event, Event::NoteOn { .. } | Event::NoteOff(_)),
        Action::Transport(_) => false,
    };
    timeline.truncate(timeline.iter().rposition(is_heard).map_or(0, |last| last + 1));
    if timeline.last().is_some_and(|last| last.seconds > f64::from(60 * MAX_MINUTES)) {
        return Err(Error::TooLong);
    }
    Ok(timeline)
}

fn changed(transport: Transport, entry: &Entry, meta: MetaMessage) -> Transport {
    let now = Transport { tempo: entry.tempo, ..transport.moved_to(entry.beat + 1e-9) };
    let MetaMessage::TimeSignature(count, halvings, ..) = meta else { return now };
    // A new metre starts a new bar, even if the last one is not full, as after a pickup.
    let bar = now.bar.saturating_add(i32::from(entry.beat - now.bar_start > 1e-6));
    Transport { bar, bar_start: entry.beat, beats_per_bar: 4.0 * f64::from(count) / f64::from(1 << halvings), ..now }
}

/// Numbers the notes, so that each end finds its own start when notes of one key overlap.
#[derive(Default)]
struct OpenNotes {
    count: i32,
    ids: HashMap<(usize, u8, u7), VecDeque<i32>>,
    bend_ranges: [BendRange; 16],
}

impl OpenNotes {
    fn event(&mut self, entry: &Entry, channel: u8, message: MidiMessage) -> Option<Event> {
        let share = |value: u7| f32::from(value.as_int()) / 127.0;
        Some(match message {
            MidiMessage::NoteOn { key, vel } if vel > 0 => {
                self.count += 1;
                self.ids.entry((entry.track, channel, key)).or_default().push_back(self.count);
                Event::NoteOn { channel, key: key.into(), id: Some(self.count), velocity: share(vel) }
            }
            MidiMessage::NoteOn { key, .. } | MidiMessage::NoteOff { key, .. } => {
                let id = self.ids.get_mut(&(entry.track, channel, key))?.pop_front()?;
                Event::NoteOff(Notes { id: Some(id), ..Notes::key(channel, key.into()) })
            }
            MidiMessage::Aftertouch { key, vel } => {
                Event::Pressure { notes: Notes::key(channel, key.into()), amount: share(vel) }
            }
            MidiMessage::Controller { controller, value } => {
                match self.bend_ranges[usize::from(channel)].follow(controller.into(), value.into()) {
                    Some(semitones) => Event::BendRange { channel, semitones },
                    None => Event::Controller { channel, number: controller.into(), value: share(value) },
                }
            }
            MidiMessage::ChannelAftertouch { vel } => Event::ChannelPressure { channel, amount: share(vel) },
            MidiMessage::PitchBend { bend } => Event::Bend { channel, amount: bend.as_f32() },
            MidiMessage::ProgramChange { .. } => return None,
        })
    }
}
