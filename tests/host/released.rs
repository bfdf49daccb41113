//! Projects saved by earlier releases sound as they did. `tests/released/README.md` describes the fixtures.

#[path = "../released/levels.rs"]
mod levels;

use std::fs;
use std::sync::LazyLock;

use clap_host::Message::{Off, On};
use clap_host::{Control, Instance, Library, Stereo};
use serde_json::{Value, json};

use crate::{LIBRARY, RATE};

/// Loaded only to write the fixtures again.
static RELEASED: LazyLock<Option<Library>> =
    LazyLock::new(|| std::env::var_os("RELEASED_PLUGIN").map(|path| Library::load(path.as_ref())));

fn speaking_project() -> Value {
    serde_json::from_str(include_str!("../released/project.json")).unwrap()
}

fn singing_project() -> Value {
    serde_json::from_str(include_str!("state-0.1.0.json")).unwrap()
}

fn sound_of(mut control: Control, project: &Value) -> String {
    control.restore(project);
    let notes = [(0.1, On(48)), (0.6, Off(48)), (0.6, On(52)), (1.1, Off(52)), (1.2, On(55)), (2.0, Off(55))];
    let Stereo { left, right } = Instance::activate(control, RATE).audio.play_in_blocks(&notes, 2.6, &[512]);
    levels::describe(&[left, right], RATE)
}

fn released_sound(name: &str, project: &Value) -> String {
    let path = levels::folder().join(format!("project-{name}.txt"));
    match &*RELEASED {
        Some(released) => {
            let sound = sound_of(released.create(), project);
            fs::write(path, &sound).unwrap();
            sound
        }
        None => fs::read_to_string(path).unwrap(),
    }
}

/// An instance with another model, and with every parameter at one end of its range.
fn used_instance(end: f64) -> Control {
    let mut control = LIBRARY.create();
    let mut state = control.edited("model", "holmes", &json!({}));
    state["params"].as_object_mut().unwrap().values_mut().for_each(|value| *value = json!({"f32": end}));
    control.restore(&state);
    control
}

/// Whatever the instance held before. A parameter that is added with a wrong neutral value fails here.
fn assert_sounds_as_released(name: &str, project: &Value) {
    let released = released_sound(name, project);
    for control in [LIBRARY.create(), used_instance(-1e6), used_instance(1e6)] {
        assert_eq!(levels::difference(&released, &sound_of(control, project)), None, "{name}");
    }
}

#[test]
fn a_project_speaks_and_sings_as_it_did() {
    assert_sounds_as_released("speaking", &speaking_project());
    assert_sounds_as_released("singing", &singing_project());
}

#[test]
fn a_project_with_no_parameters_sounds_as_it_did() {
    let mut project = speaking_project();
    project["params"] = json!({});
    assert_sounds_as_released("bare", &project);
}

#[test]
fn a_project_whose_model_is_missing_unreadable_or_unknown_sounds_as_modern() {
    for model in [None, Some("17"), Some("\"future\""), Some("\"\"")] {
        let mut project = speaking_project();
        let fields = project["fields"].as_object_mut().unwrap();
        fields.remove("model");
        fields.extend(model.map(|model| ("model".to_owned(), json!(model))));
        assert_sounds_as_released("speaking", &project);
    }
}

#[test]
fn the_loss_of_a_projects_rules_or_pronunciations_would_be_noticed() {
    let released = released_sound("speaking", &speaking_project());
    for field in ["rules", "pronunciations"] {
        let mut project = speaking_project();
        project["fields"][field] = json!("\"\"");
        assert!(levels::difference(&released, &sound_of(LIBRARY.create(), &project)).is_some(), "{field}");
    }
}

#[test]
fn a_learned_voice_and_a_recording_of_format_2_speak_and_sing_as_they_did() {
    for (mode, phrase) in [("speak", 1), ("sing", 1), ("speak", 2), ("sing", 2)] {
        let mut project: Value = serde_json::from_str(include_str!("../released/format-2.json")).unwrap();
        project["params"]["mode"] = json!({"string": mode});
        project["params"]["phrase"] = json!({"i32": phrase});
        assert_sounds_as_released(&format!("2-{mode}-{phrase}"), &project);
    }
}
