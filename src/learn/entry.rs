//! Reads the labels of one recording, and checks that they belong to it.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use super::aligner::Mismatch;
use super::alignment::{self, Alignment};
use super::corpus::Entry;
use super::{textgrid, transcript};
use crate::analysis::copy::Recording;
use crate::english::Pronunciations;
use crate::phoneme::Utterance;
use crate::program::FRAME_MS;
use crate::text_file;

const MAX_TEXTGRID_BYTES: u64 = 64 << 20;
/// Aligners round times, so labels may run this far past the end of their recording.
const OVERRUN_MS: f64 = 100.0;
/// If fewer vowels than this have a voice, the labels are not those of the recording.
const LEAST_VOICED_SHARE: f64 = 0.25;
/// A warning lists at most this many labels.
const MOST_NAMED: usize = 20;

/// A file that cannot be used.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct Unusable {
    pub path: PathBuf,
    pub cause: String,
}

impl Entry {
    /// For `map_err`.
    pub(super) fn in_recording<E: Display>(&self) -> impl FnOnce(E) -> Unusable {
        in_file(&self.recording)
    }
}

/// What is known of a recording before it is heard. A TextGrid comes before a transcript.
pub enum Labels {
    Timed(Alignment),
    Words(Utterance),
}

impl Labels {
    pub fn read(entry: &Entry, own: &Pronunciations) -> Result<Self, Unusable> {
        match (&entry.textgrid, &entry.transcript) {
            (Some(path), _) => read_textgrid(path).map(Self::Timed),
            (None, Some(path)) => read_transcript(path, own).map(Self::Words),
            (None, None) => Err(entry.in_recording()("it has no labels")),
        }
    }

    /// Words are aligned by the nearest of the `models`.
    pub fn timed(self, recording: &Recording, models: &[&str]) -> Result<Alignment, Mismatch> {
        match self {
            Self::Timed(alignment) => Ok(alignment),
            Self::Words(words) => transcript::align(&words, recording, models),
        }
    }
}

pub fn read_textgrid(path: &Path) -> Result<Alignment, Unusable> {
    let text = text_file::read(path, MAX_TEXTGRID_BYTES).map_err(in_file(path))?;
    alignment::align(&textgrid::parse(&text).map_err(in_file(path))?).map_err(in_file(path))
}

pub fn read_transcript(path: &Path, own: &Pronunciations) -> Result<Utterance, Unusable> {
    let text = text_file::read(path, transcript::MAX_BYTES).map_err(in_file(path))?;
    let words = transcript::read(&text, own).map_err(|fault| {
        let (line, column) = fault.span.line_and_column(&text);
        in_file(path)(format!("line {line}, column {column}: {}", fault.message))
    })?;
    if words.words.is_empty() { Err(in_file(path)("it has no words")) } else { Ok(words) }
}

fn in_file<E: Display>(path: &Path) -> impl FnOnce(E) -> Unusable {
    |cause| Unusable { path: path.to_owned(), cause: cause.to_string() }
}

pub fn check_length(entry: &Entry, alignment: &Alignment, frames: usize) -> Result<(), Unusable> {
    let times = alignment.utterances.iter().flat_map(|aligned| &aligned.times_ms).flatten().flatten();
    let (labelled_ms, recorded_ms) = (times.map(|ms| ms.end).fold(0.0, f64::max), frames as f64 * f64::from(FRAME_MS));
    if frames == 0 || labelled_ms > recorded_ms + OVERRUN_MS {
        let (recorded, labelled) = (recorded_ms / 1000.0, labelled_ms / 1000.0);
        return Err(entry.in_recording()(format!("it lasts {recorded:.2} s, but its labels run to {labelled:.2} s")));
    }
    Ok(())
}

/// `voiced_share` is that of the labelled vowels.
pub fn check_voice(entry: &Entry, voiced_share: f64) -> Result<(), Unusable> {
    if voiced_share < LEAST_VOICED_SHARE {
        return Err(entry.in_recording()("there is no voice where its labels have vowels"));
    }
    Ok(())
}

/// What was odd in the labels of a corpus.
#[derive(Default)]
pub struct Remarks {
    pub lacks_words: bool,
    unknown_labels: BTreeSet<String>,
    chosen_tiers: BTreeSet<String>,
    mismatches: Vec<String>,
}

impl Remarks {
    pub fn add(&mut self, entry: &Entry, alignment: &Alignment) {
        let name = entry.recording.file_name().unwrap_or_default().display();
        self.mismatches.extend(alignment.mismatches_ms.iter().map(|ms| format!("{name} at {:.0} s", ms / 1000.0)));
        self.lacks_words |= !alignment.has_words;
        self.unknown_labels.extend(alignment.unknown_labels.iter().cloned());
        self.chosen_tiers.extend(alignment.chosen_tier.clone());
    }

    /// `rare` is a remark on the phonemes that are named with it.
    pub fn warnings(&self, rare: (&str, Vec<String>)) -> Vec<String> {
        let some = |names: &BTreeSet<String>| names.iter().take(MOST_NAMED).cloned().collect();
        let remarks: [(&str, Vec<String>); 4] = [
            rare,
            ("these sentences do not match their text, and are left out", self.mismatches.clone()),
            ("the words beside these labels are left out", some(&self.unknown_labels)),
            ("where a TextGrid has several speakers, only the busiest is read", some(&self.chosen_tiers)),
        ];
        let remarks = remarks.into_iter().filter(|(_, names)| !names.is_empty());
        let no_words = self.lacks_words.then(|| "a TextGrid has no tier of words, so no rule depends on words".into());
        remarks.map(|(remark, names)| format!("{remark}: {}", names.join(", "))).chain(no_words).collect()
    }
}
