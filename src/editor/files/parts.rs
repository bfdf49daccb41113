//! Choosing one part of a song.

use egui::{RichText, ScrollArea, Ui, vec2};

use crate::editor::file_action::FileAction;
use crate::editor::state::EditorState;
use crate::editor::theme::{self, CONTROL_HEIGHT, GAP};
use crate::editor::widgets::{self, Button, Cut, Icon};
use crate::import::Imported;
use crate::player::Mode;
use crate::plugin::Field;

const ADVICE: &str = "Save the part's notes and drop them on this track. Each note then sings its own syllable.";

pub struct Parts {
    file_name: String,
    song: Imported,
    chosen: usize,
}

impl Parts {
    pub fn new(file_name: String, song: Imported) -> Self {
        Self { file_name, song, chosen: 0 }
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, ui: &Ui, state: &mut EditorState) -> bool {
        let stays = widgets::dialog(ui, "Choose a part", vec2(640.0, 400.0), |ui, mut rest| {
            let mut buttons = widgets::row_from_right(ui, "part buttons", rest.cut_bottom(CONTROL_HEIGHT));
            widgets::label(
                &mut widgets::row(ui, "part advice", rest.cut_bottom(CONTROL_HEIGHT + 2.0 * GAP)),
                ADVICE,
                theme::MUTED,
            );
            ScrollArea::vertical().show(&mut widgets::column(ui, "parts", rest.cut_left(160.0)), |ui| self.list(ui));
            rest.cut_left(theme::PADDING);
            ui.painter().rect_filled(rest, theme::RADIUS, theme::WELL);
            let mut words = widgets::column(ui, "part words", rest.shrink(theme::PADDING));
            ScrollArea::vertical().auto_shrink(false).show(&mut words, |ui| self.preview(ui));
            self.buttons(&mut buttons, state)
        });
        stays.unwrap_or(false)
    }

    fn list(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.y = 2.0;
        for (index, part) in self.song.parts.iter().enumerate() {
            if widgets::menu_item(ui, None, &part.name, index == self.chosen).clicked() {
                self.chosen = index;
            }
        }
    }

    fn preview(&self, ui: &mut Ui) {
        for warning in &self.song.warnings {
            ui.colored_label(theme::WARNING, warning);
        }
        let script = &self.song.parts[self.chosen].script;
        let shown = &script[..script.floor_char_boundary(Field::Script.limit_bytes())];
        ui.label(RichText::new(shown).color(theme::TEXT).line_height(Some(20.0)));
    }

    fn buttons(&self, ui: &mut Ui, state: &mut EditorState) -> bool {
        let part = &self.song.parts[self.chosen];
        let help = "Replaces the script and turns to Sing mode";
        let is_taken = ui.add(Button::new("Sing these words").primary()).on_hover_text(help).clicked();
        if is_taken {
            state.open_text(Field::Script, &format!("{}, {}", self.file_name, part.name), &part.script);
            if *state.text(Field::Script) == *part.script {
                state.start_in(Mode::Sing);
            }
        }
        if ui.add(Button::new("Save the notes as MIDI…").icon(Icon::SAVE)).clicked() {
            state.file_action = Some(FileAction::SaveMidi(part.clone()));
        }
        !ui.add(Button::new("Close").quiet()).clicked() && !is_taken
    }
}
