//! Where a rule applies: a focus in its contexts.

use super::class::Class;
use super::tape::{Letter, Tape};
use crate::phoneme::Boundary;

/// A demand on the boundary between two segments: `|` or, negated, `!|`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Gap {
    pub at_least: Boundary,
    pub negated: bool,
}

impl Gap {
    pub fn allows(self, boundary: Boundary) -> bool {
        (boundary >= self.at_least) != self.negated
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Count {
    One,
    /// Written `?`.
    Optional,
    /// Any number, none included. Written `*`.
    Repeated,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Element {
    Gap(Gap),
    Sound(Class, Count),
}

impl Element {
    /// Whether it always spans the same number of segments.
    pub fn is_fixed(&self) -> bool {
        matches!(self, Self::Gap(_) | Self::Sound(_, Count::One))
    }
}

/// What must stand on both sides of a focus. Each side starts with its nearest element.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Context {
    pub left: Vec<Element>,
    pub right: Vec<Element>,
    /// Written `unless`: the rule applies only where this context does not fit.
    pub negated: bool,
}

impl Context {
    pub fn elements(&self) -> impl Iterator<Item = &Element> {
        self.left.iter().chain(&self.right)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Pattern {
    /// `None` for an insertion, whose focus is the gap before a segment.
    pub focus: Option<Class>,
    /// All must hold.
    pub contexts: Vec<Context>,
}

impl Pattern {
    /// For a single place. The [matcher](super::matcher) finds them all at once.
    pub fn matches_at(&self, tape: &Tape, place: usize) -> bool {
        let after = place + usize::from(self.focus.is_some());
        let holds = |Context { left, right, negated }: &Context| {
            (fits(left, Direction::Left, tape, place) && fits(right, Direction::Right, tape, after)) != *negated
        };
        self.focus.as_ref().is_none_or(|focus| focus.matches(tape.at(place as isize)))
            && self.contexts.iter().all(holds)
    }

    /// Every class in the focus and the contexts.
    pub fn classes(&self) -> impl Iterator<Item = &Class> {
        let in_contexts = self.contexts.iter().flat_map(Context::elements).filter_map(|element| match element {
            Element::Sound(class, _) => Some(class),
            Element::Gap(_) => None,
        });
        self.focus.iter().chain(in_contexts)
    }

    /// See [`super::class::Symbols::adopt`].
    pub fn adopt(&mut self, allophone: usize, phoneme: usize) {
        let elements = self.contexts.iter_mut().flat_map(|context| context.left.iter_mut().chain(&mut context.right));
        let classes = elements.filter_map(|element| match element {
            Element::Sound(class, _) => Some(class),
            Element::Gap(_) => None,
        });
        classes.chain(&mut self.focus).for_each(|class| class.adopt(allophone, phoneme));
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Left,
    Right,
}

/// Whether one side of a context fits from a gap. Gap `n` lies before letter `n`.
fn fits(elements: &[Element], direction: Direction, tape: &Tape, gap: usize) -> bool {
    let beyond = |tails, _| fitting_tails(elements, Letter::BEYOND.before, Letter::BEYOND, tails);
    let mut tails = (0..=elements.len()).fold(0, beyond);
    for distance in (0..=if direction == Direction::Left { gap } else { tape.len().saturating_sub(gap) }).rev() {
        let here = if direction == Direction::Left { gap - distance } else { gap + distance } as isize;
        let crossed = tape.at(here - isize::from(direction == Direction::Left));
        tails = fitting_tails(elements, tape.at(here).before, crossed, tails);
    }
    tails & 1 == 1
}

/// Bit `n` says that `elements[n..]` fit from a gap, given the same bits for the gap past `letter`.
fn fitting_tails(elements: &[Element], boundary: Boundary, letter: Letter, past_letter: u64) -> u64 {
    let mut tails = 1 << elements.len();
    for (index, element) in elements.iter().enumerate().rev() {
        let rest_fits_here = tails >> (index + 1) & 1 == 1;
        let fits = match element {
            Element::Gap(demand) => rest_fits_here && demand.allows(boundary),
            Element::Sound(class, count) => {
                let next = if *count == Count::Repeated { index } else { index + 1 };
                (rest_fits_here && *count != Count::One) || (past_letter >> next & 1 == 1 && class.matches(letter))
            }
        };
        tails |= u64::from(fits) << index;
    }
    tails
}
