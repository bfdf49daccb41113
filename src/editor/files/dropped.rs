//! Files that are dragged onto the window.

use std::path::Path;

use egui::{Align2, Id, LayerId, Order, Stroke, StrokeKind, Ui};

use super::browser::Choice;
use super::{Errand, Files};
use crate::editor::desk::Desk;
use crate::editor::notice::Notice;
use crate::editor::theme;
use crate::plugin::Field;
use crate::preset;

impl Files {
    /// Opens a dropped file as Open would. Plain text goes to the text that is `shown`.
    pub fn take_dropped(&mut self, ui: &Ui, desk: &mut Desk, shown: Field) {
        let (is_hovering, dropped) =
            ui.input(|input| (!input.raw.hovered_files.is_empty(), input.raw.dropped_files.clone()));
        if is_hovering {
            paint_invitation(ui);
        }
        match &dropped[..] {
            [] => return,
            [_] if self.task.is_running() => {
                desk.notice = Some(Notice::trouble("Another file is still being worked on."))
            }
            [file] => {
                (self.browser, self.parts, desk.notice) = (None, None, None);
                let choice = Choice { path: file.path().to_owned(), may_replace: false };
                self.carry_out(errand_for(file.path(), shown), choice, desk);
            }
            _ => desk.notice = Some(Notice::trouble("Drop one file at a time.")),
        }
        ui.ctx().request_repaint();
    }
}

fn errand_for(path: &Path, shown: Field) -> Errand {
    match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        preset::EXTENSION => Errand::OpenVoice,
        "rules" => Errand::OpenText(Field::Rules),
        "dict" | "csv" => Errand::OpenText(Field::Pronunciations),
        "txt" => Errand::OpenText(shown),
        _ => Errand::OpenText(Field::Script),
    }
}

fn paint_invitation(ui: &Ui) {
    let painter = ui.ctx().layer_painter(LayerId::new(Order::Tooltip, Id::unique("drop")));
    let rect = ui.ctx().viewport_rect().shrink(theme::GAP);
    let edge = Stroke::new(2.0, theme::ACCENT);
    painter.rect(rect, theme::RADIUS, theme::BACKGROUND.gamma_multiply(0.85), edge, StrokeKind::Inside);
    painter.text(rect.center(), Align2::CENTER_CENTER, "Drop to open", theme::SCRIPT, theme::TEXT);
}
