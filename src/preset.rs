//! Voices: sets of parameters, built in or saved as text.

use crate::diagnostic::{Diagnostic, Span};
use crate::player::{PARAMETERS, Parameter, Settings};

/// The version of the format that is written, and the newest that is read.
const VERSION: u32 = 1;
/// The ending of a saved preset's file name.
pub const EXTENSION: &str = "preset";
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

macro_rules! built_in {
    ($($name:literal),+) => {
        /// The name and the text of each built-in preset. The first is the default voice.
        pub const BUILT_IN: &[(&str, &str)] = &[$(($name, include_str!(concat!("../data/presets/", $name, ".preset")))),+];
    };
}

built_in!("man", "woman", "child", "robot", "whisper", "choir", "giant", "elf", "crooner", "diva");

/// Values for the parameters that make a voice, and for any others that its text names.
#[derive(Clone, Debug)]
pub struct Preset {
    values: Vec<(&'static Parameter, f32)>,
}

impl Preset {
    /// The voice that some settings have.
    pub fn of(settings: &Settings) -> Self {
        let voice = PARAMETERS.iter().filter(|parameter| VOICE.contains(&parameter.id));
        Self { values: voice.map(|parameter| (parameter, parameter.get(settings))).collect() }
    }

    /// A built-in preset, by its name in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        let (_, text) = BUILT_IN.iter().find(|(known, _)| known.eq_ignore_ascii_case(name.trim()))?;
        Self::parse(text).ok()
    }

    /// Reads lines of `id = value`. A `#` starts a comment.
    pub fn parse(text: &str) -> Result<Self, Diagnostic> {
        let mut preset = Self::of(&Settings::default());
        let (mut line_start, mut is_empty) = (0, true);
        for line in text.split_inclusive('\n') {
            let statement = line.split('#').next().unwrap_or_default().trim();
            let start = line_start + line.len() - line.trim_start().len();
            line_start += line.len();
            if !statement.is_empty() {
                let span = Span::new(start, start + statement.len());
                preset.read_statement(statement).map_err(|cause| Diagnostic::error(span, cause))?;
                is_empty = false;
            }
        }
        if is_empty {
            return Err(Diagnostic::error(Span::default(), "the preset sets nothing"));
        }
        Ok(preset)
    }

    /// Each parameter that the preset sets, with its value.
    pub fn values(&self) -> &[(&'static Parameter, f32)] {
        &self.values
    }

    pub fn apply(&self, settings: &mut Settings) {
        self.values.iter().for_each(|&(parameter, value)| parameter.set(settings, value));
    }

    /// The text that [`Preset::parse`] reads.
    pub fn to_text(&self) -> String {
        let lines =
            self.values.iter().map(|&(parameter, value)| format!("{} = {}\n", parameter.id, parameter.format(value)));
        format!("# A voice for Locution\nversion = {VERSION}\n{}", lines.collect::<String>())
    }

    fn read_statement(&mut self, statement: &str) -> Result<(), String> {
        let (id, text) = statement.split_once('=').ok_or("a line should read `id = value`, as in `formant = 2`")?;
        // The format looks like TOML, so people put words in quotes.
        let text = text.trim().trim_matches(['"', '\'']);
        if id.trim().eq_ignore_ascii_case("version") {
            return match text.parse() {
                Ok(1..=VERSION) => Ok(()),
                Ok(newer @ 1..) => Err(format!("a preset of version {newer} needs a newer Locution")),
                _ => Err(format!("the version should be {VERSION}")),
            };
        }
        let parameter = Parameter::find(id.trim()).map_err(|error| error.to_string())?;
        let value = parameter.parse(text).map_err(|error| error.to_string())?;
        match self.values.iter_mut().find(|(known, _)| known.id == parameter.id) {
            Some((_, old)) => *old = value,
            None => self.values.push((parameter, value)),
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::player::Mode;

    fn settings_of(preset: &Preset) -> Settings {
        let mut settings = Settings::default();
        preset.apply(&mut settings);
        settings
    }

    #[test]
    fn the_built_in_presets_read_and_differ_and_the_first_is_the_default() {
        let all: Vec<_> = BUILT_IN.iter().map(|(_, text)| settings_of(&Preset::parse(text).unwrap())).collect();
        assert_eq!(all[0], Settings::default());
        assert!((1..all.len()).all(|index| !all[..index].contains(&all[index])));
    }

    #[test]
    fn a_preset_replaces_the_whole_voice_and_leaves_the_rest() {
        let mut settings = Settings { mode: Mode::Sing, breath: 1.0, gain: -6.0, ..Settings::default() };
        Preset::parse("formant = 2 st # smaller").unwrap().apply(&mut settings);
        assert_eq!(settings, Settings { mode: Mode::Sing, formant: 2.0, gain: -6.0, ..Settings::default() });
    }

    #[test]
    fn a_value_may_stand_in_quotes() {
        let preset = Preset::parse("version = \"1\"\nmode = 'sing'\nformant = \"2\"").unwrap();
        assert_eq!(settings_of(&preset), Settings { mode: Mode::Sing, formant: 2.0, ..Settings::default() });
    }

    #[test]
    fn a_fault_has_a_place_and_a_cause() {
        let fault = |text| Preset::parse(text).unwrap_err().describe("my", text);
        assert_eq!(fault("version = 2\nnew = 1"), "my:1:1: error: a preset of version 2 needs a newer Locution");
        assert_eq!(fault("\n  breath = 7"), "my:2:3: error: `breath` cannot be `7`; it takes 0 to 1");
        assert_eq!(fault("# nothing\n"), "my:1:1: error: the preset sets nothing");
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]

        #[test]
        fn a_saved_voice_comes_back_exactly(shares in prop::array::uniform12(0.0_f32..=1.0)) {
            let mut settings = Settings::default();
            for (id, share) in VOICE.iter().zip(shares) {
                let parameter = Parameter::find(id).unwrap();
                let (min, max) = parameter.range();
                parameter.set(&mut settings, min + share * (max - min));
            }
            prop_assert_eq!(settings_of(&Preset::parse(&Preset::of(&settings).to_text()).unwrap()), settings);
        }

        #[test]
        fn any_text_reads_or_has_a_fault_inside_it(text in "((version|pitch|mode|é|\\PC){0,2} ?=? ?[-0-9.,a-z#]{0,4}\n?){0,5}") {
            if let Err(fault) = Preset::parse(&text) {
                prop_assert!(text.get(fault.span.range()).is_some());
            }
        }
    }
}
