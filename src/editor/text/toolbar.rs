//! The buttons over a text, which let it be changed by mouse alone.

use egui::{Rect, Ui};

use crate::editor::desk::Desk;
use crate::editor::files::Errand;
use crate::editor::history::History;
use crate::editor::widgets::{self, Button, Icon};
use crate::plugin::Field;

/// Below this width the buttons keep only their icons.
const ROOMY: f32 = 680.0;

/// Gives the room that is left on the left.
pub fn toolbar(ui: &mut Ui, rect: Rect, desk: &mut Desk, field: Field) -> Rect {
    let mut row = widgets::row_from_right(ui, "toolbar", rect);
    row.spacing_mut().item_spacing.x = 2.0;
    let opens = if field == Field::Script {
        "Open a text, a score, a karaoke file, a singing project or a recording"
    } else {
        "Open a file"
    };
    for (icon, name, help, errand) in [
        (Icon::SAVE, "Save", "Save a copy as a file. The project always keeps its own.", Errand::SaveText(field)),
        (Icon::FOLDER, "Open", opens, Errand::OpenText(field)),
        (Icon::PASTE, "Paste", "Paste the clipboard at the caret", Errand::Paste(field)),
    ] {
        let button =
            if rect.width() < ROOMY { Button::icon_only(icon, name) } else { Button::new(name).icon(icon).quiet() };
        if row.add(button).on_hover_text(help).clicked() {
            desk.errand = Some(errand);
        }
    }
    undo_buttons(&mut row, desk, field);
    row.available_rect_before_wrap()
}

/// For a row that is filled from the right.
pub fn undo_buttons(row: &mut Ui, desk: &mut Desk, field: Field) {
    let (can_undo, can_redo) = desk.can_travel(field);
    if row.add_enabled(can_redo, Button::icon_only(Icon::REDO, "Redo")).clicked() {
        desk.travel(field, History::redo);
    }
    if row.add_enabled(can_undo, Button::icon_only(Icon::UNDO, "Undo")).clicked() {
        desk.travel(field, History::undo);
    }
}
