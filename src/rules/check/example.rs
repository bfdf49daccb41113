//! A phrase that shows something about rules.

use crate::phoneme::{Boundary, Prominence, Role};
use crate::rules::pattern::Pattern;
use crate::rules::tape::Tape;
use crate::rules::{RuleSet, Segment};

/// A phrase with one place picked out.
#[derive(Clone, Debug)]
pub(super) struct Example {
    pub segments: Vec<Segment>,
    pub focus: usize,
    tape: Tape,
}

impl Example {
    pub fn new(segments: Vec<Segment>, focus: usize) -> Self {
        let mut tape = Tape::default();
        tape.read(&segments);
        Self { segments, focus, tape }
    }

    pub fn fits(&self, pattern: &Pattern) -> bool {
        pattern.matches_at(&self.tape, self.focus)
    }

    /// Symbols, stress digits and boundaries, with the focus in angle brackets: `AA1 . <M> IY0 | S AO1`.
    pub fn describe(&self, rules: &RuleSet) -> String {
        let mut parts: Vec<String> = Vec::new();
        for (place, segment) in self.segments.iter().enumerate() {
            let ends_plainly = place + 1 == self.segments.len() && segment.before == Boundary::Statement;
            if ends_plainly && place != self.focus {
                break;
            }
            if place > 0 && segment.role != Role::Pause {
                parts.extend(boundary_mark(segment.before).map(String::from));
            }
            if segment.role != Role::Pause && segment.before >= Boundary::Word {
                parts.extend(prominence_mark(segment.prominence).map(String::from));
            }
            let suffix = match (segment.role, segment.before) {
                (Role::Nucleus, _) => &segment.stress.exact_digit().to_string(),
                (Role::Pause, Boundary::Comma) => "(,)",
                (Role::Pause, Boundary::Question) => "(?)",
                _ => "",
            };
            let name = rules.symbol_name(segment.symbol);
            parts.push(if place == self.focus { format!("<{name}{suffix}>") } else { format!("{name}{suffix}") });
        }
        parts.join(" ")
    }
}

fn boundary_mark(boundary: Boundary) -> Option<&'static str> {
    match boundary {
        Boundary::Syllable => Some("."),
        Boundary::Word => Some("|"),
        Boundary::Phrase => Some("||"),
        _ => None,
    }
}

fn prominence_mark(prominence: Prominence) -> Option<&'static str> {
    match prominence {
        Prominence::Function => Some("(function)"),
        Prominence::Content => None,
        Prominence::Emphatic => Some("(emphatic)"),
    }
}
