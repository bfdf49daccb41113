//! Analysis by synthesis (Bell et al. 1961): the envelope whose spectrum is nearest to a frame's.
//!
//! The error in decibels is lowered by damped Gauss-Newton steps. Harmonics are too few to fix every number, so
//! each is also drawn toward an expected value and toward the frames beside it.

use std::f32::consts::LN_10;

use nalgebra::{SMatrix, SVector};

use super::spectrum::Band;
use crate::analysis::numbers::dot;
use crate::dsp::Resonance;
use crate::dsp::mixed::{
    BANDS, Envelope, FORMANTS, MOST_BAND_DB, MOST_SHELF_DB, OPEN_QUOTIENT, Pair, SECTIONS, Section, noise_density,
    pulse_density,
};

/// Where each kind of unknown starts. Frequencies and widths are natural logarithms.
pub const FREQUENCIES: usize = 0;
pub const WIDTHS: usize = FORMANTS;
pub const TILTS: usize = 2 * FORMANTS;
pub const GAINS: usize = TILTS + 2;
pub const GAIN: usize = GAINS + BANDS;
pub const UNKNOWNS: usize = GAIN + 1;

pub type Unknowns = [f32; UNKNOWNS];

const MOST_POINTS: usize = 64;
const DB_PER_NEPER: f32 = 10.0 / LN_10;
/// The ear gives equal weight to equal steps in mels, and more to peaks than to valleys.
const MEL_CORNER_HZ: f32 = 900.0;
const WEIGHT_PER_DB: f32 = 0.02;
/// What a mean square error of one decibel costs. The spectrum of noise is itself noisy, and counts for less.
const VOICED_WEIGHT: f32 = 30.0;
const VOICELESS_WEIGHT: f32 = 8.0;
/// A step is tried at these shares of its length, until one lowers the cost.
const STEP_SHARES: [f32; 3] = [1.0, 0.4, 0.1];
/// Above the recording's band, the spectrum is asked to go on falling by this much in each octave.
const TOP_FALL_DB: f32 = 9.0;
const TOP_HZ: f32 = 15_000.0;
/// The places at which it is asked, as shares of the octaves up to the top.
const TOP_SHARES: [f32; 3] = [0.2, 0.5, 1.0];
/// Each counts as a band that is this share of its frequency wide.
const TOP_WIDTH: f32 = 0.06;

const FORMANT_RANGES_HZ: [(f32, f32); FORMANTS] = [
    (150.0, 1250.0),
    (500.0, 3200.0),
    (1300.0, 4000.0),
    (2500.0, 5200.0),
    (3400.0, 6400.0),
    (4200.0, 7400.0),
    (5200.0, 8000.0),
];
/// The least distance between two formants, in nepers.
const FORMANT_GAP: f32 = 0.04;
const WIDEST_HZ: f32 = 2000.0;
const NARROWEST_HZ: [f32; FORMANTS] = [35.0, 50.0, 65.0, 80.0, 120.0, 120.0, 120.0];

pub fn envelope(unknowns: &Unknowns) -> Envelope {
    Envelope {
        formants: std::array::from_fn(|n| Resonance::new(unknowns[FREQUENCIES + n].exp(), unknowns[WIDTHS + n].exp())),
        tilts_db: [unknowns[TILTS], unknowns[TILTS + 1]],
        bands_db: std::array::from_fn(|band| unknowns[GAINS + band]),
    }
}

/// What the unknowns are drawn toward, and how hard: each weight is one over a variance.
#[derive(Clone, Copy)]
pub struct Prior {
    pub means: Unknowns,
    pub weights: Unknowns,
}

impl Prior {
    /// Also draws them toward `means`.
    pub fn add(&mut self, means: &Unknowns, weights: &Unknowns) {
        for index in 0..UNKNOWNS {
            self.weights[index] += weights[index];
            let share = weights[index] / (self.weights[index] + f32::MIN_POSITIVE);
            self.means[index] += share * (means[index] - self.means[index]);
        }
    }

    fn cost(&self, unknowns: &Unknowns) -> f32 {
        (0..UNKNOWNS).map(|index| self.weights[index] * (unknowns[index] - self.means[index]).powi(2)).sum()
    }
}

type Row = [f32; MOST_POINTS];

/// One frame's spectrum. Unused points have no weight.
#[derive(Clone)]
pub struct Target {
    squares: Row,
    /// Less the slope of the source.
    db: Row,
    /// The square roots of the weights.
    scales: Row,
}

impl Target {
    pub fn new(points: &[Band], f0_hz: Option<f32>) -> Self {
        let points = &points[..points.len().min(MOST_POINTS - TOP_SHARES.len())];
        let mut target = Self { squares: [0.0; _], db: [0.0; _], scales: [0.0; _] };
        let loudest_db = points.iter().map(|point| point.db).fold(f32::MIN, f32::max);
        let weight = |point: &Band| {
            point.width_hz / (point.hz + MEL_CORNER_HZ) * (WEIGHT_PER_DB * (point.db - loudest_db)).exp()
        };
        let top_hz = points.last().map_or(0.0, |point| point.hz);
        let highest = || points.iter().filter(|point| point.hz > 0.85 * top_hz);
        let top_db = highest().map(|point| point.db).sum::<f32>() / highest().count() as f32;
        let above = TOP_SHARES.map(|share| {
            let hz = top_hz * (TOP_HZ / top_hz).powf(share);
            Band { hz, width_hz: TOP_WIDTH * hz, db: top_db - TOP_FALL_DB * (hz / top_hz).log2() }
        });
        let total = points.iter().map(weight).sum::<f32>();
        let trust = if f0_hz.is_some() { VOICED_WEIGHT } else { VOICELESS_WEIGHT };
        for (index, point) in points.iter().chain(&above).enumerate() {
            let density = match f0_hz {
                Some(f0_hz) if point.width_hz == f0_hz => pulse_density(point.hz / f0_hz, f0_hz, OPEN_QUOTIENT),
                _ => noise_density(point.hz),
            };
            target.squares[index] = point.hz * point.hz;
            target.db[index] = point.db - DB_PER_NEPER * density.ln();
            target.scales[index] = (trust * weight(point) / total).sqrt();
        }
        target
    }

    /// Takes one step.
    #[inline(always)]
    pub fn improve(&self, unknowns: &mut Unknowns, prior: &Prior) {
        let errors = self.errors(unknowns);
        let cost = dot(&errors, &errors) + prior.cost(unknowns);
        let slopes = self.slopes(unknowns);
        let mut normal = SMatrix::<f32, UNKNOWNS, UNKNOWNS>::zeros();
        let mut downhill = SVector::<f32, UNKNOWNS>::zeros();
        for row in 0..UNKNOWNS {
            for column in 0..=row {
                normal[(row, column)] = dot(&slopes[row], &slopes[column]);
            }
            downhill[row] = dot(&slopes[row], &errors) + prior.weights[row] * (prior.means[row] - unknowns[row]);
            normal[(row, row)] = 1.001 * normal[(row, row)] + prior.weights[row];
        }
        let Some(factors) = normal.cholesky() else { return };
        let step = factors.solve(&downhill);
        for share in STEP_SHARES {
            let tried = within_limits(std::array::from_fn(|index| unknowns[index] + share * step[index]));
            let errors = self.errors(&tried);
            if dot(&errors, &errors) + prior.cost(&tried) < cost {
                *unknowns = tried;
                return;
            }
        }
    }

    /// What is expected, at the gain that fits best.
    pub fn first_guess(&self, prior: &Prior) -> Unknowns {
        let mut unknowns = within_limits(prior.means);
        unknowns[GAIN] += dot(&self.errors(&unknowns), &self.scales) / dot(&self.scales, &self.scales);
        unknowns
    }

    /// The target less the model, weighted.
    #[inline(always)]
    fn errors(&self, unknowns: &Unknowns) -> Row {
        let mut powers = [1.0f32; MOST_POINTS];
        for Section { pole, zero } in envelope(unknowns).sections() {
            let (pole, zero) = (Pair::of(pole), Pair::of(zero));
            for (power, &square) in powers.iter_mut().zip(&self.squares) {
                *power *= zero.at(square) / pole.at(square);
            }
        }
        std::array::from_fn(|it| self.scales[it] * (self.db[it] - unknowns[GAIN] - DB_PER_NEPER * powers[it].ln()))
    }

    /// For each unknown, the slope of the model at each point, weighted.
    #[inline(always)]
    fn slopes(&self, unknowns: &Unknowns) -> [Row; UNKNOWNS] {
        let mut slopes = [[0.0; MOST_POINTS]; UNKNOWNS];
        let sections = envelope(unknowns).sections();
        // Every section has unknowns of its own, so one nudge to all of a kind shows how each section moves.
        for (kind, nudge) in [(FREQUENCIES..WIDTHS, 0.002), (WIDTHS..TILTS, 0.01), (TILTS..GAIN, 0.1)] {
            let mut nudged = *unknowns;
            nudged[kind.clone()].iter_mut().for_each(|unknown| *unknown += nudge);
            let moved = envelope(&nudged).sections();
            for unknown in kind {
                let section = if unknown < TILTS { SECTIONS - 1 - unknown % FORMANTS } else { unknown - TILTS };
                let [pole, zero] = [Pair::of(sections[section].pole), Pair::of(sections[section].zero)];
                let [new_pole, new_zero] = [Pair::of(moved[section].pole), Pair::of(moved[section].zero)];
                for (point, &square) in self.squares.iter().enumerate() {
                    let (old, new) = (zero.at(square) * new_pole.at(square), new_zero.at(square) * pole.at(square));
                    // Close to the logarithm of their ratio.
                    slopes[unknown][point] =
                        self.scales[point] * (2.0 * DB_PER_NEPER / nudge) * (new - old) / (new + old);
                }
            }
        }
        slopes[GAIN] = self.scales;
        slopes
    }
}

fn within_limits(mut unknowns: Unknowns) -> Unknowns {
    let mut below = f32::MIN;
    for (formant, (lowest_hz, highest_hz)) in FORMANT_RANGES_HZ.into_iter().enumerate() {
        let frequency = &mut unknowns[FREQUENCIES + formant];
        *frequency = frequency.max(lowest_hz.ln()).max(below + FORMANT_GAP).min(highest_hz.ln());
        below = *frequency;
        unknowns[WIDTHS + formant] = unknowns[WIDTHS + formant].clamp(NARROWEST_HZ[formant].ln(), WIDEST_HZ.ln());
    }
    // Short of the synthesizer's own limits, where a nudge would show no slope.
    unknowns[TILTS..GAINS].iter_mut().for_each(|db| *db = db.clamp(1.0 - MOST_SHELF_DB, MOST_SHELF_DB - 1.0));
    unknowns[GAINS..GAIN].iter_mut().for_each(|db| *db = db.clamp(1.0 - MOST_BAND_DB, MOST_BAND_DB - 1.0));
    unknowns
}
