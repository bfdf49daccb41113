//! Lines that are played from a recording's frames, in the place of a model's.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::reading::Reading;
use crate::diagnostic::{Diagnostic, Span, nearest};
use crate::phoneme::{Phoneme, Syllable, Utterance, Word};
use crate::program::{Phrase, Takes};

/// What the compiler asks of a recording. Analysis and alignment lie above it, and themselves need a compiler.
pub trait Recorded: Send + Sync {
    /// Words that are not those of the recording give a phrase all the same.
    fn mismatch(&self, utterance: &Utterance) -> Option<Mismatch>;

    /// The utterance may have no words. `None` if the phrase would last longer than `room_ms`.
    fn phrase(&self, utterance: Utterance, takes: Takes, room_ms: f64) -> Option<Phrase>;
}

#[derive(Clone)]
pub struct Mismatch {
    /// At least one, by their indices.
    pub words: Range<usize>,
    pub cause: String,
}

/// By their names, in lower case.
#[derive(Clone, Default)]
pub struct Recordings(pub BTreeMap<String, Arc<dyn Recorded>>);

impl Recordings {
    /// The one that a line names, if it is there.
    pub(super) fn of(&self, reading: &Reading) -> Option<&dyn Recorded> {
        Some(&**self.0.get(&reading.recording.as_ref()?.0)?)
    }

    /// Adds a line's faults. If its recording is missing the model says its words, or a silence, so that the later
    /// phrases keep their numbers.
    pub(super) fn check(&self, reading: &mut Reading) {
        let Some((name, span)) = &reading.recording else { return };
        let words = &reading.utterance.words;
        let fault = match self.of(reading) {
            Some(recording) => recording.mismatch(&reading.utterance).map(|Mismatch { words: wrong, cause }| {
                let span = Span::new(words[wrong.start].span.start, words[wrong.end - 1].span.end)
                    .shifted(reading.source.start);
                Diagnostic::warning(span, cause).suggest("write just what is said, or it will not sing well")
            }),
            None => Some(self.missing(name, *span)),
        };
        reading.diagnostics.extend(fault);
        reading.diagnostics.sort_by_key(|fault| fault.span.start);
        if reading.utterance.words.is_empty() && self.of(reading).is_none() {
            let silence = Syllable { phones: vec![Phoneme::Pause.into()], ..Syllable::default() };
            reading.utterance.words.push(Word { syllables: vec![silence], ..Word::default() });
        }
    }

    fn missing(&self, name: &str, span: Span) -> Diagnostic {
        let fault = Diagnostic::error(span, format!("there is no recording called `{name}`"));
        match nearest(name, self.0.keys().map(String::as_str)) {
            Some(near) => fault.suggest(format!("did you mean `{near}`?")).replace_with(near),
            None => fault.suggest("open its file in the plugin, or give it to the command line with --recording"),
        }
    }
}

impl PartialEq for Recordings {
    fn eq(&self, other: &Self) -> bool {
        self.0.keys().eq(other.0.keys()) && self.0.values().zip(other.0.values()).all(|(a, b)| Arc::ptr_eq(a, b))
    }
}

impl std::fmt::Debug for Recordings {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_set().entries(self.0.keys()).finish()
    }
}
