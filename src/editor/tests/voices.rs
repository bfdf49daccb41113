use std::fs;

use super::*;
use crate::compile::DEFAULT_MODEL;
use crate::preset::Preset;

const HERS: &str = "version = 2\nmodel = holmes\nformant = 3\n[holmes]\nformant = 1\n";

impl User {
    fn open_voice(&mut self, text: &str) {
        fs::write(self.path("Hers.preset"), text).unwrap();
        self.choose("Voice", "Open a voice…");
        self.double_click("Hers.preset");
    }

    pub(super) fn shown_voice(&self) -> String {
        self.harness.get_by_role_and_label(Role::ComboBox, "Voice").value().unwrap()
    }

    fn assert_voice(&self, model: &str, formant: f32) {
        assert_eq!(self.text(Field::Model), model);
        assert!((self.rig.link().settings().formant - formant).abs() < 1e-4);
    }
}

#[test]
fn an_opened_voice_brings_its_model_as_a_step_of_undo() {
    let mut user = User::with_script("Hello.");
    user.open_voice(HERS);
    user.assert_voice("holmes", 1.0);
    let mut history = user.histories.of(Field::Model);
    history.undo();
    assert_eq!(&*history.present(), DEFAULT_MODEL);
}

#[test]
fn a_voice_leaves_the_model_that_the_users_rules_are_written_for() {
    let rig = Rig::default();
    rig.link().set_text(Field::Model, "modern");
    rig.link().set_text(Field::Rules, "IYX -> f2 := 2100");
    let mut user = User::open(rig, FIRST_SIZE);
    user.open_voice(HERS);
    user.assert_voice("modern", 3.0);
    assert!(user.sees("This voice is meant for holmes"));
    user.choose("Voice", "Woman");
    user.assert_voice("modern", 2.6);
    assert_eq!(user.shown_voice(), "Woman");
}

#[test]
fn the_man_does_not_stay_on_the_womans_model_but_the_giant_stays_on_a_chosen_one() {
    let mut user = User::with_script("Hello.");
    user.choose("Voice", "Woman");
    assert_eq!(user.text(Field::Model), Preset::named("woman").unwrap().model().unwrap_or(DEFAULT_MODEL));
    assert_eq!(user.shown_voice(), "Woman");
    user.choose("Voice", "Man");
    user.assert_voice(DEFAULT_MODEL, 0.0);
    assert_eq!(user.shown_voice(), "Man");
    user.choose("Model", "Holmes");
    user.choose("Voice", "Giant");
    user.assert_voice("holmes", -4.5);
    assert_eq!(user.shown_voice(), "Giant");
}

#[test]
fn a_saved_voice_keeps_its_model_and_is_shown_only_under_it() {
    let mut user = User::with_script("Hello.");
    user.choose("Model", "Holmes");
    user.choose("Voice", "Save this voice…");
    user.click("Save the file");
    assert_eq!(user.shown_voice(), "My voice");
    user.choose("Model", "Haskins");
    assert_eq!(user.shown_voice(), "Man");
    user.choose("Voice", "My voice");
    user.assert_voice("holmes", 0.0);
}

#[test]
fn woman_diva_and_man_in_turn_each_bring_their_model_and_key_and_sound() {
    let mut user = User::with_script("Hello.");
    for (voice, model, key) in [("Woman", "Natural woman", 53), ("Diva", "Natural woman", 59), ("Man", "Natural", 45)] {
        user.choose("Voice", voice);
        assert_eq!(user.harness.get_by_role_and_label(Role::ComboBox, "Model").value().unwrap(), model);
        let settings = user.rig.link().settings();
        assert_eq!((user.shown_voice().as_str(), settings.own_key, settings.formant), (voice, key, 0.0));
        user.click("Play");
        assert!((AUDIBLE..1.0).contains(&user.hears(1.5)), "{voice}");
        user.wait();
    }
}
