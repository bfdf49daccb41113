//! Guesses at words that no list has, from the joint n-gram model (Bisani and Ney 2008) that
//! `cargo xtask dictionary` learns from CMUdict. It is searched in place.

use std::collections::HashMap;
use std::sync::LazyLock;

use fst::raw::{Fst, Node, Output};

use super::dictionary::sound_of;
use super::sounds::{Sound, Sounds};
use crate::phoneme::Stress;

/// A key is a run of graphones, read from the end of the word. Its value holds two costs, of one byte each:
/// of the last graphone after the others, and of backing off from the whole run.
static MODEL: LazyLock<Fst<&[u8]>> = LazyLock::new(|| {
    Fst::new(&include_bytes!("../../data/dictionary/letter_to_sound.fst")[..]).expect("the packed model is whole")
});

/// A letter and the codes of up to two sounds, with 0 for none.
type Graphone = [u8; 3];
const EDGE: Graphone = [b'#', 0, 0];

/// The longest history, in graphones.
const HISTORY: usize = 6;
const BEAM: usize = 16;
/// A guess is dropped once it costs this much more than the best.
const MARGIN: u32 = 56;
/// The cost, in the model's eighths of a nat, of a word with no main stress or with several.
const BAD_STRESS: u32 = 40;
/// Longer strings are guessed in pieces, so that the time stays linear.
const MAX_LETTERS: usize = 36;

#[derive(Clone)]
struct Guess {
    graphones: Vec<Graphone>,
    cost: u32,
    main_stresses: u32,
}

/// Pronunciations of a word in lower-case letters, the likeliest first.
pub fn guesses(word: &str) -> Vec<Sounds> {
    if word.len() <= MAX_LETTERS {
        return search(word.as_bytes());
    }
    vec![word.as_bytes().chunks(MAX_LETTERS).flat_map(|piece| search(piece).into_iter().next()).flatten().collect()]
}

fn search(letters: &[u8]) -> Vec<Sounds> {
    let mut beam = vec![Guess { graphones: vec![EDGE], cost: 0, main_stresses: 0 }];
    for &letter in letters.iter().rev().chain(&EDGE[..1]) {
        let mut steps: Vec<(u32, u32, Graphone, &Guess)> = Vec::new();
        let mut limit = u32::MAX;
        let mut contexts = Contexts { letter, known: HashMap::with_capacity(BEAM * HISTORY) };
        for guess in &beam {
            for (graphone, cost) in contexts.continuations(&guess.graphones, limit.saturating_sub(guess.cost)) {
                let added = sounds_of(&[graphone]).filter(|&(_, stress)| stress == Stress::Primary).count() as u32;
                let main_stresses = guess.main_stresses + added;
                let is_bad = added > 0 && main_stresses > 1 || graphone == EDGE && main_stresses == 0;
                let cost = guess.cost + cost + u32::from(is_bad) * BAD_STRESS;
                limit = limit.min(cost + MARGIN);
                steps.push((cost, main_stresses, graphone, guess));
            }
        }
        steps.retain(|&(cost, ..)| cost <= limit);
        steps.sort_by_key(|&(cost, ..)| cost);
        let extend = |(cost, main_stresses, graphone, guess): (u32, u32, Graphone, &Guess)| Guess {
            graphones: [&guess.graphones[..], &[graphone]].concat(),
            cost,
            main_stresses,
        };
        beam = steps.into_iter().take(BEAM).map(extend).collect();
    }
    let in_order = |guess: Guess| sounds_of(&Vec::from_iter(guess.graphones.into_iter().rev())).collect::<Sounds>();
    beam.into_iter().map(in_order).filter(|sounds| !sounds.is_empty()).collect()
}

fn sounds_of(graphones: &[Graphone]) -> impl Iterator<Item = Sound> {
    graphones.iter().flat_map(|graphone| &graphone[1..]).filter(|&&code| code != 0).map(|&code| sound_of(code))
}

/// What the model says of one letter after each history. The guesses share their shorter histories, which have
/// the most to say, so each is looked up once.
struct Contexts<'a> {
    letter: u8,
    known: HashMap<&'a [u8], Option<Context>>,
}

struct Context {
    /// The letter's graphones that were seen here, with their costs.
    seen: Vec<(Graphone, u32)>,
    backoff_cost: u32,
}

impl<'a> Contexts<'a> {
    /// The graphones of the letter within `max_cost`, each with its cost after the longest history that it was
    /// seen with. Shorter histories are not searched once backing off alone costs too much.
    fn continuations(&mut self, history: &'a [Graphone], max_cost: u32) -> Vec<(Graphone, u32)> {
        let mut found: Vec<(Graphone, u32)> = Vec::new();
        let mut longer: Vec<Graphone> = Vec::new();
        let (mut backoff_cost, mut limit) = (0, max_cost);
        for start in history.len().saturating_sub(HISTORY)..=history.len() {
            let Some(context) = self.after(history[start..].as_flattened()) else { continue };
            for &(graphone, cost) in &context.seen {
                let cost = backoff_cost + cost;
                if cost <= max_cost && !longer.contains(&graphone) {
                    found.push((graphone, cost));
                    limit = limit.min(cost + MARGIN);
                }
            }
            backoff_cost += context.backoff_cost;
            if backoff_cost > limit {
                break;
            }
            longer.extend(context.seen.iter().map(|&(graphone, _)| graphone));
        }
        found
    }

    fn after(&mut self, history: &'a [u8]) -> Option<&Context> {
        self.known.entry(history).or_insert_with(|| Context::look_up(history, self.letter)).as_ref()
    }
}

impl Context {
    fn look_up(history: &[u8], letter: u8) -> Option<Self> {
        let context = Place::root().follow(history)?;
        let mut seen = Vec::new();
        for (first, place) in context.follow(&[letter]).iter().flat_map(Place::branches) {
            seen.extend(place.branches().map(|(second, end)| ([letter, first, second], end.costs().0)));
        }
        Some(Self { seen, backoff_cost: context.costs().1 })
    }
}

/// A node of the model, and the output gathered on the way to it.
#[derive(Clone, Copy)]
struct Place(Node<'static>, Output);

impl Place {
    fn root() -> Self {
        Self(MODEL.root(), Output::zero())
    }

    fn step(self, index: usize) -> Self {
        let transition = self.0.transition(index);
        Self(MODEL.node(transition.addr), self.1.cat(transition.out))
    }

    fn follow(self, bytes: &[u8]) -> Option<Self> {
        bytes.iter().try_fold(self, |place, &byte| Some(place.step(place.0.find_input(byte)?)))
    }

    fn branches(&self) -> impl Iterator<Item = (u8, Self)> {
        (0..self.0.len()).map(|index| (self.0.transition(index).inp, self.step(index)))
    }

    fn costs(self) -> (u32, u32) {
        let value = self.1.cat(self.0.final_output()).value() as u32;
        (value & 0xff, value >> 8)
    }
}

#[cfg(test)]
mod tests {
    use super::super::dictionary;
    use super::*;

    /// The shares of every `step`th held-out word that are wholly right: stress aside, and with it.
    fn accuracy(step: usize) -> (f32, f32) {
        let held_out: Vec<String> = dictionary::plain_words().into_iter().step_by(10).step_by(step).collect();
        let (mut phonemes_right, mut all_right) = (0.0, 0.0);
        for word in &held_out {
            let (guess, listed) = (guesses(word).remove(0), dictionary::variants(word));
            let matches = |sounds: &Sounds| sounds.iter().map(|sound| sound.0).eq(guess.iter().map(|sound| sound.0));
            phonemes_right += f32::from(listed.iter().any(matches));
            all_right += f32::from(listed.contains(&guess));
        }
        println!("{phonemes_right} of {} right, {all_right} with stress", held_out.len());
        (phonemes_right / held_out.len() as f32, all_right / held_out.len() as f32)
    }

    #[test]
    fn most_words_that_it_never_saw_are_wholly_right() {
        let (phonemes, with_stress) = accuracy(12);
        assert!(phonemes > 0.65 && with_stress > 0.55, "{phonemes} {with_stress}");
    }

    #[test]
    #[ignore = "takes several seconds; it gives the figure in the docs"]
    fn the_whole_held_out_tenth() {
        assert!(accuracy(1).0 > 0.65);
    }
}
