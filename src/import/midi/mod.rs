//! MIDI and karaoke files: finds the notes that go with each track of words.

mod tracks;
mod words;

use super::lyrics::syllable_count;
use super::song::{self, Melody, Note, Song, Words};
use super::syllable::Syllable;
use super::timeline::{QUARTER, Tick};
use super::underlay::{self, Timed};
use super::{Error, limits, names};
use crate::english::Pronunciations;
use tracks::{Contents, Instrument};

/// How far a syllable may be from the start of its note.
const SLACK: Tick = QUARTER / 4;
/// Karaoke files may show every syllable early, by up to this much.
const LONGEST_LEAD: Tick = QUARTER / 2;
/// Notes do not go with words if they meet fewer of the syllables than this share.
const LEAST_SHARE: f64 = 0.25;

pub fn read(bytes: &[u8], own: &Pronunciations, warnings: &mut Vec<String>) -> Result<Song, Error> {
    let Contents { title, timeline, instruments, texts } = tracks::read(bytes, warnings)?;
    let mut lyrics = words::read(&texts);
    lyrics.retain(|(_, syllables)| !syllables.is_empty());
    Error::check(lyrics.len(), limits::PARTS, "sung parts")?;
    let (_, fullest) = lyrics.iter().max_by_key(|(_, syllables)| syllables.len()).ok_or(Error::NoLyrics)?;
    let mut words: Vec<Option<&[Timed]>> = vec![None; instruments.len()];
    for (track, syllables) in &lyrics {
        let fits = instruments.iter().enumerate().filter_map(|(index, it)| Some((index, fit(it, *track, syllables)?)));
        match fits.max_by(|(a, a_fit), (b, b_fit)| a_fit.total_cmp(b_fit).then(b.cmp(a))) {
            Some((best, _)) => _ = words[best].get_or_insert(syllables),
            None => warnings.push(format!("no notes go with the words of track {}", track + 1)),
        }
    }
    // A track that is only called "Bass" is a singer's in a choir, and a guitarist's in a band.
    let voices = instruments.iter().filter(|it| names::is_voice(&it.name, it.program)).count();
    let is_choir = voices * 2 > instruments.len() && words.iter().any(Option::is_some);
    let mut melodies = Vec::new();
    for (instrument, words) in instruments.iter().zip(words) {
        let shares = is_choir && names::is_voice(&instrument.name, instrument.program);
        let Some(words) = words.or(shares.then_some(fullest)) else { continue };
        let name = if instrument.name.is_empty() {
            format!("Track {}", instrument.track + 1)
        } else {
            instrument.name.clone()
        };
        let notes = sing(instrument.notes.clone(), words, own, &name, warnings);
        melodies.extend((!notes.is_empty()).then_some(Melody { name, notes }));
    }
    Ok(Song { title, timeline, melodies })
}

/// The syllables, moved by their usual distance from the notes.
fn aligned(notes: &[Note], syllables: &[Timed]) -> Vec<Timed> {
    let mut offsets: Vec<Tick> = syllables.iter().filter_map(|it| underlay::offset_to_note(notes, it.0)).collect();
    offsets.sort_unstable();
    let lead = offsets.get(offsets.len() / 2).copied().filter(|lead| (-SLACK..=LONGEST_LEAD).contains(lead));
    syllables.iter().map(|(time, syllable)| (time + lead.unwrap_or(0), syllable.clone())).collect()
}

/// How likely it is that an instrument has the tune of the words in `track`.
fn fit(instrument: &Instrument, track: usize, syllables: &[Timed]) -> Option<f64> {
    let notes = &instrument.notes;
    let (first, last) = (syllables.first()?.0 - SLACK, syllables.last()?.0 + LONGEST_LEAD);
    let during = notes.iter().filter(|note| (first..=last).contains(&note.start)).count().max(1);
    let met = underlay::matches(notes, &aligned(notes, syllables), SLACK / 2) as f64;
    let share = met / syllables.len() as f64;
    let is_low = song::middle_key(notes) < 48.0;
    // The rhythm decides. The rest only parts instruments whose rhythms are nearly alike.
    let hints = [
        (instrument.track == track, 0.5),
        (names::is_melody(&instrument.name) || names::is_voice_program(instrument.program), 0.2),
        (!instrument.has_chords, 0.15),
        (!is_low, 0.1),
        (true, f64::from(song::middle_key(notes)) / 2000.0),
    ];
    let hints: f64 = hints.iter().filter(|(holds, _)| *holds).map(|(_, weight)| weight).sum();
    (share >= LEAST_SHARE || instrument.track == track).then_some(share + (met / during as f64).min(1.0) / 2.0 + hints)
}

fn sing(notes: Vec<Note>, words: &[Timed], own: &Pronunciations, name: &str, warnings: &mut Vec<String>) -> Vec<Note> {
    let words = aligned(&notes, words);
    let (mut notes, unplaced) = underlay::place(notes, &words, SLACK);
    if !unplaced.is_empty() {
        warnings.push(format!("{name} has no note for {} of the syllables, which are left out", unplaced.len()));
    }
    spread_words(&mut notes, own);
    notes.iter_mut().filter(|note| note.words == Words::Open).for_each(|note| note.words = Words::Optional);
    song::settle(notes)
}

/// Some files give a whole word, or several, at the first of their notes. Each syllable then takes the next note.
fn spread_words(notes: &mut [Note], own: &Pronunciations) {
    let mut is_mid_word = false;
    for run in notes.chunk_by_mut(|before, note| note.syllable().is_none() && note.start - before.end <= 2 * QUARTER) {
        let Some(whole) = run[0].syllable().cloned() else { continue };
        let is_split = std::mem::replace(&mut is_mid_word, whole.continues) || whole.continues;
        if is_split || run.len() == 1 {
            continue;
        }
        let mut pieces: Vec<Syllable> = Vec::new();
        for word in whole.text.split(' ') {
            let count = syllable_count(word, own).max(1);
            let text = |index| if index == 0 { word.to_owned() } else { String::new() };
            pieces.extend((0..count).map(|at| Syllable {
                text: text(at),
                continues: at + 1 < count,
                ..<_>::default()
            }));
        }
        while pieces.len() > run.len() {
            let last = pieces.remove(pieces.len() - 1);
            pieces.last_mut().into_iter().for_each(|before| before.elide(&last));
        }
        let last = pieces.len() - 1;
        (pieces[0].starts_line, pieces[last].punctuation) = (whole.starts_line, whole.punctuation);
        run.iter_mut().zip(pieces).for_each(|(note, piece)| note.words = Words::Syllable(piece));
    }
}
