//! `locution import`

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::options::{PronunciationsOption, protect_inputs};
use super::report::{Failure, Outcome, warn};
use crate::Compiler;
use crate::import::{self, Part};
use crate::output_file::OutputFile;

const LYRICS: &str = "lyrics.txt";
const NOTES: &str = "notes.mid";

#[derive(Args)]
pub struct Import {
    /// A MusicXML score, a MIDI or karaoke file with lyrics, a UST, USTX or SVP project, or an UltraStar song
    file: PathBuf,
    /// The sung part, by its number from 1 or by its name
    #[arg(long, value_name = "N", default_value = "1")]
    part: String,
    /// The folder for lyrics.txt and notes.mid
    #[arg(short, long, value_name = "DIR", required_unless_present = "list")]
    output: Option<PathBuf>,
    /// Print the sung parts, and write nothing
    #[arg(long, conflicts_with_all = ["output", "part"])]
    list: bool,
    #[command(flatten)]
    pronunciations: PronunciationsOption,
}

impl Import {
    pub fn run(self) -> Outcome {
        let mut compiler = Compiler::new();
        self.pronunciations.give_to(&mut compiler)?;
        let parts = sung_parts(&self.file, &compiler)?;
        match &self.output {
            Some(folder) => self.write(&parts[choose(&parts, &self.part)?], folder),
            None => Ok(OutputFile::write(Path::new("-"), (listed(&numbered(&parts), "\n") + "\n").as_bytes())?),
        }
    }

    fn write(&self, part: &Part, folder: &Path) -> Outcome {
        if folder == Path::new("-") || folder.exists() && !folder.is_dir() {
            return Err(Failure::writing(folder)(io::Error::other(format!("{LYRICS} and {NOTES} need a folder"))));
        }
        let files = [(LYRICS, part.script.as_bytes()), (NOTES, part.midi.as_deref().unwrap_or_default())];
        for (name, _) in files {
            protect_inputs(&folder.join(name), self.pronunciations.path.as_deref().into_iter().chain([&*self.file]))?;
        }
        fs::create_dir_all(folder).map_err(Failure::writing(folder))?;
        // Both are written before either takes its place, so that they never come from different songs.
        let mut drafts = Vec::new();
        for (name, bytes) in files {
            let path = folder.join(name);
            let draft = OutputFile::create(&path).and_then(|mut draft| draft.write_all(bytes).map(|()| draft));
            drafts.push((draft.map_err(Failure::writing(&path))?, path));
        }
        drafts.into_iter().try_for_each(|(draft, path)| draft.commit().map_err(Failure::writing(&path)))
    }
}

/// The parts of a file that has notes. Its warnings are printed.
pub fn sung_parts(path: &Path, compiler: &Compiler) -> Outcome<Vec<Part>> {
    let imported = import::open(path, compiler.pronunciations()).map_err(Failure::reading(path))?;
    if imported.parts.iter().any(|part| part.midi.is_none()) {
        let cause = "it is plain text, with no notes; `say -f FILE` performs text and DECtalk songs";
        return Err(Failure::reading(path)(cause));
    }
    warn_about(path, &imported.warnings);
    Ok(imported.parts)
}

pub fn warn_about(path: &Path, warnings: &[String]) {
    warnings.iter().for_each(|warning| warn(format!("{}: {warning}", path.display())));
}

/// The index of the part with this number or name.
pub fn choose(parts: &[Part], wanted: &str) -> Outcome<usize> {
    choose_among(&numbered(parts), wanted, "sung part")
}

/// The index of the one with this number or name, among the `choices` of a `kind`.
pub fn choose_among(choices: &[(usize, &str)], wanted: &str, kind: &str) -> Outcome<usize> {
    let by_number = choices.iter().position(|&(number, _)| wanted.parse() == Ok(number));
    let by_name = || choices.iter().position(|(_, name)| name.to_lowercase() == wanted.trim().to_lowercase());
    let failure = || Failure::new(format!("there is no {kind} `{wanted}`; choose from {}", listed(choices, ", ")));
    by_number.or_else(by_name).ok_or_else(failure)
}

fn numbered(parts: &[Part]) -> Vec<(usize, &str)> {
    (1..).zip(parts).map(|(number, part)| (number, part.name.as_str())).collect()
}

pub fn listed(choices: &[(usize, &str)], separator: &str) -> String {
    choices.iter().map(|(number, name)| format!("{number} {name}")).collect::<Vec<_>>().join(separator)
}
