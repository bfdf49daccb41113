//! The events of a standard MIDI file, each with its time.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use midly::{Format, MetaMessage, Timing, TrackEventKind};

/// The size of the largest MIDI file.
pub const MAX_BYTES: usize = 4 << 20;
/// The tempo of a file that names none: 120 beats a minute.
const USUAL_BEAT_SECONDS: f64 = 0.5;

/// Why a file cannot be read as MIDI. The caller names the file.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Io(#[from] std::io::Error),
    #[error("it is larger than the limit of {} MiB", MAX_BYTES >> 20)]
    TooLarge,
    #[error("it is not a standard MIDI file")]
    NotMidi,
    #[error("it is cut short")]
    CutShort,
    #[error("track {0} is damaged")]
    Damaged(usize),
    #[error("it has no notes, other than drums")]
    NoNotes,
    #[error("it lasts longer than the limit of {} minutes", super::MAX_MINUTES)]
    TooLong,
}

/// One event of a file.
#[derive(Clone, Copy, Debug)]
pub struct Entry<'a> {
    /// From 0.
    pub track: usize,
    pub tick: u64,
    pub seconds: f64,
    /// In quarter notes.
    pub beat: f64,
    /// Beats in a minute, from here on.
    pub tempo: f64,
    pub kind: TrackEventKind<'a>,
}

/// The bytes of a file, unless it is too large.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_BYTES { Err(Error::TooLarge) } else { Ok(bytes) }
}

/// Every event of every track, in the order of their times, and at one time in the order of the file.
pub fn entries(bytes: &[u8]) -> Result<Vec<Entry<'_>>, Error> {
    if bytes.len() > MAX_BYTES {
        return Err(Error::TooLarge);
    }
    let (header, tracks) = midly::parse(checked_chunks(bytes)?).map_err(|_| Error::NotMidi)?;
    let (mut entries, mut tick) = (Vec::new(), 0);
    for (track, events) in tracks.enumerate() {
        let mut events = events.map_err(|_| Error::Damaged(track + 1))?;
        tick = if header.format == Format::Sequential { tick } else { 0 };
        while !events.unread().is_empty() {
            let status = events.running_status();
            // The parser passes over a fault by ending the track there.
            let event = events.next().and_then(Result::ok).ok_or(Error::Damaged(track + 1))?;
            // Karaoke files go on with a running status after a lyric, though the standard says that it ends there.
            *events.running_status_mut() = events.running_status().or(status);
            tick += u64::from(event.delta.as_int());
            if event.kind == TrackEventKind::Meta(MetaMessage::EndOfTrack) {
                break;
            }
            entries.push(Entry { track, tick, seconds: 0.0, beat: 0.0, tempo: 0.0, kind: event.kind });
        }
    }
    entries.sort_by_key(|entry| entry.tick);
    add_times(&mut entries, header.timing);
    Ok(entries)
}

/// Whether a file starts as a MIDI file does, and not as a text that speaks of one.
pub fn is_midi(bytes: &[u8]) -> bool {
    header_start(bytes).is_some_and(|start| bytes.get(start + 4).is_none_or(|&byte| byte == 0))
}

/// A RIFF or a MacBinary header may come first.
fn header_start(bytes: &[u8]) -> Option<usize> {
    bytes.windows(4).take(256).position(|name| name == b"MThd")
}

/// The header and the tracks that it announces, without any wrapper before them or padding after.
fn checked_chunks(bytes: &[u8]) -> Result<&[u8], Error> {
    let bytes = &bytes[header_start(bytes).ok_or(Error::NotMidi)?..];
    let Some(&[.., tracks_high, tracks_low, division_high, division_low]) = bytes.first_chunk::<14>() else {
        return Err(Error::CutShort);
    };
    if matches!((division_high, division_low), (0 | 0x80.., 0) | (0x80, _)) {
        return Err(Error::NotMidi);
    }
    let (mut rest, mut tracks_left) = (bytes, u16::from_be_bytes([tracks_high, tracks_low]));
    while tracks_left > 0 || rest.len() == bytes.len() {
        let (name, after) = rest.split_first_chunk::<4>().ok_or(Error::CutShort)?;
        let (length, after) = after.split_first_chunk::<4>().ok_or(Error::CutShort)?;
        rest = after.get(u32::from_be_bytes(*length) as usize..).ok_or(Error::CutShort)?;
        tracks_left -= u16::from(name == b"MTrk");
    }
    Ok(&bytes[..bytes.len() - rest.len()])
}

fn add_times(entries: &mut [Entry], timing: Timing) {
    // Counted from the last change of tempo, so that rounding does not add up.
    let (mut since, mut beat_seconds) = ((0, 0.0, 0.0), USUAL_BEAT_SECONDS);
    for entry in entries {
        let (tick, seconds, beat) = since;
        let ticks = (entry.tick - tick) as f64;
        let beats = match timing {
            Timing::Metrical(per_beat) => ticks / f64::from(per_beat.as_int()),
            Timing::Timecode(frames, per_frame) => {
                ticks / (f64::from(frames.as_f32()) * f64::from(per_frame) * beat_seconds)
            }
        };
        (entry.seconds, entry.beat) = (seconds + beats * beat_seconds, beat + beats);
        if let TrackEventKind::Meta(MetaMessage::Tempo(microseconds)) = entry.kind {
            since = (entry.tick, entry.seconds, entry.beat);
            beat_seconds = f64::from(microseconds.as_int().max(1)) * 1e-6;
        }
        entry.tempo = 60.0 / beat_seconds;
    }
}
