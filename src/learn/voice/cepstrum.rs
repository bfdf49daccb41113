//! What the boundaries of sounds are found by: mel cepstra and their slopes (Davis and Mermelstein 1980).

use std::f32::consts::PI;

use crate::analysis::copy::{Analysis, FRAME_SAMPLES, Meter, Recording};

/// Five spans must fit into the shortest sound, so there are two steps to a frame.
pub const STEPS_PER_FRAME: usize = 2;
const COEFFICIENTS: usize = 13;
const MEL_BANDS: usize = 22;
/// The coefficients, their slopes, and whether there is a voice.
pub const DIMENSIONS: usize = 2 * COEFFICIENTS + 1;
/// In nepers of power: nothing counts this far below the recording's strongest band.
const RANGE: f32 = 17.0;

pub type Features = [f32; DIMENSIONS];

pub fn of(recording: &Recording, analysis: &Analysis) -> Vec<Features> {
    let (meter, step_samples) = (Meter::new(recording), FRAME_SAMPLES / STEPS_PER_FRAME);
    let steps = 0..analysis.points.len() * STEPS_PER_FRAME;
    let bands: Vec<[f32; MEL_BANDS]> =
        steps.map(|step| meter.mel_bands(step * step_samples + step_samples / 2)).collect();
    let strongest = bands.iter().flatten().copied().fold(f32::MIN_POSITIVE, f32::max);
    let cosines: [[f32; MEL_BANDS]; COEFFICIENTS] = std::array::from_fn(|order| {
        std::array::from_fn(|band| (PI * order as f32 * (band as f32 + 0.5) / MEL_BANDS as f32).cos())
    });
    let cepstrum = |powers: &[f32; MEL_BANDS]| {
        let logs = powers.map(|power| (power / strongest + (-RANGE).exp()).ln());
        cosines.map(|row| row.iter().zip(logs).map(|(cosine, log)| cosine * log).sum::<f32>())
    };
    let cepstra: Vec<[f32; COEFFICIENTS]> = bands.iter().map(cepstrum).collect();
    let features = |step: usize| {
        let (before, after) = (cepstra[step.saturating_sub(1)], cepstra[(step + 1).min(cepstra.len() - 1)]);
        std::array::from_fn(|index| match index / COEFFICIENTS {
            0 => cepstra[step][index],
            1 => after[index - COEFFICIENTS] - before[index - COEFFICIENTS],
            _ => analysis.points[step / STEPS_PER_FRAME].voiced,
        })
    };
    (0..cepstra.len()).map(features).collect()
}
