//! The one question that every check asks: is there a phrase with a place that some patterns match and
//! others do not? It is answered exactly, by a breadth-first walk of the product of their automata.

use std::collections::{HashMap, HashSet};

use super::alphabet::Alphabet;
use super::automaton::{Automaton, Phase};
use super::example::Example;
use super::universe::{Move, Universe};
use crate::rules::class::TooIntricate;
use crate::rules::pattern::Pattern;
use crate::rules::situation::Situation;
use crate::rules::tape::Letter;
use crate::rules::{RuleSet, Segment, limits};

pub(super) struct Search<'a> {
    pub rules: &'a RuleSet,
    pub alphabet: Alphabet,
    universes: HashMap<Situation, Universe>,
    steps_left: usize,
}

impl<'a> Search<'a> {
    pub fn new(rules: &'a RuleSet) -> Self {
        Self { rules, alphabet: Alphabet::of(rules), universes: HashMap::new(), steps_left: limits::CHECK_STEPS }
    }

    /// Counts work against the limit for one file.
    pub fn spend(&mut self, steps: usize) -> Result<(), TooIntricate> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(TooIntricate)?;
        Ok(())
    }

    /// A shortest phrase with a place that all of `inside` match and none of `outside`.
    pub fn find(&mut self, inside: &[&Pattern], outside: &[&Pattern]) -> Result<Option<Example>, TooIntricate> {
        self.find_in(self.alphabet, inside, outside)
    }

    pub fn find_in(
        &mut self,
        alphabet: Alphabet,
        inside: &[&Pattern],
        outside: &[&Pattern],
    ) -> Result<Option<Example>, TooIntricate> {
        let patterns = || inside.iter().chain(outside).copied();
        let features = patterns().flat_map(Pattern::classes).fold(Situation::NONE, |all, class| all | class.features());
        let mut walk = Walk {
            universe: self.universes.entry(features).or_insert_with(|| Universe::new(features)),
            alphabet,
            symbols: alphabet.representatives(patterns()),
            question: Question { patterns: patterns().map(Automaton::all_of).collect(), inside: inside.len() },
            nodes: Vec::new(),
            steps: patterns().flat_map(Pattern::classes).count(),
        };
        let example = walk.run()?.map(|end| walk.example(end, self.rules));
        let steps = walk.steps;
        self.spend(steps)?;
        Ok(example)
    }

    /// Like [`Search::find_in`] where `outside` is long: only those that rule out an example are taken in.
    pub fn find_escaping(
        &mut self,
        alphabet: Alphabet,
        inside: &[&Pattern],
        outside: &[&Pattern],
    ) -> Result<Option<Example>, TooIntricate> {
        let mut relevant = Vec::new();
        while let Some(example) = self.find_in(alphabet, inside, &relevant)? {
            match outside.iter().find(|pattern| example.fits(pattern)) {
                Some(pattern) => relevant.push(*pattern),
                None => return Ok(Some(example)),
            }
        }
        Ok(None)
    }
}

/// The automata of each pattern. The first `inside` patterns must match, and the others must not.
struct Question<'a> {
    patterns: Vec<Vec<Automaton<'a>>>,
    inside: usize,
}

impl Question<'_> {
    fn automata(&self) -> impl Iterator<Item = &Automaton<'_>> {
        self.patterns.iter().flatten()
    }

    /// Whether, past the focus, these states can still give the wanted answer.
    fn is_possible(&self, mut states: &[u64]) -> bool {
        self.patterns.iter().enumerate().all(|(index, automata)| {
            let (own, rest) = states.split_at(automata.len());
            states = rest;
            let mut verdicts = automata.iter().zip(own).map(|(automaton, &states)| automaton.verdict(states));
            if index < self.inside {
                verdicts.all(|verdict| verdict != Some(false))
            } else {
                verdicts.any(|verdict| verdict != Some(true))
            }
        })
    }
}

/// A phrase so far: its last segment, and the node before that.
struct Node<'a> {
    parent: usize,
    last: Option<(&'a Move, usize)>,
    phase: Phase,
    states: Vec<u64>,
}

struct Walk<'a> {
    universe: &'a Universe,
    alphabet: Alphabet,
    symbols: Vec<usize>,
    question: Question<'a>,
    nodes: Vec<Node<'a>>,
    steps: usize,
}

impl<'a> Walk<'a> {
    /// Gives the node that ends a wanted phrase.
    fn run(&mut self) -> Result<Option<usize>, TooIntricate> {
        let states = self.question.automata().map(Automaton::start).collect();
        self.nodes.push(Node { parent: 0, last: None, phase: Phase::Before, states });
        let mut seen: Vec<[HashSet<Vec<u64>>; 2]> = vec![Default::default(); self.universe.0.len()];
        let mut states = Vec::new();
        let mut parent = 0;
        while let Some(node) = self.nodes.get(parent) {
            if self.nodes.len() > limits::CHECK_STATES || self.steps > limits::CHECK_STEPS {
                return Err(TooIntricate);
            }
            let from = node.last.and_then(|(step, _)| step.to).unwrap_or_default();
            let phases: &[Phase] =
                if node.phase == Phase::Before { &[Phase::At, Phase::Before] } else { &[Phase::After] };
            let steps_per_choice: usize = node.states.iter().map(|states| 1 + states.count_ones() as usize / 4).sum();
            for (step, symbol, phase) in choices(&self.universe.0[from], &self.symbols, phases) {
                if !self.alphabet.allows(step.segment.role, symbol) {
                    continue;
                }
                self.steps += steps_per_choice;
                if !self.advance(parent, step, symbol, phase, &mut states) {
                    continue;
                }
                let is_new = step.to.is_none_or(|to| {
                    let seen = &mut seen[to][usize::from(phase == Phase::Before)];
                    !seen.contains(&states) && seen.insert(states.clone())
                });
                if is_new {
                    self.nodes.push(Node { parent, last: Some((step, symbol)), phase, states: states.clone() });
                }
                if step.to.is_none() {
                    return Ok(Some(self.nodes.len() - 1));
                }
            }
            parent += 1;
        }
        Ok(None)
    }

    /// Puts in `states` what follows one more segment, and tells whether that can lead to a wanted phrase.
    fn advance(&self, parent: usize, step: &Move, symbol: usize, phase: Phase, states: &mut Vec<u64>) -> bool {
        let situation = if self.alphabet.is_silence(symbol) { step.as_silence } else { step.as_sound };
        let letter = Letter { symbol, situation, before: step.segment.before };
        states.clear();
        for (automaton, &before) in self.question.automata().zip(&self.nodes[parent].states) {
            let after = automaton.read(before, letter, phase);
            states.push(if step.to.is_some() { after } else { automaton.finish(after) });
        }
        if phase == Phase::Before { step.to.is_some() } else { self.question.is_possible(states) }
    }

    fn example(&self, end: usize, rules: &RuleSet) -> Example {
        let path: Vec<&Node> =
            std::iter::successors(Some(end), |&node| Some(self.nodes[node].parent).filter(|&parent| parent != 0))
                .map(|node| &self.nodes[node])
                .collect();
        let segments = path.iter().rev().filter_map(|node| node.last).map(|(step, symbol)| Segment {
            symbol,
            phoneme: rules.table.symbols[symbol].phoneme,
            ..step.segment.clone()
        });
        Example::new(segments.collect(), path.iter().filter(|node| node.phase == Phase::Before).count())
    }
}

fn choices<'m>(
    moves: &'m [Move],
    symbols: &[usize],
    phases: &[Phase],
) -> impl Iterator<Item = (&'m Move, usize, Phase)> {
    phases.iter().flat_map(move |&phase| {
        moves.iter().flat_map(move |step| symbols.iter().map(move |&symbol| (step, symbol, phase)))
    })
}
