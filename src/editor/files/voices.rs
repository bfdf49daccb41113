//! The built-in voices and the user's own, and the menu of them.

use std::path::Path;

use egui::Ui;

use super::Errand;
use super::folder::Listing;
use crate::editor::desk::Desk;
use crate::editor::notice::Notice;
use crate::editor::task::{Outcome, Task};
use crate::editor::widgets::{self, Icon, capitalised};
use crate::player::Settings;
use crate::preset::{self, BUILT_IN, Preset};
use crate::text_file;

/// A value that has been through the host and back is this close, as a share of its range.
const ROUND_TRIP: f32 = 1e-4;

/// A voice that cannot be read is still listed, so that choosing it tells why.
type Named = (String, Outcome<Preset>);

pub struct Voices {
    built_in: Vec<Named>,
    own: Vec<Named>,
    task: Task<Vec<Named>>,
}

impl Voices {
    pub fn new(folder: &Path) -> Self {
        let built_in = BUILT_IN.iter().filter_map(|(name, _)| Some((capitalised(name), Ok(Preset::named(name)?))));
        let mut voices = Self { built_in: built_in.collect(), own: Vec::new(), task: Task::default() };
        voices.refresh(folder);
        voices
    }

    pub fn refresh(&mut self, folder: &Path) {
        let folder = folder.to_owned();
        self.task = Task::start(move |_| {
            let paths = Listing::of(&folder)?.entries.into_iter().map(|entry| entry.path);
            let presets =
                paths.filter(|path| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(preset::EXTENSION)));
            Ok(presets
                .map(|path| (path.file_stem().unwrap_or_default().to_string_lossy().into_owned(), read(&path)))
                .collect())
        });
    }

    /// The folder does not exist until a voice has been saved, so a failure only means that there are none.
    pub fn poll(&mut self, context: &egui::Context) {
        if let Some(own) = self.task.poll(context) {
            self.own = own.unwrap_or_default();
        }
    }

    /// The name of the voice that the settings have, if it has one.
    pub fn name_of(&self, settings: &Settings) -> Option<&str> {
        let is_set = |voice: &Preset| {
            voice.values().iter().all(|&(parameter, value)| {
                let (min, max) = parameter.range();
                (parameter.get(settings) - value).abs() <= ROUND_TRIP * (max - min)
            })
        };
        let mut all = self.own.iter().chain(&self.built_in);
        all.find(|(_, voice)| voice.as_ref().is_ok_and(is_set)).map(|(name, _)| name.as_str())
    }

    pub fn menu(&self, ui: &mut Ui, desk: &mut Desk) {
        let current = self.name_of(&desk.settings);
        for list in [&self.built_in, &self.own].into_iter().filter(|list| !list.is_empty()) {
            for (name, voice) in list {
                match (widgets::menu_item(ui, None, name, current == Some(name)).clicked(), voice) {
                    (true, Ok(voice)) => apply(desk, voice),
                    (true, Err(cause)) => {
                        desk.notice = Some(Notice::trouble(format!("Could not open {name}: {cause}.")))
                    }
                    (false, _) => {}
                }
            }
            ui.separator();
        }
        for (icon, name, errand) in
            [(Icon::SAVE, "Save this voice…", Errand::SaveVoice), (Icon::FOLDER, "Open a voice…", Errand::OpenVoice)]
        {
            if widgets::menu_item(ui, Some(icon), name, false).clicked() {
                desk.errand = Some(errand);
            }
        }
    }
}

pub fn read(path: &Path) -> Outcome<Preset> {
    let text = text_file::read(path, preset::MAX_BYTES).map_err(|error| error.to_string())?;
    Preset::parse(&text).map_err(|fault| format!("line {}: {}", fault.span.line_and_column(&text).0, fault.message))
}

/// Touches only what differs, so that the host writes no needless automation.
pub fn apply(desk: &Desk, voice: &Preset) {
    for &(parameter, value) in
        voice.values().iter().filter(|(parameter, value)| parameter.get(&desk.settings) != *value)
    {
        desk.link.change(parameter, value);
    }
}
