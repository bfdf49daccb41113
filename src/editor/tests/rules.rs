use egui::vec2;

use super::*;

fn sound_of_play(user: &mut User) -> Vec<f32> {
    user.click("Play");
    let samples = user.rig.render(1.5);
    user.wait();
    samples
}

#[test]
fn a_typed_rule_changes_the_next_sound_and_shows_in_the_trace() {
    let mut user = User::with_script("See.");
    user.choose("Model", "Modern");
    user.click("Rules");
    let before = sound_of_play(&mut user);
    user.click("Rules text");
    user.type_text("IY -> duration := 900");
    let last_loud = |samples: Vec<f32>| samples.iter().rposition(|sample| sample.abs() > AUDIBLE).unwrap();
    assert!(last_loud(sound_of_play(&mut user)) > last_loud(before) * 3 / 2);

    user.click("Phoneme IY");
    assert!(user.sees("your rules:1") && user.sees("→ 900") && user.sees("modern.rules:"));
    user.click("Phoneme S");
    assert!(!user.sees("your rules:1"));
}

#[test]
fn a_fault_in_the_rules_is_shown_with_its_line() {
    let mut user = User::with_script("See.");
    user.click("Rules");
    user.click("Rules text");
    user.type_text("# mine\nIY -> f9 := 1");
    assert!(user.sees("Line 2") && user.sees("`f9`"));
}

#[test]
fn a_variable_is_written_as_a_line_which_one_undo_or_a_double_click_removes() {
    let mut user = User::with_script("See.");
    user.click("Rules");
    let first = crate::rules::model(crate::compile::DEFAULT_MODEL).unwrap().variables()[0].clone();
    user.drag(&first.name, vec2(40.0, 0.0));
    let rules = user.text(Field::Rules);
    let value: f32 = rules.strip_prefix(&format!("var {} = ", first.name)).unwrap().trim_end().parse().unwrap();
    assert!(value > first.value);
    user.click("Undo");
    assert_eq!(user.text(Field::Rules), "");
    user.click("Redo");
    user.double_click(&first.name);
    assert_eq!(user.text(Field::Rules), "");
}

#[test]
fn the_trace_of_a_learned_model_follows_one_value_through_its_five_points() {
    let mut user = User::with_script("See.");
    user.rig.link().set_text(Field::Rules, "IY -> f2 += [40 20 10 0 0]");
    user.wait();
    user.click("Rules");
    user.click("Phoneme IY");
    assert!(user.sees("your rules:1") && user.sees("natural.rules:") && !user.sees("f1 += ["));
    user.choose("Value", "f1");
    assert!(user.sees("f1 += [") && !user.sees("f2 += [") && !user.sees("your rules:1"));
}

#[test]
fn rules_that_need_modern_say_so_and_choosing_it_mends_them() {
    let mut user = User::with_script("See.");
    user.click("Rules");
    user.click("Rules text");
    user.type_text("IYX -> f2 := 2100");
    assert!(user.sees("choose the model `modern`") && !user.sees("Change to"));
    user.choose("Model", "Modern");
    assert!(!user.sees("Line 1"));
}

#[test]
fn the_hinted_rules_change_the_sound_of_every_model() {
    for model in crate::Compiler::models() {
        let mut compiler = crate::Compiler::new();
        compiler.set_model(model).unwrap();
        let mut length_with = |rules| {
            assert_eq!(compiler.set_rules(rules), [], "{model}");
            compiler.compile("See.").program.lines[0].phrase.duration_ms(crate::program::Pace::Spoken(1.0))
        };
        assert!(length_with(crate::editor::rules::EXAMPLE) > length_with(""), "{model}");
    }
}
