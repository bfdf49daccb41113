//! The features that a segment has from its place in the phrase, rather than from its symbol.

use crate::phoneme::{Prominence, Role, Stress};

/// A set of features of the situation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Situation(u32);

macro_rules! features {
    ($($constant:ident $name:literal $bit:literal,)+) => {
        impl Situation {
            $(pub const $constant: Self = Self(1 << $bit);)+
            /// Every feature, under the name that rule files use.
            pub const NAMED: &[(&str, Self)] = &[$(($name, Self::$constant)),+];
        }
    };
}

features! {
    STRESSED "stressed" 0,
    UNSTRESSED "unstressed" 1,
    PRIMARY "primary" 2,
    SECONDARY "secondary" 3,
    TERTIARY "tertiary" 4,
    QUATERNARY "quaternary" 5,
    ONSET "onset" 6,
    NUCLEUS "nucleus" 7,
    CODA "coda" 8,
    FUNCTION "function" 9,
    CONTENT "content" 10,
    EMPHATIC "emphatic" 11,
    ACCENTED "accented" 12,
    WORD_INITIAL "word_initial" 13,
    WORD_FINAL "word_final" 14,
    FIRST_SYLLABLE "first_syllable" 15,
    LAST_SYLLABLE "last_syllable" 16,
    PHRASE_FINAL "phrase_final" 17,
    QUESTION "question" 18,
    COMMA "comma" 19,
    LAST "last" 20,
}

impl Situation {
    pub const NONE: Self = Self(0);

    /// What every sound of a syllable has from its stress and its word's prominence.
    pub fn of_syllable(stress: Stress, prominence: Prominence) -> Self {
        let level = match stress {
            Stress::Unstressed => Self::UNSTRESSED,
            Stress::Quaternary => Self::STRESSED | Self::QUATERNARY,
            Stress::Tertiary => Self::STRESSED | Self::TERTIARY,
            Stress::Secondary => Self::STRESSED | Self::SECONDARY,
            Stress::Primary => Self::STRESSED | Self::PRIMARY,
        };
        let word = match prominence {
            Prominence::Function => Self::FUNCTION,
            Prominence::Content => Self::CONTENT,
            Prominence::Emphatic => Self::EMPHATIC,
        };
        level | word | Self::ACCENTED.when(stress == Stress::Primary && prominence != Prominence::Function)
    }

    pub fn of_role(role: Role) -> Self {
        match role {
            Role::Onset => Self::ONSET,
            Role::Nucleus => Self::NUCLEUS,
            Role::Coda => Self::CODA,
            Role::Pause => Self::NONE,
        }
    }

    /// These features if `condition` holds, and otherwise none.
    pub fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::NONE }
    }

    pub fn contains(self, other: Self) -> bool {
        self & other == other
    }

    pub fn meets(self, other: Self) -> bool {
        self & other != Self::NONE
    }

    /// The place in [`Self::NAMED`] of each feature of the set.
    pub fn indices(self) -> impl Iterator<Item = usize> {
        let rests = std::iter::successors(Some(self.0), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
    }

    /// Each feature of the set, with its name.
    pub fn each(self) -> impl Iterator<Item = (&'static str, Self)> {
        Self::NAMED.iter().copied().filter(move |&(_, feature)| self.meets(feature))
    }
}

impl std::ops::BitOr for Situation {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl std::ops::BitAnd for Situation {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}
