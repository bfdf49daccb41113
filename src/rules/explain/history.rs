//! Follows one value through a trace, or the five points of a course together.

use std::ops::Range;

use crate::rules::{COURSE_SUFFIXES, Cause, Origin, RuleSet, Step, ValueId};

const MIDDLE: usize = COURSE_SUFFIXES.len() / 2;

/// A single value, or a whole course under the name of its middle.
#[derive(Clone, Debug)]
pub struct Subject<'a> {
    pub name: &'a str,
    pub values: Range<usize>,
    /// Whether the points beside the middle are factors on it.
    is_scaled: bool,
}

/// What one line did to a subject. A course has the number at each of its points, rather than offsets or factors.
#[derive(Clone, Debug, PartialEq)]
pub struct Revision {
    pub origin: Origin,
    pub cause: Cause,
    pub before: Vec<f32>,
    pub after: Vec<f32>,
}

impl<'a> Subject<'a> {
    /// The course that `value` is the middle of, or else `value` alone.
    pub fn of(rules: &'a RuleSet, value: ValueId) -> Self {
        let columns = &rules.table.columns;
        let name = columns[value.0].name.as_str();
        let is_named = |(value, suffix): (usize, &str)| {
            columns.get(value).is_some_and(|column| column.name.strip_prefix(name) == Some(suffix))
        };
        match value.0.checked_sub(MIDDLE).filter(|&first| (first..).zip(COURSE_SUFFIXES).all(is_named)) {
            Some(first) => {
                let is_scaled = columns[first].default.number == 1.0;
                Self { name, values: first..first + COURSE_SUFFIXES.len(), is_scaled }
            }
            None => Self { name, values: value.0..value.0 + 1, is_scaled: false },
        }
    }

    /// Every value, once, in the order of declaration.
    pub fn all(rules: &'a RuleSet) -> Vec<Self> {
        let each: Vec<_> = (0..rules.table.columns.len()).map(|value| Self::of(rules, ValueId(value))).collect();
        let lies_in = |it: &Self, other: &Self| other.name != it.name && other.values.contains(&it.values.start);
        each.iter().filter(|it| it.is_course() || !each.iter().any(|other| lies_in(it, other))).cloned().collect()
    }

    pub fn is_course(&self) -> bool {
        self.values.len() > 1
    }

    /// The default, the rows of tables and then the rules, in order.
    pub fn history(&self, steps: &[Step]) -> Vec<Revision> {
        let mut sets: Vec<_> = (steps.iter())
            .filter_map(|step| match *step {
                Step::Set { origin, cause, value, after, .. } if self.values.contains(&value.0) => {
                    Some((origin, cause, value.0 - self.values.start, after))
                }
                _ => None,
            })
            .collect();
        // A trace goes through the tables value by value. The rows of a course go line by line, the user's last.
        if self.is_course() {
            sets.sort_by_key(|&(origin, cause, ..)| match cause {
                Cause::Default => (0, 0),
                Cause::Table => (1 + usize::from(origin.file.is_none()), origin.line),
                Cause::Rule => (3, 0),
            });
        }
        let mut numbers = vec![0.0; self.values.len()];
        let lines = sets.chunk_by(|first, second| self.is_course() && first.0 == second.0);
        let revisions = lines.map(|line| {
            let before = self.points(&numbers);
            line.iter().for_each(|&(.., point, after)| numbers[point] = after);
            Revision { origin: line[0].0, cause: line[0].1, before, after: self.points(&numbers) }
        });
        revisions.collect()
    }

    fn points(&self, numbers: &[f32]) -> Vec<f32> {
        let Some(&middle) = numbers.get(MIDDLE) else { return numbers.to_vec() };
        let point = |(index, &number): (usize, &f32)| match index {
            MIDDLE => middle,
            _ if self.is_scaled => middle * number,
            _ => middle + number,
        };
        numbers.iter().enumerate().map(point).collect()
    }
}
