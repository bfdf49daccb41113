//! A value that is dragged, shown as a knob or as a slider.

use std::f32::consts::PI;

use egui::accesskit::Action;
use egui::text::CCursorRange;
use egui::{Align, Align2, Color32, CursorIcon, EventFilter, Id, Key, Rect, Response, Sense, Shape, Stroke, TextEdit};
use egui::{Event, MouseWheelUnit, Ui, Vec2, WidgetInfo, pos2, vec2};

use super::Cut;
use super::button::paint_focus;
use crate::editor::theme;

/// The points of travel that take a knob from one end to the other.
const KNOB_TRAVEL: f32 = 180.0;
/// How much finer a drag is with Shift held.
const FINE: f32 = 0.1;
/// The points of a touchpad's scrolling that count as one notch of a wheel.
const NOTCH_POINTS: f32 = 20.0;
const SPIN_SECONDS: f64 = 0.5;
const KNOB_RADIUS: f32 = 18.0;
const TEXT_HEIGHT: f32 = 14.0;

/// Every position runs from 0 to 1.
pub struct Dial<'a> {
    pub name: &'a str,
    /// The name under a knob, where the whole one has no room.
    pub label: &'a str,
    pub help: &'a str,
    /// The value with its unit.
    pub text: &'a str,
    pub value: f32,
    pub position: f32,
    /// Where the lit part of the track starts.
    pub origin: f32,
    /// How far an arrow key or a notch of the wheel moves it.
    pub step: f32,
    /// It is dimmed when it has no effect, but can still be set.
    pub has_effect: bool,
}

/// What the user did to a dial.
pub enum Turn {
    /// One of the many positions of a drag.
    Dragged {
        to: f32,
        is_first: bool,
    },
    Stepped(f32),
    Reset,
    Typed(String),
}

impl Dial<'_> {
    pub fn knob(&self, ui: &mut Ui, mut rect: Rect) -> Option<Turn> {
        let value_rect = rect.cut_bottom(TEXT_HEIGHT);
        let response = self.interact(ui, rect).on_hover_and_drag_cursor(CursorIcon::ResizeVertical);
        let name_rect = rect.cut_bottom(TEXT_HEIGHT);
        let painter = ui.painter();
        let centre = pos2(rect.center().x, rect.bottom() - KNOB_RADIUS + 1.0);
        let direction = |position: f32| Vec2::angled(PI * (0.75 + 1.5 * position));
        let arc = |from: f32, to: f32, colour: Color32| {
            let points = (0..=32).map(|step| centre + KNOB_RADIUS * direction(from + (to - from) * step as f32 / 32.0));
            painter.add(Shape::line(points.collect(), Stroke::new(3.0, colour)));
        };
        arc(0.0, 1.0, theme::WELL);
        if (self.position - self.origin).abs() > 0.004 {
            arc(self.origin, self.position, self.lit());
        }
        painter.circle_filled(centre + KNOB_RADIUS * direction(self.position), 1.5, self.lit());
        let cap = if response.hovered() || response.dragged() { theme::HOVERED } else { theme::RAISED };
        painter.circle(centre, KNOB_RADIUS - 5.0, cap, Stroke::new(1.0, theme::HOVERED));
        let pointer = [4.0, KNOB_RADIUS - 6.0].map(|radius| centre + radius * direction(self.position));
        painter.line_segment(pointer, Stroke::new(2.0, self.ink(theme::TEXT)));
        painter.text(name_rect.center(), Align2::CENTER_CENTER, self.label, theme::CAPTION, self.ink(theme::MUTED));

        let moved = response.drag_delta();
        let turn = self.turn(ui, &response, (moved.x - moved.y) / KNOB_TRAVEL).or_else(|| self.wheel(ui, &response));
        turn.or(self.readout(ui, value_rect, Align::Center))
    }

    pub fn slider(&self, ui: &mut Ui, mut rect: Rect) -> Option<Turn> {
        let mut heading = rect.cut_top(TEXT_HEIGHT);
        let value_rect = heading.cut_right(56.0);
        let response = self.interact(ui, rect).on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal);
        let painter = ui.painter();
        painter.text(heading.left_center(), Align2::LEFT_CENTER, self.name, theme::CAPTION, theme::MUTED);
        let at = |position: f32| rect.shrink2(vec2(6.0, 0.0)).lerp_inside(vec2(position, 0.5));
        painter.line_segment([rect.left_center(), rect.right_center()], Stroke::new(3.0, theme::WELL));
        painter.line_segment([at(self.origin), at(self.position)], Stroke::new(3.0, self.lit()));
        let is_moved = (self.position - self.origin).abs() > 1e-4;
        let handle = if response.hovered() {
            theme::TEXT
        } else if is_moved {
            self.lit()
        } else {
            theme::FAINT
        };
        painter.circle_filled(at(self.position), 5.0, handle);

        self.turn(ui, &response, response.drag_delta().x / rect.width()).or(self.readout(ui, value_rect, Align::Max))
    }

    fn lit(&self) -> Color32 {
        if self.has_effect { theme::ACCENT } else { theme::FAINT }
    }

    fn ink(&self, colour: Color32) -> Color32 {
        if self.has_effect { colour } else { colour.gamma_multiply(0.5) }
    }

    fn id(&self) -> Id {
        Id::unique(("dial", self.name))
    }

    fn interact(&self, ui: &Ui, rect: Rect) -> Response {
        let response = ui.interact(rect, self.id(), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::slider(true, self.value.into(), self.name));
        ui.ctx().accesskit_node_builder(response.id, |node| {
            node.add_action(Action::Increment);
            node.add_action(Action::Decrement);
        });
        paint_focus(ui, &response);
        response.on_hover_ui(|ui| {
            ui.colored_label(theme::TEXT, self.help);
            super::note(ui, "Shift-drag for fine steps. Double-click to reset. Click the value to type one.");
        })
    }

    fn turn(&self, ui: &Ui, response: &Response, moved: f32) -> Option<Turn> {
        if response.double_clicked() {
            return Some(Turn::Reset);
        }
        if response.drag_started() || moved != 0.0 {
            // Kept here, since the value may be rounded to a step, and comes back from the host late.
            let is_first = response.drag_started();
            let from = ui.data(|data| data.get_temp(self.id())).filter(|_| !is_first).unwrap_or(self.position);
            let to = (from + moved * if ui.input(|input| input.modifiers.shift) { FINE } else { 1.0 }).clamp(0.0, 1.0);
            ui.data_mut(|data| data.insert_temp(self.id(), to));
            return Some(Turn::Dragged { to, is_first });
        }
        let has_focus = response.has_focus();
        if has_focus {
            let arrows = EventFilter { vertical_arrows: true, ..EventFilter::default() };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
        }
        let count = |key, action| {
            ui.input(|input| {
                let presses = if has_focus { input.num_presses(key) } else { 0 };
                (presses + input.num_accesskit_action_requests(response.id, action)) as f32
            })
        };
        let steps = count(Key::ArrowUp, Action::Increment) - count(Key::ArrowDown, Action::Decrement);
        (steps != 0.0).then(|| Turn::Stepped((self.position + steps * self.step).clamp(0.0, 1.0)))
    }

    /// One step for each notch. Sliders have none of this, since they lie in a list that scrolls.
    fn wheel(&self, ui: &Ui, response: &Response) -> Option<Turn> {
        if !response.hovered() {
            return None;
        }
        let notches = |event: &Event| match *event {
            Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } => (delta.x + delta.y) / NOTCH_POINTS,
            Event::MouseWheel { delta, .. } => delta.x + delta.y,
            _ => 0.0,
        };
        let (turned, now) = ui.input_mut(|input| {
            input.smooth_scroll_delta = Vec2::ZERO;
            (input.events.iter().map(notches).sum::<f32>(), input.time)
        });
        if turned == 0.0 {
            return None;
        }
        // The value comes back from the host late, so a quick spin goes on from where it had got to.
        let id = self.id().with("wheel");
        let spin = ui.data(|data| data.get_temp::<(f64, f32, f32)>(id)).filter(|(then, ..)| now - then < SPIN_SECONDS);
        let (_, from, left_over) = spin.unwrap_or((now, self.position, 0.0));
        let notches = left_over + turned;
        let to = (from + notches.trunc() * self.step).clamp(0.0, 1.0);
        ui.data_mut(|data| data.insert_temp(id, (now, to, notches.fract())));
        (to != from).then_some(Turn::Stepped(to))
    }

    /// The value as text, which a click turns into a field.
    fn readout(&self, ui: &mut Ui, rect: Rect, align: Align) -> Option<Turn> {
        let (field_id, name) = (self.id().with("field"), format!("{} value", self.name));
        let Some(mut typed) = ui.data_mut(|data| data.remove_temp::<String>(field_id)) else {
            let response = ui.interact(rect, self.id().with("readout"), Sense::CLICK).on_hover_cursor(CursorIcon::Text);
            response.widget_info(|| WidgetInfo::labeled(egui::accesskit::Role::Button, true, &name));
            let anchor = Align2([align, Align::Center]);
            ui.painter().text(anchor.pos_in_rect(&rect), anchor, self.text, theme::CAPTION, self.ink(theme::TEXT));
            if response.clicked() {
                let mut state = TextEdit::load_state(ui.ctx(), field_id).unwrap_or_default();
                state.cursor.set_char_range(Some(CCursorRange::select_all_str(self.text)));
                state.store(ui.ctx(), field_id);
                ui.data_mut(|data| data.insert_temp(field_id, self.text.to_owned()));
                ui.memory_mut(|memory| memory.request_focus(field_id));
            }
            return None;
        };
        ui.painter().rect_filled(rect.expand(1.0), theme::RADIUS, theme::WELL);
        let field = TextEdit::singleline(&mut typed).id(field_id).font(theme::CAPTION).frame(egui::Frame::NONE);
        let response = ui.place(rect, field.align(Align2([align, Align::Center])).char_limit(24)).accessible_name(name);
        if ui.memory(|memory| memory.has_focus(response.id)) {
            ui.data_mut(|data| data.insert_temp(field_id, typed));
            return None;
        }
        let is_cancelled = ui.input(|input| input.key_pressed(Key::Escape));
        (!is_cancelled && typed != self.text).then_some(Turn::Typed(typed))
    }
}
