//! The power in mel bands every 10 ms, and the cepstra made from it (Davis and Mermelstein 1980).

use std::array::from_fn;
use std::f32::consts::PI;
use std::sync::LazyLock;

use realfft::RealFftPlanner;

use crate::analysis::copy::{FRAME_SAMPLES, RATE};
use crate::analysis::spectrogram::hann;

pub const BANDS: usize = 24;
/// From above the mains' hum to the top of what the learned voices were fitted to.
const RANGE_HZ: (f32, f32) = (100.0, 7200.0);
const MEL_CORNER_HZ: f32 = 700.0;
const WINDOW_SAMPLES: usize = 400;
const FFT_SAMPLES: usize = 512;
pub const COEFFICIENTS: usize = 12;
/// The coefficients, their slopes, and the curvature of the first few.
pub const DIMENSIONS: usize = 32;

pub type Bands = [f32; BANDS];
pub type Features = [f32; DIMENSIONS];

static COSINES: LazyLock<[Bands; COEFFICIENTS]> =
    LazyLock::new(|| from_fn(|order| from_fn(|band| (PI * order as f32 * (band as f32 + 0.5) / BANDS as f32).cos())));

/// The samples are at [`RATE`].
pub fn bands(samples: &[f32]) -> Vec<Bands> {
    let (fft, window) = (RealFftPlanner::new().plan_fft_forward(FFT_SAMPLES), hann(WINDOW_SAMPLES));
    let (mut input, mut bins, mut scratch) = (fft.make_input_vec(), fft.make_output_vec(), fft.make_scratch_vec());
    let mel = |hz: f32| (1.0 + hz / MEL_CORNER_HZ).ln();
    let place = |bin: usize| {
        (mel((bin * RATE) as f32 / FFT_SAMPLES as f32) - mel(RANGE_HZ.0)) / (mel(RANGE_HZ.1) - mel(RANGE_HZ.0))
    };
    let places: Vec<f32> = (0..bins.len()).map(|bin| place(bin) * (BANDS + 1) as f32).collect();
    let of_frame = |frame: usize| {
        let first = (frame * FRAME_SAMPLES + FRAME_SAMPLES / 2).wrapping_sub(WINDOW_SAMPLES / 2);
        input.fill(0.0);
        for (index, (input, weight)) in input.iter_mut().zip(&window).enumerate() {
            *input = weight * samples.get(first.wrapping_add(index)).unwrap_or(&0.0);
        }
        fft.process_with_scratch(&mut input, &mut bins, &mut scratch).expect("the plan made the buffers");
        // Each bin is shared between two triangles, and the outermost two are dropped.
        let mut powers = [0.0; BANDS + 2];
        for (bin, &place) in bins.iter().zip(&places).filter(|(_, place)| (0.0..(BANDS + 1) as f32).contains(place)) {
            let (band, power) = (place as usize, bin.norm_sqr());
            let upper = (place - band as f32) * power;
            powers[band] += power - upper;
            powers[band + 1] += upper;
        }
        from_fn(|band| powers[band + 1])
    };
    (0..samples.len() / FRAME_SAMPLES).map(of_frame).collect()
}

/// No power may be zero.
pub fn features(frames: impl Iterator<Item = Bands>) -> Vec<Features> {
    let cepstrum = |powers: Bands| {
        let logs = powers.map(f32::ln);
        COSINES.each_ref().map(|row| row.iter().zip(&logs).map(|(cosine, log)| cosine * log).sum::<f32>())
    };
    let cepstra: Vec<[f32; COEFFICIENTS]> = frames.map(cepstrum).collect();
    let of_frame = |frame: usize| {
        let [early, before, here, after, late] =
            [0, 1, 2, 3, 4].map(|step| &cepstra[(frame + step).saturating_sub(2).min(cepstra.len() - 1)]);
        from_fn(|index| match (index / COEFFICIENTS, index % COEFFICIENTS) {
            (0, it) => here[it],
            (1, it) => after[it] - before[it] + 0.5 * (late[it] - early[it]),
            (_, it) => early[it] + late[it] - 2.0 * here[it],
        })
    };
    (0..cepstra.len()).map(of_frame).collect()
}
