//! A playhead that runs through a whole phrase.

use super::{Scene, Spot, end_of_sound};
use crate::player::cue::{Cue, Task};
use crate::program::{Pace, Phrase, Place};

/// A repeat is dropped if the note ends this soon after it began: the note was meant to end with the loop.
const LATE_RELEASE_MS: f64 = 40.0;

#[derive(Clone, Debug)]
pub struct Speech {
    line: usize,
    place: Place,
    repeated_at: Option<u64>,
}

/// How fast a phrase goes, and how far.
struct Run {
    pace: Pace,
    /// The phrase's milliseconds in one tick. Beyond the range of rates, this is all that changes.
    tick_ms: f64,
    end: Place,
}

impl Run {
    fn of(phrase: &Phrase, scene: &Scene) -> Self {
        let (settings, tick_ms) = (&scene.panel.settings, scene.clock.ms(scene.clock.tick as u64));
        if settings.sync == 0 {
            return Self { pace: Pace::Spoken(settings.rate), tick_ms, end: phrase.end() };
        }
        let end = end_of_sound(phrase);
        let wanted_ms = f64::from(settings.sync) * 60_000.0 / scene.panel.tempo;
        let pace = Pace::Spoken(phrase.ms_at(end, Pace::Spoken(1.0)) / wanted_ms as f32);
        Self { pace, tick_ms: tick_ms * f64::from(phrase.ms_at(end, pace)) / wanted_ms, end }
    }
}

impl Speech {
    pub fn new(line: usize) -> Self {
        Self { line, place: Place::default(), repeated_at: None }
    }

    pub fn step<'a>(&mut self, cue: &Cue, scene: &Scene<'a>) -> Option<Spot<'a>> {
        let settings = &scene.panel.settings;
        let held = scene.now < cue.release;
        let is_late = |repeated_at| scene.clock.ms(cue.release.saturating_sub(repeated_at)) < LATE_RELEASE_MS;
        if !held && (settings.gate || self.repeated_at.is_some_and(is_late)) {
            return None;
        }
        let mut jumped = held && cue.task == Task::SayChosen && self.line != scene.chosen_line();
        if jumped {
            *self = Self::new(scene.chosen_line());
        }

        let phrase = scene.phrase(self.line)?;
        let Run { pace, tick_ms, end } = Run::of(phrase, scene);
        let mut place = phrase.advance(self.place, tick_ms, pace);
        if place >= end {
            if !(held && settings.looping) || matches!(cue.task, Task::Preview(_)) {
                return None;
            }
            // The rest of the tick goes to the repeat, so that a loop does not drift from the beat.
            let left_ms = f64::from(phrase.ms_at(end, pace) - phrase.ms_at(self.place, pace));
            place = phrase.advance(Place::default(), (tick_ms - left_ms).max(0.0).min(tick_ms), pace);
            (self.repeated_at, jumped) = (Some(scene.now), true);
        }
        self.place = place;
        Some(Spot { line: self.line, phrase, place, pace, jumped, took_next: false, held_ms: None })
    }
}
