//! A message that floats over the window, above the keyboard.

use std::time::Duration;

use egui::{Align2, Area, Frame, Id, Label, Margin, Order, RichText, Stroke, Ui, vec2};

use super::sizes::FOOTER_HEIGHT;
use super::theme;
use super::widgets::{Button, Icon};

const NEWS_SECONDS: f64 = 5.0;
const WIDEST: f32 = 560.0;

pub struct Notice {
    text: String,
    is_trouble: bool,
    first_shown: Option<f64>,
}

impl Notice {
    /// It goes away by itself.
    pub fn news(text: impl Into<String>) -> Self {
        Self { text: text.into(), is_trouble: false, first_shown: None }
    }

    /// It stays until it is dismissed.
    pub fn trouble(text: impl Into<String>) -> Self {
        Self { is_trouble: true, ..Self::news(text) }
    }
}

pub fn show(ui: &Ui, slot: &mut Option<Notice>) {
    let Some(notice) = slot else { return };
    let now = ui.input(|input| input.time);
    let seconds_left = *notice.first_shown.get_or_insert(now) + NEWS_SECONDS - now;
    if !notice.is_trouble {
        let Ok(left) = Duration::try_from_secs_f64(seconds_left) else { return *slot = None };
        ui.ctx().request_repaint_after(left);
    }
    let edge = Stroke::new(1.0, if notice.is_trouble { theme::ERROR } else { theme::PHONEME });
    let frame = Frame::popup(ui.style()).stroke(edge).inner_margin(Margin { left: 14, ..Margin::same(6) });
    let area = Area::new(Id::unique(("notice", &notice.text))).order(Order::Tooltip).default_width(WIDEST);
    let shown = area.anchor(Align2::CENTER_BOTTOM, vec2(0.0, -FOOTER_HEIGHT - 3.0 * theme::GAP)).show(ui.ctx(), |ui| {
        let row = |ui: &mut Ui| {
            ui.set_max_width(WIDEST);
            ui.add(Label::new(RichText::new(&notice.text).color(theme::TEXT)).wrap());
            ui.add(Button::icon_only(Icon::CLOSE, "Dismiss")).clicked()
        };
        frame.show(ui, |ui| ui.horizontal(row).inner).inner
    });
    if shown.inner {
        *slot = None;
    }
}
