//! Turns a rule file into numerical rules, and numerical rules into a rule file (ten Bosch 1991, section 5.1).
//!
//! Lines that have no other form, such as tables and rules that read other values, stay as they are.

mod to_formulas;
mod to_rules;

use super::formula::Predicate;
use crate::compile::BASE_MODEL;
use crate::diagnostic::Diagnostic;
use crate::rules;

/// A text that has any numerical rule becomes a rule file, and any other becomes numerical rules.
pub fn convert(text: &str) -> Result<String, Vec<Diagnostic>> {
    let names = Names::of(text);
    if text.lines().any(is_formula) {
        return names.to_rules(text);
    }
    let faults = faults_of(text);
    if faults.is_empty() { Ok(names.to_formulas(text)) } else { Err(faults) }
}

fn faults_of(rule_file: &str) -> Vec<Diagnostic> {
    rules::model(BASE_MODEL).map(|model| model.extended(rule_file).1).unwrap_or_default()
}

fn code(line: &str) -> &str {
    line.split('#').next().unwrap_or_default().trim()
}

fn is_formula(line: &str) -> bool {
    let code = code(line);
    code.starts_with('[') && code.contains('=') && !code.contains("->")
}

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
}

/// The names of the file's own sets, which may hide features.
struct Names(Vec<String>);

impl Names {
    fn of(text: &str) -> Self {
        let name = |line| Some(code(line).to_lowercase().strip_prefix("set ")?.split('=').next()?.trim().to_owned());
        Self(text.lines().filter_map(name).collect())
    }

    fn predicate(&self, name: &str, offset: i8) -> Option<Predicate> {
        let predicate = Some(Predicate::new(name, offset)).filter(|_| is_name(name))?;
        Some(if self.0.contains(&name.to_lowercase()) { Predicate { phonemes: None, ..predicate } } else { predicate })
    }

    /// What a lone symbol or one pair of brackets names, each in its usual letter case.
    fn names_in(&self, class: &str) -> Option<Vec<String>> {
        let inside =
            class.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).or(is_name(class).then_some(class))?;
        let usual = |word: &str| {
            let (mark, name) = word.strip_prefix('!').map_or(("", word), |name| ("!", name));
            Some(format!("{mark}{}", self.predicate(name, 0)?.name))
        };
        words(inside).map(usual).collect()
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split([' ', '\t', ',']).filter(|word| !word.is_empty())
}
