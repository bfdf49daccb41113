//! One parameter: its range, and its value as a number and as text.

use super::{PARAMETERS, Settings};
use crate::diagnostic::nearest;

/// Describes one field of [`Settings`]. As a number, a switch is 0 or 1 and a choice is its index.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// The name in saved projects, in presets and on the command line.
    pub id: &'static str,
    /// The name in a host.
    #[cfg_attr(not(feature = "plugin"), allow(dead_code))]
    pub name: &'static str,
    pub group: Group,
    pub scale: Scale,
    /// Empty for none.
    pub unit: &'static str,
    /// The value for a saved project that lacks the parameter: the one at which the sound is as it was before the
    /// parameter existed. Unlike the default, it can never change.
    pub neutral: f32,
    pub help: &'static str,
    pub(super) read: fn(&Settings) -> f32,
    pub(super) write: fn(&mut Settings, f32),
}

/// Parameters that belong together. Each has at most eight, to fit a page of remote controls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Phrase,
    Voice,
    Singing,
    Style,
    Playing,
}

#[cfg_attr(not(feature = "plugin"), allow(dead_code))]
impl Group {
    pub const ALL: [Self; 5] = [Self::Phrase, Self::Voice, Self::Singing, Self::Style, Self::Playing];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Phrase => "Phrase",
            Self::Voice => "Voice",
            Self::Singing => "Singing",
            Self::Style => "Style",
            Self::Playing => "Playing",
        }
    }
}

/// The values that a parameter takes, and how they lie along a control.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale {
    Linear(f32, f32),
    /// The ends, and the value in the middle of the control.
    Skewed {
        min: f32,
        middle: f32,
        max: f32,
    },
    Whole(u8, u8),
    Switch,
    /// The id of each choice.
    Choice(&'static [&'static str]),
}

impl Scale {
    #[inline]
    fn range(self) -> (f32, f32) {
        match self {
            Self::Linear(min, max) | Self::Skewed { min, max, .. } => (min, max),
            Self::Whole(min, max) => (min.into(), max.into()),
            Self::Switch => (0.0, 1.0),
            Self::Choice(ids) => (0.0, (ids.len() - 1) as f32),
        }
    }

    /// The nearest number in the range, or none for NaN.
    #[inline]
    pub(super) fn nearest(self, number: f32) -> Option<f32> {
        let (min, max) = self.range();
        (!number.is_nan()).then(|| number.clamp(min, max))
    }
}

/// An id or a value that cannot be used.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct SettingError(String);

impl Parameter {
    /// The parameter of an id, in any letter case.
    pub fn find(id: &str) -> Result<&'static Self, SettingError> {
        PARAMETERS.iter().find(|parameter| parameter.id.eq_ignore_ascii_case(id)).ok_or_else(|| {
            let id: String = id.chars().take(LONGEST_QUOTE).collect();
            let ids = PARAMETERS.iter().map(|parameter| parameter.id);
            let advice = match nearest(&id, ids.clone()) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!("choose from {}", ids.collect::<Vec<_>>().join(", ")),
            };
            SettingError(format!("there is no parameter `{id}`; {advice}"))
        })
    }

    pub fn get(&self, settings: &Settings) -> f32 {
        (self.read)(settings)
    }

    /// Sets the nearest value that the parameter takes, or its default for NaN.
    pub fn set(&self, settings: &mut Settings, value: f32) {
        (self.write)(settings, self.scale.nearest(value).unwrap_or_else(|| self.default_value()));
    }

    pub fn default_value(&self) -> f32 {
        self.get(&Settings::default())
    }

    /// The least and the greatest value.
    pub fn range(&self) -> (f32, f32) {
        self.scale.range()
    }

    /// A value as text, without its unit. [`Parameter::parse`] gives the very same value back.
    pub fn format(&self, value: f32) -> String {
        match self.scale {
            Scale::Switch => if value >= 0.5 { "on" } else { "off" }.to_owned(),
            Scale::Choice(ids) => ids[(value.round() as usize).min(ids.len() - 1)].to_owned(),
            _ => value.to_string(),
        }
    }

    /// Reads a typed value, with or without its unit. A value out of range is an error.
    pub fn parse(&self, text: &str) -> Result<f32, SettingError> {
        let typed = text.trim().to_lowercase().replace('−', "-").replace(',', ".");
        let typed = typed.strip_suffix(&self.unit.to_lowercase()).unwrap_or(&typed).trim_end();
        let (min, max) = self.range();
        let value = match self.scale {
            Scale::Switch => match typed {
                "on" | "true" | "yes" | "1" => Some(1.0),
                "off" | "false" | "no" | "0" => Some(0.0),
                _ => None,
            },
            Scale::Choice(ids) => ids.iter().position(|&id| id == typed).map(|index| index as f32),
            Scale::Whole(..) => typed.parse().ok().filter(|value: &f32| value.fract() == 0.0),
            Scale::Linear(..) | Scale::Skewed { .. } => typed.parse().ok(),
        };
        value.filter(|value| (min..=max).contains(value)).ok_or_else(|| {
            let text: String = text.trim().chars().take(LONGEST_QUOTE).collect();
            SettingError(format!("`{}` cannot be `{text}`; it takes {}", self.id, self.allowed()))
        })
    }

    /// The values that the parameter takes, in words.
    pub fn allowed(&self) -> String {
        let (min, max) = self.range();
        match self.scale {
            Scale::Switch => "on or off".to_owned(),
            Scale::Choice([first, second, _, _, _, .., last]) => format!("{first}, or {second} to {last}"),
            Scale::Choice(ids) => ids.join(" or "),
            Scale::Whole(..) => format!("a whole number from {min} to {max}"),
            _ => format!("{min} to {max} {}", self.unit).trim_end().to_owned(),
        }
    }
}

/// The most characters of a user's text that an error repeats.
const LONGEST_QUOTE: usize = 40;

impl Settings {
    /// Sets a parameter by its id from text, as in `set("rate", "1.5")`. An error changes nothing.
    pub fn set(&mut self, id: &str, text: &str) -> Result<(), SettingError> {
        let parameter = Parameter::find(id.trim())?;
        parameter.set(self, parameter.parse(text)?);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_parameter_reaches_both_ends_through_text_and_moves_no_other() {
        for parameter in &PARAMETERS {
            for end in <[f32; 2]>::from(parameter.range()) {
                let mut settings = Settings::default();
                settings.set(parameter.id, &parameter.format(end)).unwrap();
                for other in &PARAMETERS {
                    let expected = if other.id == parameter.id { end } else { other.default_value() };
                    assert_eq!(other.get(&settings), expected, "{} after setting {}", other.id, parameter.id);
                }
            }
        }
    }

    #[test]
    fn values_are_read_as_people_type_them() {
        let parse = |id, text| Parameter::find(id).unwrap().parse(text);
        assert_eq!(parse("gain", " −6,5 dB"), Ok(-6.5));
        assert_eq!(parse("Vibrato_Rate", "6hz"), Ok(6.0));
        assert_eq!(parse("pitch", "+7"), Ok(7.0));
        assert_eq!(parse("mode", "Sing"), Ok(1.0));
        assert_eq!(parse("sync", "4 beats"), Ok(4.0));
    }

    #[test]
    fn a_bad_id_or_value_is_explained() {
        let error = |id, text| Settings::default().set(id, text).unwrap_err().to_string();
        assert_eq!(error("pich", "1"), "there is no parameter `pich`; did you mean `pitch`?");
        assert_eq!(error("pitch", "25"), "`pitch` cannot be `25`; it takes -24 to 24 st");
        assert_eq!(error("pitch", "nan"), "`pitch` cannot be `nan`; it takes -24 to 24 st");
        assert_eq!(error("voices", "1.5"), "`voices` cannot be `1.5`; it takes a whole number from 1 to 16");
        assert_eq!(error("sync", "x"), "`sync` cannot be `x`; it takes off, or 1 to 32");
    }

    #[test]
    fn every_neutral_value_is_one_that_its_parameter_takes() {
        for parameter in &PARAMETERS {
            assert_eq!(
                parameter.parse(&parameter.format(parameter.neutral)),
                Ok(parameter.neutral),
                "{}",
                parameter.id
            );
        }
    }

    #[test]
    fn a_group_fits_a_page_of_eight_controls() {
        for group in Group::ALL {
            assert!((1..=8).contains(&PARAMETERS.iter().filter(|parameter| parameter.group == group).count()));
        }
    }
}
