//! `locution rules explain`

use std::io::{self, BufWriter, Write};
use std::path::Path;

use clap::Args;
use serde::Serialize;

use super::listing::Listing;
use crate::commands::options::{Voice, VoiceOptions};
use crate::commands::report::{Failure, Outcome};
use crate::commands::text::{Text, TextSource};
use crate::output_file::OutputFile;
use crate::program::Takes;
use crate::rules::{Cause, Origin, RuleSet, Segment, Step, Traced, ValueId, segments_of};

#[derive(Args)]
pub struct Explain {
    #[command(flatten)]
    text: TextSource,
    /// Show only these values, as in f1,duration
    #[arg(long = "value", value_name = "NAMES", value_delimiter = ',')]
    values: Vec<String>,
    /// Print JSON: a list of phrases, each with its segments
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    voice: VoiceOptions,
}

impl Explain {
    pub fn run(self) -> Outcome {
        let (Voice { compiler, rules: own, .. }, text) = (self.voice.load()?, self.text.read()?);
        let mut output = OutputFile::create(Path::new("-"))?;
        let mut out = BufWriter::new(&mut output);
        text.for_each_line(&compiler, Takes::None, |index, line, rules| {
            let source = &text.text[line.source.range()];
            let (asked, utterance) = (self.asked_values(rules)?, &line.phrase.utterance);
            let word = |segment: &Segment| source.get(utterance.words[segment.word].span.range()).unwrap_or_default();
            let traced = rules.trace(segments_of(utterance));
            if !self.json {
                let listing = Listing::new(rules, &own, &asked);
                writeln!(out, "{source}\n")?;
                return Ok(traced.iter().try_for_each(|it| listing.write(&mut out, it, word(&it.segment)))?);
            }
            let explainer = Explainer { rules, own: &own, asked };
            let segments = traced.iter().map(|traced| explainer.sound(traced, word(&traced.segment))).collect();
            let phrase = Phrase { text: source, method: rules.method(), segments };
            out.write_all(if index == 0 { b"[\n" } else { b",\n" })?;
            Ok(serde_json::to_writer(&mut out, &phrase).map_err(io::Error::from)?)
        })?;
        if self.json {
            out.write_all(b"\n]\n")?;
        }
        { out }.flush()?;
        Ok(output.commit()?)
    }

    fn asked_values(&self, rules: &RuleSet) -> Outcome<Vec<ValueId>> {
        let unknown = |name| {
            let names = rules.value_names().collect::<Vec<_>>().join(", ");
            Failure::new(format!("there is no value called `{name}`; choose from {names}"))
        };
        self.values.iter().map(|name| rules.value_id(name.trim()).ok_or_else(|| unknown(name))).collect()
    }
}

#[derive(Serialize)]
struct Phrase<'a> {
    text: &'a str,
    method: &'a str,
    segments: Vec<Sound<'a>>,
}

#[derive(Serialize)]
struct Sound<'a> {
    symbol: &'a str,
    phoneme: &'a str,
    role: String,
    stress: String,
    word: &'a str,
    /// The final values, in the order of their declaration.
    #[serde(serialize_with = "as_object")]
    values: Vec<(&'a str, f32)>,
    /// The declarations and rows that gave it its first values.
    table: Vec<Line<'a>>,
    /// The rules that made it or changed it, in order.
    rules: Vec<Line<'a>>,
}

/// What one line of a rule file did to a sound. A substitution or an insertion has no changes.
#[derive(Serialize)]
struct Line<'a> {
    file: String,
    line: usize,
    text: &'a str,
    changes: Vec<Change<'a>>,
    #[serde(skip)]
    origin: Origin,
    #[serde(skip)]
    cause: Cause,
}

#[derive(Serialize)]
struct Change<'a> {
    value: &'a str,
    before: f32,
    after: f32,
}

fn as_object<S: serde::Serializer>(pairs: &[(&str, f32)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().copied())
}

/// Puts names to a trace.
struct Explainer<'a> {
    rules: &'a RuleSet,
    own: &'a Text,
    /// The values to show, defaults included. With none, all are shown, without defaults.
    asked: Vec<ValueId>,
}

impl<'a> Explainer<'a> {
    fn sound(&self, traced: &Traced, word: &'a str) -> Sound<'a> {
        let segment = &traced.segment;
        let names: Vec<&str> = self.rules.value_names().collect();
        let is_shown = |value| self.asked.is_empty() || self.asked.contains(&value);
        let mut lines: Vec<Line> = Vec::new();
        for step in &traced.steps {
            match *step {
                Step::Made { origin, .. } => _ = self.line(&mut lines, origin, Cause::Rule),
                Step::Set { cause: Cause::Default, .. } if self.asked.is_empty() => {}
                Step::Set { origin, cause, value, before, after } if is_shown(value) => {
                    self.line(&mut lines, origin, cause).changes.push(Change { value: names[value.0], before, after });
                }
                Step::Set { .. } => {}
            }
        }
        let (rules, table) = lines.into_iter().partition(|line| line.cause == Cause::Rule);
        let shown = (0..names.len()).map(ValueId).filter(|&value| is_shown(value));
        Sound {
            symbol: self.rules.symbol_name(segment.symbol),
            phoneme: segment.phoneme.arpabet(),
            role: format!("{:?}", segment.role).to_lowercase(),
            stress: format!("{:?}", segment.stress).to_lowercase(),
            word,
            values: shown.map(|value| (names[value.0], segment[value])).collect(),
            table,
            rules,
        }
    }

    /// The entry for `origin`, which is added if it is not the latest. A row thus has one for each run of cells.
    fn line<'l>(&self, lines: &'l mut Vec<Line<'a>>, origin: Origin, cause: Cause) -> &'l mut Line<'a> {
        if lines.last().is_none_or(|last| last.origin != origin) {
            let (file, text) = (origin.file_name(&self.own.name), origin.text(&self.own.text));
            lines.push(Line { file, line: origin.line, text, changes: Vec::new(), origin, cause });
        }
        let latest = lines.len() - 1;
        &mut lines[latest]
    }
}
