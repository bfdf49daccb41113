//! The rule language: parse, apply, explain and check. `docs/rules.md` is its manual.
//!
//! It follows ten Bosch, "Rule extraction for allophone synthesis" (IPO report 783, 1991): a table of
//! default values, then a sequence of rules, each with a focus, a context and actions.

mod apply;
pub mod check;
mod class;
mod column;
mod edit;
mod embedded;
pub mod explain;
mod expression;
mod index;
pub mod limits;
mod matcher;
mod parse;
mod pattern;
mod places;
mod rule;
mod rule_set;
mod segment;
mod situation;
mod table;
mod tape;
#[cfg(test)]
mod tests;
mod trace;

pub use column::Column;
pub use embedded::{file_names, file_text, model, model_names};
pub use parse::with_variable;
pub use rule::{COURSE_SUFFIXES, Origin};
pub use rule_set::{RuleSet, Variable};
pub use segment::{Segment, ValueId, segments_of};
pub use trace::{Cause, Step, Traced};
