//! The plugin as its window sees it. The tests under `tests/host` load it in a real host.

mod recordings;
#[path = "../../../tests/host/sequencer.rs"]
mod sequencer;
mod song;

use std::sync::Arc;

use nice_plug::plugin::ParamValue;
use nice_plug::prelude::{ClapPlugin, Plugin, PluginState, Vst3Plugin};

use super::instrument::Locution;
use super::rig::{Gesture, Rig};
use super::*;
use crate::player::tests::{RATE, measure};
use crate::player::{PARAMETERS, Parameter};

fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

#[test]
fn the_ids_that_saved_projects_rely_on_never_change() {
    assert_eq!(Locution::CLAP_ID, "org.locution.locution");
    assert_eq!(&Locution::VST3_CLASS_ID, b"LocutionFormants");
    assert_eq!(Field::ALL.map(Field::key), ["script", "model", "rules", "pronunciations"]);
}

#[test]
fn an_older_project_gives_every_parameter_that_it_lacks_its_neutral_value() {
    let mut state: PluginState = serde_json::from_str(include_str!("../../../tests/host/state-0.1.0.json")).unwrap();
    state.params.remove("glide");
    let lacking: Vec<_> = PARAMETERS.iter().filter(|parameter| !state.params.contains_key(parameter.id)).collect();
    Locution::filter_state(&mut state);
    for parameter in lacking {
        let value = match &state.params[parameter.id] {
            &ParamValue::F32(value) => value,
            &ParamValue::I32(value) => value as f32,
            &ParamValue::Bool(on) => on.into(),
            ParamValue::String(text) => parameter.parse(text).unwrap(),
        };
        assert_eq!(value, parameter.neutral, "{}", parameter.id);
    }
}

#[test]
fn typing_marks_the_project_as_changed_and_moves_no_parameter() {
    let rig = Rig::default();
    let link = rig.link();
    link.change(Parameter::find("timing").unwrap(), 1.0);
    let before = (link.settings(), rig.take_gestures());

    link.set_text(Field::Script, "One.\nTwo.");
    assert_eq!(rig.take_gestures(), [Gesture::Begin, Gesture::Set, Gesture::End].map(|kind| kind("Timing".into())));
    assert_eq!(link.settings(), before.0);
    link.set_text(Field::Script, "One.\nTwo.");
    assert_eq!(rig.take_gestures(), []);
}

#[test]
fn the_compilers_thread_takes_up_what_is_typed_and_ends_with_the_instance() {
    let plugin = Locution::default();
    let shared = plugin.shared.clone();
    shared.document().texts[Field::Script] = "One.\nTwo.".into();
    shared.ask(messages::Job::Compile);
    drop(plugin);
    assert_eq!(shared.compiled().program.len(), 2);
    assert_eq!(Arc::strong_count(&shared), 1, "the thread still runs");
}

#[test]
fn a_bad_symbol_is_placed_and_the_rest_is_spoken() {
    let mut rig = Rig::default();
    let link = rig.link();
    link.set_text(Field::Script, "{HH 9 AH0 L OW1}");
    link.preview(0);
    assert!(peak(&rig.render(0.5)) > 0.02);
    let compiled = link.compiled();
    let [fault] = &compiled.diagnostics[Field::Script][..] else { panic!("expected one fault") };
    assert_eq!(&link.text(Field::Script)[fault.span.range()], "9");
}

#[test]
fn an_audition_sounds_and_leaves_the_script_alone() {
    let mut rig = Rig::default();
    let link = rig.link();
    link.set_text(Field::Script, "");
    link.audition("{AA1}");
    assert!(peak(&rig.render(0.2)) > 0.02);
    assert!(link.compiled().program.is_empty());
}

#[test]
fn the_playhead_and_the_meter_are_written_only_while_the_window_is_open() {
    let mut rig = Rig::default();
    rig.link().press(45);
    assert!(peak(&rig.render(0.3)) > 0.02);
    let link = rig.link();
    assert_eq!((link.playhead(), link.take_peak()), (None, 0.0));

    let heard = peak(&rig.render(0.1));
    assert_eq!(link.playhead().map(|playhead| playhead.line), Some(0));
    assert_eq!((link.take_peak(), link.take_peak()), (heard, 0.0));
}

#[test]
fn closing_the_window_lets_go_of_its_keys() {
    let mut rig = Rig::default();
    let mut link = rig.link();
    link.change(Parameter::find("mode").unwrap(), 1.0);
    link.press(48);
    rig.render(1.0);
    assert!(peak(&rig.render(0.1)) > 0.02);
    drop(link);
    rig.render(1.0);
    assert_eq!(peak(&rig.render(0.1)), 0.0);
}

#[test]
fn the_size_of_the_window_is_saved_unless_no_screen_could_show_it() {
    let (first, second) = (Rig::default(), Rig::default());
    let size = WindowSize { width: 900.0, height: 500.0, zoom: 1.5 };
    first.link().set_window_size(size);
    let mut saved = first.save();
    second.restore(&saved);
    assert_eq!(second.shared.window_size(), Some(size));

    saved.insert("window".into(), r#"{"width": 900, "height": 500, "zoom": 0}"#.into());
    second.restore(&saved);
    assert_eq!(second.shared.window_size(), None);
}

#[test]
fn the_user_is_told_of_a_newer_or_damaged_project() {
    let rig = Rig::default();
    let mut saved = rig.save();
    saved.extend([("format".into(), "3".into()), ("script".into(), "\"cut sho".into())]);
    rig.restore(&saved);
    let warnings = rig.link().warnings();
    assert!(warnings[0].contains("newer") && warnings[1].contains("script"), "{warnings:?}");
    rig.restore(&Rig::default().save());
    assert!(rig.link().warnings().is_empty());
}

#[test]
fn the_phrases_of_a_project_of_the_first_release_keep_their_numbers() {
    let rig = Rig::default();
    let phrases_after = |fields: &std::collections::BTreeMap<String, String>| {
        rig.restore(fields);
        rig.link().compiled().program.lines.len()
    };
    let saved_as =
        |format: &str| [("format".into(), format.into()), ("script".into(), r#""Intro\nGo home\nG D7""#.into())].into();
    assert_eq!(phrases_after(&saved_as("2")), 1);
    assert_eq!(phrases_after(&saved_as("1")), 3);
    assert_eq!(phrases_after(&rig.save()), 3);
    assert_eq!(rig.save()["script"], r#""@sing=all Intro\nGo home\n@sing=all G D7""#);
}

#[test]
fn a_dectalk_song_in_a_project_of_the_first_release_keeps_its_lengths() {
    let rig = Rig::default();
    let script = "Hello.\n@bar=2 [Chorus] [straa<300,20>, daa<200,22>]\n//\n[splaa<100,20>]";
    rig.restore(&[("format".into(), "1".into()), ("script".into(), serde_json::json!(script).to_string())].into());
    assert_eq!(*rig.link().text(Field::Script), script.replacen("[straa", "[:lengths model][straa", 1));
    let compiled = rig.link().compiled();
    let last_sound = compiled.program.lines[2].phrase.utterance.words[0].phones().next().unwrap().written;
    assert_eq!((compiled.program.len(), last_sound.duration_ms), (3, None));
}
