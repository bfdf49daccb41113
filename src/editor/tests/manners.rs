//! The keys, the wheel, dropped files, and what may not cover what.

use std::sync::Arc;

use egui::{MouseWheelUnit, Rect, Shape, vec2};

use super::*;
use crate::editor::notice::Notice;
use crate::editor::sizes::SMALLEST_SIZE;
use crate::editor::window::input::DroppedFile;

impl User {
    fn has_keys(&self) -> bool {
        self.harness.ctx.egui_wants_keyboard_input()
    }

    fn scroll_over(&mut self, name: &str, unit: MouseWheelUnit, amounts: &[f32]) {
        self.let_pass(1.0);
        self.harness.hover_at(self.place_of(name));
        self.harness.step();
        for &amount in amounts {
            let (phase, source) = (egui::TouchPhase::Move, egui::MouseWheelSource::Unknown);
            self.harness.event(Event::MouseWheel {
                unit,
                delta: vec2(0.0, amount),
                phase,
                source,
                modifiers: Modifiers::NONE,
            });
            self.harness.step();
        }
    }

    fn drops(&mut self, files: &[(&str, &str)]) {
        for (name, text) in files {
            let path = self.path(name);
            std::fs::write(&path, text).unwrap();
            self.harness.input_mut().dropped_files.push(Arc::new(DroppedFile(path)));
        }
        self.wait();
    }

    /// Each piece of text in the last frame, with the part of its ink that can be seen.
    fn labels(&self) -> Vec<(String, Rect)> {
        fn gather(shape: &Shape, clip: Rect, labels: &mut Vec<(String, Rect)>) {
            match shape {
                Shape::Vec(shapes) => shapes.iter().for_each(|shape| gather(shape, clip, labels)),
                Shape::Text(text) => labels.extend(text.galley.rows.iter().map(|row| {
                    let ink = row.visuals.mesh_bounds.translate(text.pos.to_vec2() + row.pos.to_vec2());
                    (row.text(), ink.intersect(clip))
                })),
                _ => {}
            }
        }
        let mut labels = Vec::new();
        self.harness.output().shapes.iter().for_each(|clipped| gather(&clipped.shape, clipped.clip_rect, &mut labels));
        labels.retain(|(_, rect)| rect.is_positive());
        labels
    }
}

#[test]
fn the_window_has_the_keys_only_while_a_field_is_being_edited() {
    let mut user = User::with_script("Hello.");
    assert!(!user.has_keys());
    let endings: [fn(&mut User); 4] = [
        |user| user.click("Play"),
        |user| user.drag("Pitch", vec2(0.0, -20.0)),
        |user| user.click("Song"),
        |user| user.harness.key_press(Key::Escape),
    ];
    for (index, ending) in endings.into_iter().enumerate() {
        user.click("Script");
        assert!(!user.has_keys(), "{index}");
        user.click("Script text");
        assert!(user.has_keys(), "{index}");
        ending(&mut user);
        user.let_pass(0.1);
        user.let_pass(0.1);
        assert!(!user.has_keys(), "{index}");
        user.hears(3.0);
    }
}

#[test]
fn a_notch_of_the_wheel_turns_a_knob_by_one_step_and_a_touchpad_adds_up() {
    let mut user = User::with_script("Hello.");
    user.scroll_over("Pitch", MouseWheelUnit::Line, &[1.0, 1.0, 1.0, -1.0]);
    user.scroll_over("Own Key", MouseWheelUnit::Point, &[-6.0; 7]);
    let settings = user.rig.link().settings();
    assert!((settings.pitch - 2.0).abs() < 0.001, "{}", settings.pitch);
    assert_eq!((settings.own_key, settings.formant), (43, 0.0));
}

#[test]
fn a_dropped_file_opens_as_what_it_is() {
    let mut user = User::with_script("Hello.");
    user.drops(&[("Mes paroles à moi.TXT", "Dropped words.")]);
    user.drops(&[("Deep.preset", "formant = -3")]);
    user.drops(&[("mine.rules", "AA -> f1 := 650")]);
    user.click("Pronunciations");
    user.drops(&[("names.txt", "Ana AE1 N AH0")]);
    let texts = [Field::Script, Field::Rules, Field::Pronunciations].map(|field| user.text(field));
    assert_eq!(texts, ["Dropped words.", "AA -> f1 := 650", "Ana AE1 N AH0"]);
    assert_eq!(user.rig.link().settings().formant, -3.0);
}

#[test]
fn a_dropped_learned_voice_brings_its_key() {
    let mut user = User::with_script("Hello.");
    let voice = format!("# {}\nuse natural\nvar own_key = 57\n", crate::preset::learned::SIGNATURE);
    user.drops(&[("hers.rules", &voice)]);
    assert_eq!((user.text(Field::Rules), user.rig.link().settings().own_key), (voice, 57));
}

#[test]
fn a_drop_that_cannot_be_opened_says_why_and_changes_nothing() {
    let mut user = User::with_script("Hello.");
    user.drops(&[("one.txt", "One"), ("two.txt", "Two")]);
    assert!(user.sees("Drop one file at a time"));
    user.drops(&[("song.mid", "MThd\0\0")]);
    assert!(user.sees("Could not open song.mid"));
    assert_eq!(user.script(), "Hello.");
}

#[test]
fn a_long_notice_leaves_the_keyboard_free() {
    for size in [SMALLEST_SIZE, FIRST_SIZE] {
        let mut user = User::open(Rig::default(), size);
        user.harness.state_mut().state.notice = Some(Notice::trouble("Trouble. ".repeat(40)));
        user.wait();
        let (notice, play) =
            (user.harness.get_by_label_contains("Trouble.").rect(), user.harness.get_by_label("Play").rect());
        assert!(notice.bottom() < play.top() - 2.0 * theme::GAP, "{notice} and {play}");
    }
}

#[test]
fn no_two_labels_touch_at_any_size() {
    let mut collisions = Vec::new();
    for size in [SMALLEST_SIZE, vec2(SMALLEST_SIZE.x, 1100.0), vec2(950.0, 650.0), FIRST_SIZE, vec2(1900.0, 900.0)] {
        let mut user = User::open(Rig::default(), size);
        for name in ["Voice", "Singing", "Style", "Playing", "Sing", "Song", "Phonemes", "Pronunciations", "Rules"] {
            if name != "Voice" && user.harness.query_all_by_label(name).any(|node| role_of(&node) != Role::Label) {
                user.click(name);
            }
            let labels = user.labels();
            assert!(labels.len() > 30);
            for (index, (one, rect)) in labels.iter().enumerate() {
                let touching =
                    labels[..index].iter().filter(|(_, other)| other.intersects(rect.shrink2(vec2(0.0, 2.0))));
                collisions.extend(touching.map(|(other, _)| format!("{one} and {other}, in {name} at {size}")));
            }
        }
    }
    assert!(collisions.is_empty(), "{collisions:#?}");
}
