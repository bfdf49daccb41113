//! `--recording`. A script only names its recordings, so that it can never make a command read a file.

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use clap::builder::{PathBufValueParser, TypedValueParser};

use crate::analysis::progress::Progress;
use crate::commands::report::{Failure, Outcome};
use crate::compile::Recordings;
use crate::recorded::{Clip, name_for};

#[derive(Args)]
pub struct RecordingOptions {
    /// A WAV or FLAC recording, for lines with @recording=NAME; NAME is the file's own unless given
    #[arg(long = "recording", value_name = "[NAME=]FILE", value_parser = PathBufValueParser::new().map(named))]
    recordings: Vec<(String, PathBuf)>,
}

/// A file may have `=` in its own name.
fn named(argument: PathBuf) -> (String, PathBuf) {
    let is_name = |name: &str| name_for(Path::new(name)) == name.to_lowercase();
    match argument.to_str().and_then(|text| text.split_once('=')) {
        Some((name, path)) if is_name(name) && !argument.exists() => (name.to_lowercase(), path.into()),
        _ => (name_for(&argument), argument),
    }
}

impl RecordingOptions {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.recordings.iter().map(|(_, path)| path.as_path())
    }

    pub fn load(&self) -> Outcome<Recordings> {
        let mut recordings = Recordings::default();
        for (name, path) in &self.recordings {
            if recordings.0.contains_key(name) {
                let advice = format!("give one another, as in --recording other={}", path.display());
                return Err(Failure::new(format!("two recordings have the name `{name}`; {advice}")));
            }
            recordings.0.insert(name.clone(), Arc::new(analyse(path)?));
        }
        Ok(recordings)
    }
}

/// A terminal shows how far it is, on a line that is then wiped.
fn analyse(path: &Path) -> Outcome<Clip> {
    let (shown, is_terminal) = (Cell::new(None), io::stderr().is_terminal());
    let show = |share: f32| {
        let percent = (100.0 * share) as u8;
        if is_terminal && shown.replace(Some(percent)) != Some(percent) {
            _ = write!(io::stderr(), "\rAnalysing: {percent}%");
        }
        true
    };
    let progress = Progress::new(&show);
    let recording = Clip::read(path, &progress).map_err(Failure::reading(path));
    let clip = recording.and_then(|it| Clip::analyse(&it, &progress).map_err(Failure::reading(path)));
    if shown.get().is_some() {
        _ = write!(io::stderr(), "\r{:20}\r", "");
    }
    clip
}
