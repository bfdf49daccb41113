//! Faults, underlined in place and explained under the text.

use egui::{Color32, Rect, Response, Stroke, Ui, pos2, vec2};

use super::Geometry;
use crate::diagnostic::Diagnostic;
use crate::editor::parsed_script::touches;
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::{self, Button};
use crate::plugin::Field;

const WAVE_STEP: f32 = 2.5;

fn colour(fault: &Diagnostic) -> Color32 {
    if fault.is_error() { theme::ERROR } else { theme::WARNING }
}

pub fn explanation(fault: &Diagnostic) -> String {
    match &fault.suggestion {
        Some(suggestion) => format!("{}; {suggestion}", fault.message),
        None => fault.message.clone(),
    }
}

pub(super) fn underline(ui: &Ui, text_box: &Response, geometry: &Geometry, faults: &[Diagnostic]) {
    let visible = geometry.visible(ui);
    let mut hovered = None;
    for fault in faults.iter().filter(|fault| fault.span.end >= visible.start && fault.span.start <= visible.end) {
        for rect in geometry.rects(fault.span).filter(|&rect| ui.is_rect_visible(rect.expand(1.0))) {
            let steps = (rect.width() / WAVE_STEP).max(3.0) as usize;
            let point =
                |step: usize| pos2(rect.left() + step as f32 * WAVE_STEP, rect.bottom() - (step % 2 * 2) as f32);
            ui.painter().line((0..=steps).map(point).collect(), Stroke::new(1.2, colour(fault)));
            if text_box.hover_pos().is_some_and(|pointer| rect.expand2(vec2(2.0, 3.0)).contains(pointer)) {
                hovered = Some(fault);
            }
        }
    }
    if let Some(fault) = hovered {
        text_box.clone().on_hover_text_at_pointer(explanation(fault));
    }
}

pub fn fault_at_caret(state: &EditorState, field: Field) -> Option<Diagnostic> {
    let caret = state.carets[field].selection?.start;
    state.faults(field).into_iter().find(|fault| touches(fault.span, caret))
}

/// The fault at the caret, or else the first, or else `advice`.
pub fn show_status(ui: &mut Ui, rect: Rect, state: &mut EditorState, field: Field, advice: &str) {
    match fault_at_caret(state, field).or_else(|| state.faults(field).into_iter().next()) {
        Some(fault) => show_fault(ui, rect, state, field, &fault),
        None => drop(widgets::label(&mut widgets::row(ui, "advice", rect), advice, theme::FAINT)),
    }
}

/// Its place and cause, and a button that mends it if that is possible.
fn show_fault(ui: &mut Ui, rect: Rect, state: &mut EditorState, field: Field, fault: &Diagnostic) {
    let mut buttons = widgets::row_from_right(ui, "mending", rect);
    if let Some(replacement) = &fault.replacement {
        let name = if replacement.is_empty() { "Remove it".to_owned() } else { format!("Change to {replacement}") };
        if buttons.add(Button::new(&name).primary()).clicked() {
            state.replace(field, fault.span, replacement);
        }
    }
    let mut row = widgets::row(ui, "fault", buttons.available_rect_before_wrap());
    // The number that stands beside the line. A script numbers only its phrases.
    let number = match field {
        Field::Script => state.parsed().line_at(fault.span.start).map(|line| line + 1),
        _ => Some(fault.span.line_and_column(&state.text(field)).0),
    };
    let name = number.map_or("Show".to_owned(), |number| format!("Line {number}"));
    if row.add(Button::new(&name)).on_hover_text("Go to the fault").clicked() {
        state.move_caret(field, fault.span.start);
    }
    widgets::label(&mut row, explanation(fault), colour(fault));
}
