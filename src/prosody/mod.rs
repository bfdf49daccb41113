//! How long each sound lasts at each rate, and the melody of the phrase.

mod layout;
mod melody;
mod timing;
mod tune;

pub use layout::Layout;
pub use melody::{Melody, ease};
pub use timing::{Length, Phase, Timing, frame_starts, phases_of};
pub use tune::write_tune;
