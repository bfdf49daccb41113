//! Synthesizer V Studio's SVP: JSON, in which a track has notes of its own and places groups from a library.

use std::collections::HashMap;

use serde::Deserialize;

use super::whole::Whole;
use super::{Project, Track};
use crate::import::{Error, code_page, limits};

const BLICKS_PER_QUARTER: f64 = 705_600_000.0;

#[derive(Deserialize)]
struct File {
    #[serde(default)]
    version: f64,
    #[serde(default)]
    time: Time,
    #[serde(default)]
    library: Vec<Group>,
    tracks: Vec<WrittenTrack>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Time {
    meter: Vec<Meter>,
    tempo: Vec<Tempo>,
}

#[derive(Deserialize)]
struct Meter {
    index: Whole<i64>,
    numerator: Whole<u32>,
    denominator: Whole<u32>,
}

#[derive(Deserialize)]
struct Tempo {
    position: f64,
    bpm: f64,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct WrittenTrack {
    name: String,
    disp_order: Whole<i64>,
    mixer: Mixer,
    main_group: Box<Group>,
    main_ref: Box<Placing>,
    groups: Vec<Placing>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Mixer {
    mute: bool,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Group {
    uuid: String,
    notes: Vec<Note>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Placing {
    #[serde(rename = "groupID")]
    group_id: String,
    blick_offset: f64,
    pitch_offset: f64,
}

#[derive(Deserialize)]
struct Note {
    onset: f64,
    duration: f64,
    pitch: f64,
    lyrics: Option<String>,
    phonemes: Option<String>,
}

pub fn read(bytes: &[u8], warnings: &mut Vec<String>) -> Result<Project, Error> {
    let File { time, library, mut tracks, .. } = parse(&code_page::decode(bytes, None, warnings)?)?;
    Error::check(tracks.len(), limits::TRACKS, "tracks")?;
    tracks.sort_by_key(|track| track.disp_order.0);
    let library: HashMap<&str, &Group> = library.iter().map(|group| (group.uuid.as_str(), group)).collect();
    let mut project = Project {
        tempos: time.tempo.iter().map(|tempo| (tempo.position / BLICKS_PER_QUARTER, tempo.bpm)).collect(),
        metres: time.meter.iter().map(|meter| (meter.index.0, meter.numerator.0, meter.denominator.0)).collect(),
        ..Project::default()
    };
    let (mut count, mut text_bytes, mut lacks_group) = (0, 0, false);
    for written in &tracks {
        let mut track = Track { name: written.name.clone(), is_muted: written.mixer.mute, ..Track::default() };
        let placed = written.groups.iter().map(|placing| (library.get(placing.group_id.as_str()).copied(), placing));
        for (group, placing) in [(Some(&*written.main_group), &*written.main_ref)].into_iter().chain(placed) {
            lacks_group |= group.is_none();
            for note in group.iter().flat_map(|group| &group.notes) {
                let [lyric, phonemes] = [&note.lyrics, &note.phonemes].map(|it| it.as_deref().unwrap_or_default());
                // A group can be placed many times over.
                (count, text_bytes) = (count + 1, text_bytes + lyric.len() + phonemes.len());
                Error::check(count, limits::NOTES, "notes")?;
                Error::check(text_bytes, limits::FILE_BYTES, "bytes of lyrics")?;
                let [start, length] =
                    [placing.blick_offset + note.onset, note.duration].map(|it| it / BLICKS_PER_QUARTER);
                track.add(start, length, note.pitch + placing.pitch_offset, lyric, phonemes);
            }
        }
        project.tracks.push(track);
    }
    warnings.extend(lacks_group.then(|| "a track uses a group of notes that the file does not hold".to_owned()));
    Ok(project)
}

/// A file may hold the project in several versions of the format, one after another. The newest is read.
fn parse(json: &str) -> Result<File, Error> {
    Error::check(json.matches(['{', '[']).count(), limits::JSON_CONTAINERS, "JSON objects and arrays")?;
    let mut newest: Option<File> = None;
    for file in serde_json::Deserializer::from_str(json).into_iter::<File>() {
        let file = file.map_err(|fault| Error::damaged("a Synthesizer V project", fault))?;
        newest = newest.filter(|newest| newest.version >= file.version).or(Some(file));
    }
    newest.ok_or(Error::Empty)
}
