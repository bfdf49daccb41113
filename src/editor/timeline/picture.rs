//! The spectrogram of the part of the phrase that is in sight, made on another thread.

use std::sync::Arc;

use egui::{Color32, ColorImage, Pos2, Rangef, Rect, TextureHandle, TextureOptions, Ui, pos2};

use super::chart::{Chart, TOP_HZ};
use crate::analysis::spectrogram::{Grid, Spectrogram};
use crate::editor::notice::Notice;
use crate::editor::state::EditorState;
use crate::editor::task::{Cancel, Outcome, Task};
use crate::editor::theme;
use crate::player::{Player, Settings};
use crate::program::{Line, Pace, Phrase, Program};

const SAMPLE_RATE: f32 = 16_000.0;
const BLOCK_SAMPLES: usize = 1024;
const ROWS: usize = 192;
/// Wider pictures than this are more than some graphics cards take.
const MOST_COLUMNS: usize = 2048;
/// The picture covers whole tiles of this many points, so that a little scrolling needs no new one.
const TILE: f32 = 256.0;

/// Everything that the picture depends on.
#[derive(Clone)]
struct Subject {
    phrase: Arc<Phrase>,
    line: usize,
    settings: Settings,
    /// The stretch of the phrase, from 0 to 1.
    share: Rangef,
    columns: usize,
}

impl Subject {
    fn of(chart: &Chart, state: &EditorState) -> Self {
        let (left, width) = (chart.spectrum.left(), chart.spectrum.width().max(1.0));
        let start = (((chart.visible.min - left) / TILE).floor() * TILE).max(0.0);
        let end = (((chart.visible.max - left) / TILE).ceil() * TILE).min(width);
        // Only what changes the spectrum of one singer, so that other automation causes no work.
        let Settings { pitch, rate, intonation, formant, breath, effort, own_key, .. } = state.settings;
        Self {
            phrase: chart.phrase.clone(),
            line: state.line,
            settings: Settings { pitch, rate, intonation, formant, breath, effort, own_key, ..Settings::default() },
            share: Rangef::new(start / width, end / width),
            columns: ((end - start) as usize).clamp(1, MOST_COLUMNS),
        }
    }

    fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.phrase, &other.phrase)
            && (self.line, self.settings, self.share, self.columns)
                == (other.line, other.settings, other.share, other.columns)
    }

    fn draw(&self, cancel: &Cancel) -> Outcome<ColorImage> {
        let length = self.phrase.duration_ms(Pace::Spoken(self.settings.rate)) / 1000.0 * SAMPLE_RATE;
        let (start, end) = ((self.share.min * length) as usize, (self.share.max * length) as usize);
        let line = Line { phrase: self.phrase.clone(), source: Default::default(), mark: None };
        let mut player = Player::new(SAMPLE_RATE);
        drop(player.set_program(Arc::new(Program { lines: vec![line] })));
        player.set_settings(&self.settings);
        player.preview(0);
        let (mut left, mut right, mut samples) = ([0.0; BLOCK_SAMPLES], [0.0; BLOCK_SAMPLES], Vec::new());
        for first in (0..end).step_by(BLOCK_SAMPLES).take_while(|_| !cancel.is_set()) {
            player.render(&mut left, &mut right);
            samples.extend(left.iter().take(end - first).skip(start.saturating_sub(first)));
        }
        let spectrogram = Spectrogram::of(&samples, SAMPLE_RATE, Grid::wide_band(self.columns, ROWS, TOP_HZ));
        Ok(ColorImage::new([self.columns, ROWS], spectrogram.levels().iter().map(|&level| colour(level)).collect()))
    }
}

fn colour(level: f32) -> Color32 {
    let place = level * level * (theme::SPECTRUM.len() - 1) as f32;
    let below = (place as usize).min(theme::SPECTRUM.len() - 2);
    theme::SPECTRUM[below].lerp_to_gamma(theme::SPECTRUM[below + 1], place - below as f32)
}

#[derive(Default)]
pub struct Picture {
    task: Task<ColorImage>,
    asked: Option<Subject>,
    /// It stays, stretched if need be, until the next is ready.
    shown: Option<(Subject, TextureHandle)>,
}

impl Picture {
    pub fn show(&mut self, ui: &Ui, chart: &Chart, state: &mut EditorState) {
        match (self.task.poll(ui.ctx()), &self.asked) {
            (Some(Ok(image)), Some(subject)) => {
                self.shown =
                    Some((subject.clone(), ui.ctx().load_texture("spectrogram", image, TextureOptions::LINEAR)));
            }
            (Some(Err(cause)), _) => state.notice = Some(Notice::trouble(format!("No spectrogram: {cause}."))),
            _ => {}
        }
        let wanted = Subject::of(chart, state);
        if !self.task.is_running() && !self.asked.as_ref().is_some_and(|asked| asked.is_same(&wanted)) {
            self.asked = Some(wanted.clone());
            self.task = Task::start(move |cancel| wanted.draw(cancel));
            ui.ctx().request_repaint();
        }

        ui.painter().rect_filled(chart.spectrum, 0, theme::WELL);
        if let Some((subject, texture)) = self.shown.as_ref().filter(|(subject, _)| subject.line == state.line) {
            let [left, right] =
                [subject.share.min, subject.share.max].map(|share| egui::lerp(chart.spectrum.x_range(), share));
            let rect = Rect::from_x_y_ranges(left..=right, chart.spectrum.y_range());
            ui.painter().image(texture.id(), rect, Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)), Color32::WHITE);
        }
    }
}
