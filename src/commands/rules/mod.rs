//! `locution rules`

mod check;
mod explain;
mod listing;

use std::path::Path;

use clap::Subcommand;

use crate::commands::options::VoiceOptions;
use crate::commands::report::{Failure, Outcome};
use crate::output_file::OutputFile;
use crate::rules;

#[derive(Subcommand)]
pub enum Rules {
    /// Report a rule file's faults, its tree of contexts, overlapping sisters, and rules with no effect
    Check(check::Check),
    /// Show which rules set each value of each sound in a text
    Explain(explain::Explain),
    /// List the free variables, as lines for a rule file
    Variables(VoiceOptions),
    /// Print a built-in rule file
    Show {
        #[arg(help = format!("One of {}", file_names()))]
        name: String,
    },
}

impl Rules {
    pub fn run(self) -> Outcome {
        match self {
            Self::Check(command) => command.run(),
            Self::Explain(command) => command.run(),
            Self::Variables(voice) => print(&variables(&voice)?),
            Self::Show { name } => {
                let unknown =
                    || format!("there is no built-in rule file called `{name}`; choose from {}", file_names());
                print(rules::file_text(name.trim_end_matches(".rules")).ok_or_else(|| Failure::new(unknown()))?)
            }
        }
    }
}

fn file_names() -> String {
    rules::file_names().collect::<Vec<_>>().join(", ")
}

fn variables(voice: &VoiceOptions) -> Outcome<String> {
    let compiler = voice.load()?.compiler;
    let lines = compiler.rules(None).variables().iter().map(|variable| {
        let range = variable.range.as_ref().map(|range| format!(" in {}..{}", range.start(), range.end()));
        let line = format!("var {} = {}{}", variable.name, variable.value, range.unwrap_or_default());
        if variable.description.is_empty() { line + "\n" } else { format!("{line:40} # {}\n", variable.description) }
    });
    Ok(lines.collect())
}

fn print(text: &str) -> Outcome {
    Ok(OutputFile::write(Path::new("-"), text.as_bytes())?)
}
