//! Sets learned rules beside the sounds that they came from.
//!
//! A short vowel falls short of its target, and so does the synthesizer. Rules that took the measured value
//! for the target would fall short twice. So each utterance is compiled again at its own lengths, and what
//! the frames miss is added to the targets before they are learned anew.

use std::collections::HashMap;

use super::sounds::{self, Hertz, Sound};
use crate::compile::Compiler;
use crate::phoneme::{Role, Utterance};
use crate::program::{Pace, Phrase, Place, Track};
use crate::rules::{self, Column, Segment};

const PACE: Pace = Pace::Spoken(1.0);
const FORMANTS: [Track; 4] = [Track::F1, Track::F2, Track::F3, Track::F4];

/// A compiled utterance, whose phones are found by their word and their place in it.
pub struct Rendition {
    phrase: Phrase,
    /// The first piece of each phone, and its length in milliseconds.
    phones: HashMap<(usize, usize), (usize, f32)>,
}

impl Rendition {
    pub fn new(compiler: &Compiler, utterance: Utterance) -> Self {
        let (phrase, mut phones, mut first) = (compiler.speak(utterance), HashMap::new(), 0);
        for pieces in phrase.pieces.chunk_by(|a, b| (a.word, a.phone, a.role) == (b.word, b.phone, b.role)) {
            let length_ms = (first..first + pieces.len()).map(|piece| phrase.piece_ms(piece, PACE)).sum();
            if pieces[0].role != Role::Pause {
                phones.insert((pieces[0].word as usize, pieces[0].phone as usize), (first, length_ms));
            }
            first += pieces.len();
        }
        Self { phrase, phones }
    }

    pub fn length_ms(&self, sound: &Sound) -> Option<f32> {
        Some(self.phones.get(&sound.place)?.1)
    }

    /// The formants at `share` of the way through a sound.
    pub fn formants_hz(&self, sound: &Sound, share: f32) -> Option<Hertz> {
        let &(first, length_ms) = self.phones.get(&sound.place)?;
        let place = self.phrase.advance(Place::start_of(first), f64::from(share * length_ms), PACE);
        let frame = self.phrase.frame_at(place, PACE);
        Some(FORMANTS.map(|track| frame[track]))
    }
}

/// Gives each side of the sounds of an utterance the value that would have made the rules fit it.
pub fn correct(compiler: &Compiler, utterance: &Utterance, sounds: &mut [Sound]) {
    let mut timed = utterance.clone();
    for sound in sounds.iter() {
        let phones = timed.words[sound.place.0].syllables.iter_mut().flat_map(|syllable| &mut syllable.phones);
        phones.skip(sound.place.1).take(1).for_each(|phone| phone.written.duration_ms = Some(sound.length_ms));
    }
    let rules = compiler.rules(None);
    let segments = rules.apply(rules::segments_of(&timed));
    let sounding = segments.iter().filter(|segment| segment.role != Role::Pause);
    let segments: HashMap<_, &Segment> = sounding.map(|segment| ((segment.word, segment.phone), segment)).collect();
    let columns = |suffix: &str| [1, 2, 3, 4].map(|n| Column::named(rules, &format!("f{n}{suffix}")));
    let (targets, offsets) = (columns(""), [columns("_start"), columns("_end")]);
    let by_rule = |place, side: usize| -> Option<Hertz> {
        let segment = segments.get(&place)?;
        Some(std::array::from_fn(|n| targets[n].of(segment) + offsets[side][n].of(segment)))
    };
    let rendition = Rendition::new(compiler, timed);
    for sound in sounds {
        let heard = sounds::cuts(sound.phoneme).map(|share| rendition.formants_hz(sound, share));
        for (index, side) in sound.sides.iter_mut().enumerate().filter_map(|(index, it)| Some((index, it.as_mut()?))) {
            if let Some((own, heard)) = by_rule(sound.place, index).zip(heard[index]) {
                side.own_hz = std::array::from_fn(|n| own[n] + side.steady_hz[n] - heard[n]);
            }
            side.neighbour_hz = by_rule(side.neighbour_place, 1 - index).unwrap_or(side.neighbour_hz);
        }
    }
}
