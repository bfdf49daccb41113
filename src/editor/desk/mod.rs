//! What all the panels share: the texts with their undo, the chosen phrase, and the way to the plugin.

use std::sync::Arc;

use egui::Ui;

use super::files::Errand;
use super::history::{Difference, History};
use super::notice::Notice;
use super::sheet::{Sheet, WordPlace};
use crate::compile::Compiler;
use crate::diagnostic::{Diagnostic, Span};
use crate::phoneme::{Phoneme, Word};
use crate::player::{Mode, PARAMETERS, Parameter, Playhead, Settings};
use crate::plugin::{Compiled, Field, Link, PerField};
use crate::program::Phrase;

/// One phone of the shown phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sound {
    pub word: usize,
    pub phone: usize,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Alphabet {
    #[default]
    Arpabet,
    Ipa,
}

impl Alphabet {
    pub fn symbol(self, phoneme: Phoneme) -> &'static str {
        if self == Self::Ipa { phoneme.ipa() } else { phoneme.arpabet() }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Caret {
    /// The selected bytes; empty for a plain caret. `None` until the user has been in the text.
    pub selection: Option<Span>,
    /// Something other than the text box has moved it, and the box has yet to follow.
    pub is_moved: bool,
    /// The box has yet to scroll to it.
    pub wants_sight: bool,
}

pub struct Desk {
    pub link: Link,
    // These three are taken once a frame, so that all panels agree.
    pub settings: Settings,
    pub compiled: Arc<Compiled>,
    pub playhead: Option<Playhead>,
    /// The phrase in the timeline, which Play speaks.
    pub line: usize,
    pub sound: Option<Sound>,
    pub alphabet: Alphabet,
    pub carets: PerField<Caret>,
    pub notice: Option<Notice>,
    /// Asked for by a panel, and taken up by the file dialogs.
    pub errand: Option<Errand>,
    /// Holds the model, the rules and the pronunciations. It compiles nothing.
    reader: Compiler,
    sheet: Option<Arc<Sheet>>,
    histories: PerField<History>,
    held: Option<&'static Parameter>,
    has_dragged_text: bool,
    plays_when_compiled: bool,
    is_previewing: bool,
    wants_frame: bool,
}

impl Desk {
    pub fn new(link: Link) -> Self {
        let (settings, warnings) = (link.settings(), link.warnings());
        let mut desk = Self {
            settings,
            compiled: link.compiled(),
            playhead: None,
            line: usize::from(settings.phrase) - 1,
            sound: None,
            alphabet: Alphabet::default(),
            carets: PerField::default(),
            notice: (!warnings.is_empty()).then(|| Notice::trouble(warnings.join(" "))),
            errand: None,
            reader: Compiler::new(),
            sheet: None,
            histories: PerField::default(),
            held: None,
            has_dragged_text: false,
            plays_when_compiled: false,
            is_previewing: false,
            wants_frame: false,
            link,
        };
        for field in Field::ALL {
            desk.histories[field] = History::new(desk.link.text(field));
            desk.take_in(field);
        }
        desk
    }

    /// Takes in what the host, the compiler and the audio thread have done since the last frame.
    pub fn catch_up(&mut self, ui: &Ui) {
        for field in Field::ALL {
            let restored = self.link.text(field);
            if restored != *self.histories[field].present() {
                self.histories[field].record(restored);
                self.carets[field] = Caret::default();
                self.take_in(field);
            }
        }
        let (settings, playhead) = (self.link.settings(), self.link.playhead());
        if settings.phrase != self.settings.phrase {
            self.show_line(usize::from(settings.phrase) - 1);
        }
        let newly_sounding = playhead.filter(|now| self.playhead.is_none_or(|before| before.line != now.line));
        if let Some(playhead) = newly_sounding.filter(|_| ui.ctx().dragged_id().is_none() || self.link.holds_a_key()) {
            self.show_line(playhead.line);
        }
        self.is_previewing &= playhead.is_some() || self.playhead.is_none();
        (self.settings, self.playhead, self.compiled) = (settings, playhead, self.link.compiled());
        let last_line = self.sheet().phrases.len().saturating_sub(1);
        self.show_line(self.line.min(last_line));
        if self.plays_when_compiled && self.is_compiled() {
            (self.plays_when_compiled, self.is_previewing) = (false, true);
            self.link.preview(self.line);
        }
    }

    pub fn finish_frame(&mut self, ui: &Ui) {
        if ui.ctx().dragged_id().is_none() {
            self.let_go();
        }
        if std::mem::take(&mut self.wants_frame) {
            ui.ctx().request_repaint();
        }
    }

    pub fn text(&self, field: Field) -> Arc<str> {
        self.histories[field].present().clone()
    }

    pub fn history(&self, field: Field) -> &History {
        &self.histories[field]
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

    /// Puts `text` in the place of a span, and the caret after it.
    pub fn replace(&mut self, field: Field, span: Span, text: &str) {
        let old = self.text(field);
        let (Some(before), Some(after)) = (old.get(..span.start), old.get(span.end..)) else { return };
        if self.edit(field, &[before, text, after].concat()) {
            self.move_caret(field, span.start + text.len());
        }
    }

    /// Changes one word of the script, which is then written as phonemes. Returns whether that was possible.
    pub fn rewrite(&mut self, place: WordPlace, change: impl FnOnce(&mut Word)) -> bool {
        self.sheet().rewritten(place, change).is_some_and(|script| self.edit(Field::Script, &script))
    }

    /// Undoes or redoes, and puts the caret where the text changed.
    pub fn travel(&mut self, field: Field, step: fn(&mut History)) {
        let old = self.text(field);
        step(&mut self.histories[field]);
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

    pub fn reader(&self) -> &Compiler {
        &self.reader
    }

    pub fn sheet(&mut self) -> Arc<Sheet> {
        self.sheet_of(&self.text(Field::Script))
    }

    /// The text box lays a changed script out before it hands it over.
    pub fn sheet_of(&mut self, script: &str) -> Arc<Sheet> {
        self.sheet.take_if(|sheet| *sheet.text != *script);
        self.sheet.get_or_insert_with(|| Arc::new(Sheet::read(script.into(), self.reader.pronunciations()))).clone()
    }

    /// Whether the program comes from the texts as they are now.
    pub fn is_compiled(&self) -> bool {
        Field::ALL.into_iter().all(|field| self.compiled.texts[field] == self.text(field))
    }

    pub fn phrase(&self, line: usize) -> Option<&Arc<Phrase>> {
        self.compiled.program.lines.get(line).map(|line| &line.phrase)
    }

    pub fn show_line(&mut self, line: usize) {
        if line != self.line {
            (self.line, self.sound, self.wants_frame) = (line, None, true);
        }
    }

    /// Speaks the shown phrase as soon as the program holds the latest change.
    pub fn play(&mut self) {
        (self.plays_when_compiled, self.wants_frame) = (true, true);
    }

    pub fn stop(&mut self) {
        self.is_previewing = false;
        self.link.stop();
    }

    /// Whether it is Play that sounds, rather than a note.
    pub fn is_previewing(&self) -> bool {
        self.is_previewing && self.playhead.is_some()
    }

    /// Turns to the first phrase of a new script, in the mode that it was written for.
    pub fn start_in(&mut self, mode: Mode) {
        let wanted = Settings { mode, phrase: 1, ..self.settings };
        for parameter in PARAMETERS.iter().filter(|it| it.get(&wanted) != it.get(&self.settings)) {
            self.link.change(parameter, parameter.get(&wanted));
        }
        self.show_line(0);
    }

    /// Moves a parameter in a drag. The host sees one gesture, which ends with the drag.
    pub fn drag(&mut self, parameter: &'static Parameter, value: f32) {
        if self.held.is_none_or(|held| held.id != parameter.id) {
            self.let_go();
            self.link.begin_gesture(parameter);
            self.held = Some(parameter);
        }
        self.link.set(parameter, value);
    }

    fn let_go(&mut self) {
        if let Some(parameter) = self.held.take() {
            self.link.end_gesture(parameter);
        }
    }

    fn change(&mut self, field: Field, text: &str, step: fn(&mut History, Arc<str>)) -> bool {
        let old = self.text(field);
        if text.len() > field.limit_bytes().max(old.len()) {
            self.refuse_length(field);
            return false;
        }
        if *old != *text {
            step(&mut self.histories[field], text.into());
            self.publish(field, &old);
        }
        true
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
        self.take_in(field);
        self.wants_frame = true;
    }

    /// The faults that the reader finds are dropped, since the plugin's compiler reports the same.
    fn take_in(&mut self, field: Field) {
        let text = self.text(field);
        let text = &text[..field.readable_bytes(&text)];
        match field {
            Field::Script => {}
            Field::Model => drop(self.reader.set_model(text)),
            Field::Rules => drop(self.reader.set_rules(text)),
            Field::Pronunciations => {
                self.reader.set_pronunciations(text);
                self.sheet = None;
            }
        }
    }
}

impl Drop for Desk {
    /// A window can close in the middle of a drag.
    fn drop(&mut self) {
        self.let_go();
    }
}
