//! Learning a voice from a folder: the dialog, and the work behind it.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};

use egui::{ProgressBar, ScrollArea, Ui, vec2};

use super::folder::Listing;
use super::voices::Voices;
use crate::editor::file_action::FileAction;
use crate::editor::state::EditorState;
use crate::editor::task::{Cancel, Outcome, Task};
use crate::editor::theme::{self, CONTROL_HEIGHT, GAP};
use crate::editor::widgets::{self, Button, Cut, Icon, counted};
use crate::english::Pronunciations;
use crate::learn::Corpus;
use crate::learn::voice::{self, Options, Progress, Start};
use crate::output_file::OutputFile;
use crate::preset::{Preset, learned};

const ADVICE: [&str; 3] = [
    "Save the reading list, and record each sentence into its folder as WAV or FLAC: 001.wav beside 001.txt, and so \
    on. All of it takes five minutes, and half is enough to start with.",
    "Any other recordings of one speaker will do, each with its words in a .txt file of the same name.",
    "Learn a voice only with its owner's consent.",
];
/// About this share of the time goes to copying the recordings.
const COPYING_SHARE: f32 = 0.6;

enum News {
    /// What is being done, and the share of the work that is over.
    Progress(String, f32),
    Warning(String),
}

struct Finished {
    voice: Preset,
    summary: String,
}

#[derive(Default)]
pub struct Learning {
    pub is_open: bool,
    task: Task<Finished>,
    news: Option<Receiver<News>>,
    progress: (String, f32),
    is_cancelled: bool,
    warnings: Vec<String>,
    outcome: Option<Outcome<String>>,
}

impl Learning {
    pub fn start(&mut self, folder: PathBuf, voices_folder: PathBuf, state: &EditorState) {
        let ((sender, news), own) = (channel(), state.reader.pronunciations().clone());
        let task = Task::start(move |cancel| learn(&folder, &voices_folder, &own, &sender, cancel));
        let progress = ("Looking for recordings".to_owned(), 0.0);
        *self = Self { is_open: true, task, news: Some(news), progress, ..Self::default() };
    }

    /// Returns whether a voice has just been learned.
    pub fn show(&mut self, ui: &Ui, state: &mut EditorState, voices: &Voices) -> bool {
        let finished = self.task.poll(ui.ctx());
        for news in self.news.iter().flat_map(Receiver::try_iter) {
            match news {
                News::Progress(doing, share) => self.progress = (doing, share),
                News::Warning(warning) => self.warnings.push(warning),
            }
        }
        let is_learned = matches!(finished, Some(Ok(_)));
        if let Some(finished) = finished.filter(|it| it.is_ok() || !self.is_cancelled) {
            self.outcome = Some(finished.map(|Finished { voice, summary }| {
                voices.apply(state, &voice);
                summary
            }));
        }
        if self.is_open {
            let stays = widgets::dialog(ui, "Learn your voice", vec2(640.0, 240.0), |ui, mut rest| {
                let mut buttons = widgets::row_from_right(ui, "learning buttons", rest.cut_bottom(CONTROL_HEIGHT));
                rest.cut_bottom(GAP);
                ScrollArea::vertical().show(&mut widgets::column(ui, "learning", rest), |ui| self.report(ui));
                self.buttons(&mut buttons, state)
            });
            // A stray click beside the dialog does not throw the work away.
            if stays != Some(true) && !self.task.is_running() {
                *self = Self::default();
            }
        }
        is_learned
    }

    fn report(&self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.y = GAP;
        match &self.outcome {
            Some(Ok(summary)) => drop(ui.colored_label(theme::TEXT, summary)),
            Some(Err(cause)) => drop(ui.colored_label(theme::ERROR, format!("No voice was learned: {cause}."))),
            None if self.task.is_running() => {
                ui.colored_label(theme::TEXT, if self.is_cancelled { "Stopping" } else { &self.progress.0 });
                ui.add(ProgressBar::new(self.progress.1).fill(theme::ACCENT).desired_height(GAP));
            }
            None => ADVICE.into_iter().for_each(|advice| drop(ui.colored_label(theme::TEXT, advice))),
        }
        self.warnings.iter().for_each(|warning| drop(ui.colored_label(theme::WARNING, warning)));
    }

    /// Returns whether the dialog stays open.
    fn buttons(&mut self, ui: &mut Ui, state: &mut EditorState) -> bool {
        if self.task.is_running() {
            if ui.add_enabled(!self.is_cancelled, Button::new("Cancel")).clicked() {
                self.is_cancelled = true;
                self.task.cancel();
            }
            return true;
        }
        if ui.add(Button::new("Learn from a folder…").primary()).clicked() {
            state.file_action = Some(FileAction::LearnFromFolder);
        }
        if ui.add(Button::new("Save the reading list…").icon(Icon::SAVE)).clicked() {
            state.file_action = Some(FileAction::SaveReadingList);
        }
        !ui.add(Button::new("Close").quiet()).clicked()
    }
}

fn learn(
    folder: &Path,
    voices_folder: &Path,
    pronunciations: &Pronunciations,
    news: &Sender<News>,
    cancel: &Cancel,
) -> Outcome<Finished> {
    let tell = |it| drop(news.send(it));
    let left_out = |path: &Path, cause: &str| {
        tell(News::Warning(format!("Left out {}: {cause}.", path.strip_prefix(folder).unwrap_or(path).display())));
    };
    let corpus = Corpus::find(folder).map_err(|cause| format!("cannot read {}: {cause}", folder.display()))?;
    corpus.left_out.iter().for_each(|(path, cause)| left_out(path, cause));
    let speaker = folder.file_name().unwrap_or_default().to_string_lossy();
    let file_name = Listing::of(voices_folder).unwrap_or_default().free_name(&speaker, learned::EXTENSION);
    let name = file_name.rsplit_once('.').map_or("", |(stem, _)| stem);
    let notice = corpus.quoted_notice().map_err(|cause| tell(News::Warning(cause))).unwrap_or_default();
    let credit = format!("{}{name}\n\n{}", learned::TITLE, notice.unwrap_or_default());

    let is_cancelled = &|| cancel.is_set();
    let options =
        Options { start: Start::AsNeeded, credit: credit.trim_end(), own_key: None, pronunciations, is_cancelled };
    let learned = voice::learn(&corpus, &options, |progress| match progress {
        Progress::Copied { recordings, of } => {
            let doing = format!("Listening: {recordings} of {}", counted(of, "recording"));
            tell(News::Progress(doing, COPYING_SHARE * recordings as f32 / of as f32));
        }
        Progress::Learned { steps, of } => {
            let share = COPYING_SHARE + (1.0 - COPYING_SHARE) * steps as f32 / of as f32;
            tell(News::Progress(format!("Learning: {steps} of {of} steps"), share));
        }
        Progress::LeftOut(unusable) => left_out(&unusable.path, &unusable.cause),
    });
    let learned = learned.map_err(|error| error.to_string())?;
    learned.warnings.iter().for_each(|warning| tell(News::Warning(format!("Note: {}.", warning.replace('`', "")))));

    let path = voices_folder.join(&file_name);
    let saved =
        std::fs::create_dir_all(voices_folder).and_then(|()| OutputFile::write(&path, learned.rule_file.as_bytes()));
    if let Err(cause) = &saved {
        tell(News::Warning(format!("Could not save {}: {cause}. Save the voice from the Rules page.", path.display())));
    }
    let summary = format!(
        "Learned {name} from {}. It is now this project's rules{}.",
        counted(learned.recordings, "recording"),
        if saved.is_ok() { ", and in the Voice menu" } else { "" },
    );
    Ok(Finished { voice: Preset::learned(&learned.rule_file).map_err(|fault| fault.message)?, summary })
}
