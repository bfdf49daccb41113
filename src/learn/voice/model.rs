//! All that rules predict of a sound: from nothing, or from what a [`Base`](super::base::Base) gives it.

use super::base::{self, Factors};
use super::questions::Questions;
use super::regression::{self, Group, Regression};
use super::sounds::{COURSES, Course, Examples};
use crate::learn::IsCancelled;

pub struct Model {
    /// On the base's courses, if there is one. The regressions then give what the speaker does otherwise.
    pub factors: Option<Factors>,
    pub regressions: Vec<Regression>,
}

impl Model {
    pub fn learn(groups: &[Group], examples: &Examples, questions: &Questions, is_cancelled: IsCancelled) -> Self {
        if examples.bases.is_empty() {
            let regressions = groups.iter().map(|group| Regression::learn(group, examples, is_cancelled)).collect();
            return Self { factors: None, regressions };
        }
        let factors = base::factors(examples.sounds.iter().zip(&examples.bases));
        let mut left = examples.clone();
        for (sound, base) in left.sounds.iter_mut().zip(&examples.bases) {
            regression::add(&mut sound.courses, &scaled(base, &factors.map(|factor| -factor)));
        }
        let learn = |group| Regression::of_differences(group, &left, questions, is_cancelled);
        Self { factors: Some(factors), regressions: groups.iter().map(learn).collect() }
    }

    pub fn predict(&self, yeses: &[u16], base: Option<&[Course; COURSES]>) -> [Course; COURSES] {
        let mut courses =
            base.zip(self.factors.as_ref()).map_or([[0.0; _]; _], |(base, factors)| scaled(base, factors));
        for regression in &self.regressions {
            regression::add(&mut courses[regression.courses.clone()], &regression.predict(yeses));
        }
        courses
    }
}

fn scaled(courses: &[Course; COURSES], factors: &Factors) -> [Course; COURSES] {
    std::array::from_fn(|course| courses[course].map(|number| factors[course] * number))
}
