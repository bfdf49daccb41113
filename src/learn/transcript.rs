//! From a recording's plain text to utterances with the time of every phone, as a TextGrid would give them.

use std::ops::Range;

use super::aligner::{self, Attempt, Mismatch, TimedPhone};
use super::alignment::{Aligned, Alignment, END_MS, PAUSE_MS};
use crate::analysis::copy::{RATE, Recording};
use crate::compile::reading;
use crate::diagnostic::Diagnostic;
use crate::english::Pronunciations;
use crate::phoneme::{Boundary, Phoneme, Utterance, Word};

/// Twice the words of the longest recording, in UTF-16.
pub const MAX_BYTES: u64 = 64 << 10;
/// Several sentences.
const LONG_SECONDS: usize = 20;

/// The words of all its lines. It is read as a script is, so it may spell out a word's phonemes.
pub fn read(text: &str, own: &Pronunciations) -> Result<Utterance, Diagnostic> {
    let mut utterance = Utterance::default();
    for reading in reading::read(text, own) {
        if let Some(fault) = reading.diagnostics.into_iter().find(Diagnostic::is_error) {
            return Err(fault);
        }
        utterance.words.extend(reading.utterance.words.into_iter().map(without_written).filter(|it| !it.is_silence()));
    }
    Ok(utterance)
}

/// The recording tells the lengths, the notes and the silences.
fn without_written(mut word: Word) -> Word {
    for syllable in &mut word.syllables {
        syllable.phones.retain(|phone| phone.phoneme != Phoneme::Pause);
        syllable.phones.iter_mut().for_each(|phone| *phone = phone.phoneme.into());
    }
    word.syllables.retain(|syllable| !syllable.phones.is_empty());
    word
}

/// A long recording loses only the sentences that go wrong.
pub fn align(text: &Utterance, recording: &Recording, models: &[&str]) -> Result<Alignment, Mismatch> {
    let attempt = aligner::attempt(models, recording, text)?;
    let (utterances, mismatches_ms);
    if recording.samples.len() < LONG_SECONDS * RATE {
        (utterances, mismatches_ms) = (utterances_of(text, &attempt.without_doubts()?), Vec::new());
    } else {
        let Attempt { phones, doubts_ms } = attempt;
        let is_sure = |aligned: &Aligned| {
            let ms = span_ms(aligned);
            doubts_ms.iter().all(|doubt| f64::from(doubt.end) <= ms.start || ms.end <= f64::from(doubt.start))
        };
        let doubted: Vec<_>;
        (utterances, doubted) = utterances_of(text, &phones).into_iter().partition(is_sure);
        mismatches_ms = doubted.iter().map(|aligned| span_ms(aligned).start).collect();
    }
    let alignment = Alignment { utterances, has_words: true, mismatches_ms, ..Alignment::default() };
    if alignment.utterances.is_empty() { Err(Mismatch::OtherWords) } else { Ok(alignment) }
}

fn span_ms(aligned: &Aligned) -> Range<f64> {
    let times = aligned.times_ms.iter().flatten().flatten().cloned();
    times.reduce(|first, last| first.start..last.end).unwrap_or_default()
}

/// The speaker's pauses take the place of the text's punctuation. A long one, or a full stop's, ends an utterance.
fn utterances_of(text: &Utterance, phones: &[TimedPhone]) -> Vec<Aligned> {
    let (mut times_ms, mut silences_ms) = (vec![Vec::new(); text.words.len()], vec![0.0; text.words.len()]);
    let mut last_word = None;
    for phone in phones {
        let ms = f64::from(phone.ms.start)..f64::from(phone.ms.end);
        match (phone.place, last_word) {
            (Some((word, _)), _) => {
                times_ms[word].push(Some(ms));
                last_word = Some(word);
            }
            (None, Some(word)) => silences_ms[word] = ms.end - ms.start,
            (None, None) => {}
        }
    }
    let (mut utterances, mut open) = (Vec::new(), Aligned::default());
    for (index, ((word, times_ms), silence_ms)) in text.words.iter().zip(times_ms).zip(silences_ms).enumerate() {
        let is_last = index + 1 == text.words.len();
        let pauses = is_last || silence_ms >= PAUSE_MS;
        let after = if pauses { word.after.max(Boundary::Comma) } else { word.after.min(Boundary::Phrase) };
        open.utterance.words.push(Word { after, ..word.clone() });
        open.times_ms.push(times_ms);
        if is_last || silence_ms >= END_MS || after > Boundary::Comma {
            utterances.push(std::mem::take(&mut open));
        }
    }
    utterances
}
