//! Rewrites a file so that all sisters are disjoint: the optimal form of ten Bosch (1991), section 7.
//!
//! A rule that crosses an earlier one is cut into parts. They keep its actions and its place in the order,
//! and exactly one of them matches wherever it did, so the result is the same to the last bit.
//!
//! Each independent condition on a value doubles the parts. Past a few, a rule takes the numerical form of
//! section 5.1 instead: its context only sets a flag, and a rule with no context multiplies by that flag.

use super::cut::cut_to_fit;
use super::notation::Notation;
use super::scope::Scope;
use super::search::Search;
use crate::diagnostic::{Diagnostic, Span};
use crate::rules::RuleSet;
use crate::rules::ValueId;
use crate::rules::class::TooIntricate;
use crate::rules::expression::Operator;
use crate::rules::rule::{Action, Amount, Rule};

/// More parts than this are harder to read than the numerical form.
const MOST_PARTS: usize = 12;

/// `text`, with the same effect on top of `model` and no overlapping sisters. Other lines stay as they are.
pub fn rewrite(model: &RuleSet, text: &str) -> Result<String, Vec<Diagnostic>> {
    let (rules, faults) = model.extended(text);
    if !faults.is_empty() {
        return Err(faults);
    }
    let (search, notation) = (Search::new(&rules), Notation::new(&rules));
    let mut rewriter = Rewriter { text, search, notation, settled: Vec::new(), flags: Vec::new() };
    let (mut rewritten, mut copied) = (String::new(), 0);
    for rule in super::own_rules_with_actions(&rules) {
        let span = rule.origin.span;
        let lines = rewriter.lines_for(rule).map_err(|TooIntricate| vec![super::too_intricate(span)])?;
        let indentation = text[..span.start].rsplit(|character| !matches!(character, ' ' | '\t')).next();
        rewritten += &text[copied..span.start];
        rewritten += &lines.join(&format!("\n{}", indentation.unwrap_or_default()));
        copied = span.end;
    }
    rewritten += &text[copied..];
    if let Some(fault) = model.extended(&rewritten).1.first() {
        let message = format!("the rewritten file would pass a limit: {}", fault.message);
        return Err(vec![Diagnostic::error(Span::default(), message)]);
    }
    Ok(rewritten)
}

/// A value that is 1 where a rule matches, for the next line only. Rules that do not cross can share one.
struct Flag {
    name: String,
    setters: Vec<Scope>,
}

struct Rewriter<'a> {
    text: &'a str,
    search: Search<'a>,
    notation: Notation<'a>,
    /// The rules so far, or their parts. Of two for one value, one holds the other, or they are disjoint.
    settled: Vec<(&'a Rule, Scope)>,
    flags: Vec<Flag>,
}

impl<'a> Rewriter<'a> {
    fn lines_for(&mut self, rule: &'a Rule) -> Result<Vec<String>, TooIntricate> {
        let shares_a_value =
            |other: &Rule| rule.actions().iter().flat_map(Action::values).any(|value| other.writes(value));
        let rivals = self.settled.iter().filter(|(other, _)| shares_a_value(other)).map(|(_, scope)| scope).collect();
        // One part of such a rule would see what another had done.
        let most = if rule.reads_its_own_results { 1 } else { MOST_PARTS };
        let parts = cut_to_fit(&mut self.search, &rule.pattern, rivals, most)?
            .filter(|parts| parts.len() < 2 || parts.iter().all(|part| self.notation.can_write(&part.pattern)));
        let Some(parts) = parts else { return self.numerical_form(rule) };
        let lines = if parts.len() < 2 {
            vec![self.text[rule.origin.span.range()].to_owned()]
        } else {
            parts.iter().map(|part| self.notation.rule(&part.pattern, &self.text[rule.effect_span.range()])).collect()
        };
        self.settled.extend(parts.into_iter().map(|part| (rule, part)));
        Ok(lines)
    }

    fn numerical_form(&mut self, rule: &Rule) -> Result<Vec<String>, TooIntricate> {
        let known_flags = self.flags.len();
        let flag = self.flag_for(rule)?;
        let name = &self.flags[flag].name;
        let focus = &self.text[rule.origin.span.start..rule.effect_span.start];
        let contexts = &self.text[rule.effect_span.end..rule.origin.span.end];
        let actions: String = rule.actions().iter().map(|action| self.weighted(action, name) + ", ").collect();
        let declaration = (flag == known_flags).then(|| format!("value {name} = 0"));
        let rules = [format!("{focus}{name} := 1{contexts}"), format!("[] -> {actions}{name} := 0")];
        Ok(declaration.into_iter().chain(rules).collect())
    }

    /// The index of the first flag whose setters this rule does not cross, or of a new one.
    fn flag_for(&mut self, rule: &Rule) -> Result<usize, TooIntricate> {
        let mut index = 0;
        loop {
            if index == self.flags.len() {
                self.flags.push(Flag { name: self.unused_name(), setters: Vec::new() });
            }
            let setters = &mut self.flags[index].setters;
            if let Some(whole) = cut_to_fit(&mut self.search, &rule.pattern, setters.iter().collect(), 1)? {
                setters.extend(whole);
                return Ok(index);
            }
            index += 1;
        }
    }

    fn unused_name(&self) -> String {
        let rules = self.search.rules;
        let mut name = format!("when_{}", self.flags.len() + 1);
        while rules.value_id(&name).is_some() || rules.variable(&name).is_some() {
            name.push('_');
        }
        name
    }

    /// An action that does what `action` does where `flag` is 1, and nothing where it is 0, both exactly.
    fn weighted(&self, action: &Action, flag: &str) -> String {
        let Amount::Course(numbers) = &action.amount else {
            return self.weighted_amount(action, action.value, &self.text[action.span.range()], flag);
        };
        let each = |(value, number): (ValueId, &f32)| self.weighted_amount(action, value, &number.to_string(), flag);
        action.values().zip(numbers).map(each).collect::<Vec<_>>().join(", ")
    }

    fn weighted_amount(&self, action: &Action, value: ValueId, amount: &str, flag: &str) -> String {
        let value = &self.search.rules.table.columns[value.0].name;
        let term = format!("{flag} * ({amount})");
        match action.operator {
            None => format!("{value} := {term} + (1 - {flag}) * {value}"),
            Some(Operator::Add) => format!("{value} += {term}"),
            Some(Operator::Subtract) => format!("{value} -= {term}"),
            Some(Operator::Divide) => format!("{value} /= {term} + (1 - {flag})"),
            Some(_) => format!("{value} *= {term} + (1 - {flag})"),
        }
    }
}
