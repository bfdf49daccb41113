//! Opening a recording: its analysis, the dialog that shows how far that is, and its new line.

use std::error::Error;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use egui::{ProgressBar, Ui, vec2};

use super::folder::name_of;
use crate::analysis::copy::RATE;
use crate::analysis::progress::Progress;
use crate::editor::notice::Notice;
use crate::editor::parameter_panel::parameter;
use crate::editor::state::EditorState;
use crate::editor::task::Cancel;
use crate::editor::theme::{self, CONTROL_HEIGHT};
use crate::editor::widgets::{self, Button, Cut, key_name};
use crate::player::Mode;
use crate::plugin::{Field, NoRoom};
use crate::recorded::{Clip, name_for};

/// The name of the file that is being analysed, and the share that is done.
#[derive(Clone, Default)]
pub struct Status(Arc<Mutex<Option<(String, f32)>>>);

impl Status {
    /// Returns whether the user has cancelled the work.
    pub fn show(&self, ui: &Ui) -> bool {
        let Some((name, share)) = self.lock().clone() else { return false };
        let is_cancelled = widgets::dialog(ui, "Analysing the recording", vec2(420.0, 130.0), |ui, mut rest| {
            widgets::label(&mut widgets::row(ui, "recording", rest.cut_top(CONTROL_HEIGHT)), name, theme::MUTED);
            let bar = ProgressBar::new(share).fill(theme::ACCENT).desired_height(6.0);
            widgets::row(ui, "progress", rest.cut_top(CONTROL_HEIGHT)).add(bar);
            let mut buttons = widgets::row_from_right(ui, "answers", rest.cut_bottom(CONTROL_HEIGHT));
            buttons.add(Button::new("Cancel")).clicked()
        });
        is_cancelled.unwrap_or(true)
    }

    fn lock(&self) -> MutexGuard<'_, Option<(String, f32)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub fn analyse(path: &Path, room_seconds: f32, status: &Status, cancel: &Cancel) -> Result<Clip, Box<dyn Error>> {
    *status.lock() = Some((name_of(path), 0.0));
    let goes_on = |share| {
        status.lock().iter_mut().for_each(|(_, done)| *done = share);
        !cancel.is_set()
    };
    let recording = Clip::read(path, &Progress::new(&goes_on))?;
    if recording.samples.len() as f32 > room_seconds * RATE as f32 {
        return Err(NoRoom.into());
    }
    Ok(Clip::analyse(&recording, &Progress::new(&goes_on))?)
}

/// It gets a line at the end, so that the other phrases keep their numbers, unless a line names it already.
pub fn add(state: &mut EditorState, path: &Path, clip: Clip) {
    let (file, key) = (name_of(path), key_name(clip.key()));
    let name = match state.link.add_recording(&name_for(path), clip) {
        Ok(name) => name,
        Err(cause) => return state.notice = Some(Notice::trouble(format!("Could not open {file}: {cause}."))),
    };
    let find = |state: &mut EditorState| {
        state.parsed().phrases.iter().position(|it| it.recording.as_ref().is_some_and(|(named, _)| *named == name))
    };
    if find(state).is_none() {
        let script = state.text(Field::Script);
        let gap = if script.is_empty() || script.ends_with('\n') { "" } else { "\n" };
        let script = format!("{script}{gap}@recording={name} ");
        if !state.edit(Field::Script, &script) {
            return;
        }
        state.move_caret(Field::Script, script.len());
    }
    let Some(line) = find(state) else { return };
    state.show_line(line);
    let (phrase, number) = (parameter("phrase"), line as f32 + 1.0);
    if matches!(state.settings.mode, Mode::Speak | Mode::Scrub) && number <= phrase.range().1 {
        state.link.change(phrase, number);
    }
    let advice = "To have it sung, type its words after its name.";
    state.notice = Some(Notice::news(format!("{file} is phrase {number}, and has its own pitch on {key}. {advice}")));
}
