//! From a rule file to numerical rules.

use super::{Names, code, words};
use crate::learn::formula::{Formula, Polynomial};

/// A rule that would make a formula longer than this stays a rule.
const MOST_TERMS: usize = 64;

impl Names {
    /// A rule joins the formula just before it, so the order of the file is kept.
    pub(super) fn to_formulas(&self, text: &str) -> String {
        let (mut lines, mut open): (Vec<String>, Option<(usize, Formula)>) = (Vec::new(), None);
        for line in text.lines() {
            let rules = self.plain_rules(code(line)).filter(|rules| {
                let mut latest = open.as_ref().map(|(_, formula)| formula.clone());
                rules.iter().all(|rule| {
                    latest = latest.as_ref().and_then(|it| self.joined(it, rule)).or_else(|| rule.alone());
                    latest.is_some()
                })
            });
            let Some(rules) = rules else {
                open = open.filter(|_| code(line).is_empty());
                lines.push(line.to_owned());
                continue;
            };
            for rule in rules {
                let joined = open.and_then(|(index, formula)| Some((index, self.joined(&formula, &rule)?)));
                open = joined.or_else(|| rule.alone().map(|formula| (lines.len(), formula)));
                if let Some((index, formula)) = &open {
                    lines.resize(lines.len().max(index + 1), String::new());
                    lines[*index] = formula.to_string();
                }
            }
        }
        lines.join("\n") + "\n"
    }

    /// With I for the rule's condition, `:= c` makes a polynomial p into p + I (c - p), and so on.
    fn joined(&self, formula: &Formula, rule: &PlainRule) -> Option<Formula> {
        if formula.value != rule.value || !formula.focus.iter().all(|name| rule.focus.contains(name)) {
            return None;
        }
        let further = rule.focus.iter().filter(|name| !formula.focus.contains(name));
        let condition = self.all_of(further, 0)?.times(&rule.context);
        let (old, number) = (&formula.polynomial, Polynomial::of_constant(rule.number));
        let new = match rule.operator {
            Operator::Add => old.plus(&number),
            _ if formula.is_shift => return None,
            Operator::Multiply => old.times(&number),
            Operator::Set => number,
        };
        let polynomial = old.plus(&condition.times(&new.minus(old)));
        (polynomial.terms().len() <= MOST_TERMS).then(|| Formula { polynomial, ..formula.clone() })
    }

    /// One for each action, if all are by plain numbers and the context has a fixed length.
    fn plain_rules(&self, line: &str) -> Option<Vec<PlainRule>> {
        let (focus, rest) = line.split_once("->")?;
        let (actions, context) = rest.split_once('/').unwrap_or((rest, "_"));
        let (focus, context) = (self.names_in(focus.trim())?, self.context(context)?);
        let rule = |action: &str| {
            let (left, number) = action.split_once('=')?;
            let (value, operator) = left.split_at_checked(left.len().checked_sub(1)?)?;
            let number = number.trim().parse().ok().filter(|number: &f64| number.is_finite())?;
            let (operator, number) = match operator {
                ":" => (Operator::Set, number),
                "+" => (Operator::Add, number),
                "-" => (Operator::Add, -number),
                "*" => (Operator::Multiply, number),
                _ => return None,
            };
            let value = value.trim().to_lowercase();
            Some(PlainRule { focus: focus.clone(), context: context.clone(), value, operator, number })
        };
        actions.split(',').map(rule).collect()
    }

    fn context(&self, text: &str) -> Option<Polynomial> {
        let (mut classes, mut rest) = (Vec::new(), text.trim());
        while !rest.is_empty() {
            let end = match rest.chars().next() {
                Some('[') => rest.find(']')? + 1,
                Some('{') => rest.find('}')? + 1,
                _ => rest.find([' ', '\t', '[', '{']).unwrap_or(rest.len()),
            };
            classes.push(&rest[..end]);
            rest = rest[end..].trim_start();
        }
        let focus = classes.iter().position(|&class| class == "_").filter(|_| !classes.contains(&"unless"))?;
        let mut others = classes.iter().enumerate().filter(|&(index, _)| index != focus);
        others.try_fold(Polynomial::of_constant(1.0), |all, (index, class)| {
            within_limit(all.times(&self.class(class, i8::try_from(index as isize - focus as isize).ok()?)?))
        })
    }

    fn class(&self, text: &str, offset: i8) -> Option<Polynomial> {
        let Some(list) = text.strip_prefix('{') else { return self.all_of(self.names_in(text)?.iter(), offset) };
        let absent: Vec<String> = words(list.trim_end_matches('}')).map(|name| format!("!{name}")).collect();
        Some(Polynomial::of_constant(1.0).minus(&self.all_of(absent.iter(), offset)?))
    }

    fn all_of<'a>(&self, mut names: impl Iterator<Item = &'a String>, offset: i8) -> Option<Polynomial> {
        names.try_fold(Polynomial::of_constant(1.0), |all, name| {
            let predicate = self.predicate(name.trim_start_matches('!'), offset)?;
            within_limit(all.times(&Polynomial::of_predicate(predicate, !name.starts_with('!'))))
        })
    }
}

fn within_limit(polynomial: Polynomial) -> Option<Polynomial> {
    (polynomial.terms().len() <= MOST_TERMS).then_some(polynomial)
}

#[derive(PartialEq)]
enum Operator {
    Set,
    Add,
    Multiply,
}

/// A rule that changes one value by a plain number.
struct PlainRule {
    focus: Vec<String>,
    /// 1 where the context fits.
    context: Polynomial,
    value: String,
    operator: Operator,
    number: f64,
}

impl PlainRule {
    /// `None` if the result depends on what the value was, other than by adding to it.
    fn alone(&self) -> Option<Formula> {
        let is_shift = self.operator == Operator::Add;
        let is_default = self.operator == Operator::Set && self.context == Polynomial::of_constant(1.0);
        let polynomial = self.context.times(&Polynomial::of_constant(self.number));
        (is_shift || is_default).then(|| Formula {
            focus: self.focus.clone(),
            value: self.value.clone(),
            is_shift,
            polynomial,
        })
    }
}
