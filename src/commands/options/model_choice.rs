//! Which model speaks the lines that name none.

use crate::compile::{BASE_MODEL, DEFAULT_MODEL};
use crate::rules::{self, RuleSet};

/// What the options say about the model.
pub struct ModelChoice {
    /// That of `--model`, or the one under `--rules`.
    pub fixed: Option<&'static str>,
    /// The name and the value of each `--var`.
    pub variables: Vec<(String, f32)>,
}

impl ModelChoice {
    /// Unless one is fixed: a preset's model or else the default, if it takes every variable; or else the base model.
    pub fn choose(&self, of_preset: Option<&'static str>) -> &'static str {
        let takes_all = |name: &&str| rules::model(name).is_some_and(|model| self.fits(model));
        self.fixed.or_else(|| of_preset.into_iter().chain([DEFAULT_MODEL]).find(takes_all)).unwrap_or(BASE_MODEL)
    }

    fn fits(&self, model: &RuleSet) -> bool {
        self.variables.iter().all(|(name, value)| {
            model.variables().iter().any(|it| it.name.eq_ignore_ascii_case(name) && it.check(*value).is_ok())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn setting(name: &str, value: f32) -> ModelChoice {
        ModelChoice { fixed: None, variables: vec![(name.to_owned(), value)] }
    }

    #[test]
    fn a_model_must_have_the_variable_and_take_its_value() {
        let model = RuleSet::built_in("var depth = 1 in 0..2");
        let choices = [setting("Depth", 2.0), setting("depth", 3.0), setting("width", 1.0)];
        assert_eq!(choices.map(|choice| choice.fits(&model)), [true, false, false]);
    }

    #[test]
    fn a_variable_keeps_a_model_that_has_it_and_otherwise_leads_to_modern() {
        let usual = &rules::model(DEFAULT_MODEL).unwrap().variables()[0];
        assert_eq!(setting(&usual.name, usual.value).choose(None), DEFAULT_MODEL);
        assert_eq!(setting("accent", 3.0).choose(Some("holmes")), "holmes");
        assert_eq!(setting("of_no_model", 1.0).choose(Some("holmes")), "modern");
        let named = ModelChoice { fixed: Some("haskins"), ..setting("of_no_model", 1.0) };
        assert_eq!(named.choose(Some("holmes")), "haskins");
    }
}
