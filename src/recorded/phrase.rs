//! From a recording's frames to the takes that the player reads.

use super::notes::Notes;
use super::pauses::PAUSE_FRAMES;
use super::pieces::Pieces;
use super::warp::Warp;
use crate::compile::marks;
use crate::motion::courses::{Mix, Point};
use crate::motion::finish;
use crate::phoneme::{Delivery, Phoneme, Role, Utterance};
use crate::program::{FRAME_MS, Frame, Pace, Part, Phrase, Piece, Synthesizer, TAKE_RATES, Take, Takes};
use crate::prosody::{self, Layout, Length};
use crate::rules::Segment;

/// Without words, a piece is this many frames at rate 1.
const PIECE_FRAMES: usize = 4;

/// The points' pitch is about `key`.
pub fn without_words(points: &[Point], key: u8, takes: Takes) -> Phrase {
    let count = points.len().div_ceil(PIECE_FRAMES);
    let take = |rate: f32| {
        let (warp, edge) = (Warp::new(points, rate), |piece: usize| points.len().min(piece * PIECE_FRAMES));
        let starts: Vec<u32> = (0..=count).map(|piece| (warp.start_of(edge(piece)) + 0.5) as u32).collect();
        let mut frames =
            draw(&starts, |piece, share| point_at(points, warp.source_time(&(edge(piece)..edge(piece + 1)), share)));
        finish(&mut frames);
        Take::new(starts, &frames)
    };
    let spoken = TAKE_RATES.map(|rate| if takes.include(Pace::Spoken(rate)) { take(rate) } else { Take::default() });
    Phrase { pieces: vec![unknown_piece(); count], spoken, ..on_key(key) }
}

/// Lengths and pitches that the words write are obeyed. `None` if it would last longer than `room_ms`.
pub fn with_words(
    points: &[Point],
    key: u8,
    utterance: Utterance,
    pieces: &Pieces,
    takes: Takes,
    room_ms: f64,
) -> Option<Phrase> {
    let (Pieces { segments, frames: sources }, notes) = (pieces, Notes::new(points, pieces));
    // As at rate 1, since the layout divides them by the rate.
    let lengths_under = |warp: &Warp, rate: f32| -> Vec<Length> {
        let length = |(piece, segment): (usize, &Segment)| {
            let frames = warp.start_of(sources[piece].end) - warp.start_of(sources[piece].start);
            let ms = [frames as f32 * rate * FRAME_MS, 0.0, 0.0];
            let recorded = Length { ms, elasticity: [1.0; 3], sung_ms: notes.sung_ms(piece), written: false };
            if segment.written.duration_ms.is_some() { recorded.as_written(segment) } else { recorded }
        };
        segments.iter().enumerate().map(length).collect()
    };
    let lengths = lengths_under(&Warp::new(points, 1.0), 1.0);
    if lengths.iter().map(|length| f64::from(length.ms[0])).sum::<f64>() > room_ms {
        return None;
    }
    let phases = prosody::phases_of(&lengths);
    let take = |pace: Pace| {
        if !takes.include(pace) {
            return Take::default();
        }
        let warp = Warp::new(points, pace.rate());
        let starts = prosody::frame_starts(&lengths_under(&warp, pace.rate()), pace);
        let mut frames = draw(&starts, |piece, share| {
            let spoken = || point_at(points, warp.source_time(&sources[piece], share));
            match pace {
                _ if segments[piece].role == Role::Pause && lengths[piece].written => {
                    Point { level_db: 0.0, ..spoken() }
                }
                Pace::Sung => notes.point_at(piece, share),
                Pace::Spoken(_) => spoken(),
            }
        });
        prosody::write_tune(&Layout::new(segments, &phases, &starts, pace), &mut frames);
        finish(&mut frames);
        Take::new(starts, &frames)
    };
    let mut pieces = marks::pieces(segments, &phases);
    if let Some(last) = pieces.last_mut().filter(|it| it.role == Role::Pause)
        && sources.last().is_some_and(|frames| frames.len() >= PAUSE_FRAMES)
    {
        // The silence was cut off, so this is sound that the words leave out. Sync and scrubbing must reach it.
        *last = unknown_piece();
    }
    Some(Phrase {
        pieces,
        syllables: marks::syllables(&utterance, segments, &phases, |piece| notes.turn(piece)),
        spoken: TAKE_RATES.map(|rate| take(Pace::Spoken(rate))),
        sung: take(Pace::Sung),
        utterance,
        ..on_key(key)
    })
}

/// Its sound is not known, so it has the symbol of none, and no word.
fn unknown_piece() -> Piece {
    Piece {
        phoneme: Phoneme::Pause,
        part: Part::Body,
        role: Role::Nucleus,
        word: u32::MAX,
        phone: 0,
        delivery: Delivery::default(),
        tones_hz: [0.0; 2],
        sung_offset_semitones: 0.0,
    }
}

fn on_key(key: u8) -> Phrase {
    Phrase { synthesizer: Synthesizer::Mixed, own_key: Some(key.into()), is_recorded: true, ..Phrase::default() }
}

/// The frames of a take, from the point at each share of each piece.
fn draw(starts: &[u32], point: impl Fn(usize, f32) -> Point) -> Vec<Frame> {
    let mut frames = Vec::new();
    for (piece, &[start, end]) in starts.array_windows().enumerate() {
        let shares = (0..end - start).map(|frame| (frame as f32 + 0.5) / (end - start) as f32);
        frames.extend(shares.map(|share| point(piece, share).to_frame(&Mix::PLAIN)));
    }
    frames
}

/// `time` is in frames, from the start of the recording.
pub(super) fn point_at(points: &[Point], time: f32) -> Point {
    let (place, at) = ((time - 0.5).max(0.0), |frame: usize| &points[frame.min(points.len() - 1)]);
    at(place as usize).blend(at(place as usize + 1), place.fract())
}
