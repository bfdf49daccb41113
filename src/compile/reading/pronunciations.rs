//! A user's list of pronunciations, read.

use super::{Reading, read_phrase, sound_count};
use crate::diagnostic::{Diagnostic, Span};
use crate::english::Pronunciations;
use crate::script;

/// In one entry. A line can repeat a word thousands of times, and its sounds with it.
pub(super) const MAX_SOUNDS: usize = 64;
/// So many errors end the reading of a list, and no more warnings than this are listed.
pub(super) const MAX_FAULTS: usize = 100;

/// Reads on each line a word, then how to say it. Faulty lines are left out.
pub fn read_pronunciations(text: &str) -> (Pronunciations, Vec<Diagnostic>) {
    let (mut own, none) = (Pronunciations::default(), Pronunciations::default());
    let (mut errors, mut warnings) = (Vec::new(), Vec::new());
    for (word, phrase) in script::pronunciations::entries(text) {
        if errors.len() >= MAX_FAULTS {
            let message = format!("after {MAX_FAULTS} errors, the rest of the list is left out");
            errors.push(Diagnostic::error(phrase.source, message));
            break;
        }
        for fault in add(&mut own, &text[word.range()], word, read_phrase(text, phrase, &none)) {
            if fault.is_error() {
                errors.push(fault);
            } else if warnings.len() < MAX_FAULTS {
                warnings.push(fault);
            } else if warnings.len() == MAX_FAULTS {
                warnings.push(Diagnostic::warning(fault.span, "the warnings from here on are not listed"));
            }
        }
    }
    let mut faults = [errors, warnings].concat();
    faults.sort_by_key(|fault| fault.span.start);
    (own, faults)
}

/// Adds an entry unless it has an error, and gives its faults.
fn add(own: &mut Pronunciations, spelling: &str, word: Span, entry: Reading) -> Vec<Diagnostic> {
    let Reading { source, utterance, mut diagnostics, .. } = entry;
    if diagnostics.iter().any(Diagnostic::is_error) {
        return diagnostics;
    }
    if utterance.words.is_empty() {
        diagnostics.push(Diagnostic::error(source, format!("`{spelling}` is given no sounds")));
    } else if sound_count(&utterance.words) > MAX_SOUNDS {
        diagnostics.push(Diagnostic::error(source, format!("`{spelling}` is given more than {MAX_SOUNDS} sounds")));
    } else if !own.insert(spelling, &utterance.words) {
        let fault = Diagnostic::warning(word, format!("`{spelling}` has an earlier entry, which this one replaces"));
        diagnostics.push(fault.suggest("remove one of them"));
    }
    diagnostics
}
