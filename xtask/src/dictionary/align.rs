//! Finds which sounds each letter of a word makes, by expectation maximisation.

use std::collections::BTreeMap;

/// A letter and the codes of up to two sounds, with 0 for none.
pub type Graphone = [u8; 3];

const ROUNDS: usize = 6;
/// How likely a letter is thought at first to make no sound, one sound, and two.
const FIRST_GUESS: [f64; 3] = [0.3, 1.0, 0.05];
/// A graphone seen less often than this comes from an abbreviation or a slip, and its words are left out.
const MIN_COUNT: usize = 4;
/// Sound codes stay below this.
const CODES: usize = 72;

/// A number for every possible graphone.
struct Weights(Vec<f64>);

impl Weights {
    fn new(weight: impl Fn(usize) -> f64) -> Self {
        let sounds = |index: usize| {
            usize::from(!index.is_multiple_of(CODES)) + usize::from(!(index / CODES).is_multiple_of(CODES))
        };
        Self((0..26 * CODES * CODES).map(|index| weight(sounds(index))).collect())
    }

    fn index([letter, first, second]: Graphone) -> usize {
        (usize::from(letter - b'a') * CODES + usize::from(first)) * CODES + usize::from(second)
    }

    fn of(&self, graphone: Graphone) -> f64 {
        self.0[Self::index(graphone)]
    }
}

/// A word and one of its pronunciations. A cell of its lattice is a number of letters and of sounds gone by.
pub struct Example<'a> {
    pub letters: &'a [u8],
    pub sounds: &'a [u8],
}

impl Example<'_> {
    fn cells(&self) -> usize {
        (self.letters.len() + 1) * (self.sounds.len() + 1)
    }

    /// Every step from one cell to another, in the order of the letters.
    fn steps(&self) -> Vec<(usize, usize, Graphone)> {
        let width = self.sounds.len() + 1;
        let mut steps = Vec::new();
        for (row, &letter) in self.letters.iter().enumerate() {
            for column in 0..width.min(2 * row + 1) {
                for length in 0..(width - column).min(3) {
                    let mut graphone = [letter, 0, 0];
                    graphone[1..=length].copy_from_slice(&self.sounds[column..column + length]);
                    steps.push((row * width + column, (row + 1) * width + column + length, graphone));
                }
            }
        }
        steps
    }

    /// Adds how often each graphone is expected in this word.
    fn count(&self, weights: &Weights, counts: &mut Weights) {
        let (steps, cells) = (self.steps(), self.cells());
        let (mut forward, mut backward) = (vec![0.0; cells], vec![0.0; cells]);
        (forward[0], backward[cells - 1]) = (1.0, 1.0);
        for &(from, to, graphone) in &steps {
            forward[to] += forward[from] * weights.of(graphone);
        }
        let total = forward[cells - 1];
        for &(from, to, graphone) in steps.iter().rev().filter(|_| total > 0.0) {
            let onward = weights.of(graphone) * backward[to];
            backward[from] += onward;
            counts.0[Weights::index(graphone)] += forward[from] * onward / total;
        }
    }

    fn best(&self, weights: &Weights) -> Option<Vec<Graphone>> {
        let mut scores = vec![0.0; self.cells()];
        let mut arrivals = vec![None; self.cells()];
        scores[0] = 1.0;
        for (from, to, graphone) in self.steps() {
            // The margin makes a doubled letter give its sound to the same half every time.
            let score = scores[from] * weights.of(graphone);
            if score > scores[to] * (1.0 + 1e-9) {
                (scores[to], arrivals[to]) = (score, Some((from, graphone)));
            }
        }
        let last = arrivals[self.cells() - 1]?;
        Some(std::iter::successors(Some(last), |&(from, _)| arrivals[from]).map(|(_, graphone)| graphone).collect())
    }
}

/// The graphones of each word that can be aligned, from its last letter to its first.
pub fn align(examples: &[Example]) -> Vec<Vec<Graphone>> {
    let mut weights = Weights::new(|sounds| FIRST_GUESS[sounds]);
    for _ in 0..ROUNDS {
        let mut counts = Weights::new(|_| 0.0);
        examples.iter().for_each(|example| example.count(&weights, &mut counts));
        let total: f64 = counts.0.iter().sum();
        weights = Weights(counts.0.iter().map(|count| count / total).collect());
    }
    let mut words: Vec<_> = examples.iter().filter_map(|example| example.best(&weights)).collect();
    let mut seen = BTreeMap::<Graphone, usize>::new();
    words.iter().flatten().for_each(|&graphone| *seen.entry(graphone).or_default() += 1);
    words.retain(|word| word.iter().all(|graphone| seen[graphone] >= MIN_COUNT));
    words
}
