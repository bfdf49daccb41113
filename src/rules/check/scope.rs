//! The places that a pattern matches, compared as sets.

use super::demand::Demand;
use super::example::Example;
use super::search::Search;
use crate::rules::class::{Class, Symbols, TooIntricate};
use crate::rules::pattern::Pattern;

/// A pattern that matches somewhere, with what settles most comparisons without a search.
pub(super) struct Scope {
    pub pattern: Pattern,
    example: Example,
    symbols: Symbols,
    /// All follow from the pattern.
    demands: Vec<Demand>,
    /// Whether the pattern follows from the demands, too.
    is_only_demands: bool,
}

impl Scope {
    /// `None` if the pattern matches in no phrase.
    pub fn new(search: &mut Search, pattern: Pattern) -> Result<Option<Self>, TooIntricate> {
        let Some(example) = search.find(&[&pattern], &[])? else { return Ok(None) };
        let by_context: Vec<Option<Vec<Demand>>> = pattern.contexts.iter().map(Demand::all_of).collect();
        Ok(Some(Self {
            example,
            symbols: pattern.focus.as_ref().map_or(Symbols::ALL, Class::symbols),
            is_only_demands: by_context.iter().all(Option::is_some),
            demands: pattern
                .focus
                .iter()
                .map(Demand::of_focus)
                .chain(by_context.into_iter().flatten().flatten())
                .collect(),
            pattern,
        }))
    }

    /// Whether `other` matches wherever this does: whether it is broader, or the same (ten Bosch 1991, note 6).
    pub fn lies_within(&self, other: &Self, search: &mut Search) -> Result<bool, TooIntricate> {
        if !self.may_lie_within(other) {
            return Ok(false);
        }
        search.spend(self.steps_to_compare(other))?;
        if other.is_only_demands && other.demands.iter().all(|demand| self.plainly_satisfies(demand)) {
            return Ok(true);
        }
        Ok(search.find(&[&self.pattern], &[&other.pattern])?.is_none())
    }

    /// A quick test that never says no wrongly.
    pub fn may_lie_within(&self, other: &Self) -> bool {
        !(self.symbols & other.symbols).is_empty() && self.example.fits(&other.pattern)
    }

    /// Whether some place matches both, so that they are not disjoint (ten Bosch 1991, note 8).
    pub fn meets(&self, other: &Self, search: &mut Search) -> Result<bool, TooIntricate> {
        if (self.symbols & other.symbols).is_empty() {
            return Ok(false);
        }
        search.spend(self.steps_to_compare(other))?;
        if self.demands.iter().any(|ours| other.demands.iter().any(|theirs| ours.plainly_contradicts(theirs))) {
            return Ok(false);
        }
        let is_shown = self.example.fits(&other.pattern) || other.example.fits(&self.pattern);
        Ok(is_shown || search.find(&[&self.pattern, &other.pattern], &[])?.is_some())
    }

    /// Each demand is held against each, but most pairs differ at once in their distance.
    fn steps_to_compare(&self, other: &Self) -> usize {
        1 + self.demands.len() * other.demands.len() / 16
    }

    fn plainly_satisfies(&self, demand: &Demand) -> bool {
        self.demands.iter().any(|ours| ours.plainly_implies(demand))
    }
}
