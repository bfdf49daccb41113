use std::f32::consts::TAU;

use super::*;
use crate::analysis::copy::RATE;
use crate::compile::{Compiler, reading};
use crate::player::Settings;
use crate::program::{Pace, Part, Place, Takes};
use crate::render::Speaker;

const WORDS: &str = "Purple shadows cover the garden, while children chase a yellow kite.";

/// A phone's place, and its time in milliseconds.
type Start = ((usize, usize), f32);

fn read(text: &str) -> Utterance {
    reading::read(text, &Default::default()).next().unwrap_or_default().utterance
}

/// The samples, and the start of each phone in them.
fn say(text: &str, model: &str, settings: Settings) -> (Vec<f32>, Vec<Start>) {
    let (mut compiler, mut samples) = (Compiler::new(), Vec::new());
    compiler.set_model(model).unwrap();
    let line = compiler.lines(text, Takes::All).next().unwrap().0.unwrap();
    let pieces = line.phrase.pieces.iter().enumerate();
    let sounds = pieces.filter(|(_, piece)| piece.part == Part::Body && piece.phoneme != Phoneme::Pause);
    let start_ms = |index| line.phrase.ms_at(Place::start_of(index), Pace::Spoken(settings.rate));
    let starts = sounds.map(|(index, it)| ((it.word as usize, it.phone as usize), start_ms(index))).collect();
    Speaker::new(&settings, 48, RATE as u32).say(line, &mut samples).unwrap();
    (samples, starts)
}

fn aligned(samples: &[f32], text: &str) -> Result<Vec<TimedPhone>, Mismatch> {
    attempt(&MODELS, &Recording::of(samples, RATE as u32), &read(text))?.without_doubts()
}

fn share_within_25_ms(phones: &[TimedPhone], starts: &[Start], lead_ms: f32) -> f32 {
    let is_near = |&&(place, ms): &&(_, f32)| {
        phones.iter().any(|phone| phone.place == Some(place) && (phone.ms.start - lead_ms - ms).abs() <= 25.0)
    };
    starts.iter().filter(is_near).count() as f32 / starts.len() as f32
}

#[test]
fn the_sentence_of_all_sounds_has_every_phoneme() {
    let phones = &VOICES[0].all_sounds().phones;
    for phoneme in &Phoneme::ALL[..Phoneme::DX.index()] {
        assert!(phones.iter().any(|phone| phone.phoneme == *phoneme), "{phoneme}");
    }
}

#[test]
fn the_phones_of_another_synthesizer_are_found_at_any_rate_and_cover_the_recording() {
    for (rate, formant) in [(0.7, 0.0), (1.0, 2.0), (1.3, -1.0)] {
        let (samples, starts) = say(WORDS, "modern", Settings { rate, formant, ..Settings::default() });
        let phones = aligned(&samples, WORDS).unwrap();
        assert!(share_within_25_ms(&phones, &starts, 0.0) >= 0.75, "{rate}: {phones:?}");
        assert!(phones.array_windows().all(|[one, next]| one.ms.end == next.ms.start));
        assert_eq!((phones[0].ms.start, phones.last().unwrap().ms.end), (0.0, (samples.len() / 160 * 10) as f32));
        let said = phones.iter().filter(|phone| phone.place.is_some()).map(|phone| phone.phoneme);
        assert!(said.eq(read(WORDS).words.iter().flat_map(Word::phones).map(|phone| phone.phoneme)));
    }
}

#[test]
fn a_quiet_voice_is_found_after_a_long_silence_with_hum_and_noise() {
    let (speech, starts) = say(WORDS, "natural_woman", Settings { formant: -1.0, ..Settings::default() });
    let (silence, mut random) = (vec![0.0; 8 * RATE], fastrand::Rng::with_seed(1));
    let room = |(index, sample): (usize, &f32)| {
        0.02 * sample + 3e-4 * (TAU * 60.0 * index as f32 / RATE as f32).sin() + 4e-4 * (random.f32() - 0.5)
    };
    let samples: Vec<f32> = [&silence[..], &speech, &silence].concat().iter().enumerate().map(room).collect();
    assert!(share_within_25_ms(&aligned(&samples, WORDS).unwrap(), &starts, 8000.0) >= 0.85);
}

#[test]
fn a_pause_that_the_text_does_not_show_is_found() {
    let (samples, _) = say("Seven ships. Sailed away.", "natural", Settings::default());
    let phones = aligned(&samples, "Seven ships sailed away").unwrap();
    let after = phones.iter().position(|phone| phone.place == Some((2, 0))).unwrap();
    assert!(
        phones[after - 1].phoneme == Phoneme::Pause && phones[after - 1].ms.end - phones[after - 1].ms.start > 250.0
    );
}

#[test]
fn a_text_with_more_states_than_are_followed_is_aligned_to_its_end() {
    let text = [WORDS; 5].join(" ");
    let (samples, starts) = say(&text, "natural", Settings { rate: 1.2, formant: 1.0, ..Settings::default() });
    assert!(share_within_25_ms(&aligned(&samples, &text).unwrap(), &starts, 0.0) >= 0.9);
}

#[test]
fn other_words_are_refused() {
    let (samples, _) = say(WORDS, "natural", Settings { formant: 1.0, ..Settings::default() });
    assert_eq!(aligned(&samples, "Nobody expected seven visitors to bring us fresh milk."), Err(Mismatch::OtherWords));
    for text in ["Purple shadows cover the garden.", &format!("{WORDS} Six boxes stand.")] {
        assert!(matches!(aligned(&samples, text), Err(Mismatch::Near { .. } | Mismatch::OtherWords)), "{text}");
    }
    assert_eq!(aligned(&samples[..RATE / 2], WORDS), Err(Mismatch::TooShort));
    assert_eq!(aligned(&[0.0; RATE], "Hello"), Err(Mismatch::Silent));
    assert_eq!(aligned(&samples, ""), Err(Mismatch::NoWords));
}
