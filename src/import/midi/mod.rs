//! MIDI and karaoke files: puts each track of words under its notes.

mod encoding;
mod labels;
mod markup;
mod matching;
mod tracks;
mod words;

use super::song::{self, Melody, Note, Song, Words};
use super::timeline::Tick;
use super::underlay::{self, Timed};
use super::{Error, Wanted, names, unread, word_bounds};
use crate::english::Pronunciations;
use matching::SLACK;
use tracks::{Contents, Instrument};
use words::Lyrics;

pub fn read(bytes: &[u8], wanted: Wanted, own: &Pronunciations, warnings: &mut Vec<String>) -> Result<Song, Error> {
    let Contents { title, timeline, instruments, mut texts } = tracks::read(bytes, warnings)?;
    // VOCALOID keeps a whole project, its notes too, in numbered text events.
    let is_vocaloid = texts.extract_if(.., |text| !text.is_lyric && text.text.starts_with("DM:0")).count() > 0;
    let lyrics = words::read(&texts, own)?;
    if is_vocaloid && (instruments.is_empty() || lyrics.is_empty() && wanted == Wanted::Words) {
        return Err(unread::VSQ.into());
    } else if lyrics.is_empty() && wanted == Wanted::Words {
        return Err(Error::NoLyrics);
    }
    let matches = matching::find(&lyrics, &instruments);
    let mut words: Vec<Option<&Lyrics>> = vec![None; instruments.len()];
    for found in &matches {
        match found.instrument {
            Some(best) => _ = words[best].get_or_insert(found.lyrics),
            None => warnings.push(format!("no notes go with the words of track {}", found.lyrics.track + 1)),
        }
    }
    // A track that is only called "Bass" is a singer's in a choir, and a guitarist's in a band.
    let is_voice = |instrument: &Instrument| names::is_voice(&instrument.name, instrument.program);
    let is_choir = instruments.iter().filter(|it| is_voice(it)).count() * 2 > instruments.len();
    let shared =
        matches.first().map(|fullest| fullest.lyrics).filter(|_| is_choir && words.iter().any(Option::is_some));
    let mut song = Song { title, timeline, melodies: Vec::new(), instruments: Vec::new() };
    for (instrument, words) in instruments.into_iter().zip(words) {
        let is_voice = is_voice(&instrument);
        let Instrument { name, track, notes, .. } = instrument;
        let name = if name.is_empty() { format!("Track {}", track + 1) } else { name };
        if let Some(words) = words.or(shared.filter(|_| is_voice)) {
            let notes = sing(notes, words, own, &name, warnings);
            song.melodies.extend((!notes.is_empty()).then_some(Melody { name, notes }));
        } else if wanted == Wanted::Notes {
            if is_choir && is_voice { &mut song.melodies } else { &mut song.instruments }.push(Melody { name, notes });
        }
    }
    Ok(song)
}

fn sing(
    mut notes: Vec<Note>,
    lyrics: &Lyrics,
    own: &Pronunciations,
    name: &str,
    warnings: &mut Vec<String>,
) -> Vec<Note> {
    let lead = matching::lead(&notes, &lyrics.syllables);
    notes.retain(|note| lyrics.rests.binary_search(&(note.start - lead)).is_err());
    let words: Vec<Timed> = lyrics.syllables.iter().map(|(time, syllable)| (time + lead, syllable.clone())).collect();
    let (_, unplaced) = underlay::place(notes.clone(), &words, SLACK);
    let (mut notes, unplaced) = underlay::place(notes, &with_words_whole(words, &unplaced), SLACK);
    if !unplaced.is_empty() {
        warnings.push(format!("{name} has no note for {} of the syllables, which are left out", unplaced.len()));
    }
    word_bounds::spread(&mut notes, own);
    notes.iter_mut().filter(|note| note.words == Words::Open).for_each(|note| note.words = Words::Optional);
    song::settle(notes)
}

/// A piece of a word that finds no note shares that of the piece beside it.
fn with_words_whole(mut words: Vec<Timed>, unplaced: &[Timed]) -> Vec<Timed> {
    let is_unplaced = |time: &Tick| unplaced.binary_search_by_key(time, |&(time, _)| time).is_ok();
    words.dedup_by(|(time, next), (kept_time, kept)| {
        let shares = kept.runs_into(next) && (is_unplaced(time) || is_unplaced(kept_time));
        if shares {
            kept.elide(next);
            *kept_time = if is_unplaced(kept_time) { *time } else { *kept_time };
        }
        shares
    });
    words
}
