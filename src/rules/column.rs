//! A named value, looked up once and then read from many segments.

use super::{RuleSet, Segment, ValueId};

/// One value of every segment. A rule set need not declare it.
#[derive(Clone, Copy, Debug)]
pub struct Column(Option<ValueId>);

impl Column {
    pub fn named(rules: &RuleSet, name: &str) -> Self {
        Self(rules.value_id(name))
    }

    /// The segment's value, if it is declared.
    pub fn get(self, segment: &Segment) -> Option<f32> {
        self.0.map(|id| segment[id])
    }

    /// The segment's value, or 0 if it is not declared.
    pub fn of(self, segment: &Segment) -> f32 {
        self.get(segment).unwrap_or(0.0)
    }
}
