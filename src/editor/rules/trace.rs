//! The lines of the rules that shaped the chosen phoneme.

use std::sync::Arc;

use egui::{Label, RichText, ScrollArea, Ui};

use super::account::{Account, Entry};
use crate::compile::reading::Reading;
use crate::editor::notice::Notice;
use crate::editor::reader::Reader;
use crate::editor::state::{EditorState, Sound};
use crate::editor::task::Task;
use crate::editor::{theme, widgets};
use crate::phoneme::Role;
use crate::plugin::{Compiled, Field, Texts};
use crate::rules::{self, Cause, Segment};

const ALL_VALUES: &str = "All";

/// The rules run again on another thread, since a long phrase takes them a while.
#[derive(Default)]
pub struct Trace {
    /// The program, the line and the phone last asked about.
    asked: Option<(Arc<Compiled>, usize, Sound)>,
    task: Task<Vec<Account>>,
    /// Each segment that the phone became.
    segments: Vec<Account>,
    /// The one value to follow, if any.
    value: Option<String>,
}

impl Trace {
    pub fn show(&mut self, ui: &mut Ui, state: &mut EditorState) {
        self.update(ui, state);
        if state.sound.is_none() || self.segments.is_empty() {
            widgets::title(ui, "What shaped it");
            ui.colored_label(theme::FAINT, "Click a phoneme in the timeline to see every rule that touched it.");
            return;
        }
        self.choose_value(ui);
        let list = ScrollArea::vertical().id_salt(&self.value).auto_shrink(false).min_scrolled_height(0.0);
        list.show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            for account in &self.segments {
                widgets::title(ui, &format!("What shaped {}", account.symbol));
                account.entries(self.value.as_deref()).iter().for_each(|entry| show_entry(ui, entry));
                ui.add_space(theme::PADDING);
            }
        });
    }

    fn choose_value(&mut self, ui: &mut Ui) {
        let names = || self.segments[0].value_names();
        // Another model may lack it.
        let shown = self.value.take().filter(|value| names().any(|name| name == value));
        let mut chosen = shown.clone();
        let width = ui.available_width();
        widgets::chooser(ui, width, "Value", shown.as_deref().unwrap_or(ALL_VALUES), |ui| {
            for name in std::iter::once(None).chain(names().map(Some)) {
                if widgets::menu_item(ui, None, name.unwrap_or(ALL_VALUES), name == shown.as_deref()).clicked() {
                    chosen = name.map(str::to_owned);
                }
            }
        })
        .on_hover_text("Follow one value through the tables and the rules");
        self.value = chosen;
    }

    fn update(&mut self, ui: &Ui, state: &mut EditorState) {
        match self.task.poll(ui.ctx()) {
            Some(Ok(segments)) => self.segments = segments,
            Some(Err(cause)) => state.notice = Some(Notice::trouble(format!("No trace: {cause}."))),
            None => {}
        }
        let Some(sound) = state.sound.filter(|_| state.is_compiled() && !self.task.is_running()) else { return };
        let is_current = |(compiled, line, traced): &(_, _, _)| {
            Arc::ptr_eq(compiled, &state.compiled) && (*line, *traced) == (state.line, sound)
        };
        if !self.asked.as_ref().is_some_and(is_current) {
            let (compiled, line, parsed) = (state.compiled.clone(), state.line, state.parsed());
            self.asked = Some((compiled.clone(), line, sound));
            self.task = Task::start(move |_| {
                Ok(parsed.phrases.get(line).map(|phrase| trace(&compiled.texts, phrase, sound)).unwrap_or_default())
            });
            ui.ctx().request_repaint();
        }
    }
}

fn show_entry(ui: &mut Ui, entry: &Entry) {
    ui.add_space(6.0);
    let ink = if entry.origin.file.is_none() { theme::ACCENT } else { theme::FAINT };
    let kind = match entry.cause {
        Cause::Default => "  ·  default",
        Cause::Table => "  ·  table",
        Cause::Rule => "",
    };
    ui.label(RichText::new(entry.origin.label("your rules") + kind).font(theme::CAPTION).color(ink));
    if entry.cause == Cause::Rule {
        let line = RichText::new(&entry.line).font(theme::SMALL_CODE);
        ui.add(Label::new(line.color(theme::TEXT)).selectable(true));
    }
    if !entry.effects.is_empty() {
        let ink = if entry.cause == Cause::Rule { theme::PHONEME } else { theme::MUTED };
        ui.label(RichText::new(entry.effects.join(",  ")).font(theme::CAPTION).color(ink));
    }
}

fn trace(texts: &Texts, phrase: &Reading, sound: Sound) -> Vec<Account> {
    let mut reader = Reader::default();
    for field in [Field::Model, Field::Rules] {
        reader.take_in(field, &texts[field]);
    }
    let rules = reader.rules(phrase.model.as_ref().map(|(name, _)| name.as_str()));
    let is_of_sound = |it: &Segment| (it.word, it.phone) == (sound.word, sound.phone) && it.role != Role::Pause;
    let traced = rules.trace(rules::segments_of(&phrase.utterance));
    let of_sound = traced.iter().filter(|it| is_of_sound(&it.segment));
    of_sound.map(|it| Account::of(rules, it, &texts[Field::Rules])).collect()
}
