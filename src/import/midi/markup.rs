//! The marks in a MIDI file's words: those of Soft Karaoke, of the MIDI Association's RP-026 and of Yamaha's XF.

use super::labels;
use crate::import::timeline::Tick;
use crate::import::{kana, note_lyric};

pub struct Text {
    pub track: usize,
    pub time: Tick,
    /// It is a lyric event, not a text event.
    pub is_lyric: bool,
    pub text: String,
}

/// The title in RP-026's `{#Title=...}`.
pub fn title(text: &str) -> Option<&str> {
    let mut tags = text.split("{#").skip(1).filter_map(|tag| tag.split('}').next()?.split_once('='));
    tags.find(|(name, _)| name.trim().eq_ignore_ascii_case("title")).map(|(_, title)| title)
}

/// One track's texts as they are sung, with a space or a line end for each mark of one.
pub fn plain(texts: &[&Text]) -> Vec<(Tick, String)> {
    let marks_a_line = |text: &&Text| match text.text.as_bytes() {
        [b'\\', b'r' | b'n' | b't', ..] => !text.is_lyric,
        [b'\\' | b'/', next, ..] => next.is_ascii_alphabetic(),
        _ => false,
    };
    let is_soft_karaoke = texts.iter().any(marks_a_line);
    let mut plain: Vec<(Tick, String)> = Vec::new();
    for text in texts.iter().filter(|text| !is_heading(text)) {
        let unmarked = without_marks(&without_tags(&text.text), is_soft_karaoke);
        // A reading may follow in an event of its own.
        if unmarked.strip_prefix('[').is_some_and(|rest| rest.starts_with(kana::is_kana))
            && let Some((_, last)) = plain.last_mut()
        {
            last.truncate(last.trim_end_matches(kana::is_kanji).len());
        }
        plain.push((text.time, with_readings(&unmarked)));
    }
    plain
}

/// Soft Karaoke's headings start with `@`, and chords with `%`.
fn is_heading(text: &Text) -> bool {
    text.text.starts_with(['@', '%']) && (!text.is_lyric || text.time == 0)
        || text.text.strip_prefix('%').is_some_and(labels::is_chord)
}

/// Without `{@LATIN}` and `{#Title=...}`.
fn without_tags(text: &str) -> String {
    let mut pieces = text.split('{');
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| match piece.split_once('}') {
        _ if !piece.starts_with(['@', '#']) => text + "{" + piece,
        tag => text + tag.map_or("", |(_, after)| after),
    })
}

/// In Soft Karaoke a backslash starts a screen, whatever letter follows. In RP-026 it escapes the next character.
fn without_marks(text: &str, is_soft_karaoke: bool) -> String {
    let (mut plain, mut characters) = (String::new(), text.chars().peekable());
    while let Some(character) = characters.next() {
        let starts_screen = is_soft_karaoke && plain.trim().is_empty() && text.trim().len() > 2;
        match character {
            '\\' if starts_screen => plain.push('\n'),
            '\\' => match characters.next_if(|&next| "rnt\\[]{}%^".contains(next)) {
                Some('r' | 'n') | None => plain.push('\n'),
                Some('t') => plain.push(' '),
                Some(_) => {}
            },
            '/' | '<' => plain.push('\n'),
            '^' | '>' | '%' => plain.push(' '),
            _ => plain.push(character),
        }
    }
    plain
}

/// Puts each ruby, the reading in brackets, in the place of what it explains. It may close in a later event.
/// Phonemes in brackets stay, and chords go.
fn with_readings(text: &str) -> String {
    let (mut sung, mut rest) = (String::new(), text);
    while let Some(at) = rest.find(['[', '(']) {
        let (bracket, inside) = rest[at..].split_at(1);
        sung += &rest[..at];
        let closed = inside.split_once(']').filter(|_| bracket == "[");
        let is_phonemes = |it: &str| it.is_ascii() && (it.contains(' ') || note_lyric::hint(it).is_some());
        rest = inside;
        match closed {
            Some((content, after)) if labels::is_chord(content) || labels::names_a_section(content) => rest = after,
            Some((content, _)) if is_phonemes(content) => sung.push('['),
            _ if sung.ends_with(kana::is_kanji) => sung.truncate(sung.trim_end_matches(kana::is_kanji).len()),
            _ if bracket == "[" => sung.truncate(sung.trim_end_matches(char::is_alphanumeric).len()),
            _ => sung.push('('),
        }
    }
    let sung = sung + rest;
    if sung.contains('[') { sung } else { sung.replace(']', "") }
}
