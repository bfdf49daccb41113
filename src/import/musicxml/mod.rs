//! MusicXML: from the score as it is written to the song as it is sung.

mod container;
mod directions;
mod document;
mod elements;
mod form;
mod layers;
mod layout;
mod lyric;
mod part;
mod score;
mod singers;
mod swing;
mod tempo;
mod verses;

use super::song::Song;
use super::{Error, Wanted, limits};
pub use container::find;
pub use elements::decimal;

pub fn read(xml: &str, wanted: Wanted, warnings: &mut Vec<String>) -> Result<Song, Error> {
    let score = document::read(xml)?;
    if wanted == Wanted::Words && !score.parts.iter().any(score::Part::has_lyrics) {
        return Err(Error::NoLyrics);
    }
    let visits = form::unfold(&score, warnings)?;
    let (timeline, starts) = layout::lay_out(&score.bars, &visits)?;
    let candidates = score.parts.iter().filter(|part| wanted == Wanted::Notes || part.may_be_sung());
    let notes = candidates.flat_map(|part| visits.iter().map(|visit| part.chords_in(visit.bar).len() + 1));
    Error::check(notes.sum(), limits::NOTES, "notes")?;
    let melodies = singers::melodies(&score, &visits, &starts, wanted)?;
    let instruments = if wanted == Wanted::Notes { singers::instruments(&score, &visits, &starts) } else { Vec::new() };
    Ok(Song { title: score.title, timeline, melodies, instruments })
}
