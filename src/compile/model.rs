//! The passes that turn one utterance into a phrase, in order.

use super::marks;
use crate::motion::{self, Method, SourcePlan, Sources};
use crate::phoneme::Utterance;
use crate::program::{Pace, Phrase, TAKE_RATES, Take, Takes};
use crate::prosody::{self, Layout, Length, Melody, Phase, Timing};
use crate::rules::{self, Column, RuleSet, Segment};

/// A rule set, with the passes that read their values from it.
pub struct Model {
    pub rules: RuleSet,
    timing: Timing,
    melody: Melody,
    sources: Sources,
    method: Box<dyn Method>,
    turn: Column,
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
    pub fn new(rules: RuleSet) -> Option<Self> {
        Some(Self {
            timing: Timing::new(&rules),
            melody: Melody::new(&rules),
            sources: Sources::new(&rules),
            method: motion::method_of(&rules)?,
            turn: Column::named(&rules, "turn"),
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
        let spoken = TAKE_RATES.map(|rate| self.take(&timed, &phases, &sources, Pace::Spoken(rate), takes));
        if takes.include(Pace::Sung) {
            self.sources.hold_vowels(&timed.segments, &phases, &mut sources);
        }
        Phrase {
            pieces: marks::pieces(&timed.segments, &phases),
            syllables: marks::syllables(&timed.utterance, &timed.segments, &phases, self.turn),
            spoken,
            sung: self.take(&timed, &phases, &sources, Pace::Sung, takes),
            utterance: timed.utterance,
        }
    }

    fn take(&self, timed: &Timed, phases: &[Phase], sources: &SourcePlan, pace: Pace, takes: Takes) -> Take {
        if !takes.include(pace) {
            return Take::default();
        }
        let starts = prosody::frame_starts(&timed.lengths, pace);
        let layout = Layout::new(&timed.segments, phases, &starts, pace);
        let mut frames = sources.draw(&layout);
        self.melody.add(&layout, &mut frames);
        self.method.draw(&layout, &mut frames);
        prosody::write_tune(&layout, &mut frames);
        motion::finish(&mut frames);
        Take::new(starts, &frames)
    }
}
