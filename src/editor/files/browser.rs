//! Choosing a file inside the window. A system's own dialog would block the host, or need more libraries.

use std::path::{Path, PathBuf};

use egui::{Key, Rect, ScrollArea, TextEdit, Ui, vec2};

use super::folder::{Entry, Listing};
use crate::editor::task::{Outcome, Task};
use crate::editor::theme::{self, CONTROL_HEIGHT, GAP};
use crate::editor::widgets::{self, Button, Cut, Icon};

const PLACES_WIDTH: f32 = 132.0;

pub struct Request {
    pub title: &'static str,
    /// In lower case. A saved file gets the first unless it has one of them.
    pub extensions: &'static [&'static str],
    /// For saving, the name to offer. `None` for opening.
    pub stem: Option<String>,
}

pub struct Choice {
    pub path: PathBuf,
    /// The user pressed a button that said so.
    pub may_replace: bool,
}

pub enum Answer {
    Chosen(Choice),
    Cancelled,
}

pub struct Browser {
    request: Request,
    listing: Listing,
    task: Task<Listing>,
    /// The folder as it is being typed.
    address: String,
    name: String,
    /// The name last offered, which the user may have kept.
    offered: String,
    shows_all: bool,
    /// The answer is the folder that is shown.
    is_for_folder: bool,
    trouble: Option<String>,
}

impl Browser {
    pub fn new(request: Request, first_listing: impl FnOnce() -> Outcome<Listing> + Send + 'static) -> Self {
        let task = Task::start(|_| first_listing());
        let (address, name, offered) = Default::default();
        Self {
            request,
            listing: Listing::default(),
            task,
            address,
            name,
            offered,
            shows_all: false,
            is_for_folder: false,
            trouble: None,
        }
    }

    pub fn for_folder(self, is_for_folder: bool) -> Self {
        Self { is_for_folder, ..self }
    }

    pub fn show(&mut self, ui: &Ui) -> Option<Answer> {
        match self.task.poll(ui.ctx()) {
            Some(Ok(listing)) => self.arrive(listing),
            Some(Err(cause)) => self.trouble = Some(cause),
            None => {}
        }
        let shown = widgets::dialog(ui, self.request.title, vec2(640.0, 440.0), |ui, mut rest| {
            let places = rest.cut_left(PLACES_WIDTH);
            rest.cut_left(theme::PADDING);
            self.places(&mut widgets::column(ui, "places", places));
            self.address_bar(ui, rest.cut_top(CONTROL_HEIGHT));
            let buttons = rest.cut_bottom(CONTROL_HEIGHT);
            let is_entered = self.request.stem.is_some() && {
                rest.cut_bottom(GAP);
                let field = widgets::field(
                    ui,
                    rest.cut_bottom(CONTROL_HEIGHT),
                    "File name",
                    TextEdit::singleline(&mut self.name),
                );
                field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
            };
            let is_double_clicked = self.list(ui, rest.shrink2(vec2(0.0, GAP)));
            // Replacing a file takes a press of the button that says so.
            self.buttons(ui, buttons, (is_entered || is_double_clicked) && !self.would_replace())
        });
        shown.unwrap_or(Some(Answer::Cancelled))
    }

    fn arrive(&mut self, listing: Listing) {
        (self.address, self.trouble) = (listing.folder.display().to_string(), None);
        match &self.request.stem {
            Some(stem) if self.name.is_empty() || self.name == self.offered => {
                self.offered = listing.free_name(stem, self.request.extensions[0]);
                self.name = self.offered.clone();
            }
            Some(_) => {}
            None => self.name.clear(),
        }
        if let Some(name) = &listing.named_file {
            self.name.clone_from(name);
        }
        self.listing = listing;
    }

    fn go_to(&mut self, folder: PathBuf) {
        if !self.task.is_running() {
            self.task = Task::start(move |_| Listing::of(&folder));
        }
    }

    fn places(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.y = 2.0;
        for (name, folder) in self.listing.places.clone() {
            if widgets::menu_item(ui, None, &name, folder == self.listing.folder).clicked() {
                self.go_to(folder);
            }
        }
    }

    fn address_bar(&mut self, ui: &mut Ui, mut rest: Rect) {
        let parent = self.listing.folder.parent().map(Path::to_owned);
        let mut row = widgets::row(ui, "up", rest.cut_left(CONTROL_HEIGHT + 4.0));
        if row.add_enabled(parent.is_some(), Button::icon_only(Icon::UP, "Parent folder")).clicked() {
            self.go_to(parent.unwrap_or_default());
        }
        let field = widgets::field(ui, rest, "Folder", TextEdit::singleline(&mut self.address));
        if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) && !self.task.is_running() {
            let (here, address) = (self.listing.folder.clone(), self.address.clone());
            self.task = Task::start(move |_| Listing::of_address(&here, &address));
        }
    }

    /// Returns whether a file was double-clicked.
    fn list(&mut self, ui: &mut Ui, rect: Rect) -> bool {
        ui.painter().rect_filled(rect, theme::RADIUS, theme::WELL);
        let mut column = widgets::column(ui, "files", rect.shrink(4.0));
        column.spacing_mut().item_spacing.y = 0.0;
        let is_wanted = |entry: &&Entry| {
            self.shows_all || !entry.name.starts_with('.') && (entry.is_folder || self.has_extension(&entry.name))
        };
        let entries: Vec<&Entry> = self.listing.entries.iter().filter(is_wanted).collect();
        if entries.is_empty() && !self.task.is_running() {
            let kinds = self.request.extensions.join(", .");
            column.centered_and_justified(|ui| ui.colored_label(theme::FAINT, format!("No .{kinds} files here")));
            return false;
        }
        let mut clicked = None;
        let area = ScrollArea::vertical().id_salt(&self.listing.folder).auto_shrink(false);
        area.show_rows(&mut column, CONTROL_HEIGHT, entries.len(), |ui, rows| {
            for &entry in &entries[rows] {
                let icon = if entry.is_folder { Icon::FOLDER } else { Icon::FILE };
                let response = widgets::menu_item(ui, Some(icon), &entry.name, entry.name == self.name);
                if response.clicked() {
                    clicked = Some((entry.clone(), response.double_clicked()));
                }
            }
        });
        match clicked {
            // If the first click of a pair opened a folder, the second lands on whatever came under the pointer.
            Some((entry, true)) => return !entry.is_folder && entry.name == self.name,
            Some((entry, false)) if entry.is_folder => self.go_to(entry.path),
            Some((entry, false)) => self.name = entry.name,
            None => {}
        }
        false
    }

    fn buttons(&mut self, ui: &mut Ui, rect: Rect, is_confirmed: bool) -> Option<Answer> {
        let mut row = widgets::row_from_right(ui, "answers", rect);
        let verb = match self.request.stem {
            None if self.is_for_folder => "Choose this folder",
            None => "Open the file",
            Some(_) if self.would_replace() => "Replace the file",
            Some(_) => "Save the file",
        };
        let is_ready = (self.is_for_folder || !self.name.trim().is_empty()) && !self.task.is_running();
        let is_pressed = row.add_enabled(is_ready, Button::new(verb).primary()).clicked();
        let is_cancelled = row.add(Button::new("Cancel")).clicked();
        let mut left = widgets::row(ui, "options", row.available_rect_before_wrap());
        self.shows_all ^= widgets::switch(&mut left, "All files", self.shows_all).clicked();
        if let Some(cause) = &self.trouble {
            widgets::label(&mut left, cause, theme::ERROR);
        }
        if is_ready && (is_pressed || is_confirmed) {
            match self.chosen() {
                Ok(path) => return Some(Answer::Chosen(Choice { path, may_replace: self.would_replace() })),
                Err(cause) => self.trouble = Some(cause),
            }
        }
        is_cancelled.then_some(Answer::Cancelled)
    }

    fn has_extension(&self, name: &str) -> bool {
        name.rsplit_once('.').is_some_and(|(_, end)| self.request.extensions.contains(&&*end.to_lowercase()))
    }

    fn full_name(&self) -> String {
        match self.name.trim() {
            _ if self.request.stem.is_none() => self.name.clone(),
            name if self.has_extension(name) => name.to_owned(),
            name => format!("{name}.{}", self.request.extensions[0]),
        }
    }

    fn would_replace(&self) -> bool {
        self.request.stem.is_some() && self.listing.holds(&self.full_name())
    }

    fn chosen(&self) -> Outcome<PathBuf> {
        if self.is_for_folder {
            return Ok(self.listing.folder.clone());
        }
        let name = self.full_name();
        match self.listing.entries.iter().find(|entry| entry.name == name) {
            Some(entry) => Ok(entry.path.clone()),
            None if name.contains(['/', '\\', ':']) => Err("A name cannot hold / \\ or :".to_owned()),
            None => Ok(self.listing.folder.join(name)),
        }
    }
}
