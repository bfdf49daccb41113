//! The features of a sound and its two neighbours: one row of the data matrix (ten Bosch 1991, table 1).

use std::sync::LazyLock;

use super::formula::Predicate;
use crate::compile::BASE_MODEL;
use crate::rules::{self, Column, RuleSet, Segment};

/// Which sounds a feature is asked of, in the search.
#[derive(Clone, Copy, PartialEq)]
enum Asked {
    OfAll,
    OfFocus,
    OfNeighbours,
    /// It only tells one focus from another.
    Never,
}

/// Where two features pick out the same sounds, the earlier is preferred.
const FEATURES: [(&str, Asked); 38] = [
    ("vowel", Asked::OfNeighbours),
    ("silence", Asked::OfNeighbours),
    ("stressed", Asked::OfAll),
    ("voiceless", Asked::OfAll),
    ("voiced", Asked::OfNeighbours),
    ("obstruent", Asked::OfNeighbours),
    ("sonorant", Asked::OfNeighbours),
    ("consonant", Asked::OfNeighbours),
    ("nasal", Asked::OfNeighbours),
    ("stop", Asked::OfNeighbours),
    ("fricative", Asked::OfNeighbours),
    ("liquid", Asked::OfNeighbours),
    ("glide", Asked::OfNeighbours),
    ("affricate", Asked::Never),
    ("lateral", Asked::OfNeighbours),
    ("rhotic", Asked::OfNeighbours),
    ("labial", Asked::OfNeighbours),
    ("dental", Asked::OfNeighbours),
    ("alveolar", Asked::OfNeighbours),
    ("palatal", Asked::OfNeighbours),
    ("velar", Asked::OfNeighbours),
    ("front", Asked::OfNeighbours),
    ("back", Asked::OfNeighbours),
    ("high", Asked::OfNeighbours),
    ("low", Asked::OfNeighbours),
    ("round", Asked::OfNeighbours),
    ("tense", Asked::OfAll),
    ("diphthong", Asked::OfNeighbours),
    ("unstressed", Asked::OfFocus),
    ("onset", Asked::OfFocus),
    ("coda", Asked::OfFocus),
    ("phrase_final", Asked::OfFocus),
    ("function", Asked::OfFocus),
    ("accented", Asked::OfFocus),
    ("word_initial", Asked::OfFocus),
    ("word_final", Asked::OfFocus),
    ("first_syllable", Asked::OfFocus),
    ("last_syllable", Asked::OfFocus),
];
/// The features from here on need to know where words begin and end.
const FIRST_OF_WORDS: usize = 32;

/// The default model, with rules that note each feature. So a feature means here just what it means in a rule.
pub static PROBE: LazyLock<RuleSet> = LazyLock::new(|| {
    let note = |(name, _): &(&str, Asked)| format!("value is_{name} = 0\n[{name}] -> is_{name} := 1\n");
    let model = rules::model(BASE_MODEL).expect("the default model exists");
    let (probe, faults) = model.extended(&FEATURES.iter().map(note).collect::<String>());
    debug_assert_eq!(faults, []);
    probe
});

pub fn feature_names() -> impl Iterator<Item = &'static str> {
    FEATURES.iter().map(|(name, _)| *name)
}

/// What the search may build its terms from.
pub fn predicates(has_words: bool) -> Vec<Predicate> {
    let known = &FEATURES[..if has_words { FEATURES.len() } else { FIRST_OF_WORDS }];
    let at = |offset: i8| {
        let own_kind = if offset == 0 { Asked::OfFocus } else { Asked::OfNeighbours };
        let asked = known.iter().filter(move |(_, asked)| [Asked::OfAll, own_kind].contains(asked));
        asked.map(move |(name, _)| Predicate::new(name, offset))
    };
    [0, 1, -1].into_iter().flat_map(at).collect()
}

/// A bit for each feature of the sound before, the sound itself and the sound after.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Context([u64; 3]);

impl Context {
    /// The context of each segment that [`PROBE`] was applied to.
    pub fn of_each(segments: &[Segment]) -> Vec<Self> {
        let columns: Vec<Column> = feature_names().map(|name| Column::named(&PROBE, &format!("is_{name}"))).collect();
        let bits = |segment| columns.iter().enumerate().map(|(bit, it)| u64::from(it.of(segment) > 0.0) << bit).sum();
        let beyond = [Test::new("silence", 0).bit];
        let padded: Vec<u64> = beyond.into_iter().chain(segments.iter().map(bits)).chain(beyond).collect();
        padded.windows(3).map(|three| Self([three[0], three[1], three[2]])).collect()
    }

    /// With the two neighbours changed round.
    pub fn mirrored(self) -> Self {
        Self([self.0[2], self.0[1], self.0[0]])
    }

    pub fn has(self, test: Test) -> bool {
        self.0[test.place] & test.bit != 0
    }
}

/// One feature of one of the three sounds, ready to be looked up.
#[derive(Clone, Copy, Debug)]
pub struct Test {
    place: usize,
    bit: u64,
}

impl Test {
    pub fn new(name: &str, offset: i8) -> Self {
        let index = feature_names().position(|known| known == name).expect("only listed features are asked for");
        Self { place: (offset + 1) as usize, bit: 1 << index }
    }

    pub fn of(predicate: &Predicate) -> Self {
        Self::new(&predicate.name, predicate.offset)
    }
}
