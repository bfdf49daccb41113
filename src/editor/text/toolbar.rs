//! The buttons over a text, which let it be changed by mouse alone.

use egui::{Rect, Ui};

use crate::editor::file_action::FileAction;
use crate::editor::history::History;
use crate::editor::state::EditorState;
use crate::editor::widgets::{self, Button, Icon};
use crate::plugin::Field;

/// Below this width the buttons keep only their icons.
const ROOMY: f32 = 680.0;

/// Gives the room that is left on the left.
pub fn toolbar(ui: &mut Ui, rect: Rect, state: &mut EditorState, field: Field) -> Rect {
    let mut row = widgets::row_from_right(ui, "toolbar", rect);
    row.spacing_mut().item_spacing.x = 2.0;
    let opens = if field == Field::Script {
        "Open a text, a score, a karaoke file, a singing project or a recording"
    } else {
        "Open a file"
    };
    for (icon, name, help, file_action) in [
        (Icon::SAVE, "Save", "Save a copy as a file. The project always keeps its own.", FileAction::SaveText(field)),
        (Icon::FOLDER, "Open", opens, FileAction::OpenText(field)),
        (Icon::PASTE, "Paste", "Paste the clipboard at the caret", FileAction::Paste(field)),
    ] {
        let button =
            if rect.width() < ROOMY { Button::icon_only(icon, name) } else { Button::new(name).icon(icon).quiet() };
        if row.add(button).on_hover_text(help).clicked() {
            state.file_action = Some(file_action);
        }
    }
    undo_buttons(&mut row, state, field);
    row.available_rect_before_wrap()
}

/// For a row that is filled from the right.
pub fn undo_buttons(row: &mut Ui, state: &mut EditorState, field: Field) {
    let (can_undo, can_redo) = state.can_undo_and_redo(field);
    if row.add_enabled(can_redo, Button::icon_only(Icon::REDO, "Redo")).clicked() {
        state.step_history(field, History::redo);
    }
    if row.add_enabled(can_undo, Button::icon_only(Icon::UNDO, "Undo")).clicked() {
        state.step_history(field, History::undo);
    }
}
