//! The passes that turn one utterance into a phrase, in order.

use std::borrow::Cow;

use fearless_simd::{Level, dispatch};

use super::marks;
use crate::motion::courses::{self, Courses};
use crate::motion::{self, Method, Sources};
use crate::phoneme::Utterance;
use crate::program::{Frame, Pace, Phrase, Synthesizer, TAKE_RATES, Take, Takes};
use crate::prosody::{self, Layout, Length, Melody, Phase, Timing};
use crate::rules::{self, Column, RuleSet, Segment};

/// A rule set, with the passes that read their values from it.
pub struct Model {
    pub rules: Cow<'static, RuleSet>,
    timing: Timing,
    melody: Melody,
    motion: Motion,
    turn: Column,
    /// Wider ones only save time: the frames are the same to the last bit.
    instructions: Level,
}

enum Motion {
    Targets(Box<Sources>, Box<dyn Method>),
    Courses(Box<Courses>),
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
            motion: match rules.method() {
                courses::METHOD => Motion::Courses(Box::new(Courses::new(&rules))),
                _ => Motion::Targets(Box::new(Sources::new(&rules)), motion::method_of(&rules)?),
            },
            turn: Column::named(&rules, "turn"),
            instructions: Level::new(),
            rules,
        })
    }

    pub fn time(&self, utterance: Utterance) -> Timed {
        let segments = self.rules.apply(rules::segments_of(&utterance));
        let mut lengths: Vec<Length> = segments.iter().map(|segment| self.timing.length(segment)).collect();
        if let Motion::Targets(_, method) = &self.motion {
            method.time(&utterance, &segments, &mut lengths);
        }
        lengths.iter_mut().zip(&segments).for_each(|(length, segment)| *length = length.as_written(segment));
        Timed { utterance, segments, lengths }
    }

    pub fn phrase(&self, timed: Timed, takes: Takes) -> Phrase {
        let phases = prosody::phases_of(&timed.lengths);
        let segments = &timed.segments;
        let (synthesizer, (spoken, sung)) = match &self.motion {
            Motion::Targets(sources, method) => {
                let mut plan = sources.plan(segments, &phases);
                let draw = |layout: &Layout, frames: &mut Vec<Frame>| {
                    if layout.pace == Pace::Sung {
                        sources.hold_vowels(segments, &phases, &mut plan);
                    }
                    dispatch!(self.instructions, _ => plan.draw(layout, frames));
                    self.melody.add(layout, frames);
                    method.draw(layout, frames);
                };
                (Synthesizer::Classic, self.takes(&timed, &phases, takes, draw))
            }
            Motion::Courses(courses) => {
                let mut plan = dispatch!(self.instructions, _ => courses.plan(segments));
                let draw = |layout: &Layout, frames: &mut Vec<Frame>| {
                    if layout.pace == Pace::Sung {
                        dispatch!(self.instructions, _ => courses.hold_vowels(segments, &mut plan));
                    }
                    dispatch!(self.instructions, _ => courses.draw(&plan, layout, frames));
                    self.melody.add(layout, frames);
                };
                (Synthesizer::Mixed, self.takes(&timed, &phases, takes, draw))
            }
        };
        let turn = |segment: usize| self.turn.of(&segments[segment]).clamp(0.25, 0.75);
        Phrase {
            pieces: marks::pieces(segments, &phases),
            syllables: marks::syllables(&timed.utterance, segments, &phases, turn),
            spoken,
            sung,
            synthesizer,
            own_key: self.rules.own_key(),
            is_recorded: false,
            utterance: timed.utterance,
        }
    }

    /// The spoken takes and then the sung one, in that order, since singing changes the plan that `draw` reads.
    fn takes(
        &self,
        timed: &Timed,
        phases: &[Phase],
        takes: Takes,
        mut draw: impl FnMut(&Layout, &mut Vec<Frame>),
    ) -> ([Take; TAKE_RATES.len()], Take) {
        // One buffer for every take, which keeps it in the cache.
        let mut frames = Vec::new();
        let mut take = |pace| {
            if !takes.include(pace) {
                return Take::default();
            }
            let starts = prosody::frame_starts(&timed.lengths, pace);
            let layout = Layout::new(&timed.segments, phases, &starts, pace);
            draw(&layout, &mut frames);
            prosody::write_tune(&layout, &mut frames);
            dispatch!(self.instructions, _ => {
                motion::finish(&mut frames);
                Take::new(starts, &frames)
            })
        };
        (TAKE_RATES.map(|rate| take(Pace::Spoken(rate))), take(Pace::Sung))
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
