//! How well three models foretell utterances that had no part in learning.

use std::collections::HashMap;
use std::fmt;

use super::context::Test;
use super::resynthesis::Rendition;
use super::search::mean;
use super::sounds::Sound;
use crate::compile::{BASE_MODEL, Compiler};
use crate::phoneme::{Phoneme, Utterance};

const QUANTITIES: [&str; 3] = ["F1 of vowels (Hz)", "F2 of vowels (Hz)", "Duration (ms)"];

/// F1 and F2 in the middle of a vowel, and the length of any sound.
type Values = [Option<f32>; 3];

/// Root-mean-square errors.
#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    pub utterances: usize,
    /// For F1, F2 and duration.
    pub rows: [Row; 3],
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub sounds: usize,
    pub learned: f64,
    /// The mean of each phoneme, with stressed and unstressed vowels apart.
    pub means: f64,
    pub base_model: f64,
}

/// The two rule sets are judged by the frames that they compile to.
pub fn compare<'a>(
    learned: &Compiler,
    examples: impl Iterator<Item = &'a Sound>,
    tests: &[(Utterance, Vec<Sound>)],
) -> Comparison {
    let (mut base_model, means) = (Compiler::new(), table_of_means(examples));
    base_model.set_model(BASE_MODEL).expect("the base model is built in");
    let mut errors: [Vec<[f64; 3]>; 3] = Default::default();
    for (utterance, sounds) in tests {
        let [learned, base_model] = [learned, &base_model].map(|it| Rendition::new(it, utterance.clone()));
        for sound in sounds {
            let by_table = means.get(&key(sound)).copied().unwrap_or_default();
            let guesses = [spoken(&learned, sound), by_table, spoken(&base_model, sound)];
            for (quantity, errors) in errors.iter_mut().enumerate() {
                let error = |model: usize| Some(f64::from(guesses[model][quantity]? - measured(sound)[quantity]?));
                errors.extend(error(0).zip(error(1)).zip(error(2)).map(|((a, b), c)| [a, b, c]));
            }
        }
    }
    let row = |errors: Vec<[f64; 3]>| {
        let of_model = |model: usize| mean(&errors.iter().map(|it| it[model].powi(2)).collect::<Vec<_>>()).sqrt();
        Row { sounds: errors.len(), learned: of_model(0), means: of_model(1), base_model: of_model(2) }
    };
    Comparison { utterances: tests.len(), rows: errors.map(row) }
}

fn measured(sound: &Sound) -> Values {
    [sound.middle_hz.map(|[f1, _]| f1), sound.middle_hz.map(|[_, f2]| f2), Some(sound.length_ms)]
}

fn key(sound: &Sound) -> (Phoneme, bool) {
    (sound.phoneme, sound.phoneme.is_vowel() && sound.context.has(Test::new("stressed", 0)))
}

fn table_of_means<'a>(examples: impl Iterator<Item = &'a Sound>) -> HashMap<(Phoneme, bool), Values> {
    let mut seen: HashMap<_, [Vec<f64>; 3]> = HashMap::new();
    for sound in examples {
        let lists = seen.entry(key(sound)).or_default();
        lists.iter_mut().zip(measured(sound)).for_each(|(list, value)| list.extend(value.map(f64::from)));
    }
    seen.into_iter()
        .map(|(key, lists)| (key, lists.map(|list| (!list.is_empty()).then(|| mean(&list) as f32))))
        .collect()
}

fn spoken(rendition: &Rendition, sound: &Sound) -> Values {
    let middle_hz = rendition.formants_hz(sound, 0.5);
    [middle_hz.map(|hz| hz[0]), middle_hz.map(|hz| hz[1]), rendition.length_ms(sound)]
}

impl fmt::Display for Comparison {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "Root-mean-square errors on {} utterances that had no part in learning:", self.utterances)?;
        writeln!(out, "{:18} {:>7} {:>8} {:>15} {BASE_MODEL:>7}", "", "sounds", "learned", "table of means")?;
        for (name, row) in QUANTITIES.iter().zip(&self.rows).filter(|(_, row)| row.sounds > 0) {
            let Row { sounds, learned, means, base_model } = row;
            writeln!(out, "{name:18} {sounds:7} {learned:8.1} {means:15.1} {base_model:7.1}")?;
        }
        Ok(())
    }
}
