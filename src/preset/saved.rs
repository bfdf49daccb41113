//! Presets as the plugin keeps them: in files of two kinds, and in the values that a host gives back.

use std::path::Path;

use super::{MAX_BYTES, Preset, is_of_voice, learned};
use crate::player::{Parameter, Settings};
use crate::{rules, text_file};

/// The ending of a saved preset's file name.
pub const EXTENSION: &str = "preset";
/// Those of the files that [`Preset::read`] takes.
pub const EXTENSIONS: [&str; 2] = [EXTENSION, learned::EXTENSION];
/// A value that has been through the host and back is this close, as a share of its range.
const ROUND_TRIP: f32 = 1e-4;

impl Preset {
    /// A saved preset or a learned voice. The caller names the file.
    pub fn read(path: &Path) -> Result<Self, String> {
        let is_learned = has_extension(path, learned::EXTENSION);
        let most_bytes = if is_learned { rules::limits::FILE_BYTES as u64 } else { MAX_BYTES };
        let text = text_file::read(path, most_bytes).map_err(|error| error.to_string())?;
        Self::of_file(path, &text)
    }

    /// The same, for a caller that has the file's text already.
    pub fn of_file(path: &Path, text: &str) -> Result<Self, String> {
        let preset = if has_extension(path, learned::EXTENSION) { Self::learned(text) } else { Self::parse(text) };
        preset.map_err(|fault| format!("line {}: {}", fault.span.line_and_column(text).0, fault.message))
    }

    /// Whether some settings have all its values.
    pub fn is_set(&self, settings: &Settings, model: Option<&str>) -> bool {
        self.values(model).into_iter().all(|(parameter, value)| has(settings, parameter, value))
    }

    /// Those of its values that are no part of a voice, and that the next preset therefore leaves alone.
    pub fn extras(&self, model: Option<&str>) -> impl Iterator<Item = (&'static Parameter, f32)> + use<> {
        self.values(model).into_iter().filter(|(parameter, _)| !is_of_voice(parameter))
    }
}

pub(super) fn has(settings: &Settings, parameter: &Parameter, value: f32) -> bool {
    let (min, max) = parameter.range();
    (parameter.get(settings) - value).abs() <= ROUND_TRIP * (max - min)
}

/// Whether a file's name has this ending, in any letter case.
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension))
}
