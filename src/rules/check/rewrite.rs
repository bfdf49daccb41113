//! Rewrites a file so that all sisters are disjoint: the optimal form of ten Bosch (1991), section 7.
//!
//! A rule that crosses another is cut into the part inside that one, which becomes its daughter, and
//! parts outside it. The parts keep the rule's actions and its place in the order, and exactly one of
//! them matches wherever the rule did, so the result is the same to the last bit.

use super::demand::Demand;
use super::notation::Notation;
use super::scope::Scope;
use super::search::Search;
use crate::diagnostic::Diagnostic;
use crate::rules::class::{Class, TooIntricate};
use crate::rules::pattern::{Context, Pattern};
use crate::rules::rule::Rule;
use crate::rules::situation::Situation;
use crate::rules::{RuleSet, limits};

/// `text`, with the same effect on top of `model` and no overlapping sisters. Other lines stay as they are.
pub fn rewrite(model: &RuleSet, text: &str) -> Result<String, Vec<Diagnostic>> {
    let (rules, faults) = model.extended(text);
    if !faults.is_empty() {
        return Err(faults);
    }
    let mut cuts = cut_all(&rules).map_err(|fault| vec![fault])?;
    cuts.sort_by_key(|(rule, _)| rule.origin.line);
    let notation = Notation::new(&rules);
    let (mut rewritten, mut copied) = (String::new(), 0);
    for (rule, parts) in &cuts {
        let lines: Vec<String> =
            parts.iter().map(|part| notation.rule(part, &text[rule.effect_span.range()])).collect();
        let indentation = text[..rule.origin.span.start].rsplit(|character| !matches!(character, ' ' | '\t')).next();
        rewritten += &text[copied..rule.origin.span.start];
        rewritten += &lines.join(&format!("\n{}", indentation.unwrap_or_default()));
        copied = rule.origin.span.end;
    }
    rewritten += &text[copied..];
    match (model.extended(&rewritten).1.first(), cuts.first()) {
        (Some(fault), Some((rule, _))) => Err(vec![cannot_cut(rule, &format!("in the result, {}", fault.message))]),
        _ => Ok(rewritten),
    }
}

/// Each rule that must be cut, with its parts.
fn cut_all(rules: &RuleSet) -> Result<Vec<(&Rule, Vec<Pattern>)>, Diagnostic> {
    let mut search = Search::new(rules);
    let mut order: Vec<&Rule> = super::own_rules_with_actions(rules).collect();
    // One part of such a rule would see what another had done, so the others are cut to fit round them.
    order.sort_by_key(|rule| !rule.reads_its_own_results());
    let mut settled: Vec<(&Rule, Scope)> = Vec::new();
    let mut cuts = Vec::new();
    for rule in order {
        let shares_a_value = |other: &Rule| rule.actions().iter().any(|action| other.writes(action.value));
        let rivals = settled.iter().filter(|(other, _)| shares_a_value(other)).map(|(_, scope)| scope).collect();
        let room = limits::RULES.saturating_sub(settled.len());
        let parts = cut_to_fit(&mut search, &rule.pattern, rivals, room).map_err(|TooIntricate| {
            cannot_cut(rule, "it would take too many parts")
                .suggest("each independent condition on one value doubles their number")
        })?;
        if parts.len() > 1 {
            if rule.reads_its_own_results() {
                return Err(cannot_cut(rule, "it and the other both read, with `current`, a value that they set"));
            }
            if let Some(name) = parts.iter().find_map(|part| shadowed_feature(&part.pattern, rules)) {
                return Err(cannot_cut(rule, &format!("a set hides the feature `{name}`")).suggest("rename the set"));
            }
            cuts.push((rule, parts.iter().map(|part| part.pattern.clone()).collect()));
        }
        settled.extend(parts.into_iter().map(|part| (rule, part)));
    }
    Ok(cuts)
}

fn cannot_cut(rule: &Rule, why: &str) -> Diagnostic {
    Diagnostic::error(rule.origin.span, format!("this rule cannot be parted from its sisters: {why}"))
}

fn shadowed_feature(pattern: &Pattern, rules: &RuleSet) -> Option<&'static str> {
    let is_shadowed =
        |&(name, feature): &(&str, Situation)| rules.classes.get(name) != Some(&Class::of_situation(feature));
    pattern.classes().flat_map(|class| class.features().each()).find(is_shadowed).map(|(name, _)| name)
}

/// At most `room` disjoint parts of `pattern`, each of which holds, lies within or avoids each of `rivals`.
fn cut_to_fit(
    search: &mut Search,
    pattern: &Pattern,
    rivals: Vec<&Scope>,
    room: usize,
) -> Result<Vec<Scope>, TooIntricate> {
    let mut waiting = Vec::from_iter(Scope::new(search, pattern.clone())?.map(|whole| (whole, rivals)));
    let mut parts = Vec::new();
    while let Some((part, rivals)) = waiting.pop() {
        if parts.len() + waiting.len() >= room {
            return Err(TooIntricate);
        }
        // A rival inside this part may yet be crossed by a part of the part.
        let (mut inner, mut crossed) = (Vec::new(), None);
        for (index, &rival) in rivals.iter().enumerate() {
            if part.lies_within(rival, search)? {
                continue;
            } else if rival.lies_within(&part, search)? {
                inner.push(rival);
            } else if part.overlap(rival, search)?.is_some() {
                inner.extend(&rivals[index + 1..]);
                crossed = Some(rival);
                break;
            }
        }
        match crossed {
            Some(rival) => {
                waiting.extend(cut(search, part, &rival.pattern)?.into_iter().rev().map(|piece| (piece, inner.clone())))
            }
            None => parts.push(part),
        }
    }
    Ok(parts)
}

/// One thing that a pattern asks.
enum Condition<'a> {
    Demand(Demand),
    /// A context that cannot be taken apart into demands.
    Context(&'a Context),
}

impl Condition<'_> {
    /// `pattern` where this holds, or where it does not.
    fn narrow(&self, pattern: &Pattern, holds: bool) -> Result<Pattern, TooIntricate> {
        match *self {
            Self::Demand(ref demand) if holds => demand.added_to(pattern),
            Self::Demand(ref demand) => demand.negated()?.added_to(pattern),
            Self::Context(context) => {
                let mut narrowed = pattern.clone();
                narrowed.contexts.push(Context { negated: context.negated == holds, ..context.clone() });
                Ok(narrowed)
            }
        }
    }
}

/// The parts of `whole` that fail each of `knife`'s conditions in turn, then the part that meets them all.
fn cut(search: &mut Search, whole: Scope, knife: &Pattern) -> Result<Vec<Scope>, TooIntricate> {
    let of_contexts = knife.contexts.iter().flat_map(|context| match Demand::all_of(context) {
        Some(demands) => demands.into_iter().map(Condition::Demand).collect(),
        None => vec![Condition::Context(context)],
    });
    let mut parts = Vec::new();
    let mut rest = whole;
    for condition in knife.focus.iter().map(Demand::of_focus).map(Condition::Demand).chain(of_contexts) {
        let Some(failing) = Scope::new(search, condition.narrow(&rest.pattern, false)?)? else { continue };
        parts.push(failing);
        match Scope::new(search, condition.narrow(&rest.pattern, true)?)? {
            Some(meeting) => rest = meeting,
            None => return Ok(parts),
        }
    }
    parts.push(rest);
    Ok(parts)
}
