//! The voices that have something to do, in the order in which it is due.

use std::collections::VecDeque;

use super::MAX_VOICES;
use super::clock::NEVER;

/// Times and the indices of voices, in order. Each voice is in it once at most, so it never grows.
pub struct Queue(VecDeque<(u64, usize)>);

impl Default for Queue {
    fn default() -> Self {
        Self(VecDeque::with_capacity(MAX_VOICES + 1))
    }
}

impl Queue {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn push(&mut self, due: u64, voice: usize) {
        match self.0.back() {
            _ if due == NEVER => {}
            Some(&last) if last > (due, voice) => {
                self.0.insert(self.0.partition_point(|&it| it < (due, voice)), (due, voice))
            }
            // A voice that has just had its tick is almost always the last to need another.
            _ => self.0.push_back((due, voice)),
        }
    }

    pub fn pop_before(&mut self, end: u64) -> Option<(u64, usize)> {
        self.0.pop_front_if(|(due, _)| *due < end)
    }
}
