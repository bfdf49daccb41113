//! The text that `locution rules explain` prints for each sound.

use std::io::{self, Write};

use crate::commands::text::Text;
use crate::phoneme::Role;
use crate::rules::explain::{Excerpts, Revision, Subject};
use crate::rules::{Cause, Origin, RuleSet, Step, Traced, ValueId};

pub struct Listing<'a> {
    rules: &'a RuleSet,
    own: &'a Text,
    excerpts: Excerpts<'a>,
    subjects: Vec<Subject<'a>>,
    /// Whether to list defaults, and built-in rules that changed nothing.
    is_complete: bool,
}

impl<'a> Listing<'a> {
    /// With no values asked for, it lists all.
    pub fn new(rules: &'a RuleSet, own: &'a Text, asked: &[ValueId]) -> Self {
        let declared = (0..rules.value_names().count()).map(ValueId);
        let subjects = match asked {
            [] => Subject::all(rules),
            _ => declared.filter(|value| asked.contains(value)).map(|value| Subject::of(rules, value)).collect(),
        };
        Self { rules, own, excerpts: Excerpts::new(rules, &own.text), subjects, is_complete: !asked.is_empty() }
    }

    /// Each value, with what it was after each line that set it. The last number is the final one.
    pub fn write(&self, out: &mut impl Write, Traced { segment, steps }: &Traced, word: &str) -> io::Result<()> {
        let symbol = self.rules.symbol_name(segment.symbol);
        let place = format!("{:?}, {:?}", segment.role, segment.stress).to_lowercase();
        match segment.role {
            Role::Pause => writeln!(out, "{symbol} after \"{word}\"")?,
            _ => writeln!(out, "{symbol} in \"{word}\": {place}")?,
        }
        let mut row = |start: String, origin: Origin, what: &str| {
            writeln!(out, "  {start}  {:18} {what}", origin.label(&self.own.name))
        };
        for step in steps {
            if let Step::Made { origin, .. } = *step {
                row(format!("{:29}", "made by"), origin, origin.text(&self.own.text))?;
            }
        }
        for subject in &self.subjects {
            for (index, revision) in subject.history(steps).iter().filter(|it| self.is_listed(it)).enumerate() {
                let what = match revision.cause {
                    Cause::Default => "default".to_owned(),
                    Cause::Table => "table".to_owned(),
                    Cause::Rule => self.excerpts.about(revision.origin, &subject.values),
                };
                let name = if index == 0 { subject.name } else { "" };
                row(name_and_numbers(name, &revision.after), revision.origin, &what)?;
            }
        }
        writeln!(out)
    }

    fn is_listed(&self, revision: &Revision) -> bool {
        self.is_complete
            || match revision.cause {
                Cause::Default => false,
                Cause::Table => true,
                Cause::Rule => revision.origin.file.is_none() || revision.before != revision.after,
            }
    }
}

fn name_and_numbers(name: &str, numbers: &[f32]) -> String {
    // Adding zero turns -0 into 0.
    let rounded = |number: f32| (number * 100.0).round() / 100.0 + 0.0;
    match numbers {
        &[number] => format!("{name:20} {:>8}", rounded(number)),
        _ => numbers.iter().fold(format!("{name:9}"), |row, &number| format!("{row} {:>7}", rounded(number))),
    }
}
