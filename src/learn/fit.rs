//! Finds the polynomial of context features for one quantity, and keeps the terms that hold on other utterances.

use std::collections::HashSet;

use super::context::{Context, Test};
use super::formula::{Polynomial, Predicate};
use super::search::{self, Sums};

/// The sets of each size that the search goes on from.
const WIDTH: usize = 6;
/// A term must hold for at least this many sounds and this share of them, and fail for as many.
const LEAST_SUPPORT: (usize, f64) = (8, 0.025);
/// This share of the values at each extreme is drawn in, since most are faults of labels or of tracking.
const EXTREME_SHARE: f64 = 0.02;
/// On held-out sounds, a term must remove as much error as this many of them have, and each further
/// feature in it as this many more. Otherwise one of the thousands tried would pass by chance.
const PRICE_OF_TERM: f64 = 2.5;
const PRICE_OF_FEATURE: f64 = 2.5;

/// The limits of the search: ten Bosch's M, in which the constant counts, and E.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Size {
    pub terms: usize,
    pub degree: usize,
}

impl Size {
    pub const CONSTANT: Self = Self { terms: 1, degree: 1 };
    pub const MAX: Self = Self { terms: 12, degree: 6 };
}

#[derive(Clone, Copy, Debug)]
pub struct Observation {
    pub context: Context,
    pub value: f64,
    /// It takes no part in the search, and judges what is found.
    pub is_held_out: bool,
}

/// A product of features, by their indices.
type Term = Vec<usize>;

/// The polynomial for some observations. A term that changes the value by less than `least_effect` is left out.
pub fn fit(observations: &[Observation], predicates: &[Predicate], size: Size, least_effect: f64) -> Polynomial {
    let tests: Vec<Test> = predicates.iter().map(Test::of).collect();
    let all = drawn_in(observations);
    let rows = |keep: fn(&Observation) -> bool| Rows::new(all.iter().copied().filter(keep), &tests);
    let (searched, held_out) = (rows(|it| !it.is_held_out), rows(|it| it.is_held_out));
    let mut terms = Vec::new();
    if !searched.values.is_empty() && !held_out.values.is_empty() {
        let judge = Judge { searched: &searched, held_out: &held_out, least_effect };
        let pruned = searched.best_sets(size).into_iter().map(|terms| judge.prune(terms));
        terms = pruned.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(terms, |(terms, _)| terms);
    }
    let coefficients = rows(|_| true).coefficients(&terms);
    let products = terms.iter().map(|term| term.iter().map(|&index| predicates[index].clone()).collect());
    std::iter::once(Default::default()).chain(products).zip(coefficients).collect()
}

fn drawn_in(observations: &[Observation]) -> Vec<Observation> {
    let mut values: Vec<f64> = observations.iter().map(|observation| observation.value).collect();
    values.sort_by(f64::total_cmp);
    let extreme = (values.len() as f64 * EXTREME_SHARE) as usize;
    let draw_in = |value: f64| value.clamp(values[extreme], values[values.len() - 1 - extreme]);
    observations.iter().map(|&it| Observation { value: draw_in(it.value), ..it }).collect()
}

struct Judge<'a> {
    searched: &'a Rows,
    held_out: &'a Rows,
    least_effect: f64,
}

impl Judge<'_> {
    /// The logarithm of the held-out error, scaled so that one sound's share counts 1, plus the terms' prices.
    fn score(&self, terms: &[Term]) -> f64 {
        let coefficients = self.searched.coefficients(terms);
        if coefficients[1..].iter().any(|effect| effect.abs() < self.least_effect) {
            return f64::INFINITY;
        }
        let price: f64 = terms.iter().map(|term| PRICE_OF_TERM + PRICE_OF_FEATURE * (term.len() - 1) as f64).sum();
        let squares = self.held_out.squared_error(terms, &coefficients).max(f64::MIN_POSITIVE);
        self.held_out.values.len() as f64 * squares.ln() + price
    }

    /// Drops terms until each that is left helps, and gives their score.
    fn prune(&self, terms: Vec<Term>) -> (Vec<Term>, f64) {
        let score = self.score(&terms);
        let without = (0..terms.len()).map(|index| [&terms[..index], &terms[index + 1..]].concat());
        match without.map(|fewer| (self.score(&fewer), fewer)).min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((better, fewer)) if better <= score => self.prune(fewer),
            _ => (terms, score),
        }
    }
}

/// The data matrix. Its features are 0 or 1, so each column is a set of bits and a product is an intersection.
struct Rows {
    features: Vec<Vec<u64>>,
    values: Vec<f64>,
}

impl Rows {
    fn new(observations: impl Iterator<Item = Observation>, tests: &[Test]) -> Self {
        let (contexts, values): (Vec<Context>, Vec<f64>) = observations.map(|it| (it.context, it.value)).unzip();
        let word =
            |chunk: &[Context], test| chunk.iter().enumerate().map(|(bit, it)| u64::from(it.has(test)) << bit).sum();
        let features = tests.iter().map(|&test| contexts.chunks(64).map(|chunk| word(chunk, test)).collect()).collect();
        Self { features, values }
    }

    fn column(&self, term: &Term) -> Vec<f64> {
        let holds = |row: usize| term.iter().all(|&feature| self.features[feature][row / 64] >> (row % 64) & 1 == 1);
        (0..self.values.len()).map(|row| f64::from(holds(row))).collect()
    }

    fn coefficients(&self, terms: &[Term]) -> Vec<f64> {
        search::coefficients(&terms.iter().map(|term| self.column(term)).collect::<Vec<_>>(), &self.values)
    }

    fn squared_error(&self, terms: &[Term], coefficients: &[f64]) -> f64 {
        let mut errors: Vec<f64> = self.values.iter().map(|value| value - coefficients[0]).collect();
        for (term, coefficient) in terms.iter().zip(&coefficients[1..]) {
            errors.iter_mut().zip(self.column(term)).for_each(|(error, holds)| *error -= coefficient * holds);
        }
        errors.iter().map(|error| error * error).sum()
    }

    /// For each degree and each number of terms, the terms with the least squared error.
    fn best_sets(&self, size: Size) -> Vec<Vec<Term>> {
        let candidates = self.candidates(size.degree);
        let (rows, level) = (self.values.len() as f64, search::mean(&self.values));
        let counts: Vec<f64> = candidates.iter().map(|(_, bits)| shared(bits, bits) as f64).collect();
        let with_target: Vec<f64> =
            candidates.iter().map(|(_, bits)| members(bits).map(|row| self.values[row] - level).sum()).collect();
        let mut sets = Vec::new();
        for degree in 1..=size.degree {
            let usable = &candidates[..candidates.partition_point(|(term, _)| term.len() <= degree)];
            let centred = |one: usize, other: usize| {
                shared(&usable[one].1, &usable[other].1) as f64 - counts[one] * counts[other] / rows
            };
            let sums = Sums {
                total: self.values.iter().map(|value| (value - level).powi(2)).sum(),
                squares: (0..usable.len()).map(|column| centred(column, column)).collect(),
                with_target: with_target[..usable.len()].to_vec(),
                products: |one| (0..usable.len()).map(|other| centred(one, other)).collect(),
            };
            let found = search::search(&sums, size.terms - 1, WIDTH, 1).by_size.into_iter().flatten();
            sets.extend(found.map(|found| found.columns.iter().map(|&column| usable[column].0.clone()).collect()));
        }
        sets
    }

    /// Every product with enough support, by rising degree. Of those that are equal here, only the first.
    fn candidates(&self, degree: usize) -> Vec<(Term, Vec<u64>)> {
        let rows = self.values.len();
        let least = LEAST_SUPPORT.0.max((rows as f64 * LEAST_SUPPORT.1) as usize);
        let (mut all, mut seen, mut start) =
            (vec![(Term::new(), vec![u64::MAX; rows.div_ceil(64)])], HashSet::new(), 0);
        for _ in 0..degree {
            let parents = std::mem::replace(&mut start, all.len())..all.len();
            for parent in parents {
                for feature in all[parent].0.last().map_or(0, |last| last + 1)..self.features.len() {
                    let (term, bits) = &all[parent];
                    let support = shared(bits, &self.features[feature]);
                    if support < least || support + least > rows {
                        continue;
                    }
                    let bits: Vec<u64> = bits.iter().zip(&self.features[feature]).map(|(a, b)| a & b).collect();
                    if seen.insert(bits.clone()) {
                        all.push(([term.as_slice(), &[feature]].concat(), bits));
                    }
                }
            }
        }
        all.split_off(1)
    }
}

fn shared(one: &[u64], other: &[u64]) -> usize {
    one.iter().zip(other).map(|(a, b)| (a & b).count_ones() as usize).sum()
}

fn members(bits: &[u64]) -> impl Iterator<Item = usize> {
    bits.iter().enumerate().flat_map(|(index, &word)| {
        let remains = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        remains.take_while(|&rest| rest != 0).map(move |rest| 64 * index + rest.trailing_zeros() as usize)
    })
}
