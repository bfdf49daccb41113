//! The first three steps, which tick themselves off.

use std::sync::Arc;

use egui::{Align2, Rect, Ui, vec2};

use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::{self, Button, Cut, Icon};
use crate::plugin::{Field, Texts};

pub const HEIGHT: f32 = 52.0;

const STEPS: [(&str, &str); 3] = [
    ("Type your words", "One line is one phrase."),
    ("Press Play or a key", "A key sets the pitch."),
    ("Shape the sound", "Drag a pink dot."),
];

pub struct Guide {
    first_script: Arc<str>,
    done: [bool; STEPS.len()],
}

impl Guide {
    /// Whether the user has yet to write anything.
    pub fn is_needed(state: &EditorState) -> bool {
        state.text(Field::Script) == Texts::of_new_instance()[Field::Script]
    }

    pub fn new(state: &EditorState) -> Self {
        Self { first_script: state.text(Field::Script), done: Default::default() }
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, state: &EditorState, has_changed_a_word: bool) -> bool {
        let now = [
            state.text(Field::Script) != self.first_script,
            state.playhead.is_some(),
            has_changed_a_word || state.sound.is_some(),
        ];
        self.done = std::array::from_fn(|step| self.done[step] || now[step]);
        let current = self.done.iter().position(|done| !done);

        ui.painter().rect_filled(rect, theme::RADIUS, theme::RAISED);
        let close = Rect::from_center_size(rect.cut_right(34.0).center(), egui::Vec2::splat(theme::CONTROL_HEIGHT));
        let width = rect.width() / STEPS.len() as f32;
        for (step, (heading, detail)) in STEPS.into_iter().enumerate() {
            let mut cell = rect.cut_left(width);
            let centre = cell.cut_left(38.0).center() + vec2(2.0, 0.0);
            let is_current = current == Some(step);
            if self.done[step] {
                ui.painter().circle_filled(centre, 10.0, theme::tint(theme::PHONEME));
                Icon::TICK.paint(ui.painter(), centre, theme::PHONEME);
            } else {
                let (fill, ink) =
                    if is_current { (theme::ACCENT, theme::WELL) } else { (theme::HOVERED, theme::MUTED) };
                ui.painter().circle_filled(centre, 10.0, fill);
                ui.painter().text(centre, Align2::CENTER_CENTER, step + 1, theme::strong(theme::CAPTION), ink);
            }
            let mut column = widgets::column(ui, heading, cell.shrink2(vec2(0.0, 10.0)));
            column.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
            column.spacing_mut().item_spacing.y = 2.0;
            widgets::label(&mut column, heading, if is_current { theme::TEXT } else { theme::MUTED });
            column.small(detail);
        }
        !ui.place(close, Button::icon_only(Icon::CLOSE, "Close the guide")).clicked()
    }
}
