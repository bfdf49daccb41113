//! Buttons, switches and menus.

use egui::accesskit::Role;
use egui::{Align2, Color32, Popup, Rect, Response, ScrollArea, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo};
use egui::{pos2, vec2};

use super::{Cut, Icon, truncated};
use crate::editor::theme::{self, CONTROL_HEIGHT};

const ICON_WIDTH: f32 = 20.0;
const SIDE: f32 = 10.0;

#[derive(Clone, Copy, PartialEq)]
enum Look {
    Plain,
    /// No fill until the pointer is over it.
    Quiet,
    /// The one thing to press.
    Primary,
    /// A pronunciation, which may be the one in use.
    Chip {
        is_chosen: bool,
    },
}

pub struct Button<'a> {
    name: &'a str,
    shows_name: bool,
    icon: Option<Icon>,
    look: Look,
}

impl<'a> Button<'a> {
    pub fn new(name: &'a str) -> Self {
        Self { name, shows_name: true, icon: None, look: Look::Plain }
    }

    /// The name is left to the tooltip and to screen readers.
    pub fn icon_only(icon: Icon, name: &'a str) -> Self {
        Self { shows_name: false, ..Self::new(name).icon(icon).quiet() }
    }

    pub fn icon(self, icon: Icon) -> Self {
        Self { icon: Some(icon), ..self }
    }

    pub fn quiet(self) -> Self {
        Self { look: Look::Quiet, ..self }
    }

    pub fn primary(self) -> Self {
        Self { look: Look::Primary, ..self }
    }

    pub fn chip(self, is_chosen: bool) -> Self {
        Self { look: Look::Chip { is_chosen }, ..self }
    }

    fn colours(&self, is_hovered: bool) -> (Color32, Color32) {
        match (self.look, is_hovered) {
            (Look::Primary, false) => (theme::ACCENT, theme::WELL),
            (Look::Primary, true) => (theme::ACCENT.lerp_to_gamma(theme::TEXT, 0.3), theme::WELL),
            (Look::Chip { is_chosen: true }, _) => (theme::tint(theme::PHONEME), theme::PHONEME),
            (Look::Quiet, false) => (Color32::TRANSPARENT, theme::MUTED),
            (_, false) => (theme::RAISED, theme::TEXT),
            (_, true) => (theme::HOVERED, theme::TEXT),
        }
    }
}

impl egui::Widget for Button<'_> {
    fn ui(self, ui: &mut Ui) -> Response {
        let font = if self.look == Look::Primary { theme::strong(theme::BODY) } else { theme::BODY };
        let text = truncated(ui, self.name, font, Color32::PLACEHOLDER, 260.0);
        let icon_width = self.icon.map_or(0.0, |_| ICON_WIDTH);
        let width = if self.shows_name { icon_width + text.size().x + 2.0 * SIDE } else { CONTROL_HEIGHT };
        let (rect, response) = ui.allocate_exact_size(vec2(width.ceil(), CONTROL_HEIGHT), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, ui.is_enabled(), self.name));

        let (fill, ink) = self.colours(response.hovered());
        ui.painter().rect_filled(rect, theme::RADIUS, fill);
        paint_focus(ui, &response);
        if let Some(icon) = self.icon {
            let x = if self.shows_name { rect.left() + SIDE + 6.0 } else { rect.center().x };
            icon.paint(ui.painter(), pos2(x, rect.center().y), ink);
        }
        if !self.shows_name {
            return response.on_hover_text(self.name);
        }
        ui.painter().galley(pos2(rect.left() + SIDE + icon_width, rect.center().y - text.size().y / 2.0), text, ink);
        response
    }
}

/// The ring that shows where the Tab key has got to.
pub(super) fn paint_focus(ui: &Ui, response: &Response) {
    if response.has_focus() {
        ui.painter().rect_stroke(response.rect, theme::RADIUS, Stroke::new(1.0, theme::MUTED), StrokeKind::Inside);
    }
}

/// A row of choices, each a name and a tooltip, of which one is taken. Gives the one clicked.
pub fn segments(ui: &mut Ui, width: f32, choices: &[(&str, &str)], chosen: usize, ink: Color32) -> Option<usize> {
    let (id, rect) = ui.allocate_space(vec2(width, CONTROL_HEIGHT));
    ui.painter().rect_filled(rect, theme::RADIUS + 1, theme::WELL);
    let mut rest = rect.shrink(2.0);
    let each = rest.width() / choices.len() as f32;
    let mut clicked = None;
    for (index, &(name, help)) in choices.iter().enumerate() {
        let response = ui.interact(rest.cut_left(each), id.with(name), Sense::click()).on_hover_text(help);
        response.widget_info(|| WidgetInfo::selected(Role::RadioButton, true, index == chosen, name));
        if index == chosen {
            ui.painter().rect_filled(response.rect, theme::RADIUS - 1, theme::RAISED);
        }
        let ink = if index == chosen {
            ink
        } else if response.hovered() {
            theme::TEXT
        } else {
            theme::FAINT
        };
        ui.painter().text(response.rect.center(), Align2::CENTER_CENTER, name, theme::BODY, ink);
        paint_focus(ui, &response);
        clicked = clicked.or(response.clicked().then_some(index));
    }
    clicked
}

pub fn switch(ui: &mut Ui, name: &str, is_on: bool) -> Response {
    const TRACK: Vec2 = vec2(26.0, 14.0);
    let text = ui.painter().layout_no_wrap(name.to_owned(), theme::CAPTION, Color32::PLACEHOLDER);
    let size = vec2(TRACK.x + text.size().x.ceil() + 10.0, CONTROL_HEIGHT);
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Switch, true, is_on, name));

    let track = Align2::LEFT_CENTER.align_size_within_rect(TRACK, rect);
    let (fill, knob, side) =
        if is_on { (theme::ACCENT, theme::WELL, 1.0) } else { (theme::HOVERED, theme::MUTED, -1.0) };
    ui.painter().rect_filled(track, TRACK.y / 2.0, fill);
    ui.painter().circle_filled(track.center() + vec2(side * 6.0, 0.0), 4.5, knob);
    let ink = if response.hovered() { theme::TEXT } else { theme::MUTED };
    ui.painter().galley(pos2(track.right() + 6.0, rect.center().y - text.size().y / 2.0), text, ink);
    paint_focus(ui, &response);
    response
}

/// A box that shows a name and a value, and opens a menu.
pub fn chooser(ui: &mut Ui, width: f32, name: &str, value: &str, menu: impl FnOnce(&mut Ui)) -> Response {
    let (mut rect, response) = ui.allocate_exact_size(vec2(width, CONTROL_HEIGHT), Sense::click());
    response.widget_info(|| WidgetInfo {
        current_text_value: Some(value.to_owned()),
        ..WidgetInfo::labeled(Role::ComboBox, true, name)
    });
    let painter = ui.painter();
    painter.rect_filled(rect, theme::RADIUS, if response.hovered() { theme::HOVERED } else { theme::RAISED });
    Icon::DOWN.paint(painter, rect.cut_right(CONTROL_HEIGHT).center(), theme::MUTED);
    rect.cut_left(SIDE);
    let name = painter.text(rect.left_center(), Align2::LEFT_CENTER, name, theme::BODY, theme::MUTED);
    rect.cut_left(name.width() + theme::GAP);
    paint_left(ui, rect, value, theme::TEXT);
    paint_focus(ui, &response);
    Popup::menu(&response).gap(4.0).width(width.max(190.0)).show(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().max_height(ui.ctx().content_rect().height() - 90.0).show(ui, menu)
    });
    response
}

/// One row of a menu or a list.
pub fn menu_item(ui: &mut Ui, icon: Option<Icon>, name: &str, is_chosen: bool) -> Response {
    let (mut rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), CONTROL_HEIGHT), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::MenuItem, true, is_chosen, name));
    let (fill, ink) = match (is_chosen, response.hovered()) {
        (true, _) => (theme::tint(theme::ACCENT), theme::ACCENT),
        (false, true) => (theme::RAISED, theme::TEXT),
        (false, false) => (Color32::TRANSPARENT, theme::TEXT),
    };
    ui.painter().rect_filled(rect, theme::RADIUS, fill);
    let margin = rect.cut_left(if icon.is_some() { 30.0 } else { theme::GAP });
    if let Some(icon) = icon {
        icon.paint(ui.painter(), margin.center(), if is_chosen { ink } else { theme::MUTED });
    }
    paint_left(ui, rect, name, ink);
    paint_focus(ui, &response);
    response
}

fn paint_left(ui: &Ui, rect: Rect, text: &str, ink: Color32) {
    let text = truncated(ui, text, theme::BODY, ink, rect.width());
    ui.painter().galley(rect.left_center() - vec2(0.0, text.size().y / 2.0), text, ink);
}
