//! Song files, turned into a script and a MIDI file for each sung part.
//!
//! `musicxml`, `midi` and `project` read a file into a [`Song`]; `lyrics` and `export` write each of its melodies out.

pub mod choir;
mod code_page;
mod error;
mod export;
mod format;
mod kana;
pub mod limits;
mod lyrics;
mod midi;
mod musicxml;
mod names;
mod note_lyric;
mod project;
mod recitation;
mod song;
mod spacing;
mod syllable;
mod timeline;
mod underlay;
mod unread;
mod word_bounds;
pub mod word_list;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::english::Pronunciations;
use crate::render::midi::is_midi;
use crate::text_file;
pub use error::Error;
pub use format::Format;
use song::{Melody, Song, Wanted};

/// The endings of the files that can be opened, and then of those that get advice. All but the first hold notes.
pub const EXTENSIONS: [&str; 17] = [
    "txt", "musicxml", "mxl", "xml", "mid", "midi", "kar", "rmi", "ust", "ustx", "svp", "vsq", "vsqx", "vpr", "ccs",
    "ufdata", "abc",
];

/// What a file holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Imported {
    /// At least one, from the top of the score down.
    pub parts: Vec<Part>,
    /// What was left out or guessed.
    pub warnings: Vec<String>,
}

/// What one singer sings.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub name: String,
    pub script: String,
    /// A MIDI file with one note for each syllable or `_` of the script. A text file has none.
    pub midi: Option<Vec<u8>>,
    /// The key of the average note, weighted by length.
    pub middle_key: Option<f32>,
}

/// The tunes in a file, whether or not it has words. Their scripts are empty.
pub struct Tunes {
    /// The singers' first, and then the top line of each instrument.
    pub parts: Vec<Part>,
    /// At least one: where none is a singer's, the likeliest tune counts as that.
    pub singers: usize,
    pub warnings: Vec<String>,
}

/// Reads a text file, a DECtalk song, a MusicXML score, a MIDI file with lyrics or a synthesizer's project.
/// The scripts fit their notes when they are compiled with the same pronunciations.
pub fn open(path: &Path, own: &Pronunciations) -> Result<Imported, Error> {
    let imported = decode(&read_bytes(path)?, own)?;
    let promised =
        EXTENSIONS[1..].iter().find(|&known| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(known)));
    match promised {
        Some(extension) if imported.parts[0].midi.is_none() => Err(Error::Misnamed(extension)),
        _ => Ok(imported),
    }
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The same as [`open`] for a file's bytes, which alone tell its kind.
pub fn decode(bytes: &[u8], own: &Pronunciations) -> Result<Imported, Error> {
    let mut warnings = Vec::new();
    let Some(mut song) = read_song(bytes, Wanted::Words, own, &mut warnings)? else { return plain_text(bytes) };
    song.check()?;
    recitation::recite(&mut song, own)?;
    let parts = parts(song, |song, melody| script(song, melody, own))?;
    for long in parts.iter().filter(|part| part.script.len() > limits::SCRIPT_BYTES) {
        let limit = limits::SCRIPT_BYTES >> 10;
        warnings.push(format!("the words of {} are longer than the {limit} KiB that the plugin holds", long.name));
    }
    Ok(Imported { parts, warnings })
}

pub fn tunes(bytes: &[u8]) -> Result<Tunes, Error> {
    let mut warnings = Vec::new();
    let Some(mut song) = read_song(bytes, Wanted::Notes, &Pronunciations::default(), &mut warnings)? else {
        return Err(text_file::decode(bytes).map_or_else(Error::from, |_| Error::OnlyText));
    };
    let singers = song.melodies.len().max(1);
    song.instruments.sort_by_key(|instrument| !names::is_melody(&instrument.name));
    song.instruments.truncate(limits::PARTS.saturating_sub(song.melodies.len()));
    song.melodies.append(&mut song.instruments);
    if song.melodies.is_empty() {
        return Err(Error::NoNotes);
    }
    Ok(Tunes { parts: parts(song, |_, _| String::new())?, singers, warnings })
}

/// `None` for a file that is no song's.
fn read_song(
    bytes: &[u8],
    wanted: Wanted,
    own: &Pronunciations,
    warnings: &mut Vec<String>,
) -> Result<Option<Song>, Error> {
    if bytes.len() > limits::FILE_BYTES {
        return Err(Error::TooLarge);
    } else if is_midi(bytes) {
        return midi::read(bytes, wanted, own, warnings).map(Some);
    }
    let project = match Format::of(bytes) {
        Some(Format::Ust) => project::ust::read(bytes, warnings),
        Some(Format::Ustx) => project::ustx::read(bytes, warnings),
        Some(Format::Svp) => project::svp::read(bytes, warnings),
        Some(Format::UltraStar) => project::ultrastar::read(bytes, warnings),
        Some(Format::Unread(unread)) => Err(unread.into()),
        Some(Format::MusicXml) | None => {
            return musicxml::find(bytes, warnings)?.map(|xml| musicxml::read(&xml, wanted, warnings)).transpose();
        }
    };
    project?.into_song(own, warnings).map(Some)
}

fn parts(mut song: Song, script: impl Fn(&Song, &Melody) -> String) -> Result<Vec<Part>, Error> {
    song.check()?;
    song.melodies.iter_mut().for_each(|melody| song::join_crowded(&mut melody.notes, &song.timeline));
    let part = |melody: &Melody| Part {
        name: melody.name.clone(),
        script: script(&song, melody),
        midi: Some(export::midi(melody, &song.timeline)),
        middle_key: Some(song::middle_key(&melody.notes)),
    };
    Ok(song.melodies.iter().map(part).collect())
}

fn script(song: &Song, melody: &Melody, own: &Pronunciations) -> String {
    let heading = if song.title.is_empty() { melody.name.clone() } else { format!("{}: {}", song.title, melody.name) };
    format!("// {heading}\n{}", lyrics::write(&melody.notes, &song.timeline, own))
}

fn plain_text(bytes: &[u8]) -> Result<Imported, Error> {
    let script = text_file::decode(bytes)?;
    if script.trim().is_empty() {
        return Err(Error::Empty);
    } else if script.len() > limits::SCRIPT_BYTES {
        return Err(Error::TextTooLong);
    }
    let part = Part { name: "Text".to_owned(), script, midi: None, middle_key: None };
    Ok(Imported { parts: vec![part], warnings: Vec::new() })
}

#[cfg(test)]
mod tests;
