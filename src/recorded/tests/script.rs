//! A recording's line among the others.

use super::*;
use crate::player::tests::measure::{end_s, is_audible, peak};
use crate::program::Pace;
use crate::recorded::name_for;
use crate::script::settings::recordings_named;

#[test]
fn a_missing_recording_is_named_and_its_line_keeps_its_number_and_its_words() {
    let script = "@recording=gone\n@recording=wrods Hello.\n@Recording=WORDS";
    let Compiled { program, diagnostics } = compile(script);
    let faults: Vec<_> = diagnostics.iter().map(|it| (&script[it.span.range()], it.replacement.as_deref())).collect();
    assert_eq!(faults, [("gone", None), ("wrods", Some("words"))]);
    assert!(diagnostics.iter().all(|fault| fault.is_error()));
    assert_eq!(program.lines.iter().map(|line| line.phrase.is_recorded).collect::<Vec<_>>(), [false, false, true]);
    let sounds = |phrase| is_audible(&show(script).set("phrase", phrase).hold(0.0, KEY).run(0.5).left);
    assert_eq!([1, 2, 3].map(sounds), [false, true, true]);
}

#[test]
fn any_files_name_gives_one_setting_and_no_words() {
    let long = "x".repeat(300);
    let names = [
        ("My Take 2.WAV", "my-take-2"),
        ("a @model=holmes\n{AA} [:np] <b>.flac", "a-model-holmes-aa-np-b"),
        ("E\u{301}te\u{301}_声.wav", "été_声"),
        ("// ?.wav", "recording"),
        (&long, &long[..32]),
    ];
    for (file, name) in names {
        assert_eq!(name_for(Path::new(file)), name);
        let (line, own) = (format!("@recording={name}"), Default::default());
        let reading = crate::compile::reading::read(&line, &own).next().unwrap();
        assert!(reading.recording.unwrap().0 == name && reading.utterance.words.is_empty());
    }
}

#[test]
fn a_comment_still_names_its_recording() {
    let named = recordings_named("@bar=2 @recording=One\n// @RECORDING = two Hi\nme@recording.com");
    assert_eq!(Vec::from_iter(named), ["one", "two"]);
}

#[test]
fn silence_and_clicks_are_cut_from_the_ends_and_a_pause_is_kept_and_muted() {
    let (go, mut random) = (speech("Go", 16_000), fastrand::Rng::with_seed(1));
    let mut samples = [vec![0.0; 48_000], go.clone(), vec![0.0; 32_000], go, vec![0.0; 48_000]].concat();
    samples.iter_mut().for_each(|sample| *sample += 0.004 * (random.f32() - 0.5));
    samples[8000..8040].fill(0.5);
    let clip = Clip::analyse(&Recording::of(&samples, 16_000), &Progress::UNWATCHED).unwrap();
    let once = clip_of("Go").seconds();
    assert!((clip.seconds() - (2.0 * once + 3.0)).abs() < 0.25, "{} s, and {once} s for one", clip.seconds());
    let points = super::super::Codes::from_text(clip.saved()).unwrap().points();
    assert!(points[100..300].iter().all(|point| point.level_db == 0.0));
}

#[test]
fn lengths_pitches_and_silences_that_the_words_write_are_obeyed() {
    let plain = show("@recording=vowels {IY1 | AO1}").hold(0.0, KEY).run(3.0);
    let heard = show("@recording=vowels {IY1<300,+3> | _<500> | AO1}").hold(0.0, KEY).run(3.0);
    assert!((end_s(&heard.left) - end_s(&plain.left) - 0.1).abs() < 0.1, "{} s", end_s(&heard.left));
    assert!(peak(heard.between(0.45, 0.75)) < 1e-3);
    assert!((crate::player::tests::measure::key_of(heard.between(0.1, 0.24)) - 53.0).abs() < 0.1);
}

#[test]
fn a_line_that_would_pass_the_limit_of_speech_is_refused() {
    let compiled = compile(&format!("@recording=vowels {}", "{AA1<60000>} ".repeat(61)));
    assert!(compiled.program.is_empty() && compiled.diagnostics.iter().any(|it| it.message.contains("60 minutes")));
}

#[test]
fn an_edit_to_another_line_reuses_the_phrase_and_another_recording_does_not() {
    let mut compiler = Compiler::new();
    let mut phrase_of = |recordings: &Recordings, script| {
        compiler.set_recordings(recordings.clone());
        compiler.compile(script).program.lines.remove(0).phrase
    };
    let first = phrase_of(&RECORDINGS, "@recording=words");
    assert!(Arc::ptr_eq(&first, &phrase_of(&RECORDINGS, "@recording=words\nMore.")));
    let other = Recordings([("words".to_owned(), Arc::new(steady_clip(8, 45)) as _)].into());
    assert_eq!(phrase_of(&other, "@recording=words").duration_ms(Pace::Spoken(1.0)), 80.0);
}
