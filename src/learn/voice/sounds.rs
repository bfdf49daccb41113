//! What is measured of each sound: the course of every quantity, and the spans.

use super::questions::labelled_phonemes;
use super::speech::Speech;
use crate::motion::courses::{POINTS, Point, Quantity, path};
use crate::phoneme::{Phoneme, Role, Stress};
use crate::program::FRAME_MS;
use crate::rules::Segment;

/// The quantities, in their order, and then the spans in milliseconds.
pub const COURSES: usize = Quantity::COUNT + 1;
pub const SPANS: usize = Quantity::COUNT;
pub const PITCH: usize = Quantity::COUNT - 1;

/// The default `reach` of the rules. Vowels, liquids and glides are fitted with it too, though they play with more.
pub const REACH_MS: f32 = 15.0;
/// Points are fitted to their frames in so many steps, and are held to their spans' means by this weight.
const FITTING_STEPS: usize = 12;
const MEAN_WEIGHT: f32 = 0.1;
/// A phoneme needs so many sounds for a table of its own.
const LEAST_SOUNDS: usize = 2;

pub type Course = [f32; POINTS];

#[derive(Clone)]
pub struct Sound {
    pub phoneme: Phoneme,
    pub stress: Stress,
    /// A quantity that varies by factors is its natural logarithm.
    pub courses: [Course; COURSES],
}

impl Sound {
    pub fn length_ms(&self) -> f32 {
        self.courses[SPANS].iter().sum()
    }
}

/// Sounds, each with the questions whose answer for it is yes.
#[derive(Clone, Default)]
pub struct Examples {
    pub sounds: Vec<Sound>,
    pub yeses: Vec<Vec<u16>>,
    /// What the voice that is being adapted gives each. It is empty if there is none.
    pub bases: Vec<[Course; COURSES]>,
}

impl Examples {
    /// The phoneme itself or, if it is too rare, the one that differs from it in the fewest features.
    pub fn stand_in(&self, phoneme: Phoneme) -> Phoneme {
        let is_known =
            |&other: &Phoneme| self.sounds.iter().filter(|it| it.phoneme == other).nth(LEAST_SOUNDS - 1).is_some();
        let nearest =
            labelled_phonemes().filter(is_known).min_by_key(|other| other.features().differences(phoneme.features()));
        if is_known(&phoneme) { phoneme } else { nearest.unwrap_or(phoneme) }
    }
}

pub fn course_of(quantity: Quantity) -> usize {
    Quantity::ALL.iter().take_while(|&&other| other != quantity).count()
}

type Numbers = [f32; Quantity::COUNT];

pub fn numbers(point: &Point) -> Numbers {
    Quantity::ALL.map(|quantity| if quantity.is_scaled() { point[quantity].ln() } else { point[quantity] })
}

/// From the first courses of a sound.
pub fn points_of(courses: &[Course]) -> [Point; POINTS] {
    let mut points = [Point::default(); POINTS];
    for (quantity, course) in Quantity::ALL.into_iter().zip(courses) {
        for (point, &number) in points.iter_mut().zip(course) {
            point[quantity] = if quantity.is_scaled() { number.exp() } else { number };
        }
    }
    points
}

/// One for each segment.
pub fn of(speech: &Speech) -> Vec<Sound> {
    let points = fitted_points(speech);
    let sound = |(index, segment): (usize, &Segment)| {
        let edges = speech.edges_of(index);
        let number = |course: usize, point: usize| match course {
            // A pause's length is given by rule, and would only draw the search to itself.
            SPANS if segment.role == Role::Pause => 2.0 * FRAME_MS,
            SPANS => (edges[point + 1] - edges[point]) * FRAME_MS,
            _ => points[POINTS * index + point][course],
        };
        let courses = std::array::from_fn(|course| std::array::from_fn(|point| number(course, point)));
        Sound { phoneme: segment.phoneme, stress: segment.stress, courses }
    };
    speech.segments.iter().enumerate().map(sound).collect()
}

/// The points whose path lies nearest to the frames. The mean of each span would be blurred a second time when
/// the points are joined.
fn fitted_points(speech: &Speech) -> Vec<Numbers> {
    let frames: Vec<Numbers> = speech.points.iter().map(numbers).collect();
    let means: Vec<Numbers> =
        speech.edges.array_windows().map(|&[start, end]| mean_between(&frames, start, end)).collect();
    let mut points = means.clone();
    for _ in 0..FITTING_STEPS {
        let pull = |(mean, point): (&Numbers, &Numbers)| {
            (MEAN_WEIGHT, std::array::from_fn(|it| MEAN_WEIGHT * (mean[it] - point[it])))
        };
        let mut pulls: Vec<(f32, Numbers)> = means.iter().zip(&points).map(pull).collect();
        path::trace(
            &speech.edges,
            |_| REACH_MS,
            |frame, between| {
                let (first, second) = (&points[between.first], &points[between.second]);
                for (point, share) in [(between.first, 1.0 - between.share), (between.second, between.share)] {
                    pulls[point].0 += share;
                    for (index, pull) in pulls[point].1.iter_mut().enumerate() {
                        *pull += share
                            * (frames[frame][index] - first[index] - between.share * (second[index] - first[index]));
                    }
                }
            },
        );
        for (point, (weight, pull)) in points.iter_mut().zip(pulls) {
            point.iter_mut().zip(pull).for_each(|(number, pull)| *number += pull / weight);
        }
    }
    points
}

/// Times are in frames. It is sampled four times in each.
fn mean_between(frames: &[Numbers], start: f32, end: f32) -> Numbers {
    let count = ((4.0 * (end - start)) as usize).max(1);
    let mut sums = [0.0; Quantity::COUNT];
    for sample in 0..count {
        let place = (start + (end - start) * (sample as f32 + 0.5) / count as f32 - 0.5).max(0.0);
        let [before, after] = [0, 1].map(|later| &frames[(place as usize + later).min(frames.len() - 1)]);
        (0..sums.len()).for_each(|index| sums[index] += before[index] + place.fract() * (after[index] - before[index]));
    }
    sums.map(|sum| sum / count as f32)
}
