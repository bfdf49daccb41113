//! Makes a recording's syllables fit to sing: each vowel stays on its clearest moment, at one level and with a voice.

use std::ops::Range;

use super::phrase::point_at;
use super::pieces::Pieces;
use crate::analysis::copy::SPEECH_LEVEL_DB;
use crate::motion::courses::Point;
use crate::phoneme::{Features, Role};
use crate::program::{FRAME_MS, Track};

/// The level at which the learned voices hold a vowel, and how far below it the vowel may start and end.
const HELD_DB: f32 = SPEECH_LEVEL_DB + 1.0;
const EDGE_DIPS_DB: (f32, f32) = (9.0, 12.0);
/// A sung vowel has at least so many frames, and so many of them are the held sound.
const VOWEL_FRAMES: f32 = 24.0;
const HELD_FRAMES: f32 = 4.0;
/// Where in a vowel its target lies. A diphthong is held on its first quality.
const PLAIN_SHARE: f32 = 0.5;
const DIPHTHONG_SHARE: f32 = 0.3;
/// The clearest moment is the loudest, less this much for the square of its distance from there, and for no voice.
const DISTANCE_DB: f32 = 60.0;
const VOICELESS_DB: f32 = 30.0;
/// A held vowel is periodic at least this far up, even if it creaked.
const LEAST_CROSSOVER_HZ: f32 = 3000.0;
/// Consonants follow their vowel's change of level, but no further than this.
const MOST_CONSONANT_DB: f32 = 12.0;
/// At their spoken length, consonants are lost beside long vowels. Chosen with a recogniser (docs/measurements.md).
const CONSONANT_STRETCH: f32 = 1.35;

pub struct Notes<'a> {
    points: &'a [Point],
    frames: &'a [Range<usize>],
    /// One for each piece.
    roles: Vec<Sung>,
}

#[derive(Clone)]
enum Sung {
    Consonant { gain_db: f32 },
    Vowel(Box<Vowel>),
}

#[derive(Clone)]
struct Vowel {
    held: Point,
    gain_db: f32,
    /// In frames: the time before the clearest moment, the time that is spent on it, and the time after it.
    before: f32,
    stay: f32,
    after: f32,
}

impl<'a> Notes<'a> {
    pub fn new(points: &'a [Point], pieces: &'a Pieces) -> Self {
        let mut roles = Vec::new();
        for run in pieces
            .segments
            .chunk_by(|a, b| a.syllable == b.syllable && (a.role == Role::Pause) == (b.role == Role::Pause))
        {
            let (first, nucleus) = (roles.len(), run.iter().position(|segment| segment.role == Role::Nucleus));
            let vowel = nucleus.map(|it| Vowel::new(points, &pieces.frames[first + it], run[it].phoneme.features()));
            let gain_db = vowel.as_ref().map_or(0.0, |it| it.gain_db.clamp(-MOST_CONSONANT_DB, MOST_CONSONANT_DB));
            roles.resize(first + run.len(), Sung::Consonant { gain_db });
            if let Some((nucleus, vowel)) = nucleus.zip(vowel) {
                roles[first + nucleus] = Sung::Vowel(Box::new(vowel));
            }
        }
        Self { points, frames: &pieces.frames, roles }
    }

    pub fn sung_ms(&self, piece: usize) -> f32 {
        match &self.roles[piece] {
            Sung::Consonant { .. } => FRAME_MS * self.frames[piece].len() as f32 * CONSONANT_STRETCH,
            Sung::Vowel(vowel) => FRAME_MS * vowel.length(),
        }
    }

    /// The share of a piece at which a note waits.
    pub fn turn(&self, piece: usize) -> f32 {
        match &self.roles[piece] {
            Sung::Consonant { .. } => PLAIN_SHARE,
            Sung::Vowel(vowel) => (vowel.before + 0.5 * vowel.stay) / vowel.length(),
        }
    }

    pub fn point_at(&self, piece: usize, share: f32) -> Point {
        match &self.roles[piece] {
            Sung::Consonant { gain_db } => {
                let frames = &self.frames[piece];
                let point = point_at(self.points, frames.start as f32 + share * frames.len() as f32);
                Point { level_db: if point.level_db > 0.0 { point.level_db + gain_db } else { 0.0 }, ..point }
            }
            Sung::Vowel(vowel) => vowel.point_at(self.points, self.frames[piece].start, share),
        }
    }
}

impl Vowel {
    fn new(points: &[Point], frames: &Range<usize>, features: Features) -> Self {
        let wanted = if features.contains(Features::DIPHTHONG) { DIPHTHONG_SHARE } else { PLAIN_SHARE };
        let clearness_db = |frame: &usize| {
            let (point, share) = (&points[*frame], ((frame - frames.start) as f32 + 0.5) / frames.len() as f32);
            point.level_db - DISTANCE_DB * (share - wanted).powi(2) - VOICELESS_DB * (1.0 - point.voiced / 100.0)
        };
        let clearest = frames.clone().max_by(|a, b| clearness_db(a).total_cmp(&clearness_db(b)));
        let before = clearest.map_or(0.0, |frame| (frame - frames.start) as f32 + 0.5);
        let mut held = point_at(points, frames.start as f32 + before);
        // A hiss or a whisper that is held keeps its own level.
        let is_sonorant = features.contains(Features::SONORANT);
        let gain_db = if is_sonorant { HELD_DB - held.level_db } else { 0.0 };
        held.level_db += gain_db;
        if is_sonorant {
            (held.voiced, held.frame[Track::Crossover]) = (100.0, held.frame[Track::Crossover].max(LEAST_CROSSOVER_HZ));
        }
        held.normalise();
        let length = frames.len() as f32;
        Self { held, gain_db, before, stay: HELD_FRAMES.max(VOWEL_FRAMES - length), after: length - before }
    }

    fn length(&self) -> f32 {
        self.before + self.stay + self.after
    }

    fn point_at(&self, points: &[Point], first_frame: usize, share: f32) -> Point {
        let time = share * self.length();
        let (source_time, dip_db) = match time - self.before {
            ..0.0 => (time, EDGE_DIPS_DB.0 * (1.0 - time / self.before)),
            stayed if stayed <= self.stay => return self.held,
            stayed => (time - self.stay, EDGE_DIPS_DB.1 * (stayed - self.stay) / self.after),
        };
        let point = point_at(points, first_frame as f32 + source_time);
        let level_db = (point.level_db + self.gain_db).clamp(self.held.level_db - dip_db, self.held.level_db);
        // The envelope of a frame with no voice is that of its noise, and would not suit one.
        let shape = if point.voiced < 50.0 && self.held.voiced > 50.0 { self.held } else { point };
        Point { level_db, voiced: self.held.voiced, ..shape }
    }
}
