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

    /// Tells whether both sides fit about a focus of `width` segments at a place, whatever `negated` says.
    pub fn tester<'a>(&'a self, tape: &'a Tape, width: usize) -> impl Fn(usize) -> bool {
        let (left, right) =
            (Side::new(&self.left, Direction::Left, tape), Side::new(&self.right, Direction::Right, tape));
        move |place| left.fits(place) && right.fits(place + width)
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
    /// Fills `places` with where the focus matches, in no particular order.
    pub fn find_focus(&self, tape: &Tape, places: &mut Vec<usize>) {
        places.clear();
        match &self.focus {
            Some(focus) => {
                for &place in tape.places_of(focus.symbols()).flatten() {
                    if focus.matches(tape.at(place as isize)) {
                        places.push(place);
                    }
                }
            }
            None => places.extend(0..tape.len()),
        }
    }

    pub fn matches_at(&self, tape: &Tape, place: usize) -> bool {
        let width = usize::from(self.focus.is_some());
        self.focus.as_ref().is_none_or(|focus| focus.matches(tape.at(place as isize)))
            && self.contexts.iter().all(|context| context.tester(tape, width)(place) != context.negated)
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
enum Direction {
    Left,
    Right,
}

impl Direction {
    /// The letter that is met on leaving a gap this way, and the gap beyond it. Gap `n` lies before letter `n`.
    fn cross(self, tape: &Tape, gap: isize) -> (Letter, isize) {
        match self {
            Self::Left => (tape.at(gap - 1), gap - 1),
            Self::Right => (tape.at(gap), gap + 1),
        }
    }
}

/// One side of a context, ready to be tried at any gap of one tape.
enum Side<'a> {
    Fixed {
        elements: &'a [Element],
        direction: Direction,
        tape: &'a Tape,
    },
    /// The answer at every gap. One sweep keeps `*` linear in the length of the phrase.
    Swept(Vec<bool>),
}

impl<'a> Side<'a> {
    fn new(elements: &'a [Element], direction: Direction, tape: &'a Tape) -> Self {
        if elements.iter().all(Element::is_fixed) {
            return Self::Fixed { elements, direction, tape };
        }
        let mut tails = 0;
        for _ in 0..=elements.len() {
            tails = fitting_tails(elements, Letter::BEYOND.before, Letter::BEYOND, tails);
        }
        let mut fits = vec![false; tape.len() + 1];
        for step in 0..=tape.len() {
            let gap = if direction == Direction::Left { step } else { tape.len() - step };
            let (letter, _) = direction.cross(tape, gap as isize);
            tails = fitting_tails(elements, tape.at(gap as isize).before, letter, tails);
            fits[gap] = tails & 1 == 1;
        }
        Self::Swept(fits)
    }

    fn fits(&self, gap: usize) -> bool {
        match *self {
            Self::Swept(ref fits) => fits[gap],
            Self::Fixed { elements, direction, tape } => {
                let mut gap = gap as isize;
                elements.iter().all(|element| match element {
                    Element::Gap(demand) => demand.allows(tape.at(gap).before),
                    Element::Sound(class, _) => {
                        let (letter, beyond) = direction.cross(tape, gap);
                        gap = beyond;
                        class.matches(letter)
                    }
                })
            }
        }
    }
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
