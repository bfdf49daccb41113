//! Finds where each rule of a set applies. A learned voice has thousands of rules, which share a few hundred
//! contexts, so each context is tried only once at a place.

use std::collections::HashMap;
use std::ops::Range;

use super::pattern::{Element, Pattern};
use super::rule::Rule;
use super::tape::Tape;

/// The contexts whose answers are kept, which bounds the memory.
const MOST_SHARED: usize = 1024;
const WORD_BITS: usize = u64::BITS as usize;

/// What the rules of a set have in common.
#[derive(Clone, Debug, Default)]
pub(super) struct Sharing {
    rules: Vec<Entry>,
    /// For each context of each rule, its place among the shared ones, and whether it is negated.
    slots: Vec<(Option<u16>, bool)>,
    shared: usize,
}

/// Most rules are ruled out by this alone, which keeps them out of the cache.
#[derive(Clone, Debug)]
struct Entry {
    /// Whether the rule has the focus of the one before.
    keeps_focus: bool,
    slots: Range<u32>,
}

impl Sharing {
    pub fn of(rules: &[Rule]) -> Self {
        let mut known: HashMap<(&[Element], &[Element], bool), u16> = HashMap::new();
        let mut sharing = Self::default();
        for (index, Rule { pattern, .. }) in rules.iter().enumerate() {
            let keeps_focus = index > 0 && rules[index - 1].pattern.focus == pattern.focus;
            let first = sharing.slots.len() as u32;
            sharing.rules.push(Entry { keeps_focus, slots: first..first + pattern.contexts.len() as u32 });
            for context in &pattern.contexts {
                let (key, next) = ((&context.left[..], &context.right[..], pattern.focus.is_some()), known.len());
                let slot = if next < MOST_SHARED {
                    Some(*known.entry(key).or_insert(next as u16))
                } else {
                    known.get(&key).copied()
                };
                sharing.slots.push((slot, context.negated));
            }
        }
        Self { shared: known.len(), ..sharing }
    }
}

/// Sets of places are bits, one for each place of the tape.
pub(super) struct Matcher<'a> {
    sharing: &'a Sharing,
    tape: Tape,
    focus: Vec<u64>,
    has_focus: bool,
    found: Vec<u64>,
    /// For each shared context, and last for any other: where it has been tried, and where it fits.
    answers: Vec<(u64, u64)>,
}

impl<'a> Matcher<'a> {
    pub fn new(sharing: &'a Sharing, segments: &[super::Segment]) -> Self {
        let mut matcher = Self {
            sharing,
            tape: Tape::default(),
            focus: Vec::new(),
            has_focus: false,
            found: Vec::new(),
            answers: Vec::new(),
        };
        matcher.read(segments);
        matcher
    }

    /// Starts again, after the segments have changed.
    pub fn read(&mut self, segments: &[super::Segment]) {
        self.tape.read(segments);
        let words = segments.len().div_ceil(WORD_BITS);
        self.focus.resize(words, 0);
        self.found.resize(words, 0);
        self.answers.clear();
        self.answers.resize((self.sharing.shared + 1) * words, (0, 0));
        self.has_focus = false;
    }

    /// Fills `places`, in order. The rules must be asked for in their order too.
    #[inline]
    pub fn find(&mut self, rule: usize, pattern: &Pattern, places: &mut Vec<usize>) {
        let Entry { keeps_focus, ref slots } = self.sharing.rules[rule];
        if !(std::mem::replace(&mut self.has_focus, true) && keeps_focus) {
            pattern.find_focus(&self.tape, places);
            self.focus.fill(0);
            places.iter().for_each(|place| self.focus[place / WORD_BITS] |= 1 << (place % WORD_BITS));
        }
        places.clear();
        if self.focus.iter().all(|&word| word == 0) {
            return;
        }
        self.found.iter_mut().zip(&self.focus).for_each(|(found, focus)| *found = *focus);
        for (context, &slot) in self.sharing.slots[slots.start as usize..slots.end as usize].iter().enumerate() {
            if !self.keep_those_in(pattern, context, slot) {
                return;
            }
        }
        for (word, &bits) in self.found.iter().enumerate() {
            places.extend(each_place(word, bits));
        }
    }

    /// Says whether any place is left after one of a pattern's contexts.
    #[inline]
    fn keep_those_in(&mut self, pattern: &Pattern, context: usize, (slot, negated): (Option<u16>, bool)) -> bool {
        let words = self.found.len();
        let answers = &mut self.answers[slot.map_or(self.sharing.shared, usize::from) * words..][..words];
        if slot.is_none() {
            answers.fill((0, 0));
        }
        if self.found.iter().zip(&*answers).any(|(found, (tried, _))| found & !tried != 0) {
            let (context, width) = (&pattern.contexts[context], usize::from(pattern.focus.is_some()));
            let (fits_at, is_swept) = (context.tester(&self.tape, width), !context.elements().all(Element::is_fixed));
            for (word, (&found, (tried, fits))) in self.found.iter().zip(&mut *answers).enumerate() {
                // A sweep has found every answer already.
                let every_place = u64::MAX >> ((word + 1) * WORD_BITS).saturating_sub(self.tape.len());
                let untried = if is_swept { every_place } else { found & !*tried };
                *tried |= untried;
                each_place(word, untried).for_each(|place| *fits |= u64::from(fits_at(place)) << (place % WORD_BITS));
            }
        }
        let mut any = 0;
        for (found, &(_, fits)) in self.found.iter_mut().zip(&*answers) {
            *found &= if negated { !fits } else { fits };
            any |= *found;
        }
        any != 0
    }
}

fn each_place(word: usize, mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(word * WORD_BITS + lowest)
    })
}
