//! A model's rules, with a user's on top.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use foldhash::{HashMap, HashMapExt};

use super::class::Class;
use super::index::RuleIndex;
use super::rule::Rule;
use super::situation::Situation;
use super::table::Table;
use super::{Origin, ValueId, embedded, parse};
use crate::diagnostic::Diagnostic;
use crate::phoneme::{Features, Phoneme};

/// A number that rules read and a user can set.
#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    /// In lower case.
    pub name: String,
    pub value: f32,
    pub range: Option<RangeInclusive<f32>>,
    /// The comment on its declaration; may be empty.
    pub description: String,
    /// The `var` line that gave it its value.
    pub origin: Origin,
    /// Whether the user's file declared it first.
    pub(super) is_users: bool,
}

impl Variable {
    /// Fails, with the cause, if `value` is outside the range.
    pub fn check(&self, value: f32) -> Result<(), String> {
        match self.range.as_ref().filter(|range| !range.contains(&value)) {
            Some(range) => {
                Err(format!("{value} is outside the range of `{}`, {}..{}", self.name, range.start(), range.end()))
            }
            None => Ok(()),
        }
    }
}

/// Tables and rules, parsed and ready to apply.
#[derive(Clone, Debug)]
pub struct RuleSet {
    pub(super) method: String,
    pub(super) table: Table,
    pub(super) variables: Vec<Variable>,
    /// What each name in brackets stands for: the features, and the sets so far.
    pub(super) classes: HashMap<String, Class>,
    pub(super) rules: Vec<Rule>,
    /// The embedded files that have been taken in.
    pub(super) used: Vec<&'static str>,
    /// Worked out when the rules are first applied, and forgotten when more are read.
    pub(super) index: OnceLock<RuleIndex>,
}

impl RuleSet {
    /// The phonemes and their features, and nothing else.
    pub(super) fn empty() -> Self {
        let mut empty = Self {
            method: String::new(),
            table: Table::new(),
            variables: Vec::new(),
            classes: HashMap::new(),
            rules: Vec::new(),
            used: Vec::new(),
            index: OnceLock::new(),
        };
        empty.restore_features();
        empty.table.settle();
        empty
    }

    /// The values and variables of the method `courses`, with a text of rules and no model beneath it.
    pub fn standalone(text: &str) -> (Self, Vec<Diagnostic>) {
        super::embedded::method("courses").expect("it is one of the methods").extended(text)
    }

    /// These rules with a user's on top. Faulty lines are reported and left out.
    pub fn extended(&self, text: &str) -> (Self, Vec<Diagnostic>) {
        let mut extended = self.clone();
        // A user's `[back]` must mean the same under every model, whatever sets the model defines.
        extended.restore_features();
        let diagnostics = parse::read(&mut extended, None, text);
        (extended, diagnostics)
    }

    /// The name of the motion method that turns these rules' targets into tracks.
    pub fn method(&self) -> &str {
        &self.method
    }

    /// The built-in model that these rules are, or lie on top of. A user's file that names a method has none.
    pub fn model_name(&self) -> Option<&'static str> {
        embedded::model_names().find(|name| self.used.first() == Some(name))
    }

    /// The value of this name, in any letter case.
    pub fn value_id(&self, name: &str) -> Option<ValueId> {
        self.table.value_id(&name.to_ascii_lowercase())
    }

    /// The name of every value, in the order of [`super::Segment::values`].
    pub fn value_names(&self) -> impl Iterator<Item = &str> {
        self.table.columns.iter().map(|column| column.name.as_str())
    }

    /// The values that a symbol has before any rule.
    #[cfg(test)]
    pub fn table_values(&self, symbol: usize) -> &[f32] {
        self.table.row(symbol)
    }

    /// The name of a [`super::Segment::symbol`], in capitals.
    pub fn symbol_name(&self, symbol: usize) -> &str {
        &self.table.symbols[symbol].name
    }

    /// The value of the free variable of this name, in any letter case.
    pub fn variable(&self, name: &str) -> Option<f32> {
        self.variable_index(name).map(|index| self.variables[index].value)
    }

    /// The MIDI key of the model's own pitch, if it states one. A variable of this name that only a user's file
    /// declares means whatever that file makes of it, unless the file is a learned voice.
    pub fn own_key(&self) -> Option<f32> {
        let variable = &self.variables[self.variable_index("own_key")?];
        (!variable.is_users || self.method == "courses").then_some(variable.value)
    }

    /// A text, read as if it were an embedded file.
    #[cfg(test)]
    pub fn built_in(text: &str) -> Self {
        let mut rules = Self::empty();
        assert_eq!(parse::read(&mut rules, Some("test"), text), []);
        rules
    }

    /// The free variables, in the order of their first declaration.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    pub(super) fn variable_index(&self, name: &str) -> Option<usize> {
        self.variables.iter().position(|variable| variable.name.eq_ignore_ascii_case(name))
    }

    /// Adds an allophone, which joins every class that its phoneme is in.
    pub(super) fn add_allophone(&mut self, name: &str, phoneme: Phoneme) {
        let allophone = self.table.add_symbol(name, phoneme);
        self.classes.values_mut().for_each(|class| class.adopt(allophone, phoneme.index()));
        self.rules.iter_mut().for_each(|rule| rule.pattern.adopt(allophone, phoneme.index()));
    }

    /// Gives each feature's name its own meaning, in place of any set that shadowed it.
    pub(super) fn restore_features(&mut self) {
        for (name, features) in Features::NAMES.into_iter().filter_map(|name| Some((name, Features::named(name)?))) {
            self.classes.insert(name.to_owned(), Class::of_symbols(self.table.symbols_with(features)));
        }
        for &(name, feature) in Situation::NAMED {
            self.classes.insert(name.to_owned(), Class::of_situation(feature));
        }
    }
}
