//! Song files, turned into a script and a MIDI file for each sung part.
//!
//! `musicxml` and `midi` read a file into a [`Song`]; `lyrics` and `export` write each of its melodies out.

pub mod choir;
mod code_page;
mod error;
mod export;
pub mod limits;
mod lyrics;
mod midi;
mod musicxml;
mod names;
mod song;
mod syllable;
mod timeline;
mod underlay;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::english::Pronunciations;
use crate::render::midi::is_midi;
use crate::text_file;
pub use error::Error;
use song::{Melody, Song};

/// The endings of the files that can be opened. All but the first hold notes.
pub const EXTENSIONS: [&str; 8] = ["txt", "musicxml", "mxl", "xml", "mid", "midi", "kar", "rmi"];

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

/// Reads a text file, a DECtalk song, a MusicXML score or a MIDI file with lyrics.
/// The scripts fit their notes when they are compiled with the same pronunciations.
pub fn open(path: &Path, own: &Pronunciations) -> Result<Imported, Error> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    let imported = decode(&bytes, own)?;
    let promised =
        EXTENSIONS[1..].iter().find(|&known| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(known)));
    match promised {
        Some(extension) if imported.parts[0].midi.is_none() => Err(Error::Misnamed(extension)),
        _ => Ok(imported),
    }
}

/// The same for a file's bytes, which alone tell its kind.
pub fn decode(bytes: &[u8], own: &Pronunciations) -> Result<Imported, Error> {
    if bytes.len() > limits::FILE_BYTES {
        return Err(Error::TooLarge);
    }
    let mut warnings = Vec::new();
    let mut song = if is_midi(bytes) {
        midi::read(bytes, own, &mut warnings)?
    } else if let Some(xml) = musicxml::find(bytes, &mut warnings)? {
        musicxml::read(&xml, &mut warnings)?
    } else {
        return plain_text(bytes);
    };
    song.check()?;
    song.melodies.iter_mut().for_each(|melody| song::join_crowded(&mut melody.notes, &song.timeline));
    let parts: Vec<Part> = song.melodies.iter().map(|melody| part(&song, melody, own)).collect();
    for long in parts.iter().filter(|part| part.script.len() > limits::SCRIPT_BYTES) {
        let limit = limits::SCRIPT_BYTES >> 10;
        warnings.push(format!("the words of {} are longer than the {limit} KiB that the plugin holds", long.name));
    }
    Ok(Imported { parts, warnings })
}

fn part(song: &Song, melody: &Melody, own: &Pronunciations) -> Part {
    let heading = if song.title.is_empty() { melody.name.clone() } else { format!("{}: {}", song.title, melody.name) };
    Part {
        name: melody.name.clone(),
        script: format!("// {heading}\n{}", lyrics::write(&melody.notes, &song.timeline, own)),
        midi: Some(export::midi(melody, &song.timeline)),
        middle_key: Some(song::middle_key(&melody.notes)),
    }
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
