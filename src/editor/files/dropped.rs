//! Files that are dragged onto the window.

use std::path::Path;

use egui::{Align2, Id, LayerId, Order, Stroke, StrokeKind, Ui};

use super::Files;
use super::browser::Choice;
use crate::editor::file_action::FileAction;
use crate::editor::notice::Notice;
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::plugin::Field;
use crate::preset;

impl Files {
    /// Opens a dropped file as Open would. Plain text goes to the text that is `shown`.
    pub fn take_dropped(&mut self, ui: &Ui, state: &mut EditorState, shown: Field) {
        let (is_hovering, dropped) =
            ui.input(|input| (!input.raw.hovered_files.is_empty(), input.raw.dropped_files.clone()));
        if is_hovering {
            paint_invitation(ui);
        }
        match &dropped[..] {
            [] => return,
            [_] if self.task.is_running() => {
                state.notice = Some(Notice::trouble("Another file is still being worked on."))
            }
            [file] => {
                (self.browser, self.parts, state.notice) = (None, None, None);
                let choice = Choice { path: file.path().to_owned(), may_replace: false };
                self.carry_out(action_for(file.path(), shown), choice, state);
            }
            _ => state.notice = Some(Notice::trouble("Drop one file at a time.")),
        }
        ui.ctx().request_repaint();
    }
}

fn action_for(path: &Path, shown: Field) -> FileAction {
    match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        preset::EXTENSION => FileAction::OpenVoice,
        "rules" => FileAction::OpenRulesOrVoice,
        "dict" | "csv" => FileAction::OpenText(Field::Pronunciations),
        "txt" => FileAction::OpenText(shown),
        _ => FileAction::OpenText(Field::Script),
    }
}

fn paint_invitation(ui: &Ui) {
    let painter = ui.ctx().layer_painter(LayerId::new(Order::Tooltip, Id::unique("drop")));
    let rect = ui.ctx().viewport_rect().shrink(theme::GAP);
    let edge = Stroke::new(2.0, theme::ACCENT);
    painter.rect(rect, theme::RADIUS, theme::BACKGROUND.gamma_multiply(0.85), edge, StrokeKind::Inside);
    painter.text(rect.center(), Align2::CENTER_CENTER, "Drop to open", theme::SCRIPT, theme::TEXT);
}
