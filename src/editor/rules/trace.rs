//! The lines of the rules that shaped the chosen phoneme.

use std::sync::Arc;

use egui::{Label, RichText, ScrollArea, Ui};

use crate::editor::desk::{Desk, Sound};
use crate::editor::{theme, widgets};
use crate::phoneme::Role;
use crate::plugin::{Compiled, Field};
use crate::rules::{self, Cause, Origin, RuleSet, Step};

/// What one line did to one segment.
struct Entry {
    origin: Origin,
    is_table: bool,
    effects: String,
}

#[derive(Default)]
pub struct Trace {
    traced: Option<(Arc<Compiled>, usize, Sound)>,
    /// Each segment that the phone became, with its name.
    segments: Vec<(String, Vec<Entry>)>,
}

impl Trace {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        self.update(desk);
        if desk.sound.is_none() || self.segments.is_empty() {
            widgets::title(ui, "What shaped it");
            ui.colored_label(
                theme::FAINT,
                "Click a phoneme in the timeline to see every rule that touched it, in order.",
            );
            return;
        }
        let own_rules =
            self.traced.as_ref().map(|(compiled, ..)| compiled.texts[Field::Rules].clone()).unwrap_or_default();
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
                        let line = RichText::new(entry.origin.text(&own_rules)).font(theme::SMALL_CODE);
                        ui.add(Label::new(line.color(theme::TEXT)).selectable(true));
                    }
                    let ink = if entry.is_table { theme::MUTED } else { theme::PHONEME };
                    ui.label(RichText::new(&entry.effects).font(theme::CAPTION).color(ink));
                }
                ui.add_space(theme::PADDING);
            }
        });
    }

    fn update(&mut self, desk: &mut Desk) {
        let Some(sound) = desk.sound.filter(|_| desk.is_compiled()) else { return };
        let is_current = |(compiled, line, traced): &(_, _, _)| {
            Arc::ptr_eq(compiled, &desk.compiled) && (*line, *traced) == (desk.line, sound)
        };
        if self.traced.as_ref().is_some_and(is_current) {
            return;
        }
        *self = Self { traced: Some((desk.compiled.clone(), desk.line, sound)), segments: Vec::new() };
        let sheet = desk.sheet();
        let Some(phrase) = sheet.phrases.get(desk.line) else { return };
        let rules = desk.reader().rules(phrase.model.as_ref().map(|(name, _)| name.as_str()));
        for traced in rules.trace(rules::segments_of(&phrase.utterance)) {
            let segment = &traced.segment;
            if (segment.word, segment.phone) == (sound.word, sound.phone) && segment.role != Role::Pause {
                self.segments.push((rules.symbol_name(segment.symbol).to_owned(), entries(rules, &traced.steps)));
            }
        }
    }
}

fn entries(rules: &RuleSet, steps: &[Step]) -> Vec<Entry> {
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
                entries.push(Entry { origin: step.origin(), is_table, effects: effect });
            }
        }
    }
    // What the tables gave is long and seldom the question, so it goes last.
    entries.sort_by_key(|entry| entry.is_table);
    entries
}
