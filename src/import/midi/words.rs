//! The syllables in a MIDI file's lyric events, or in a karaoke file's text events.

use std::collections::BTreeMap;

use super::markup::Text;
use super::{labels, markup};
use crate::english::Pronunciations;
use crate::import::timeline::Tick;
use crate::import::underlay::Timed;
use crate::import::{Error, kana, limits, note_lyric, spacing, word_bounds};

/// With fewer text events than this after its start, a track only has remarks, unless the file says that it is karaoke.
const FEWEST_TEXTS: usize = 4;

/// The words of one track, in one kind of event.
pub struct Lyrics {
    pub track: usize,
    pub is_lyric: bool,
    /// At least one.
    pub syllables: Vec<Timed>,
    /// When the notes start that are marked as rests.
    pub rests: Vec<Tick>,
}

pub fn read(texts: &[Text], own: &Pronunciations) -> Result<Vec<Lyrics>, Error> {
    let is_karaoke = texts.iter().any(|text| text.text.starts_with("@K"));
    let mut tracks: BTreeMap<(bool, usize), Vec<&Text>> = BTreeMap::new();
    texts.iter().for_each(|text| tracks.entry((text.is_lyric, text.track)).or_default().push(text));
    let mut all = Vec::new();
    for ((is_lyric, track), texts) in tracks {
        let mut texts = without_labels(markup::plain(&texts));
        if !is_lyric {
            remove_remarks(&mut texts, if is_karaoke { 1 } else { FEWEST_TEXTS });
        }
        let (syllables, rests) = syllables(with_letters_joined(texts), own);
        all.extend((!syllables.is_empty()).then_some(Lyrics { track, is_lyric, syllables, rests }));
        Error::check(all.iter().filter(|it| it.is_lyric == is_lyric).count(), limits::PARTS, "sung parts")?;
    }
    Ok(all)
}

fn share(texts: &[(Tick, String)], is_such: impl Fn(&str) -> bool) -> f64 {
    let worded = || texts.iter().map(|(_, text)| text.trim()).filter(|text| text.contains(char::is_alphabetic));
    worded().filter(|text| is_such(text)).count() as f64 / worded().count().max(1) as f64
}

/// A track may have labels among its words, or nothing else.
fn without_labels(mut texts: Vec<(Tick, String)>) -> Vec<(Tick, String)> {
    let is_chart = share(&texts, |it| labels::names_a_section(it) || labels::is_chord(it)) > 0.75
        && share(&texts, |it| it.len() > 1) > 0.0
        && texts.len() > 1;
    let has_small_letters = share(&texts, |text| text.contains(char::is_lowercase)) > 0.5;
    for (_, text) in texts.iter_mut().filter(|(_, text)| is_chart || labels::is_label(text, has_small_letters)) {
        *text = "\n".to_owned();
    }
    texts
}

/// Text events also hold credits, which stand at the very start and are longer than a syllable.
fn remove_remarks(texts: &mut Vec<(Tick, String)>, fewest: usize) {
    let is_phrase = |text: &str| text.trim().contains(char::is_whitespace);
    let later = &texts[texts.partition_point(|&(time, _)| time == 0)..];
    if later.iter().filter(|(_, text)| !text.trim().is_empty()).count() < fewest {
        texts.clear();
    } else if share(later, is_phrase) < 0.5 {
        texts.retain(|(time, text)| *time > 0 || !is_phrase(text));
    }
}

/// Some files light the words up a letter at a time. Each word then starts at its first letter.
fn with_letters_joined(texts: Vec<(Tick, String)>) -> Vec<(Tick, String)> {
    let is_letter = |text: &str| matches!(text.as_bytes(), [_] | [0xc3..=0xc5, _]);
    let gaps = texts.iter().filter(|(_, text)| text.contains(char::is_whitespace)).count();
    if share(&texts, is_letter) < 0.9 || gaps * 12 < texts.len() {
        return texts;
    }
    let goes_on = |(_, before): &(Tick, String), (_, next): &(Tick, String)| {
        !before.ends_with(char::is_whitespace) && !next.starts_with(char::is_whitespace)
    };
    texts.chunk_by(goes_on).map(|word| (word[0].0, word.iter().map(|(_, text)| text.as_str()).collect())).collect()
}

/// A file puts spaces between words, or hyphens between syllables, or both, or neither.
fn syllables(mut texts: Vec<(Tick, String)>, own: &Pronunciations) -> (Vec<Timed>, Vec<Tick>) {
    texts.retain(|(_, text)| !text.is_empty());
    texts.dedup();
    let spaced = texts.iter().filter(|(_, text)| text.starts_with(' ') || text.ends_with(' ')).count();
    let has_spaces = spaced * 5 >= texts.iter().filter(|(_, text)| text != "\n").count();
    // Among other letters, or in the pieces of words, an R is sung.
    let is_letter = |text: &str| text.len() == 1 && !"AIORaeinour".contains(text);
    let has_rests =
        share(&texts, |text| text.contains(kana::is_kana)) > 0.0 || !has_spaces && share(&texts, is_letter) == 0.0;
    let rests =
        texts.extract_if(.., |(_, text)| has_rests && note_lyric::is_rest(text)).map(|(time, _)| time).collect();
    let mut syllables = spacing::syllables(&texts, has_spaces);
    if !has_spaces {
        word_bounds::join(syllables.iter_mut().map(|(_, syllable)| syllable), own);
    }
    (syllables, rests)
}
