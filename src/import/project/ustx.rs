//! OpenUtau's USTX: YAML, in which parts of notes are placed on tracks.

use serde::Deserialize;
use serde_saphyr::budget::BudgetBreach;

use super::whole::Whole;
use super::{Project, Track};
use crate::import::{Error, code_page, limits};

/// OpenUtau writes this as `resolution`, and uses no other.
const TICKS_PER_QUARTER: f64 = 480.0;

#[derive(Default, Deserialize)]
#[serde(default)]
struct File {
    name: String,
    /// Before version 0.6 there was one tempo and one time signature.
    bpm: Option<f64>,
    beat_per_bar: Option<Whole<u32>>,
    beat_unit: Option<Whole<u32>>,
    tempos: Vec<Tempo>,
    time_signatures: Vec<TimeSignature>,
    tracks: Vec<TrackSettings>,
    voice_parts: Vec<VoicePart>,
}

#[derive(Deserialize)]
struct Tempo {
    position: f64,
    bpm: f64,
}

#[derive(Deserialize)]
struct TimeSignature {
    bar_position: Whole<i64>,
    beat_per_bar: Whole<u32>,
    beat_unit: Whole<u32>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct TrackSettings {
    track_name: String,
    mute: bool,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct VoicePart {
    track_no: Whole<usize>,
    position: f64,
    notes: Vec<Note>,
}

#[derive(Deserialize)]
struct Note {
    /// From the start of its part.
    position: f64,
    duration: f64,
    tone: f64,
    lyric: String,
}

pub fn read(bytes: &[u8], warnings: &mut Vec<String>) -> Result<Project, Error> {
    let file = parse(&code_page::decode(bytes, None, warnings)?)?;
    let count = file.voice_parts.iter().map(|part| part.track_no.0.saturating_add(1)).max().unwrap_or(0);
    Error::check(count.max(file.tracks.len()), limits::TRACKS, "tracks")?;
    Error::check(file.voice_parts.iter().map(|part| part.notes.len()).sum(), limits::NOTES, "notes")?;
    let track = |it: TrackSettings| Track { name: it.track_name, is_muted: it.mute, ..Track::default() };
    let mut tracks: Vec<Track> = file.tracks.into_iter().map(track).collect();
    tracks.resize_with(count, Track::default);
    for part in &file.voice_parts {
        for note in &part.notes {
            let [start, length] = [part.position + note.position, note.duration].map(|it| it / TICKS_PER_QUARTER);
            tracks[part.track_no.0].add(start, length, note.tone, &note.lyric, "");
        }
    }
    let tempos = file.tempos.iter().map(|tempo| (tempo.position / TICKS_PER_QUARTER, tempo.bpm));
    let metres = file.time_signatures.iter().map(|it| (it.bar_position.0, it.beat_per_bar.0, it.beat_unit.0));
    let only_metre = file.beat_per_bar.zip(file.beat_unit).map(|(beats, unit)| (0, beats.0, unit.0));
    Ok(Project {
        title: file.name,
        tempos: file.bpm.map(|bpm| (0.0, bpm)).into_iter().chain(tempos).collect(),
        metres: only_metre.into_iter().chain(metres).collect(),
        tracks,
    })
}

fn parse(yaml: &str) -> Result<File, Error> {
    let options = serde_saphyr::options! {
        budget: serde_saphyr::budget! {
            max_nodes: limits::YAML_NODES,
            max_events: 2 * limits::YAML_NODES,
            max_depth: limits::YAML_DEPTH,
        },
        // A lyric may be `~`, or "null".
        null_as_string: true,
        with_snippet: false,
    };
    serde_saphyr::from_str_with_options(yaml, options).map_err(|fault| match fault.budget_breach() {
        Some(BudgetBreach::Nodes { .. } | BudgetBreach::Events { .. }) => {
            Error::Limit(limits::YAML_NODES, "YAML nodes")
        }
        Some(BudgetBreach::Depth { .. }) => Error::Limit(limits::YAML_DEPTH, "YAML nodes nested in one another"),
        _ => Error::damaged("an OpenUtau project", fault),
    })
}
