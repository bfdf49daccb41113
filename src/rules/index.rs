//! The rules of a set, packed for speed. A learned voice has thousands, which share a few hundred classes and
//! contexts. Read where the parser left them, they would not fit the cache.

use std::hash::Hash;
use std::ops::Range;

use foldhash::{HashMap, HashMapExt};

use super::class::Class;
use super::expression::{Expression, Instruction, Operand, Operator};
use super::pattern::{Count, Element, Gap};
use super::rule::{Action, Amount, COURSE_SUFFIXES, Course, Effect, Rule};

#[derive(Clone, Debug, Default)]
pub(super) struct RuleIndex {
    pub entries: Vec<Entry>,
    /// Each distinct one, once.
    pub classes: Vec<Class>,
    pub contexts: Vec<IndexedContext>,
    /// The index of a context, and whether it is negated.
    conditions: Vec<(u32, bool)>,
    changes: Vec<Change>,
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    /// The index of its class; `None` for an insertion.
    pub focus: Option<u32>,
    conditions: Range<u32>,
    /// Empty unless the rule does nothing but add fixed numbers to values and multiply them by such.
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

/// Multiplies five values in a row, and then adds to them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Change {
    pub first_value: usize,
    pub factors: Course,
    pub offsets: Course,
}

impl RuleIndex {
    /// `value_count` is that of each segment.
    pub fn of(rules: &[Rule], value_count: usize) -> Self {
        let (mut index, mut classes, mut contexts) = (Self::default(), HashMap::new(), HashMap::new());
        index.changes.reserve(rules.iter().map(|rule| rule.actions().len()).sum());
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
                index.changes.extend(changes_of(actions, value_count).unwrap_or_default());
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
    pub fn changes(&self, entry: &Entry) -> &[Change] {
        &self.changes[entry.changes.start as usize..entry.changes.end as usize]
    }
}

/// Actions on values that lie close together, in order, share a change.
fn changes_of(actions: &[Action], value_count: usize) -> Option<Vec<Change>> {
    let last_start = value_count.checked_sub(COURSE_SUFFIXES.len())?;
    let (mut changes, mut unchanged_from) = (Vec::<Change>::with_capacity(actions.len()), usize::MAX);
    for action in actions {
        let (first, amounts) = (action.value.0, fixed_amounts(action)?);
        let end = first + amounts.len();
        if first < unchanged_from || changes.last().is_none_or(|last| end > last.first_value + last.factors.len()) {
            // Adding -0 leaves even a zero's sign as it is.
            changes.push(Change { first_value: first.min(last_start), factors: [1.0; _], offsets: [-0.0; _] });
        }
        unchanged_from = end;
        let change = changes.last_mut()?;
        let (numbers, sign) = match action.operator? {
            Operator::Add => (&mut change.offsets, 1.0),
            Operator::Subtract => (&mut change.offsets, -1.0),
            Operator::Multiply => (&mut change.factors, 1.0),
            _ => return None,
        };
        let numbers = numbers[first - change.first_value..].iter_mut();
        numbers.zip(amounts).for_each(|(number, amount)| *number = sign * amount);
    }
    Some(changes)
}

fn fixed_amounts(action: &Action) -> Option<&[f32]> {
    match &action.amount {
        Amount::Course(amounts) => Some(amounts),
        Amount::Expression(Expression(instructions)) => match &instructions[..] {
            [Instruction::Push(Operand::Number(number))] => Some(std::slice::from_ref(number)),
            _ => None,
        },
    }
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
