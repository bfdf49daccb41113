//! Options that several commands share.

mod carrier;
mod model_choice;
mod overrides;
mod recordings;
mod voice;

use std::fs;
use std::path::{Path, PathBuf};

use clap::builder::{PathBufValueParser, PossibleValuesParser, TypedValueParser};
use clap::{Args, value_parser};

use super::report::{Failure, Outcome};
use super::text::Text;
use crate::compile::{BASE_MODEL, DEFAULT_MODEL, find_model};
use crate::player::{PARAMETERS, Parameter, SAMPLE_RATES};
use crate::preset::{self, Preset};
use crate::program::Phrase;
use crate::render::Depth;
use crate::{Compiler, Settings, rules};
pub use carrier::CarrierOption;
use model_choice::ModelChoice;
pub use overrides::Overrides;
use recordings::RecordingOptions;
pub use voice::Voice;

const MAX_PRONUNCIATION_BYTES: u64 = 16 << 20;
const OTHER_AUDIO: &[&str] = &["aac", "aif", "aiff", "flac", "m4a", "mid", "midi", "mp3", "ogg", "opus"];

/// How a text is compiled, and the voice that it is given.
#[derive(Args)]
pub struct VoiceOptions {
    #[arg(long, value_name = "NAME", help = model_help())]
    model: Option<String>,
    /// Rules to apply after the model's own
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    /// Set a free variable of the rules; `locution rules variables` lists them
    #[arg(long = "var", value_name = "NAME=VALUE")]
    variables: Vec<String>,
    #[command(flatten)]
    pronunciations: PronunciationsOption,
    #[command(flatten)]
    recordings: RecordingOptions,
    #[arg(long, value_name = "NAME", help = format!("A voice: {}, or a preset file", preset_names()))]
    preset: Option<PathBuf>,
    /// Set a parameter, after the preset; --help lists them
    #[arg(long = "set", value_name = "ID=VALUE", long_help = parameter_help())]
    assignments: Vec<String>,
}

fn model_help() -> String {
    let names = rules::model_names().collect::<Vec<_>>().join(", ");
    format!(
        "The model for lines that name none: {names} \
         [default: {BASE_MODEL} with --rules, or else the preset's, or else {DEFAULT_MODEL}]"
    )
}

fn preset_names() -> String {
    preset::BUILT_IN.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(", ")
}

pub fn parameter_help() -> String {
    let rows = PARAMETERS.iter().map(|parameter| {
        let default = parameter.format(parameter.default_value());
        format!("\n  {:15} {} ({default})\n  {:15} {}", parameter.id, parameter.allowed(), "", parameter.help)
    });
    format!("Set a parameter, after the preset. Defaults are in brackets.\n{}", rows.collect::<String>())
}

impl VoiceOptions {
    /// Reads the files, and checks every option.
    pub fn load(&self) -> Outcome<Voice> {
        let preset = self.preset.as_deref().map(find_preset).transpose()?;
        let assignments = self.assignments.iter().map(|it| read_assignment(it)).collect::<Outcome<_>>()?;
        let variables: Vec<_> = self.variables.iter().map(|it| read_variable(it)).collect::<Outcome<_>>()?;
        let named = self.model.as_deref().map(find_model).transpose().map_err(Failure::new)?;
        let rules = match &self.rules {
            Some(path) => Text::read(path, rules::limits::FILE_BYTES as u64)?,
            None => Text { name: "--var".to_owned(), text: String::new() },
        };
        let model = ModelChoice { fixed: named.or(self.rules.as_ref().map(|_| BASE_MODEL)), variables };
        let mut voice = Voice::new(model, rules, Overrides { preset, assignments })?;
        self.pronunciations.give_to(&mut voice.compiler)?;
        voice.compiler.set_recordings(self.recordings.load()?);
        Ok(voice)
    }

    /// The files that these options read.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        let texts = [&self.rules, &self.pronunciations.path, &self.preset].into_iter().flatten();
        texts.map(PathBuf::as_path).chain(self.recordings.paths())
    }
}

pub fn read_assignment(assignment: &str) -> Outcome<(&'static Parameter, f32)> {
    let malformed = || Failure::new(format!("--set takes ID=VALUE, as in rate=1.5, not `{assignment}`"));
    let (id, value) = assignment.split_once('=').ok_or_else(malformed)?;
    let parameter = Parameter::find(id.trim()).map_err(Failure::new)?;
    Ok((parameter, parameter.parse(value).map_err(Failure::new)?))
}

fn read_variable(assignment: &str) -> Outcome<(String, f32)> {
    let read = assignment.split_once('=').and_then(|(name, value)| Some((name.trim(), value.trim().parse().ok()?)));
    let (name, value) = read
        .filter(|(_, value): &(_, f32)| value.is_finite())
        .ok_or_else(|| Failure::new(format!("--var takes NAME=VALUE, as in emphasis=10, not `{assignment}`")))?;
    Ok((name.to_owned(), value))
}

fn find_preset(name: &Path) -> Outcome<Preset> {
    if let Some(preset) = name.to_str().and_then(Preset::named) {
        return Ok(preset);
    }
    if !name.exists() {
        let (name, names) = (name.display(), preset_names());
        return Err(Failure::new(format!("there is no preset or file called `{name}`; choose from {names}")));
    }
    let file = Text::read(name, preset::MAX_BYTES)?;
    Preset::parse(&file.text).map_err(|fault| file.check(&[fault]).err().unwrap_or(Failure::Reported))
}

/// How the user's own words are said.
#[derive(Args)]
pub struct PronunciationsOption {
    /// Your own pronunciations of words
    #[arg(long = "pronunciations", id = "pronunciations", value_name = "FILE")]
    pub path: Option<PathBuf>,
}

impl PronunciationsOption {
    pub fn give_to(&self, compiler: &mut Compiler) -> Outcome {
        let Some(path) = &self.path else { return Ok(()) };
        let mut file = Text::read(path, MAX_PRONUNCIATION_BYTES)?;
        file.text = crate::import::word_list::from_table(file.text);
        file.check(&compiler.set_pronunciations(&file.text))
    }
}

/// The pitch of speech.
#[derive(Args)]
pub struct NoteOption {
    /// The MIDI key to speak about [default: the own key of the recording, the preset or the model, or else 45]
    #[arg(long, value_name = "KEY", value_parser = value_parser!(u8).range(..=127))]
    note: Option<u8>,
}

impl NoteOption {
    pub fn key(&self, phrase: &Phrase, settings: &Settings) -> u8 {
        self.note.unwrap_or(phrase.key_or(settings.own_key))
    }
}

/// Where audio goes, and in what form.
#[derive(Args)]
pub struct AudioOptions {
    /// The WAV file to write, or - for standard output
    #[arg(short, long, value_name = "PATH", value_parser = output_parser("WAV", OTHER_AUDIO))]
    pub output: PathBuf,
    /// Samples in a second
    #[arg(long, value_name = "HZ", default_value_t = 48_000)]
    #[arg(value_parser = value_parser!(u32).range(i64::from(*SAMPLE_RATES.start())..=i64::from(*SAMPLE_RATES.end())))]
    pub sample_rate: u32,
    /// Bits in a sample; 32 is floating point
    #[arg(long = "bits", value_name = "BITS", default_value = "16", value_parser = depth_parser())]
    pub depth: Depth,
}

fn depth_parser() -> impl TypedValueParser<Value = Depth> {
    PossibleValuesParser::new(["16", "24", "32"]).map(|bits| match bits.as_str() {
        "16" => Depth::Bits16,
        "24" => Depth::Bits24,
        _ => Depth::Float,
    })
}

/// Refuses a path whose ending is one of `others`, since the file would not hold what its name says.
pub fn output_parser(format: &'static str, others: &'static [&str]) -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(move |path| {
        let ending = path.extension().unwrap_or_default();
        let is_other = others.iter().any(|other| ending.eq_ignore_ascii_case(other));
        if is_other { Err(format!("only {format} can be written")) } else { Ok(path) }
    })
}

/// Fails if writing the output would destroy an input.
pub fn protect_inputs<'a>(output: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Outcome {
    let target = fs::canonicalize(output).ok().filter(|target| target.is_file());
    if target.is_some() && inputs.into_iter().any(|input| fs::canonicalize(input).ok() == target) {
        return Err(Failure::new(format!("cannot write {}: it is also an input", output.display())));
    }
    Ok(())
}
