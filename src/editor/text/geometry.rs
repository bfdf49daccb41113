//! Where the bytes of a text lie on the screen.

use std::ops::Range;

use egui::text::{CCursor, CharIndex};
use egui::{Align2, Galley, Pos2, Rect, Ui, pos2, vec2};

use super::Style;
use crate::diagnostic::Span;
use crate::editor::theme;

pub struct Geometry<'a> {
    galley: &'a Galley,
    origin: Pos2,
    style: Style,
    /// The first byte of each row.
    row_starts: Vec<usize>,
}

impl<'a> Geometry<'a> {
    pub fn new(galley: &'a Galley, origin: Pos2, style: Style) -> Self {
        let mut rest = galley.text().chars();
        let start_of = |row: &egui::epaint::text::PlacedRow| {
            let start = galley.text().len() - rest.as_str().len();
            rest.by_ref().take(row.char_count_including_newline().0).for_each(drop);
            start
        };
        Self { row_starts: galley.rows.iter().map(start_of).collect(), galley, origin, style }
    }

    /// The bytes of the rows that can be seen.
    pub fn visible(&self, ui: &Ui) -> Span {
        let Range { start, end } = self.visible_rows(ui);
        let start_of = |row: usize| self.row_starts.get(row).copied().unwrap_or(self.galley.text().len());
        Span::new(start_of(start), start_of(end))
    }

    /// The letters of a span, with one rectangle for each row that it is in.
    pub fn rects(&self, span: Span) -> impl Iterator<Item = Rect> {
        (self.row_of(span.start)..=self.row_of(span.end.saturating_sub(1).max(span.start))).map(move |row| {
            let top = self.origin.y + self.galley.rows[row].min_y() + self.style.text_top();
            Rect::from_x_y_ranges(
                self.x_of(row, span.start)..=self.x_of(row, span.end),
                top..=top + self.style.text_height(),
            )
        })
    }

    /// The whole row that a byte is in, without the gutter.
    pub fn line_rect(&self, byte: usize) -> Rect {
        self.galley.rows[self.row_of(byte)].rect().translate(self.origin.to_vec2())
    }

    /// The gutter beside the letters of the row that a byte is in.
    pub fn gutter(&self, byte: usize) -> Rect {
        let width = f32::from(self.style.gutter);
        Rect::from_min_size(
            pos2(self.origin.x - width, self.line_rect(byte).top() + self.style.text_top()),
            vec2(width, self.style.text_height()),
        )
    }

    pub fn caret(&self, cursor: CCursor) -> Rect {
        let top = self.galley.pos_from_cursor(cursor).min + self.origin.to_vec2() + vec2(0.0, self.style.text_top());
        Rect::from_min_size(top, vec2(0.0, self.style.text_height()))
    }

    pub fn paint_line_numbers(&self, ui: &Ui) {
        let (rows, visible) = (&self.galley.rows, self.visible_rows(ui));
        let first_rows = (0..visible.end).filter(|&row| row == 0 || rows[row - 1].ends_with_newline);
        for (line, row) in first_rows.enumerate().skip_while(|(_, row)| *row < visible.start) {
            let place = self.gutter(self.row_starts[row]).right_center() - vec2(theme::PADDING, 0.0);
            ui.painter().text(place, Align2::RIGHT_CENTER, line + 1, theme::SMALL_CODE, theme::FAINT);
        }
    }

    fn visible_rows(&self, ui: &Ui) -> Range<usize> {
        let (clip, rows) = (ui.clip_rect().translate(-self.origin.to_vec2()), &self.galley.rows);
        rows.partition_point(|row| row.max_y() < clip.top())..rows.partition_point(|row| row.min_y() < clip.bottom())
    }

    fn row_of(&self, byte: usize) -> usize {
        self.row_starts.partition_point(|&start| start <= byte).saturating_sub(1)
    }

    /// A byte outside the row counts as its nearer end.
    fn x_of(&self, row: usize, byte: usize) -> f32 {
        let text = self.galley.text();
        let column =
            text.get(self.row_starts[row]..text.floor_char_boundary(byte)).map_or(0, |part| part.chars().count());
        let row = &self.galley.rows[row];
        self.origin.x + row.pos.x + row.x_offset(CharIndex(column))
    }
}
