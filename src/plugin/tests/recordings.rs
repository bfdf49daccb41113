//! Recordings in a saved project.

use std::collections::BTreeMap;

use super::*;
use crate::recorded::tests::{KEY, WORDS, clip_of, steady_clip};

const FIVE_MINUTES: usize = 30_000;

fn project(script: &str) -> Rig {
    let rig = Rig::default();
    rig.link().add_recording("take", clip_of(WORDS)).unwrap();
    rig.link().add_recording("other", clip_of("Go.")).unwrap();
    rig.link().set_text(Field::Script, script);
    rig
}

fn saved_recordings(rig: &Rig) -> BTreeMap<String, String> {
    rig.save().get("recordings").map(|text| serde_json::from_str(text).unwrap()).unwrap_or_default()
}

fn recorded_lines(rig: &Rig) -> Vec<bool> {
    rig.link().compiled().program.lines.iter().map(|line| line.phrase.is_recorded).collect()
}

#[test]
fn a_restored_project_has_the_same_samples_in_its_first_block() {
    for (mode, script) in [(0.0, "@recording=take".to_owned()), (1.0, format!("@recording=take {WORDS}"))] {
        let (saved, restored) = (project(&script), Rig::default());
        restored.restore(&saved.save());
        assert_eq!(recorded_lines(&restored), [true], "it waited for the compiler's thread");
        assert_eq!(restored.save(), saved.save());
        let [before, after] = [saved, restored].map(|mut rig| {
            rig.link().change(Parameter::find("mode").unwrap(), mode);
            let notes = [0, 12_000, 24_000].map(|sample| (sample, crate::Event::note_on(KEY)));
            rig.play(&Default::default(), &notes, 48_000)
        });
        assert!(peak(&before) > 0.02 && before == after);
    }
}

#[test]
fn only_the_recordings_that_the_script_names_are_saved_and_the_others_can_come_back() {
    let rig = project("// @recording=other");
    assert_eq!(Vec::from_iter(saved_recordings(&rig).into_keys()), ["other"]);
    rig.link().set_text(Field::Script, "Hello.");
    assert!(!rig.save().contains_key("recordings"));
    rig.restore(&rig.save());
    rig.link().set_text(Field::Script, "@recording=take");
    rig.settle();
    assert_eq!((recorded_lines(&rig), saved_recordings(&rig).len()), (vec![true], 1));
}

#[test]
fn a_damaged_recording_costs_neither_the_script_nor_the_other_recordings() {
    let script = "@recording=take Hello.\n@recording=other\nGoodbye.";
    let rig = project(script);
    let (mut fields, mut recordings) = (rig.save(), saved_recordings(&rig));
    recordings.get_mut("take").unwrap().replace_range(100..104, "AAAA");
    fields.insert("recordings".into(), serde_json::json!(recordings).to_string());
    rig.restore(&fields);
    assert_eq!((&*rig.link().text(Field::Script), recorded_lines(&rig)), (script, vec![false, true, false]));
    assert!(matches!(&rig.link().warnings()[..], [warning] if warning.contains("“take” is damaged")));
    assert_eq!(rig.save(), fields);

    assert_eq!(rig.link().add_recording("take", clip_of("Hello.")).unwrap(), "take");
    rig.settle();
    assert_eq!(recorded_lines(&rig), [true, true, false]);
}

#[test]
fn a_field_that_cannot_be_read_is_kept_and_costs_no_script() {
    let mut fields = project("@recording=take Hello.").save();
    let huge = format!(r#"{{"take": "{}"}}"#, "A".repeat(17 << 20));
    for damaged in [fields["recordings"][..200].to_owned(), "[1]".to_owned(), huge] {
        fields.insert("recordings".into(), damaged.clone());
        let mut rig = Rig::default();
        rig.restore(&fields);
        assert!(rig.link().warnings()[0].contains("recordings") && rig.save()["unreadable_recordings"] == damaged);
        rig.link().preview(0);
        assert!(*rig.link().text(Field::Script) == *"@recording=take Hello." && peak(&rig.render(0.4)) > 0.02);
    }
}

#[test]
fn a_name_is_shared_only_by_the_same_frames() {
    let link = Rig::default().link();
    let names = [5, 6, 5, 6].map(|frames| link.add_recording("take", steady_clip(frames, 45)).unwrap());
    assert_eq!(names, ["take", "take-2", "take", "take-2"]);
}

#[test]
fn unused_recordings_give_way_to_new_ones_and_used_ones_never_do() {
    let (mut clips, script) = (clips::Clips::default(), "// @recording=a @recording=c @recording=d @recording=e");
    for name in ["a", "b", "c", "d", "e"] {
        clips.add(name, steady_clip(FIVE_MINUTES, 45), script).unwrap();
    }
    assert!(clips.add("f", steady_clip(1, 45), script).is_err());
    assert_eq!(Vec::from_iter(clips.recordings().0.into_keys()), ["a", "c", "d", "e"]);

    let mut saved: BTreeMap<String, String> = serde_json::from_str(&clips.save(script).unwrap()).unwrap();
    saved.insert("z".into(), saved["a"].clone());
    let warnings = clips::Clips::default().restore(&serde_json::json!(saved).to_string()).unwrap();
    assert!(matches!(&warnings[..], [warning] if warning.contains("“z” passes the limit of 20 minutes")));
}

#[test]
fn the_recordings_of_a_script_that_cannot_be_read_stay_in_the_project() {
    let (mut fields, rig) = (project("@recording=take").save(), Rig::default());
    fields.get_mut("script").unwrap().pop();
    rig.restore(&fields);
    assert_eq!(rig.save()["unreadable_recordings"], fields["recordings"]);
}

#[test]
fn recordings_far_past_the_limits_are_kept_without_being_read() {
    let (mut clips, clip) = (clips::Clips::default(), steady_clip(FIVE_MINUTES, 45));
    let saved = |count, text| {
        serde_json::json!(BTreeMap::from_iter((0..count).map(|number| (format!("r{number}"), text)))).to_string()
    };
    assert_eq!(clips.restore(&saved(5000, "")), None);
    let warnings = clips.restore(&saved(100, clip.saved())).unwrap();
    assert_eq!((warnings.len(), &*warnings[16]), (17, "After 16 such recordings, the rest were not read."));
    assert!(clips.save("@recording=r99").unwrap().contains(clip.saved()));
}
