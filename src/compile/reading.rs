//! From a script to utterances: the notations and English, joined.

#[cfg(any(feature = "plugin", test, fuzzing))]
mod migration;
mod pronunciations;
#[cfg(test)]
mod tests;

use crate::bar_mark::BarMark;
use crate::diagnostic::{Diagnostic, Span};
use crate::english::{self, Input, Pronunciations, Typed};
use crate::phoneme::{Utterance, Word};
use crate::script::{self, Item};
#[cfg(any(feature = "plugin", test, fuzzing))]
pub use migration::with_all_still_sung;
#[cfg(feature = "plugin")]
pub use migration::with_model_lengths;
pub use pronunciations::read_pronunciations;

/// No more faults than this are listed for one phrase.
const MAX_DIAGNOSTICS: usize = 50;
/// About an hour of speech. A line of long numbers or of the user's own words could hold far more.
const MAX_SOUNDS: usize = 50_000;

/// One phrase of a script, read.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading {
    /// Its line, or the lines of a song. The spans of the words count from its start.
    pub source: Span,
    /// Empty if the line has only settings, or nothing that can be spoken.
    pub utterance: Utterance,
    pub model: Option<(String, Span)>,
    /// The name of the recording that it plays, in lower case.
    pub recording: Option<(String, Span)>,
    pub mark: Option<BarMark>,
    /// In the order of the text, with spans in the whole script.
    pub diagnostics: Vec<Diagnostic>,
}

impl Reading {
    /// Whether it takes a number in the program. A recording needs no words.
    pub fn is_phrase(&self) -> bool {
        !self.utterance.words.is_empty() || self.recording.is_some()
    }
}

/// The phrases of a script, read one at a time.
pub fn read<'a>(script: &'a str, own: &'a Pronunciations) -> impl Iterator<Item = Reading> + 'a {
    script::phrases(script).map(move |phrase| read_phrase(script, phrase, own))
}

fn read_phrase(script: &str, phrase: script::Phrase, own: &Pronunciations) -> Reading {
    let script::Phrase {
        source,
        model,
        recording,
        mark,
        is_literal,
        items,
        skipped,
        written_pitch,
        pauses,
        mut diagnostics,
        ..
    } = phrase;
    let skipped: Vec<Span> = skipped.iter().map(|skip| skip.span).collect();
    let inputs = items.into_iter().map(|item| match item {
        Item::English(span, delivery) => Input::Text(
            Typed { text: &script[span.range()], start: span.start, skipped: &skipped, is_literal },
            delivery,
        ),
        Item::Emphasis(is_on) => Input::Emphasis(is_on),
        Item::Word(word) => Input::Word(word),
        Item::Break(boundary) => Input::Break(boundary),
    });
    let mut words = pauses.written_into(english::read(inputs, own, &mut diagnostics));
    if sound_count(&words) > MAX_SOUNDS {
        let fault = Diagnostic::error(source, format!("the line has more than {MAX_SOUNDS} sounds"));
        diagnostics.push(fault.suggest("split it into shorter lines"));
        words = Vec::new();
    }
    script::carry_pitch(&mut words);
    for word in &mut words {
        word.span = Span::new(word.span.start - source.start, word.span.end - source.start);
    }
    let utterance = Utterance { words, written_pitch };
    diagnostics.extend(mark.as_ref().and_then(|mark| misfit(script, source, mark, &utterance)));
    Reading { source, utterance, model, recording, mark, diagnostics: foremost(diagnostics) }
}

/// A warning if a pinned line has more or fewer places than its words take notes.
fn misfit(script: &str, source: Span, mark: &BarMark, utterance: &Utterance) -> Option<Diagnostic> {
    let (places, notes) = (mark.beats.len(), utterance.note_count());
    if !mark.is_pinned() || places == notes {
        return None;
    }
    let span = script::settings::span_of(&script[source.range()], "beats")?.shifted(source.start);
    let result = if places < notes { "the last words have no place" } else { "the last vowel is held" };
    let cause = format!("the number of places is {places} and the words need {notes}, so {result}");
    Some(Diagnostic::warning(span, cause).suggest("pin the line again, or change its words"))
}

fn sound_count(words: &[Word]) -> usize {
    words.iter().flat_map(Word::phones).count()
}

/// The diagnostics in the order of the text. If they are too many, errors are kept before warnings.
fn foremost(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|fault| (!fault.is_error(), fault.span.start));
    if let Some(first_left_out) = diagnostics.get(MAX_DIAGNOSTICS) {
        let message = format!("{} more faults in this phrase are not listed", diagnostics.len() - MAX_DIAGNOSTICS);
        let summary = Diagnostic::warning(first_left_out.span, message);
        diagnostics.splice(MAX_DIAGNOSTICS.., [summary]);
    }
    diagnostics.sort_by_key(|fault| fault.span.start);
    diagnostics
}

/// The ways to say one typed word, the usual one first, as accented words with no span.
pub fn alternatives(typed: &str, own: &Pronunciations) -> Vec<Word> {
    english::alternatives(typed, own).into_iter().map(|syllables| Word { syllables, ..Word::default() }).collect()
}
