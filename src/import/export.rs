//! One melody as a MIDI file, with the song's tempo map and time signatures.

use midly::{Format, Header, MetaMessage, MidiMessage, Smf, Timing, TrackEvent, TrackEventKind};

use super::song::{Melody, Note};
use super::timeline::{QUARTER, Tick, Timeline};
use crate::player::LOWEST_SUNG_KEY;

/// MIDI clocks in a click of the metronome, and thirty-second notes in a quarter.
const CLOCKS_PER_CLICK: u8 = 24;
const THIRTY_SECONDS: u8 = 8;

pub fn midi(melody: &Melody, timeline: &Timeline) -> Vec<u8> {
    let end = melody.notes.last().map_or(0, |note| note.end);
    let lyrics = lyric_texts(&melody.notes);
    let mut events = vec![(0, TrackEventKind::Meta(MetaMessage::TrackName(melody.name.as_bytes())))];
    for (note, lyric) in melody.notes.iter().zip(&lyrics) {
        let (key, vel) = (singable(note.key).into(), note.velocity.into());
        let on_channel = |message| TrackEventKind::Midi { channel: 0.into(), message };
        events.push((note.start, TrackEventKind::Meta(MetaMessage::Lyric(lyric.as_bytes()))));
        events.push((note.start, on_channel(MidiMessage::NoteOn { key, vel })));
        events.push((note.end, on_channel(MidiMessage::NoteOff { key, vel: 0.into() })));
    }
    events.retain(|(_, event)| *event != TrackEventKind::Meta(MetaMessage::Lyric(b"")));
    let header = Header::new(Format::Parallel, Timing::Metrical((QUARTER as u16).into()));
    let mut bytes = Vec::new();
    let file = Smf { header, tracks: vec![track(conductor(timeline, end)), track(events)] };
    file.write_std(&mut bytes).expect("two small tracks can be written to memory");
    bytes
}

/// Keys below the singing range would move the place in the lyrics, so they go up by octaves.
fn singable(key: u8) -> u8 {
    key + LOWEST_SUNG_KEY.saturating_sub(key).next_multiple_of(12)
}

/// As the MIDI Association's RP-017 has it: a space ends each word.
fn lyric_texts(notes: &[Note]) -> Vec<String> {
    let mut texts = vec![String::new(); notes.len()];
    let mut next = None;
    for (text, note) in texts.iter_mut().zip(notes).rev() {
        let Some(syllable) = note.syllable().filter(|syllable| !syllable.text.is_empty()) else { continue };
        *text = syllable.text.replace(' ', "‿");
        text.extend(syllable.punctuation);
        text.extend(next.replace(syllable).is_none_or(|next| !syllable.runs_into(next)).then_some(' '));
    }
    texts
}

fn conductor(timeline: &Timeline, end: Tick) -> Vec<(Tick, TrackEventKind<'static>)> {
    let metres = timeline.metres.iter().map(|bar| {
        let unit = bar.metre.unit.ilog2() as u8;
        (bar.start, MetaMessage::TimeSignature(bar.metre.beats, unit, CLOCKS_PER_CLICK, THIRTY_SECONDS))
    });
    let tempos = timeline.tempos.iter().map(|tempo| (tempo.start, MetaMessage::Tempo(tempo.quarter_micros.into())));
    let changes = metres.chain(tempos).filter(|&(time, _)| time < end);
    changes.map(|(time, change)| (time, TrackEventKind::Meta(change))).collect()
}

fn track(mut events: Vec<(Tick, TrackEventKind)>) -> Vec<TrackEvent> {
    events.sort_by_key(|&(time, _)| time);
    events.push((events.last().map_or(0, |&(time, _)| time), TrackEventKind::Meta(MetaMessage::EndOfTrack)));
    let mut now = 0;
    let timed = |(time, kind)| TrackEvent { delta: ((time - std::mem::replace(&mut now, time)) as u32).into(), kind };
    events.into_iter().map(timed).collect()
}
