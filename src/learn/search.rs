//! The search for the few columns that fit a target with the least squared error (ten Bosch 1991, section 5.2).
//!
//! The constant is always a term, so columns are taken about their means. Sets of columns grow one at a
//! time, and the best `width` of each size go on. If no set is ever left out, the search is exhaustive.

use std::collections::HashMap;

use nalgebra::{DMatrix, DVector};

/// A column that keeps less than this share of itself beside those chosen adds nothing new.
const INDEPENDENT: f64 = 1e-9;
/// Sums of squares closer than this share of the whole are equal, so that rounding does not order them.
const RESOLUTION: f64 = 1e-11;

/// The sums of products of centred columns, which are all that the search needs.
pub struct Sums<F> {
    /// The target with itself.
    pub total: f64,
    /// Each column with itself, and with the target.
    pub squares: Vec<f64>,
    pub with_target: Vec<f64>,
    /// One column with every column.
    pub products: F,
}

/// Some columns, in rising order, and the sum of squares that they leave.
#[derive(Clone, Debug, PartialEq)]
pub struct Found {
    pub columns: Vec<usize>,
    pub squares_left: f64,
}

pub struct Results {
    /// For each number of columns from 0, the best sets, best first.
    pub by_size: Vec<Vec<Found>>,
    pub is_exhaustive: bool,
}

/// Finds the best `kept` sets of each size up to `most_columns`.
pub fn search<F: Fn(usize) -> Vec<f64>>(sums: &Sums<F>, most_columns: usize, width: usize, kept: usize) -> Results {
    let mut products = HashMap::new();
    let mut level = vec![Found { columns: Vec::new(), squares_left: sums.total }];
    let mut results = Results { by_size: vec![level.clone()], is_exhaustive: true };
    for size in 1..=most_columns {
        let mut best = Best::new(if size == most_columns { kept } else { width.max(kept) });
        for parent in &level {
            for &column in &parent.columns {
                products.entry(column).or_insert_with(|| (sums.products)(column));
            }
            let step = RESOLUTION * sums.total.max(f64::MIN_POSITIVE.sqrt());
            for (column, squares_left) in additions(sums, &parent.columns, &products) {
                best.offer(&parent.columns, column, (squares_left.max(0.0) / step).round() * step);
            }
        }
        best.trim();
        let is_whole = best.bar == f64::INFINITY;
        level = best.sorted();
        results.by_size.push(level.iter().take(kept).cloned().collect());
        results.is_exhaustive &= size == most_columns || is_whole && level.len() <= width;
        level.truncate(width);
    }
    results
}

/// Each column that could join `chosen`, with the sum of squares that would be left. This is Gram-Schmidt.
fn additions<F>(
    sums: &Sums<F>,
    chosen: &[usize],
    products: &HashMap<usize, Vec<f64>>,
) -> impl Iterator<Item = (usize, f64)> {
    let (mut squares, mut with_target, mut left) = (sums.squares.clone(), sums.with_target.clone(), sums.total);
    let mut directions: Vec<Vec<f64>> = Vec::new();
    for &column in chosen {
        let mut direction = products[&column].clone();
        for earlier in &directions {
            direction.iter_mut().zip(earlier).for_each(|(part, along)| *part -= earlier[column] * along);
        }
        let length = squares[column].sqrt();
        let explained = with_target[column] / length;
        left -= explained * explained;
        for ((part, square), with_target) in direction.iter_mut().zip(&mut squares).zip(&mut with_target) {
            *part /= length;
            *square -= *part * *part;
            *with_target -= *part * explained;
        }
        directions.push(direction);
    }
    (0..squares.len()).filter_map(move |column| {
        let is_new = squares[column] > INDEPENDENT * sums.squares[column];
        is_new.then(|| (column, left - with_target[column].powi(2) / squares[column]))
    })
}

/// The best sets offered so far.
struct Best {
    room: usize,
    sets: HashMap<Vec<usize>, f64>,
    /// A set that leaves more than this has no chance.
    bar: f64,
}

impl Best {
    fn new(room: usize) -> Self {
        Self { room, sets: HashMap::new(), bar: f64::INFINITY }
    }

    fn offer(&mut self, parent: &[usize], column: usize, squares_left: f64) {
        if squares_left <= self.bar {
            let mut columns = [parent, &[column]].concat();
            columns.sort_unstable();
            self.sets.entry(columns).or_insert(squares_left);
            if self.sets.len() > 2 * self.room {
                self.trim();
            }
        }
    }

    fn trim(&mut self) {
        if self.sets.len() > self.room {
            let best = self.sorted().into_iter().take(self.room);
            self.sets = best.map(|found| (found.columns, found.squares_left)).collect();
            self.bar = self.sets.values().copied().fold(0.0, f64::max);
        }
    }

    /// Of equal sets, that of the earlier columns comes first.
    fn sorted(&mut self) -> Vec<Found> {
        let mut all: Vec<Found> =
            self.sets.drain().map(|(columns, squares_left)| Found { columns, squares_left }).collect();
        let key = |found: &Found| found.columns.iter().sum::<usize>();
        all.sort_by(|a, b| {
            a.squares_left.total_cmp(&b.squares_left).then_with(|| key(a).cmp(&key(b)).then(a.columns.cmp(&b.columns)))
        });
        all
    }
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The constant and then each column's coefficient, by least squares. The columns must be independent.
pub fn coefficients(columns: &[Vec<f64>], target: &[f64]) -> Vec<f64> {
    let (means, level): (Vec<f64>, f64) = (columns.iter().map(|column| mean(column)).collect(), mean(target));
    if columns.is_empty() {
        return vec![level];
    }
    let factors =
        DMatrix::from_fn(target.len(), columns.len(), |row, column| columns[column][row] - means[column]).qr();
    let mut rotated = DVector::from_iterator(target.len(), target.iter().map(|value| value - level));
    factors.q_tr_mul(&mut rotated);
    let slopes = factors.r().solve_upper_triangular(&rotated.rows(0, columns.len()));
    let slopes = slopes.unwrap_or_else(|| DVector::zeros(columns.len()));
    let constant = level - slopes.iter().zip(&means).map(|(slope, mean)| slope * mean).sum::<f64>();
    std::iter::once(constant).chain(slopes.iter().copied()).collect()
}
