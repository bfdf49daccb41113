//! Moves the states' means toward a speaker by one linear map (Leggetter and Woodland 1995), and finds the scales
//! on which what is left counts alike.

use std::array::from_fn;

use nalgebra::DMatrix;

use super::spectrum::{COEFFICIENTS, DIMENSIONS, Features};
use crate::analysis::numbers::dot;

/// The level and the broad shape of a spectrum differ least between speakers, so they count for more.
const WEIGHTS: [f32; 4] = [1.5, 1.2, 1.2, 1.2];
/// As if so many more frames had shown no change in the means, and the usual variance about them.
const MAP_PRIOR_FRAMES: f32 = 200.0;
const VARIANCE_PRIOR_FRAMES: f32 = 100.0;
const USUAL_VARIANCE: f32 = 0.6;

/// A linear map and an offset.
pub struct Transform {
    rows: [Features; DIMENSIONS],
    offsets: Features,
}

impl Transform {
    /// Gives some vectors a mean of 0 and a variance of about 1 in each dimension.
    pub fn standardising(vectors: &[Features]) -> Self {
        let mean = |value: &dyn Fn(&Features) -> f32| vectors.iter().map(value).sum::<f32>() / vectors.len() as f32;
        let means: Features = from_fn(|it| mean(&|vector| vector[it]));
        let weight = |it: usize| WEIGHTS.get(it % COEFFICIENTS).unwrap_or(&1.0);
        let scales: Features =
            from_fn(|it| weight(it) / (mean(&|vector| (vector[it] - means[it]).powi(2)) + 1e-3).sqrt());
        Self {
            rows: from_fn(|row| from_fn(|column| if row == column { scales[row] } else { 0.0 })),
            offsets: from_fn(|it| -means[it] * scales[it]),
        }
    }

    /// Any column after the square part is the offset.
    fn of(matrix: &DMatrix<f32>) -> Self {
        let offset = |row: usize| if matrix.ncols() > DIMENSIONS { matrix[(row, DIMENSIONS)] } else { 0.0 };
        Self { rows: from_fn(|row| from_fn(|column| matrix[(row, column)])), offsets: from_fn(offset) }
    }

    pub fn apply(&self, vector: &Features) -> Features {
        from_fn(|row| dot(&self.rows[row], vector) + self.offsets[row])
    }

    pub fn apply_to_all(&self, vectors: &[Features]) -> Vec<Features> {
        vectors.iter().map(|vector| self.apply(vector)).collect()
    }
}

/// From pairs of a mean and a frame, both standardised: the map for means, and then the whitening for both.
pub fn estimate(pairs: &[(&Features, &Features)]) -> Option<(Transform, Transform)> {
    let means = DMatrix::from_fn(DIMENSIONS + 1, pairs.len(), |row, pair| *pairs[pair].0.get(row).unwrap_or(&1.0));
    let frames = DMatrix::from_fn(DIMENSIONS, pairs.len(), |row, pair| pairs[pair].1[row]);
    let identity = |rows, columns| DMatrix::<f32>::identity(rows, columns);
    let normal = products(&means, &means) + identity(DIMENSIONS + 1, DIMENSIONS + 1) * MAP_PRIOR_FRAMES;
    let moments = products(&means, &frames) + identity(DIMENSIONS + 1, DIMENSIONS) * MAP_PRIOR_FRAMES;
    let map = Transform::of(&normal.cholesky()?.solve(&moments).transpose());

    let adapted: Vec<Features> = pairs.iter().map(|(mean, _)| map.apply(mean)).collect();
    let errors = frames - DMatrix::from_column_slice(DIMENSIONS, pairs.len(), adapted.as_flattened());
    let covariance = (products(&errors, &errors)
        + identity(DIMENSIONS, DIMENSIONS) * VARIANCE_PRIOR_FRAMES * USUAL_VARIANCE)
        / (pairs.len() as f32 + VARIANCE_PRIOR_FRAMES);
    let whitening = covariance.cholesky()?.l().solve_lower_triangular(&identity(DIMENSIONS, DIMENSIONS))?;
    Some((map, Transform::of(&whitening)))
}

/// The dot product of each row of one with each row of the other.
fn products(one: &DMatrix<f32>, other: &DMatrix<f32>) -> DMatrix<f32> {
    let (one, other) = (one.transpose(), other.transpose());
    DMatrix::from_fn(one.ncols(), other.ncols(), |row, column| {
        dot(one.column(row).as_slice(), other.column(column).as_slice())
    })
}
