//! Runs the rules, in order, over a string of segments.

use super::edit::Edit;
use super::expression::Operand;
use super::rule::{Amount, Effect, Rule};
use super::tape::Tape;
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
        let mut tape = Tape::default();
        tape.read(segments);
        let places_of = |rule: &Rule| {
            let mut places = Vec::new();
            rule.pattern.find_focus(&tape, &mut places);
            rule.pattern.keep_those_in_context(&tape, &mut places);
            places
        };
        self.rules.iter().map(places_of).collect()
    }

    fn run(&self, mut segments: Vec<Segment>, mut histories: Option<&mut Histories>) -> Vec<Segment> {
        for segment in &mut segments {
            self.table.row(segment.symbol).clone_into(&mut segment.values);
        }
        if let Some(histories) = &mut histories {
            histories.begin(&self.table, &segments);
        }
        let longest = segments.len() * limits::GROWTH;
        let (mut tape, mut places, mut stack) = (Tape::default(), Vec::new(), Vec::new());
        tape.read(&segments);
        // Rules come in runs with one focus, which is looked for only once.
        let (mut last_focus, mut foci) = (None, Vec::new());
        for rule in &self.rules {
            if last_focus != Some(&rule.pattern.focus) {
                last_focus = Some(&rule.pattern.focus);
                rule.pattern.find_focus(&tape, &mut foci);
            }
            if foci.is_empty() {
                continue;
            }
            places.clone_from(&foci);
            rule.pattern.keep_those_in_context(&tape, &mut places);
            if places.is_empty() {
                continue;
            }
            let Effect::Replace(symbols) = &rule.effect else {
                self.act(rule, &mut segments, &places, &mut stack, histories.as_deref_mut());
                continue;
            };
            places.sort_unstable();
            let edit = Edit { table: &self.table, pattern: &rule.pattern, symbols };
            let lineages = edit.make(&mut segments, &places, longest);
            if let Some(histories) = &mut histories {
                histories.follow(&self.table, rule.origin, &segments, &lineages);
            }
            tape.read(&segments);
            last_focus = None;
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
                let mut set = |segment: &mut Segment, value: ValueId, amount: f32| {
                    let before = segment[value];
                    let result = action.operator.map_or(amount, |operator| operator.apply(before, amount));
                    let after =
                        if result.is_finite() { result.clamp(-limits::MAGNITUDE, limits::MAGNITUDE) } else { before };
                    segment.values[value.0] = after;
                    if let Some(histories) = &mut histories {
                        let origin = rule.origin;
                        histories.record(place, Step::Set { origin, cause: Cause::Rule, value, before, after });
                    }
                };
                match &action.amount {
                    Amount::Expression(expression) => {
                        let amount = expression.evaluate(stack, |operand| self.read(operand, segments, place));
                        set(&mut segments[place], action.value, amount);
                    }
                    Amount::Course(amounts) => {
                        action
                            .values()
                            .zip(amounts)
                            .for_each(|(value, &amount)| set(&mut segments[place], value, amount));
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
