//! What a voice's envelope is expected to be, and how fast it moves, before a frame's spectrum is seen.

use super::fit::{FREQUENCIES, GAIN, GAINS, Prior, TILTS, UNKNOWNS, Unknowns, WIDTHS};
use crate::analysis::tracks::Measure;
use crate::dsp::mixed::{Envelope, FORMANTS, TUBE_FORMANTS};

/// Standard deviations, in nepers: about the formants that linear prediction finds, about those of a uniform
/// tube above them, and about the usual widths.
const TRACKED_SPREAD: f32 = 0.12;
const TUBE_SPREAD: f32 = 0.07;
const WIDTH_SPREAD: f32 = 0.5;
/// About the formants that rules predict.
const PREDICTED_SPREAD: f32 = 0.1;
const TILT_SPREAD_DB: f32 = 15.0;
const BAND_SPREAD_DB: f32 = 4.0;

const VOICED_WIDTHS_HZ: [f32; FORMANTS] = [90.0, 120.0, 170.0, 250.0, 450.0, 600.0, 700.0];
/// An open glottis damps the low formants most.
const VOICELESS_WIDTHS_HZ: [f32; FORMANTS] = [270.0, 240.0, 290.0, 375.0, 585.0, 720.0, 770.0];
/// In a short tract the last formants would lie above the band that is analysed.
const HIGHEST_HZ: [f32; FORMANTS - TUBE_FORMANTS] = [4800.0, 5700.0, 6600.0];

/// The usual change from one frame to the next, in nepers or decibels.
const FREQUENCY_STEPS: [f32; FORMANTS] = [0.08, 0.05, 0.04, 0.03, 0.03, 0.03, 0.03];
const WIDTH_STEP: f32 = 0.3;
const TILT_STEP_DB: f32 = 6.0;
const BAND_STEP_DB: f32 = 2.5;

/// `spacing_hz` is the mean distance between the voice's formants.
pub fn prior(tracked: &Measure, is_voiced: bool, spacing_hz: f32) -> Prior {
    let (mut means, mut spreads) = ([0.0; UNKNOWNS], [f32::INFINITY; UNKNOWNS]);
    for formant in 0..FORMANTS {
        let (hz, spread) = match formant.checked_sub(TUBE_FORMANTS) {
            None => (tracked.formants[formant].hz, TRACKED_SPREAD),
            Some(higher) => (((formant as f32 + 0.5) * spacing_hz).min(HIGHEST_HZ[higher]), TUBE_SPREAD),
        };
        (means[FREQUENCIES + formant], spreads[FREQUENCIES + formant]) = (hz.ln(), spread);
        means[WIDTHS + formant] = if is_voiced { VOICED_WIDTHS_HZ } else { VOICELESS_WIDTHS_HZ }[formant].ln();
    }
    spreads[WIDTHS..TILTS].fill(WIDTH_SPREAD);
    spreads[TILTS..GAINS].fill(TILT_SPREAD_DB);
    spreads[GAINS..GAIN].fill(BAND_SPREAD_DB);
    Prior { means, weights: spreads.map(|spread| spread.powi(-2)) }
}

/// For a frame whose sound is known.
pub fn near(envelope: &Envelope) -> Prior {
    let (mut means, mut spreads) = ([0.0; UNKNOWNS], [f32::INFINITY; UNKNOWNS]);
    for (index, formant) in envelope.formants.iter().enumerate() {
        (means[FREQUENCIES + index], means[WIDTHS + index]) =
            (formant.hz.max(1.0).ln(), formant.width_hz.max(1.0).ln());
    }
    means[TILTS..GAINS].copy_from_slice(&envelope.tilts_db);
    means[GAINS..GAIN].copy_from_slice(&envelope.bands_db);
    spreads[FREQUENCIES..WIDTHS].fill(PREDICTED_SPREAD);
    spreads[WIDTHS..TILTS].fill(WIDTH_SPREAD);
    spreads[TILTS..GAINS].fill(TILT_SPREAD_DB);
    spreads[GAINS..GAIN].fill(BAND_SPREAD_DB);
    Prior { means, weights: spreads.map(|spread| spread.powi(-2)) }
}

/// How hard each unknown is drawn toward the frame beside it.
pub fn continuity() -> Unknowns {
    let mut steps = [f32::INFINITY; UNKNOWNS];
    steps[FREQUENCIES..WIDTHS].copy_from_slice(&FREQUENCY_STEPS);
    steps[WIDTHS..TILTS].fill(WIDTH_STEP);
    steps[TILTS..GAINS].fill(TILT_STEP_DB);
    steps[GAINS..GAIN].fill(BAND_STEP_DB);
    steps.map(|step| step.powi(-2))
}
