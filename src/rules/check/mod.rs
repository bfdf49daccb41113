//! What a rule file's structure shows (ten Bosch 1991, section 7): the tree of broader and narrower
//! contexts, sisters that overlap, and rules that can never take effect.

mod alphabet;
mod automaton;
mod cut;
mod demand;
mod example;
mod idle;
mod notation;
mod rewrite;
mod scope;
mod search;
#[cfg(test)]
mod tests;
mod tree;
mod universe;

pub use idle::Idle;
pub use rewrite::rewrite;
pub use tree::{Overlap, Tree};

use super::class::TooIntricate;
use super::expression::Operand;
use super::rule::Rule;
use super::{RuleSet, limits};
use crate::diagnostic::{Diagnostic, Span, nearest};
use scope::Scope;
use search::Search;

/// The findings for one file. The model's own rules count as its setting, and are not themselves reported.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Report {
    /// Lines that cannot be read, and variables that nothing reads.
    pub faults: Vec<Diagnostic>,
    pub trees: Vec<Tree>,
    /// In the order of the later sister; at most [`limits::OVERLAPS`].
    pub overlaps: Vec<Overlap>,
    pub idle: Vec<Idle>,
}

/// Checks `text` as a user's rules on top of `model`.
pub fn check(model: &RuleSet, text: &str) -> Report {
    let (rules, mut faults) = model.extended(text);
    // A faulty line may be the one that reads the variable.
    if faults.is_empty() {
        faults.extend(unread_variables(&rules));
    }
    let report = study(&rules).unwrap_or_else(|TooIntricate| {
        faults.push(too_intricate(Span::default()));
        Report::default()
    });
    Report { faults, ..report }
}

impl Report {
    /// Every finding as a fault or a warning, in the order of the file.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let overlaps = self.overlaps.iter().map(|Overlap { first, second, values, example }| {
            let message = format!(
                "this rule overlaps its sister on line {}: both change {} in {example}",
                first.line,
                values.join(", ")
            );
            Diagnostic::warning(second.span, message)
        });
        let idle = (self.idle.iter()).map(|idle| {
            Diagnostic::warning(idle.origin.span, format!("this rule can never take effect: {}", idle.reason))
        });
        let mut all: Vec<Diagnostic> = self.faults.iter().cloned().chain(overlaps).chain(idle).collect();
        all.sort_by_key(|diagnostic| diagnostic.span.start);
        all
    }

    /// Whether the list of overlaps is full, so that there may be more.
    pub fn overlaps_are_cut_short(&self) -> bool {
        self.overlaps.len() == limits::OVERLAPS
    }
}

fn study(rules: &RuleSet) -> Result<Report, TooIntricate> {
    let mut search = Search::new(rules);
    let idle = idle::find(&mut search)?;
    let mut members = Vec::new();
    for rule in own_rules_with_actions(rules) {
        members.extend(Scope::new(&mut search, rule.pattern.clone())?.map(|scope| (rule, scope)));
    }
    let (trees, overlaps) = tree::Family::new(&mut search, members).study()?;
    Ok(Report { faults: Vec::new(), trees, overlaps, idle })
}

fn too_intricate(span: Span) -> Diagnostic {
    Diagnostic::error(span, "these rules are too intricate to compare within the limits")
        .suggest("shorten the longest contexts, or take the file in parts")
}

fn own_rules_with_actions(rules: &RuleSet) -> impl Iterator<Item = &Rule> {
    rules.rules.iter().filter(|rule| rule.origin.file.is_none() && !rule.actions().is_empty())
}

/// A new variable that no rule reads is most likely a slip for one of the model's.
fn unread_variables(rules: &RuleSet) -> Vec<Diagnostic> {
    let mut is_read = vec![false; rules.variables.len()];
    for operand in rules.rules.iter().flat_map(Rule::operands) {
        if let Operand::Variable(index) = operand {
            is_read[index] = true;
        }
    }
    // The command line reads that of a learned voice.
    if let Some(index) = rules.own_key().and(rules.variable_index("own_key")) {
        is_read[index] = true;
    }
    let unread = rules.variables.iter().zip(is_read).filter(|(variable, is_read)| variable.is_users && !is_read);
    let warnings = unread.map(|(variable, _)| {
        let warning = Diagnostic::warning(variable.origin.span, format!("no rule reads `{}`", variable.name));
        let of_model = rules.variables.iter().filter(|known| !known.is_users).map(|known| known.name.as_str());
        match nearest(&variable.name, of_model) {
            Some(meant) => warning.suggest(format!("did you mean `{meant}`?")),
            None => warning,
        }
    });
    warnings.collect()
}
