//! Which syllable a note sings: the next in the count, or the one that is pinned at its place. After a start, a
//! loop or a jump, the count is found again from the notes that are remembered.

mod cursor;
mod marks;
mod memory;
mod recorder;
mod tracker;

pub use cursor::{LOWEST_SUNG_KEY, Lyric};
pub use memory::SongMemory;
#[cfg(feature = "plugin")]
pub use memory::{MAX_NOTES, RememberedNote};
pub use tracker::LyricTracker;
