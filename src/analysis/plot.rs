//! A picture of some speech: its spectrogram with the formant tracks, its pitch, and its phonemes and words.

use std::io::{self, Write};
use std::ops::Range;

use super::canvas::{Canvas, Colour, Lettering};
use super::spectrogram::{self, Grid, Spectrogram};

const PIXELS_PER_SECOND: f32 = 560.0;
const WIDTHS: (f32, f32) = (640.0, 16_000.0);
const LEFT: f32 = 72.0;
const RIGHT: f32 = 20.0;
const SPECTRUM: Range<f32> = 36.0..396.0;
const PITCH: Range<f32> = 410.0..490.0;
const PHONEMES: Range<f32> = 498.0..524.0;
const WORDS: Range<f32> = 524.0..550.0;
const HEIGHT: f32 = 580.0;
/// The least room between the marks on an axis.
const TIME_MARK_PIXELS: f32 = 70.0;
const HERTZ_MARK_PIXELS: f32 = 26.0;

const PAPER: Colour = [255, 255, 255];
const PANEL: Colour = [240, 240, 244];
const INK: Colour = [32, 32, 40];
const FORMANT: Colour = [40, 240, 255];
const MELODY: Colour = [0, 110, 200];
const CENTRED: Lettering = Lettering { size: 15.0, colour: INK, align: 0.5 };
const BESIDE_AXIS: Lettering = Lettering { size: 14.0, align: 1.0, ..CENTRED };

/// What to draw.
#[derive(Clone, Debug, Default)]
pub struct Plot {
    pub title: String,
    pub samples: Vec<f32>,
    pub sample_rate: f32,
    /// The top of the spectrogram.
    pub top_hz: f32,
    /// In order of time.
    pub moments: Vec<Moment>,
    pub phonemes: Vec<Label>,
    pub words: Vec<Label>,
}

/// The tracks at one instant.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    pub ms: f32,
    pub formants_hz: [f32; 3],
    /// `None` where there is no voice. The formants are faint there.
    pub f0_hz: Option<f32>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    pub ms: Range<f32>,
    pub text: String,
}

impl Plot {
    pub fn write_png(&self, out: impl Write) -> io::Result<()> {
        let seconds = (self.samples.len() as f32 / self.sample_rate).max(f32::EPSILON);
        let width = (seconds * PIXELS_PER_SECOND).clamp(WIDTHS.0, WIDTHS.1).round();
        let canvas = Canvas::new((LEFT + width + RIGHT) as usize, HEIGHT as usize, PAPER);
        let mut page = Page { plot: self, canvas, width, pixels_per_ms: width / seconds / 1000.0 };
        page.canvas.text(&self.title, LEFT, SPECTRUM.start / 2.0, Lettering { size: 18.0, align: 0.0, ..CENTRED });
        page.draw_spectrogram();
        page.draw_formants();
        page.draw_pitch();
        page.draw_labels(&self.phonemes, PHONEMES, "Phoneme");
        page.draw_labels(&self.words, WORDS, "Word");
        page.draw_time_axis();
        Ok(page.canvas.write_png(out)?)
    }
}

struct Page<'a> {
    plot: &'a Plot,
    canvas: Canvas,
    /// That of the panels.
    width: f32,
    pixels_per_ms: f32,
}

/// A panel's heights, and the frequencies that they stand for.
struct Scale {
    down: Range<f32>,
    hz: Range<f32>,
}

impl Scale {
    fn y(&self, hz: f32) -> f32 {
        let share = ((hz - self.hz.start) / (self.hz.end - self.hz.start)).clamp(0.0, 1.0);
        self.down.end - share * (self.down.end - self.down.start)
    }
}

impl Page<'_> {
    fn x(&self, ms: f32) -> f32 {
        LEFT + (ms * self.pixels_per_ms).min(self.width)
    }

    fn spectrum_scale(&self) -> Scale {
        Scale { down: SPECTRUM, hz: 0.0..self.plot.top_hz }
    }

    fn draw_spectrogram(&mut self) {
        let grid = Grid::wide_band(self.width as usize, (SPECTRUM.end - SPECTRUM.start) as usize, self.plot.top_hz);
        for (cell, &level) in
            Spectrogram::of(&self.plot.samples, self.plot.sample_rate, grid).levels().iter().enumerate()
        {
            let (x, y) = (LEFT + (cell % grid.columns) as f32, SPECTRUM.start + (cell / grid.columns) as f32);
            self.canvas.blend(x, y, spectrogram::colour(level), 1.0);
        }
        for label in &self.plot.phonemes {
            let x = self.x(label.ms.end);
            self.canvas.fill(x..x + 1.0, SPECTRUM, PAPER, 0.2);
        }
        self.draw_hertz_axis(&self.spectrum_scale());
    }

    fn draw_formants(&mut self) {
        let scale = self.spectrum_scale();
        for pair in self.plot.moments.windows(2) {
            let cover = if pair.iter().all(|moment| moment.f0_hz.is_some()) { 1.0 } else { 0.35 };
            for formant in (0..3).filter(|&formant| pair[0].formants_hz[formant] < scale.hz.end) {
                let [from, to] = [pair[0], pair[1]].map(|at| (self.x(at.ms), scale.y(at.formants_hz[formant])));
                self.canvas.line(from, to, 3.6, INK, 0.6 * cover);
                self.canvas.line(from, to, 1.8, FORMANT, cover);
            }
        }
    }

    fn draw_pitch(&mut self) {
        self.canvas.fill(LEFT..LEFT + self.width, PITCH, PANEL, 1.0);
        self.canvas.text("Pitch", LEFT + 6.0, PITCH.start + 10.0, Lettering { align: 0.0, ..BESIDE_AXIS });
        let pitches = || self.plot.moments.iter().filter_map(|moment| moment.f0_hz);
        let Some((lowest, highest)) = pitches().reduce(f32::min).zip(pitches().reduce(f32::max)) else { return };
        let scale = Scale { down: PITCH, hz: 0.88 * lowest..1.12 * highest };
        self.draw_hertz_axis(&scale);
        for pair in self.plot.moments.windows(2) {
            let point = |moment: Moment| Some((self.x(moment.ms), scale.y(moment.f0_hz?)));
            if let Some((from, to)) = point(pair[0]).zip(point(pair[1])) {
                self.canvas.line(from, to, 2.2, MELODY, 1.0);
            }
        }
    }

    fn draw_labels(&mut self, labels: &[Label], down: Range<f32>, name: &str) {
        let middle = down.start.midpoint(down.end);
        self.canvas.text(name, LEFT - 6.0, middle, BESIDE_AXIS);
        for label in labels {
            let (left, right) = (self.x(label.ms.start), self.x(label.ms.end));
            self.canvas.fill(left + 1.0..right - 1.0, down.start + 1.0..down.end - 1.0, PANEL, 1.0);
            // A short sound gets smaller letters, and the shortest get none.
            let size = CENTRED.size * ((right - left) / self.canvas.text_width(&label.text, CENTRED.size)).min(1.0);
            if size >= 6.0 {
                self.canvas.text(&label.text, left.midpoint(right), middle, Lettering { size, ..CENTRED });
            }
        }
    }

    fn draw_hertz_axis(&mut self, scale: &Scale) {
        let step =
            round_step(HERTZ_MARK_PIXELS * (scale.hz.end - scale.hz.start) / (scale.down.end - scale.down.start));
        for hz in marks(&scale.hz, step) {
            let y = scale.y(hz).round();
            self.canvas.fill(LEFT - 4.0..LEFT, y - 1.0..y, INK, 1.0);
            self.canvas.text(&format!("{hz:.0} Hz"), LEFT - 7.0, y, BESIDE_AXIS);
        }
    }

    fn draw_time_axis(&mut self) {
        self.canvas.fill(LEFT..LEFT + self.width, WORDS.end + 2.0..WORDS.end + 3.0, INK, 1.0);
        let step_ms = round_step(TIME_MARK_PIXELS / self.pixels_per_ms);
        for ms in marks(&(0.0..self.width / self.pixels_per_ms), step_ms) {
            let x = self.x(ms);
            self.canvas.fill(x..x + 1.0, WORDS.end + 2.0..WORDS.end + 8.0, INK, 1.0);
            self.canvas.text(
                &format!("{} s", ms.round() / 1000.0),
                x,
                WORDS.end + 18.0,
                Lettering { size: 14.0, ..CENTRED },
            );
        }
    }
}

/// The least of 1, 2, 5, 10, 20 and so on that reaches `least`.
fn round_step(least: f32) -> f32 {
    let decade = 10f32.powf(least.max(1.0).log10().floor()).round();
    [1.0, 2.0, 5.0].map(|digit| digit * decade).into_iter().find(|&step| step >= least).unwrap_or(10.0 * decade)
}

fn marks(range: &Range<f32>, step: f32) -> impl Iterator<Item = f32> + use<> {
    ((range.start / step).ceil() as u32..=(range.end / step) as u32).map(move |count| count as f32 * step)
}
