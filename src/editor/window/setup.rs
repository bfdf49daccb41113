//! What every opening of the window starts from.

use baseview::dpi::LogicalSize;
use nice_plug::editor::ResizeHint;

use crate::editor::sizes::SMALLEST_SIZE;
use crate::editor::theme;

const SMALLEST_ZOOM: f32 = 0.75;

pub fn smallest_size() -> LogicalSize<f32> {
    LogicalSize::new(SMALLEST_SIZE.x * SMALLEST_ZOOM, SMALLEST_SIZE.y * SMALLEST_ZOOM)
}

/// The host asks once, so this allows for any zoom. The view scrolls if it is given too little room.
pub fn resize_hint() -> ResizeHint {
    ResizeHint::resizable().with_min_logical_size(smallest_size())
}

/// Must come before the first frame.
pub fn prepare(context: &egui::Context) {
    theme::install(context);
    context.options_mut(|options| {
        // Ctrl+Q would end the window, and leave the host's frame open around nothing.
        options.quit_shortcuts.clear();
        // A drag on a knob ends the typing as a click does, so that the host has its keys back.
        options.input_options.surrender_focus_on = egui::SurrenderFocusOn::Presses;
    });
}
