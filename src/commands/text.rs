//! The text that a command works on, from its arguments, a file or standard input.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use crate::import::Format;
use crate::program::{Line, Takes};
use crate::rules::RuleSet;
use crate::script::settings::recordings_named;
use crate::{Compiler, Diagnostic, Program, text_file};
use clap::Args;

use super::report::{Failure, Faults, Outcome, warn};

/// The size of the largest text: some 300 hours of speech.
const MAX_BYTES: u64 = 16 << 20;

#[derive(Args)]
pub struct TextSource {
    /// English, or phonemes in any notation; one line is one phrase [default: standard input]
    #[arg(allow_hyphen_values = true, value_parser = not_an_option)]
    text: Option<String>,
    /// The rest of a text that was given without quotes.
    #[arg(hide = true)]
    more_text: Vec<String>,
    /// Read the text from a file
    #[arg(short, long, conflicts_with = "text")]
    file: Option<PathBuf>,
}

/// Lets a text start with a minus sign, but does not speak a misspelt option.
fn not_an_option(text: &str) -> Result<String, &'static str> {
    let name = text.strip_prefix("--").or(text.strip_prefix('-')).unwrap_or_default();
    if name.starts_with(|first: char| first.is_ascii_alphabetic()) && !name.contains(char::is_whitespace) {
        return Err("there is no such option");
    }
    Ok(text.to_owned())
}

impl TextSource {
    /// A song's file is refused, so that its markup is not read aloud.
    pub fn read(&self) -> Outcome<Text> {
        let text = self.read_any()?;
        match Format::of(text.text.as_bytes()) {
            Some(format) => Err(Failure::reading(Path::new(&text.name))(format.not_a_script())),
            None => Ok(text),
        }
    }

    /// Whether the arguments give a text, or say where it is.
    pub fn is_given(&self) -> bool {
        self.text.is_some() || self.file.is_some()
    }

    fn read_any(&self) -> Outcome<Text> {
        let (name, text) = match (self.text.as_deref(), self.file.as_deref()) {
            (None, Some(path)) if path != Path::new("-") => return Text::read(path, MAX_BYTES),
            (None, None) if io::stdin().is_terminal() => {
                return Err(Failure::new("there is no text; give it as an argument, with -f FILE, or through a pipe"));
            }
            (None | Some("-"), _) if self.more_text.is_empty() => {
                ("stdin", text_file::read_from(io::stdin(), MAX_BYTES))
            }
            _ => {
                let words: Vec<_> = self.text.iter().chain(&self.more_text).map(String::as_str).collect();
                ("text", text_file::decode(words.join(" ").as_bytes()))
            }
        };
        Ok(Text { name: name.to_owned(), text: text.map_err(Failure::reading(Path::new(name)))? })
    }

    pub fn path(&self) -> Option<&Path> {
        self.file.as_deref()
    }
}

/// A text, and what to call it in messages.
pub struct Text {
    pub name: String,
    pub text: String,
}

impl Text {
    pub fn read(path: &Path, limit_bytes: u64) -> Outcome<Self> {
        let text = text_file::read(path, limit_bytes).map_err(Failure::reading(path))?;
        Ok(Self { name: path.display().to_string(), text })
    }

    /// Prints faults in this text, and fails if one is an error.
    pub fn check(&self, diagnostics: &[Diagnostic]) -> Outcome {
        let mut faults = Faults::new(&self.name, &self.text);
        faults.add(diagnostics);
        faults.finish()
    }

    /// Compiles the whole text.
    pub fn program(&self, compiler: &mut Compiler) -> Outcome<Program> {
        self.warn_of_unused_recordings(compiler);
        let compiled = compiler.compile(&self.text);
        self.check(&compiled.diagnostics)?;
        if compiled.program.is_empty() { Err(self.nothing_to_say()) } else { Ok(compiled.program) }
    }

    /// Compiles one line at a time, and visits each with its index and the rules in force for it. After an error it
    /// only looks for more.
    pub fn for_each_line(
        &self,
        compiler: &Compiler,
        takes: Takes,
        mut visit: impl FnMut(usize, Line, &RuleSet) -> Outcome,
    ) -> Outcome {
        self.warn_of_unused_recordings(compiler);
        let (mut faults, mut count) = (Faults::new(&self.name, &self.text), 0);
        for (line, rules, diagnostics) in compiler.lines_with_rules(&self.text, takes) {
            faults.add(&diagnostics);
            if let Some(line) = line.filter(|_| !faults.has_errors()) {
                visit(count, line, rules)?;
                count += 1;
            }
        }
        faults.finish()?;
        if count == 0 { Err(self.nothing_to_say()) } else { Ok(()) }
    }

    fn warn_of_unused_recordings(&self, compiler: &Compiler) {
        let mut named = None;
        for name in compiler.recordings().0.keys() {
            if !named.get_or_insert_with(|| recordings_named(&self.text)).contains(name) {
                warn(format!("{}: no line starts with `@recording={name}`, so that recording is not heard", self.name));
            }
        }
    }

    fn nothing_to_say(&self) -> Failure {
        Failure::new(format!("{}: there is nothing to say", self.name))
    }
}
