//! What the script holds but does not sing: dimmed, named in the margin, and sung after all on request.

use egui::{Align2, Rect, Ui, vec2};

use crate::diagnostic::Span;
use crate::editor::parsed_script::ParsedScript;
use crate::editor::state::EditorState;
use crate::editor::text::{Geometry, Mark};
use crate::editor::theme;
use crate::editor::widgets::{self, Button};
use crate::plugin::Field;
use crate::script::{self, Skip};

/// The marks, which are in order, with the skipped stretches of each phrase dimmed among them.
pub fn dimmed(marks: &[Mark], parsed: &ParsedScript) -> Vec<Mark> {
    let spans = marks.iter().map(|mark| mark.span).chain(parsed.skipped.iter().map(|skip| skip.span));
    let mut cuts: Vec<usize> = spans.flat_map(|span| [span.start, span.end]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    let piece = |pair: &[usize]| {
        let span = Span::new(pair[0], pair[1]);
        let mark = marks.get(marks.partition_point(|mark| mark.span.end <= span.start));
        let mark = mark.filter(|mark| mark.span.start <= span.start);
        let is_skipped = parsed.skip_at(span.start).is_some_and(|skip| skip.span.end > span.start);
        let colour = if is_skipped { theme::FAINT } else { mark?.colour };
        let room_before = mark.filter(|mark| mark.span.start == span.start).map_or(0.0, |mark| mark.room_before);
        Some(Mark { room_before, ..Mark::new(span, colour) })
    };
    cuts.windows(2).filter_map(piece).collect()
}

/// Names each line that is skipped whole, where a phrase would have its number.
pub fn name_lines(ui: &Ui, parsed: &ParsedScript, geometry: &Geometry) {
    let visible = geometry.visible(ui);
    let starts_line = |skip: &&Skip| {
        parsed.text[..skip.span.start].trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|it| it == '\n')
    };
    for skip in parsed.skipped.iter().filter(|skip| visible.range().contains(&skip.span.start)).filter(starts_line) {
        if parsed.line_at(skip.span.start).is_none() {
            let place = geometry.gutter(skip.span.start).left_center() + vec2(theme::GAP, 0.0);
            ui.painter().text(place, Align2::LEFT_CENTER, skip.kind.name(), theme::CAPTION, theme::FAINT);
        }
    }
}

/// The skipped stretch at the caret, unless the caret only touches it on its way to a word.
pub fn at_caret(state: &mut EditorState) -> Option<Skip> {
    let (parsed, caret) = (state.parsed(), state.carets[Field::Script].selection?.start);
    let is_inside = |skip: &Skip| skip.span.start < caret && caret < skip.span.end;
    parsed.skip_at(caret).filter(|skip| is_inside(skip) || parsed.word_at(caret).is_none())
}

pub fn show_bar(ui: &mut Ui, rect: Rect, state: &mut EditorState, skip: Skip) {
    let mut buttons = widgets::row_from_right(ui, "skip options", rect);
    if buttons.add(Button::new("Sing it")).on_hover_text("Sing this after all, with the rest of its line").clicked() {
        let script = script::with_skip_sung(&state.text(Field::Script), skip.span);
        state.edit(Field::Script, &script);
    }
    let mut row = widgets::row(ui, "skip", buttons.available_rect_before_wrap());
    widgets::label(&mut row, format!("Not sung: {}", skip.kind.name()), theme::MUTED);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chord_is_dimmed_and_its_word_keeps_its_room_and_colour() {
        let parsed = ParsedScript::read("a [G]way (x2)".into(), &Default::default());
        let spaced = Mark { room_before: 5.0, ..Mark::new(Span::new(2, 8), theme::TEXT) };
        let marks = dimmed(&[spaced], &parsed);
        let found: Vec<_> = marks.iter().map(|it| (&parsed.text[it.span.range()], it.colour, it.room_before)).collect();
        assert_eq!(found, [("[G]", theme::FAINT, 5.0), ("way", theme::TEXT, 0.0), ("(x2)", theme::FAINT, 0.0)]);
    }
}
