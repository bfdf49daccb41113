//! The sounds of General American, their features, and words made of them.

mod features;
mod inventory;
mod syllables;
mod utterance;

pub use features::Features;
pub use inventory::Phoneme;
pub use syllables::syllabify;
pub use utterance::{Boundary, Delivery, Phone, Prominence, Role, Stress, Syllable, Utterance, Word};
pub use utterance::{REFERENCE_HZ, REFERENCE_KEY, Written, WrittenPitch};
