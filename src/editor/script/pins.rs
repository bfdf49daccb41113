//! A pinned line's row of numbers, folded into a tag until the caret comes to it.

use egui::{Align2, Rect, Ui, vec2};

use crate::compile::reading::Reading;
use crate::diagnostic::Span;
use crate::editor::parsed_script::{ParsedScript, touches};
use crate::editor::text::{Geometry, Mark};
use crate::editor::theme;
use crate::editor::widgets::{self, Icon};
use crate::script::settings::span_of;

const TAG_WIDTH: f32 = 72.0;

pub struct Fold {
    span: Span,
    /// The line's bar and beat.
    start: String,
}

impl Fold {
    /// `@bar=` is folded with `@beats=`, unless another setting stands between them.
    fn of(script: &str, phrase: &Reading) -> Option<Self> {
        let (text, mark) = (&script[phrase.source.range()], phrase.mark.as_ref().filter(|mark| mark.is_pinned())?);
        let (bar, beats) = (span_of(text, "bar")?, span_of(text, "beats")?);
        let adjoins = text.get(bar.end..beats.start).is_some_and(|between| between.trim().is_empty());
        let span = Span::new(if adjoins { bar.start } else { beats.start }, beats.end).shifted(phrase.source.start);
        Some(Self { span, start: mark.start.to_string() })
    }

    pub fn all(parsed: &ParsedScript) -> Vec<Self> {
        parsed.phrases.iter().filter_map(|phrase| Self::of(&parsed.text, phrase)).collect()
    }

    pub fn is_closed(&self, selection: Option<Span>) -> bool {
        selection.is_none_or(|it| !touches(self.span, it.start) && !touches(self.span, it.end))
    }

    /// Puts the fold among marks that are in order, in the place of that part of the settings' own.
    pub fn add_to(&self, marks: &mut Vec<Mark>) {
        let index = marks.partition_point(|mark| mark.span.end <= self.span.start);
        let Some(&whole) = marks.get(index).filter(|mark| mark.span.start <= self.span.start) else { return };
        let part = |start: usize, end: usize| (start < end).then_some(Mark { span: Span::new(start, end), ..whole });
        let folded = Mark { span: self.span, room_before: TAG_WIDTH, is_hidden: true, ..whole };
        let parts = [part(whole.span.start, self.span.start), Some(folded), part(self.span.end, whole.span.end)];
        marks.splice(index..=index, parts.into_iter().flatten());
    }

    /// `is_misfit` is for a line whose places do not match its words.
    pub fn paint(&self, ui: &Ui, geometry: &Geometry, is_misfit: impl FnOnce(Span) -> bool) {
        let Some(hidden) = geometry.rects(self.span).last().filter(|&rect| ui.is_rect_visible(rect.expand(1.0))) else {
            return;
        };
        let tag =
            Rect::from_x_y_ranges(hidden.right() - TAG_WIDTH..=hidden.right() - 2.0, hidden.y_range().shrink(1.0));
        let ink = if is_misfit(self.span) { theme::WARNING } else { theme::KEYWORD };
        ui.painter().rect_filled(tag, theme::RADIUS, theme::tint(ink));
        Icon::PIN.paint_scaled(ui.painter(), tag.left_center() + vec2(11.0, 0.0), 0.85, ink);
        let text = widgets::truncated(ui, &self.start, theme::CAPTION, ink, TAG_WIDTH - 24.0);
        let place = Align2::LEFT_CENTER.anchor_size(tag.left_center() + vec2(21.0, 0.0), text.size());
        ui.painter().galley(place.min, text, ink);
    }
}
