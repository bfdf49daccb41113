//! The script page: the words, with their phonemes under them and their phrase numbers beside them.

mod examples;
mod gloss;
mod guide;
mod margin;
mod pins;
mod skips;
mod word_bar;

use egui::{Popup, Rect, Shape, Ui};

use super::state::{Alphabet, EditorState};
use super::text::{self, BAR_HEIGHT, Decor, Geometry, Mark, Style, TextBox};
use super::theme::{self, CONTROL_HEIGHT, GAP};
use super::widgets::{self, Button, Cut, Icon};
use crate::diagnostic::Span;
use crate::plugin::Field;
use gloss::Glosses;
pub use gloss::Lights;
use guide::Guide;
use pins::Fold;
use word_bar::WordBar;

pub struct ScriptPage {
    text_box: TextBox,
    interlinear: Interlinear,
    word_bar: WordBar,
    guide: Option<Guide>,
    /// It takes the room of the timeline too.
    pub is_tall: bool,
}

#[derive(Default)]
struct Interlinear {
    glosses: Glosses,
    /// Those that are closed in this frame.
    folds: Vec<Fold>,
    /// The first byte of the word that was last kept in sight.
    followed: Option<usize>,
}

impl Decor for Interlinear {
    const FIELD: Field = Field::Script;
    const NAME: &str = "Script text";
    const HINT: &str = "Type what I should say. Each line is a phrase.";
    const STYLE: Style = Style { font: theme::SCRIPT, line_height: 46.0, gutter: 72 };

    fn marks(&mut self, ui: &Ui, state: &mut EditorState, text: &str) -> Vec<Mark> {
        let parsed = state.reader.parsed(text);
        self.folds = Fold::all(&parsed);
        self.folds.retain(|fold| fold.is_closed(state.carets[Field::Script].selection));
        self.glosses.update(ui, parsed, state.alphabet);
        let mut marks = self.glosses.marks.clone();
        self.folds.iter().for_each(|fold| fold.add_to(&mut marks));
        marks
    }

    fn decorate(&mut self, ui: &mut Ui, state: &mut EditorState, geometry: &Geometry) -> Vec<Shape> {
        margin::show(ui, state, geometry);
        skips::name_lines(ui, &state.parsed(), geometry);
        let lights = Lights::of(state);
        let follows = lights.sounding.or(lights.next).and_then(|light| state.parsed().span(light.place));
        let follows = follows.map(|span| span.start);
        // Scrolling would take the caret away from somebody who types while the song plays.
        if let Some(byte) = follows.filter(|_| follows != self.followed && !ui.ctx().text_edit_focused()) {
            ui.scroll_to_rect(geometry.line_rect(byte).expand(GAP), None);
        }
        self.followed = follows;
        let faults = state.faults(Field::Script);
        let has_fault = |span: Span| faults.iter().any(|fault| span.range().contains(&fault.span.start));
        self.folds.iter().for_each(|fold| fold.paint(ui, geometry, has_fault));
        self.glosses.cue_on_click(ui, geometry, state);
        self.glosses.paint(ui, geometry, &lights)
    }
}

impl ScriptPage {
    pub fn new(state: &EditorState) -> Self {
        let guide = Guide::is_needed(state).then(|| Guide::new(state));
        Self {
            text_box: TextBox::default(),
            interlinear: Interlinear::default(),
            word_bar: WordBar::default(),
            guide,
            is_tall: false,
        }
    }

    pub fn show(&mut self, ui: &mut Ui, rect: Rect, state: &mut EditorState) {
        let mut rest = widgets::card(ui, rect);
        let left = text::toolbar(ui, rest.cut_top(CONTROL_HEIGHT), state, Field::Script);
        self.tools(&mut widgets::row(ui, "script tools", left), state);
        rest.cut_top(GAP);
        let bar = rest.cut_bottom(BAR_HEIGHT).cut_bottom(CONTROL_HEIGHT);
        if let Some(guide) = &mut self.guide {
            let strip = rest.cut_bottom(guide::HEIGHT);
            rest.cut_bottom(GAP);
            if !guide.show(ui, strip, state, self.word_bar.is_used) {
                self.guide = None;
            }
        }
        if self.text_box.show(ui, rest, state, &mut self.interlinear)
            && let Some(line) = state.parsed().line_at(state.insertion_point(Field::Script).start)
        {
            state.show_line(line);
            // A fold opens or closes one frame after the caret has moved.
            ui.ctx().request_repaint();
        }
        match skips::at_caret(state).filter(|_| text::fault_at_caret(state, Field::Script).is_none()) {
            Some(skip) => skips::show_bar(ui, bar, state, skip),
            None => self.word_bar.show(ui, bar, state),
        }
    }

    fn tools(&mut self, ui: &mut Ui, state: &mut EditorState) {
        widgets::title(ui, "Script");
        ui.add_space(GAP);
        let choices = [("ARPAbet", "Show phonemes as they are typed in braces"), ("IPA", "Show phonemes in IPA")];
        if let Some(index) = widgets::segments(ui, 140.0, &choices, state.alphabet as usize, theme::PHONEME) {
            state.alphabet = [Alphabet::Arpabet, Alphabet::Ipa][index];
        }
        ui.spacing_mut().item_spacing.x = 0.0;
        let examples = ui.add(Button::new("Examples").quiet());
        Popup::menu(&examples).width(220.0).show(|ui| examples::menu(ui, state));
        if ui.add(Button::new("Guide").quiet()).on_hover_text("Show or hide the first steps").clicked() {
            self.guide = self.guide.is_none().then(|| Guide::new(state));
        }
        let (icon, name) =
            if self.is_tall { (Icon::SHORTER, "Show the timeline") } else { (Icon::TALLER, "More lines") };
        if ui.add(Button::icon_only(icon, name)).clicked() {
            (self.is_tall, self.guide) = (!self.is_tall, None);
            ui.ctx().request_repaint();
        }
    }
}
