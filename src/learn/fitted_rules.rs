//! Sorts the sounds by focus, and learns the lengths and the shapes of each.

use super::context::{Context, Test};
use super::fit::{self, Observation, Size};
use super::formula::{Formula, Predicate};
use super::search::mean;
use super::shapes;
use super::sounds::Sound;
use crate::phoneme::{Features, Phoneme};

/// With fewer sounds than this, a phoneme or one of its values is left as the default model has it.
pub const LEAST_SOUNDS: usize = 6;
/// Kinds of phoneme that sound so unlike in two places that each place gets rules of its own.
const SPLITS: [(Features, [&str; 2]); 2] =
    [(Features::VOWEL, ["stressed", "unstressed"]), (Features::LIQUID, ["onset", "!onset"])];
const LEAST_SOUNDS_TO_SPLIT: usize = 20;
/// A context stretches all the sounds of one of these classes much alike, so rare ones learn from the rest.
const CLASSES: [&[&str]; 8] = [
    &["vowel", "stressed"],
    &["vowel", "unstressed"],
    &["glide"],
    &["liquid"],
    &["nasal"],
    &["stop"],
    &["affricate"],
    &["fricative"],
];
/// The set of the phonemes whose lengths are learned.
pub const TIMED: &str = "timed";

#[derive(Clone, Copy, Debug)]
pub struct Unit {
    /// With the space before it.
    pub name: &'static str,
    pub decimals: usize,
    /// A smaller change can hardly be heard.
    pub least_effect: f64,
}

const LENGTH_UNIT: Unit = Unit { name: " ms", decimals: 0, least_effect: 8.0 };
pub const RATIO: Unit = Unit { name: "", decimals: 2, least_effect: 0.08 };

/// A sound, and whether its utterance is held out of the search.
pub type Example<'a> = (&'a Sound, bool);

/// One numerical rule, with its evidence.
pub struct FittedRule {
    pub formula: Formula,
    pub unit: Unit,
    pub observations: Vec<Observation>,
}

impl FittedRule {
    pub fn at(&self, context: Context) -> f64 {
        self.formula.polynomial.at(|predicate| context.has(Test::of(predicate)))
    }
}

/// All that is learned of a phoneme, or of it in one place.
pub struct Section {
    pub phoneme: Phoneme,
    pub focus: Vec<String>,
    pub sounds: usize,
    /// Whether its formants are learned, as well as its length.
    pub is_shaped: bool,
    pub fitted_rules: Vec<FittedRule>,
}

pub struct FittedRules {
    pub stretches: Vec<FittedRule>,
    pub sections: Vec<Section>,
}

/// The sounds of one focus.
pub struct Group<'a> {
    pub focus: Vec<String>,
    pub examples: Vec<Example<'a>>,
}

impl Group<'_> {
    pub fn observe(&self, value: impl Fn(&Sound) -> Option<f64>) -> Vec<Observation> {
        let observation = |&(sound, is_held_out): &Example| {
            Some(Observation { context: sound.context, value: value(sound).filter(|it| it.is_finite())?, is_held_out })
        };
        self.examples.iter().filter_map(observation).collect()
    }

    /// A rule with no context.
    pub fn constant(&self, value: &str, unit: Unit, observations: Vec<Observation>) -> Option<FittedRule> {
        RuleFitter { predicates: Vec::new(), size: Size::CONSTANT }.search(self, value, unit, observations)
    }
}

/// What the search may use.
pub struct RuleFitter {
    pub predicates: Vec<Predicate>,
    pub size: Size,
}

impl RuleFitter {
    pub fn learn(&self, examples: &[Example]) -> FittedRules {
        let groups = groups(examples);
        let stretches: Vec<FittedRule> = CLASSES.iter().filter_map(|class| self.stretch(class, &groups)).collect();
        let stretch_of = |sound: &Sound| {
            let class = stretches.iter().find(|it| it.formula.focus[1..].iter().all(|name| has(sound, name)));
            class.map_or(1.0, |fitted| fitted.at(sound.context).max(RATIO.least_effect))
        };
        let vowels = examples.iter().filter(|(sound, _)| sound.phoneme.is_vowel());
        let vowel_outer_ms = mean(&vowels.filter_map(|(sound, _)| shapes::outer_ms(sound)).collect::<Vec<_>>());
        let section = |group: &Group| {
            let phoneme = group.examples[0].0.phoneme;
            let lengths = group.observe(|sound| Some(f64::from(sound.length_ms) / stretch_of(sound)));
            let (length, shapes) = (
                self.search(group, "length", LENGTH_UNIT, lengths),
                shapes::learn(self, group, phoneme, vowel_outer_ms),
            );
            Section {
                phoneme,
                focus: group.focus.clone(),
                sounds: group.examples.len(),
                is_shaped: shapes.is_some(),
                fitted_rules: length.into_iter().chain(shapes.into_iter().flatten()).collect(),
            }
        };
        FittedRules { sections: groups.iter().map(section).collect(), stretches }
    }

    pub fn search(&self, group: &Group, value: &str, unit: Unit, observations: Vec<Observation>) -> Option<FittedRule> {
        if observations.len() < LEAST_SOUNDS {
            return None;
        }
        let polynomial = fit::fit(&observations, &self.predicates, self.size, unit.least_effect).rounded(unit.decimals);
        let formula = Formula { focus: group.focus.clone(), value: value.to_owned(), is_shift: false, polynomial };
        Some(FittedRule { formula, unit, observations })
    }

    /// The lengths of a class's sounds, as shares of the mean of their own focus.
    fn stretch(&self, class: &[&str], groups: &[Group]) -> Option<FittedRule> {
        let of_group = |group: &Group| {
            let usual_ms = mean(&group.examples.iter().map(|(it, _)| f64::from(it.length_ms)).collect::<Vec<_>>());
            group.observe(|it| class.iter().all(|name| has(it, name)).then(|| f64::from(it.length_ms) / usual_ms))
        };
        let focus = std::iter::once(&TIMED).chain(class).map(|&name| name.to_owned()).collect();
        self.search(
            &Group { focus, examples: Vec::new() },
            "stretch",
            RATIO,
            groups.iter().flat_map(of_group).collect(),
        )
    }
}

fn has(sound: &Sound, name: &str) -> bool {
    sound.context.has(Test::new(name.trim_start_matches('!'), 0)) != name.starts_with('!')
}

fn groups<'a>(examples: &[Example<'a>]) -> Vec<Group<'a>> {
    let mut groups = Vec::new();
    for phoneme in Phoneme::ALL {
        let group = |place: Option<&str>| {
            let belongs = |(sound, _): &Example| sound.phoneme == phoneme && place.is_none_or(|name| has(sound, name));
            let focus = std::iter::once(phoneme.arpabet()).chain(place).map(str::to_owned).collect();
            Group { focus, examples: examples.iter().copied().filter(belongs).collect() }
        };
        let halves = SPLITS.iter().find(|(kind, _)| phoneme.is(*kind)).map(|(_, places)| places.map(Some).map(group));
        match halves.filter(|halves| halves.iter().all(|half| half.examples.len() >= LEAST_SOUNDS_TO_SPLIT)) {
            Some(halves) => groups.extend(halves),
            None => groups.extend(Some(group(None)).filter(|whole| whole.examples.len() >= LEAST_SOUNDS)),
        }
    }
    groups
}
