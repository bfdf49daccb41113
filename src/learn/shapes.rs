//! From the anchor points of a phoneme's sounds to the targets, loci, grips and times that move its formants.
//!
//! Vowels, liquids and glides show their formants, so their targets are learned. Other consonants show
//! themselves in the boundary with such a neighbour, which is the mean of both, weighted by their grips.

use super::fit::Observation;
use super::fitted_rules::{FittedRule, Group, LEAST_SOUNDS, RATIO, RuleFitter, Unit};
use super::formula::{Formula, Polynomial, Predicate};
use super::search::mean;
use super::sounds::{Side, Sound};
use crate::phoneme::{Features, Phoneme};

/// A formant with less trust than this is not learned from.
const LEAST_TRUST: f32 = 0.5;
/// The limits of a vowel's share in its boundary with a consonant: the slope of the locus equation.
const VOWEL_SHARES: (f64, f64) = (0.2, 0.65);
/// The synthesizer's parabola is like a straight transition when it takes this much longer.
const PARABOLA_REACH: f32 = 1.5;
/// A diphone ends in the middle of its vowel, so only a vowel this long shows all of a transition.
const LONG_VOWEL_MS: f32 = 100.0;

const FORMANT_UNITS: [Unit; 4] = [hertz(25.0), hertz(50.0), hertz(120.0), hertz(200.0)];
/// A locus has only a share in the boundary, so a change in it is heard less.
const LOCUS_UNITS: [Unit; 3] = [hertz(100.0), hertz(120.0), hertz(200.0)];
const TRANSITION_UNIT: Unit = Unit { name: " ms", decimals: 0, least_effect: 20.0 };

const fn hertz(least_effect: f64) -> Unit {
    Unit { name: " Hz", decimals: 0, least_effect }
}

fn is_open(phoneme: Phoneme) -> bool {
    [Features::VOWEL, Features::LIQUID, Features::GLIDE].into_iter().any(|kind| phoneme.is(kind))
}

/// The rules of one focus. `None` unless all of its first three formants can be learned.
pub fn learn(fitter: &RuleFitter, group: &Group, phoneme: Phoneme, vowel_outer_ms: f64) -> Option<Vec<FittedRule>> {
    // The tract takes no shape of its own for a sound that is made at the glottis.
    if phoneme.is(Features::GLOTTAL) {
        return None;
    }
    let mut fitted_rules = Vec::new();
    for formant in 0..3 {
        let learn = if is_open(phoneme) { open } else { closed };
        fitted_rules.extend(learn(fitter, group, phoneme, formant)?);
    }
    if is_open(phoneme) {
        fitted_rules.extend(group.constant("f4", FORMANT_UNITS[3], group.observe(|sound| target_hz(sound, 3))));
    }
    // A transition takes the neighbour's outer time, multiplied by the sound's inner share, which is 1 in a vowel.
    fitted_rules.extend(fitter.search(group, "outer_f2", TRANSITION_UNIT, group.observe(outer_ms)));
    if !phoneme.is_vowel() {
        let inner = group.observe(|sound| Some(reach_ms(sound, |(inside, _)| inside)? / vowel_outer_ms));
        fitted_rules.extend(group.constant("inner_f2", RATIO, inner));
    }
    Some(fitted_rules)
}

/// How far a sound's transitions reach into its neighbours.
pub fn outer_ms(sound: &Sound) -> Option<f64> {
    reach_ms(sound, |(_, outside)| outside)
}

fn reach_ms(sound: &Sound, part: fn((f32, f32)) -> f32) -> Option<f64> {
    let counts =
        |side: &&Side| sound.phoneme.is_vowel() || side.neighbour.is_vowel() && side.neighbour_ms >= LONG_VOWEL_MS;
    let sides = sound.sides.iter().flatten().filter(counts);
    mean_of(sides.filter_map(|side| Some(PARABOLA_REACH * part(side.transition_ms?))))
}

fn mean_of(values: impl Iterator<Item = f32>) -> Option<f64> {
    let values: Vec<f64> = values.map(f64::from).collect();
    (!values.is_empty()).then(|| mean(&values))
}

fn trusted(sides: &[Option<Side>], formant: usize) -> impl Iterator<Item = &Side> {
    sides.iter().flatten().filter(move |side| side.trust[formant] >= LEAST_TRUST)
}

/// A diphthong's second steady part is the end of its glide.
fn target_hz(sound: &Sound, formant: usize) -> Option<f64> {
    let sides = if sound.phoneme.is(Features::DIPHTHONG) { &sound.sides[..1] } else { &sound.sides };
    mean_of(trusted(sides, formant).map(|side| side.own_hz[formant]))
}

fn open(fitter: &RuleFitter, group: &Group, phoneme: Phoneme, formant: usize) -> Option<Vec<FittedRule>> {
    let (name, unit) = (format!("f{}", formant + 1), FORMANT_UNITS[formant]);
    let target = fitter.search(group, &name, unit, group.observe(|sound| target_hz(sound, formant)))?;
    let further = if phoneme.is(Features::DIPHTHONG) {
        let end_hz = |sound: &Sound| mean_of(trusted(&sound.sides[1..], formant).map(|side| side.own_hz[formant]));
        let glides = group.observe(|sound| Some(end_hz(sound)? - target.at(sound.context)));
        Some(fitter.search(group, &format!("{name}_end"), unit, glides)?)
    } else if phoneme.is_vowel() {
        None
    } else {
        vowel_share(group, formant, Some(&target)).map(|share| grip(group, formant, share))
    };
    Some(std::iter::once(target).chain(further).collect())
}

/// A locus is the value that, with the neighbour's, gives the boundary that was measured. Formants in a burst
/// cannot be told apart, so one rule is learned from the voiced boundaries of both sides, and serves both.
fn closed(fitter: &RuleFitter, group: &Group, phoneme: Phoneme, formant: usize) -> Option<Vec<FittedRule>> {
    let (name, unit) = (format!("f{}", formant + 1), LOCUS_UNITS[formant]);
    let share = vowel_share(group, formant, None)?;
    let locus_hz = |sound: &Sound, side: usize| {
        let side = sound.sides[side].as_ref().filter(|side| is_open(side.neighbour))?;
        Some((f64::from(side.boundary_hz?[formant]) - share * f64::from(side.neighbour_hz[formant])) / (1.0 - share))
    };
    let ends = group.observe(|sound| locus_hz(sound, 1)).into_iter().map(mirrored);
    let loci: Vec<Observation> = group.observe(|sound| locus_hz(sound, 0)).into_iter().chain(ends).collect();

    let is_heard = if formant == 0 { phoneme.is(Features::VOICED) } else { phoneme.is(Features::SIBILANT) };
    let steady = group.observe(|sound| mean_of(trusted(&sound.sides, formant).map(|side| side.steady_hz[formant])));
    let measured = is_heard.then(|| group.constant(&name, unit, steady)).flatten();
    let target = measured.or_else(|| group.constant(&name, unit, loci.clone()))?;

    let level = target.formula.polynomial.constant();
    let offsets = loci.into_iter().map(|locus| Observation { value: locus.value - level, ..locus }).collect();
    let before = fitter.predicates.iter().filter(|predicate| predicate.offset == -1).cloned().collect();
    let start = RuleFitter { predicates: before, ..*fitter }.search(group, &format!("{name}_start"), unit, offsets)?;
    let polynomial = start.formula.polynomial.renamed(|it| Predicate { offset: -it.offset, ..it.clone() });
    let end = FittedRule {
        formula: Formula { value: format!("{name}_end"), polynomial, ..start.formula.clone() },
        unit,
        observations: start.observations.iter().copied().map(mirrored).collect(),
    };
    Some(vec![target, grip(group, formant, share), start, end])
}

fn mirrored(observation: Observation) -> Observation {
    Observation { context: observation.context.mirrored(), ..observation }
}

/// The slope of the boundary on the vowel's own value. The line goes through the consonant's target, if known.
fn vowel_share(group: &Group, formant: usize, target: Option<&FittedRule>) -> Option<f64> {
    let (mut vowels, mut boundaries) = (Vec::new(), Vec::new());
    for (sound, _) in &group.examples {
        let origin = target.map_or(0.0, |target| target.at(sound.context));
        for side in sound.sides.iter().flatten().filter(|side| side.neighbour.is_vowel()) {
            let Some(boundary_hz) = side.boundary_hz else { continue };
            vowels.push(f64::from(side.neighbour_hz[formant]) - origin);
            boundaries.push(f64::from(boundary_hz[formant]) - origin);
        }
    }
    let level = if target.is_some() { 0.0 } else { mean(&vowels) };
    let covariance: f64 = vowels.iter().zip(&boundaries).map(|(vowel, boundary)| (vowel - level) * boundary).sum();
    let slope = covariance / vowels.iter().map(|vowel| (vowel - level).powi(2)).sum::<f64>();
    (vowels.len() >= LEAST_SOUNDS && slope.is_finite()).then(|| slope.clamp(VOWEL_SHARES.0, VOWEL_SHARES.1))
}

/// A vowel's grip is 1.
fn grip(group: &Group, formant: usize, vowel_share: f64) -> FittedRule {
    let polynomial = Polynomial::of_constant(vowel_share.recip() - 1.0).rounded(RATIO.decimals);
    let value = format!("grip_f{}", formant + 1);
    let formula = Formula { focus: group.focus.clone(), value, is_shift: false, polynomial };
    FittedRule { formula, unit: RATIO, observations: Vec::new() }
}
