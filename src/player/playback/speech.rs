//! A playhead that runs through a whole phrase.

use super::{ReadPosition, TickContext, end_of_sound};
use crate::player::scheduled_note::{ScheduledNote, Task};
use crate::program::{Pace, Phrase, Place};

/// A repeat is dropped if the note ends this soon after it began: the note was meant to end with the loop.
const LATE_RELEASE_MS: f64 = 40.0;

#[derive(Clone, Debug)]
pub struct Speech {
    line: usize,
    place: Place,
    /// Under sync, the share of the phrase's beats that is still to come.
    share_left: Option<f64>,
    repeated_at: Option<u64>,
}

impl Speech {
    pub fn new(line: usize) -> Self {
        Self { line, place: Place::default(), share_left: None, repeated_at: None }
    }

    #[inline(always)]
    pub fn step<'a>(
        &mut self,
        note: &ScheduledNote,
        next: Option<&ScheduledNote>,
        context: &TickContext<'a>,
    ) -> Option<ReadPosition<'a>> {
        let next = next.filter(|next| next.beat <= context.now);
        let note = next.unwrap_or(note);
        let settings = &context.controls.settings;
        let held = context.now < note.release;
        let is_late = |repeated_at| context.clock.ms(note.release.saturating_sub(repeated_at)) < LATE_RELEASE_MS;
        if !held && (settings.gate || self.repeated_at.is_some_and(is_late)) {
            return None;
        }
        let switched = held && note.task == Task::SayChosen && self.line != context.chosen_line();
        if switched {
            *self = Self::new(context.chosen_line());
        }

        let (phrase, tick_ms) = (context.phrase(self.line)?, context.clock.ms(context.clock.tick as u64));
        let (pace, wrapped) = match settings.sync {
            0 => self.run_freely(phrase, tick_ms, settings.rate),
            beats => self.run_in_time(phrase, tick_ms, f64::from(beats) * 60_000.0 / context.controls.tempo),
        };
        if wrapped {
            if !(held && settings.looping) || matches!(note.task, Task::Preview(_)) {
                return None;
            }
            self.repeated_at = Some(context.now);
        }
        let jumped = switched || wrapped;
        Some(ReadPosition {
            jumped,
            took_next: next.is_some(),
            ..ReadPosition::at(self.line, phrase, self.place, pace)
        })
    }

    /// Moves on at a rate. Returns the pace, and whether the playhead went round to the start.
    #[inline(always)]
    fn run_freely(&mut self, phrase: &Phrase, tick_ms: f64, rate: f32) -> (Pace, bool) {
        let pace = Pace::Spoken(rate);
        let place = phrase.advance(self.place, tick_ms, pace);
        let wrapped = place >= phrase.end();
        (self.place, self.share_left) = (if wrapped { Place::default() } else { place }, None);
        (pace, wrapped)
    }

    /// The same, for a phrase that is to last `wanted_ms`. What is left of it is fitted to what is left of its
    /// beats, so it ends on time even if the tempo changes or is beyond the range of rates.
    fn run_in_time(&mut self, phrase: &Phrase, tick_ms: f64, wanted_ms: f64) -> (Pace, bool) {
        let end = end_of_sound(phrase);
        let pace = Pace::Spoken(phrase.ms_at(end, Pace::Spoken(1.0)) / wanted_ms as f32);
        let whole_ms = f64::from(phrase.ms_at(end, pace)).max(1.0);
        let left_ms = (whole_ms - f64::from(phrase.ms_at(self.place, pace))).max(0.0);

        let (share_left, tick_share) = (self.share_left.unwrap_or(left_ms / whole_ms), tick_ms / wanted_ms);
        let wrapped = tick_share >= share_left;
        if wrapped {
            // The rest of the tick goes to the repeat, so that a loop does not drift from the beat.
            let overrun = (tick_share - share_left).fract();
            self.place = phrase.advance(Place::default(), overrun * whole_ms, pace);
            self.share_left = Some(1.0 - overrun);
        } else {
            self.place = phrase.advance(self.place, left_ms * tick_share / share_left, pace);
            self.share_left = Some(share_left - tick_share);
        }
        (pace, wrapped)
    }
}
