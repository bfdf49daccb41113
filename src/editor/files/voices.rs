//! The built-in voices and the user's own, and the menu of them.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use egui::Ui;

use super::folder::Listing;
use crate::editor::file_action::FileAction;
use crate::editor::notice::Notice;
use crate::editor::state::EditorState;
use crate::editor::task::{Outcome, Task};
use crate::editor::widgets::{self, Icon, capitalised};
use crate::player::PARAMETERS;
use crate::plugin::Field;
use crate::preset::{self, BUILT_IN, Extras, ModelChange, Preset, VoiceModels, learned};

const MENU_WIDTH: f32 = 270.0;

/// A voice that cannot be read is still listed, so that choosing it tells why.
type Named = (String, Outcome<Preset>);

pub struct Voices {
    built_in: Vec<Named>,
    own: Vec<Named>,
    models: VoiceModels,
    task: Task<Vec<Named>>,
    extras: RefCell<Extras>,
}

impl Voices {
    pub fn new(folder: &Path) -> Self {
        let built_in = BUILT_IN.iter().filter_map(|(name, _)| Some((capitalised(name), Ok(Preset::named(name)?))));
        let (built_in, models) = (built_in.collect(), VoiceModels::of_built_in());
        let mut voices = Self { built_in, own: Vec::new(), models, task: Task::default(), extras: RefCell::default() };
        voices.refresh(folder);
        voices
    }

    pub fn refresh(&mut self, folder: &Path) {
        let folder = folder.to_owned();
        self.task = Task::start(move |_| {
            let paths = Listing::of(&folder)?.entries.into_iter().map(|entry| entry.path);
            let is_voice = |path: &PathBuf| preset::EXTENSIONS.iter().any(|it| preset::has_extension(path, it));
            let name = |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            Ok(paths.filter(is_voice).map(|path| (name(&path), Preset::read(&path))).collect())
        });
    }

    /// The folder does not exist until a voice has been saved, so a failure only means that there are none.
    pub fn poll(&mut self, context: &egui::Context) {
        if let Some(own) = self.task.poll(context) {
            self.own = own.unwrap_or_default();
        }
    }

    /// The name of the voice that the project has, if it has one.
    pub fn name_of(&self, state: &EditorState) -> Option<String> {
        let rules = state.text(Field::Rules);
        let learned = self.learned_with(&rules).or_else(|| learned::name(&rules));
        learned.or_else(|| self.current(state)).map(str::to_owned)
    }

    fn readable(&self) -> impl Iterator<Item = (&str, &Preset)> {
        self.own.iter().chain(&self.built_in).filter_map(|(name, voice)| Some((name.as_str(), voice.as_ref().ok()?)))
    }

    /// The name of the saved voice that has these rules.
    fn learned_with(&self, rules: &str) -> Option<&str> {
        self.readable().find(|(_, voice)| voice.rules() == Some(rules)).map(|(name, _)| name)
    }

    fn current(&self, state: &EditorState) -> Option<&str> {
        let model = state.model_in_force();
        let is_set = |voice: &Preset| voice.rules().is_none() && voice.is_set(&state.settings, model);
        let wants_another = |voice: &Preset| self.models.wanted(voice, model).is_some();
        // A voice that names a model is still itself under another, but one that suits this model comes first.
        let matching =
            self.readable().filter(|(_, voice)| is_set(voice) && (voice.model().is_some() || !wants_another(voice)));
        matching.min_by_key(|(_, voice)| wants_another(voice)).map(|(name, _)| name)
    }

    /// Touches only what differs, so that the host writes no needless automation.
    pub fn apply(&self, state: &mut EditorState, voice: &Preset) {
        if let Some(news) = self.set_texts(state, voice) {
            state.notice = Some(Notice::news(news));
        }
        let (mut wanted, known) = (state.settings, self.readable().map(|(_, voice)| voice));
        self.extras.borrow_mut().apply(voice, &mut wanted, state.model_in_force(), known);
        for parameter in PARAMETERS.iter().filter(|it| it.get(&wanted) != it.get(&state.settings)) {
            state.link.change(parameter, parameter.get(&wanted));
        }
    }

    /// Sets the rules and the model, and gives what the user should know of that.
    fn set_texts(&self, state: &mut EditorState, voice: &Preset) -> Option<String> {
        let old_rules = state.text(Field::Rules);
        let has_copy = self.learned_with(&old_rules).is_some();
        if let Some(rules) = voice.rules() {
            state.edit(Field::Rules, rules);
            let is_lost = !has_copy && !old_rules.trim().is_empty() && *old_rules != *rules;
            return is_lost
                .then(|| "The voice took the place of your rules. Undo on the Rules page brings them back.".into());
        }
        if voice.replaces_learned() && learned::name(&old_rules).is_some() {
            if !has_copy {
                return Some(
                    "The learned voice stays, since only this project has it. Save or clear it on the Rules page."
                        .into(),
                );
            }
            state.edit(Field::Rules, "");
        }
        let own_rules = state.text(Field::Rules);
        match self.models.change(voice, state.reader.rules(None), &own_rules) {
            ModelChange::None => {}
            ModelChange::To(model) => drop(state.edit(Field::Model, model)),
            ModelChange::HeldBack(model) => {
                return Some(format!("The model stays, since your rules rely on it. This voice is meant for {model}."));
            }
        }
        None
    }

    pub fn menu(&self, ui: &mut Ui, state: &mut EditorState) {
        let current = self.name_of(state);
        ui.set_min_width(MENU_WIDTH);
        for list in [&self.built_in, &self.own] {
            if let Some(voice) = choose(ui, state, list, current.as_deref()) {
                self.apply(state, voice);
            }
        }
        for (icon, name, file_action) in [
            (Icon::SAVE, "Save this voice…", FileAction::SaveVoice),
            (Icon::FOLDER, "Open a voice…", FileAction::OpenVoice),
            (Icon::PLUS, "Learn your voice…", FileAction::LearnVoice),
        ] {
            if widgets::menu_item(ui, Some(icon), name, false).clicked() {
                state.file_action = Some(file_action);
            }
        }
    }
}

/// One part of the menu. Gives the voice that was clicked, or tells why it cannot be read.
fn choose<'a>(ui: &mut Ui, state: &mut EditorState, list: &'a [Named], current: Option<&str>) -> Option<&'a Preset> {
    if list.is_empty() {
        return None;
    }
    let mut chosen = None;
    ui.columns(2, |columns| {
        for (ui, half) in columns.iter_mut().zip(list.chunks(list.len().div_ceil(2))) {
            let is_clicked = |(name, _): &&Named| widgets::menu_item(ui, None, name, current == Some(name)).clicked();
            chosen = half.iter().filter(is_clicked).fold(chosen, |_, clicked| Some(clicked));
        }
    });
    ui.separator();
    let (name, voice) = chosen?;
    voice
        .as_ref()
        .map_err(|cause| state.notice = Some(Notice::trouble(format!("Could not open {name}: {cause}."))))
        .ok()
}
