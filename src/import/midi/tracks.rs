//! What the tracks of a MIDI file hold: a line of notes for each channel, and texts.

use std::collections::{BTreeMap, HashMap, VecDeque};

use midly::{MetaMessage, MidiMessage, TrackEventKind};

use super::encoding;
use super::markup::{self, Text};
use crate::import::song::{self, Note, Words};
use crate::import::timeline::{Metre, QUARTER, Tick, Timeline, ticks};
use crate::import::{Error, limits, names};
use crate::render::midi::{DRUMS, Entry, entries};

/// Notes that start closer together than this are a chord.
const CHORD: Tick = QUARTER / 16;
/// The channels, over all tracks, that have notes.
const MOST_INSTRUMENTS: usize = 256;

#[derive(Default)]
pub struct Contents {
    pub title: String,
    pub timeline: Timeline,
    pub instruments: Vec<Instrument>,
    /// In order of time.
    pub texts: Vec<Text>,
}

/// One channel of one track.
pub struct Instrument {
    pub track: usize,
    pub name: String,
    pub program: Option<u8>,
    /// The top note of each chord.
    pub notes: Vec<Note>,
    pub has_chords: bool,
}

#[derive(Default)]
struct Channel {
    program: Option<u8>,
    notes: Vec<Note>,
    /// The indices of the notes that are down, by key.
    down: HashMap<u8, VecDeque<usize>>,
}

pub fn read(bytes: &[u8], warnings: &mut Vec<String>) -> Result<Contents, Error> {
    let entries = entries(bytes, warnings)?;
    let texts: Vec<&[u8]> = entries.iter().filter_map(text_of).collect();
    Error::check(texts.len(), limits::NOTES, "syllables")?;
    let mut texts = encoding::decode(&texts, warnings).into_iter();
    let (mut contents, mut track_names) = (Contents::default(), HashMap::new());
    let mut channels: BTreeMap<(usize, u8), Channel> = BTreeMap::new();
    for entry in entries {
        let (track, time) = (entry.track, ticks(entry.beat));
        match entry.kind {
            TrackEventKind::Midi { channel, message } if channel != DRUMS => {
                channels.entry((track, channel.into())).or_default().play(time, message);
            }
            TrackEventKind::Meta(MetaMessage::Tempo(micros)) => {
                contents.timeline.set_tempo(time, micros.as_int().max(1))
            }
            TrackEventKind::Meta(MetaMessage::TimeSignature(beats, halvings @ ..=6, ..)) => {
                if let Some(metre) = Metre::new(beats.into(), 1 << halvings) {
                    contents.timeline.set_metre(time, metre);
                }
            }
            TrackEventKind::Meta(MetaMessage::TrackName(_)) => {
                track_names.entry(track).or_insert(names::tidy(&texts.next().unwrap_or_default()));
            }
            TrackEventKind::Meta(meta @ (MetaMessage::Lyric(_) | MetaMessage::Text(_))) => {
                let is_lyric = matches!(meta, MetaMessage::Lyric(_));
                contents.texts.push(Text { track, time, is_lyric, text: texts.next().unwrap_or_default() });
            }
            _ => {}
        }
    }
    channels.retain(|_, channel| !channel.notes.is_empty());
    Error::check(channels.len(), MOST_INSTRUMENTS, "instruments")?;
    Error::check(channels.values().map(|channel| channel.notes.len()).sum(), limits::NOTES, "notes")?;
    // The name of a track with several channels is not a singer's.
    let is_alone = |track: usize| channels.range((track, 0)..=(track, u8::MAX)).count() == 1;
    for (&(track, number), channel) in &channels {
        let name = track_names.get(&track).cloned().unwrap_or_default();
        let name = if is_alone(track) { name } else { format!("Channel {}", number + 1) };
        let notes = top_line(&channel.notes);
        let has_chords = notes.len() * 5 < channel.notes.len() * 4;
        contents.instruments.push(Instrument { track, name, program: channel.program, notes, has_chords });
    }
    let karaoke_title =
        contents.texts.iter().find_map(|text| text.text.strip_prefix("@T").or_else(|| markup::title(&text.text)));
    let first_name = track_names.get(&0).filter(|_| !is_alone(0)).map(String::as_str);
    contents.title = names::tidy(karaoke_title.or(first_name).unwrap_or(""));
    Ok(contents)
}

fn text_of<'a>(entry: &Entry<'a>) -> Option<&'a [u8]> {
    match entry.kind {
        TrackEventKind::Meta(MetaMessage::TrackName(text) | MetaMessage::Lyric(text) | MetaMessage::Text(text)) => {
            Some(text)
        }
        _ => None,
    }
}

impl Channel {
    fn play(&mut self, time: Tick, message: MidiMessage) {
        match message {
            MidiMessage::NoteOn { key, vel } if vel > 0 => {
                self.down.entry(key.into()).or_default().push_back(self.notes.len());
                // A note that is never let go lasts for a bar.
                let end = time + 4 * QUARTER;
                self.notes.push(Note { start: time, end, key: key.into(), velocity: vel.into(), words: Words::Open });
            }
            MidiMessage::NoteOn { key, .. } | MidiMessage::NoteOff { key, .. } => {
                if let Some(index) = self.down.get_mut(&key.into()).and_then(VecDeque::pop_front) {
                    self.notes[index].end = time.max(self.notes[index].start + CHORD);
                }
            }
            MidiMessage::ProgramChange { program } => _ = self.program.get_or_insert(program.into()),
            _ => {}
        }
    }
}

/// Leaves out the lower notes of chords, and notes that move wholly under a held one.
fn top_line(notes: &[Note]) -> Vec<Note> {
    let mut line: Vec<Note> = Vec::new();
    for note in notes {
        match line.last_mut() {
            Some(last) if note.start - last.start < CHORD => {
                if note.key > last.key {
                    *last = Note { start: last.start, ..note.clone() };
                }
            }
            Some(last) if note.key < last.key && note.end <= last.end + CHORD => {}
            _ => song::append(&mut line, note.clone()),
        }
    }
    line
}
