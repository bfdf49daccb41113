//! The name, the pages, and the choosers of model, voice and zoom.

use egui::accesskit::Role;
use egui::{Align2, Popup, Rect, RichText, Sense, Ui, WidgetInfo, vec2};

use super::files::Voices;
use super::page::Page;
use super::state::EditorState;
use super::theme;
use super::widgets::{self, Button, capitalised};
use crate::plugin::Field;
use crate::rules;

const PAGES: [(Page, &str, Option<Field>); 5] = [
    (Page::Script, "Script", Some(Field::Script)),
    (Page::Song, "Song", None),
    (Page::Phonemes, "Phonemes", None),
    (Page::Pronunciations, "Pronunciations", Some(Field::Pronunciations)),
    (Page::Rules, "Rules", Some(Field::Rules)),
];
const ZOOMS: [f32; 6] = [0.75, 1.0, 1.25, 1.5, 1.75, 2.0];
/// The heights of the bars of the logo, which sketch a vowel's spectrum.
const LOGO: [f32; 5] = [10.0, 22.0, 8.0, 16.0, 6.0];

pub fn show(ui: &mut Ui, rect: Rect, state: &mut EditorState, page: &mut Page, voices: &Voices) {
    let mut left = widgets::row(ui, "pages", rect);
    logo(&mut left);
    left.add_space(rect.width() * 0.012);
    left.spacing_mut().item_spacing.x = 0.0;
    for (tab, name, field) in PAGES {
        let has_error =
            field.is_some_and(|field| state.compiled.diagnostics[field].iter().any(|fault| fault.is_error()));
        if self::tab(&mut left, name, tab == *page, has_error) {
            *page = tab;
        }
    }

    let mut right = widgets::row_from_right(ui, "choosers", left.available_rect_before_wrap());
    zoom(&mut right);
    let width = (right.available_width() / 2.0 - theme::GAP).min(190.0).floor();
    let voice = voices.name_of(state);
    widgets::chooser(&mut right, width, "Voice", voice.as_deref().unwrap_or("Custom"), |ui| voices.menu(ui, state))
        .on_hover_text("A preset of the parameters that make a voice, and of its model");
    model(&mut right, width, state);
}

fn logo(ui: &mut Ui) {
    let (_, rect) = ui.allocate_space(vec2(36.0, 24.0));
    for (index, height) in LOGO.into_iter().enumerate() {
        let centre = rect.left_center() + vec2(10.0 + 5.5 * index as f32, 0.0);
        ui.painter().rect_filled(Rect::from_center_size(centre, vec2(3.5, height)), 2, theme::ACCENT);
    }
    let name = RichText::new("Locution").heading().color(theme::TEXT);
    ui.label(name).on_hover_text(concat!("Version ", env!("CARGO_PKG_VERSION")));
}

fn tab(ui: &mut Ui, name: &str, is_chosen: bool, has_error: bool) -> bool {
    let width = ui.painter().layout_no_wrap(name.to_owned(), theme::BODY, theme::TEXT).size().x.ceil();
    let (rect, response) = ui.allocate_exact_size(vec2(width + 2.0 * theme::PADDING, 32.0), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Tab, true, is_chosen, name));
    let ink = if is_chosen || response.hovered() || response.has_focus() { theme::TEXT } else { theme::FAINT };
    let text = ui.painter().text(rect.center(), Align2::CENTER_CENTER, name, theme::BODY, ink);
    if is_chosen {
        ui.painter().hline(text.x_range(), rect.bottom() - 2.0, (2.0, theme::ACCENT));
    }
    if has_error {
        ui.painter().circle_filled(text.right_top() + vec2(5.0, 2.0), 3.0, theme::ERROR);
    }
    response.clicked()
}

fn model(ui: &mut Ui, width: f32, state: &mut EditorState) {
    let current = state.text(Field::Model);
    let fault = state.faults(Field::Model).into_iter().next();
    let shown = if fault.is_some() { "Unknown".to_owned() } else { capitalised(&current) };
    let response = widgets::chooser(ui, width, "Model", &shown, |ui| {
        for name in rules::model_names() {
            if widgets::menu_item(ui, None, &capitalised(name), name.eq_ignore_ascii_case(&current)).clicked() {
                state.edit(Field::Model, name);
            }
        }
    });
    response.on_hover_text(fault.map_or("The set of rules that turns phonemes into sound".to_owned(), |it| it.message));
}

fn zoom(ui: &mut Ui) {
    let percent = |zoom: f32| format!("{:.0}%", 100.0 * zoom);
    let current = ui.ctx().zoom_factor();
    let button = ui.add(Button::new(&percent(current)).quiet()).accessible_name("Zoom");
    Popup::menu(&button).width(80.0).show(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for zoom in ZOOMS {
            if widgets::menu_item(ui, None, &percent(zoom), zoom == current).clicked() {
                ui.ctx().set_zoom_factor(zoom);
            }
        }
    });
    button.on_hover_text("The size of everything in the window");
}
