//! The shown phrase over time: its spectrum, formants, pitch, phonemes and words.

mod chart;
mod curves;
mod handles;
mod lanes;
mod picture;

use egui::scroll_area::ScrollSource;
use egui::{Align, Align2, Rect, ScrollArea, Sense, Ui, pos2, vec2};

use super::file_action::FileAction;
use super::parameter_panel::parameter;
use super::state::EditorState;
use super::theme::{self, CONTROL_HEIGHT, GAP};
use super::widgets::{self, Button, Cut, Icon};
use crate::player::Mode;
use crate::plugin::Field;
use crate::program::Pace;
use chart::Chart;
use picture::Picture;

const AXIS_WIDTH: f32 = 26.0;
/// A phrase is fitted to the width, unless that would leave a second fewer points than this.
const LEAST_FITTED_POINTS_PER_SECOND: f32 = 170.0;
const POINTS_PER_SECOND: egui::Rangef = egui::Rangef { min: 30.0, max: 2000.0 };
const ZOOM_STEP: f32 = 1.6;

#[derive(Default)]
pub struct Timeline {
    picture: Picture,
    /// Steps in from the usual scale.
    zoom: i32,
    /// The line and the caret that were last brought into sight.
    followed: (usize, Option<usize>),
    /// The time at the left edge, which stays put when the scale changes.
    left_ms: f32,
    points_per_ms: f32,
}

impl Timeline {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, state: &mut EditorState) {
        let mut rest = widgets::card(ui, rect);
        let heading = rest.cut_top(CONTROL_HEIGHT);
        rest.cut_top(GAP);
        let Some(phrase) = state.phrase(state.line).cloned() else {
            widgets::title(&mut widgets::row(ui, "timeline title", heading), "Timeline");
            ui.painter().rect_filled(rest, theme::RADIUS, theme::WELL);
            let advice = "Write a line in the script, and its sound appears here.";
            ui.painter().text(rest.center(), Align2::CENTER_CENTER, advice, theme::BODY, theme::FAINT);
            return;
        };
        let (hertz_axis, pitch_axis) = (rest.cut_left(AXIS_WIDTH - 4.0), rest.cut_right(AXIS_WIDTH));
        let seconds = (phrase.duration_ms(Pace::Spoken(state.settings.rate)) / 1000.0).max(0.01);
        let fitted = rest.width() / seconds;
        let usual = fitted.max(LEAST_FITTED_POINTS_PER_SECOND);
        let allowed = egui::Rangef::new(fitted.max(POINTS_PER_SECOND.min), fitted.max(POINTS_PER_SECOND.max));
        let scale = allowed.clamp(usual * ZOOM_STEP.powi(self.zoom));
        self.heading(ui, heading, state, seconds, (scale > allowed.min, scale < allowed.max));

        let mut area = ScrollArea::horizontal()
            .auto_shrink(false)
            .scroll_source(ScrollSource::SCROLL_BAR | ScrollSource::MOUSE_WHEEL);
        if std::mem::replace(&mut self.points_per_ms, scale / 1000.0) != self.points_per_ms {
            area = area.horizontal_scroll_offset(self.left_ms * self.points_per_ms);
        }
        let mut column = widgets::column(ui, "timeline", rest);
        column.shrink_clip_rect(rest);
        column.style_mut().always_scroll_the_only_direction = true;
        let scrolled = area.show(&mut column, |ui| {
            let (_, whole) = ui.allocate_space(vec2((scale * seconds).floor(), rest.height()));
            let chart = Chart::new(&phrase, &state.settings, whole, rest.x_range());
            self.picture.show(ui, &chart, state);
            curves::paint(ui, &chart, &state.settings);
            scrub(ui, &chart, state);
            lanes::show(ui, &chart, state);
            handles::show(ui, &chart, state);
            self.follow(ui, &chart, state);
            chart
        });
        self.left_ms = scrolled.state.clamped_offset().x / self.points_per_ms;
        curves::paint_axes(ui, &scrolled.inner, hertz_axis, pitch_axis);
    }

    fn heading(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        state: &mut EditorState,
        seconds: f32,
        (can_widen, can_narrow): (bool, bool),
    ) {
        let mut buttons = widgets::row_from_right(ui, "timeline buttons", rect);
        buttons.spacing_mut().item_spacing.x = 2.0;
        let export = buttons.add(Button::new("Export WAV").icon(Icon::SAVE).quiet());
        if export.on_hover_text("Save this phrase as a sound file, as Play speaks it").clicked() {
            state.file_action = FileAction::export(&state.compiled, state.line);
        }
        self.zoom += i32::from(buttons.add_enabled(can_narrow, Button::icon_only(Icon::PLUS, "Zoom in")).clicked());
        self.zoom -= i32::from(buttons.add_enabled(can_widen, Button::icon_only(Icon::MINUS, "Zoom out")).clicked());

        let mut row = widgets::row(ui, "timeline title", buttons.available_rect_before_wrap());
        widgets::title(&mut row, &format!("Phrase {}", state.line + 1));
        widgets::note(&mut row, format!("{seconds:.2} s"));
        if let Some(phrase) = state.phrase(state.line).filter(|phrase| phrase.is_recorded) {
            widgets::note(&mut row, format!("Recorded on {}", widgets::key_name(phrase.key_or(0))));
        }
        for (name, colour) in [("Formants", theme::PHONEME), ("Pitch, semitones", theme::PITCH)] {
            let (_, swatch) = row.allocate_space(vec2(20.0, 2.0));
            row.painter().rect_filled(swatch.with_min_x(swatch.left() + GAP), 1, colour);
            widgets::note(&mut row, name);
        }
    }

    /// Paints the playhead and keeps it in sight, or else the word that the caret has come to.
    fn follow(&mut self, ui: &Ui, chart: &Chart, state: &mut EditorState) {
        let at = |x: f32| Rect::from_x_y_ranges(x..=x, chart.spectrum.y_range()).expand2(vec2(GAP, 0.0));
        let caret = state.carets[Field::Script].selection.map(|span| span.start);
        let has_moved = std::mem::replace(&mut self.followed, (state.line, caret)) != (state.line, caret);
        if let Some(playhead) = state.playhead.filter(|playhead| playhead.line == state.line) {
            let x = chart.x_of_place(playhead.place);
            ui.painter().vline(x, chart.spectrum.top()..=chart.phonemes.bottom(), (1.5, theme::ACCENT));
            if !chart.visible.contains(x) && ui.ctx().dragged_id().is_none() {
                ui.scroll_to_rect(at(x), Some(Align::Min));
            }
        } else if has_moved {
            let word = caret.and_then(|byte| state.parsed().word_at(byte)).filter(|place| place.line == state.line);
            let cell = chart.cells.iter().find(|cell| word.is_none_or(|place| cell.sound.word >= place.word));
            if let Some(cell) = cell.filter(|cell| !chart.visible.contains(cell.x.min)) {
                ui.scroll_to_rect(at(cell.x.min), Some(Align::Center));
            }
        }
    }
}

/// In scrub mode the picture is a slider for the position.
fn scrub(ui: &Ui, chart: &Chart, state: &mut EditorState) {
    if state.settings.mode != Mode::Scrub {
        return;
    }
    let response = ui.interact(chart.spectrum, egui::Id::unique("scrub"), Sense::DRAG);
    if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
        state.link.drag(parameter("position"), egui::remap_clamp(pointer.x, chart.spectrum.x_range(), 0.0..=1.0));
    }
    let top = pos2(egui::lerp(chart.spectrum.x_range(), state.settings.position), chart.spectrum.top());
    ui.painter().vline(top.x, chart.spectrum.y_range(), (1.0, theme::TEXT));
    ui.painter().circle_filled(top, 4.0, theme::TEXT);
}
