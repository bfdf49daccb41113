//! Undo and redo for each text.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::diagnostic::Span;
use crate::plugin::{Field, PerField};

const MOST_STEPS: usize = 500;
const MOST_BYTES: usize = 16 << 20;

/// They outlive the window, which some hosts close whenever another track is chosen.
#[derive(Clone, Default)]
pub struct Histories(Arc<PerField<Mutex<History>>>);

impl Histories {
    pub fn of(&self, field: Field) -> MutexGuard<'_, History> {
        self.0[field].lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Default)]
pub struct History {
    past: VecDeque<Arc<str>>,
    /// `None` until a window has seen the text.
    present: Option<Arc<str>>,
    future: Vec<Arc<str>>,
}

impl History {
    pub fn present(&self) -> Arc<str> {
        self.present.clone().unwrap_or_default()
    }

    /// Takes the plugin's text as a new step if it is another, as after a restore. Returns whether it was.
    pub fn catch_up(&mut self, text: Arc<str>) -> bool {
        let is_new = self.present.as_ref() != Some(&text);
        if is_new {
            self.record(text);
        }
        is_new
    }

    /// Takes a new step.
    pub fn record(&mut self, text: Arc<str>) {
        self.past.extend(self.present.take());
        while self.past.len() > MOST_STEPS || self.past.iter().map(|text| text.len()).sum::<usize>() > MOST_BYTES {
            self.past.pop_front();
        }
        self.amend(text);
    }

    /// Carries the last step further, so that a word or a drag is undone at once.
    pub fn amend(&mut self, text: Arc<str>) {
        self.present = Some(text);
        self.future.clear();
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self) {
        if let Some(earlier) = self.past.pop_back() {
            self.future.extend(self.present.replace(earlier));
        }
    }

    pub fn redo(&mut self) {
        if let Some(later) = self.future.pop() {
            self.past.extend(self.present.replace(later));
        }
    }
}

/// The smallest stretch in which two texts differ.
#[derive(Debug, PartialEq)]
pub struct Difference {
    pub old: Span,
    pub new: Span,
}

impl Difference {
    pub fn between(old: &str, new: &str) -> Self {
        fn shared_bytes(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
            a.zip(b).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
        }
        let start = shared_bytes(old.chars(), new.chars());
        let tail = shared_bytes(old[start..].chars().rev(), new[start..].chars().rev());
        Self { old: Span::new(start, old.len() - tail), new: Span::new(start, new.len() - tail) }
    }

    /// Where a span of the old text lies in the new one, unless the change touched it.
    pub fn follow(&self, span: Span) -> Option<Span> {
        if span.end <= self.old.start {
            return Some(span);
        }
        let after = span.start.checked_sub(self.old.end)?;
        Some(Span::new(after, span.end - self.old.end).shifted(self.new.end))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_step_after_an_undo_ends_the_redo() {
        let mut history = History::default();
        history.record("a".into());
        history.record("ab".into());
        history.amend("abc".into());
        history.undo();
        assert_eq!((&*history.present(), history.can_undo(), history.can_redo()), ("a", false, true));
        history.record("x".into());
        assert!(!history.can_redo());
    }

    #[test]
    fn the_oldest_steps_give_way_when_texts_are_large() {
        let mut history = History::default();
        let large: Arc<str> = "x".repeat(MOST_BYTES / 4).into();
        (0..10).for_each(|_| history.record(large.clone()));
        assert_eq!(history.past.len(), 4);
    }

    #[test]
    fn spans_follow_a_change_between_characters_that_share_bytes() {
        let difference = Difference::between("one é two", "one èè two");
        assert_eq!(difference, Difference { old: Span::new(4, 6), new: Span::new(4, 8) });
        assert_eq!(difference.follow(Span::new(0, 3)), Some(Span::new(0, 3)));
        assert_eq!(difference.follow(Span::new(7, 10)), Some(Span::new(9, 12)));
        assert_eq!(difference.follow(Span::new(4, 6)), None);
    }
}
