//! How far long work has come, and the way to stop it.

use std::ops::Range;

#[derive(Debug, thiserror::Error)]
#[error("it was cancelled")]
pub struct Cancelled;

/// A stretch of the whole work.
#[derive(Clone)]
pub struct Progress<'a> {
    goes_on: &'a dyn Fn(f32) -> bool,
    shares: Range<f32>,
}

impl<'a> Progress<'a> {
    pub const UNWATCHED: Progress<'static> = Progress::new(&|_| true);

    /// `goes_on` is often given the share that is done, from 0 to 1, and stops the work by returning false.
    pub const fn new(goes_on: &'a dyn Fn(f32) -> bool) -> Self {
        Self { goes_on, shares: 0.0..1.0 }
    }

    pub fn part(&self, shares: Range<f32>) -> Self {
        Self { shares: self.of_whole(shares.start)..self.of_whole(shares.end), ..*self }
    }

    pub fn report(&self, done: usize, all: usize) -> Result<(), Cancelled> {
        let share = (done as f32 / all.max(1) as f32).min(1.0);
        (self.goes_on)(self.of_whole(share)).then_some(()).ok_or(Cancelled)
    }

    /// The result of each of `count` steps.
    pub fn map<T>(&self, count: usize, mut step: impl FnMut(usize) -> T) -> Result<Vec<T>, Cancelled> {
        (0..count).map(|index| self.report(index, count).map(|()| step(index))).collect()
    }

    fn of_whole(&self, share: f32) -> f32 {
        self.shares.start + share * (self.shares.end - self.shares.start)
    }
}
