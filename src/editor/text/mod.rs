//! The editor for the script, the rules and the pronunciations.

mod faults;
mod geometry;
mod style;
mod toolbar;

use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditOutput;
use egui::{Align2, Event, Frame, Id, Key, Margin, Modifiers, Rect, ScrollArea, Shape, Stroke, TextBuffer, TextEdit};
use egui::{Ui, vec2};

use super::history::{Difference, History};
use super::state::{Caret, EditorState};
use super::{theme, widgets};
use crate::diagnostic::Span;
use crate::plugin::Field;
pub use faults::{explanation, fault_at_caret, show_status};
pub use geometry::Geometry;
pub use style::{Mark, Style, code_marks};
pub use toolbar::{toolbar, undo_buttons};

/// Typing with no longer pause than this is undone in one step.
const TYPING_PAUSE_SECONDS: f64 = 1.0;
pub const BAR_HEIGHT: f32 = 34.0;

/// What one kind of text adds to the plain box.
pub trait Decor {
    const FIELD: Field;
    const NAME: &str;
    const HINT: &str;
    const STYLE: Style;

    /// The stretches that have their own colour or room before them, in order.
    fn marks(&mut self, ui: &Ui, state: &mut EditorState, text: &str) -> Vec<Mark>;

    /// Fills the gutter and paints over the text. Gives the shapes that belong behind it.
    fn decorate(&mut self, ui: &mut Ui, _: &mut EditorState, geometry: &Geometry) -> Vec<Shape> {
        geometry.paint_line_numbers(ui);
        Vec::new()
    }
}

#[derive(Default)]
pub struct TextBox {
    /// The text that the last key left, and when.
    typed: Option<(String, f64)>,
}

impl TextBox {
    /// Returns whether the user clicked in the text, typed, or moved the caret.
    pub fn show<D: Decor>(&mut self, ui: &mut Ui, rect: Rect, state: &mut EditorState, decor: &mut D) -> bool {
        let id = Id::unique(D::NAME);
        take_keys(ui, id, state, D::FIELD);
        ui.painter().rect_filled(rect, theme::RADIUS, theme::WELL);
        let mut ui = widgets::column(ui, D::NAME, rect);
        ui.shrink_clip_rect(rect);
        // The box's own caret would be as tall as a line together with the phonemes under it.
        ui.visuals_mut().text_cursor.stroke = Stroke::NONE;
        let scrolled = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(&mut ui, |ui| {
            let behind = ui.painter().add(Shape::Noop);
            let before = state.carets[D::FIELD];
            state.carets[D::FIELD].wants_sight = false;
            let output = self.edit(ui, id, rect.height(), state, decor);
            let geometry = Geometry::new(&output.galley, output.galley_pos, D::STYLE);
            let selection = state.carets[D::FIELD].selection;
            if let Some(caret) = output.cursor_range.map(|range| geometry.caret(range.primary)) {
                ui.painter().rect_filled(caret.expand2(vec2(0.75, 0.0)), 0, theme::ACCENT);
            }
            if let Some(selection) = selection.filter(|_| before.wants_sight) {
                ui.scroll_to_rect(geometry.line_rect(selection.start).expand2(vec2(0.0, theme::GAP)), None);
            }
            let shapes = decor.decorate(ui, state, &geometry);
            ui.painter().set(behind, shapes);
            faults::underline(ui, &output.response, &geometry, &state.faults(D::FIELD));
            output.response.clicked()
                || output.response.changed()
                || selection != before.selection
                || before.wants_sight
        });
        scrolled.inner
    }

    fn edit<D: Decor>(
        &mut self,
        ui: &mut Ui,
        id: Id,
        height: f32,
        state: &mut EditorState,
        decor: &mut D,
    ) -> TextEditOutput {
        let old = state.text(D::FIELD);
        let mut text = old.to_string();
        if std::mem::take(&mut state.carets[D::FIELD].is_moved) {
            let cursor = |byte| CCursor::new(old[..old.floor_char_boundary(byte)].chars().count());
            let mut box_state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
            let selection = state.carets[D::FIELD].selection;
            box_state
                .cursor
                .set_char_range(selection.map(|span| CCursorRange::two(cursor(span.start), cursor(span.end))));
            box_state.store(ui.ctx(), id);
        }
        let mut layouter = |ui: &Ui, text: &dyn TextBuffer, width: f32| {
            let marks = decor.marks(ui, state, text.as_str());
            ui.painter().layout_job(D::STYLE.job(text.as_str(), &marks, width))
        };
        let top = (theme::GAP - D::STYLE.text_top()).max(0.0) as i8;
        let output = TextEdit::multiline(&mut text)
            .id(id)
            .font(D::STYLE.font)
            .hint_text(egui::RichText::new(D::HINT).font(D::STYLE.font).line_height(Some(D::STYLE.line_height)))
            .frame(Frame::NONE.inner_margin(Margin { left: D::STYLE.gutter, right: 14, top, bottom: 10 }))
            .desired_width(f32::INFINITY)
            .desired_rows(1)
            .align(Align2::LEFT_TOP)
            .min_size(vec2(0.0, height))
            .layouter(&mut layouter)
            .show(ui);
        output.response.response.clone().accessible_name(D::NAME);

        if *old != *text && !self.hand_over(ui, state, D::FIELD, &text) {
            state.carets[D::FIELD].is_moved = true;
        } else if let Some(range) = output.state.cursor.char_range().filter(|_| output.response.has_focus()) {
            let [start, end] = range.sorted_cursors().map(|cursor| text.byte_index_from_char_index(cursor.index).0);
            state.carets[D::FIELD] = Caret { selection: Some(Span::new(start, end)), ..Caret::default() };
        }
        output
    }

    fn hand_over(&mut self, ui: &Ui, state: &mut EditorState, field: Field, text: &str) -> bool {
        let (old, now) = (state.text(field), ui.input(|input| input.time));
        let difference = Difference::between(&old, text);
        let is_one_key =
            old[difference.old.range()].chars().count() <= 1 && text[difference.new.range()].chars().count() <= 1;
        let follows_typing =
            self.typed.take().is_some_and(|(left, then)| *left == *old && now - then < TYPING_PAUSE_SECONDS);
        if text[difference.new.range()].chars().count() <= 1 {
            self.typed = Some((text.to_owned(), now));
        }
        if is_one_key && follows_typing { state.amend(field, text) } else { state.edit(field, text) }
    }
}

/// Takes undo and redo before the box can, since its own history knows nothing of the other panels.
fn take_keys(ui: &Ui, id: Id, state: &mut EditorState, field: Field) {
    let has_focus = ui.memory(|memory| memory.has_focus(id));
    if !has_focus && are_keys_taken(ui) {
        return;
    }
    obey_undo_keys(ui, state, field);

    ui.input_mut(|input| {
        for event in &mut input.events {
            let (Event::Text(text) | Event::Paste(text)) = event else { continue };
            *text = with_plain_line_ends(text);
            if text.len() > field.limit_bytes() {
                text.clear();
                state.refuse_length(field);
            }
        }
    });
}

/// For a page that changes a text without showing it.
pub fn take_undo_keys(ui: &Ui, state: &mut EditorState, field: Field) {
    if !are_keys_taken(ui) {
        obey_undo_keys(ui, state, field);
    }
}

fn are_keys_taken(ui: &Ui) -> bool {
    ui.ctx().text_edit_focused() || ui.memory(|memory| memory.top_modal_layer().is_some())
}

fn obey_undo_keys(ui: &Ui, state: &mut EditorState, field: Field) {
    let take = |modifiers, key| ui.input_mut(|input| input.count_and_consume_key(modifiers, key));
    let redos = take(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z) + take(Modifiers::COMMAND, Key::Y);
    (0..take(Modifiers::COMMAND, Key::Z)).for_each(|_| state.step_history(field, History::undo));
    (0..redos).for_each(|_| state.step_history(field, History::redo));
}

pub fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n")
}
