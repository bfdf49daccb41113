//! The `<lyric>` elements of a note.

use roxmltree::Node;

use super::elements::{child, children, numbers_in};
use super::score::Lyric;
use crate::import::syllable::Syllable;
use crate::import::{limits, recitation};

/// Adds a note's lyrics to those of its chord.
pub fn read(note: Node, lyrics: &mut Vec<Lyric>) {
    let mut taken = Vec::new();
    for element in children(note, "lyric").take(limits::VERSES) {
        let numbered = element.attribute("number").and_then(|label| numbers_in(label).pop());
        let next_free = taken.iter().max().map_or(1, |last: &u32| last.saturating_add(1));
        let line = numbered.filter(|number| !taken.contains(number)).unwrap_or(next_free);
        taken.push(line);
        let Some(syllable) = syllable(element) else { continue };
        let extends = child(element, "extend").is_some_and(|extend| extend.attribute("type") != Some("stop"));
        let passes = element.attribute("time-only").map(numbers_in).filter(|passes| !passes.is_empty());
        for verse in passes.unwrap_or_else(|| vec![line]) {
            if lyrics.len() < limits::VERSES && lyrics.iter().all(|lyric| lyric.verse != verse) {
                lyrics.push(Lyric { verse, syllable: syllable.clone(), extends });
            }
        }
    }
    lyrics.sort_by_key(|lyric| lyric.verse);
}

fn syllable(lyric: Node) -> Option<Syllable> {
    let (mut typed, mut kinds) = (String::new(), Vec::new());
    for element in lyric.children() {
        let text = element.text().unwrap_or("");
        match element.tag_name().name() {
            "text" => typed += text,
            "elision" => typed.push(' '),
            "syllabic" => kinds.push(text.trim()),
            "humming" => typed += "mmm",
            "laughing" => typed += "ha",
            _ => {}
        }
    }
    // A verse's number may stand alone under a note. It is not a word.
    let is_label = typed.trim().strip_suffix('.').is_some_and(|digits| matches!(digits.parse(), Ok(1..=20_u8)));
    let mut syllable = Syllable::new(&typed).filter(|_| !is_label)?;
    syllable.continues |= matches!(kinds.last(), Some(&("begin" | "middle")));
    syllable.recited = child(lyric, "elision").map_or_else(|| recitation::words_in(&typed), |_| None);
    Some(syllable)
}
