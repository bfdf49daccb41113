//! The parameters of a saved project, made fit for this release.

use std::collections::BTreeMap;

use nice_plug::plugin::ParamValue;

use crate::player::{Parameter, Scale, Settings};

type Values = BTreeMap<String, ParamValue>;

/// A value for every parameter: the neutral one if the project lacks it, and the default if it cannot be read.
///
/// The framework leaves a parameter that is not named as it was. It checks neither kind nor range, and panics on a
/// choice past the end of its list.
pub fn restored(parameters: &[Parameter], saved: &Values) -> Values {
    let restore = |parameter: &Parameter| {
        let number = match saved.get(parameter.id) {
            Some(&ParamValue::F32(value)) => value,
            Some(&ParamValue::I32(value)) => value as f32,
            Some(&ParamValue::Bool(on)) => on.into(),
            Some(ParamValue::String(text)) => parameter.parse(text).unwrap_or(parameter.default_value()),
            None => parameter.neutral,
        };
        let mut settings = Settings::default();
        parameter.set(&mut settings, number);
        let value = parameter.get(&settings);
        match parameter.scale {
            Scale::Linear(..) | Scale::Skewed { .. } => ParamValue::F32(value),
            Scale::Whole(..) => ParamValue::I32(value as i32),
            Scale::Switch => ParamValue::Bool(value != 0.0),
            Scale::Choice(_) => ParamValue::String(parameter.format(value)),
        }
    };
    parameters.iter().map(|parameter| (parameter.id.to_owned(), restore(parameter))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_parameter_that_the_project_lacks_takes_its_neutral_value() {
        let mut added = Parameter::find("effort").unwrap().clone();
        (added.id, added.neutral) = ("added", 0.125);
        let value_after = |saved: Option<ParamValue>| {
            let saved = saved.into_iter().map(|value| ("added".to_owned(), value)).collect();
            match restored(std::slice::from_ref(&added), &saved)["added"] {
                ParamValue::F32(value) => value,
                ref other => panic!("{other:?} is of the wrong kind"),
            }
        };
        assert_eq!(value_after(None), 0.125);
        assert_eq!(value_after(Some(ParamValue::F32(0.75))), 0.75);
        assert_eq!(value_after(Some(ParamValue::String("much".into()))), 0.5);
    }
}
