//! A playhead that the `position` parameter sets.

use super::{ReadPosition, TickContext, end_of_sound};
use crate::player::clock::approach;
use crate::player::scheduled_note::ScheduledNote;
use crate::program::{FRAME_MS, Pace};

/// Smooths the steps of a controller into a movement.
const LAG_MS: f32 = 15.0;
/// A move of more than this in one tick would rattle through the sounds between, so it is faded instead.
const LEAP_MS: f32 = 0.5 * FRAME_MS;

#[derive(Clone, Debug)]
pub struct Scrub {
    line: usize,
    position: f32,
}

impl Scrub {
    pub fn new(context: &TickContext) -> Self {
        Self { line: context.chosen_line(), position: context.controls.settings.position }
    }

    pub fn step<'a>(
        &mut self,
        note: &ScheduledNote,
        next: Option<&ScheduledNote>,
        context: &TickContext<'a>,
    ) -> Option<ReadPosition<'a>> {
        let next = next.filter(|next| next.beat <= context.now);
        let note = next.unwrap_or(note);
        if context.now >= note.release {
            return None;
        }
        let line = context.chosen_line();
        let (phrase, pace) = (context.phrase(line)?, Pace::Spoken(1.0));
        let length_ms = (phrase.ms_at(end_of_sound(phrase), pace) - 0.5 * FRAME_MS).max(0.0);

        let before = self.position;
        approach(&mut self.position, context.controls.settings.position, context.clock.share(LAG_MS));
        let leapt = (self.position - before).abs() * length_ms > LEAP_MS;
        Some(ReadPosition {
            jumped: std::mem::replace(&mut self.line, line) != line || leapt,
            took_next: next.is_some(),
            held_ms: Some(context.clock.ms(context.now.saturating_sub(note.beat)) as f32),
            ..ReadPosition::at(line, phrase, phrase.place_at(self.position * length_ms, pace), pace)
        })
    }
}
