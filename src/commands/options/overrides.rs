//! The parameters that `--preset` and `--set` give.

use crate::Settings;
use crate::player::Parameter;
use crate::preset::Preset;
use crate::program::Takes;
use crate::render::Speaker;
use crate::rules::RuleSet;

/// They can differ from line to line, since a preset may hold values for its own model.
pub struct Overrides {
    pub preset: Option<Preset>,
    pub assignments: Vec<(&'static Parameter, f32)>,
}

impl Overrides {
    pub fn preset_model(&self) -> Option<&'static str> {
        self.preset.as_ref().and_then(Preset::model)
    }

    /// Whether `--set` names the parameter.
    pub fn sets(&self, id: &str) -> bool {
        self.assignments.iter().any(|(parameter, _)| parameter.id == id)
    }

    /// The preset's values for a model and then each `--set`, on top of a command's own defaults.
    pub fn applied(&self, mut settings: Settings, model: Option<&str>) -> Settings {
        self.preset.iter().for_each(|preset| preset.apply(&mut settings, model));
        self.assignments.iter().for_each(|&(parameter, value)| parameter.set(&mut settings, value));
        settings
    }

    /// For a line that is spoken under these rules. The model's own key holds unless a preset or `--set` gives one.
    pub fn for_speech(&self, rules: &RuleSet) -> Settings {
        let mut settings = Settings::default();
        if let Some(key) = rules.own_key() {
            Parameter::find("own_key").expect("it is in the table").set(&mut settings, key);
        }
        self.applied(settings, rules.model_name())
    }

    /// What a line may get, but for its key: the settings under the preset's model, and under any other.
    pub fn alternatives(&self) -> [Settings; 2] {
        [self.preset_model(), None].map(|model| self.applied(Settings::default(), model))
    }

    /// The takes that speech reads, whatever a line's model.
    pub fn takes(&self) -> Takes {
        let [own, other] = self.alternatives();
        if (own.rate, own.sync) == (other.rate, other.sync) { Speaker::takes_for(&own) } else { Takes::All }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules;

    fn key(rules: &RuleSet, preset: Option<&str>, set: Option<f32>) -> u8 {
        let assignments = set.into_iter().map(|key| (Parameter::find("own_key").unwrap(), key)).collect();
        Overrides { preset: preset.and_then(Preset::named), assignments }.for_speech(rules).own_key
    }

    #[test]
    fn a_models_own_key_gives_way_to_a_preset_and_to_set() {
        let high = RuleSet::built_in("var own_key = 54");
        assert_eq!(key(&high, None, None), 54);
        assert_eq!(key(&high, Some("man"), None), 45);
        assert_eq!(key(&high, None, Some(45.0)), 45);
    }

    #[test]
    fn a_user_can_change_a_models_own_key_but_cannot_declare_one() {
        let high = RuleSet::built_in("var own_key = 54");
        assert_eq!(key(&high.extended("var own_key = 56.7").0, None, None), 57);
        assert_eq!(key(&high.extended("var own_key = 900").0, None, None), 84);
        assert_eq!(key(&rules::model("modern").unwrap().extended("var own_key = 54").0, None, None), 45);
    }
}
