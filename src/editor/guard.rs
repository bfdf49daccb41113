//! Keeps a panic from the host, which it would abort.

use std::panic::{self, AssertUnwindSafe};

use egui::Ui;

use super::theme;
use super::view::View;
use super::widgets::Button;

/// The texts and their undo live outside the view, so a new one loses nothing.
pub struct Guard {
    open: Box<dyn Fn() -> View + Send>,
    view: Option<View>,
    has_failed: bool,
}

impl Guard {
    pub fn new(open: impl Fn() -> View + Send + 'static) -> Self {
        Self { open: Box::new(open), view: None, has_failed: false }
    }

    pub fn ui(&mut self, ui: &mut Ui) {
        if self.has_failed {
            self.has_failed = !offers_restart(ui);
        } else if panic::catch_unwind(AssertUnwindSafe(|| self.view.get_or_insert_with(&self.open).ui(ui))).is_err() {
            (self.view, self.has_failed) = (None, true);
            ui.ctx().request_repaint();
        }
    }
}

/// Returns whether the offer was taken.
fn offers_restart(ui: &mut Ui) -> bool {
    ui.painter().rect_filled(ui.max_rect(), 0, theme::BACKGROUND);
    let offer = ui.vertical_centered(|ui| {
        ui.add_space(ui.available_height() / 3.0);
        ui.heading("A fault in Locution stopped this window.");
        ui.label("Your words and settings are safe, and the instrument still plays.");
        ui.add(Button::new("Start the window again").primary()).clicked()
    });
    offer.inner
}
