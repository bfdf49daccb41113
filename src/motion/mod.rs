//! From each segment's targets to tracks: one file for each method, behind one trait.

pub mod courses;
mod curve;
mod damped;
mod formants;
mod haskins;
mod holmes;
mod imaizumi;
mod modern;
mod polyline;
mod rabiner;
mod sources;
mod targets;
#[cfg(test)]
mod tests;
mod units;

use crate::phoneme::Utterance;
use crate::program::Frame;
use crate::prosody::{Layout, Length};
use crate::rules::{RuleSet, Segment};
pub use sources::Sources;
pub use units::finish;

/// A way of moving the classic synthesizer from sound to sound.
pub trait Method: Send + Sync {
    /// Changes the lengths that the rules gave, for a method that does its own timing.
    fn time(&self, _utterance: &Utterance, _segments: &[Segment], _lengths: &mut [Length]) {}

    /// Draws the formants. The frames come with the sources and the melody, which a method may draw
    /// again, and their levels are still in decibels.
    fn draw(&self, layout: &Layout, frames: &mut [Frame]);
}

/// The method that a rule set names, if there is one of that name.
pub fn method_of(rules: &RuleSet) -> Option<Box<dyn Method>> {
    match rules.method() {
        "modern" => Some(Box::new(modern::Modern::new(rules))),
        "haskins" => Some(Box::new(haskins::Haskins::new(rules))),
        "holmes" => Some(Box::new(holmes::Holmes::new(rules))),
        "rabiner" => Some(Box::new(rabiner::Rabiner::new(rules))),
        "imaizumi" => Some(Box::new(imaizumi::Imaizumi::new(rules))),
        _ => None,
    }
}
