//! Why a song file is refused.

use super::limits::{FILE_BYTES, SCRIPT_BYTES};
use crate::text_file;

/// Why a song file is refused. The caller names the file.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Io(#[from] std::io::Error),
    #[error(transparent)]
    Text(#[from] text_file::Error),
    #[error(transparent)]
    Midi(#[from] crate::render::midi::Error),
    #[error(transparent)]
    Unread(#[from] super::unread::Unread),
    #[error("it is empty")]
    Empty,
    #[error("it is larger than the limit of {} MiB", FILE_BYTES >> 20)]
    TooLarge,
    #[error("it unpacks to more than the limit of {} MiB", FILE_BYTES >> 20)]
    UnpacksTooLarge,
    #[error("it is plain text, and longer than the limit of {} KiB for a script", SCRIPT_BYTES >> 10)]
    TextTooLong,
    #[error("it passes the limit of {0} {1}")]
    Limit(usize, &'static str),
    #[error("its name ends in .{0}, but it holds plain text, not a song's notes")]
    Misnamed(&'static str),
    #[error("it is {0}, not a MusicXML score")]
    NotScore(String),
    #[error("it is a MuseScore file; in MuseScore, export it as MusicXML")]
    MuseScore,
    #[error("it is {kind} that is cut short or damaged: {cause}")]
    Damaged { kind: &'static str, cause: String },
    #[error("it declares the encoding `{0}`, which is not known; save it again as UTF-8")]
    UnknownEncoding(String),
    #[error("it defines XML entities, which MusicXML does not use and which can expand without limit")]
    Entities,
    #[error("at line {line}, {cause}")]
    Invalid { line: u32, cause: String },
    #[error("it has no lyrics; `sing TEXT --score FILE` sings words of your own to its notes")]
    NoLyrics,
    #[error("it has no notes to sing")]
    NoNotes,
    #[error("it is plain text, with no notes")]
    OnlyText,
    #[error("it has lyrics, but no notes that go with them")]
    NoMelody,
}

impl Error {
    /// A parser's message may quote the file at any length, and ends with the place.
    pub(super) fn damaged(kind: &'static str, cause: impl ToString) -> Self {
        const KEPT: usize = 100;
        let mut cause: Vec<char> = cause.to_string().chars().filter(|it| !it.is_control()).collect();
        if cause.len() > 2 * KEPT {
            cause.splice(KEPT..cause.len() - KEPT, ['…']);
        }
        Self::Damaged { kind, cause: String::from_iter(cause) }
    }

    /// Refuses a `count` of `things` that is above `limit`.
    pub(super) fn check(count: usize, limit: usize, things: &'static str) -> Result<(), Self> {
        if count > limit { Err(Self::Limit(limit, things)) } else { Ok(()) }
    }
}
