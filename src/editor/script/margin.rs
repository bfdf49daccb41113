//! Each phrase's number, key and count of syllables, beside its first row.

use egui::accesskit::Role;
use egui::{Align2, CursorIcon, Id, Pos2, Sense, Ui, WidgetInfo, vec2};

use crate::editor::parameter_panel::parameter;
use crate::editor::state::EditorState;
use crate::editor::text::Geometry;
use crate::editor::theme;
use crate::editor::widgets::{Cut, counted, key_name};
use crate::phoneme::Utterance;
use crate::player::{FIRST_PHRASE_KEY, Mode};

pub fn show(ui: &mut Ui, state: &mut EditorState, geometry: &Geometry) {
    let (parsed, visible) = (state.parsed(), geometry.visible(ui));
    let by_key = state.settings.mode == Mode::Keys;
    for (line, phrase) in parsed.phrases.iter().enumerate() {
        if !(visible.start..=visible.end).contains(&phrase.source.start) {
            continue;
        }
        let (number, mut rect) = (line + 1, geometry.gutter(phrase.source.start));
        let key = u8::try_from(usize::from(FIRST_PHRASE_KEY) + line).ok().filter(u8::is_ascii).map(key_name);
        let is_chosen = !by_key && usize::from(state.settings.phrase) == number;
        let response = ui.interact(rect.shrink2(vec2(4.0, 0.0)), Id::unique(("phrase", line)), Sense::click());
        response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_chosen, format!("Phrase {number}")));

        let painter = ui.painter();
        if line == state.line {
            painter.rect_filled(rect.with_max_x(rect.left() + 2.0), 1, theme::ACCENT);
        }
        rect.cut_left(theme::GAP);
        let badge = rect.cut_left(26.0).shrink2(vec2(0.0, 2.0));
        let (fill, ink) = match (is_chosen, response.hovered()) {
            (true, _) => (theme::ACCENT, theme::WELL),
            (false, true) => (theme::HOVERED, theme::TEXT),
            (false, false) => (theme::CARD, theme::MUTED),
        };
        painter.rect_filled(badge, theme::RADIUS, fill);
        painter.text(badge.center(), Align2::CENTER_CENTER, number, theme::strong(theme::CAPTION), ink);
        let ink = if by_key { theme::ACCENT } else { theme::FAINT };
        let key_text = key.as_deref().unwrap_or_default();
        painter.text(rect.left_center() + vec2(5.0, 0.0), Align2::LEFT_CENTER, key_text, theme::CAPTION, ink);
        show_count(ui, badge.left_bottom() + vec2(0.0, 3.0), line, &phrase.utterance);

        let in_keys_mode = key.map(|key| format!(" In Keys mode, {key} plays it.")).unwrap_or_default();
        let help = format!("Click to make this the phrase that notes play.{in_keys_mode}");
        if response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(help).clicked() {
            state.show_line(line);
            if number as f32 <= parameter("phrase").range().1 {
                state.link.change(parameter("phrase"), number as f32);
            }
        }
    }
}

/// The syllables, and after a plus the further notes that hold them.
fn show_count(ui: &Ui, corner: Pos2, line: usize, utterance: &Utterance) {
    let (syllables, notes) = (utterance.sung_syllables().count(), utterance.note_count());
    let holds = if notes > syllables { format!("+{}", notes - syllables) } else { String::new() };
    let rect =
        ui.painter().text(corner, Align2::LEFT_TOP, format!("{syllables}{holds} syl"), theme::CAPTION, theme::FAINT);
    let meaning = format!("{} on {}", counted(syllables, "syllable"), counted(notes, "note"));
    let response = ui.interact(rect, Id::unique(("count", line)), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, &meaning));
    response.on_hover_text(meaning);
}
