//! A sound's spectrum over time, on a grid of any size.

use std::f32::consts::PI;

use realfft::RealFftPlanner;

/// The level of a sine wave that is drawn at full brightness, and how far below it the picture is black.
const BRIGHTEST_DB: f32 = -20.0;
const RANGE_DB: f32 = 66.0;
/// Above this the spectrum is lifted by 6 dB an octave, so that the upper formants show.
const EMPHASIS_FROM_HZ: f32 = 1000.0;
/// A column that is wider than a window is the mean of up to this many.
const MOST_WINDOWS_IN_COLUMN: usize = 8;

/// The size of a spectrogram, and what it shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    /// The whole sound is spread over these.
    pub columns: usize,
    /// From 0 Hz to `top_hz`, evenly.
    pub rows: usize,
    pub top_hz: f32,
    /// About 7 shows formants, and about 40 shows harmonics.
    pub window_ms: f32,
}

impl Grid {
    /// A wide-band grid, which shows formants.
    pub const fn wide_band(columns: usize, rows: usize, top_hz: f32) -> Self {
        Self { columns, rows, top_hz, window_ms: 7.0 }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Spectrogram {
    pub grid: Grid,
    /// Row by row from the highest frequency, like a picture.
    levels: Vec<f32>,
}

impl Spectrogram {
    /// The scale is fixed, so a quieter sound gives a darker picture.
    pub fn of(samples: &[f32], sample_rate: f32, grid: Grid) -> Self {
        let window = hann(((grid.window_ms / 1000.0 * sample_rate) as usize).max(4));
        // Padding puts the bins close enough for straight lines between them.
        let fft = RealFftPlanner::<f32>::new().plan_fft_forward((3 * window.len()).next_power_of_two());
        let (mut input, mut spectrum) = (fft.make_input_vec(), fft.make_output_vec());
        let mut scratch = fft.make_scratch_vec();
        let step = samples.len() as f64 / grid.columns as f64;
        let windows = ((2.0 * step) as usize / window.len()).clamp(1, MOST_WINDOWS_IN_COLUMN);
        let scale = (2.0 / window.iter().sum::<f32>()).powi(2) / windows as f32;

        let mut levels = vec![0.0; grid.columns * grid.rows];
        let mut power = vec![0.0; spectrum.len()];
        for column in 0..grid.columns {
            power.fill(0.0);
            for part in 0..windows {
                let middle = (column as f64 + (part as f64 + 0.5) / windows as f64) * step;
                cut(samples, middle as usize, &window, &mut input);
                fft.process_with_scratch(&mut input, &mut spectrum, &mut scratch).expect("the plan made the buffers");
                power.iter_mut().zip(&spectrum).for_each(|(power, bin)| *power += scale * bin.norm_sqr());
            }
            for row in 0..grid.rows {
                let hz = grid.top_hz * (1.0 - (row as f32 + 0.5) / grid.rows as f32);
                levels[row * grid.columns + column] = level(between(&power, hz / sample_rate * fft.len() as f32), hz);
            }
        }
        Self { grid, levels }
    }

    /// From 0 for silence to 1, row by row from the highest frequency.
    pub fn levels(&self) -> &[f32] {
        &self.levels
    }
}

/// From black at 0, through purple and orange, to pale yellow at 1. Cyan and green stand out against it.
pub fn colour(level: f32) -> [u8; 3] {
    colorous::MAGMA.eval_continuous(f64::from(level.clamp(0.0, 1.0))).into_array()
}

pub fn hann(length: usize) -> Vec<f32> {
    (0..length).map(|place| (PI * (place as f32 + 0.5) / length as f32).sin().powi(2)).collect()
}

/// Fills `out` with the samples about `middle`, windowed, and then zeros. Beyond the ends lies silence.
pub(super) fn cut(samples: &[f32], middle: usize, window: &[f32], out: &mut [f32]) {
    out.fill(0.0);
    let (first, missing) = (middle.saturating_sub(window.len() / 2), (window.len() / 2).saturating_sub(middle));
    let present = samples.get(first..).unwrap_or_default();
    for ((out, weight), sample) in out[missing..].iter_mut().zip(&window[missing..]).zip(present) {
        *out = weight * sample;
    }
}

fn between(power: &[f32], bin: f32) -> f32 {
    let at = |bin: usize| power.get(bin).copied().unwrap_or(0.0);
    at(bin as usize) + bin.fract() * (at(bin as usize + 1) - at(bin as usize))
}

fn level(power: f32, hz: f32) -> f32 {
    let db = 10.0 * (power * (1.0 + (hz / EMPHASIS_FROM_HZ).powi(2))).max(f32::MIN_POSITIVE).log10();
    (1.0 + (db - BRIGHTEST_DB) / RANGE_DB).clamp(0.0, 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    const GRID: Grid = Grid::wide_band(10, 100, 8000.0);

    fn tone_after_silence(hz: f32, height: f32, rate: f32) -> Spectrogram {
        let half = rate as usize / 10;
        let tone = (0..half).map(|sample| height * (2.0 * PI * hz * sample as f32 / rate).sin());
        Spectrogram::of(&std::iter::repeat_n(0.0, half).chain(tone).collect::<Vec<_>>(), rate, GRID)
    }

    /// The frequency and the level of a column's brightest cell.
    fn peak(spectrogram: &Spectrogram, column: usize) -> (f32, f32) {
        let cells = spectrogram.levels().iter().skip(column).step_by(GRID.columns).enumerate();
        let (row, &level) = cells.max_by(|a, b| a.1.total_cmp(b.1)).unwrap();
        (8000.0 - 80.0 * (row as f32 + 0.5), level)
    }

    #[test]
    fn a_tone_shows_at_its_time_and_frequency_at_any_rate() {
        for rate in [8000.0, 44_100.0, 192_000.0] {
            let spectrogram = tone_after_silence(2040.0, 0.01, rate);
            let (hz, level) = peak(&spectrogram, 7);
            assert_eq!((hz, peak(&spectrogram, 2).1), (2040.0, 0.0));
            // -40 dB, and 7.1 dB of emphasis.
            assert!(((level - 1.0) * RANGE_DB + BRIGHTEST_DB + 32.9).abs() < 0.3, "{level} at {rate} Hz");
        }
    }

    #[test]
    fn no_sound_gives_a_black_picture_of_the_same_size() {
        assert_eq!(Spectrogram::of(&[], 48_000.0, GRID).levels(), [0.0; 1000]);
    }
}
