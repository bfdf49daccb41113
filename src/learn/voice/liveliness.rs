//! Counters the dullness of averages. What rules predict varies less than what was spoken, and its spectra are
//! flatter, so both are brought back to the speaker's own (after Toda and Tokuda 2007).

use super::speech::Speech;
use crate::analysis::copy::contrast::{self, Contrast, REGIONS};
use crate::analysis::copy::{SPEECH_LEVEL_DB, speech_level_db};
use crate::analysis::numbers::{mean, median};
use crate::compile::Compiler;
use crate::motion::courses::Point;
use crate::program::{FRAME_MS, Pace, Phrase, Place, Track};

/// About so many utterances are spoken by rule to compare.
const UTTERANCES: usize = 150;
/// Pitch further than this from the median, in semitones, is creak or an error of tracking.
const LARGEST_DEVIATION: f32 = 6.0;
/// Rules that explain little of the melody would only have their errors enlarged.
const LARGEST_PITCH_FACTOR: f32 = 1.6;

/// What a set of recordings, or of utterances by rule, is like.
#[derive(Clone, Copy)]
pub struct Statistics {
    /// In semitones: the root mean square of the pitch about each utterance's median.
    pitch_spread: f32,
    contrast: Contrast,
}

impl Statistics {
    pub fn of(speeches: &[Speech]) -> Self {
        Self {
            pitch_spread: pitch_spread(speeches.iter().map(|speech| &speech.points[..])),
            contrast: contrast::mean_of(&speeches.iter().map(|speech| speech.contrast).collect::<Vec<_>>()),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Corrections {
    /// The melody's median is taken off, and the rest multiplied by the factor.
    pub pitch_median: f32,
    pub pitch_factor: f32,
    pub level_db: f32,
    /// For the bandwidths of each region of the spectrum.
    pub narrowing: [f32; REGIONS.len()],
}

impl Corrections {
    pub const NONE: Self = Self { pitch_median: 0.0, pitch_factor: 1.0, level_db: 0.0, narrowing: [1.0; _] };

    /// `compiler` has the rules with no corrections, and `key` is the speaker's pitch.
    pub fn find(compiler: &Compiler, speeches: &[Speech], speaker: Statistics, key: f32) -> Self {
        let some = speeches.iter().step_by(speeches.len() / UTTERANCES + 1);
        let by_rule: Vec<Vec<Point>> =
            some.map(|speech| points_of(&compiler.speak(speech.utterance.clone()), key)).collect();
        let all = by_rule.concat();
        let factor = speaker.pitch_spread / pitch_spread(by_rule.iter().map(Vec::as_slice)).max(f32::EPSILON);
        Self {
            pitch_median: median(clear_keys(&all)).map_or(0.0, |median| median - key),
            pitch_factor: factor.clamp(1.0, LARGEST_PITCH_FACTOR),
            level_db: speech_level_db(all.iter().map(|point| point.level_db)).map_or(0.0, |db| SPEECH_LEVEL_DB - db),
            narrowing: contrast::narrowing(&all, speaker.contrast),
        }
    }
}

fn clear_keys(points: &[Point]) -> impl Iterator<Item = f32> + Clone {
    points.iter().filter(|point| contrast::is_clear(point)).map(|point| point.frame[Track::Pitch])
}

fn pitch_spread<'a>(utterances: impl Iterator<Item = &'a [Point]>) -> f32 {
    let squares = utterances.flat_map(|points| {
        let middle = median(clear_keys(points)).unwrap_or_default();
        clear_keys(points).map(move |key| (key - middle).abs().min(LARGEST_DEVIATION).powi(2))
    });
    mean(squares).unwrap_or_default().sqrt()
}

/// A phrase's frames, as a copy would measure them.
fn points_of(phrase: &Phrase, key: f32) -> Vec<Point> {
    let pace = Pace::Spoken(1.0);
    let next = |place: &Place| Some(phrase.advance(*place, FRAME_MS.into(), pace)).filter(|&next| next < phrase.end());
    let point = |place| {
        let mut point = Point::of_frame(phrase.frame_at(place, pace));
        point.frame[Track::Pitch] += key;
        point
    };
    std::iter::successors(Some(phrase.advance(Place::default(), (0.5 * FRAME_MS).into(), pace)), next)
        .map(point)
        .collect()
}
