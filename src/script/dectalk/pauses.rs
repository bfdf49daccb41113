//! The pauses at punctuation, which `:comma` and `:period` lengthen.

use crate::phoneme::{Boundary, Phone, Phoneme, Syllable, Word, Written};
use crate::script::arpabet::DURATION_MS;

/// DECtalk's own pauses, at its normal rate.
const COMMA_MS: f32 = 160.0;
const PERIOD_MS: f32 = 640.0;

/// What the commands add to each pause, once they are given.
#[derive(Clone, Copy, Debug, Default)]
pub struct PauseLengths {
    pub extra_comma_ms: Option<f32>,
    pub extra_period_ms: Option<f32>,
}

impl PauseLengths {
    fn parts(self, boundary: Boundary) -> (f32, Option<f32>) {
        if boundary == Boundary::Comma { (COMMA_MS, self.extra_comma_ms) } else { (PERIOD_MS, self.extra_period_ms) }
    }

    pub fn ms_after(self, boundary: Boundary, rate: f32) -> f32 {
        let (usual_ms, extra_ms) = self.parts(boundary);
        (usual_ms / rate + extra_ms.unwrap_or_default()).clamp(*DURATION_MS.start(), *DURATION_MS.end())
    }
}

/// The lengths in force through one phrase, each from a byte of the script on.
#[derive(Debug, Default)]
pub struct Pauses(Vec<(usize, PauseLengths)>);

impl Pauses {
    pub(super) fn starting_with(lengths: PauseLengths) -> Self {
        Self(vec![(0, lengths)])
    }

    pub(super) fn change(&mut self, from_byte: usize, lengths: PauseLengths) {
        self.0.push((from_byte, lengths));
    }

    /// The words, with a written silence at each punctuation mark of English whose pause was set.
    pub fn written_into(&self, words: Vec<Word>) -> Vec<Word> {
        let mut paused = Vec::with_capacity(words.len());
        let mut words = words.into_iter().peekable();
        while let Some(word) = words.next() {
            let silence = self.silence_after(&word).filter(|_| !words.peek().is_some_and(Word::is_silence));
            paused.push(word);
            paused.extend(silence);
        }
        paused
    }

    fn silence_after(&self, word: &Word) -> Option<Word> {
        let (_, lengths) = self.0[..self.0.partition_point(|&(from_byte, _)| from_byte <= word.span.start)].last()?;
        lengths.parts(word.after).1.filter(|_| word.after >= Boundary::Comma && !word.is_silence())?;
        let delivery = word.phones().last()?.written.delivery;
        let written =
            Written { duration_ms: Some(lengths.ms_after(word.after, delivery.rate)), delivery, ..Written::default() };
        let silence = Syllable { phones: vec![Phone { phoneme: Phoneme::Pause, written }], ..Syllable::default() };
        Some(Word { span: word.span, syllables: vec![silence], ..Word::default() })
    }
}
