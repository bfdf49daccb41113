//! A piano keyboard for the mouse.

use egui::accesskit::Role;
use egui::{Align2, CornerRadius, Id, Rect, Sense, Ui, WidgetInfo, pos2, vec2};

use super::{Button, Cut, Icon};
use crate::editor::theme;

const NAMES: [&str; 12] = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];
const WHITE_WIDTH: f32 = 24.0;
const HIGHEST_KEY: u8 = 127;

/// The name of a MIDI key, with 60 as C4.
pub fn key_name(key: u8) -> String {
    format!("{}{}", NAMES[usize::from(key % 12)], i32::from(key / 12) - 1)
}

fn is_black(key: u8) -> bool {
    NAMES[usize::from(key % 12)].len() > 1
}

pub struct Keyboard {
    /// Always a C.
    lowest: u8,
}

impl Default for Keyboard {
    fn default() -> Self {
        Self { lowest: 36 }
    }
}

impl Keyboard {
    /// Gives the key that the pointer holds down. `mark` gives what to print on a key, if anything.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        is_down: impl Fn(u8) -> bool,
        mark: impl Fn(u8) -> Option<String>,
    ) -> Option<u8> {
        let (down, up) = (rect.cut_left(theme::CONTROL_HEIGHT), rect.cut_right(theme::CONTROL_HEIGHT));
        if ui.place(down, Button::icon_only(Icon::LEFT, "Octave down")).clicked() {
            self.lowest = self.lowest.saturating_sub(12);
        }
        if ui.place(up, Button::icon_only(Icon::RIGHT, "Octave up")).clicked() {
            self.lowest = (self.lowest + 12).min(72);
        }

        let keys = self.layout(rect.shrink2(vec2(4.0, 0.0)));
        let (mut is_held, mut activated) = (false, None);
        for &(key, rect) in &keys {
            let response = ui.interact(rect, Id::unique(("key", key)), Sense::CLICK | Sense::DRAG);
            response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Key {}", key_name(key))));
            is_held |= response.is_pointer_button_down_on();
            // A tap can begin and end within one frame, and must still sound.
            if response.clicked() && !is_down(key) {
                activated = Some(key);
                ui.ctx().request_repaint();
            }
            paint_key(ui, key, rect, is_down(key), response.hovered(), mark(key));
        }
        let pointer = ui.ctx().pointer_interact_pos().filter(|_| is_held);
        let held = pointer.and_then(|pointer| keys.iter().rfind(|(_, rect)| rect.contains(pointer)));
        held.map(|&(key, _)| key).or(activated)
    }

    /// The white keys, and then the black ones that lie over them.
    fn layout(&self, rect: Rect) -> Vec<(u8, Rect)> {
        let fitting = (rect.width() / WHITE_WIDTH).max(1.0) as usize;
        let whites: Vec<u8> = (self.lowest..=HIGHEST_KEY).filter(|&key| !is_black(key)).take(fitting).collect();
        let width = rect.width() / whites.len() as f32;
        let edge = |index: usize| rect.left() + index as f32 * width;
        let white = |(index, &key)| (key, Rect::from_x_y_ranges(edge(index)..=edge(index + 1), rect.y_range()));
        let black = |(index, &above): (usize, &u8)| {
            let corner = pos2(edge(index) - 0.32 * width, rect.top());
            (is_black(above - 1))
                .then(|| (above - 1, Rect::from_min_size(corner, vec2(0.64 * width, 0.6 * rect.height()))))
        };
        whites.iter().enumerate().map(white).chain(whites.iter().enumerate().skip(1).filter_map(black)).collect()
    }
}

fn paint_key(ui: &Ui, key: u8, rect: Rect, is_down: bool, is_hovered: bool, mark: Option<String>) {
    let (fill, ink) = match (is_down, is_black(key), is_hovered) {
        (true, ..) => (theme::ACCENT, theme::WELL),
        (false, true, false) => (theme::BACKGROUND, theme::ACCENT),
        (false, true, true) => (theme::HOVERED, theme::ACCENT),
        (false, false, false) => (theme::WHITE_KEY, theme::HOVERED),
        (false, false, true) => (theme::TEXT, theme::HOVERED),
    };
    let rounded_below = CornerRadius { sw: 3, se: 3, ..CornerRadius::ZERO };
    ui.painter().rect_filled(rect.shrink2(vec2(0.6, 0.0)), rounded_below, fill);
    let (text, font) = match mark {
        Some(mark) => (mark, theme::strong(theme::CAPTION)),
        None if key.is_multiple_of(12) => (key_name(key), theme::CAPTION),
        None => return,
    };
    ui.painter().text(rect.center_bottom() - vec2(0.0, 3.0), Align2::CENTER_BOTTOM, text, font, ink);
}
