//! A sound's length and third-octave levels as text, and whether a sound still has them.

use std::f64::consts::TAU;
use std::path::PathBuf;

use realfft::RealFftPlanner;

/// Each sound is cut into this many equal stretches of time.
const STRETCHES: usize = 4;
/// Thirds of an octave from 1 kHz, so that the bands' centres run from 80 Hz to 20 kHz.
const BANDS: std::ops::RangeInclusive<i32> = -11..=13;
const WINDOW: usize = 4096;
/// Lower levels are written as this, since two processors round differently down there.
const FLOOR_DB: f64 = -100.0;
const TOLERANCE_DB: f64 = 1.0;
/// Half a control frame.
const TOLERANCE_MS: f64 = 5.0;

/// The folder of the fixtures and their inputs.
pub fn folder() -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests", "released"].iter().collect()
}

/// The length in milliseconds, then a row of decibels for each stretch of each channel.
pub fn describe(channels: &[Vec<f32>], sample_rate: f64) -> String {
    let mut text = format!("{:.1}\n", 1000.0 * channels[0].len() as f64 / sample_rate);
    for channel in channels {
        for powers in stretch_spectra(channel) {
            let level = |band| format!("{:.1}", band_db(&powers, band, sample_rate));
            text += &(BANDS.map(level).collect::<Vec<_>>().join(" ") + "\n");
        }
    }
    text
}

/// The mean power in each bin, for each stretch. The windows overlap so that every sample counts alike.
fn stretch_spectra(samples: &[f32]) -> Vec<Vec<f64>> {
    let transform = RealFftPlanner::new().plan_fft_forward(WINDOW);
    let (mut spectrum, mut stretches) = (transform.make_output_vec(), vec![vec![0.0; WINDOW / 2 + 1]; STRETCHES]);
    let scale = (2 * STRETCHES) as f64 / (WINDOW * samples.len()) as f64;
    for centre in (0..samples.len()).step_by(WINDOW / 2) {
        let windowed = |index: usize| {
            let sample = (centre + index).checked_sub(WINDOW / 2).and_then(|at| samples.get(at)).unwrap_or(&0.0);
            f64::from(*sample) * (0.5 * TAU * index as f64 / WINDOW as f64).sin()
        };
        transform.process(&mut (0..WINDOW).map(windowed).collect::<Vec<_>>(), &mut spectrum).unwrap();
        let powers = &mut stretches[centre * STRETCHES / samples.len()];
        powers.iter_mut().zip(&spectrum).for_each(|(power, bin)| *power += scale * bin.norm_sqr());
    }
    stretches
}

fn centre_hz(band: f64) -> f64 {
    1000.0 * (band / 3.0).exp2()
}

fn band_db(powers: &[f64], band: i32, sample_rate: f64) -> f64 {
    let bin = |edge: f64| (centre_hz(f64::from(band) + edge) * WINDOW as f64 / sample_rate).ceil() as usize;
    let power: f64 = powers.iter().take(bin(0.5)).skip(bin(-0.5)).sum();
    assert!(power.is_finite(), "a sample is not finite");
    (10.0 * power.log10()).max(FLOOR_DB)
}

/// How two descriptions differ, if it is by more than is allowed.
pub fn difference(released: &str, now: &str) -> Option<String> {
    let [released, now] =
        [released, now].map(|text| text.split_whitespace().map(|number| number.parse().unwrap()).collect::<Vec<f64>>());
    if released.len() != now.len() {
        return Some("the number of channels has changed".to_owned());
    }
    if (released[0] - now[0]).abs() > TOLERANCE_MS {
        return Some(format!("it lasted {} ms and now lasts {}", released[0], now[0]));
    }
    let changes = released.iter().zip(&now).skip(1).map(|(released, now)| now - released);
    let (index, change) = changes.enumerate().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))?;
    let (row, band) = (index / BANDS.count(), BANDS.start() + (index % BANDS.count()) as i32);
    (change.abs() > TOLERANCE_DB)
        .then(|| format!("{change:+.1} dB at {:.0} Hz in row {}", centre_hz(band.into()), row + 1))
}
