//! One segment's trace, put into words: for all of its values at once, and for each alone.

use crate::rules::explain::{Excerpts, Revision, Subject};
use crate::rules::{Cause, Origin, RuleSet, Step, Traced};

/// What one line did to one segment.
pub struct Entry {
    pub origin: Origin,
    pub cause: Cause,
    pub line: String,
    pub effects: Vec<String>,
}

pub struct Account {
    pub symbol: String,
    overview: Vec<Entry>,
    by_value: Vec<(String, Vec<Entry>)>,
}

impl Account {
    pub fn of(rules: &RuleSet, Traced { segment, steps }: &Traced, own_rules: &str) -> Self {
        let excerpts = Excerpts::new(rules, own_rules);
        let (mut overview, mut by_value) = (outline(rules, steps, &excerpts), Vec::new());
        for subject in Subject::all(rules) {
            let entries = subject.history(steps).into_iter().map(|revision| {
                let Revision { origin, cause, .. } = revision;
                let effect = effect(subject.name, &revision);
                // The numbers of a long rule would fill the page. They are shown when a value is chosen.
                if let Some(entry) = overview.iter_mut().find(|it| it.origin == origin && !excerpts.is_long(origin)) {
                    entry.effects.push(effect.clone());
                }
                Entry { origin, cause, line: excerpts.about(origin, &subject.values), effects: vec![effect] }
            });
            by_value.push((subject.name.to_owned(), entries.collect()));
        }
        Self { symbol: rules.symbol_name(segment.symbol).to_owned(), overview, by_value }
    }

    pub fn value_names(&self) -> impl Iterator<Item = &str> {
        self.by_value.iter().map(|(name, _)| name.as_str())
    }

    /// The lines that set one value, in order, or else the overview.
    pub fn entries(&self, value: Option<&str>) -> &[Entry] {
        self.by_value.iter().find(|(name, _)| Some(name.as_str()) == value).map_or(&self.overview, |(_, it)| it)
    }
}

/// An entry for each line, as yet without its numbers.
fn outline(rules: &RuleSet, steps: &[Step], excerpts: &Excerpts) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    for step in steps {
        let (cause, effect) = match *step {
            Step::Set { cause, .. } => (cause, None),
            Step::Made { from: Some(from), .. } => {
                (Cause::Rule, Some(format!("made from {}", rules.symbol_name(from))))
            }
            Step::Made { from: None, .. } => (Cause::Rule, Some("inserted".to_owned())),
        };
        let origin = step.origin();
        if cause != Cause::Default && entries.iter().all(|entry| entry.origin != origin) {
            entries.push(Entry { origin, cause, line: excerpts.outline(origin), effects: Vec::from_iter(effect) });
        }
    }
    // The user's lines would be lost behind a hundred of the model's. What its tables gave is seldom the question.
    entries.sort_by_key(|entry| (entry.origin.file.is_some(), entry.cause == Cause::Table));
    entries
}

fn effect(name: &str, Revision { cause, before, after, .. }: &Revision) -> String {
    match cause {
        Cause::Rule => format!("{name} {} → {}", numbers(before), numbers(after)),
        Cause::Default | Cause::Table => format!("{name}\u{a0}{}", numbers(after)),
    }
}

/// The points of a course stand in brackets, and stay on one line.
fn numbers(numbers: &[f32]) -> String {
    let short = |&number: &f32| {
        egui::emath::round_to_decimals(number.into(), if number.abs() < 20.0 { 2 } else { 0 }).to_string()
    };
    let text = numbers.iter().map(short).collect::<Vec<_>>().join("\u{a0}");
    if numbers.len() > 1 { format!("[{text}]") } else { text }
}
