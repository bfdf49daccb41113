//! The record of which lines gave a segment its values.

use super::edit::Lineage;
use super::table::Table;
use super::{Origin, Segment, ValueId};

/// What kind of line set a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The `value` declaration.
    Default,
    Table,
    Rule,
}

/// One thing that a line of a rule file did to one segment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    /// A rule made the segment, from another symbol or, by insertion, from nothing.
    Made { origin: Origin, from: Option<usize> },
    /// A value was set, perhaps to what it already was. A default has its own number as `before`.
    Set { origin: Origin, cause: Cause, value: ValueId, before: f32, after: f32 },
}

impl Step {
    #[cfg_attr(not(feature = "plugin"), allow(dead_code))]
    pub fn origin(&self) -> Origin {
        match *self {
            Self::Made { origin, .. } | Self::Set { origin, .. } => origin,
        }
    }
}

/// A finished segment and its history.
#[derive(Clone, Debug, PartialEq)]
pub struct Traced {
    pub segment: Segment,
    /// In order: the rules that made it, each value's default and table rows, then the rules that changed it.
    pub steps: Vec<Step>,
}

/// The steps so far of each segment of a string.
#[derive(Default)]
pub(super) struct Histories(Vec<Vec<Step>>);

impl Histories {
    pub fn begin(&mut self, table: &Table, segments: &[Segment]) {
        self.0 = segments.iter().map(|segment| table_steps(table, segment.symbol).collect()).collect();
    }

    pub fn record(&mut self, place: usize, step: Step) {
        self.0[place].push(step);
    }

    /// Follows an edit, by the rule at `origin`, that left `segments`.
    pub fn follow(&mut self, table: &Table, origin: Origin, segments: &[Segment], lineages: &[Lineage]) {
        let mut old = std::mem::take(&mut self.0);
        for (segment, lineage) in segments.iter().zip(lineages) {
            let (mut steps, from) = match *lineage {
                Lineage::Kept { place } => {
                    self.0.push(std::mem::take(&mut old[place]));
                    continue;
                }
                Lineage::Replaced { place, symbol } => {
                    let makings = old[place].iter().filter(|step| matches!(step, Step::Made { .. }));
                    (makings.copied().collect(), Some(symbol))
                }
                Lineage::Inserted => (Vec::new(), None),
            };
            steps.push(Step::Made { origin, from });
            steps.extend(table_steps(table, segment.symbol));
            self.0.push(steps);
        }
    }

    pub fn finish(self, segments: Vec<Segment>) -> Vec<Traced> {
        segments.into_iter().zip(self.0).map(|(segment, steps)| Traced { segment, steps }).collect()
    }
}

fn table_steps(table: &Table, symbol: usize) -> impl Iterator<Item = Step> {
    table.columns.iter().enumerate().flat_map(move |(index, column)| {
        let rows = column.cells.iter().filter(move |cell| cell.symbols.has(symbol)).map(|cell| (Cause::Table, cell));
        let mut number = column.default.number;
        std::iter::once((Cause::Default, &column.default)).chain(rows).map(move |(cause, cell)| {
            let before = std::mem::replace(&mut number, cell.number);
            Step::Set { origin: cell.origin, cause, value: ValueId(index), before, after: cell.number }
        })
    })
}
