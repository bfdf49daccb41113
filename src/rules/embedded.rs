//! The rule files that are built into the program.

use std::sync::OnceLock;

use super::{RuleSet, parse};
use crate::diagnostic::Diagnostic;

/// Every embedded file. The first model is the default.
const FILES: &[File] = &[
    File::part("common", include_str!("../../data/rules/common.rules")),
    File::part("sources", include_str!("../../data/rules/sources.rules")),
    File::part("vowels", include_str!("../../data/rules/vowels.rules")),
    File::part("melody", include_str!("../../data/rules/melody.rules")),
    File::part("courses", include_str!("../../data/rules/courses.rules")),
    File::part("learned", include_str!("../../data/rules/learned.rules")),
    File::model("natural", include_str!("../../data/rules/natural.rules")),
    File::model("natural_woman", include_str!("../../data/rules/natural_woman.rules")),
    File::model("modern", include_str!("../../data/rules/modern.rules")),
    File::model("haskins", include_str!("../../data/rules/haskins.rules")),
    File::model("holmes", include_str!("../../data/rules/holmes.rules")),
    File::model("rabiner", include_str!("../../data/rules/rabiner.rules")),
    File::model("imaizumi", include_str!("../../data/rules/imaizumi.rules")),
    File::model("arctic", include_str!("../../data/rules/arctic.rules")),
];

#[derive(Clone, Copy)]
pub(super) struct File {
    pub name: &'static str,
    pub text: &'static str,
    pub is_model: bool,
}

impl File {
    /// A file that a user can choose to speak with.
    const fn model(name: &'static str, text: &'static str) -> Self {
        Self { name, text, is_model: true }
    }

    /// A file that models take in with `use`.
    const fn part(name: &'static str, text: &'static str) -> Self {
        Self { name, text, is_model: false }
    }

    fn parse(&self) -> (RuleSet, Vec<Diagnostic>) {
        let mut rules = RuleSet::empty();
        let faults = parse::read(&mut rules, Some(self.name), self.text);
        (rules, faults)
    }
}

pub(super) fn find(name: &str) -> Option<&'static File> {
    FILES.iter().find(|file| file.name.eq_ignore_ascii_case(name))
}

/// The text of the embedded file of this name, in any letter case.
pub fn file_text(name: &str) -> Option<&'static str> {
    find(name).map(|file| file.text)
}

/// The names of the models, and of the files that they share.
pub fn file_names() -> impl Iterator<Item = &'static str> {
    FILES.iter().map(|file| file.name)
}

/// The names of the models, the default first.
pub fn model_names() -> impl Iterator<Item = &'static str> {
    FILES.iter().filter(|file| file.is_model).map(|file| file.name)
}

/// The model of this name, in any letter case. It is parsed on first use.
pub fn model(name: &str) -> Option<&'static RuleSet> {
    find(name).filter(|file| file.is_model).and_then(|file| parsed(file.name))
}

fn parsed(name: &str) -> Option<&'static RuleSet> {
    static PARSED: [OnceLock<RuleSet>; FILES.len()] = [const { OnceLock::new() }; FILES.len()];
    let index = FILES.iter().position(|file| file.name == name)?;
    Some(PARSED[index].get_or_init(|| {
        let file = &FILES[index];
        let (rules, faults) = file.parse();
        debug_assert!(faults.is_empty(), "{}", describe(file, &faults));
        rules
    }))
}

/// The methods. Each has a file of its own name, which declares the values and variables that it reads.
pub(super) const METHODS: [&str; 6] = ["modern", "haskins", "holmes", "rabiner", "imaizumi", "courses"];

/// The rules of a method's own file.
pub(super) fn method(name: &str) -> Option<&'static RuleSet> {
    METHODS.contains(&name).then(|| parsed(name)).flatten()
}

fn describe(file: &File, faults: &[Diagnostic]) -> String {
    faults.iter().map(|fault| fault.describe(&format!("{}.rules", file.name), file.text) + "\n").collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_model_reads_without_a_fault_and_names_a_method() {
        for file in FILES.iter().filter(|file| file.is_model) {
            let (rules, faults) = file.parse();
            assert!(faults.is_empty(), "{}", describe(file, &faults));
            assert!(!rules.method().is_empty(), "{} names no method", file.name);
        }
    }
}
