//! Words as a learned voice says them: the spectra that a recording is compared with.

use std::ops::Range;
use std::sync::{Arc, LazyLock, OnceLock};

use super::spectrum::{self, Bands, Features};
use crate::analysis::copy::RATE;
use crate::compile::{Compiler, reading};
use crate::diagnostic::Span;
use crate::phoneme::{Phoneme, REFERENCE_KEY, Utterance, Written};
use crate::player::Settings;
use crate::program::{FRAME_MS, Line, Pace, Part, Phrase, Place};
use crate::render::Speaker;

pub const MODELS: [&str; 2] = ["natural", "natural_woman"];
pub const PARTS: usize = 3;
/// Each model is also tried with a longer and a shorter tract, and so many keys lower or higher for each semitone.
const FORMANT_SEMITONES: [f32; 3] = [0.0, -2.0, 2.0];
const KEYS_PER_SEMITONE: f32 = 3.0;
/// It has every phoneme.
const ALL_SOUNDS: &str = "The young boys should measure each thin loaf, pour out good juice, and watch \
    five black geese hurry away along that shore.";

pub static VOICES: LazyLock<Vec<Voice>> = LazyLock::new(|| {
    let sizes = |model| {
        FORMANT_SEMITONES.map(|formant_semitones| Voice { model, formant_semitones, all_sounds: OnceLock::new() })
    };
    MODELS.into_iter().flat_map(sizes).collect()
});

pub struct Voice {
    pub model: &'static str,
    formant_semitones: f32,
    all_sounds: OnceLock<Reference>,
}

pub struct Reference {
    pub frames: Vec<Bands>,
    /// Every phone but the pauses.
    pub phones: Vec<Phone>,
}

pub struct Phone {
    pub phoneme: Phoneme,
    pub word: usize,
    /// Its index among its word's phones.
    pub index: usize,
    /// Its start, middle and end, in frames. The end of a stop is its burst and release.
    pub parts: [Range<f32>; PARTS],
}

impl Voice {
    /// What any speech can be compared with, whatever its words.
    pub fn all_sounds(&self) -> &Reference {
        self.all_sounds.get_or_init(|| {
            self.say(&reading::read(ALL_SOUNDS, &Default::default()).next().unwrap_or_default().utterance)
        })
    }

    /// Written lengths, notes and voices are ignored.
    pub fn say(&self, utterance: &Utterance) -> Reference {
        let (mut compiler, mut plain) = (Compiler::new(), Utterance { written_pitch: false, ..utterance.clone() });
        compiler.set_model(self.model).expect("it is built in");
        let syllables = plain.words.iter_mut().flat_map(|word| &mut word.syllables);
        syllables.flat_map(|syllable| &mut syllable.phones).for_each(|phone| phone.written = Written::default());
        let phrase = Arc::new(compiler.speak(plain));
        let (phones, mut samples) = (phones_of(&phrase), Vec::new());
        let key = phrase.own_key.unwrap_or(REFERENCE_KEY.into()) + KEYS_PER_SEMITONE * self.formant_semitones;
        let settings = Settings { formant: self.formant_semitones, humanize: 0.0, ..Settings::default() };
        let line = Line { phrase, source: Span::default(), mark: None };
        Speaker::new(&settings, key as u8, RATE as u32).say(line, &mut samples).expect("memory takes every sample");
        Reference { frames: spectrum::bands(&samples), phones }
    }
}

impl Reference {
    /// The mean of each part of each phone, from the features of each frame.
    pub fn means(&self, features: &[Features]) -> Vec<Features> {
        let mean = |part: &Range<f32>| {
            let (mut sums, end) = ([0.0; _], part.end.max(part.start + 0.1));
            for frame in part.start as usize..end.ceil() as usize {
                let share = (end.min(frame as f32 + 1.0) - part.start.max(frame as f32)) / (end - part.start);
                let values = features.get(frame).or(features.last()).into_iter().flatten();
                sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += share * value);
            }
            sums
        };
        self.phones.iter().flat_map(|phone| &phone.parts).map(mean).collect()
    }
}

fn phones_of(phrase: &Phrase) -> Vec<Phone> {
    let frame_at = |piece: usize| phrase.ms_at(Place::start_of(piece), Pace::Spoken(1.0)) / FRAME_MS;
    let (mut phones, mut first) = (Vec::new(), 0);
    for pieces in phrase.pieces.chunk_by(|_, next| next.part != Part::Body) {
        let [start, burst, end] = [first, first + 1, first + pieces.len()].map(frame_at);
        let third = (end - start) / 3.0;
        let (early, late) = if burst < end { (start.midpoint(burst), burst) } else { (start + third, end - third) };
        let (phoneme, word, index) = (pieces[0].phoneme, pieces[0].word as usize, pieces[0].phone as usize);
        if phoneme != Phoneme::Pause {
            phones.push(Phone { phoneme, word, index, parts: [start..early, early..late, late..end] });
        }
        first += pieces.len();
    }
    phones
}
