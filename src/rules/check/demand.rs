//! A context of fixed length, taken apart into what it demands at each distance from the focus.

use crate::rules::class::{Class, TooIntricate};
use crate::rules::pattern::{Context, Count, Element, Gap, Pattern};

/// What must hold of the segment at `offset` from the focus, or of the boundary before that segment.
#[derive(Clone, Debug)]
pub(super) struct Demand {
    offset: isize,
    element: Element,
}

impl Demand {
    pub fn of_focus(focus: &Class) -> Self {
        Self { offset: 0, element: Element::Sound(focus.clone(), Count::One) }
    }

    /// The demands that together say what `context` says, if there are such.
    pub fn all_of(context: &Context) -> Option<Vec<Self>> {
        if !is_plain(context) {
            return None;
        }
        let sides = [(&context.left, true), (&context.right, false)];
        let demands = sides.into_iter().flat_map(|(side, is_left)| {
            side.iter().zip(offsets(side, is_left)).map(|(element, offset)| Self { offset, element: element.clone() })
        });
        Some(demands.collect())
    }

    pub fn plainly_contradicts(&self, other: &Self) -> bool {
        self.offset == other.offset
            && match (&self.element, &other.element) {
                (Element::Sound(ours, _), Element::Sound(theirs, _)) => ours.plainly_avoids(theirs),
                (Element::Gap(ours), Element::Gap(theirs)) => gap_implies(*ours, opposite(*theirs)),
                _ => false,
            }
    }

    pub fn plainly_implies(&self, other: &Self) -> bool {
        self.offset == other.offset
            && match (&self.element, &other.element) {
                (Element::Sound(ours, _), Element::Sound(theirs, _)) => theirs.plainly_holds(ours),
                (Element::Gap(ours), Element::Gap(theirs)) => gap_implies(*ours, *theirs),
                _ => false,
            }
    }

    pub fn negated(&self) -> Result<Self, TooIntricate> {
        let element = match &self.element {
            Element::Gap(gap) => Element::Gap(opposite(*gap)),
            Element::Sound(class, count) => Element::Sound(Class::any().difference(class)?, *count),
        };
        Ok(Self { element, ..*self })
    }

    /// `pattern`, narrowed to where this demand is met.
    pub fn added_to(&self, pattern: &Pattern) -> Result<Pattern, TooIntricate> {
        let mut pattern = pattern.clone();
        if let (0, Element::Sound(class, _), Some(focus)) = (self.offset, &self.element, &mut pattern.focus) {
            *focus = focus.intersection(class)?;
            return Ok(pattern);
        }
        let plain = pattern.contexts.iter().position(is_plain).unwrap_or_else(|| {
            pattern.contexts.insert(0, Context::default());
            0
        });
        let context = &mut pattern.contexts[plain];
        self.add_to_side(if self.offset <= 0 { &mut context.left } else { &mut context.right })?;
        Ok(pattern)
    }

    fn add_to_side(&self, side: &mut Vec<Element>) -> Result<(), TooIntricate> {
        let is_sound = |element: &Element| matches!(element, Element::Sound(..));
        let sounds_between = self.offset.unsigned_abs() - usize::from(self.offset > 0 || is_sound(&self.element));
        let sounds_needed = sounds_between + usize::from(is_sound(&self.element));
        let missing = sounds_needed.saturating_sub(side.iter().filter(|element| is_sound(element)).count());
        side.extend(std::iter::repeat_n(Element::Sound(Class::any(), Count::One), missing));
        let beyond = (0..side.len()).filter(|&index| is_sound(&side[index])).nth(sounds_between).unwrap_or(side.len());
        match (&self.element, side.get_mut(beyond)) {
            (Element::Sound(ours, _), Some(Element::Sound(theirs, _))) => *theirs = theirs.intersection(ours)?,
            _ => side.insert(beyond, self.element.clone()),
        }
        Ok(())
    }
}

fn is_plain(context: &Context) -> bool {
    !context.negated && context.elements().all(Element::is_fixed)
}

/// The offset of each element of one side.
fn offsets(side: &[Element], is_left: bool) -> impl Iterator<Item = isize> {
    side.iter().scan(0, move |passed, element| {
        let sound = isize::from(matches!(element, Element::Sound(..)));
        let offset = if is_left { -*passed - sound } else { *passed + 1 };
        *passed += sound;
        Some(offset)
    })
}

fn opposite(gap: Gap) -> Gap {
    Gap { negated: !gap.negated, ..gap }
}

fn gap_implies(ours: Gap, theirs: Gap) -> bool {
    ours.negated == theirs.negated
        && if ours.negated { ours.at_least <= theirs.at_least } else { ours.at_least >= theirs.at_least }
}
