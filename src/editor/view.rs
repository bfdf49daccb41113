//! Lays the panels out, and gives each the state in turn.

use egui::{Rect, ScrollArea, Ui, ViewportCommand, vec2};

use super::history::Histories;
use super::page::Page;
use super::sizes::{FOOTER_HEIGHT, HEADER_HEIGHT, SIDE_WIDTH, SMALLEST_SIZE, TIMELINE_SHARE};
use super::state::EditorState;
use super::theme::{self, GAP};
use super::widgets::Cut;
use super::{files, footer, header, notice, palette, parameter_panel, pronunciations, rules, script, song, timeline};
use crate::plugin::{Field, Link, WindowSize};

/// What the window shows. It knows no host and no graphics, so tests can drive it.
pub struct View {
    pub state: EditorState,
    page: Page,
    script: script::ScriptPage,
    song: song::SongPage,
    pronunciations: pronunciations::PronunciationsPage,
    rules: rules::RulesPage,
    palette: palette::Palette,
    parameter_panel: parameter_panel::ParameterPanel,
    timeline: timeline::Timeline,
    footer: footer::Footer,
    files: files::Files,
}

impl View {
    pub fn new(link: Link, histories: Histories, system: files::System) -> Self {
        let state = EditorState::new(link, histories);
        Self {
            page: Page::default(),
            script: script::ScriptPage::new(&state),
            song: Default::default(),
            pronunciations: Default::default(),
            rules: Default::default(),
            palette: Default::default(),
            parameter_panel: Default::default(),
            timeline: Default::default(),
            footer: Default::default(),
            files: files::Files::new(system),
            state,
        }
    }

    pub fn ui(&mut self, ui: &mut Ui) {
        self.state.catch_up(ui);
        let (room, zoom) = (ui.max_rect(), ui.ctx().zoom_factor());
        self.state.link.set_window_size(WindowSize { width: room.width(), height: room.height(), zoom });
        ui.painter().rect_filled(room, 0, theme::BACKGROUND);
        // A host can make the window smaller than it is told to, most easily when it is zoomed.
        ScrollArea::new([room.width() + 1.0 < SMALLEST_SIZE.x, room.height() + 1.0 < SMALLEST_SIZE.y]).show(ui, |ui| {
            let (_, rect) = ui.allocate_space(room.size().max(SMALLEST_SIZE));
            self.panels(ui, rect);
        });
        self.files.take_dropped(ui, &mut self.state, self.page.field());
        self.files.show(ui, &mut self.state);
        notice::show(ui, &mut self.state.notice);
        self.state.finish_frame(ui);
        // The host's frame takes the keys when it is clicked, so a field asks for them when the click is over.
        if ui.input(|input| input.pointer.any_released()) && ui.ctx().egui_wants_keyboard_input() {
            ui.send_viewport_cmd(ViewportCommand::Focus);
        }
    }

    fn panels(&mut self, ui: &mut Ui, rect: Rect) {
        let state = &mut self.state;
        let mut rest = rect.shrink2(vec2(GAP, 0.0));
        header::show(ui, rest.cut_top(HEADER_HEIGHT), state, &mut self.page, &self.files.voices);
        rest.cut_bottom(GAP);
        let footer = rest.cut_bottom(FOOTER_HEIGHT);
        rest.cut_bottom(GAP);
        let side = rest.cut_right(SIDE_WIDTH);
        rest.cut_right(GAP);
        let has_timeline = match self.page {
            Page::Script | Page::Phonemes => !self.script.is_tall,
            page => page != Page::Song,
        };
        let timeline = has_timeline.then(|| rest.cut_bottom((rest.height() * TIMELINE_SHARE).round()));
        rest.cut_bottom(if has_timeline { GAP } else { 0.0 });

        match self.page {
            Page::Script | Page::Phonemes => self.script.show(ui, rest, state),
            Page::Song => self.song.show(ui, rest, state),
            Page::Pronunciations => self.pronunciations.show(ui, rest, state),
            Page::Rules => self.rules.show(ui, rest, state),
        }
        timeline.into_iter().for_each(|rect| self.timeline.show(ui, rect, state));
        match self.page {
            Page::Script | Page::Song => self.parameter_panel.show(ui, side, state),
            Page::Phonemes => self.palette.show(ui, side, state, Field::Script),
            Page::Pronunciations => self.palette.show(ui, side, state, Field::Pronunciations),
            Page::Rules => rules::show_variables(ui, side, state),
        }
        self.footer.show(ui, footer, state);
    }
}
