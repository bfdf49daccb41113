//! Finds where each rule of a set applies, at 64 places at once (after Baeza-Yates and Gonnet 1992).
//!
//! A set of places has a bit for each letter of the tape, and a set of gaps one for the gap before it.

use super::Segment;
use super::class::Class;
use super::index::{Entry, IndexedContext, IndexedElement, RuleIndex};
use super::pattern::{Count, Direction};
use super::places::{Places, WORD_BITS};
use super::tape::{Letter, Tape};

/// The classes, and the contexts, whose places are kept. It bounds the memory.
const MOST_KEPT: usize = 1024;

/// The sets that have been worked out for this tape.
#[derive(Default)]
struct Cache {
    /// Whose set each slot holds.
    owners: Vec<Option<u32>>,
    sets: Vec<u64>,
    words: usize,
}

impl Cache {
    fn clear(&mut self, count: usize, words: usize) {
        self.owners.clear();
        self.owners.resize(count.min(MOST_KEPT), None);
        self.sets.resize(self.owners.len() * words, 0);
        self.words = words;
    }

    #[inline]
    fn get(&mut self, owner: u32, work_out: impl FnOnce(&mut [u64])) -> &[u64] {
        let slot = owner as usize % MOST_KEPT;
        let set = &mut self.sets[slot * self.words..][..self.words];
        if self.owners[slot].replace(owner) != Some(owner) {
            work_out(set);
        }
        set
    }
}

pub(super) struct Matcher<'a> {
    index: &'a RuleIndex,
    tape: Tape,
    words: Vec<Places>,
    classes: Cache,
    contexts: Cache,
    found: Vec<u64>,
    /// The gaps from which the right side of a context fits.
    right: Vec<u64>,
}

impl<'a> Matcher<'a> {
    pub fn new(index: &'a RuleIndex, segments: &[Segment]) -> Self {
        let (tape, words, classes, contexts, found, right) = Default::default();
        let mut matcher = Self { index, tape, words, classes, contexts, found, right };
        matcher.read(segments);
        matcher
    }

    /// Starts again, after the segments have changed.
    pub fn read(&mut self, segments: &[Segment]) {
        self.tape.read(segments);
        self.words.clear();
        self.words.extend(Places::of(&self.tape));
        let words = self.words.len();
        self.classes.clear(self.index.classes.len(), words);
        self.contexts.clear(self.index.contexts.len(), words);
        self.found.resize(words, 0);
        self.right.resize(words, 0);
    }

    /// Fills `places`, in order.
    #[inline]
    pub fn find(&mut self, rule: &Entry, places: &mut Vec<usize>) {
        let Self { index, tape, words, classes, contexts, found, right } = self;
        places.clear();
        match rule.focus {
            Some(class) => {
                let focus = classes.get(class, |set| find_class(&index.classes[class as usize], words, set));
                found.iter_mut().zip(focus).for_each(|(found, focus)| *found = *focus);
            }
            None => found.fill(u64::MAX),
        }
        found[tape.len() / WORD_BITS] &= !(u64::MAX << (tape.len() % WORD_BITS));
        for &(context, negated) in index.conditions(rule) {
            if found.iter().all(|&word| word == 0) {
                return;
            }
            let fits = contexts.get(context, |set| {
                find_context(&index.contexts[context as usize], index, words, classes, set, right);
            });
            found.iter_mut().zip(fits).for_each(|(found, &fits)| *found &= if negated { !fits } else { fits });
        }
        for (word, mut bits) in found.iter().copied().enumerate() {
            while bits != 0 {
                places.push(word * WORD_BITS + bits.trailing_zeros() as usize);
                bits &= bits - 1;
            }
        }
    }
}

fn find_class(class: &Class, words: &[Places], set: &mut [u64]) {
    set.iter_mut().zip(words).for_each(|(set, places)| *set = places.of_class(class));
}

/// The places at which both sides fit about the focus.
fn find_context(
    context: &IndexedContext,
    index: &RuleIndex,
    words: &[Places],
    classes: &mut Cache,
    set: &mut [u64],
    right: &mut [u64],
) {
    find_side(&context.left, Direction::Left, index, words, classes, set);
    find_side(&context.right, Direction::Right, index, words, classes, right);
    for (word, fits) in set.iter_mut().enumerate() {
        let next = right.get(word + 1).copied().unwrap_or(0);
        *fits &= if context.has_focus { right[word] >> 1 | next << (WORD_BITS - 1) } else { right[word] };
    }
}

/// The gaps from which one side fits, built up from its farthest element.
fn find_side(
    elements: &[IndexedElement],
    direction: Direction,
    index: &RuleIndex,
    words: &[Places],
    classes: &mut Cache,
    gaps: &mut [u64],
) {
    gaps.fill(u64::MAX);
    let mut fits_beyond = true;
    for &element in elements.iter().rev() {
        match element {
            IndexedElement::Gap(demand) => {
                gaps.iter_mut().zip(words).for_each(|(gaps, places)| *gaps &= places.after(demand));
                fits_beyond &= demand.allows(Letter::BEYOND.before);
            }
            IndexedElement::Sound(class, count) => {
                let letters = classes.get(class, |set| find_class(&index.classes[class as usize], words, set));
                let matches_beyond = letters[letters.len() - 1] >> (WORD_BITS - 1);
                let (pairs, mut carry) = (gaps.iter_mut().zip(letters), u64::from(fits_beyond));
                if direction == Direction::Left {
                    let mut letter_before = matches_beyond;
                    for (gaps, &letters) in pairs {
                        *gaps = cross(*gaps, letters << 1 | letter_before, count, &mut carry);
                        letter_before = letters >> (WORD_BITS - 1);
                    }
                } else {
                    for (gaps, letters) in pairs.rev() {
                        *gaps = cross(gaps.reverse_bits(), letters.reverse_bits(), count, &mut carry).reverse_bits();
                    }
                }
                fits_beyond &= count != Count::One || matches_beyond == 1;
            }
        }
    }
}

/// Moves each gap up by `count` bits, into those that are `open`. `carry` is the gap below this word, and then
/// that below the next.
fn cross(gaps: u64, mut open: u64, count: Count, carry: &mut u64) -> u64 {
    let moved = open & (gaps << 1 | std::mem::replace(carry, gaps >> (WORD_BITS - 1)));
    match count {
        Count::One => moved,
        Count::Optional => gaps | moved,
        Count::Repeated => {
            let mut reached = gaps | moved;
            for shift in [1, 2, 4, 8, 16, 32] {
                reached |= open & reached << shift;
                open &= open << shift;
            }
            *carry = reached >> (WORD_BITS - 1);
            reached
        }
    }
}
