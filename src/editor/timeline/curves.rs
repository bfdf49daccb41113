//! The formant tracks, the pitch curve and their axes.

use egui::{Align2, Painter, Pos2, Rect, Stroke, Ui, pos2};

use super::chart::{Chart, TOP_HZ};
use crate::editor::theme;
use crate::player::Settings;
use crate::program::{Frame, Track};

const POINTS_PER_STEP: f32 = 2.0;
/// A source below this level is not heard.
const AUDIBLE: f32 = 0.03;

pub fn is_voiced(frame: &Frame) -> bool {
    frame[Track::Voicing].max(frame[Track::VoiceBar]) > AUDIBLE
}

pub fn paint(ui: &Ui, chart: &Chart, settings: &Settings) {
    let painter = ui.painter_at(chart.spectrum);
    let steps = (chart.visible.span() / POINTS_PER_STEP) as usize;
    let xs = (0..=steps).map(|step| chart.visible.min + step as f32 * POINTS_PER_STEP);
    let frames: Vec<(f32, Frame)> = xs.map(|x| (x, chart.frame_at(x))).collect();

    for track in [Track::F1, Track::F2, Track::F3] {
        let point = |&(x, frame): &(f32, Frame)| {
            let piece = chart.phrase.piece_at(chart.phrase.place_at(chart.ms_at(x), chart.pace))?;
            let tract_scale = ((settings.formant + piece.delivery.formant_semitones) / 12.0).exp2();
            let sounds = frame[Track::Voicing].max(frame[Track::Aspiration]) > AUDIBLE;
            sounds.then(|| pos2(x, chart.y_of_hertz(frame[track] * tract_scale)))
        };
        // A formant lies on the brightest part of the picture, so it needs a dark edge.
        paint_runs(&painter, frames.iter().map(point), Stroke::new(3.0, theme::WELL.gamma_multiply(0.5)));
        paint_runs(&painter, frames.iter().map(point), Stroke::new(1.2, theme::PHONEME));
    }
    painter.hline(chart.visible, chart.y_of_pitch(0.0), (1.0, theme::tint(theme::PITCH)));
    let point = |(x, frame): &(f32, Frame)| pos2(*x, chart.y_of_pitch(chart.pitch(frame)));
    let voiced = frames.iter().map(|moment| is_voiced(&moment.1).then(|| point(moment)));
    paint_runs(&painter, voiced.clone(), Stroke::new(4.5, theme::WELL.gamma_multiply(0.6)));
    paint_runs(&painter, voiced, Stroke::new(2.0, theme::PITCH));
}

/// A line with a gap wherever a point is missing.
fn paint_runs(painter: &Painter, points: impl Iterator<Item = Option<Pos2>>, stroke: Stroke) {
    for run in points.collect::<Vec<_>>().split(Option::is_none).filter(|run| run.len() > 1) {
        painter.line(run.iter().flatten().copied().collect(), stroke);
    }
}

pub fn paint_axes(ui: &Ui, chart: &Chart, hertz_axis: Rect, pitch_axis: Rect) {
    let mark = |x: f32, y: f32, anchor: Align2, text: String, colour: egui::Color32| {
        if chart.spectrum.y_range().shrink(4.0).contains(y) {
            ui.painter().text(pos2(x, y), anchor, text, theme::CAPTION, colour.gamma_multiply(0.75));
        }
    };
    for kilohertz in 1..=(TOP_HZ / 1000.0) as u8 {
        let y = chart.y_of_hertz(1000.0 * f32::from(kilohertz));
        mark(hertz_axis.right() - 6.0, y, Align2::RIGHT_CENTER, format!("{kilohertz}k"), theme::PHONEME);
    }
    let step = if chart.semitones.span() > 36.0 { 12 } else { 6 };
    for semitones in (chart.semitones.min as i32..=chart.semitones.max as i32).filter(|it| it % step == 0) {
        let text = if semitones == 0 { "0".to_owned() } else { format!("{semitones:+}") };
        mark(pitch_axis.left() + 6.0, chart.y_of_pitch(semitones as f32), Align2::LEFT_CENTER, text, theme::PITCH);
    }
}
