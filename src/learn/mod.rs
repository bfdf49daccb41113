//! Rules from recordings, by the method of ten Bosch, "Rule extraction for allophone synthesis" (IPO report
//! 783, 1991), sections 4 and 5. `docs/learning.md` is its manual.
//!
//! ```text
//! corpus → transcript → aligner ─┐
//!          textgrid → alignment ─┤
//!              analysis::tracks ─┴→ stylise → sounds → fitted_rules, shapes → fit → search → unfold → write
//!                                               ↑                                                 │
//!                                               └───────────────── resynthesis ←──────────────────┘
//! ```

pub mod agreement;
pub mod aligner;
pub mod alignment;
mod compare;
mod context;
mod convert;
mod corpus;
mod entry;
pub mod export;
mod fit;
mod fitted_rules;
mod formula;
mod labels;
mod learner;
mod numbers;
pub mod reading_list;
mod resynthesis;
mod search;
mod shapes;
mod sounds;
pub mod spreadsheet;
mod stylise;
pub mod table;
#[cfg(test)]
mod tests;
pub mod textgrid;
mod transcript;
mod unfold;
pub mod voice;
mod write;

pub use convert::convert;
pub use corpus::Corpus;
pub use fit::Size;
pub use learner::{CEILINGS_HZ, Error, Learner};

/// Long work asks this now and then, from any thread, and stops soon after it says yes.
pub type IsCancelled<'a> = &'a (dyn Fn() -> bool + Sync);
