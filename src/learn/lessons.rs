//! What is learned of each phoneme: from the anchor points of its sounds to the values that `modern` moves by.
//!
//! Vowels, liquids and glides show their formants, so their targets are learned. Other consonants show
//! themselves in the boundary with such a neighbour, which is the mean of both, weighted by their grips.

use super::context::{self, Context, Test};
use super::fit::{self, Observation, Size};
use super::formula::{Formula, Polynomial, Predicate};
use super::search::mean;
use super::sounds::{Side, Sound};
use crate::phoneme::{Features, Phoneme};

/// With fewer sounds than this, a phoneme or one of its values is left as the default model has it.
const LEAST_SOUNDS: usize = 6;
/// Kinds of phoneme that sound so unlike in two places that each place gets rules of its own.
const SPLITS: [(Features, [&str; 2]); 2] =
    [(Features::VOWEL, ["stressed", "unstressed"]), (Features::LIQUID, ["onset", "!onset"])];
const LEAST_SOUNDS_TO_SPLIT: usize = 12;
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
/// A formant with less trust than this is not learned from.
const LEAST_TRUST: f32 = 0.5;
/// The limits of a vowel's share in its boundary with a consonant: the slope of the locus equation.
const VOWEL_SHARES: (f64, f64) = (0.2, 0.7);
/// The synthesizer's parabola is like a straight transition when it takes this much longer.
const PARABOLA_REACH: f32 = 1.5;

#[derive(Clone, Copy, Debug)]
pub struct Unit {
    /// With the space before it.
    pub name: &'static str,
    pub decimals: usize,
    /// A smaller change can hardly be heard.
    least_effect: f64,
}

const FORMANT_UNITS: [Unit; 4] = [hertz(20.0), hertz(50.0), hertz(80.0), hertz(150.0)];
const MILLISECONDS: Unit = Unit { name: " ms", decimals: 0, least_effect: 6.0 };
const RATIO: Unit = Unit { name: "", decimals: 2, least_effect: 0.06 };

const fn hertz(least_effect: f64) -> Unit {
    Unit { name: " Hz", decimals: 0, least_effect }
}

/// A sound, and whether its utterance is held out of the search.
pub type Example = (Sound, bool);

/// One numerical rule, with its evidence.
pub struct Lesson {
    pub formula: Formula,
    pub unit: Unit,
    pub observations: Vec<Observation>,
}

impl Lesson {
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
    pub lessons: Vec<Lesson>,
}

pub struct Lessons {
    pub stretches: Vec<Lesson>,
    pub sections: Vec<Section>,
}

/// Whether a phoneme's formants can be measured.
fn is_open(phoneme: Phoneme) -> bool {
    [Features::VOWEL, Features::LIQUID, Features::GLIDE].into_iter().any(|kind| phoneme.is(kind))
}

fn has(sound: &Sound, name: &str) -> bool {
    sound.context.has(Test::new(name.trim_start_matches('!'), 0)) != name.starts_with('!')
}

/// The sounds of one focus.
struct Group<'a> {
    focus: Vec<String>,
    examples: Vec<&'a Example>,
}

fn groups(examples: &[Example]) -> Vec<Group<'_>> {
    let mut groups = Vec::new();
    for phoneme in Phoneme::ALL {
        let group = |place: Option<&str>| Group {
            focus: std::iter::once(phoneme.arpabet()).chain(place).map(str::to_owned).collect(),
            examples: examples
                .iter()
                .filter(|(it, _)| it.phoneme == phoneme && place.is_none_or(|name| has(it, name)))
                .collect(),
        };
        let halves = SPLITS.iter().find(|(kind, _)| phoneme.is(*kind)).map(|(_, places)| places.map(Some).map(group));
        match halves.filter(|halves| halves.iter().all(|half| half.examples.len() >= LEAST_SOUNDS_TO_SPLIT)) {
            Some(halves) => groups.extend(halves),
            None => groups.extend(Some(group(None)).filter(|whole| whole.examples.len() >= LEAST_SOUNDS)),
        }
    }
    groups
}

pub fn learn(examples: &[Example], size: Size, has_words: bool, mut progress: impl FnMut(usize, usize)) -> Lessons {
    let teacher = Teacher { predicates: context::predicates(has_words), size };
    let groups = groups(examples);
    let stretches = teacher.stretches(&groups);
    let vowels = examples.iter().filter(|(sound, _)| sound.phoneme.is_vowel());
    let vowel_reach_ms =
        mean(&vowels.filter_map(|(sound, _)| reach_ms(sound, |(_, outside)| outside)).collect::<Vec<_>>());
    let mut sections = Vec::new();
    for group in &groups {
        let phoneme = group.examples[0].0.phoneme;
        let stretch = |sound: &Sound| {
            let class = stretches.iter().find(|it| it.formula.focus[1..].iter().all(|name| has(sound, name)));
            class.map_or(1.0, |lesson| lesson.at(sound.context).max(RATIO.least_effect))
        };
        let length = group.observe(|sound| Some(f64::from(sound.length_ms) / stretch(sound)));
        let mut lessons = Vec::from_iter(teacher.searched(group, "length", MILLISECONDS, length));
        // The tract takes no shape of its own for a sound that is made at the glottis.
        let shapes = if phoneme.is(Features::GLOTTAL) { None } else { teacher.formants(group, phoneme) };
        let is_shaped = shapes.is_some();
        lessons
            .extend(shapes.into_iter().flat_map(|it| it.into_iter().chain(teacher.transitions(group, vowel_reach_ms))));
        sections.push(Section {
            phoneme,
            focus: group.focus.clone(),
            sounds: group.examples.len(),
            is_shaped,
            lessons,
        });
        progress(sections.len(), groups.len());
    }
    Lessons { stretches, sections }
}

/// The mean, over a sound's timed transitions, of the part that `choose` takes. One side of each is open.
fn reach_ms(sound: &Sound, choose: fn((f32, f32)) -> f32) -> Option<f64> {
    let sides = sound.sides.iter().flatten().filter(|side| sound.phoneme.is_vowel() || is_open(side.neighbour));
    let times: Vec<f64> =
        sides.filter_map(|side| Some(f64::from(PARABOLA_REACH * choose(side.transition_ms?)))).collect();
    (!times.is_empty()).then(|| mean(&times))
}

impl Group<'_> {
    fn observe(&self, value: impl Fn(&Sound) -> Option<f64>) -> Vec<Observation> {
        let observation = |&&(ref sound, is_held_out): &&Example| {
            Some(Observation { context: sound.context, value: value(sound).filter(|it| it.is_finite())?, is_held_out })
        };
        self.examples.iter().filter_map(observation).collect()
    }

    /// The slope of the boundary on the neighbour's own value, both taken from `origin`.
    fn vowel_share(&self, formant: usize, origin: Option<fn(&Side) -> [f32; 4]>) -> Option<f64> {
        let sides = self.examples.iter().flat_map(|(sound, _)| &sound.sides).flatten();
        let point = |side: &Side| {
            let origin = origin.map_or(0.0, |origin| origin(side)[formant]);
            (f64::from(side.neighbour_hz[formant] - origin), f64::from(side.boundary_hz[formant] - origin))
        };
        let (vowels, boundaries): (Vec<f64>, Vec<f64>) = sides.filter(|it| it.neighbour.is_vowel()).map(point).unzip();
        let level = if origin.is_some() { 0.0 } else { mean(&vowels) };
        let covariance: f64 = vowels.iter().zip(&boundaries).map(|(vowel, boundary)| (vowel - level) * boundary).sum();
        let slope = covariance / vowels.iter().map(|vowel| (vowel - level).powi(2)).sum::<f64>();
        (vowels.len() >= LEAST_SOUNDS && slope.is_finite()).then(|| slope.clamp(VOWEL_SHARES.0, VOWEL_SHARES.1))
    }

    /// A rule with no context.
    fn constant(&self, value: &str, unit: Unit, observations: Vec<Observation>) -> Option<Lesson> {
        Teacher { predicates: Vec::new(), size: Size { terms: 1, degree: 1 } }.searched(self, value, unit, observations)
    }

    /// A vowel's grip is 1.
    fn grip(&self, formant: usize, vowel_share: f64) -> Lesson {
        let polynomial = Polynomial::of_constant(vowel_share.recip() - 1.0).rounded(RATIO.decimals);
        let formula =
            Formula { focus: self.focus.clone(), value: format!("grip_f{}", formant + 1), is_shift: false, polynomial };
        Lesson { formula, unit: RATIO, observations: Vec::new() }
    }
}

struct Teacher {
    predicates: Vec<Predicate>,
    size: Size,
}

impl Teacher {
    fn searched(&self, group: &Group, value: &str, unit: Unit, observations: Vec<Observation>) -> Option<Lesson> {
        if observations.len() < LEAST_SOUNDS {
            return None;
        }
        let polynomial = fit::fit(&observations, &self.predicates, self.size, unit.least_effect).rounded(unit.decimals);
        let formula = Formula { focus: group.focus.clone(), value: value.to_owned(), is_shift: false, polynomial };
        Some(Lesson { formula, unit, observations })
    }

    /// For each class, its sounds' lengths as shares of the mean of their own focus.
    fn stretches(&self, groups: &[Group]) -> Vec<Lesson> {
        let lesson = |class: &&[&str]| {
            let of_group = |group: &Group| {
                let usual_ms = mean(&group.examples.iter().map(|(it, _)| f64::from(it.length_ms)).collect::<Vec<_>>());
                group.observe(|it| class.iter().all(|name| has(it, name)).then(|| f64::from(it.length_ms) / usual_ms))
            };
            let focus = std::iter::once(&TIMED).chain(*class).map(|&name| name.to_owned()).collect();
            self.searched(
                &Group { focus, examples: Vec::new() },
                "stretch",
                RATIO,
                groups.iter().flat_map(of_group).collect(),
            )
        };
        CLASSES.iter().filter_map(lesson).collect()
    }

    /// `None` unless all of the first three formants can be learned.
    fn formants(&self, group: &Group, phoneme: Phoneme) -> Option<Vec<Lesson>> {
        let mut lessons = Vec::new();
        for formant in 0..3 {
            lessons.extend(if is_open(phoneme) {
                self.open(group, phoneme, formant)?
            } else {
                self.closed(group, formant)?
            });
        }
        if is_open(phoneme) {
            lessons.extend(group.constant("f4", FORMANT_UNITS[3], group.observe(|sound| target_hz(sound, 3))));
        }
        Some(lessons)
    }

    fn open(&self, group: &Group, phoneme: Phoneme, formant: usize) -> Option<Vec<Lesson>> {
        let (name, unit) = (format!("f{}", formant + 1), FORMANT_UNITS[formant]);
        let target = self.searched(group, &name, unit, group.observe(|sound| target_hz(sound, formant)))?;
        let further = if phoneme.is(Features::DIPHTHONG) {
            let end = |sound: &Sound| {
                sound.sides[1].as_ref().filter(|side| side.trust[formant] >= LEAST_TRUST).map(|it| it.own_hz)
            };
            let glides = group.observe(|sound| Some(f64::from(end(sound)?[formant]) - target.at(sound.context)));
            Some(self.searched(group, &format!("{name}_end"), unit, glides)?)
        } else {
            let share = group.vowel_share(formant, Some(|side| side.own_hz)).filter(|_| !phoneme.is_vowel());
            share.map(|share| group.grip(formant, share))
        };
        Some(std::iter::once(target).chain(further).collect())
    }

    /// A locus is the value that, with the neighbour's, gives the boundary that was measured.
    fn closed(&self, group: &Group, formant: usize) -> Option<Vec<Lesson>> {
        let (name, unit) = (format!("f{}", formant + 1), FORMANT_UNITS[formant]);
        let share = group.vowel_share(formant, None)?;
        let locus_hz = |sound: &Sound, side: usize| {
            let side = sound.sides[side].as_ref().filter(|side| is_open(side.neighbour))?;
            Some((f64::from(side.boundary_hz[formant]) - share * f64::from(side.neighbour_hz[formant])) / (1.0 - share))
        };
        let loci = [0, 1].into_iter().flat_map(|side| group.observe(|sound| locus_hz(sound, side)));
        let target = group.constant(&name, unit, loci.collect())?;
        let level = target.formula.polynomial.constant();
        let offsets = ["start", "end"].into_iter().enumerate().filter_map(|(side, edge)| {
            let observations = group.observe(|sound| Some(locus_hz(sound, side)? - level));
            self.searched(group, &format!("{name}_{edge}"), unit, observations)
        });
        Some([target, group.grip(formant, share)].into_iter().chain(offsets).collect())
    }

    /// A transition takes the neighbour's outer time, multiplied by the sound's inner share, which is 1 in a vowel.
    fn transitions(&self, group: &Group, vowel_reach_ms: f64) -> Vec<Lesson> {
        let outer = group.observe(|sound| reach_ms(sound, |(_, outside)| outside));
        let inner = group.observe(|sound| {
            Some(reach_ms(sound, |(inside, _)| inside).filter(|_| !sound.phoneme.is_vowel())? / vowel_reach_ms)
        });
        self.searched(group, "outer_f2", MILLISECONDS, outer)
            .into_iter()
            .chain(group.constant("inner_f2", RATIO, inner))
            .collect()
    }
}

fn target_hz(sound: &Sound, formant: usize) -> Option<f64> {
    let is_trusted = sound.sides.iter().flatten().any(|side| side.trust[formant] >= LEAST_TRUST);
    sound.target_hz.filter(|_| is_trusted).map(|hz| f64::from(hz[formant]))
}
