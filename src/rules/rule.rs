//! One rule: where it applies, what it does, and where it was written.

use super::ValueId;
use super::expression::{Expression, Operand, Operator};
use super::pattern::Pattern;
use crate::diagnostic::Span;

/// The line of a rule file that something came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Origin {
    /// The name of an embedded file, such as `common`, or `None` for the user's own.
    pub file: Option<&'static str>,
    /// Counted from 1.
    pub line: usize,
    /// The bytes of the line in its file, without indentation and comment.
    pub span: Span,
}

impl Origin {
    /// `file:line`, with `own_name` as the name of the user's file.
    pub fn label(&self, own_name: &str) -> String {
        format!("{}:{}", self.file_name(own_name), self.line)
    }

    /// The name of the file, with `own_name` as that of the user's.
    pub fn file_name(&self, own_name: &str) -> String {
        self.file.map_or_else(|| own_name.to_owned(), |name| format!("{name}.rules"))
    }

    /// What the line says, given the text of the user's file.
    pub fn text<'a>(&self, own_text: &'a str) -> &'a str {
        let text = self.file.and_then(super::file_text).unwrap_or(own_text);
        text.get(self.span.range()).unwrap_or_default()
    }
}

/// The names of a value's course through a sound. Those beside the middle are offsets from it, or factors on it.
pub const COURSE_SUFFIXES: [&str; 5] = ["_start", "_early", "", "_late", "_end"];

pub(super) type Course = [f32; COURSE_SUFFIXES.len()];

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Action {
    /// The value that it changes, or the first of a course.
    pub value: ValueId,
    /// How the result is combined with the old value; `None` for `:=`.
    pub operator: Option<Operator>,
    pub amount: Amount,
    /// Where the amount is written.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Amount {
    Expression(Expression),
    /// A number to add to each value of a course, or to multiply it by.
    Course(Course),
}

impl Action {
    pub fn values(&self) -> impl Iterator<Item = ValueId> + use<> {
        let count = if let Amount::Course(numbers) = &self.amount { numbers.len() } else { 1 };
        (self.value.0..self.value.0 + count).map(ValueId)
    }

    pub fn expression(&self) -> Option<&Expression> {
        if let Amount::Expression(expression) = &self.amount { Some(expression) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Effect {
    Actions(Vec<Action>),
    /// These symbols take the place of the focus. With none it is deleted.
    Replace(Vec<usize>),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Rule {
    pub origin: Origin,
    pub pattern: Pattern,
    pub effect: Effect,
    /// Where the effect is written.
    pub effect_span: Span,
    /// Whether one match could read what another match of this same rule writes.
    pub reads_its_own_results: bool,
}

impl Rule {
    pub fn new(origin: Origin, pattern: Pattern, effect: Effect, effect_span: Span) -> Self {
        let rule = Self { origin, pattern, effect, effect_span, reads_its_own_results: false };
        let is_own_result = |operand| matches!(operand, Operand::Current(_, value) if rule.writes(value));
        let reads_its_own_results = rule.operands().any(is_own_result);
        Self { reads_its_own_results, ..rule }
    }

    pub fn actions(&self) -> &[Action] {
        match &self.effect {
            Effect::Actions(actions) => actions,
            Effect::Replace(_) => &[],
        }
    }

    pub fn operands(&self) -> impl Iterator<Item = Operand> {
        self.actions().iter().filter_map(Action::expression).flat_map(Expression::operands)
    }

    pub fn writes(&self, value: ValueId) -> bool {
        self.actions().iter().flat_map(Action::values).any(|written| written == value)
    }
}
