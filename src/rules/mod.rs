//! The rule language: parse, apply, explain and check.

mod segment;

pub use segment::{Segment, ValueId, segments_of};
