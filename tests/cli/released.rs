//! Commands written for release 0.1.0 give what they gave then. `tests/released/README.md` describes the fixtures.

#[path = "../released/levels.rs"]
mod levels;

use std::ffi::OsStr;
use std::fs;
use std::process::Command;

use hound::WavReader;

const BINARY: &str = env!("CARGO_BIN_EXE_locution");

fn output_of(binary: &OsStr, command: &str) -> Vec<u8> {
    let output = Command::new(binary).args(command.split(' ')).current_dir(levels::folder()).output().unwrap();
    assert!(output.status.success(), "{command}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

fn sound_of(binary: &OsStr, command: &str) -> String {
    let bytes = output_of(binary, &format!("{command} --bits 32 -o -"));
    let mut wav = WavReader::new(&bytes[..]).unwrap();
    let (count, sample_rate) = (usize::from(wav.spec().channels), wav.spec().sample_rate);
    let samples: Vec<f32> = wav.samples().map(Result::unwrap).collect();
    let channel = |index| samples.iter().skip(index).step_by(count).copied().collect();
    levels::describe(&(0..count).map(channel).collect::<Vec<_>>(), sample_rate.into())
}

fn table_of(binary: &OsStr, command: &str) -> String {
    String::from_utf8(output_of(binary, command)).unwrap()
}

/// Each command of a fixture, with its result.
fn cases(fixture: &str) -> impl Iterator<Item = (&str, &str)> {
    fixture.split("$ ").skip(1).map(|case| case.split_once('\n').unwrap()).map(|(line, result)| (line.trim(), result))
}

fn check(name: &str, result_of: fn(&OsStr, &str) -> String, difference: fn(&str, &str) -> Option<String>) {
    let path = levels::folder().join(name);
    let mut fixture = fs::read_to_string(&path).unwrap();
    if let Some(released) = std::env::var_os("RELEASED_BINARY") {
        fixture =
            cases(&fixture).map(|(command, _)| format!("$ {command}\n{}", result_of(&released, command))).collect();
        fs::write(&path, &fixture).unwrap();
    }
    assert!(cases(&fixture).next().is_some(), "{name} has no commands");
    let change = |(command, released)| {
        difference(released, &result_of(BINARY.as_ref(), command)).map(|change| format!("{command}: {change}\n"))
    };
    let changes: String = cases(&fixture).filter_map(change).collect();
    assert!(changes.is_empty(), "{changes}");
}

/// The first row that does not start with the released cells. A fraction's last digit may be rounded the other way.
fn table_difference(released: &str, now: &str) -> Option<String> {
    if released.lines().count() != now.lines().count() {
        return Some("the number of rows has changed".to_owned());
    }
    let is_same = |released: &str, now: &str| {
        let [a, b] =
            [released, now].map(|cell| cell.contains('.').then(|| cell.replace('.', "").parse::<i64>().ok())?);
        released == now || a.zip(b).is_some_and(|(a, b)| a.abs_diff(b) <= 1)
    };
    let starts_alike = |released: &str, now: &str| {
        let mut cells = now.split(',');
        released.split(',').all(|released| cells.next().is_some_and(|now| is_same(released, now)))
    };
    let (released, now) = released.lines().zip(now.lines()).find(|(released, now)| !starts_alike(released, now))?;
    Some(format!("\n{released} is now\n{now}"))
}

#[test]
fn the_six_models_speak_and_sing_as_they_did() {
    check("models.txt", sound_of, levels::difference);
}

#[test]
fn the_presets_sound_as_they_did_under_those_models() {
    check("presets.txt", sound_of, levels::difference);
}

#[test]
fn rule_files_with_no_model_named_sound_as_they_did() {
    check("rules.txt", sound_of, levels::difference);
}

#[test]
fn frames_keep_their_columns_and_values() {
    check("frames.txt", table_of, table_difference);
}

#[test]
fn a_small_change_to_a_sound_or_a_table_is_noticed() {
    let sound = |more: &str| sound_of(BINARY.as_ref(), &format!("say -f words.txt --model modern{more}"));
    let plain = sound("");
    assert_eq!(levels::difference(&plain, &sound(" --set gain=0.8")), None);
    for setting in ["gain=1.2", "formant=0.3", "pitch=0.3", "breath=0.2", "effort=0.6", "rate=1.02", "unison=2"] {
        assert!(levels::difference(&plain, &sound(&format!(" --set {setting}"))).is_some(), "{setting}");
    }

    assert_eq!(table_difference("f1,part\n500.0,body", "f1,part,new\n499.9,body,1"), None);
    for changed in ["f1,part\n500.2,body", "f1,new,part\n500.0,1,body", "f1\n500.0", "f1,part"] {
        assert!(table_difference("f1,part\n500.0,body", changed).is_some(), "{changed}");
    }
}
