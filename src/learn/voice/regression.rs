//! The sums of terms that give some of a sound's courses, in the units that are measured.

use std::ops::Range;

use super::questions::{self, labelled_phonemes};
use super::search::{Answer, Search, Settings, Term, holds};
use super::sounds::{Course, Examples, PITCH, SPANS, Sound};
use crate::analysis::numbers::mean;
use crate::motion::courses::{POINTS, Quantity};
use crate::program::Track;

/// Courses that are searched together, since the same contexts matter to them.
pub struct Group {
    pub title: &'static str,
    pub courses: Range<usize>,
    pub settings: Settings,
}

/// The ridges and the costs were chosen among a few, by held-out errors, word errors and the size of a rule file.
impl Group {
    pub const ALL: [Self; 3] = [
        Self {
            title: "Lengths",
            courses: SPANS..SPANS + 1,
            settings: Settings { ridge: 60.0, course_cost: 15.0, term_cost: 0.0, most_terms: 600 },
        },
        Self {
            title: "Pitch",
            courses: PITCH..PITCH + 1,
            settings: Settings { ridge: 150.0, course_cost: 20.0, term_cost: 0.0, most_terms: 400 },
        },
        Self { title: "Spectra", courses: 0..PITCH, settings: SPECTRA },
    ];
    /// Rules that only guide the second fitting of the envelopes.
    pub const FIRST_SPECTRA: Self =
        Self { title: "", courses: 0..PITCH, settings: Settings { most_terms: 700, ..SPECTRA } };
}

const SPECTRA: Settings = Settings { ridge: 15.0, course_cost: 4.0, term_cost: 30.0, most_terms: 2000 };
/// So many courses, in all of a group's rules, leave room in a rule file for the tables and a user's changes.
const MOST_COURSES: usize = 19_000;
const COST_STEP: f32 = 1.15;

/// How much an error of one standard deviation counts.
fn importance(course: usize) -> f32 {
    use Track::*;
    match Quantity::ALL.get(course) {
        Some(Quantity::Level | Quantity::Track(F1 | F2)) => 1.4,
        None | Some(Quantity::Voiced | Quantity::Track(F3 | Pitch)) => 1.0,
        Some(Quantity::Track(F5 | F6 | F7 | B4 | B5 | B6 | B7)) => 0.55,
        Some(_) => 0.8,
    }
}

/// What a rule adds to each course of its group.
pub struct Shift {
    pub answers: Vec<Answer>,
    pub sounds: usize,
    pub courses: Vec<Course>,
}

pub struct Regression {
    pub title: &'static str,
    pub courses: Range<usize>,
    /// For each labelled phoneme, its courses before any rule.
    pub table: Vec<Vec<Course>>,
    pub shifts: Vec<Shift>,
}

impl Regression {
    pub fn learn(group: &Group, examples: &Examples) -> Self {
        let Examples { sounds, yeses } = examples;
        let units: Vec<f32> = group.courses.clone().map(|course| spread(sounds, course) / importance(course)).collect();
        let means: Vec<f32> = group
            .courses
            .clone()
            .map(|it| mean(sounds.iter().flat_map(|sound| sound.courses[it])).unwrap_or(0.0))
            .collect();
        let mut rows = Vec::with_capacity(sounds.len() * units.len() * POINTS);
        for sound in sounds {
            for (index, course) in sound.courses[group.courses.clone()].iter().enumerate() {
                rows.extend(course.map(|number| (number - means[index]) / units[index]));
            }
        }
        let phonemes = labelled_phonemes().count();
        let mut search = Search::new(group.settings, yeses, rows, 0..phonemes as u16);
        search.run();
        let mut course_cost = group.settings.course_cost;
        while search.courses() > MOST_COURSES {
            course_cost *= COST_STEP;
            search.settle(course_cost);
        }

        let courses_of = |term: &Term| -> Vec<Course> {
            term.shifts
                .as_chunks::<POINTS>()
                .0
                .iter()
                .zip(&units)
                .map(|(course, unit)| course.map(|it| it * unit))
                .collect()
        };
        let (constant, rest) = (courses_of(&search.terms[0]), &search.terms[1..]);
        let row = |term: &Term| {
            let mut courses = courses_of(term);
            add(&mut courses, &constant);
            courses.into_iter().zip(&means).map(|(course, mean)| course.map(|number| number + mean)).collect()
        };
        let shift = |term: &Term| Shift {
            answers: term.answers.clone(),
            sounds: term.members.len(),
            courses: courses_of(term),
        };
        Self {
            title: group.title,
            courses: group.courses.clone(),
            table: labelled_phonemes().map(|it| row(&rest[questions::of_phoneme(examples.stand_in(it))])).collect(),
            shifts: rest[phonemes..].iter().map(shift).collect(),
        }
    }

    /// The first question that a sound answers with yes is its phoneme.
    pub fn predict(&self, yeses: &[u16]) -> Vec<Course> {
        let mut courses = self.table[usize::from(yeses[0])].clone();
        self.shifts
            .iter()
            .filter(|shift| holds(&shift.answers, yeses))
            .for_each(|shift| add(&mut courses, &shift.courses));
        courses
    }
}

fn add(sums: &mut [Course], courses: &[Course]) {
    sums.as_flattened_mut().iter_mut().zip(courses.as_flattened()).for_each(|(sum, number)| *sum += number);
}

/// The standard deviation of a course about each phoneme's own mean course.
fn spread(sounds: &[Sound], course: usize) -> f32 {
    let mut squares = Vec::new();
    for (phoneme, point) in labelled_phonemes().flat_map(|phoneme| (0..POINTS).map(move |point| (phoneme, point))) {
        let numbers = sounds.iter().filter(|sound| sound.phoneme == phoneme).map(|sound| sound.courses[course][point]);
        let numbers: Vec<f32> = numbers.collect();
        let middle = mean(numbers.iter().copied()).unwrap_or_default();
        squares.extend(numbers.iter().map(|number| (number - middle).powi(2)));
    }
    mean(squares.into_iter()).unwrap_or_default().sqrt().max(1e-3)
}
