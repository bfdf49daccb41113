//! Fits the sizes of the melody's movements to a speaker, and leaves the rest of the pitch for rules to learn.

use nalgebra::{SMatrix, SVector};

use super::speech::Speech;
use crate::analysis::numbers::median;
use crate::motion::courses::POINTS;
use crate::program::{Frame, Pace, Part, Track};
use crate::prosody::{Layout, Melody, Phase};
use crate::rules::RuleSet;

/// Read sentences show neither emphasis nor questions, so those keep their sizes.
const VARIABLES: [&str; 7] =
    ["baseline", "declination", "first_accent", "accent", "last_accent", "final_fall", "comma_rise"];
const COUNT: usize = VARIABLES.len();
/// What is further than this from the melody, in semitones, is creak or an error of tracking.
const LARGEST_DEVIATION: f32 = 5.0;

pub struct Fitted {
    /// The median pitch, as a MIDI key.
    pub key: f32,
    sizes: [f32; COUNT],
}

impl Fitted {
    /// The lines that declare the variables, for a melody less `offset` and then multiplied by `factor`.
    pub fn declarations(&self, offset: f32, factor: f32) -> String {
        let mut sizes = self.sizes;
        sizes[0] -= offset;
        // A speaker ends on the same low pitch however wide the range (Liberman and Pierrehumbert 1984).
        declare(std::array::from_fn(|it| if VARIABLES[it] == "final_fall" { sizes[it] } else { factor * sizes[it] }))
    }
}

fn voiced_keys(speech: &Speech) -> impl Iterator<Item = f32> {
    speech.points.iter().filter(|point| point.voiced > 0.0).map(|point| point.frame[Track::Pitch])
}

/// The median pitch, as a MIDI key.
pub fn key_of(speeches: &[Speech]) -> f32 {
    median(speeches.iter().flat_map(voiced_keys)).unwrap_or_default()
}

/// Replaces each frame's pitch by its distance from the melody.
pub fn take_out(speeches: &mut [Speech]) -> Fitted {
    let key = key_of(speeches);
    // A speaker's key drifts from day to day, which no context explains.
    for speech in speeches.iter_mut() {
        let own_key = median(voiced_keys(speech)).unwrap_or(key);
        speech.points.iter_mut().for_each(|point| point.frame[Track::Pitch] -= own_key);
    }

    let sizes = best_sizes(speeches);
    let melody = melody_with(&declare(sizes));
    for speech in speeches {
        let semitones = draw(&melody, speech);
        for (point, semitones) in speech.points.iter_mut().zip(semitones) {
            let pitch = &mut point.frame[Track::Pitch];
            *pitch = (*pitch - semitones).clamp(-LARGEST_DEVIATION, LARGEST_DEVIATION);
        }
    }
    Fitted { key, sizes }
}

/// By least squares. The melody is all but linear in its variables.
fn best_sizes(speeches: &[Speech]) -> [f32; COUNT] {
    let alone: [Melody; COUNT] =
        std::array::from_fn(|one| melody_with(&declare(std::array::from_fn(|it| (it == one).into()))));
    let (mut normal, mut moments) = (SMatrix::<f64, COUNT, COUNT>::identity(), SVector::<f64, COUNT>::zeros());
    for speech in speeches {
        let shapes = alone.each_ref().map(|melody| draw(melody, speech));
        for (frame, point) in speech.points.iter().enumerate().filter(|(_, point)| point.voiced > 0.0) {
            let row = SVector::<f64, COUNT>::from_fn(|variable, _| shapes[variable][frame].into());
            normal += row * row.transpose();
            moments +=
                row * f64::from(point.frame[Track::Pitch].clamp(-2.0 * LARGEST_DEVIATION, 2.0 * LARGEST_DEVIATION));
        }
    }
    let sizes = normal.cholesky().map_or_else(SVector::zeros, |factors| factors.solve(&moments));
    std::array::from_fn(|index| sizes[index] as f32)
}

/// Each size is held within its variable's range.
fn declare(sizes: [f32; COUNT]) -> String {
    let (rules, _) = RuleSet::standalone("");
    let line = |(name, size): (&str, f32)| {
        let range = rules.variables().iter().find(|variable| variable.name == name).and_then(|it| it.range.as_ref());
        format!("var {name} = {:.1}\n", range.map_or(size, |range| size.clamp(*range.start(), *range.end())))
    };
    VARIABLES.into_iter().zip(sizes).map(line).collect()
}

fn melody_with(declarations: &str) -> Melody {
    Melody::new(&RuleSet::standalone(declarations).0)
}

/// The melody in each frame of an utterance, with the speaker's own timing.
fn draw(melody: &Melody, speech: &Speech) -> Vec<f32> {
    let phases: Vec<Phase> = (0..speech.segments.len()).map(|segment| Phase { segment, part: Part::Body }).collect();
    let starts: Vec<u32> = speech.edges.iter().step_by(POINTS).map(|&edge| edge as u32).collect();
    let mut frames = vec![Frame::default(); speech.points.len()];
    melody.add(&Layout::new(&speech.segments, &phases, &starts, Pace::Spoken(1.0)), &mut frames);
    frames.iter().map(|frame| frame[Track::Pitch]).collect()
}
