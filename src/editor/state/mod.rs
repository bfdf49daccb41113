//! What all the panels share: the texts, the shown phrase, and the way to the plugin.

mod caret;
mod editing;

use std::sync::Arc;

use egui::Ui;

use super::file_action::FileAction;
use super::history::Histories;
use super::notice::Notice;
use super::parsed_script::ParsedScript;
use super::reader::Reader;
use crate::phoneme::Phoneme;
use crate::player::{Mode, PARAMETERS, Playhead, Settings};
use crate::plugin::{Compiled, Field, Link, PerField};
use crate::program::Phrase;
pub use caret::Caret;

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

pub struct EditorState {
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
    pub file_action: Option<FileAction>,
    pub reader: Reader,
    histories: Histories,
    /// Those of the restored project that the user has been shown.
    warnings: Vec<String>,
    has_dragged_text: bool,
    plays_when_compiled: bool,
    is_previewing: bool,
    wants_frame: bool,
}

impl EditorState {
    pub fn new(link: Link, histories: Histories) -> Self {
        let settings = link.settings();
        let mut state = Self {
            settings,
            compiled: link.compiled(),
            playhead: None,
            line: usize::from(settings.phrase) - 1,
            sound: None,
            alphabet: Alphabet::default(),
            carets: PerField::default(),
            notice: None,
            file_action: None,
            reader: Reader::default(),
            histories,
            warnings: Vec::new(),
            has_dragged_text: false,
            plays_when_compiled: false,
            is_previewing: false,
            wants_frame: false,
            link,
        };
        for field in Field::ALL {
            let text = state.link.text(field);
            state.reader.take_in(field, &text);
            state.histories.of(field).catch_up(text);
        }
        state
    }

    /// Takes in what the host, the compiler and the audio thread have done since the last frame.
    pub fn catch_up(&mut self, ui: &Ui) {
        self.take_in_restored_state();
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
        let last_line = self.parsed().phrases.len().saturating_sub(1);
        self.show_line(self.line.min(last_line));
        if self.plays_when_compiled && self.is_compiled() {
            (self.plays_when_compiled, self.is_previewing) = (false, true);
            self.link.preview(self.line);
        }
    }

    fn take_in_restored_state(&mut self) {
        for field in Field::ALL {
            let text = self.link.text(field);
            if self.histories.of(field).catch_up(text.clone()) {
                self.carets[field] = Caret::default();
                self.reader.take_in(field, &text);
            }
        }
        let warnings = self.link.warnings();
        if warnings != self.warnings && !warnings.is_empty() {
            self.notice = Some(Notice::trouble(warnings.join(" ")));
        }
        self.warnings = warnings;
    }

    pub fn finish_frame(&mut self, ui: &Ui) {
        if ui.ctx().dragged_id().is_none() {
            self.link.let_go();
        }
        if std::mem::take(&mut self.wants_frame) {
            ui.ctx().request_repaint();
        }
    }

    pub fn parsed(&mut self) -> Arc<ParsedScript> {
        self.reader.parsed(&self.text(Field::Script))
    }

    /// The built-in model under the user's rules: the chosen one, unless they take another or are a whole model.
    pub fn model_in_force(&self) -> Option<&'static str> {
        self.reader.rules(None).model_name()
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
        self.link.cue_syllable(0, 0);
        self.show_line(0);
    }
}
