//! The corner by which the window is resized. Many hosts give a plugin's window no edge to drag.

use egui::{Align2, CursorIcon, Id, Sense, Ui, Vec2, ViewportCommand};

use crate::editor::sizes::SMALLEST_SIZE;
use crate::editor::theme;
use crate::editor::widgets::Icon;

const SIDE: f32 = 16.0;

pub fn show(ui: &Ui) {
    let rect = Align2::RIGHT_BOTTOM.align_size_within_rect(Vec2::splat(SIDE), ui.ctx().viewport_rect());
    let response =
        ui.interact(rect, Id::unique("resize"), Sense::DRAG).on_hover_and_drag_cursor(CursorIcon::ResizeNwSe);
    Icon::GRIP.paint(
        ui.painter(),
        rect.center() + Vec2::ONE,
        if response.hovered() { theme::TEXT } else { theme::FAINT },
    );
    if let Some(pointer) = response.interact_pointer_pos() {
        let size = pointer.to_vec2() + Vec2::splat(SIDE / 2.0);
        ui.send_viewport_cmd(ViewportCommand::InnerSize(size.round().max(SMALLEST_SIZE)));
    }
}
