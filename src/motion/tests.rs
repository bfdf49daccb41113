//! What every model must do, and the helpers for the tests of each.

use std::sync::Arc;

use crate::Compiler;
use crate::phoneme::Phoneme;
use crate::program::{Frame, Pace, Part, Phrase, TAKE_RATES, Take, Track};

const HISTORICAL: [&str; 4] = ["haskins", "holmes", "rabiner", "imaizumi"];

/// One line, compiled, and read at one pace.
pub struct Speech {
    phrase: Arc<Phrase>,
    pace: Pace,
    frames: Vec<Frame>,
}

pub fn say(model: &str, script: &str) -> Speech {
    say_with(model, "", script)
}

pub fn say_with(model: &str, rules: &str, script: &str) -> Speech {
    let mut compiler = Compiler::new();
    compiler.set_model(model).unwrap();
    assert_eq!(compiler.set_rules(rules), []);
    let compiled = compiler.compile(script);
    assert_eq!(compiled.diagnostics, []);
    Speech::new(compiled.program.lines[0].phrase.clone(), Pace::Spoken(1.0))
}

impl Speech {
    fn new(phrase: Arc<Phrase>, pace: Pace) -> Self {
        let speech = Self { phrase, pace, frames: Vec::new() };
        Self { frames: speech.take().frames(), ..speech }
    }

    pub fn at(&self, pace: Pace) -> Self {
        Self::new(self.phrase.clone(), pace)
    }

    fn take(&self) -> &Take {
        let Pace::Spoken(rate) = self.pace else { return &self.phrase.sung };
        &self.phrase.spoken[TAKE_RATES.iter().position(|&known| known == rate).unwrap()]
    }

    pub fn frames(&self) -> &[Frame] {
        &self.frames
    }

    /// The frames of one part of the segment at an index.
    pub fn part(&self, segment: usize, part: Part) -> &[Frame] {
        let pieces = &self.phrase.pieces;
        let body = (0..pieces.len()).filter(|&piece| pieces[piece].part == Part::Body).nth(segment).unwrap();
        let is_own = |&piece: &usize| piece == body || pieces[piece].part != Part::Body;
        let piece = (body..pieces.len()).take_while(is_own).find(|&piece| pieces[piece].part == part);
        let starts = &self.take().starts;
        piece.map_or(&[], |piece| &self.frames()[starts[piece] as usize..starts[piece + 1] as usize])
    }

    pub fn body(&self, segment: usize) -> &[Frame] {
        self.part(segment, Part::Body)
    }

    pub fn track(&self, segment: usize, track: Track) -> Vec<f32> {
        self.body(segment).iter().map(|frame| frame[track]).collect()
    }

    pub fn middle(&self, segment: usize) -> Frame {
        self.body(segment)[self.body(segment).len() / 2]
    }

    pub fn ms(&self, segment: usize) -> usize {
        10 * self.body(segment).len()
    }

    /// The phonemes, without the last pause.
    pub fn phonemes(&self) -> String {
        let bodies = self.phrase.pieces.iter().filter(|piece| piece.part == Part::Body);
        bodies.map(|piece| piece.phoneme.arpabet()).collect::<Vec<_>>().join(" ").trim_end_matches(" _").to_owned()
    }
}

pub fn formants(frame: &Frame) -> [f32; 3] {
    super::formants::MOVING.map(|track| frame[track])
}

#[track_caller]
pub fn assert_near(actual: &[f32], expected: &[f32], tolerance: f32) {
    let is_near =
        actual.len() == expected.len() && actual.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(is_near, "{actual:?} is not within {tolerance} of {expected:?}");
}

#[test]
fn a_users_formant_rules_take_effect() {
    for model in HISTORICAL {
        let set = say_with(model, "AA -> f1 := 650", "{B AA1 B}");
        assert_near(&[set.middle(1)[Track::F1]], &[650.0], 15.0);

        let nasal_f2 = |rules| say_with(model, rules, "{AA1 M AA1}").middle(1)[Track::F2];
        let shift = nasal_f2("M -> f2 -= 200 / [back] _") - nasal_f2("");
        assert!((-201.0..-150.0).contains(&shift), "{model} shifts by {shift}");

        let lateral = say_with(model, "L -> f3 := f2 + 200, b3 := 200 / _ [vowel round]", "{L<200> OW1}").middle(0);
        assert_near(&[lateral[Track::F3] - lateral[Track::F2], lateral[Track::B3]], &[200.0, 200.0], 1.0);
    }
}

#[test]
fn a_users_duration_rules_scale_add_and_set() {
    for model in HISTORICAL {
        let vowel_ms = |rules| say_with(model, rules, "{B AA1 Z}").ms(1) as f32;
        let plain = vowel_ms("");
        let changed = ["AA -> duration *= 1.5", "AA -> duration += 100", "AA -> duration := 400"].map(vowel_ms);
        assert_near(&changed, &[1.5 * plain, plain + 100.0, 400.0], 15.0);
    }
}

#[test]
fn written_lengths_are_kept_and_follow_the_rate() {
    for model in HISTORICAL {
        let speech = say(model, "{S<140> AH0<300> M<60> _<200> AY1<500>}");
        let lengths = |speech: &Speech| [0, 1, 2, 3, 4].map(|segment| speech.ms(segment));
        assert_eq!(lengths(&speech), [140, 300, 60, 200, 500], "{model}");
        assert_eq!(lengths(&speech.at(Pace::Spoken(2.0))), [70, 150, 30, 100, 250], "{model}");
    }
}

#[test]
fn a_sung_note_waits_on_its_vowels_target_at_full_voice() {
    for model in HISTORICAL {
        for vowel in Phoneme::ALL.into_iter().filter(|phoneme| phoneme.is_vowel()) {
            for (onset, stress) in [("K", 1), ("W", 1), ("B", 0)] {
                let rules = "[vowel] -> f1 := 500, f2 := 1400, f3 := 2500";
                let phrase = say_with(model, rules, &format!("{{{onset} {vowel}{stress} D IY1}}")).phrase;
                let held = phrase.frame_at(phrase.syllables[0].hold, Pace::Sung);
                let errors = formants(&held).into_iter().zip([500.0, 1400.0, 2500.0]).map(|(hz, aim)| hz / aim - 1.0);
                let error = errors.map(f32::abs).fold(0.0, f32::max);
                assert!(error < 0.04 && held[Track::Voicing] > 0.9, "{model}: {onset} {vowel} holds {held:?}");
            }
        }
    }
}

#[test]
fn every_phoneme_alone_and_in_every_pair_has_sound_formants() {
    let symbols = Phoneme::ALL.map(|phoneme| if phoneme == Phoneme::Pause { "SIL" } else { phoneme.arpabet() });
    let lone = symbols.map(|symbol| format!("{{{symbol}}}\n")).concat();
    let pairs = symbols.map(|first| format!("{{{}}}\n", symbols.map(|next| format!("{first} {next} ")).concat()));
    for model in HISTORICAL {
        let mut compiler = Compiler::new();
        compiler.set_model(model).unwrap();
        let lines = compiler.compile(&(lone.clone() + &pairs.concat())).program.lines;
        assert_eq!(lines.len(), 2 * symbols.len());
        for (line, symbol) in lines.iter().zip(symbols.iter().cycle()) {
            for frame in line.phrase.spoken.iter().chain([&line.phrase.sung]).flat_map(Take::frames) {
                // A formant that was never drawn, or is not a number, comes out as 100 Hz.
                let [f1, f2, f3] = formants(&frame);
                let is_sound = f1 < 900.0 && (300.0..3100.0).contains(&f2) && (1000.0..3600.0).contains(&f3);
                assert!(is_sound, "{model} draws {:?} beside {symbol}", [f1, f2, f3]);
            }
        }
    }
}

#[test]
fn at_twice_the_rate_speech_is_half_as_long_and_bursts_are_not() {
    for model in HISTORICAL {
        let slow = say(model, "{K AA1 M AH0 N} {S EH1 N S}");
        let fast = slow.at(Pace::Spoken(2.0));
        assert_near(&[slow.frames().len() as f32 / fast.frames().len() as f32], &[2.0], 0.1);
        assert_eq!(fast.part(0, Part::Burst).len(), slow.part(0, Part::Burst).len(), "{model}");
        assert!(fast.ms(1) * 10 < slow.ms(1) * 6, "{model}");
    }
}

#[test]
fn absurd_values_in_a_users_rules_leave_every_frame_finite() {
    for model in HISTORICAL {
        let names: Vec<_> = crate::rules::model(model).unwrap().value_names().collect();
        for number in ["0", "-1000000", "1000000"] {
            let rules: String = names.iter().map(|name| format!("[!silence] -> {name} := {number}\n")).collect();
            let phrase = say_with(model, &format!("{rules}AY -> f2_end := 500"), "{K AY1 L AH0}, {M}").phrase;
            let frames = phrase.spoken.iter().chain([&phrase.sung]).flat_map(Take::frames);
            assert!(frames.flat_map(|frame| frame.0).all(f32::is_finite), "{model} with {number}");
        }
    }
}
