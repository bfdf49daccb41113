//! Fits an envelope to every frame, each in the light of its neighbours.

use std::ops::Range;

use fearless_simd::{Level, dispatch};

use super::expectation;
use super::fit::{self, GAIN, Prior, Target, Unknowns};
use crate::analysis::progress::{Cancelled, Progress};
use crate::motion::courses::Point;
use crate::program::Track;

/// Times that every frame is improved, forward and backward in turn. A close expectation needs fewer.
const SWEEPS: usize = 8;
const REFITTING_SWEEPS: usize = 3;
/// How much of the continuity is left where the voice starts or stops.
const ACROSS_VOICING: f32 = 0.3;

/// The measured spectrum of each frame.
#[derive(Clone)]
pub struct Spectra {
    pub targets: Vec<Target>,
    /// What is added to the recording's level.
    pub gain_db: f32,
}

impl Spectra {
    pub fn part(&self, frames: Range<usize>) -> Self {
        Self { targets: self.targets[frames].to_vec(), gain_db: self.gain_db }
    }

    /// Sets the envelope and the level of each point.
    pub(super) fn fit(&self, points: &mut [Point], priors: &[Prior], progress: &Progress) -> Result<(), Cancelled> {
        self.fit_in(SWEEPS, points, priors, progress)
    }

    /// The same, starting from what rules predict. Many envelopes fit one spectrum about as well, and their mean
    /// may not fit at all. This chooses alike wherever a sound recurs.
    pub fn refit(&self, points: &mut [Point], predicted: &[Point]) {
        let priors: Vec<Prior> = predicted.iter().map(|point| expectation::near(&point.frame.envelope())).collect();
        self.fit_in(REFITTING_SWEEPS, points, &priors, &Progress::UNWATCHED).expect("nobody can cancel it");
    }

    fn fit_in(
        &self,
        sweeps: usize,
        points: &mut [Point],
        priors: &[Prior],
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        let mut fits: Vec<Unknowns> =
            self.targets.iter().zip(priors).map(|(it, prior)| it.first_guess(prior)).collect();
        let continuity = expectation::continuity();
        dispatch!(Level::new(), _ => {
            for visit in 0..sweeps * fits.len() {
                progress.report(visit, sweeps * fits.len())?;
                let (sweep, step) = (visit / fits.len(), visit % fits.len());
                let frame = if sweep % 2 == 0 { step } else { fits.len() - 1 - step };
                let mut prior = priors[frame];
                for beside in [frame.wrapping_sub(1), frame + 1].into_iter().filter(|&beside| beside < fits.len()) {
                    let share = if points[beside].voiced == points[frame].voiced { 1.0 } else { ACROSS_VOICING };
                    prior.add(&fits[beside], &continuity.map(|weight| share * weight));
                }
                self.targets[frame].improve(&mut fits[frame], &prior);
            }
            Ok(())
        })?;
        for (point, fit) in points.iter_mut().zip(&fits) {
            let envelope = fit::envelope(fit);
            point.frame.set_envelope(&envelope);
            point.frame[Track::Gain] = envelope.unit_gain_db();
            point.level_db = fit[GAIN] - point.frame[Track::Gain] + self.gain_db;
        }
        Ok(())
    }
}
