//! What the compiler makes of a script, read from its frames.

use std::sync::Arc;

use super::*;
use crate::diagnostic::Span;
use crate::phoneme::{Phoneme, Role};
use crate::program::{Frame, Part, Place, Track};

const NORMAL: Pace = Pace::Spoken(1.0);

fn phrase_under(model: &str, rules: &str, text: &str) -> Arc<Phrase> {
    let mut compiler = Compiler::new();
    compiler.set_model(model).unwrap();
    assert_eq!(compiler.set_rules(rules), []);
    let compiled = compiler.compile(text);
    assert_eq!(compiled.diagnostics, []);
    compiled.program.lines[0].phrase.clone()
}

fn phrase(text: &str) -> Arc<Phrase> {
    phrase_under(DEFAULT_MODEL, "", text)
}

/// For the tests of that model's own phonetics.
fn modern(text: &str) -> Arc<Phrase> {
    phrase_under("modern", "", text)
}

fn find(phrase: &Phrase, phoneme: Phoneme, part: Part) -> usize {
    phrase.pieces.iter().position(|piece| piece.phoneme == phoneme && piece.part == part).expect("the piece is there")
}

fn within(phrase: &Phrase, phoneme: Phoneme, fraction: f64) -> Frame {
    phrase.frame_at(Place(find(phrase, phoneme, Part::Body) as f64 + fraction), NORMAL)
}

fn length_ms(text: &str, phoneme: Phoneme) -> f32 {
    let phrase = modern(text);
    phrase.piece_ms(find(&phrase, phoneme, Part::Body), NORMAL)
}

fn voice_onset_ms(text: &str) -> f32 {
    let phrase = modern(text);
    let release = (0..phrase.pieces.len()).filter(|&piece| phrase.pieces[piece].part != Part::Body);
    release.map(|piece| phrase.piece_ms(piece, NORMAL)).sum()
}

#[test]
fn a_stop_is_a_silence_then_a_burst_then_aspiration() {
    let phrase = modern("{AH0 T AA1}");
    let [closure, burst, release] = [Part::Body, Part::Burst, Part::Release]
        .map(|part| phrase.frame_at(Place(find(&phrase, Phoneme::T, part) as f64 + 0.6), NORMAL));
    assert!(closure[Track::Voicing] + closure[Track::Frication] + closure[Track::Aspiration] < 0.01);
    assert!(burst[Track::Frication] > 0.05);
    assert!(release[Track::Aspiration] > 0.02 && release[Track::Voicing] < 0.05);
}

#[test]
fn voicing_starts_late_only_in_a_voiceless_stop_with_no_s_before_it() {
    for (aspirated, after_s, voiced) in [("pie", "spy", "buy"), ("tie", "sty", "die"), ("key", "ski", "guy")] {
        assert!(voice_onset_ms(aspirated) >= voice_onset_ms(after_s) + 20.0, "{aspirated}");
        assert!(voice_onset_ms(aspirated) >= voice_onset_ms(voiced) + 20.0, "{aspirated}");
    }
}

#[test]
fn a_vowel_is_longer_under_stress_before_voicing_and_at_the_end() {
    assert!(length_ms("{S IY1 S AA0}", Phoneme::IY) > 1.15 * length_ms("{S IY0 S AA1}", Phoneme::IY));
    assert!(length_ms("seed", Phoneme::IY) > 1.3 * length_ms("seat", Phoneme::IY));
    assert!(length_ms("rock bees", Phoneme::IY) > 1.15 * length_ms("bees rock", Phoneme::IY));
}

#[test]
fn a_diphthong_moves_and_a_plain_vowel_stays() {
    let rise_hz = |text, vowel| {
        let phrase = modern(text);
        within(&phrase, vowel, 0.9)[Track::F2] - within(&phrase, vowel, 0.3)[Track::F2]
    };
    assert!(rise_hz("{AY1}", Phoneme::AY) > 400.0);
    assert!(rise_hz("{AW1}", Phoneme::AW) < -200.0);
    assert!(rise_hz("{AA1}", Phoneme::AA).abs() < 150.0);
}

#[test]
fn the_place_of_a_stop_shows_in_the_second_formant() {
    let onset_hz = |text| within(&modern(text), Phoneme::AA, 0.05)[Track::F2];
    assert!(onset_hz("{D AA1}") > onset_hz("{B AA1}") + 250.0);
}

#[test]
fn a_t_is_flapped_only_before_a_weak_vowel() {
    let is_flapped = |text| modern(text).pieces.iter().any(|piece| piece.phoneme == Phoneme::DX);
    assert_eq!(["water", "party", "attack", "button", "to"].map(is_flapped), [true, true, false, false, false]);
}

#[test]
fn a_statement_falls_and_only_a_yes_no_question_rises() {
    let last_pitch = |text| within(&phrase(text), Phoneme::OW, 0.9)[Track::Pitch];
    assert!(last_pitch("We can go.") < -2.0);
    assert!(last_pitch("When can we go?") < -2.0);
    assert!(last_pitch("Can we go?") > 3.0);
}

#[test]
fn emphasis_raises_and_lengthens_its_word() {
    let (plain, stressed) = ("We saw the cat.", "We *saw* the cat.");
    let pitch = |text| within(&modern(text), Phoneme::AO, 0.4)[Track::Pitch];
    assert!(pitch(stressed) > pitch(plain) + 2.5);
    assert!(length_ms(stressed, Phoneme::AO) > 1.2 * length_ms(plain, Phoneme::AO));
}

#[test]
fn a_comma_makes_a_pause_that_belongs_to_no_syllable() {
    let phrase = phrase("Well, no");
    let pause = find(&phrase, Phoneme::Pause, Part::Body);
    assert!(phrase.piece_ms(pause, NORMAL) >= 150.0 && phrase.pieces[pause].role == Role::Pause);
    assert_eq!(phrase.syllables.len(), 2);
    assert!(phrase.syllables.iter().all(|syllable| !syllable.pieces.contains(&pause)));
}

#[test]
fn a_users_rule_has_the_last_word() {
    let phrase = phrase_under(DEFAULT_MODEL, "AA -> f1 := 650", "{AA1}");
    assert!((phrase.frame_at(phrase.syllables[0].hold, NORMAL)[Track::F1] - 650.0).abs() < 2.0);
}

#[test]
fn every_phoneme_but_the_glottal_stop_makes_a_sound() {
    for phoneme in Phoneme::ALL.into_iter().filter(|phoneme| ![Phoneme::Pause, Phoneme::Q].contains(phoneme)) {
        let phrase = phrase(&format!("{{{phoneme}}}"));
        let loudest = |track| phrase.spoken[1].frames().iter().map(|frame| frame[track]).fold(0.0, f32::max);
        assert!(loudest(Track::Voicing) + loudest(Track::Frication) + loudest(Track::Aspiration) > 0.02, "{phoneme}");
    }
}

#[test]
fn length_is_inverse_to_rate_and_a_burst_keeps_its_own() {
    let phrase = phrase("A quick dog barked at the passing truck.");
    let burst = find(&phrase, Phoneme::K, Part::Burst);
    for rate in [0.25, 0.4, 0.7, 1.3, 2.0, 3.0] {
        let pace = Pace::Spoken(rate);
        assert!((phrase.duration_ms(pace) * rate / phrase.duration_ms(NORMAL) - 1.0).abs() < 0.05, "rate {rate}");
        assert_eq!(phrase.piece_ms(burst, pace), phrase.piece_ms(burst, NORMAL));
        let place = phrase.advance(Place::default(), 400.0, pace);
        assert!(
            (phrase.ms_at(place, pace) - 400.0).abs() < 1.0 && (phrase.place_at(400.0, pace).0 - place.0).abs() < 0.01
        );
    }
}

#[test]
fn the_takes_for_one_rate_read_just_as_all_do() {
    let compiler = Compiler::new();
    let compiled = |takes| compiler.lines("Strange bags, aren't they?", takes).next().unwrap().0.unwrap().phrase;
    let whole = compiled(Takes::All);
    for rate in [0.25, 0.5, 0.7, 1.0, 1.75, 2.0, 3.0, 4.0] {
        let (part, pace) = (compiled(Takes::ForRate(rate)), Pace::Spoken(rate));
        assert_eq!(part.duration_ms(pace), whole.duration_ms(pace));
        for quarter in 0..4 * whole.pieces.len() {
            let place = Place(quarter as f64 / 4.0);
            assert_eq!(part.frame_at(place, pace), whole.frame_at(place, pace), "at rate {rate}");
        }
    }
}

#[test]
fn a_script_of_many_batches_compiles_as_it_does_line_by_line() {
    let line = |number: usize| format!("Take {}{}and stop.\n", number % 50, " ".repeat(BATCH_BYTES / 20));
    let script: String = (0..70).map(line).collect();
    let mut compiler = Compiler::new();
    let together = compiler.compile(&script).program.lines;
    let apart: Vec<Line> = compiler.lines(&script, Takes::All).filter_map(|(line, _)| line).collect();
    assert_eq!((together.len(), apart.len()), (70, 70));
    for (together, apart) in together.iter().zip(&apart) {
        assert_eq!(together.source, apart.source);
        assert_eq!(together.phrase.spoken[1].frames(), apart.phrase.spoken[1].frames());
    }
    assert!(Arc::ptr_eq(&together[0].phrase, &together[50].phrase), "a repeated line is stored once");
}

#[test]
fn only_an_edited_line_is_compiled_again() {
    let mut compiler = Compiler::new();
    let before = compiler.compile("one\ntwo").program;
    let after = compiler.compile("zero\n\none\ntoo much").program;
    assert!(Arc::ptr_eq(&before.lines[0].phrase, &after.lines[1].phrase));
    assert_eq!(after.lines[1].source, Span::new(6, 9));
    compiler.set_pronunciations("one = OW1 N");
    assert_eq!(compiler.compile("one").program.lines[0].phrase.pieces[0].phoneme, Phoneme::OW);
}

#[test]
fn an_unknown_model_is_named_and_the_line_still_speaks() {
    let compiled = Compiler::new().compile("@model=klatt hello");
    assert_eq!(compiled.program.len(), 1);
    assert!(compiled.diagnostics[0].message.contains(&format!("`klatt`; choose from {DEFAULT_MODEL}")));
}

#[test]
fn speech_past_the_limit_is_refused_before_its_frames_are_made() {
    let mut compiler = Compiler::new();
    compiler.set_rules("[] -> duration := 5000");
    let compiled = compiler.compile(&format!("one\n{}", "la ".repeat(400)));
    assert_eq!(compiled.program.len(), 1);
    assert!(compiled.diagnostics[0].message.contains("60 minutes"));
}

#[test]
fn a_rule_that_a_lines_own_model_cannot_use_gets_a_warning() {
    let mut compiler = Compiler::new();
    assert_eq!(compiler.set_rules("AA -> f1 := 650\nIYX -> f2 := 2100"), []);
    let faults = compiler.compile("one\n@model=haskins two").diagnostics;
    assert!(matches!(&faults[..], [fault] if !fault.is_error() && fault.message.contains("line 2")), "{faults:?}");
}

#[test]
fn rules_go_on_top_of_modern_until_a_model_is_named() {
    let mut compiler = Compiler::new();
    let mut model_under = |named: Option<&str>, rules| {
        named.into_iter().for_each(|name| compiler.set_model(name).unwrap());
        assert_eq!(compiler.set_rules(rules), []);
        compiler.rules(None).model_name()
    };
    assert_eq!(model_under(None, "AA -> f1 := 650"), Some("modern"));
    assert_eq!(model_under(None, ""), Compiler::models().next());
    assert_eq!(model_under(None, "use holmes"), Some("holmes"));
    assert_eq!(model_under(None, "method holmes\nuse vowels"), None);
    assert_eq!(model_under(Some(DEFAULT_MODEL), "AA -> f1 := 650"), Some(DEFAULT_MODEL));
    assert_eq!(model_under(Some("arctic"), "AA -> f1 := 650"), Some("arctic"));
}
