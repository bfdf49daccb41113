use egui::vec2;

use super::*;
use crate::editor::sizes::SMALLEST_SIZE;
use crate::player::{Event as Played, PARAMETERS};
use crate::plugin::rig::Gesture;

#[test]
fn a_drag_is_one_gesture_and_a_double_click_resets() {
    let mut user = User::with_script("Hello.");
    user.drag("Pitch", vec2(0.0, -45.0));
    assert!((user.rig.link().settings().pitch - 12.0).abs() < 0.01);
    let mut gestures = user.rig.take_gestures();
    assert!(gestures.len() > 3);
    gestures.dedup();
    assert_eq!(gestures, [Gesture::Begin, Gesture::Set, Gesture::End].map(|gesture| gesture("Pitch".into())));
    user.double_click("Pitch");
    assert_eq!(user.rig.link().settings().pitch, 0.0);
}

#[test]
fn a_value_is_typed_or_stepped_and_one_out_of_range_is_refused() {
    let mut user = User::with_script("Hello.");
    user.click("Own Key value");
    user.type_text("c#3\n");
    user.harness.get_by_label("Own Key").increment_accesskit();
    user.wait();
    assert_eq!(user.rig.link().settings().own_key, 50);
    user.click("Formant value");
    user.type_text("99\n");
    assert!(user.sees("Formant takes -12 to 12 st."));
    assert_eq!(user.rig.link().settings().formant, 0.0);
}

#[test]
fn every_parameter_has_a_control_even_in_the_smallest_window() {
    let mut user = User::open(Rig::default(), SMALLEST_SIZE);
    let window = user.harness.ctx.viewport_rect();
    let mut missing: Vec<&str> = PARAMETERS.iter().map(|parameter| parameter.name).collect();
    for tab in [None, Some("Singing"), Some("Style"), Some("Playing"), Some("Sing")] {
        tab.into_iter().for_each(|tab| user.click(tab));
        missing.retain(|&name| {
            let control = match name {
                "Mode" => "Scrub",
                "Phrase" => "Next phrase",
                name => name,
            };
            !user.harness.query_all_by_label(control).any(|node| window.contains_rect(node.rect()))
        });
    }
    assert_eq!(missing, [""; 0]);
}

#[test]
fn a_key_sounds_while_it_is_held() {
    let mut user = User::with_script("{AA1}");
    user.click("Sing");
    let key = user.place_of("Key A2");
    user.press(key, true);
    user.hears(1.0);
    assert!(user.hears(0.1) > AUDIBLE);
    user.press(key, false);
    user.wait();
    user.hears(0.6);
    assert!(user.hears(0.1) < 1e-4);
}

#[test]
fn the_keys_that_the_host_holds_are_known() {
    let (rig, keys) = (Rig::default(), [60, 64]);
    let link = rig.link();
    keys.into_iter().for_each(|key| rig.watch(Played::note_on(key)));
    rig.watch(Played::note_off(60));
    assert_eq!(keys.map(|key| link.is_down(key)), [false, true]);
    rig.watch(Played::AllNotesOff);
    assert!(!link.is_down(64));
}

#[test]
fn a_model_and_a_voice_are_chosen_from_menus() {
    let mut user = User::with_script("Hello.");
    let last = crate::rules::model_names().last().unwrap();
    user.click("Model");
    user.click(&crate::editor::widgets::capitalised(last));
    assert_eq!(user.text(Field::Model), last);
    user.click("Voice");
    user.click("Whisper");
    assert_eq!(user.rig.link().settings().breath, 1.0);
    assert_eq!(user.harness.get_by_role_and_label(Role::ComboBox, "Voice").value().unwrap(), "Whisper");
}
