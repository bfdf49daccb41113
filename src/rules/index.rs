//! The rules of a set, packed for speed. A learned voice has thousands, which share a few hundred classes and
//! contexts. Read where the parser left them, they would not fit the cache.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Range;

use super::class::Class;
use super::expression::Operator;
use super::pattern::{Count, Element, Gap};
use super::rule::{Action, Amount, Course, Effect, Rule};

#[derive(Clone, Debug, Default)]
pub(super) struct RuleIndex {
    pub entries: Vec<Entry>,
    /// Each distinct one, once.
    pub classes: Vec<Class>,
    pub contexts: Vec<IndexedContext>,
    /// The index of a context, and whether it is negated.
    conditions: Vec<(u32, bool)>,
    changes: Vec<CourseChange>,
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    /// The index of its class; `None` for an insertion.
    pub focus: Option<u32>,
    conditions: Range<u32>,
    /// Empty unless the rule does nothing but add to courses and multiply them.
    changes: Range<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct IndexedContext {
    pub left: Vec<IndexedElement>,
    pub right: Vec<IndexedElement>,
    pub has_focus: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum IndexedElement {
    Gap(Gap),
    Sound(u32, Count),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct CourseChange {
    pub first_value: u16,
    pub is_factor: bool,
    pub amounts: Course,
}

impl RuleIndex {
    pub fn of(rules: &[Rule]) -> Self {
        let (mut index, mut classes, mut contexts) = (Self::default(), HashMap::new(), HashMap::new());
        for Rule { pattern, effect, .. } in rules {
            let (first_condition, first_change) = (index.conditions.len() as u32, index.changes.len() as u32);
            for context in &pattern.contexts {
                let [left, right] = [&context.left, &context.right].map(|elements| {
                    let indexed = elements.iter().map(|element| match element {
                        Element::Gap(gap) => IndexedElement::Gap(*gap),
                        Element::Sound(class, count) => IndexedElement::Sound(number(&mut classes, class), *count),
                    });
                    indexed.collect()
                });
                let indexed = IndexedContext { left, right, has_focus: pattern.focus.is_some() };
                index.conditions.push((number(&mut contexts, indexed), context.negated));
            }
            if let Effect::Actions(actions) = effect {
                index.changes.extend(actions.iter().map(course_change).collect::<Option<Vec<_>>>().unwrap_or_default());
            }
            index.entries.push(Entry {
                focus: pattern.focus.as_ref().map(|class| number(&mut classes, class)),
                conditions: first_condition..index.conditions.len() as u32,
                changes: first_change..index.changes.len() as u32,
            });
        }
        Self { classes: in_order(classes).cloned().collect(), contexts: in_order(contexts).collect(), ..index }
    }

    #[inline]
    pub fn conditions(&self, entry: &Entry) -> &[(u32, bool)] {
        &self.conditions[entry.conditions.start as usize..entry.conditions.end as usize]
    }

    #[inline]
    pub fn changes(&self, entry: &Entry) -> &[CourseChange] {
        &self.changes[entry.changes.start as usize..entry.changes.end as usize]
    }
}

fn course_change(action: &Action) -> Option<CourseChange> {
    let (&Amount::Course(amounts), Some(operator @ (Operator::Add | Operator::Multiply))) =
        (&action.amount, action.operator)
    else {
        return None;
    };
    Some(CourseChange {
        first_value: action.value.0.try_into().ok()?,
        is_factor: operator == Operator::Multiply,
        amounts,
    })
}

/// Numbers things in the order in which they are first met.
fn number<T: Eq + Hash>(known: &mut HashMap<T, u32>, thing: T) -> u32 {
    let next = known.len() as u32;
    *known.entry(thing).or_insert(next)
}

fn in_order<T>(known: HashMap<T, u32>) -> impl Iterator<Item = T> {
    let mut things: Vec<_> = known.into_iter().collect();
    things.sort_unstable_by_key(|&(_, number)| number);
    things.into_iter().map(|(thing, _)| thing)
}
