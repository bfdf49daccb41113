//! Distinctive features, under the names that rule files use.

/// A set of distinctive features.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Features(u64);

impl Features {
    pub const NONE: Self = Self(0);
    pub const VOWEL: Self = Self(1 << 0);
    pub const CONSONANT: Self = Self(1 << 1);
    pub const SILENCE: Self = Self(1 << 2);
    pub const VOICED: Self = Self(1 << 3);
    pub const VOICELESS: Self = Self(1 << 4);
    pub const SONORANT: Self = Self(1 << 5);
    pub const OBSTRUENT: Self = Self(1 << 6);
    pub const STOP: Self = Self(1 << 7);
    pub const AFFRICATE: Self = Self(1 << 8);
    pub const FRICATIVE: Self = Self(1 << 9);
    pub const SIBILANT: Self = Self(1 << 10);
    pub const NASAL: Self = Self(1 << 11);
    pub const LIQUID: Self = Self(1 << 12);
    pub const GLIDE: Self = Self(1 << 13);
    pub const FLAP: Self = Self(1 << 14);
    pub const LATERAL: Self = Self(1 << 15);
    pub const RHOTIC: Self = Self(1 << 16);
    pub const LABIAL: Self = Self(1 << 17);
    pub const DENTAL: Self = Self(1 << 18);
    pub const ALVEOLAR: Self = Self(1 << 19);
    pub const PALATAL: Self = Self(1 << 20);
    pub const VELAR: Self = Self(1 << 21);
    pub const GLOTTAL: Self = Self(1 << 22);
    pub const FRONT: Self = Self(1 << 23);
    pub const CENTRAL: Self = Self(1 << 24);
    pub const BACK: Self = Self(1 << 25);
    pub const HIGH: Self = Self(1 << 26);
    pub const MID: Self = Self(1 << 27);
    pub const LOW: Self = Self(1 << 28);
    pub const ROUND: Self = Self(1 << 29);
    pub const TENSE: Self = Self(1 << 30);
    pub const LAX: Self = Self(1 << 31);
    pub const DIPHTHONG: Self = Self(1 << 32);

    /// Every feature's name, in the order of the bits.
    pub const NAMES: [&str; 33] = [
        "vowel",
        "consonant",
        "silence",
        "voiced",
        "voiceless",
        "sonorant",
        "obstruent",
        "stop",
        "affricate",
        "fricative",
        "sibilant",
        "nasal",
        "liquid",
        "glide",
        "flap",
        "lateral",
        "rhotic",
        "labial",
        "dental",
        "alveolar",
        "palatal",
        "velar",
        "glottal",
        "front",
        "central",
        "back",
        "high",
        "mid",
        "low",
        "round",
        "tense",
        "lax",
        "diphthong",
    ];

    /// The feature of this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().position(|known| known.eq_ignore_ascii_case(name)).map(|bit| Self(1 << bit))
    }

    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// How many features are in one set and not in the other.
    pub const fn differences(self, other: Self) -> u32 {
        (self.0 ^ other.0).count_ones()
    }

    /// Whether every feature of `other` is in this set.
    pub const fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }
}
