//! Words written out as ARPAbet that reads back.

use super::headings::without_heading;
use super::lines::{Line, is_space};
use super::transcription::implied_prominence;
use super::{Notation, Phrase, dectalk, notation_of, settings};
use crate::diagnostic::Span;
use crate::phoneme::{
    Boundary, Phone, Phoneme, Prominence, Stress, Syllable, Utterance, Word, WrittenPitch, syllabify,
};

/// The phonemes of a phrase, with stress digits, and ` | ` between words. Silences are left out.
pub fn phonemes(utterance: &Utterance) -> String {
    let spell = |word: &Word| {
        let sounded = stressed_phones(word).filter(|(phone, _)| phone.phoneme != Phoneme::Pause);
        sounded.map(|(phone, stress)| symbol(phone.phoneme, stress.digit())).collect::<Vec<_>>().join(" ")
    };
    utterance.words.iter().map(spell).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" | ")
}

/// Words in one pair of braces, with their syllables, prominence, held notes, lengths and pitch offsets.
/// What follows the last word is left to the text around the braces.
pub fn braces(words: &[Word]) -> String {
    let mut text = String::from("{");
    for (index, word) in words.iter().enumerate() {
        text += &word_in_full(word);
        if index + 1 < words.len() {
            text += separator(word.after);
        }
    }
    text + "}"
}

/// The edit that writes back the word at `index`, after its sounds, lengths or pitches were changed: the
/// bytes of the phrase's `text` to replace, and what to put there. None in DECtalk's notation.
#[cfg_attr(not(feature = "plugin"), allow(dead_code))]
pub fn rewrite(text: &str, utterance: &Utterance, index: usize) -> Option<(Span, String)> {
    let (words, state) = (&utterance.words, dectalk::State::default());
    let span = words.get(index)?.span;
    let body = without_heading(settings::read(Line { text, start: 0 }, &mut Phrase::default()), &state);
    match notation_of(body, &state) {
        Notation::Dectalk => None,
        Notation::Arpabet | Notation::Rabiner => {
            Some((body.span(), braces(words) + separator(words.last()?.after).trim_matches([' ', '|'])))
        }
        Notation::English => {
            // The words of one number or one pair of braces go together. A written pause that follows is not theirs.
            let mut sharing: Vec<Word> = words.iter().filter(|word| word.span == span).cloned().collect();
            sharing.pop_if(|last| last.is_silence() && !text[span.range()].starts_with('{'));
            let next_start = words[index..].iter().map(|word| word.span.start).find(|&start| start >= span.end);
            let after = text.get(span.end..next_start.unwrap_or(text.len()))?;
            let holds_after =
                after.matches('_').count() + after.split(is_space).skip(1).filter(|it| *it == "-").count();
            let last = sharing.last_mut()?.syllables.last_mut()?;
            last.extra_notes = last.extra_notes.saturating_sub(u16::try_from(holds_after).unwrap_or(u16::MAX));
            Some((span, braces(&sharing)))
        }
    }
}

fn separator(boundary: Boundary) -> &'static str {
    match boundary {
        Boundary::None | Boundary::Syllable | Boundary::Word => " | ",
        Boundary::Phrase => " || ",
        Boundary::Comma => ", ",
        Boundary::Statement | Boundary::OpenQuestion => ". ",
        Boundary::Exclamation => "! ",
        Boundary::Question => "? ",
    }
}

fn stressed_phones(word: &Word) -> impl Iterator<Item = (Phone, Stress)> {
    word.syllables.iter().flat_map(|syllable| syllable.phones.iter().map(|&phone| (phone, syllable.stress)))
}

fn symbol(phoneme: Phoneme, digit: usize) -> String {
    if phoneme.is_vowel() { format!("{phoneme}{digit}") } else { phoneme.to_string() }
}

fn word_in_full(word: &Word) -> String {
    let mark = match word.prominence {
        Prominence::Emphatic => "*",
        Prominence::Function if implied_prominence(&word.syllables) != Prominence::Function => "~",
        _ => "",
    };
    let usual = syllabify(&stressed_phones(word).collect::<Vec<_>>());
    let is_split_as_usual = usual.iter().map(|it| &it.phones).eq(word.syllables.iter().map(|it| &it.phones));
    let syllables: Vec<String> = word.syllables.iter().map(syllable_in_full).collect();
    format!("{mark}{}", syllables.join(if is_split_as_usual { " " } else { " - " }))
}

fn syllable_in_full(syllable: &Syllable) -> String {
    let digit = syllable.stress.exact_digit();
    let phones: Vec<String> = syllable.phones.iter().map(|phone| phone_in_full(phone, digit)).collect();
    phones.join(" ") + &" _".repeat(usize::from(syllable.extra_notes))
}

fn phone_in_full(phone: &Phone, digit: usize) -> String {
    let length = phone.written.duration_ms.map(|ms| ms.to_string()).unwrap_or_default();
    let symbol = symbol(phone.phoneme, digit);
    match phone.written.pitch {
        Some(WrittenPitch::Offset(semitones)) => format!("{symbol}<{length},{semitones:+}>"),
        _ if !length.is_empty() => format!("{symbol}<{length}>"),
        // A bare `_` would hold the vowel before it.
        _ if phone.phoneme == Phoneme::Pause => "SIL".to_owned(),
        _ => symbol,
    }
}
