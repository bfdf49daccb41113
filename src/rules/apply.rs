//! Runs the rules, in order, over a string of segments.

use super::edit::Edit;
use super::expression::Operand;
use super::index::{Change, RuleIndex};
use super::matcher::Matcher;
use super::rule::{Action, Amount, Course, Effect, Rule};
use super::trace::Histories;
use super::{Cause, RuleSet, Segment, Step, Traced, ValueId, limits};
use crate::phoneme::Phoneme;

impl RuleSet {
    /// Gives each segment its table values and applies every rule.
    pub fn apply(&self, segments: Vec<Segment>) -> Vec<Segment> {
        self.run(segments, None)
    }

    /// Like [`RuleSet::apply`], but also tells which lines set each value.
    pub fn trace(&self, segments: Vec<Segment>) -> Vec<Traced> {
        let mut histories = Histories::default();
        let segments = self.run(segments, Some(&mut histories));
        histories.finish(segments)
    }

    /// For each rule, the places in `segments` at which it matches. No rule is applied.
    pub fn matches(&self, segments: &[Segment]) -> Vec<Vec<usize>> {
        let mut matcher = Matcher::new(self.index(), segments);
        let places_of = |entry| {
            let mut places = Vec::new();
            matcher.find(entry, &mut places);
            places
        };
        self.index().entries.iter().map(places_of).collect()
    }

    fn index(&self) -> &RuleIndex {
        self.index.get_or_init(|| RuleIndex::of(&self.rules, self.table.columns.len()))
    }

    fn run(&self, mut segments: Vec<Segment>, mut histories: Option<&mut Histories>) -> Vec<Segment> {
        for segment in &mut segments {
            self.table.row(segment.symbol).clone_into(&mut segment.values);
        }
        if let Some(histories) = &mut histories {
            histories.begin(&self.table, &segments);
        }
        let (longest, index) = (segments.len() * limits::GROWTH, self.index());
        let (mut matcher, mut places, mut stack) = (Matcher::new(index, &segments), Vec::new(), Vec::new());
        for (entry, rule) in index.entries.iter().zip(&self.rules) {
            matcher.find(entry, &mut places);
            if places.is_empty() {
                continue;
            }
            if let changes @ [_, ..] = index.changes(entry)
                && histories.is_none()
            {
                places.iter().for_each(|&place| change(changes, &mut segments[place].values));
                continue;
            }
            let Effect::Replace(symbols) = &rule.effect else {
                self.act(rule, &mut segments, &places, &mut stack, histories.as_deref_mut());
                continue;
            };
            let edit = Edit { table: &self.table, pattern: &rule.pattern, symbols };
            let lineages = edit.make(&mut segments, &places, longest);
            if let Some(histories) = &mut histories {
                histories.follow(&self.table, rule.origin, &segments, &lineages);
            }
            matcher.read(&segments);
        }
        segments
    }

    fn act(
        &self,
        rule: &Rule,
        segments: &mut [Segment],
        places: &[usize],
        stack: &mut Vec<f32>,
        mut histories: Option<&mut Histories>,
    ) {
        // Results that other matches could read are held back until all have been worked out.
        let mut held = Vec::new();
        for &place in places {
            let untouched = rule.reads_its_own_results.then(|| segments[place].values.clone());
            for action in rule.actions() {
                let (first, origin) = (action.value.0, rule.origin);
                let mut record = |value: usize, before: f32, after: f32| {
                    if let Some(histories) = &mut histories {
                        histories.record(
                            place,
                            Step::Set { origin, cause: Cause::Rule, value: ValueId(value), before, after },
                        );
                    }
                };
                match &action.amount {
                    Amount::Expression(expression) => {
                        let before = segments[place].values[first];
                        let result = expression.evaluate(stack, |operand| self.read(operand, segments, place));
                        let result = action.operator.map_or(result, |operator| operator.apply(before, result));
                        let after = if result.is_finite() { bounded(result) } else { before };
                        segments[place].values[first] = after;
                        record(first, before, after);
                    }
                    Amount::Course(amounts) => {
                        let Some(values) = segments[place].values[first..].first_chunk_mut() else { continue };
                        let before = std::mem::replace(values, changed_course(*values, action, amounts));
                        (0..before.len()).for_each(|point| record(first + point, before[point], values[point]));
                    }
                }
            }
            if let Some(untouched) = untouched {
                held.push((place, std::mem::replace(&mut segments[place].values, untouched)));
            }
        }
        for (place, values) in held {
            segments[place].values = values;
        }
    }

    fn read(&self, operand: Operand, segments: &[Segment], place: usize) -> f32 {
        let neighbour = |offset| place.checked_add_signed(offset).and_then(|place| segments.get(place));
        let silence = Phoneme::Pause.index();
        match operand {
            Operand::Number(number) => number,
            Operand::Variable(index) => self.variables[index].value,
            Operand::Own(value) => segments[place][value],
            Operand::Table(offset, value) => {
                self.table.row(neighbour(offset).map_or(silence, |segment| segment.symbol))[value.0]
            }
            Operand::Current(offset, value) => {
                neighbour(offset).map_or(self.table.row(silence)[value.0], |segment| segment[value])
            }
        }
    }
}

/// Nearly all the work of a learned voice's rules.
fn change(changes: &[Change], values: &mut [f32]) {
    for Change { first_value, factors, offsets } in changes {
        let Some(row): Option<&mut Course> = values[*first_value..].first_chunk_mut() else { continue };
        *row = std::array::from_fn(|point| bounded(row[point] * factors[point] + offsets[point]));
    }
}

/// The amounts are finite, and no factor is 0, so the results are numbers.
fn changed_course(values: Course, action: &Action, amounts: &Course) -> Course {
    let changed = |point: usize| action.operator.map_or(amounts[point], |it| it.apply(values[point], amounts[point]));
    std::array::from_fn(|point| bounded(changed(point)))
}

#[inline(always)]
fn bounded(number: f32) -> f32 {
    number.clamp(-limits::MAGNITUDE, limits::MAGNITUDE)
}
