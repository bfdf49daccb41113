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

use super::desk::Desk;
use super::notice::Notice;
use super::task::{Outcome, Task};
use super::text::with_plain_line_ends;
use crate::plugin::Field;
use crate::program::Line;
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

/// What a panel can ask for.
pub enum Errand {
    Paste(Field),
    OpenText(Field),
    SaveText(Field),
    OpenVoice,
    SaveVoice,
    LearnVoice,
    LearnFromFolder,
    SaveReadingList,
    /// It holds its phrase, since the timeline goes on following the song while the dialog is open.
    ExportWav {
        line: Line,
        words: String,
    },
    SaveMidi(import::Part),
}

impl Errand {
    /// For the phrase that the timeline shows.
    pub fn export(desk: &Desk) -> Option<Self> {
        let line = desk.compiled.program.lines.get(desk.line)?.clone();
        Some(Self::ExportWav { words: desk.compiled.texts[Field::Script][line.source.range()].to_owned(), line })
    }
}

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
    browser: Option<(Errand, Browser)>,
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

    pub fn show(&mut self, ui: &Ui, desk: &mut Desk) {
        self.voices.poll(ui.ctx());
        match self.task.poll(ui.ctx()) {
            Some(Ok(done)) => self.finish(done, desk),
            Some(Err(cause)) => desk.notice = Some(Notice::trouble(cause)),
            None if self.task.is_running() && self.status.show(ui) => self.task = Task::default(),
            None => {}
        }
        if let Some(errand) = desk.errand.take_if(|_| !self.task.is_running()) {
            desk.notice = None;
            self.begin(errand);
            ui.ctx().request_repaint();
        }
        if self.browser.is_none() && self.learning.show(ui, desk, &self.voices) {
            self.voices.refresh(&self.system.voices_folder);
        }
        if let Some((errand, mut browser)) = self.browser.take() {
            match browser.show(ui) {
                Some(Answer::Chosen(choice)) => self.carry_out(errand, choice, desk),
                Some(Answer::Cancelled) => {}
                None => {
                    self.browser = Some((errand, browser));
                    return;
                }
            }
            ui.ctx().request_repaint();
        } else if self.parts.take_if(|parts| !parts.show(ui, desk)).is_some() || desk.errand.is_some() {
            ui.ctx().request_repaint();
        }
    }

    fn begin(&mut self, errand: Errand) {
        let open = |title, extensions| Request { title, extensions, stem: None };
        let save = |title, extensions, stem: &str| Request { title, extensions, stem: Some(stem.to_owned()) };
        let request = match &errand {
            &Errand::Paste(field) => {
                // On X11 the clipboard's owner may take seconds to answer.
                let clipboard = self.system.clipboard;
                (self.task, self.status) = (Task::start(move |_| transfer::paste(field, clipboard)), Status::default());
                return;
            }
            Errand::OpenText(Field::Script) => open("Open words, a song or a recording", &SCRIPT_EXTENSIONS),
            Errand::OpenText(Field::Rules) => open("Open rules", &["rules", "txt"]),
            Errand::OpenText(_) => open("Open pronunciations", &["txt", "dict", "csv"]),
            Errand::SaveText(Field::Script) => save("Save the script", &["txt"], "Script"),
            Errand::SaveText(Field::Rules) => save("Save the rules", &["rules"], "My rules"),
            Errand::SaveText(_) => save("Save the pronunciations", &["txt"], "Pronunciations"),
            Errand::OpenVoice => open("Open a voice", &preset::EXTENSIONS),
            Errand::SaveVoice => save("Save the voice", &[preset::EXTENSION], "My voice"),
            Errand::LearnVoice => return self.learning.is_open = true,
            Errand::LearnFromFolder => open("Choose the folder of recordings", &["wav", "flac"]),
            Errand::SaveReadingList => open("Choose where to make the reading list's folder", &["txt"]),
            Errand::SaveMidi(part) => save("Save the notes", &["mid", "midi"], &part.name),
            Errand::ExportWav { words, .. } => save("Export the phrase", &["wav"], words),
        };
        let is_voice = matches!(errand, Errand::SaveVoice);
        let folder = if is_voice { &self.system.voices_folder } else { &self.system.folder }.clone();
        let first_listing = move || {
            if is_voice {
                // If it cannot be made, the dialog opens in the nearest folder that exists.
                std::fs::create_dir_all(&folder).ok();
            }
            Listing::nearest(&folder)
        };
        let is_for_folder = matches!(errand, Errand::LearnFromFolder | Errand::SaveReadingList);
        self.browser = Some((errand, Browser::new(request, first_listing).for_folder(is_for_folder)));
    }

    fn carry_out(&mut self, errand: Errand, choice: Choice, desk: &Desk) {
        if let Some(folder) = choice.path.parent().filter(|&folder| folder != self.system.voices_folder) {
            folder.clone_into(&mut self.system.folder);
        }
        if let Errand::LearnFromFolder = errand {
            return self.learning.start(choice.path, self.system.voices_folder.clone(), desk);
        }
        self.status = Status::default();
        self.task = transfer::start(errand, choice, desk, self.status.clone());
    }

    fn finish(&mut self, done: Done, desk: &mut Desk) {
        match done {
            Done::Pasted(field, text) => {
                desk.replace(field, desk.insertion_point(field), &with_plain_line_ends(&text));
            }
            Done::Text { field, name, text } => open_text(desk, field, &name, &text),
            Done::Song { name, song } => self.parts = Some(Parts::new(name, song)),
            Done::Recording { path, clip } => recording::add(desk, &path, *clip),
            Done::Voice(voice) => self.voices.apply(desk, &voice),
            Done::ReadingList(folder) => {
                desk.notice = Some(Notice::news(format!("Saved the reading list in {}", folder.display())));
                self.system.folder = folder;
            }
            Done::Saved(notice) => {
                desk.notice = Some(notice);
                self.voices.refresh(&self.system.voices_folder);
            }
        }
    }
}

fn open_text(desk: &mut Desk, field: Field, name: &str, text: &str) {
    if desk.edit(field, text) {
        desk.move_caret(field, 0);
        desk.notice = Some(Notice::news(format!("Opened {name}. Undo brings back what was here.")));
    }
}
