//! The search for polynomials, on any table of numbers (ten Bosch 1991, sections 5.2 and 5.3).

use std::collections::HashSet;
use std::fmt;
use std::hash::{DefaultHasher, Hasher};

use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::fit::Size;
use super::search::{self, Found, Sums, mean};
use super::spreadsheet::Spreadsheet;

/// The most products of features, and the most numbers in all of them together.
const MAX_PRODUCTS: usize = 20_000;
const MAX_CELLS: usize = 25_000_000;
/// About how many fits of each size are tried, and how many multiplications may go into comparing columns.
const FITS_TRIED: usize = 20_000_000;
const MULTIPLICATIONS: usize = 2_000_000_000;
/// The most sets, and the most sums of products, that are held at once.
const MOST_SETS: usize = 400_000;
const MOST_SUMS: usize = 15_000_000;
/// A squared error below this share of the whole is only rounding.
const ROUNDING_SHARE: f64 = 1e-24;

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("it has {0} complete rows of numbers, and a fit needs at least 2")]
    TooFewRows(usize),
    #[error(
        "{features} features give too many products of degree {degree} for {rows} rows; choose fewer features or a lower degree"
    )]
    TooLarge { features: usize, degree: usize, rows: usize },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fit {
    /// The constant, which is called `1`, and then products such as `front*length`, each with its coefficient.
    pub terms: Vec<(String, f64)>,
    /// The residual standard deviation, on as many degrees of freedom as there are rows less terms.
    pub error: f64,
}

pub struct Fits {
    /// By rising error.
    pub best: Vec<Fit>,
    /// Whether every polynomial was tried.
    pub is_exhaustive: bool,
}

/// The best `count` polynomials for the target.
pub fn fits(spreadsheet: &Spreadsheet, size: Size, count: usize) -> Result<Fits, Error> {
    let rows = spreadsheet.target.len();
    if rows < 2 {
        return Err(Error::TooFewRows(rows));
    }
    let (names, mut columns): (Vec<String>, Vec<Vec<f64>>) = products(spreadsheet, size.degree)?.into_iter().unzip();
    let means: Vec<f64> = columns.iter_mut().map(|column| centre(column)).collect();
    let mut target = spreadsheet.target.clone();
    let level = centre(&mut target);
    let with_each = |one: &[f64]| columns.iter().map(|other| dot(one, other)).collect();
    let sums = Sums {
        total: dot(&target, &target),
        squares: columns.iter().map(|column| dot(column, column)).collect(),
        with_target: with_each(&target),
        products: |column: usize| with_each(&columns[column]),
    };
    let most_columns = size.terms.min(rows - 1) - 1;
    let results = search::search(&sums, most_columns, width(columns.len().max(1), rows, most_columns), count);

    let freedom = |found: &Found| (rows - 1 - found.columns.len()) as f64;
    let mut best: Vec<Found> = results.by_size.into_iter().flatten().collect();
    best.sort_by(|a, b| (a.squares_left / freedom(a)).total_cmp(&(b.squares_left / freedom(b))));
    let fit = |found: &Found| {
        let chosen: Vec<Vec<f64>> = found.columns.iter().map(|&column| columns[column].clone()).collect();
        let slopes = search::coefficients(&chosen, &target).split_off(1);
        let left =
            |row: usize| target[row] - chosen.iter().zip(&slopes).map(|(it, slope)| slope * it[row]).sum::<f64>();
        let constant = level - found.columns.iter().zip(&slopes).map(|(&it, slope)| slope * means[it]).sum::<f64>();
        let error = ((0..rows).map(|row| left(row).powi(2)).sum::<f64>() / freedom(found)).sqrt();
        let terms = found.columns.iter().map(|&column| names[column].clone()).zip(slopes.iter().copied());
        let error = if error * error < ROUNDING_SHARE * sums.total { 0.0 } else { error };
        Fit { terms: std::iter::once(("1".to_owned(), constant)).chain(terms).collect(), error }
    };
    Ok(Fits { best: best.iter().take(count).map(fit).collect(), is_exhaustive: results.is_exhaustive })
}

/// Each set that the search goes on from may bring in a new column, which must then be compared with all.
fn width(columns: usize, rows: usize, most_columns: usize) -> usize {
    let affordable = (MULTIPLICATIONS / (columns * rows)).min(MOST_SUMS / columns);
    let by_comparisons = if affordable >= columns { MOST_SETS } else { affordable / most_columns.max(1) };
    by_comparisons.min(FITS_TRIED / columns / (most_columns * most_columns / 16).max(1))
}

fn centre(column: &mut [f64]) -> f64 {
    let level = mean(column);
    let is_constant = column.iter().all(|&value| value == column[0]);
    column.iter_mut().for_each(|value| *value = if is_constant { 0.0 } else { *value - level });
    level
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(a, b)| a * b).sum()
}

/// Every product of up to `degree` features, by rising degree. Of those that are equal here, only the first.
fn products(spreadsheet: &Spreadsheet, degree: usize) -> Result<Vec<(String, Vec<f64>)>, Error> {
    let mut features: Vec<&(String, Vec<f64>)> = spreadsheet.features.iter().collect();
    features.sort_by_key(|(name, _)| (name.to_lowercase(), name));
    let rows = spreadsheet.target.len();
    let (mut all, mut last_factors, mut seen) = (vec![(String::new(), vec![1.0; rows])], vec![0], HashSet::new());
    let mut start = 0;
    for _ in 0..degree {
        for parent in std::mem::replace(&mut start, all.len())..all.len() {
            for (index, (name, values)) in features.iter().enumerate().skip(last_factors[parent]) {
                let column: Vec<f64> = all[parent].1.iter().zip(values).map(|(a, b)| a * b + 0.0).collect();
                if seen.insert(fingerprint(&column)) {
                    all.push((if parent == 0 { name.clone() } else { format!("{}*{name}", all[parent].0) }, column));
                    last_factors.push(index);
                }
                if all.len() > MAX_PRODUCTS || all.len() * rows > MAX_CELLS {
                    return Err(Error::TooLarge { features: features.len(), degree, rows });
                }
            }
        }
    }
    Ok(all.split_off(1))
}

/// Tells columns apart without a second copy of each.
fn fingerprint(column: &[f64]) -> u64 {
    let mut hasher = DefaultHasher::new();
    column.iter().for_each(|value| hasher.write_u64(value.to_bits()));
    hasher.finish()
}

/// The terms keep their order.
impl Serialize for Fit {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        struct Terms<'a>(&'a [(String, f64)]);
        impl Serialize for Terms<'_> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_map(self.0.iter().map(|(name, number)| (name, significant(*number, 10))))
            }
        }
        let mut fit = serializer.serialize_struct("Fit", 2)?;
        fit.serialize_field("terms", &Terms(&self.terms))?;
        fit.serialize_field("error", &significant(self.error, 10))?;
        fit.end()
    }
}

fn significant(number: f64, digits: usize) -> f64 {
    format!("{number:.0$e}", digits - 1).parse().unwrap_or(number)
}

/// As in `1324.3 + 129.63 front  (error 126)`.
impl fmt::Display for Fit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", significant(self.terms[0].1, 5))?;
        for (name, coefficient) in &self.terms[1..] {
            let sign = if *coefficient < 0.0 { '-' } else { '+' };
            write!(out, " {sign} {} {name}", significant(coefficient.abs(), 5))?;
        }
        write!(out, "  (error {})", significant(self.error, 4))
    }
}
