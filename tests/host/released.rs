//! Projects saved by release 0.1.0 sound as they did. `tests/released/README.md` describes the fixtures.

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

#[test]
fn a_project_speaks_and_sings_as_it_did() {
    for (name, project) in [("speaking", speaking_project()), ("singing", singing_project())] {
        let released = released_sound(name, &project);
        assert_eq!(levels::difference(&released, &sound_of(LIBRARY.create(), &project)), None, "{name}");
    }
}

#[test]
fn a_project_with_no_parameters_sounds_as_it_did() {
    let mut project = speaking_project();
    project["params"] = json!({});
    assert_eq!(levels::difference(&released_sound("bare", &project), &sound_of(LIBRARY.create(), &project)), None);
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
