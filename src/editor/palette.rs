//! Every phoneme, with a word to hear it in.

use egui::accesskit::Role;
use egui::{Align2, Rect, ScrollArea, Sense, Ui, WidgetInfo, vec2};

use super::state::EditorState;
use super::theme::{self, CONTROL_HEIGHT, GAP};
use super::widgets::{self, Button, Cut, Icon};
use crate::phoneme::Phoneme;
use crate::plugin::Field;

const COLUMNS: f32 = 4.0;
const CELL_HEIGHT: f32 = 37.0;
const CELL_GAP: f32 = 3.0;

#[derive(Default)]
pub struct Palette {
    chosen: Option<Phoneme>,
}

impl Palette {
    /// A phoneme can be put into the text of `field`.
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, state: &mut EditorState, field: Field) {
        let mut rest = widgets::card(ui, rect);
        let mut foot = widgets::row(ui, "insert", rest.cut_bottom(CONTROL_HEIGHT));
        match self.chosen {
            Some(phoneme)
                if foot.add(Button::new(&format!("Insert {phoneme} at the caret")).icon(Icon::PLUS)).clicked() =>
            {
                insert(state, field, phoneme);
            }
            Some(_) => {}
            None => drop(widgets::label(&mut foot, "Click a phoneme to hear it.", theme::FAINT)),
        }
        rest.cut_bottom(GAP);
        ScrollArea::vertical().auto_shrink(false).show(&mut widgets::column(ui, "palette", rest), |ui| {
            ui.spacing_mut().item_spacing = vec2(CELL_GAP, CELL_GAP);
            let width = ((ui.available_width() + CELL_GAP) / COLUMNS - CELL_GAP).floor();
            for (name, vowels) in [("Vowels", true), ("Consonants", false)] {
                ui.horizontal(|ui| widgets::title(ui, name));
                let phonemes = Phoneme::ALL.into_iter().filter(|&it| it != Phoneme::Pause && it.is_vowel() == vowels);
                ui.horizontal_wrapped(|ui| phonemes.for_each(|phoneme| self.cell(ui, width, state, phoneme)));
            }
        });
    }

    fn cell(&mut self, ui: &mut Ui, width: f32, state: &EditorState, phoneme: Phoneme) {
        let (rect, response) = ui.allocate_exact_size(vec2(width, CELL_HEIGHT), Sense::click());
        let is_chosen = self.chosen == Some(phoneme);
        let name = || format!("{phoneme} as in {}", phoneme.example());
        response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_chosen, name()));
        let fill = match (is_chosen, response.hovered() || response.has_focus()) {
            (true, _) => theme::PHONEME.gamma_multiply(0.3),
            (false, true) => theme::HOVERED,
            (false, false) => theme::RAISED,
        };
        let (painter, inner) = (ui.painter(), rect.shrink2(vec2(6.0, 3.0)));
        painter.rect_filled(rect, theme::RADIUS, fill);
        painter.text(inner.left_top(), Align2::LEFT_TOP, phoneme, theme::strong(theme::BODY), theme::PHONEME);
        painter.text(inner.right_top(), Align2::RIGHT_TOP, phoneme.ipa(), theme::BODY, theme::MUTED);
        painter.text(inner.left_bottom(), Align2::LEFT_BOTTOM, phoneme.example(), theme::CAPTION, theme::TEXT);
        if response.clicked() {
            self.chosen = Some(phoneme);
            state.link.audition(phoneme.example());
        }
    }
}

/// In a script the phoneme goes in braces: those that the caret is in, or new ones.
fn insert(state: &mut EditorState, field: Field, phoneme: Phoneme) {
    let (text, place) = (state.text(field), state.insertion_point(field));
    let line = text.get(..place.start).and_then(|before| before.rsplit('\n').next()).unwrap_or_default();
    let space = if line.is_empty() || line.ends_with([' ', '{']) { "" } else { " " };
    if field != Field::Script || line.rfind('{') > line.rfind('}') {
        state.replace(field, place, &format!("{space}{phoneme}"));
        return;
    }
    let braced = format!("{space}{{{phoneme}}}");
    if state.replace(field, place, &braced) {
        state.move_caret(field, place.start + braced.len() - 1);
    }
}
