//! Where each symbol, feature and boundary stands on a tape, as sets of places with a bit for each.
//!
//! The bits past the end stand for the silence there.

use super::class::{Class, Symbols};
use super::limits;
use super::pattern::Gap;
use super::situation::Situation;
use super::tape::{Letter, Tape};
use crate::phoneme::Boundary;

pub(super) const WORD_BITS: usize = u64::BITS as usize;
/// Those that a context can ask for.
const BOUNDARIES: [Boundary; 3] = [Boundary::Syllable, Boundary::Word, Boundary::Phrase];

/// The sets of 64 places in a row.
#[derive(Clone)]
pub(super) struct Places {
    present: Symbols,
    symbols: [u64; limits::SYMBOLS],
    features: [u64; Situation::NAMED.len()],
    /// The places that have at least each of the [`BOUNDARIES`] before them.
    boundaries: [u64; BOUNDARIES.len()],
}

impl Places {
    /// Enough of them for the tape and for at least one place past its end.
    pub fn of(tape: &Tape) -> impl Iterator<Item = Self> {
        (0..=tape.len()).step_by(WORD_BITS).map(|start| {
            let mut places = Self { present: Symbols::NONE, symbols: [0; _], features: [0; _], boundaries: [0; _] };
            let count = WORD_BITS.min(tape.len() - start);
            (0..count).for_each(|bit| places.add(tape.at((start + bit) as isize), 1 << bit));
            places.add(Letter::BEYOND, u64::MAX.unbounded_shl(count as u32));
            places
        })
    }

    fn add(&mut self, letter: Letter, bits: u64) {
        self.present = self.present | Symbols::one(letter.symbol);
        self.symbols[letter.symbol] |= bits;
        letter.situation.indices().for_each(|feature| self.features[feature] |= bits);
        for (places, boundary) in self.boundaries.iter_mut().zip(BOUNDARIES) {
            *places |= if letter.before >= boundary { bits } else { 0 };
        }
    }

    pub fn of_class(&self, class: &Class) -> u64 {
        class.terms().iter().fold(0, |found, term| {
            let mut places = if (self.present - term.symbols).is_empty() {
                u64::MAX
            } else {
                (term.symbols & self.present).iter().fold(0, |places, symbol| places | self.symbols[symbol])
            };
            term.required.indices().for_each(|feature| places &= self.features[feature]);
            term.forbidden.indices().for_each(|feature| places &= !self.features[feature]);
            found | places
        })
    }

    /// The places whose gap before them meets the demand.
    pub fn after(&self, demand: Gap) -> u64 {
        let places = self.boundaries[BOUNDARIES.partition_point(|&boundary| boundary < demand.at_least)];
        if demand.negated { !places } else { places }
    }
}
