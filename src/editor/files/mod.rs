//! Files and the clipboard: the dialogs, and the reading and writing that follow on another thread.

mod browser;
mod dropped;
mod folder;
mod learning;
mod parts;
mod recording;
mod transfer;
mod voices;

use std::path::PathBuf;
use std::sync::LazyLock;

use copypasta::{ClipboardContext, ClipboardProvider};
use egui::Ui;

use super::file_action::FileAction;
use super::notice::Notice;
use super::state::EditorState;
use super::task::{Outcome, Task};
use super::text::with_plain_line_ends;
use crate::plugin::Field;
use crate::{import, preset, recorded};
use browser::{Answer, Browser, Choice, Request};
use folder::Listing;
use learning::Learning;
use parts::Parts;
use recording::Status;
use transfer::Done;
pub use voices::Voices;

static SCRIPT_EXTENSIONS: LazyLock<Vec<&str>> =
    LazyLock::new(|| [&import::EXTENSIONS[..], &recorded::EXTENSIONS].concat());

/// What the window takes from the user's computer.
pub struct System {
    /// Where the first dialog opens, and then where the last file was.
    pub folder: PathBuf,
    pub voices_folder: PathBuf,
    pub clipboard: fn() -> Outcome<String>,
}

impl System {
    pub fn of_user() -> Self {
        let home = dirs::home_dir().unwrap_or_else(std::env::temp_dir);
        Self {
            voices_folder: crate::plugin::voices_folder(),
            folder: dirs::document_dir().unwrap_or(home),
            clipboard: || {
                let contents = ClipboardContext::new().and_then(|mut clipboard| clipboard.get_contents());
                contents.map_err(|error| error.to_string())
            },
        }
    }
}

pub struct Files {
    system: System,
    pub voices: Voices,
    browser: Option<(FileAction, Browser)>,
    parts: Option<Parts>,
    learning: Learning,
    task: Task<Done>,
    /// That of the task, if it analyses a recording.
    status: Status,
}

impl Files {
    pub fn new(system: System) -> Self {
        Self {
            voices: Voices::new(&system.voices_folder),
            system,
            browser: None,
            parts: None,
            learning: Learning::default(),
            task: Task::default(),
            status: Status::default(),
        }
    }

    pub fn show(&mut self, ui: &Ui, state: &mut EditorState) {
        self.voices.poll(ui.ctx());
        match self.task.poll(ui.ctx()) {
            Some(Ok(done)) => self.finish(done, state),
            Some(Err(cause)) => state.notice = Some(Notice::trouble(cause)),
            None if self.task.is_running() && self.status.show(ui) => self.task = Task::default(),
            None => {}
        }
        if let Some(file_action) = state.file_action.take_if(|_| !self.task.is_running()) {
            state.notice = None;
            self.begin(file_action);
            ui.ctx().request_repaint();
        }
        if self.browser.is_none() && self.learning.show(ui, state, &self.voices) {
            self.voices.refresh(&self.system.voices_folder);
        }
        if let Some((file_action, mut browser)) = self.browser.take() {
            match browser.show(ui) {
                Some(Answer::Chosen(choice)) => self.carry_out(file_action, choice, state),
                Some(Answer::Cancelled) => {}
                None => {
                    self.browser = Some((file_action, browser));
                    return;
                }
            }
            ui.ctx().request_repaint();
        } else if self.parts.take_if(|parts| !parts.show(ui, state)).is_some() || state.file_action.is_some() {
            ui.ctx().request_repaint();
        }
    }

    fn begin(&mut self, file_action: FileAction) {
        let open = |title, extensions| Request { title, extensions, stem: None };
        let save = |title, extensions, stem: &str| Request { title, extensions, stem: Some(stem.to_owned()) };
        let request = match &file_action {
            &FileAction::Paste(field) => {
                // On X11 the clipboard's owner may take seconds to answer.
                let clipboard = self.system.clipboard;
                (self.task, self.status) = (Task::start(move |_| transfer::paste(field, clipboard)), Status::default());
                return;
            }
            FileAction::OpenText(Field::Script) => open("Open words, a song or a recording", &SCRIPT_EXTENSIONS),
            FileAction::OpenText(Field::Rules) | FileAction::OpenRulesOrVoice => open("Open rules", &["rules", "txt"]),
            FileAction::OpenText(_) => open("Open pronunciations", &["txt", "dict", "csv"]),
            FileAction::SaveText(Field::Script) => save("Save the script", &["txt"], "Script"),
            FileAction::SaveText(Field::Rules) => save("Save the rules", &["rules"], "My rules"),
            FileAction::SaveText(_) => save("Save the pronunciations", &["txt"], "Pronunciations"),
            FileAction::OpenVoice => open("Open a voice", &preset::EXTENSIONS),
            FileAction::SaveVoice => save("Save the voice", &[preset::EXTENSION], "My voice"),
            FileAction::LearnVoice => return self.learning.is_open = true,
            FileAction::LearnFromFolder => open("Choose the folder of recordings", &["wav", "flac"]),
            FileAction::SaveReadingList => open("Choose where to make the reading list's folder", &["txt"]),
            FileAction::SaveMidi(part) => save("Save the notes", &["mid", "midi"], &part.name),
            FileAction::ExportWav { words, .. } => save("Export the phrase", &["wav"], words),
        };
        let is_voice = matches!(file_action, FileAction::SaveVoice);
        let folder = if is_voice { &self.system.voices_folder } else { &self.system.folder }.clone();
        let first_listing = move || {
            if is_voice {
                // If it cannot be made, the dialog opens in the nearest folder that exists.
                std::fs::create_dir_all(&folder).ok();
            }
            Listing::nearest(&folder)
        };
        let is_for_folder = matches!(file_action, FileAction::LearnFromFolder | FileAction::SaveReadingList);
        self.browser = Some((file_action, Browser::new(request, first_listing).for_folder(is_for_folder)));
    }

    fn carry_out(&mut self, file_action: FileAction, choice: Choice, state: &EditorState) {
        if let Some(folder) = choice.path.parent().filter(|&folder| folder != self.system.voices_folder) {
            folder.clone_into(&mut self.system.folder);
        }
        if let FileAction::LearnFromFolder = file_action {
            return self.learning.start(choice.path, self.system.voices_folder.clone(), state);
        }
        self.status = Status::default();
        self.task = transfer::start(file_action, choice, state, self.status.clone());
    }

    fn finish(&mut self, done: Done, state: &mut EditorState) {
        match done {
            Done::Pasted(field, text) => {
                state.replace(field, state.insertion_point(field), &with_plain_line_ends(&text));
            }
            Done::Text { field, name, text } => state.open_text(field, &name, &text),
            Done::Song { name, song } => self.parts = Some(Parts::new(name, song)),
            Done::Recording { path, clip } => recording::add(state, &path, *clip),
            Done::Voice(voice) => self.voices.apply(state, &voice),
            Done::ReadingList(folder) => {
                state.notice = Some(Notice::news(format!("Saved the reading list in {}", folder.display())));
                self.system.folder = folder;
            }
            Done::Saved(notice) => {
                state.notice = Some(notice);
                self.voices.refresh(&self.system.voices_folder);
            }
        }
    }
}
