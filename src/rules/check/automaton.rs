//! A context as an automaton that reads a phrase from left to right, in which one place is marked as the focus.

use crate::rules::class::Class;
use crate::rules::pattern::{Context, Count, Element, Gap, Pattern};
use crate::rules::tape::Letter;

#[derive(Clone, Copy)]
enum Node<'a> {
    Gap(Gap),
    Sound(&'a Class, Count),
    /// The gap just before the focus.
    Mark,
}

/// Where a letter stands, relative to the marked focus.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    Before,
    At,
    After,
}

/// Its states are the bits of a number: bit `n` waits for node `n`, and the bit after the last accepts.
pub(super) struct Automaton<'a> {
    nodes: Vec<Node<'a>>,
    mark: usize,
    pub negated: bool,
}

impl<'a> Automaton<'a> {
    /// One for each context of `pattern`, at least one of which demands the focus.
    pub fn all_of(pattern: &'a Pattern) -> Vec<Self> {
        const ANYWHERE: &Context = &Context { left: Vec::new(), right: Vec::new(), negated: false };
        let focus_alone = pattern.contexts.iter().all(|context| context.negated).then_some(ANYWHERE);
        pattern.contexts.iter().chain(focus_alone).map(|context| Self::new(pattern.focus.as_ref(), context)).collect()
    }

    fn new(focus: Option<&'a Class>, context: &'a Context) -> Self {
        let node = |element: &'a Element| match element {
            Element::Gap(gap) => Node::Gap(*gap),
            Element::Sound(class, count) => Node::Sound(class, *count),
        };
        let left = context.left.iter().rev().map(node);
        let middle = std::iter::once(Node::Mark).chain(focus.map(|focus| Node::Sound(focus, Count::One)));
        let nodes = left.chain(middle).chain(context.right.iter().map(node)).collect();
        Self { nodes, mark: context.left.len(), negated: context.negated }
    }

    /// The states after the silence that comes before every phrase.
    pub fn start(&self) -> u64 {
        (0..self.mark).fold(0, |states, _| self.read(states, Letter::BEYOND, Phase::Before))
    }

    pub fn read(&self, mut states: u64, letter: Letter, phase: Phase) -> u64 {
        states |= u64::from(phase != Phase::After);
        let mut next = 0;
        while states != 0 {
            let index = states.trailing_zeros() as usize;
            let (this, following) = (1 << index, 2 << index);
            states &= !this;
            match self.nodes.get(index) {
                None => return this,
                Some(Node::Mark) if phase == Phase::At => states |= following,
                Some(Node::Gap(gap)) if gap.allows(letter.before) => states |= following,
                Some(Node::Mark | Node::Gap(_)) => {}
                Some(&Node::Sound(class, count)) => {
                    if count != Count::One {
                        states |= following;
                    }
                    if (phase == Phase::Before || index > self.mark) && class.matches(letter) {
                        next |= if count == Count::Repeated { this } else { following };
                    }
                }
            }
        }
        next
    }

    /// Whether the context has been found, or can no longer be; `None` while that is open.
    pub fn verdict(&self, states: u64) -> Option<bool> {
        let fits = states >> self.nodes.len() == 1;
        (fits || states == 0).then_some(fits != self.negated)
    }

    /// The states after the silence that follows every phrase, which leave nothing open.
    pub fn finish(&self, states: u64) -> u64 {
        let states =
            (self.mark..self.nodes.len()).fold(states, |states, _| self.read(states, Letter::BEYOND, Phase::After));
        states & 1 << self.nodes.len()
    }
}
