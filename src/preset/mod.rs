//! Voices: sets of parameters, built in or saved as text.

#[cfg(feature = "plugin")]
mod extras;
#[cfg_attr(not(feature = "plugin"), allow(dead_code))]
pub mod learned;
#[cfg(feature = "plugin")]
mod saved;
#[cfg(test)]
mod tests;
#[cfg(feature = "plugin")]
mod voice_model;

use std::sync::Arc;

use crate::compile::find_model;
use crate::diagnostic::{Diagnostic, Span};
use crate::player::{PARAMETERS, Parameter, Settings};
#[cfg(feature = "plugin")]
pub use extras::Extras;
#[cfg(feature = "plugin")]
pub use saved::{EXTENSION, EXTENSIONS, has_extension};
#[cfg(feature = "plugin")]
pub use voice_model::{ModelChange, VoiceModels};

/// The newest version of the format. Version 2 added the model, and version 3 the style.
const VERSION: u32 = 3;
/// The size of the largest preset file.
pub const MAX_BYTES: u64 = 64 << 10;

/// The parameters that make a voice. A preset that leaves one out sets it to its default.
const VOICE: [&str; 12] = [
    "own_key",
    "pitch",
    "rate",
    "intonation",
    "formant",
    "breath",
    "effort",
    "vibrato_depth",
    "vibrato_rate",
    "glide",
    "unison",
    "spread",
];

/// These belong to a voice too. A preset from before version 3 sets them to their neutral values, and so keeps its sound.
const STYLE: [&str; 8] = ["humanize", "shape", "scoop", "inhale", "melody", "consonants", "diction", "follow"];

fn is_of_voice(parameter: &Parameter) -> bool {
    VOICE.contains(&parameter.id) || STYLE.contains(&parameter.id)
}

macro_rules! built_in {
    ($($name:literal),+) => {
        /// The name and the text of each built-in preset. The first is the default voice.
        pub const BUILT_IN: &[(&str, &str)] = &[$(($name, include_str!(concat!("../../data/presets/", $name, ".preset")))),+];
    };
}

built_in!(
    "man",
    "woman",
    "child",
    "robot",
    "whisper",
    "choir",
    "giant",
    "elf",
    "crooner",
    "diva",
    "soprano",
    "alto",
    "tenor",
    "bass",
    "pop",
    "rapper",
    "mixed_choir"
);

type Values = Vec<(&'static Parameter, f32)>;

/// Values for the parameters that make a voice, and for any others that its text names.
#[derive(Clone, Debug)]
pub struct Preset {
    values: Values,
    model: Option<&'static str>,
    /// Take the place of `values` under `model`, whose own tract may already be the one that they imitate.
    model_values: Values,
    /// The ids that its text names above any heading.
    written: Vec<&'static str>,
    rules: Option<Arc<str>>,
    is_built_in: bool,
}

impl Preset {
    /// The voice that some settings have, under a model or under any.
    pub fn of(settings: &Settings, model: Option<&'static str>) -> Self {
        let voice = PARAMETERS.iter().filter(|parameter| is_of_voice(parameter));
        let values = voice.map(|parameter| (parameter, parameter.get(settings))).collect();
        Self { values, model, model_values: Vec::new(), written: Vec::new(), rules: None, is_built_in: false }
    }

    /// A built-in preset, by its name in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        let (_, text) = BUILT_IN.iter().find(|(known, _)| known.eq_ignore_ascii_case(name.trim()))?;
        Some(Self { is_built_in: true, ..Self::parse(text).ok()? })
    }

    /// Reads lines of `id = value`. Those after the heading `[MODEL]` are for that model alone. A `#` starts a comment.
    pub fn parse(text: &str) -> Result<Self, Diagnostic> {
        let (mut preset, mut version) = (Self { values: Vec::new(), ..Self::of(&Settings::default(), None) }, 1);
        let (mut line_start, mut is_empty, mut is_under_heading) = (0, true, false);
        for line in text.split_inclusive('\n') {
            let statement = line.split('#').next().unwrap_or_default().trim();
            let start = line_start + line.len() - line.trim_start().len();
            line_start += line.len();
            if statement.is_empty() {
                continue;
            }
            let outcome = match statement.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
                Some(name) => preset.check_heading(name.trim()).map(|()| is_under_heading = true),
                None => preset.read_statement(statement, is_under_heading, &mut version),
            };
            outcome.map_err(|cause| Diagnostic::error(Span::new(start, start + statement.len()), cause))?;
            is_empty = false;
        }
        if is_empty {
            return Err(Diagnostic::error(Span::default(), "the preset sets nothing"));
        }
        let mut usual = Settings::default();
        let predated = PARAMETERS.iter().filter(|parameter| version < 3 && STYLE.contains(&parameter.id));
        predated.for_each(|parameter| parameter.set(&mut usual, parameter.neutral));
        let written = std::mem::replace(&mut preset.values, Self::of(&usual, None).values);
        preset.written = written.iter().map(|(parameter, _)| parameter.id).collect();
        written.into_iter().for_each(|(parameter, value)| put(&mut preset.values, parameter, value));
        Ok(preset)
    }

    /// The model that the preset asks for.
    pub fn model(&self) -> Option<&'static str> {
        self.model
    }

    /// Whether its text gives a parameter's value for every model, rather than leaving that to the default.
    pub fn names(&self, id: &str) -> bool {
        self.written.contains(&id)
    }

    /// Each parameter that the preset sets under a model, with its value.
    pub fn values(&self, model: Option<&str>) -> Values {
        let mut values = self.values.clone();
        if model == self.model {
            self.model_values.iter().for_each(|&(parameter, value)| put(&mut values, parameter, value));
        }
        values
    }

    /// Sets the values that are meant for a model.
    pub fn apply(&self, settings: &mut Settings, model: Option<&str>) {
        self.values(model).into_iter().for_each(|(parameter, value)| parameter.set(settings, value));
    }

    /// The text that [`Preset::parse`] reads.
    #[cfg_attr(not(feature = "plugin"), allow(dead_code))]
    pub fn to_text(&self) -> String {
        let lines = |values: &Values| -> String {
            values
                .iter()
                .map(|&(parameter, value)| format!("{} = {}\n", parameter.id, parameter.format(value)))
                .collect()
        };
        let (values, model_values) = (lines(&self.values), lines(&self.model_values));
        let statements = match self.model {
            None => format!("version = {VERSION}\n{values}"),
            Some(model) if model_values.is_empty() => format!("version = {VERSION}\nmodel = {model}\n{values}"),
            Some(model) => format!("version = {VERSION}\nmodel = {model}\n{values}\n[{model}]\n{model_values}"),
        };
        format!("# A voice for Locution\n{statements}")
    }

    fn check_heading(&self, name: &str) -> Result<(), String> {
        match self.model {
            Some(model) if model.eq_ignore_ascii_case(name) => Ok(()),
            Some(model) => Err(format!("a heading can only name the preset's model, as in `[{model}]`")),
            None => Err("a heading names the preset's model, so a line `model = NAME` must come first".to_owned()),
        }
    }

    fn read_statement(&mut self, statement: &str, is_under_heading: bool, version: &mut u32) -> Result<(), String> {
        let (id, text) = statement.split_once('=').ok_or("a line should read `id = value`, as in `formant = 2`")?;
        // The format looks like TOML, so people put words in quotes.
        let (id, text) = (id.trim(), text.trim().trim_matches(['"', '\'']));
        if id.eq_ignore_ascii_case("version") {
            return match text.parse() {
                Ok(known @ 1..=VERSION) => {
                    *version = known;
                    Ok(())
                }
                Ok(newer @ 1..) => Err(format!("a preset of version {newer} needs a newer Locution")),
                _ => Err(format!("the version should be from 1 to {VERSION}")),
            };
        }
        if id.eq_ignore_ascii_case("model") {
            if is_under_heading {
                return Err("the model must be named before the heading".to_owned());
            }
            self.model = Some(find_model(text).map_err(|error| error.to_string())?);
            return Ok(());
        }
        let parameter = Parameter::find(id).map_err(|error| error.to_string())?;
        let value = parameter.parse(text).map_err(|error| error.to_string())?;
        put(if is_under_heading { &mut self.model_values } else { &mut self.values }, parameter, value);
        Ok(())
    }
}

fn put(values: &mut Values, parameter: &'static Parameter, value: f32) {
    match values.iter_mut().find(|(known, _)| known.id == parameter.id) {
        Some((_, old)) => *old = value,
        None => values.push((parameter, value)),
    }
}
