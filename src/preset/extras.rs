//! What a preset sets outside its voice, such as a choir's polyphony. It is given back when the next one comes.

use std::borrow::Borrow;

use super::Preset;
use super::saved::has;
use crate::player::{Parameter, Settings};

struct Extra {
    parameter: &'static Parameter,
    value: f32,
    before: f32,
}

/// Those of the last preset.
#[derive(Default)]
pub struct Extras(Vec<Extra>);

impl Extras {
    /// Applies a preset. The last one's extras go back to what they were, unless the user has moved them since.
    ///
    /// The last one may have been chosen elsewhere, or before the project was opened. It is then looked for among
    /// the `known` presets, and its extras go back to their defaults.
    pub fn apply(
        &mut self,
        preset: &Preset,
        settings: &mut Settings,
        model: Option<&str>,
        known: impl IntoIterator<Item: Borrow<Preset>>,
    ) {
        self.0.retain(|extra| has(settings, extra.parameter, extra.value));
        if self.0.is_empty() {
            self.0 = known.into_iter().find_map(|it| Self::if_set(it.borrow(), settings)).unwrap_or_default();
        }
        self.0.iter().for_each(|extra| extra.parameter.set(settings, extra.before));
        self.0 = Self::of(preset, model, settings);
        preset.apply(settings, model);
    }

    fn of(preset: &Preset, model: Option<&str>, before: &Settings) -> Vec<Extra> {
        let extra =
            |(parameter, value): (&'static Parameter, f32)| Extra { parameter, value, before: parameter.get(before) };
        preset.extras(model).map(extra).collect()
    }

    fn if_set(preset: &Preset, settings: &Settings) -> Option<Vec<Extra>> {
        let model = [preset.model(), None].into_iter().find(|&model| preset.is_set(settings, model))?;
        Some(Self::of(preset, model, &Settings::default()))
    }
}
