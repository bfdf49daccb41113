//! The lines of the rules that shaped the chosen phoneme.

use std::sync::Arc;

use egui::{Label, RichText, ScrollArea, Ui};

use crate::compile::reading::Reading;
use crate::editor::desk::{Desk, Sound};
use crate::editor::notice::Notice;
use crate::editor::reader::Reader;
use crate::editor::task::Task;
use crate::editor::{theme, widgets};
use crate::phoneme::Role;
use crate::plugin::{Compiled, Field, Texts};
use crate::rules::{self, Cause, Origin, RuleSet, Segment, Step};

/// What one line did to one segment.
struct Entry {
    origin: Origin,
    line: String,
    is_table: bool,
    effects: String,
}

/// Each segment that a phone became, with its name.
type Segments = Vec<(String, Vec<Entry>)>;

/// The rules run again on another thread, since a long phrase takes them a while.
#[derive(Default)]
pub struct Trace {
    /// The program, the line and the phone last asked about.
    asked: Option<(Arc<Compiled>, usize, Sound)>,
    task: Task<Segments>,
    segments: Segments,
}

impl Trace {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        self.update(ui, desk);
        if desk.sound.is_none() || self.segments.is_empty() {
            widgets::title(ui, "What shaped it");
            ui.colored_label(
                theme::FAINT,
                "Click a phoneme in the timeline to see every rule that touched it, in order.",
            );
            return;
        }
        ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            for (name, entries) in &self.segments {
                widgets::title(ui, &format!("What shaped {name}"));
                for entry in entries {
                    ui.add_space(6.0);
                    let ink = if entry.origin.file.is_none() { theme::ACCENT } else { theme::FAINT };
                    let place = entry.origin.label("your rules") + if entry.is_table { "  ·  table" } else { "" };
                    ui.label(RichText::new(place).font(theme::CAPTION).color(ink));
                    if !entry.is_table {
                        let line = RichText::new(&entry.line).font(theme::SMALL_CODE);
                        ui.add(Label::new(line.color(theme::TEXT)).selectable(true));
                    }
                    let ink = if entry.is_table { theme::MUTED } else { theme::PHONEME };
                    ui.label(RichText::new(&entry.effects).font(theme::CAPTION).color(ink));
                }
                ui.add_space(theme::PADDING);
            }
        });
    }

    fn update(&mut self, ui: &Ui, desk: &mut Desk) {
        match self.task.poll(ui.ctx()) {
            Some(Ok(segments)) => self.segments = segments,
            Some(Err(cause)) => desk.notice = Some(Notice::trouble(format!("No trace: {cause}."))),
            None => {}
        }
        let Some(sound) = desk.sound.filter(|_| desk.is_compiled() && !self.task.is_running()) else { return };
        let is_current = |(compiled, line, traced): &(_, _, _)| {
            Arc::ptr_eq(compiled, &desk.compiled) && (*line, *traced) == (desk.line, sound)
        };
        if !self.asked.as_ref().is_some_and(is_current) {
            let (compiled, line, sheet) = (desk.compiled.clone(), desk.line, desk.sheet());
            self.asked = Some((compiled.clone(), line, sound));
            self.task = Task::start(move |_| {
                Ok(sheet.phrases.get(line).map(|phrase| trace(&compiled.texts, phrase, sound)).unwrap_or_default())
            });
            ui.ctx().request_repaint();
        }
    }
}

fn trace(texts: &Texts, phrase: &Reading, sound: Sound) -> Segments {
    let mut reader = Reader::default();
    for field in [Field::Model, Field::Rules] {
        reader.take_in(field, &texts[field]);
    }
    let rules = reader.rules(phrase.model.as_ref().map(|(name, _)| name.as_str()));
    let is_of_sound = |it: &Segment| (it.word, it.phone) == (sound.word, sound.phone) && it.role != Role::Pause;
    let traced = rules.trace(rules::segments_of(&phrase.utterance));
    let of_sound = traced.iter().filter(|it| is_of_sound(&it.segment));
    of_sound
        .map(|it| (rules.symbol_name(it.segment.symbol).to_owned(), entries(rules, &it.steps, &texts[Field::Rules])))
        .collect()
}

fn entries(rules: &RuleSet, steps: &[Step], own_rules: &str) -> Vec<Entry> {
    let names: Vec<&str> = rules.value_names().collect();
    let short = |number: f32| egui::emath::round_to_decimals(number.into(), if number.abs() < 20.0 { 2 } else { 0 });
    let mut entries: Vec<Entry> = Vec::new();
    for step in steps {
        let effect = match *step {
            Step::Set { cause: Cause::Default, .. } => continue,
            Step::Set { cause: Cause::Table, value, after, .. } => format!("{}\u{a0}{}", names[value.0], short(after)),
            Step::Set { value, before, after, .. } => {
                format!("{} {} → {}", names[value.0], short(before), short(after))
            }
            Step::Made { from: Some(symbol), .. } => format!("made from {}", rules.symbol_name(symbol)),
            Step::Made { from: None, .. } => "inserted".to_owned(),
        };
        match entries.iter_mut().find(|entry| entry.origin == step.origin()) {
            Some(entry) => entry.effects += &format!(",  {effect}"),
            None => {
                let is_table = matches!(step, Step::Set { cause: Cause::Table, .. });
                let line = step.origin().text(own_rules).to_owned();
                entries.push(Entry { origin: step.origin(), line, is_table, effects: effect });
            }
        }
    }
    // What the tables gave is long and seldom the question, so it goes last.
    entries.sort_by_key(|entry| entry.is_table);
    entries
}
