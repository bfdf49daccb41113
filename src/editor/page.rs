//! The pages that the header chooses among.

use crate::plugin::Field;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Page {
    #[default]
    Script,
    Song,
    Phonemes,
    Pronunciations,
    Rules,
}

impl Page {
    /// The text that it edits.
    pub fn field(self) -> Field {
        match self {
            Self::Script | Self::Song | Self::Phonemes => Field::Script,
            Self::Pronunciations => Field::Pronunciations,
            Self::Rules => Field::Rules,
        }
    }
}
