//! Cuts the silence from both ends of a recording, so that a note starts its sound at once, and mutes its pauses.

use std::ops::Range;

use crate::analysis::copy::SPEECH_LEVEL_DB;
use crate::motion::courses::Point;

/// A pause is at least so many quiet frames. A stop's closure is shorter.
pub const PAUSE_FRAMES: usize = 25;
/// Quiet is below the first level, or below the room's noise and this margin if that is below the second.
const QUIET_DB: Range<f32> = SPEECH_LEVEL_DB - 35.0..SPEECH_LEVEL_DB - 22.0;
const NOISE_MARGIN_DB: f32 = 3.0;
/// Louder noise could be soft speech, unless it lasts so many frames and stays below this level.
const LONG_PAUSE_FRAMES: usize = 100;
const LOUDEST_NOISE_DB: f32 = SPEECH_LEVEL_DB - 15.0;
/// What lies between two pauses is a breath or a click, unless so many of its frames pass this level.
const LOUD_DB: f32 = SPEECH_LEVEL_DB - 22.0;
const LOUD_FRAMES: usize = 6;
/// The frames that are kept before and after a sound.
const MARGIN_FRAMES: (usize, usize) = (3, 6);

pub fn trimmed(points: &[Point]) -> Vec<Point> {
    let mut trimmed: Vec<Point> = Vec::new();
    let stretches = stretches_of_sound(points);
    for (index, frames) in stretches.iter().enumerate() {
        if let Some(&last) = trimmed.last() {
            // Frames that do not change take almost no room in a project.
            trimmed.extend((stretches[index - 1].end..frames.start).map(|_| Point { level_db: 0.0, ..last }));
        }
        trimmed.extend(&points[frames.clone()]);
    }
    if trimmed.is_empty() { points.to_vec() } else { trimmed }
}

fn quiet_level_db(points: &[Point]) -> f32 {
    let loudest_db = |frames: &[Point]| frames.iter().map(|point| point.level_db).fold(f32::MIN, f32::max);
    let noise_db = |frames: usize| points.windows(frames).map(loudest_db).fold(f32::MAX, f32::min) + NOISE_MARGIN_DB;
    match (noise_db(PAUSE_FRAMES), noise_db(LONG_PAUSE_FRAMES)) {
        (short_db, _) if short_db < QUIET_DB.end => short_db.max(QUIET_DB.start),
        (_, long_db) if long_db < LOUDEST_NOISE_DB => long_db,
        _ => QUIET_DB.start,
    }
}

fn stretches_of_sound(points: &[Point]) -> Vec<Range<usize>> {
    let quiet_db = quiet_level_db(points);
    let heard: Vec<usize> = (0..points.len()).filter(|&frame| points[frame].level_db > quiet_db).collect();
    let is_speech = |run: &&[usize]| run.iter().filter(|&&it| points[it].level_db > LOUD_DB).count() >= LOUD_FRAMES;
    let with_margins = |run: &[usize]| {
        run[0].saturating_sub(MARGIN_FRAMES.0)..points.len().min(run[run.len() - 1] + 1 + MARGIN_FRAMES.1)
    };
    heard.chunk_by(|before, after| after - before <= PAUSE_FRAMES).filter(is_speech).map(with_margins).collect()
}
