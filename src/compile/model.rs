//! The passes that turn one utterance into a phrase, in order.

use std::borrow::Cow;

use fearless_simd::{Level, dispatch};

use super::marks;
use crate::motion::{self, Method, SourcePlan, Sources};
use crate::phoneme::Utterance;
use crate::program::{Frame, Pace, Phrase, TAKE_RATES, Take, Takes};
use crate::prosody::{self, Layout, Length, Melody, Phase, Timing};
use crate::rules::{self, Column, RuleSet, Segment};

/// A rule set, with the passes that read their values from it.
pub struct Model {
    pub rules: Cow<'static, RuleSet>,
    timing: Timing,
    melody: Melody,
    sources: Sources,
    method: Box<dyn Method>,
    turn: Column,
    /// Wider ones only save time: the frames are the same to the last bit.
    instructions: Level,
}

/// An utterance with its rules applied and its lengths known, but no frames yet.
pub struct Timed {
    utterance: Utterance,
    segments: Vec<Segment>,
    lengths: Vec<Length>,
}

impl Timed {
    pub fn duration_ms(&self) -> f64 {
        self.lengths.iter().flat_map(|length| length.ms).map(f64::from).sum()
    }
}

impl Model {
    /// `None` if the rules name a method that does not exist.
    pub fn new(rules: Cow<'static, RuleSet>) -> Option<Self> {
        Some(Self {
            timing: Timing::new(&rules),
            melody: Melody::new(&rules),
            sources: Sources::new(&rules),
            method: motion::method_of(&rules)?,
            turn: Column::named(&rules, "turn"),
            instructions: Level::new(),
            rules,
        })
    }

    pub fn time(&self, utterance: Utterance) -> Timed {
        let segments = self.rules.apply(rules::segments_of(&utterance));
        let mut lengths: Vec<Length> = segments.iter().map(|segment| self.timing.length(segment)).collect();
        self.method.time(&utterance, &segments, &mut lengths);
        lengths.iter_mut().zip(&segments).for_each(|(length, segment)| *length = length.as_written(segment));
        Timed { utterance, segments, lengths }
    }

    pub fn phrase(&self, timed: Timed, takes: Takes) -> Phrase {
        let phases = prosody::phases_of(&timed.lengths);
        let mut sources = self.sources.plan(&timed.segments, &phases);
        // One buffer for every take, which keeps it in the cache.
        let mut frames = Vec::new();
        let mut take = |sources: &SourcePlan, pace| {
            if takes.include(pace) { self.take(&timed, &phases, sources, pace, &mut frames) } else { Take::default() }
        };
        let spoken = TAKE_RATES.map(|rate| take(&sources, Pace::Spoken(rate)));
        if takes.include(Pace::Sung) {
            self.sources.hold_vowels(&timed.segments, &phases, &mut sources);
        }
        Phrase {
            pieces: marks::pieces(&timed.segments, &phases),
            syllables: marks::syllables(&timed.utterance, &timed.segments, &phases, self.turn),
            spoken,
            sung: take(&sources, Pace::Sung),
            utterance: timed.utterance,
        }
    }

    fn take(&self, timed: &Timed, phases: &[Phase], sources: &SourcePlan, pace: Pace, frames: &mut Vec<Frame>) -> Take {
        let starts = prosody::frame_starts(&timed.lengths, pace);
        let layout = Layout::new(&timed.segments, phases, &starts, pace);
        dispatch!(self.instructions, _ => sources.draw(&layout, frames));
        self.melody.add(&layout, frames);
        self.method.draw(&layout, frames);
        prosody::write_tune(&layout, frames);
        dispatch!(self.instructions, _ => {
            motion::finish(frames);
            Take::new(starts, frames)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::reading;
    use crate::program::Place;

    #[test]
    fn every_instruction_set_draws_the_same_frames() {
        let mut model = Model::new(Cow::Borrowed(rules::model("modern").unwrap())).unwrap();
        let reading = reading::read("Which strange bags are mine?", &Default::default()).next().unwrap();
        let mut frames_with = |instructions| {
            model.instructions = instructions;
            let phrase = model.phrase(model.time(reading.utterance.clone()), Takes::All);
            let places = (0..16 * phrase.pieces.len()).map(|step| Place(step as f64 / 16.0));
            let paces = [Pace::Sung, Pace::Spoken(0.7), Pace::Spoken(3.0)];
            places.map(|place| paces.map(|pace| phrase.frame_at(place, pace))).collect::<Vec<_>>()
        };
        let plain = frames_with(Level::baseline());
        for instructions in crate::testing::instruction_sets() {
            assert!(frames_with(instructions) == plain, "{instructions:?}");
        }
    }
}
