//! The sums of terms that give some of a sound's courses, in the units that are measured.

use std::ops::Range;

use super::questions::{self, Questions, labelled_phonemes};
use super::search::{Answer, Search, Settings, Term, holds};
use super::sounds::{Course, Examples, PITCH, SPANS, Sound};
use crate::analysis::numbers::mean;
use crate::learn::IsCancelled;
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
        Self { title: "Lengths", courses: SPANS..SPANS + 1, settings: LENGTHS },
        Self { title: "Pitch", courses: PITCH..PITCH + 1, settings: MELODY },
        Self { title: "Spectra", courses: 0..PITCH, settings: SPECTRA },
    ];
    /// Rules that only guide the second fitting of the envelopes.
    pub const FIRST: [Self; 1] =
        [Self { title: "", courses: 0..PITCH, settings: Settings { most_terms: 700, ..SPECTRA } }];
    /// The same two for what a speaker does otherwise than another voice, whose rules take most of the file.
    pub const ADAPTED: [Self; 3] = {
        let [mut lengths, mut pitch, mut spectra] = Self::ALL;
        lengths.settings = Settings { table_ridge: 20.0, most_terms: 150, ..LENGTHS };
        pitch.settings = Settings { table_ridge: MELODY.ridge, most_terms: 150, ..MELODY };
        spectra.settings = Settings { table_ridge: 6.0, most_terms: 400, most_courses: 2500, ..SPECTRA };
        [lengths, pitch, spectra]
    };
    pub const FIRST_ADAPTED: [Self; 1] =
        [Self { title: "", courses: 0..PITCH, settings: Settings { table_ridge: 20.0, most_terms: 0, ..SPECTRA } }];
}

const SPECTRA: Settings = Settings {
    ridge: 15.0,
    table_ridge: 1.0,
    course_cost: 4.0,
    term_cost: 30.0,
    most_terms: 2000,
    most_courses: 19_000,
};
const LENGTHS: Settings = Settings { ridge: 60.0, course_cost: 15.0, term_cost: 0.0, most_terms: 600, ..SPECTRA };
const MELODY: Settings = Settings { ridge: 150.0, course_cost: 20.0, term_cost: 0.0, most_terms: 400, ..SPECTRA };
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
    /// It is for a whole phoneme or class, in any context.
    pub is_tabled: bool,
}

pub struct Regression {
    pub title: &'static str,
    pub courses: Range<usize>,
    /// For each labelled phoneme, its courses before any rule.
    pub table: Vec<Vec<Course>>,
    pub shifts: Vec<Shift>,
}

impl Regression {
    pub fn learn(group: &Group, examples: &Examples, is_cancelled: IsCancelled) -> Self {
        let phonemes = labelled_phonemes().count();
        let (means, mut shifts) = search(group, examples, 0..phonemes as u16, is_cancelled);
        let tabled: Vec<Shift> = shifts.drain(..=phonemes).collect();
        let row = |phoneme| {
            let mut courses = tabled[1 + questions::of_phoneme(examples.stand_in(phoneme))].courses.clone();
            add(&mut courses, &tabled[0].courses);
            add(&mut courses, &means);
            courses
        };
        Self {
            title: group.title,
            courses: group.courses.clone(),
            table: labelled_phonemes().map(row).collect(),
            shifts,
        }
    }

    /// For what a speaker does otherwise than another voice. It has no table: a rare phoneme changes as its class does.
    pub fn of_differences(
        group: &Group,
        examples: &Examples,
        questions: &Questions,
        is_cancelled: IsCancelled,
    ) -> Self {
        let (means, mut shifts) = search(group, examples, questions.of_classes_and_phonemes(), is_cancelled);
        add(&mut shifts[0].courses, &means);
        Self { title: group.title, courses: group.courses.clone(), table: Vec::new(), shifts }
    }

    /// The first question that a sound answers with yes is its phoneme.
    pub fn predict(&self, yeses: &[u16]) -> Vec<Course> {
        let row = self.table.get(usize::from(yeses[0]));
        let mut courses = row.cloned().unwrap_or_else(|| vec![[0.0; POINTS]; self.courses.len()]);
        self.shifts
            .iter()
            .filter(|shift| holds(&shift.answers, yeses))
            .for_each(|shift| add(&mut courses, &shift.courses));
        courses
    }
}

/// The mean of each course, and the terms about it: a constant, one for each of `tabled`, and those that are found.
fn search(
    group: &Group,
    Examples { sounds, yeses, .. }: &Examples,
    tabled: impl Iterator<Item = u16>,
    is_cancelled: IsCancelled,
) -> (Vec<Course>, Vec<Shift>) {
    let units: Vec<f32> = group.courses.clone().map(|course| spread(sounds, course) / importance(course)).collect();
    let mean_of = |course: usize| mean(sounds.iter().flat_map(|sound| sound.courses[course])).unwrap_or(0.0);
    let means: Vec<f32> = group.courses.clone().map(mean_of).collect();
    let mut rows = Vec::with_capacity(sounds.len() * units.len() * POINTS);
    for sound in sounds {
        for (index, course) in sound.courses[group.courses.clone()].iter().enumerate() {
            rows.extend(course.map(|number| (number - means[index]) / units[index]));
        }
    }
    let mut search = Search::new(group.settings, yeses, rows, tabled);
    search.run(is_cancelled);
    let mut course_cost = group.settings.course_cost;
    while search.courses() > group.settings.most_courses && !is_cancelled() {
        course_cost *= COST_STEP;
        search.settle(course_cost);
    }
    let shift = |term: &Term| {
        let courses = term.shifts.as_chunks::<POINTS>().0.iter().zip(&units);
        Shift {
            answers: term.answers.clone(),
            sounds: term.members.len(),
            courses: courses.map(|(course, unit)| course.map(|it| it * unit)).collect(),
            is_tabled: term.is_tabled,
        }
    };
    (means.into_iter().map(|mean| [mean; POINTS]).collect(), search.terms.iter().map(shift).collect())
}

pub fn add(sums: &mut [Course], courses: &[Course]) {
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
