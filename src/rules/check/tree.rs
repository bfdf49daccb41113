//! The tree of mothers and daughters, and the sisters in it that overlap (ten Bosch 1991, section 7).

use std::collections::{BTreeMap, HashMap};

use super::scope::Scope;
use super::search::Search;
use crate::rules::class::TooIntricate;
use crate::rules::rule::Rule;
use crate::rules::{Origin, ValueId, limits};

/// What a remembered comparison counts as, so that the limit on work bounds the memory too.
const STEPS_TO_REMEMBER: usize = 50;

/// The rules that change a value. The table is the mother of those at depth 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Tree {
    /// Values that exactly the same rules change share a tree.
    pub values: Vec<String>,
    /// Each rule with its depth, followed by its daughters.
    pub branches: Vec<(usize, Origin)>,
}

/// Two rules for one value, with one mother, that both match somewhere, though neither is broader.
#[derive(Clone, Debug, PartialEq)]
pub struct Overlap {
    pub first: Origin,
    pub second: Origin,
    pub values: Vec<String>,
    /// A phrase in which both match the segment in angle brackets.
    pub example: String,
}

/// Finds trees and overlaps among rules that have actions.
pub(super) struct Family<'a, 'r> {
    search: &'a mut Search<'r>,
    members: Vec<(&'r Rule, Scope)>,
    /// For pairs of members already compared, whether the first lies within the second.
    inclusions: HashMap<(usize, usize), bool>,
    overlaps: BTreeMap<(usize, usize), Overlap>,
}

impl<'a, 'r> Family<'a, 'r> {
    pub fn new(search: &'a mut Search<'r>, members: Vec<(&'r Rule, Scope)>) -> Self {
        Self { search, members, inclusions: HashMap::new(), overlaps: BTreeMap::new() }
    }

    /// Gives at most [`limits::OVERLAPS`] overlaps.
    pub fn study(mut self) -> Result<(Vec<Tree>, Vec<Overlap>), TooIntricate> {
        let mut trees = Vec::new();
        for (values, writers) in self.writers_by_value() {
            let daughters = self.daughters(&writers)?;
            let mut branches = Vec::new();
            let mut waiting = vec![(0, None)];
            while let Some((depth, member)) = waiting.pop() {
                branches.extend(member.map(|member: usize| (depth - 1, self.members[member].0.origin)));
                let sisters = daughters.get(&member).map_or(&[][..], Vec::as_slice);
                self.find_overlaps(sisters, &values)?;
                waiting.extend(sisters.iter().rev().map(|&sister| (depth + 1, Some(sister))));
            }
            trees.push(Tree { values, branches });
        }
        Ok((trees, self.overlaps.into_values().collect()))
    }

    fn writers_by_value(&self) -> Vec<(Vec<String>, Vec<usize>)> {
        let mut groups: Vec<(Vec<String>, Vec<usize>)> = Vec::new();
        for (index, name) in self.search.rules.value_names().enumerate() {
            let writers: Vec<usize> =
                (0..self.members.len()).filter(|&member| self.members[member].0.writes(ValueId(index))).collect();
            match groups.iter_mut().find(|(_, same)| *same == writers) {
                Some((names, _)) => names.push(name.to_owned()),
                None if writers.is_empty() => {}
                None => groups.push((vec![name.to_owned()], writers)),
            }
        }
        groups
    }

    /// A rule's mother is the narrowest of the broader rules. Of two with the same scope, the earlier is broader.
    fn daughters(&mut self, writers: &[usize]) -> Result<HashMap<Option<usize>, Vec<usize>>, TooIntricate> {
        let mut broader: HashMap<usize, Vec<usize>> = HashMap::new();
        for &member in writers {
            self.search.spend(writers.len() / 8)?;
            let mut found = Vec::new();
            for &other in writers.iter().filter(|&&other| other != member) {
                if self.lies_within(member, other)? && (other < member || !self.lies_within(other, member)?) {
                    found.push(other);
                }
            }
            broader.insert(member, found);
        }
        let mut daughters: HashMap<Option<usize>, Vec<usize>> = HashMap::new();
        for member in writers {
            let mother = broader[member].iter().copied().max_by_key(|other| broader[other].len());
            daughters.entry(mother).or_default().push(*member);
        }
        Ok(daughters)
    }

    fn lies_within(&mut self, narrow: usize, broad: usize) -> Result<bool, TooIntricate> {
        let (ours, theirs) = (&self.members[narrow].1, &self.members[broad].1);
        if !ours.may_lie_within(theirs) {
            return Ok(false);
        }
        if let Some(&known) = self.inclusions.get(&(narrow, broad)) {
            return Ok(known);
        }
        self.search.spend(STEPS_TO_REMEMBER)?;
        let answer = ours.lies_within(theirs, self.search)?;
        self.inclusions.insert((narrow, broad), answer);
        Ok(answer)
    }

    fn find_overlaps(&mut self, sisters: &[usize], values: &[String]) -> Result<(), TooIntricate> {
        for (index, &second) in sisters.iter().enumerate() {
            for &first in &sisters[..index] {
                if let Some(known) = self.overlaps.get_mut(&(second, first)) {
                    known.values.extend_from_slice(values);
                } else if self.overlaps.len() == limits::OVERLAPS {
                    return Ok(());
                } else if let Some(overlap) = self.overlap(first, second, values)? {
                    self.overlaps.insert((second, first), overlap);
                }
            }
        }
        Ok(())
    }

    fn overlap(&mut self, first: usize, second: usize, values: &[String]) -> Result<Option<Overlap>, TooIntricate> {
        let ((first, ours), (second, theirs)) = (&self.members[first], &self.members[second]);
        if !ours.meets(theirs, self.search)? {
            return Ok(None);
        }
        let (rules, both) = (self.search.rules, [&ours.pattern, &theirs.pattern]);
        let example = match self.search.find_in(self.search.alphabet.ordinary(rules), &both, &[])? {
            None => self.search.find(&both, &[])?,
            ordinary => ordinary,
        };
        Ok(example.map(|example| Overlap {
            first: first.origin,
            second: second.origin,
            values: values.to_vec(),
            example: example.describe(rules),
        }))
    }
}
