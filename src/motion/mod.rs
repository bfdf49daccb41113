//! From each segment's targets to tracks: one file for each method, behind one trait.

mod curve;
mod modern;
mod sources;
mod targets;
mod units;

use crate::program::Frame;
use crate::prosody::{Layout, Length};
use crate::rules::{RuleSet, Segment};
pub use sources::Sources;
pub use units::finish;

/// A way of moving from sound to sound.
pub trait Method: Send + Sync {
    /// Changes the lengths that the rules gave, for a method that does its own timing.
    fn time(&self, _segments: &[Segment], _lengths: &mut [Length]) {}

    /// Draws the formants. The frames come with the sources and the melody, which a method may draw
    /// again, and their levels are still in decibels.
    fn draw(&self, layout: &Layout, frames: &mut [Frame]);
}

/// The method that a rule set names, if there is one of that name.
pub fn method_of(rules: &RuleSet) -> Option<Box<dyn Method>> {
    match rules.method() {
        "modern" => Some(Box::new(modern::Modern::new(rules))),
        _ => None,
    }
}
