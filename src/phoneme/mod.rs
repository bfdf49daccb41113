//! The sounds of General American, their features, and words made of them.

mod features;
mod inventory;
mod utterance;

pub use features::Features;
pub use inventory::Phoneme;
pub use utterance::{Boundary, Delivery, Phone, Prominence, Role, Stress, Syllable, Utterance, Word};
pub use utterance::{REFERENCE_KEY, Written, WrittenPitch};
