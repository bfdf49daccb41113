//! Quotes a long rule in part. A learned rule changes some twenty values, and a reader asks about one.

use std::collections::HashMap;
use std::ops::Range;

use crate::diagnostic::Span;
use crate::rules::rule::{Action, Amount, COURSE_SUFFIXES, Rule};
use crate::rules::{Origin, RuleSet};

/// A rule of up to this many bytes is quoted whole.
const SHORT_BYTES: usize = 100;

pub struct Excerpts<'a> {
    rules: &'a RuleSet,
    own_text: &'a str,
    long_rules: HashMap<Origin, &'a Rule>,
}

impl<'a> Excerpts<'a> {
    /// `own_text` is the user's file.
    pub fn new(rules: &'a RuleSet, own_text: &'a str) -> Self {
        let is_long = |rule: &&Rule| rule.origin.span.range().len() > SHORT_BYTES && rule.actions().len() > 1;
        let long_rules = rules.rules.iter().filter(is_long).map(|rule| (rule.origin, rule)).collect();
        Self { rules, own_text, long_rules }
    }

    #[cfg_attr(not(feature = "plugin"), allow(dead_code))]
    pub fn is_long(&self, origin: Origin) -> bool {
        self.long_rules.contains_key(&origin)
    }

    /// The line, with only the actions that change one of `values` if it is long.
    pub fn about(&self, origin: Origin, values: &Range<usize>) -> String {
        self.quote(origin, |action, text| {
            action.values().any(|value| values.contains(&value.0)).then(|| text.to_owned())
        })
    }

    /// The line, with only the name of each action's value if it is long.
    #[cfg_attr(not(feature = "plugin"), allow(dead_code))]
    pub fn outline(&self, origin: Origin) -> String {
        self.quote(origin, |action, _| {
            let middle = if matches!(action.amount, Amount::Course(_)) { COURSE_SUFFIXES.len() / 2 } else { 0 };
            Some(self.rules.table.columns[action.value.0 + middle].name.clone())
        })
    }

    fn quote(&self, origin: Origin, shorten: impl Fn(&Action, &str) -> Option<String>) -> String {
        let Some(rule) = self.long_rules.get(&origin) else { return origin.text(self.own_text).to_owned() };
        let text = |start, end| Origin { span: Span::new(start, end), ..origin }.text(self.own_text);
        let mut start = rule.effect_span.start;
        let actions = rule.actions().iter().filter_map(|action| {
            let written = text(std::mem::replace(&mut start, action.span.end), action.span.end);
            shorten(action, written.trim_start_matches(|it: char| it == ',' || it.is_whitespace()))
        });
        let actions = actions.collect::<Vec<_>>().join(", ");
        [text(origin.span.start, rule.effect_span.start), &actions, text(rule.effect_span.end, origin.span.end)]
            .concat()
    }
}
