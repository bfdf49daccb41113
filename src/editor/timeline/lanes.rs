//! The rows of phonemes and of words.

use egui::accesskit::Role;
use egui::{Align2, Id, Rect, Sense, Ui, WidgetInfo, pos2, vec2};

use super::chart::{Cell, Chart};
use super::handles::written;
use crate::editor::parsed_script::WordPlace;
use crate::editor::state::EditorState;
use crate::editor::{theme, widgets};
use crate::phoneme::{Phoneme, Word};
use crate::plugin::Field;

pub fn show(ui: &Ui, chart: &Chart, state: &mut EditorState) {
    for cell in chart.visible_cells().filter(|cell| cell.is_written) {
        phoneme(ui, chart, state, cell);
    }
    let Some(line) = state.compiled.program.lines.get(state.line) else { return };
    let text = &state.compiled.texts[Field::Script][line.source.range()];
    let word_of = |cell: &Cell| chart.phrase.utterance.words.get(cell.sound.word).filter(|_| cell.is_written);
    for cells in chart.cells.chunk_by(|a, b| word_of(a).map(|word| word.span) == word_of(b).map(|word| word.span)) {
        let x = egui::Rangef::new(cells[0].x.min, cells[cells.len() - 1].x.max);
        if let Some(word) = word_of(&cells[0]).filter(|_| x.intersects(chart.visible)) {
            let x = x.intersection(chart.visible);
            let label = widgets::truncated(ui, spelling(text, word), theme::CAPTION, theme::MUTED, x.span() + 4.0);
            let top = pos2(x.center() - label.size().x / 2.0, chart.words.top() + 3.0);
            if label.size().x <= x.span() + 4.0 {
                ui.painter().galley(top, label, theme::MUTED);
            }
        }
    }
}

/// Nothing for a word that is written as phonemes, which the row above shows already.
fn spelling<'a>(line: &'a str, word: &Word) -> &'a str {
    line.get(word.span.range()).filter(|text| !text.contains(['{', '<'])).unwrap_or_default()
}

fn phoneme(ui: &Ui, chart: &Chart, state: &mut EditorState, cell: &Cell) {
    let rect = Rect::from_x_y_ranges(cell.x, chart.phonemes.y_range());
    let is_chosen = state.sound == Some(cell.sound);
    let response = ui.interact(rect, Id::unique(("phoneme", cell.sound)), Sense::CLICK);
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_chosen, format!("Phoneme {}", cell.phoneme)));
    let is_sounding = state.playhead.is_some_and(|at| at.line == state.line && cell.pieces.contains(&at.place.piece()));
    let (fill, ink) = match (is_sounding, is_chosen, response.hovered()) {
        (true, ..) => (theme::ACCENT, theme::WELL),
        (false, true, _) => (theme::PHONEME, theme::WELL),
        (false, false, true) => (theme::HOVERED, theme::PHONEME),
        (false, false, false) => (theme::RAISED, theme::PHONEME),
    };
    let painter = ui.painter();
    painter.rect_filled(rect.shrink2(vec2(0.6, 0.0)), 3, fill);
    if is_chosen || response.hovered() {
        painter.rect_filled(
            Rect::from_x_y_ranges(cell.x, chart.spectrum.y_range()),
            0,
            theme::TEXT.gamma_multiply(0.08),
        );
    }
    if written(chart, cell).duration_ms.is_some() {
        painter.hline(cell.x.shrink(2.0), rect.bottom() - 1.5, (2.0, theme::ACCENT));
    }
    let symbol = if cell.phoneme == Phoneme::Pause { "" } else { state.alphabet.symbol(cell.phoneme) };
    let mut label = painter.layout_no_wrap(symbol.to_owned(), theme::CAPTION, ink);
    if label.size().x > rect.width() - 1.0 {
        // Two letters fit a narrow cell one above the other.
        let stacked: Vec<String> = symbol.chars().map(String::from).collect();
        let mut job = egui::text::LayoutJob::simple(stacked.join("\n"), theme::CAPTION, ink, f32::INFINITY);
        job.sections.iter_mut().for_each(|section| section.format.line_height = Some(10.0));
        label = painter.layout_job(job);
    }
    if label.size().x <= rect.width() + 1.0 {
        let lift = if label.rows.len() > 1 { 1.5 } else { 0.0 };
        painter.galley(
            Align2::CENTER_CENTER.align_size_within_rect(label.size(), rect).min - vec2(0.0, lift),
            label,
            ink,
        );
    }

    let length_ms = chart.ms_at(cell.x.max) - chart.ms_at(cell.x.min);
    let help = format!("{}, {length_ms:.0} ms", cell.phoneme);
    if response.on_hover_text(help).clicked() {
        state.sound = (!is_chosen).then_some(cell.sound);
        if let Some(span) = state.parsed().span(WordPlace { line: state.line, word: cell.sound.word }) {
            state.move_caret(Field::Script, span.start);
        }
    }
}
