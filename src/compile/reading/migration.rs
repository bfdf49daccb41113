//! Scripts that release 0.1.0 saved, which sang chords, bare headings and markup.

use std::collections::HashSet;

use super::read_phrase;
use crate::english::Pronunciations;
use crate::script::{self, Phrase};

/// The script with `@sing=all` on each line that would now lose words, so that its phrases keep their numbers
/// and its notes their syllables.
pub fn with_all_still_sung(script: &str) -> String {
    let own = &Pronunciations::default();
    let outline = |phrase: Phrase| {
        let (source, skipped) = (phrase.source, phrase.skipped.iter().map(|skip| skip.span).collect::<Vec<_>>());
        let utterance = read_phrase(script, phrase, own).utterance;
        (!utterance.words.is_empty()).then_some((source, skipped, utterance.note_count()))
    };
    let now: HashSet<_> = script::phrases(script).filter_map(outline).collect();
    let changed = script::literal_phrases(script).filter_map(outline).filter(|then| !now.contains(then));
    script::with_lines_sung(script, changed.map(|(source, ..)| source.start))
}

/// The script with `[:lengths model]` at the start of its first DECtalk song, so that its songs keep their timing.
#[cfg_attr(not(feature = "plugin"), allow(dead_code))]
pub fn with_model_lengths(script: &str) -> String {
    let (before, after) =
        script.split_at(script::phrases(script).find_map(|it| it.dectalk_start).unwrap_or(script.len()));
    [before, if after.is_empty() { "" } else { "[:lengths model]" }, after].concat()
}
