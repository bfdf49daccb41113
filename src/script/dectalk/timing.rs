//! The `<ms,pitch>` after a phoneme.

use std::ops::RangeInclusive;

use super::Song;
use crate::diagnostic::Span;
use crate::phoneme::{Boundary, Stress, Word, WrittenPitch};
use crate::script::arpabet::DURATION_MS;
use crate::script::lines::{Line, is_space};

/// Pitches up to this are notes, counted from the MIDI key below.
const HIGHEST_NOTE: f32 = 37.0;
const KEY_OF_NOTE_ZERO: f32 = 35.0;
const GLIDE_HZ: RangeInclusive<f32> = 50.0..=512.0;
/// Where one symbol is a vowel and a consonant, the consonant has this much of the length, or a third if that is less.
const CONSONANT_MS: f32 = 80.0;

/// Whether text has a phoneme with a length or a pitch, such as `aa<300,20>`.
pub fn is_in(text: &str) -> bool {
    text.split('<').zip(text.split('<').skip(1)).any(|(before, after)| {
        let rest = after.trim_start_matches(|character: char| character.is_ascii_digit() || " ,.".contains(character));
        let has_number = after[..after.len() - rest.len()].contains(|character: char| character.is_ascii_digit());
        has_number
            && rest.starts_with('>')
            && before.trim_end().ends_with(|it: char| it.is_ascii_alphabetic() || "_,.".contains(it))
    })
}

/// Sings English on the pitch written before it, up to the next punctuation: `[_<1,20>]moon`.
pub fn carry_pitch(words: &mut [Word]) {
    let mut so_far = None;
    for word in words {
        let written = word.phones().filter_map(|phone| phone.written.pitch).last();
        if written.is_none() && !word.is_silence() {
            word.syllables[0].phones[0].written.pitch = so_far;
        }
        let is_tune = |pitch: &WrittenPitch| !matches!(pitch, WrittenPitch::Offset(_));
        so_far = written.filter(is_tune).or(so_far).filter(|_| word.after < Boundary::Comma);
    }
}

/// The length and the pitch, where they are given and not 0.
fn values(text: &str) -> Option<[Option<f32>; 2]> {
    let text = text.trim_matches(is_space);
    // A full stop or a space for the comma is a common slip.
    let (length, pitch) = text.split_once([',', ';']).or(text.split_once(['.', ' '])).unwrap_or((text, ""));
    let value = |text: &str| match text.trim_matches(|character| is_space(character) || matches!(character, ',' | '.'))
    {
        "" => Some(None),
        digits => digits.parse::<f32>().ok().map(|value| Some(value).filter(|&value| value > 0.0)),
    };
    Some([value(length)?, value(pitch).unwrap_or_default()])
}

impl Song<'_> {
    pub(super) fn read_timing(&mut self, rest: &mut Line) {
        let start = rest.take_while(|character| character == '<').start;
        let inside = rest
            .take_while(|character| character.is_ascii_digit() || is_space(character) || ",.;-".contains(character));
        let is_closed = rest.skip('>');
        let span = Span::new(start, rest.start);
        let advice = "write `<ms,pitch>` after a phoneme, as in `aa<300,20>`";
        let Some([length, pitch]) = values(inside.text).filter(|_| !self.word.sounds.is_empty()) else {
            return self.warn(span, "this length and pitch were skipped".to_owned(), advice);
        };
        if !is_closed {
            self.warn(span, "`<` is not closed".to_owned(), advice);
        }
        let length = length.map(|ms| self.within(ms, DURATION_MS, "ms", span));
        let pitch = pitch.map(|pitch| match pitch {
            ..=HIGHEST_NOTE => WrittenPitch::Note(pitch + KEY_OF_NOTE_ZERO),
            _ => WrittenPitch::Glide(self.within(pitch, GLIDE_HZ, "Hz", span)),
        });
        self.word.extend_to(span);
        self.time_last_symbol(length, pitch);
    }

    /// The nearest value in the range, with a warning if that is another.
    pub(super) fn within(&mut self, value: f32, range: RangeInclusive<f32>, unit: &str, span: Span) -> f32 {
        let nearest = value.clamp(*range.start(), *range.end());
        if nearest != value {
            let advice = format!("the range is {} to {} {unit}", range.start(), range.end());
            self.warn(span, format!("{value} is out of range, and was read as {nearest}"), &advice);
        }
        nearest
    }

    fn time_last_symbol(&mut self, length_ms: Option<f32>, pitch: Option<WrittenPitch>) {
        let first = self.word.sounds.len().saturating_sub(self.symbol_length);
        let sounds = &mut self.word.sounds[first..];
        let main = sounds.iter().position(|sound| sound.phone.phoneme.is_vowel()).unwrap_or(sounds.len() - 1);
        if let Some(length_ms) = length_ms {
            let consonant_ms = CONSONANT_MS.min(length_ms / 3.0);
            sounds.iter_mut().for_each(|sound| sound.phone.written.duration_ms = Some(consonant_ms));
            sounds[main].phone.written.duration_ms = Some(length_ms - consonant_ms * (sounds.len() - 1) as f32);
            // A sung vowel has full voice.
            if sounds[main].phone.phoneme.is_vowel() {
                sounds[main].stress = Some(Stress::Primary);
            }
        }
        if pitch.is_some() {
            let takes_pitch = if matches!(pitch, Some(WrittenPitch::Note(_))) { 0 } else { main };
            sounds[takes_pitch].phone.written.pitch = pitch;
            (self.state.pitch, self.phrase.written_pitch) = (pitch, true);
        }
    }
}
