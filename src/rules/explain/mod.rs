//! The parts of a rule, and of a trace, that bear on one value.

mod excerpt;
mod history;

pub use excerpt::Excerpts;
pub use history::{Revision, Subject};
