//! Which model goes with a voice that the user chooses.

use super::{BUILT_IN, Preset};
use crate::compile::DEFAULT_MODEL;
use crate::rules::{self, RuleSet};

/// What becomes of the project's model.
#[derive(Debug, PartialEq)]
pub enum ModelChange {
    None,
    To(&'static str),
    /// The voice calls for this model, but the user's rules were written for the present one.
    HeldBack(&'static str),
}

/// The models that built-in voices name. Each has that voice's tract, so it does not suit a preset with no model,
/// whose values start from a man's.
pub struct VoiceModels(Vec<&'static str>);

impl VoiceModels {
    pub fn of_built_in() -> Self {
        Self(BUILT_IN.iter().filter_map(|(name, _)| Preset::named(name)?.model()).collect())
    }

    /// The model that a voice calls for in place of the present one.
    pub fn wanted(&self, voice: &Preset, present: Option<&str>) -> Option<&'static str> {
        let is_another_voices = self.0.iter().any(|&model| Some(model) == present);
        voice.model().or(is_another_voices.then_some(DEFAULT_MODEL)).filter(|&wanted| Some(wanted) != present)
    }

    /// `present` is the model in force with `own_rules` on top.
    pub fn change(&self, voice: &Preset, present: &RuleSet, own_rules: &str) -> ModelChange {
        let Some(wanted) = self.wanted(voice, present.model_name()) else { return ModelChange::None };
        let model = rules::model(wanted).expect("presets name only listed models");
        let (extended, faults) = model.extended(own_rules);
        let rules_fit = faults.iter().all(|fault| !fault.is_error()) && extended.model_name() == Some(wanted);
        // A voice's own model is only a preference, since the preset has values for the others. A voice with none
        // would be wrong on the present model, so any rules that still read go along.
        if rules_fit && (voice.model().is_none() || only_set_variables(own_rules, model)) {
            ModelChange::To(wanted)
        } else {
            ModelChange::HeldBack(wanted)
        }
    }
}

/// Whether rules do no more than the sliders of a model's variables can.
fn only_set_variables(own_rules: &str, model: &RuleSet) -> bool {
    let statements = own_rules.lines().map(|line| line.split('#').next().unwrap_or_default().trim());
    statements.filter(|statement| !statement.is_empty()).all(|statement| {
        let declared = statement.split_once('=').and_then(|(start, _)| start.split_once(char::is_whitespace));
        declared
            .is_some_and(|(keyword, name)| keyword.eq_ignore_ascii_case("var") && model.variable(name.trim()).is_some())
    })
}

#[cfg(test)]
mod tests {
    use super::ModelChange::{HeldBack, To};
    use super::*;

    const HERS: &str = "model = haskins";
    const PLAIN: &str = "formant = -4";

    fn change(voice: &str, model: &str, own_rules: &str) -> ModelChange {
        let present = rules::model(model).unwrap().extended(own_rules).0;
        VoiceModels(vec!["haskins"]).change(&Preset::parse(voice).unwrap(), &present, own_rules)
    }

    #[test]
    fn a_voice_brings_its_model_unless_the_rules_do_more_than_set_its_variables() {
        assert_eq!(change(HERS, "modern", ""), To("haskins"));
        assert_eq!(change(HERS, "modern", "# Mine\n\nVAR accent = 5 # lively"), To("haskins"));
        for rules in ["AA -> f1 := 650", "IYX -> f2 := 2100", "var mine = 1", "use holmes"] {
            assert_eq!(change(HERS, "modern", rules), HeldBack("haskins"), "{rules}");
        }
        assert_eq!(change(HERS, "haskins", "AA -> f1 := 650"), ModelChange::None);
        assert_eq!(change(HERS, "modern", "use haskins"), ModelChange::None);
    }

    #[test]
    fn a_voice_with_no_model_leaves_only_another_voices_model() {
        assert_eq!(change(PLAIN, "holmes", ""), ModelChange::None);
        assert_eq!(change(PLAIN, "haskins", ""), To(DEFAULT_MODEL));
        assert_eq!(change(PLAIN, "haskins", "AA -> duration := 200"), To(DEFAULT_MODEL));
        assert_eq!(change(PLAIN, "haskins", "use haskins"), HeldBack(DEFAULT_MODEL));
        assert_eq!(change(PLAIN, "haskins", "AA -> bends := 1"), HeldBack(DEFAULT_MODEL));
    }
}
