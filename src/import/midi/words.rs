//! The syllables in a MIDI file's lyric events, or in a karaoke file's text events.

use std::collections::BTreeMap;

use super::tracks::Text;
use crate::import::syllable::Syllable;
use crate::import::underlay::Timed;

/// Karaoke files start a line or a screen with one of these, or end the one before.
const LINE_MARKS: [char; 4] = ['/', '\\', '\n', '<'];
/// A text that starts with one of these is a heading or a chord.
const NOT_WORDS: [char; 2] = ['@', '%'];
/// With fewer text events than this after its start, a track only has remarks.
const FEWEST_TEXTS: usize = 4;

/// The syllables of each track that has any.
pub fn read(texts: &[Text]) -> Vec<(usize, Vec<Timed>)> {
    let of_kind = |is_lyric: bool| {
        let mut tracks: BTreeMap<usize, Vec<&Text>> = BTreeMap::new();
        let is_words = |text: &&Text| text.is_lyric == is_lyric && !is_heading(text);
        texts.iter().filter(is_words).for_each(|text| tracks.entry(text.track).or_default().push(text));
        tracks.retain(|_, texts| is_lyric || texts.iter().filter(|text| text.time > 0).count() >= FEWEST_TEXTS);
        tracks.into_iter().map(|(track, texts)| (track, syllables(&texts))).collect::<Vec<_>>()
    };
    let most = |tracks: &[(usize, Vec<Timed>)]| tracks.iter().map(|(_, it)| it.len()).max().unwrap_or(0);
    let (lyrics, karaoke) = (of_kind(true), of_kind(false));
    // Many files have the words both ways.
    if most(&lyrics) * 2 >= most(&karaoke) { lyrics } else { karaoke }
}

fn is_heading(text: &Text) -> bool {
    let mut characters = text.text.chars();
    match characters.next() {
        // The MIDI Association's RP-026 writes {@LATIN} and {#Title=...}.
        Some('{') => characters.next().is_some_and(|second| "@#".contains(second)),
        first => first.is_some_and(|first| NOT_WORDS.contains(&first)) && (!text.is_lyric || text.time == 0),
    }
}

/// A file either puts spaces between words, or hyphens between syllables, or both.
fn syllables(texts: &[&Text]) -> Vec<Timed> {
    let is_gap = |character: char| character.is_whitespace() || LINE_MARKS.contains(&character);
    let spaced = texts.iter().filter(|it| it.text.starts_with(' ') || it.text.ends_with(' ')).count();
    let has_spaces = spaced * 5 >= texts.len();
    let mut syllables: Vec<Timed> = Vec::new();
    let (mut ends_word, mut ends_line) = (true, false);
    for Text { time, text, .. } in texts {
        let word = text.trim_matches(is_gap);
        let (before, after) = text.split_once(word).filter(|_| !word.is_empty()).unwrap_or((text, ""));
        ends_word |= !before.is_empty();
        ends_line |= before.contains(LINE_MARKS);
        let Some(mut syllable) = Syllable::new(word) else { continue };
        syllable.starts_line |= ends_line;
        if let Some((_, last)) = syllables.last_mut() {
            last.continues |= has_spaces && !ends_word && last.punctuation.is_none();
        }
        (ends_word, ends_line) = (!after.is_empty(), after.contains(LINE_MARKS));
        match syllables.last_mut() {
            Some((last_time, last)) if last_time == time => last.elide(&syllable),
            _ => syllables.push((*time, syllable)),
        }
    }
    syllables
}
