//! The projects of singing synthesizers, and UltraStar's songs. Each reader gives a [`Project`], and
//! [`Project::into_song`] does the rest for all.

pub mod svp;
pub mod ultrastar;
pub mod ust;
pub mod ustx;
mod whole;

use super::song::{self, Melody, Note, PLAIN_VELOCITY, Song, Words};
use super::syllable::Syllable;
use super::timeline::{Metre, QUARTER, TEMPOS, Tick, Timeline, ticks};
use super::{Error, limits, musicxml, names, note_lyric, word_bounds};
use crate::english::Pronunciations;

/// Far past the longest song, and far from overflow.
const LATEST_QUARTERS: f64 = 1e9;

/// What a file says, unchecked. Times are in quarter notes.
#[derive(Default)]
pub struct Project {
    title: String,
    /// A time, and quarter notes in a minute.
    tempos: Vec<(f64, f64)>,
    /// A bar counted from 0, and its time signature.
    metres: Vec<(i64, u32, u32)>,
    tracks: Vec<Track>,
}

#[derive(Default)]
struct Track {
    name: String,
    is_muted: bool,
    notes: Vec<WrittenNote>,
    /// How many notes have phonemes in another alphabet than ARPAbet.
    unread_hints: usize,
}

struct WrittenNote {
    start: f64,
    length: f64,
    key: f64,
    /// `None` holds the vowel before.
    syllable: Option<Syllable>,
}

/// A number in a line of text, which is counted from 0.
fn number(text: &str, name: &str, index: usize) -> Result<f64, Error> {
    let cause = || format!("{name} is `{}`, not a number", names::tidy(text));
    musicxml::decimal(text).ok_or_else(|| invalid(index, cause()))
}

fn invalid(index: usize, cause: impl Into<String>) -> Error {
    Error::Invalid { line: index as u32 + 1, cause: cause.into() }
}

fn time(quarters: f64) -> Tick {
    ticks(quarters.clamp(-LATEST_QUARTERS, LATEST_QUARTERS))
}

impl Track {
    /// Adds a note with a synthesizer's lyric, unless it is a rest. The `phonemes` may be empty.
    fn add(&mut self, start: f64, length: f64, key: f64, lyric: &str, phonemes: &str) {
        let lyric = lyric.trim();
        let alias = note_lyric::without_voice_marks(lyric);
        if note_lyric::is_rest(lyric) || note_lyric::is_rest(alias) {
            return;
        }
        let mut syllable = if lyric.is_empty() { Some(Syllable::vocalise()) } else { note_lyric::syllable(alias) };
        let phonemes = note_lyric::split_hint(lyric).map_or(phonemes.trim(), |(_, phonemes)| phonemes);
        match note_lyric::hint(phonemes) {
            Some(hint) => {
                let syllable = syllable.get_or_insert_with(|| Syllable { resumes: Some(true), ..Syllable::default() });
                syllable.hint = Some(hint);
            }
            None => self.unread_hints += usize::from(!phonemes.is_empty()),
        }
        self.notes.push(WrittenNote { start, length, key, syllable });
    }

    fn into_melody(mut self, lead: Tick, own: &Pronunciations, warnings: &mut Vec<String>) -> Melody {
        let (name, written) = (self.name, self.notes.len());
        self.notes.sort_by(|a, b| a.start.total_cmp(&b.start));
        let mut notes = Vec::new();
        for WrittenNote { start, length, key, syllable } in self.notes {
            let [start, end] = [start, start + length].map(|quarters| time(quarters) + lead);
            if end > start && (0.0..=127.0).contains(&key) {
                let (key, words) = (key.round() as u8, syllable.map_or(Words::Held, Words::Syllable));
                song::append(&mut notes, Note { start, end, key, velocity: PLAIN_VELOCITY, words });
            }
        }
        if notes.len() < written {
            let lost = written - notes.len();
            warnings
                .push(format!("{lost} notes of {name} are left out: they have no length, key or start of their own"));
        }
        if self.unread_hints > 0 {
            let count = self.unread_hints;
            warnings.push(format!("{count} notes of {name} have phonemes that are not ARPAbet; their lyrics are sung"));
        }
        word_bounds::join(notes.iter_mut().filter_map(Note::syllable_mut), own);
        word_bounds::spread(&mut notes, own);
        Melody { name, notes: song::settle(notes) }
    }
}

impl Project {
    pub fn into_song(mut self, own: &Pronunciations, warnings: &mut Vec<String>) -> Result<Song, Error> {
        Error::check(self.tracks.iter().map(|track| track.notes.len()).sum(), limits::NOTES, "notes")?;
        Error::check(self.tempos.len(), limits::NOTES, "changes of tempo")?;
        Error::check(self.metres.len(), limits::BARS, "time signatures")?;
        let mut tracks: Vec<_> =
            (1..).zip(std::mem::take(&mut self.tracks)).filter(|it| !it.1.notes.is_empty()).collect();
        Error::check(tracks.len(), limits::PARTS, "sung parts")?;
        for (number, track) in &mut tracks {
            let name = names::tidy(&track.name);
            track.name = if name.is_empty() { format!("Track {number}") } else { name };
        }
        if tracks.iter().any(|(_, track)| !track.is_muted) {
            let muted = tracks.extract_if(.., |(_, track)| track.is_muted);
            warnings.extend(muted.map(|(_, track)| format!("{} is muted, and is left out", track.name)));
        }
        let earliest = tracks.iter().flat_map(|(_, track)| &track.notes).map(|note| time(note.start)).min();
        let (timeline, lead) = self.timeline(earliest.ok_or(Error::NoNotes)?, warnings);
        let mut melodies: Vec<_> = tracks.into_iter().map(|(_, it)| it.into_melody(lead, own, warnings)).collect();
        melodies.retain(|melody| !melody.notes.is_empty());
        Ok(Song { title: names::tidy(&self.title), timeline, melodies, instruments: Vec::new() })
    }

    /// The timeline, and the whole bars that are put before it to make room for the `earliest` note.
    fn timeline(&mut self, earliest: Tick, warnings: &mut Vec<String>) -> (Timeline, Tick) {
        self.tempos.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.metres.sort_by_key(|&(bar, ..)| bar);
        let mut timeline = Timeline::default();
        let mut metres = Vec::new();
        for &(bar, beats, unit) in &self.metres {
            metres.extend(Metre::new(beats, unit).map(|metre| (bar.clamp(0, LATEST_QUARTERS as i64), metre)));
        }
        let opening = metres.iter().rfind(|&&(bar, _)| bar == 0).map_or(Metre::COMMON, |&(_, metre)| metre);
        let lead = ((-earliest).max(0) + opening.bar_ticks() - 1) / opening.bar_ticks() * opening.bar_ticks();
        if lead > 0 {
            warnings.push(format!("a note comes before the start, so all is {} quarter notes later", lead / QUARTER));
        }
        timeline.set_metre(0, opening);
        let (mut last, mut start) = ((0, opening), lead);
        for &(bar, metre) in metres.iter().filter(|&&(bar, _)| bar > 0) {
            start += (bar - last.0) * last.1.bar_ticks();
            timeline.set_metre(start, metre);
            last = (bar, metre);
        }
        let (usable, wrong): (Vec<&(f64, f64)>, _) = self.tempos.iter().partition(|(_, tempo)| TEMPOS.contains(tempo));
        for (index, &&(quarters, tempo)) in usable.iter().enumerate() {
            let start = if index == 0 && quarters <= 0.0 { 0 } else { (time(quarters) + lead).max(0) };
            timeline.set_tempo(start, (60e6 / tempo).round() as u32);
        }
        if let Some((_, tempo)) = wrong.first() {
            let (slowest, fastest) = (TEMPOS.start(), TEMPOS.end());
            warnings.push(format!("the tempo {tempo} is not from {slowest} to {fastest}, and is ignored"));
        }
        if metres.len() < self.metres.len() {
            warnings.push("a time signature that MIDI cannot hold is ignored".to_owned());
        }
        (timeline, lead)
    }
}
