//! Ten Bosch's search for a polynomial in a sound's features, made for whole courses and thousands of terms.
//!
//! A term is a product of answers, and adds a course to each quantity for which that clearly lowers the error. New
//! terms are old ones with one answer more (after Friedman 1991). After each round all are fitted again, one at a
//! time, with ridge regression.

use std::collections::HashSet;

use fearless_simd::{Level, dispatch};

use super::threads;
use crate::learn::IsCancelled;
use crate::motion::courses::POINTS;

const MOST_ANSWERS: usize = 4;
const LEAST_SOUNDS: usize = 6;
/// In each round so many terms are extended, each in so many ways, and so many of the results are kept.
const PARENTS: usize = 300;
const CHILDREN: usize = 3;
const NEW_TERMS: usize = 120;
/// A round keeps no term that gains less than this share of its best, since better ones may yet be found.
const LEAST_SHARE_OF_BEST: f32 = 0.1;
const FINAL_SWEEPS: usize = 12;

/// A question, and whether the answer is yes.
pub type Answer = (u16, bool);

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// A term is shrunk as if so many more sounds had shown no effect.
    pub ridge: f32,
    /// The same for those that are there from the start.
    pub table_ridge: f32,
    /// By how much a course, and a term, must lower the sum of squared errors.
    pub course_cost: f32,
    pub term_cost: f32,
    pub most_terms: usize,
    /// In all terms but those. It leaves room in a rule file for the rest, and for a user's changes.
    pub most_courses: usize,
}

#[derive(Clone, Debug)]
pub struct Term {
    /// In order.
    pub answers: Vec<Answer>,
    /// The sounds that it applies to.
    pub members: Vec<u32>,
    /// Five numbers for each quantity.
    pub shifts: Vec<f32>,
    /// It is part of a table, so its courses cost nothing.
    pub is_tabled: bool,
    /// What its best extension gained when last tried.
    promise: f32,
}

pub struct Search<'a> {
    settings: Settings,
    /// For each sound, the questions whose answer is yes, in order.
    yeses: &'a [Vec<u16>],
    questions: usize,
    /// The numbers in a row.
    width: usize,
    /// A row for each sound: what the terms leave unexplained.
    residuals: Vec<f32>,
    pub terms: Vec<Term>,
    /// The members of each term, since two terms with the same ones are one.
    known: HashSet<Vec<u32>>,
}

pub fn holds(answers: &[Answer], yeses: &[u16]) -> bool {
    answers.iter().all(|(question, yes)| yeses.binary_search(question).is_ok() == *yes)
}

impl<'a> Search<'a> {
    /// `rows` has one row for each sound. The constant and each of `tabled` are terms from the start.
    pub fn new(settings: Settings, yeses: &'a [Vec<u16>], rows: Vec<f32>, tabled: impl Iterator<Item = u16>) -> Self {
        let questions = yeses.iter().flatten().max().map_or(0, |&last| usize::from(last) + 1);
        let width = rows.len() / yeses.len();
        let mut search =
            Self { settings, yeses, questions, width, residuals: rows, terms: Vec::new(), known: HashSet::new() };
        for answers in std::iter::once(Vec::new()).chain(tabled.map(|question| vec![(question, true)])) {
            let members = search.members(&answers, 0..yeses.len() as u32);
            search.add(answers, members, true);
        }
        search
    }

    /// Adds terms until no more are worth their cost, and then drops those that others have made needless.
    pub fn run(&mut self, is_cancelled: IsCancelled) {
        let mut is_fresh = false;
        while self.terms.len() < self.settings.most_terms && !is_cancelled() {
            if self.round() > 0 {
                self.sweep();
            } else if std::mem::replace(&mut is_fresh, true) {
                break;
            } else {
                self.terms.iter_mut().for_each(|term| term.promise = f32::INFINITY);
            }
        }
        if !is_cancelled() {
            self.settle(self.settings.course_cost);
        }
    }

    /// Fits the terms again, with this cost for a course.
    pub fn settle(&mut self, course_cost: f32) {
        self.settings.course_cost = course_cost;
        (0..FINAL_SWEEPS).for_each(|_| self.sweep());
        self.terms.retain(|term| term.is_tabled || term.shifts.iter().any(|&shift| shift != 0.0));
    }

    /// How many courses the terms change, beyond the table.
    pub fn courses(&self) -> usize {
        let rules = self.terms.iter().filter(|term| !term.is_tabled);
        rules.flat_map(|term| term.shifts.as_chunks().0).filter(|course| square(course) > 0.0).count()
    }

    /// Says how many terms were added.
    fn round(&mut self) -> usize {
        let is_open = |&index: &usize| {
            self.terms[index].answers.len() < MOST_ANSWERS && self.terms[index].promise > self.settings.term_cost
        };
        let mut parents: Vec<usize> = (0..self.terms.len()).filter(is_open).collect();
        parents.sort_by(|&a, &b| self.terms[b].promise.total_cmp(&self.terms[a].promise));
        let untried = parents.iter().filter(|&&parent| self.terms[parent].promise.is_infinite()).count();
        parents.truncate(PARENTS.max(untried));
        let found =
            threads::map(&parents, |&parent| dispatch!(Level::new(), _ => self.extensions(&self.terms[parent])));

        let mut candidates = Vec::new();
        for (parent, extensions) in parents.into_iter().zip(found) {
            self.terms[parent].promise = extensions.first().map_or(0.0, |&(gain, _)| gain);
            candidates.extend(extensions.into_iter().map(|(gain, answer)| (gain, parent, answer)));
        }
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        let best = candidates.get(NEW_TERMS / 10).or(candidates.first()).map_or(0.0, |&(gain, ..)| gain);
        let (least, before) = (self.settings.term_cost.max(LEAST_SHARE_OF_BEST * best), self.terms.len());
        for (hoped, parent, answer) in candidates {
            if hoped <= least || self.terms.len() == self.settings.most_terms.min(before + NEW_TERMS) {
                break;
            }
            let members = self.members(&[answer], self.terms[parent].members.iter().copied());
            // An earlier candidate may have explained the same thing.
            if !self.known.contains(&members) && self.gain(&self.sums(&members), members.len()) > least.max(0.5 * hoped)
            {
                let mut answers = [&self.terms[parent].answers[..], &[answer]].concat();
                answers.sort_unstable();
                self.add(answers, members, false);
            }
        }
        self.terms.len() - before
    }

    /// The answers that would gain most if added to a term's, the best first.
    #[inline(always)]
    fn extensions(&self, term: &Term) -> Vec<(f32, Answer)> {
        let (mut sums, mut counts) = (vec![0.0; self.questions * self.width], vec![0; self.questions]);
        for &member in &term.members {
            let row = self.row(member);
            for &question in &self.yeses[member as usize] {
                counts[usize::from(question)] += 1;
                add_to(&mut sums[usize::from(question) * self.width..][..self.width], row);
            }
        }
        let (whole, all) = (self.sums(&term.members), term.members.len());
        let mut found = Vec::new();
        for (question, (sums, count)) in (0..).zip(sums.chunks_exact_mut(self.width).zip(counts)) {
            // The smaller side is the exception, and the term that is there already serves the other.
            let yes = 2 * count <= all;
            let count = if yes { count } else { all - count };
            if count >= LEAST_SOUNDS {
                if !yes {
                    sums.iter_mut().zip(&whole).for_each(|(sum, whole)| *sum = whole - *sum);
                }
                found.push((self.gain(sums, count), (question, yes)));
            }
        }
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        found.dedup_by(|a, b| a.0 == b.0);
        found.truncate(CHILDREN);
        found
    }

    fn add(&mut self, answers: Vec<Answer>, members: Vec<u32>, is_tabled: bool) {
        self.known.insert(members.clone());
        self.terms.push(Term { answers, members, shifts: vec![0.0; self.width], is_tabled, promise: f32::INFINITY });
        self.refit(self.terms.len() - 1);
    }

    fn sweep(&mut self) {
        dispatch!(Level::new(), _ => for term in 0..self.terms.len() { self.refit(term) });
    }

    #[inline(always)]
    fn refit(&mut self, index: usize) {
        let term = &self.terms[index];
        let (mut changes, count) = (self.sums(&term.members), term.members.len() as f32);
        let (ridge, cost) = if term.is_tabled {
            (self.settings.table_ridge, 0.0)
        } else {
            (self.settings.ridge, self.settings.course_cost)
        };
        let term = &mut self.terms[index];
        for (shifts, changes) in term.shifts.chunks_exact_mut(POINTS).zip(changes.chunks_exact_mut(POINTS)) {
            let sums: [f32; POINTS] = std::array::from_fn(|point| changes[point] + count * shifts[point]);
            let is_worth_it = square(&sums) / (count + ridge) > cost;
            for point in 0..POINTS {
                let shift = if is_worth_it { sums[point] / (count + ridge) } else { 0.0 };
                changes[point] = std::mem::replace(&mut shifts[point], shift) - shift;
            }
        }
        for &member in &term.members {
            add_to(&mut self.residuals[member as usize * self.width..][..self.width], &changes);
        }
    }

    /// By how much a new term would lower the error, beyond the cost of its courses.
    #[inline(always)]
    fn gain(&self, sums: &[f32], count: usize) -> f32 {
        let Settings { ridge, course_cost, .. } = self.settings;
        sums.as_chunks().0.iter().map(|course| (square(course) / (count as f32 + ridge) - course_cost).max(0.0)).sum()
    }

    fn members(&self, answers: &[Answer], among: impl Iterator<Item = u32>) -> Vec<u32> {
        among.filter(|&sound| holds(answers, &self.yeses[sound as usize])).collect()
    }

    #[inline(always)]
    fn sums(&self, members: &[u32]) -> Vec<f32> {
        let mut sums = vec![0.0; self.width];
        for &member in members {
            add_to(&mut sums, self.row(member));
        }
        sums
    }

    #[inline(always)]
    fn row(&self, sound: u32) -> &[f32] {
        &self.residuals[sound as usize * self.width..][..self.width]
    }
}

#[inline(always)]
fn add_to(sums: &mut [f32], row: &[f32]) {
    for (sum, number) in sums.iter_mut().zip(row) {
        *sum += number;
    }
}

#[inline(always)]
fn square(course: &[f32; POINTS]) -> f32 {
    course.iter().map(|number| number * number).sum()
}
