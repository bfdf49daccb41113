//! Every well-formed phrase, as a finite automaton that gives out one segment at a time.
//!
//! A phrase is well formed if each syllable has one nucleus, the sounds of a syllable share its stress,
//! the syllables of a word share its prominence, and a pause follows each mark of punctuation and the end.

use std::collections::HashMap;

use crate::phoneme::{Boundary, Phoneme, Prominence, Role, Stress, Written};
use crate::rules::Segment;
use crate::rules::situation::Situation;
use crate::rules::tape::situation_of;

/// One more segment, of any symbol.
#[derive(Clone, Debug)]
pub(super) struct Move {
    /// All but the symbol, the values and the indices.
    pub segment: Segment,
    pub as_sound: Situation,
    pub as_silence: Situation,
    /// The next state, or `None` after the final pause.
    pub to: Option<usize>,
}

/// The moves out of each state. State 0 is the start of the phrase.
pub(super) struct Universe(pub Vec<Vec<Move>>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Syllable {
    stress: Stress,
    prominence: Prominence,
    is_first: bool,
    after: Boundary,
    in_question: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum State {
    ClauseStart,
    WordStart { before: Boundary, in_question: bool },
    SyllableStart { prominence: Prominence, in_question: bool },
    Within { syllable: Syllable, has_nucleus: bool },
    PauseDue(Boundary),
}

/// The stresses, prominences and so on that some features can tell apart, the most ordinary first.
struct Choices {
    features: Situation,
    stresses: Vec<Stress>,
    prominences: Vec<Prominence>,
}

impl Universe {
    /// The phrases, leaving out all but one of those that `features` and boundaries cannot tell apart.
    pub fn new(features: Situation) -> Self {
        let choices = Choices::new(features);
        let mut states = vec![State::ClauseStart];
        let mut numbers = HashMap::from([(State::ClauseStart, 0)]);
        let mut moves = Vec::new();
        while let Some(&state) = states.get(moves.len()) {
            let mut number = |state| {
                *numbers.entry(state).or_insert_with(|| {
                    states.push(state);
                    states.len() - 1
                })
            };
            let from_here = choices.moves(state).into_iter().map(|(step, to)| Move { to: to.map(&mut number), ..step });
            moves.push(from_here.collect());
        }
        Self(moves)
    }
}

impl Choices {
    fn new(features: Situation) -> Self {
        let stresses = [Stress::Primary, Stress::Unstressed, Stress::Secondary, Stress::Tertiary, Stress::Quaternary];
        let prominences = [Prominence::Content, Prominence::Function, Prominence::Emphatic];
        let seen = |stress, prominence| Situation::of_syllable(stress, prominence) & features;
        Self {
            features,
            stresses: distinct(&stresses, |stress| prominences.map(|prominence| seen(stress, prominence))),
            prominences: distinct(&prominences, |prominence| stresses.map(|stress| seen(stress, prominence))),
        }
    }

    fn moves(&self, state: State) -> Vec<(Move, Option<State>)> {
        match state {
            State::ClauseStart => {
                let moods =
                    distinct(&[false, true], |in_question| Situation::QUESTION.when(in_question) & self.features);
                let starts =
                    moods.into_iter().map(|in_question| State::WordStart { before: Boundary::Statement, in_question });
                starts.flat_map(|start| self.moves(start)).collect()
            }
            State::WordStart { before, in_question } => (self.prominences.iter())
                .flat_map(|&prominence| self.syllable_starts(before, prominence, in_question))
                .collect(),
            State::SyllableStart { prominence, in_question } => {
                self.syllable_starts(Boundary::Syllable, prominence, in_question)
            }
            State::Within { syllable, has_nucleus } => sounds(syllable, Boundary::None, has_nucleus),
            State::PauseDue(boundary) => {
                let syllable = Syllable {
                    stress: Stress::Unstressed,
                    prominence: Prominence::Content,
                    is_first: false,
                    after: boundary,
                    in_question: boundary == Boundary::Question,
                };
                let pause = |is_last| segment(syllable, Role::Pause, boundary, boundary, is_last);
                vec![(pause(true), None), (pause(false), Some(State::ClauseStart))]
            }
        }
    }

    fn syllable_starts(
        &self,
        before: Boundary,
        prominence: Prominence,
        in_question: bool,
    ) -> Vec<(Move, Option<State>)> {
        let clause_end = if in_question { Boundary::Question } else { Boundary::Statement };
        let mut afters = vec![clause_end, Boundary::Word, Boundary::Syllable, Boundary::Phrase];
        if !in_question && self.features.meets(Situation::COMMA) {
            afters.push(Boundary::Comma);
        }
        let is_first = before >= Boundary::Word && self.features.meets(Situation::FIRST_SYLLABLE);
        let syllables = self.stresses.iter().flat_map(|&stress| {
            afters.iter().map(move |&after| Syllable { stress, prominence, is_first, after, in_question })
        });
        syllables.flat_map(|syllable| sounds(syllable, before, false)).collect()
    }
}

/// The ways for a syllable to go on by one sound.
fn sounds(syllable: Syllable, before: Boundary, has_nucleus: bool) -> Vec<(Move, Option<State>)> {
    let Syllable { prominence, in_question, after, .. } = syllable;
    let next = match after {
        Boundary::Syllable => State::SyllableStart { prominence, in_question },
        Boundary::Word | Boundary::Phrase => State::WordStart { before: after, in_question },
        _ => State::PauseDue(after),
    };
    let staying = |role, has_nucleus| {
        (segment(syllable, role, before, Boundary::None, false), Some(State::Within { syllable, has_nucleus }))
    };
    let role = if has_nucleus { Role::Coda } else { Role::Nucleus };
    let mut moves = vec![(segment(syllable, role, before, after, false), Some(next)), staying(role, true)];
    if !has_nucleus {
        moves.push(staying(Role::Onset, false));
    }
    moves
}

fn segment(syllable: Syllable, role: Role, before: Boundary, after: Boundary, is_last: bool) -> Move {
    let segment = Segment {
        phoneme: Phoneme::Pause,
        symbol: Phoneme::Pause.index(),
        role,
        stress: syllable.stress,
        prominence: syllable.prominence,
        before,
        after,
        after_syllable: syllable.after,
        word: 0,
        syllable: 0,
        phone: 0,
        written: Written::default(),
        values: Vec::new(),
    };
    let situation = |phoneme| {
        situation_of(&Segment { phoneme, ..segment.clone() }, syllable.is_first, is_last)
            | Situation::QUESTION.when(syllable.in_question)
    };
    Move { as_sound: situation(Phoneme::AA), as_silence: situation(Phoneme::Pause), segment, to: None }
}

/// The first of each group of `items` that look the same.
fn distinct<T: Copy, Look: PartialEq>(items: &[T], look: impl Fn(T) -> Look) -> Vec<T> {
    let is_new = |index: usize| items[..index].iter().all(|&earlier| look(earlier) != look(items[index]));
    (0..items.len()).filter(|&index| is_new(index)).map(|index| items[index]).collect()
}
