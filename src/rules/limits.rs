//! How large a rule file may be. `docs/limits.md` lists these.

/// Bytes in a user's rule file.
pub const FILE_BYTES: usize = 1 << 20;
/// Bytes in one line, without its comment.
pub const LINE_BYTES: usize = 4096;
/// Bytes in a name.
pub const NAME_BYTES: usize = 64;
/// Rules in a model and a user's file together.
pub const RULES: usize = 20_000;
/// Phonemes and allophones together.
pub const SYMBOLS: usize = 128;
/// Values that each segment has.
pub const VALUES: usize = 256;
/// Free variables, and likewise named sets.
pub const NAMES: usize = 1024;
/// Contexts and exceptions in one rule.
pub const CONTEXTS: usize = 16;
/// Classes and boundaries on one side of a focus.
pub const CONTEXT_ELEMENTS: usize = 30;
/// Alternatives in one class that differ in their features of the situation.
pub const CLASS_TERMS: usize = 64;
/// Pairs of alternatives that the classes of one file may combine.
pub const CLASS_STEPS: usize = 1_000_000;
/// Depth of parentheses.
pub const NESTING: usize = 32;
/// How far `table(n)` and `current(n)` look.
pub const NEIGHBOUR_DISTANCE: usize = 30;
/// Symbols that one rule puts in one place.
pub const REPLACEMENT_SYMBOLS: usize = 8;
/// How many times longer than it began a phrase may grow.
pub const GROWTH: usize = 8;
/// The size of any number, written or computed.
pub const MAGNITUDE: f32 = 1e9;
/// Faults reported for one file.
pub const FAULTS: usize = 100;
/// Overlapping sisters reported for one file.
pub const OVERLAPS: usize = 1000;
/// Steps that checking or rewriting one file may take.
pub const CHECK_STEPS: usize = 100_000_000;
/// States that one question about contexts may visit.
pub const CHECK_STATES: usize = 200_000;
