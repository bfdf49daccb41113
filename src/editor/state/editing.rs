//! Changing the texts. Every change goes to the undo, to the plugin and to the caret.

use std::sync::Arc;

use super::{Caret, EditorState};
use crate::diagnostic::{Diagnostic, Span};
use crate::editor::history::{Difference, History};
use crate::editor::notice::Notice;
use crate::editor::parsed_script::WordPlace;
use crate::phoneme::Word;
use crate::plugin::Field;

impl EditorState {
    pub fn text(&self, field: Field) -> Arc<str> {
        self.histories.of(field).present()
    }

    /// Whether there is a step to undo, and one to redo.
    pub fn can_undo_and_redo(&self, field: Field) -> (bool, bool) {
        let history = self.histories.of(field);
        (history.can_undo(), history.can_redo())
    }

    /// Changes a text as one step of undo. Returns whether the change was taken.
    pub fn edit(&mut self, field: Field, text: &str) -> bool {
        self.change(field, text, History::record)
    }

    /// Changes a text as a part of the last step.
    pub fn amend(&mut self, field: Field, text: &str) -> bool {
        self.change(field, text, History::amend)
    }

    /// Changes a text in a drag, all of which is one step.
    pub fn drag_text(&mut self, field: Field, text: &str, is_first: bool) {
        self.has_dragged_text &= !is_first;
        if *self.text(field) != *text {
            let step = if self.has_dragged_text { History::amend } else { History::record };
            self.has_dragged_text |= self.change(field, text, step);
        }
    }

    /// Puts `text` in the place of a span, and the caret after it. Returns whether the change was taken.
    pub fn replace(&mut self, field: Field, span: Span, text: &str) -> bool {
        let old = self.text(field);
        let (Some(before), Some(after)) = (old.get(..span.start), old.get(span.end..)) else { return false };
        let is_taken = self.edit(field, &[before, text, after].concat());
        if is_taken {
            self.move_caret(field, span.start + text.len());
        }
        is_taken
    }

    /// Changes one word of the script, which is then written as phonemes. Returns whether that was possible.
    pub fn rewrite(&mut self, place: WordPlace, change: impl FnOnce(&mut Word)) -> bool {
        self.parsed().rewritten(place, change).is_some_and(|script| self.edit(Field::Script, &script))
    }

    /// Undoes or redoes, and puts the caret where the text changed.
    pub fn step_history(&mut self, field: Field, step: fn(&mut History)) {
        let old = self.text(field);
        step(&mut self.histories.of(field));
        if old != self.text(field) {
            self.publish(field, &old);
            self.move_caret(field, Difference::between(&old, &self.text(field)).new.end);
        }
    }

    pub fn move_caret(&mut self, field: Field, byte: usize) {
        self.carets[field] = Caret { selection: Some(Span::new(byte, byte)), is_moved: true, wants_sight: true };
        self.wants_frame = true;
    }

    /// The selection, or else the end of the text.
    pub fn insertion_point(&self, field: Field) -> Span {
        let end = self.text(field).len();
        self.carets[field].selection.unwrap_or(Span::new(end, end))
    }

    /// The faults last found, moved to where their text lies now.
    pub fn faults(&self, field: Field) -> Vec<Diagnostic> {
        let difference = Difference::between(&self.compiled.texts[field], &self.text(field));
        let follow = |fault: &Diagnostic| Some(Diagnostic { span: difference.follow(fault.span)?, ..fault.clone() });
        self.compiled.diagnostics[field].iter().filter_map(follow).collect()
    }

    fn change(&mut self, field: Field, text: &str, step: fn(&mut History, Arc<str>)) -> bool {
        let old = self.text(field);
        if text.len() > field.limit_bytes().max(old.len()) {
            self.refuse_length(field);
            return false;
        }
        if *old != *text {
            step(&mut self.histories.of(field), text.into());
            self.publish(field, &old);
        }
        true
    }

    /// Replaces a text by that of a file.
    pub fn open_text(&mut self, field: Field, name: &str, text: &str) {
        if self.edit(field, text) {
            self.move_caret(field, 0);
            self.notice = Some(Notice::news(format!("Opened {name}. Undo brings back what was here.")));
        }
    }

    pub fn refuse_length(&mut self, field: Field) {
        let (name, kibibytes) = (field.key(), field.limit_bytes() / 1024);
        self.notice =
            Some(Notice::trouble(format!("That would take the {name} past {kibibytes} KiB. Nothing was changed.")));
    }

    fn publish(&mut self, field: Field, old: &str) {
        let text = self.text(field);
        self.link.set_text(field, &text);
        let difference = Difference::between(old, &text);
        let follow = |span| difference.follow(span).unwrap_or(Span::new(difference.new.start, difference.new.start));
        self.carets[field] =
            Caret { selection: self.carets[field].selection.map(follow), is_moved: true, wants_sight: false };
        self.reader.take_in(field, &text);
        self.wants_frame = true;
    }
}
