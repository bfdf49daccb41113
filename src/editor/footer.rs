//! Play, the keyboard and the output.

use egui::accesskit::Role;
use egui::{Id, Rect, Sense, Ui, Vec2, WidgetInfo, vec2};

use super::parameter_panel;
use super::sizes::SIDE_WIDTH;
use super::state::EditorState;
use super::theme::{self, GAP};
use super::widgets::{self, Cut, Icon, Keyboard, Meter};
use crate::player::{FIRST_PHRASE_KEY, Mode};

const PLAY_RADIUS: f32 = 24.0;

#[derive(Default)]
pub struct Footer {
    keyboard: Keyboard,
    meter: Meter,
    held_key: Option<u8>,
}

impl Footer {
    pub fn show(&mut self, ui: &mut Ui, mut rest: Rect, state: &mut EditorState) {
        let mut output = widgets::card(ui, rest.cut_right(SIDE_WIDTH));
        rest.cut_right(GAP);
        let mut playing = widgets::card(ui, rest);
        play_button(ui, playing.cut_left(2.0 * PLAY_RADIUS + GAP), state);
        self.keyboard(ui, playing.with_max_x(playing.right() + GAP), state);
        let gain = output.cut_right(output.width() / 3.0);
        self.meter.show(ui, output.shrink2(vec2(0.0, GAP)), state.link.take_peak());
        parameter_panel::knob(ui, gain.translate(vec2(0.0, -1.0)), state, "gain");
    }

    fn keyboard(&mut self, ui: &mut Ui, rect: Rect, state: &mut EditorState) {
        let keyed_phrases = if state.settings.mode == Mode::Keys { state.parsed().phrases.len() } else { 0 };
        let mark = |key: u8| {
            let line = usize::from(key.checked_sub(FIRST_PHRASE_KEY)?);
            (line < keyed_phrases).then(|| (line + 1).to_string())
        };
        let held = self.keyboard.show(ui, rect, |key| state.link.is_down(key), mark);
        if held != self.held_key {
            // The new key first, so that a slide along the keys is legato.
            held.into_iter().for_each(|key| state.link.press(key));
            self.held_key.into_iter().for_each(|key| state.link.release(key));
            self.held_key = held;
            ui.ctx().request_repaint();
        }
    }
}

fn play_button(ui: &mut Ui, room: Rect, state: &mut EditorState) {
    let is_playing = state.is_previewing();
    let (icon, name) = if is_playing { (Icon::STOP, "Stop") } else { (Icon::PLAY, "Play") };
    let rect = Rect::from_center_size(room.center(), Vec2::splat(2.0 * PLAY_RADIUS));
    let response = ui.interact(rect, Id::unique("play"), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
    let glow = if response.hovered() || response.has_focus() { 0.3 } else { 0.0 };
    ui.painter().circle_filled(rect.center(), PLAY_RADIUS, theme::ACCENT.lerp_to_gamma(theme::TEXT, glow));
    icon.paint_scaled(ui.painter(), rect.center(), 1.9, theme::WELL);
    if response.on_hover_text("Speak the phrase that the timeline shows").clicked() {
        if is_playing { state.stop() } else { state.play() }
    }
}
