//! The window. Every panel reads and changes things through one [`Desk`].

mod desk;
mod files;
mod footer;
mod guard;
mod header;
mod history;
mod notice;
mod palette;
mod pronunciations;
mod rack;
mod reader;
mod rules;
mod script;
mod sheet;
mod song;
mod task;
#[cfg(test)]
mod tests;
mod text;
mod theme;
mod timeline;
mod widgets;
mod window;

use egui::{Rect, ScrollArea, Ui, Vec2, ViewportCommand, vec2};

use crate::plugin::{Field, Link, WindowSize};
use desk::Desk;
use history::Histories;
use theme::GAP;
use widgets::Cut;
pub use window::Window;

const FIRST_SIZE: Vec2 = vec2(1100.0, 720.0);
const SMALLEST_SIZE: Vec2 = vec2(840.0, 580.0);
const HEADER_HEIGHT: f32 = 48.0;
const FOOTER_HEIGHT: f32 = 80.0;
const SIDE_WIDTH: f32 = 264.0;
/// The timeline's share of the height between the header and the footer.
const TIMELINE_SHARE: f32 = 0.44;

#[derive(Clone, Copy, Default, PartialEq)]
enum Page {
    #[default]
    Script,
    Song,
    Phonemes,
    Pronunciations,
    Rules,
}

impl Page {
    /// The text that it edits.
    fn field(self) -> Field {
        match self {
            Self::Script | Self::Song | Self::Phonemes => Field::Script,
            Self::Pronunciations => Field::Pronunciations,
            Self::Rules => Field::Rules,
        }
    }
}

/// What the window shows. It knows no host and no graphics, so tests can drive it.
struct View {
    desk: Desk,
    page: Page,
    script: script::ScriptPage,
    song: song::SongPage,
    pronunciations: pronunciations::PronunciationsPage,
    rules: rules::RulesPage,
    palette: palette::Palette,
    rack: rack::Rack,
    timeline: timeline::Timeline,
    footer: footer::Footer,
    files: files::Files,
}

impl View {
    fn new(link: Link, histories: Histories, system: files::System) -> Self {
        let desk = Desk::new(link, histories);
        Self {
            page: Page::default(),
            script: script::ScriptPage::new(&desk),
            song: Default::default(),
            pronunciations: Default::default(),
            rules: Default::default(),
            palette: Default::default(),
            rack: Default::default(),
            timeline: Default::default(),
            footer: Default::default(),
            files: files::Files::new(system),
            desk,
        }
    }

    fn ui(&mut self, ui: &mut Ui) {
        self.desk.catch_up(ui);
        let (room, zoom) = (ui.max_rect(), ui.ctx().zoom_factor());
        self.desk.link.set_window_size(WindowSize { width: room.width(), height: room.height(), zoom });
        ui.painter().rect_filled(room, 0, theme::BACKGROUND);
        // A host can make the window smaller than it is told to, most easily when it is zoomed.
        ScrollArea::new([room.width() + 1.0 < SMALLEST_SIZE.x, room.height() + 1.0 < SMALLEST_SIZE.y]).show(ui, |ui| {
            let (_, rect) = ui.allocate_space(room.size().max(SMALLEST_SIZE));
            self.panels(ui, rect);
        });
        self.files.take_dropped(ui, &mut self.desk, self.page.field());
        self.files.show(ui, &mut self.desk);
        notice::show(ui, &mut self.desk.notice);
        self.desk.finish_frame(ui);
        // The host's frame takes the keys when it is clicked, so a field asks for them when the click is over.
        if ui.input(|input| input.pointer.any_released()) && ui.ctx().egui_wants_keyboard_input() {
            ui.send_viewport_cmd(ViewportCommand::Focus);
        }
    }

    fn panels(&mut self, ui: &mut Ui, rect: Rect) {
        let desk = &mut self.desk;
        let mut rest = rect.shrink2(vec2(GAP, 0.0));
        header::show(ui, rest.cut_top(HEADER_HEIGHT), desk, &mut self.page, &self.files.voices);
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
            Page::Script | Page::Phonemes => self.script.show(ui, rest, desk),
            Page::Song => self.song.show(ui, rest, desk),
            Page::Pronunciations => self.pronunciations.show(ui, rest, desk),
            Page::Rules => self.rules.show(ui, rest, desk),
        }
        timeline.into_iter().for_each(|rect| self.timeline.show(ui, rect, desk));
        match self.page {
            Page::Script | Page::Song => self.rack.show(ui, side, desk),
            Page::Phonemes => self.palette.show(ui, side, desk, Field::Script),
            Page::Pronunciations => self.palette.show(ui, side, desk, Field::Pronunciations),
            Page::Rules => rules::show_variables(ui, side, desk),
        }
        self.footer.show(ui, footer, desk);
    }
}
