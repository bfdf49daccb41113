//! `locution learn`

mod boundaries;
mod progress;
mod table;
mod voice;

use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::builder::RangedU64ValueParser;
use clap::{ArgGroup, Args, value_parser};

use super::options::protect_inputs;
use super::report::{Failure, Outcome, print, warn};
use super::text::Text;
use crate::analysis::tracks::{self, CEILINGS_HZ};
use crate::english::Pronunciations;
use crate::learn::export::{self, AnchorTable};
use crate::learn::voice::{Options, Start};
use crate::learn::{self, Corpus, Learner, Size, reading_list};
use crate::output_file::OutputFile;
use crate::rules;
use progress::Progress;
use table::TableOptions;

const USUAL_SIZE: Size = Size { terms: 5, degree: 3 };
const FORMANT_OPTIONS: [&str; 4] = ["terms", "degree", "ceiling", "anchors"];

#[derive(Args)]
#[command(group = ArgGroup::new("input").required(true).args(["corpus", "table", "tracks", "convert", "reading_list", "boundaries"]))]
#[command(override_usage = "locution learn CORPUS -o OUT.rules [OPTIONS]\n       \
    locution learn --reading-list -o FOLDER\n       locution learn --boundaries CORPUS [--model NAME]\n       \
    locution learn --table FILE.csv --target COLUMN [OPTIONS]\n       \
    locution learn --tracks RECORDING [OPTIONS]\n       locution learn --convert FILE [OPTIONS]")]
pub struct Learn {
    /// A folder of WAV or FLAC recordings, each with a .txt transcript or a TextGrid of the same name
    #[arg(requires = "output")]
    corpus: Option<PathBuf>,
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Learn a whole voice, as `natural` was: every track, the lengths and the melody. This is the
    /// default for a folder with no TextGrid
    #[arg(long, conflicts_with_all = ["table", "tracks", "convert"], conflicts_with_all = FORMANT_OPTIONS)]
    voice: bool,
    /// The voice to adapt: natural, natural_woman, nearer (if there is little speech) or none [default: nearer, or
    /// none for a folder with no transcript]
    #[arg(long, value_name = "NAME", value_parser = voice::start)]
    #[arg(conflicts_with_all = ["table", "tracks", "convert"], conflicts_with_all = FORMANT_OPTIONS)]
    model: Option<Start>,
    /// Write sentences to record, as numbered transcripts in the folder -o. With no -o, print them
    #[arg(long, conflicts_with_all = ["voice", "model", "credit"], conflicts_with_all = FORMANT_OPTIONS)]
    reading_list: bool,
    /// Align a folder's transcripts, and report how near the boundaries lie to those of its TextGrids
    #[arg(long, value_name = "CORPUS", conflicts_with_all = ["voice", "credit"], conflicts_with_all = FORMANT_OPTIONS)]
    boundaries: Option<PathBuf>,
    /// The MIDI key that the voice speaks about unless told [default: the speaker's own]
    #[arg(long, value_name = "KEY", requires = "voice", value_parser = value_parser!(u8).range(24..=84))]
    own_key: Option<u8>,
    /// The most terms in a polynomial, the constant included [default: 5]
    #[arg(long, value_name = "M", value_parser = up_to(Size::MAX.terms))]
    #[arg(conflicts_with_all = ["tracks", "convert"])]
    terms: Option<usize>,
    /// The most features multiplied in one term [default: 3]
    #[arg(long, value_name = "E", value_parser = up_to(Size::MAX.degree))]
    #[arg(conflicts_with_all = ["tracks", "convert"])]
    degree: Option<usize>,
    /// The frequency below which the voice has five formants: 5000 for most men, 5500 for most women
    /// [default: 5000, or with transcripts the one that suits the voice]
    #[arg(long, value_name = "HZ", value_parser = ceiling)]
    #[arg(conflicts_with_all = ["table", "convert"])]
    ceiling: Option<f32>,
    /// Also write each diphone's anchor points and features to this CSV file
    #[arg(long, value_name = "PATH", conflicts_with_all = ["table", "tracks", "convert"])]
    anchors: Option<PathBuf>,
    /// A line for the top of the rules, to say whose recordings they come from
    #[arg(long, value_name = "TEXT", conflicts_with_all = ["table", "tracks", "convert"])]
    credit: Option<String>,
    /// Print the formants, energy and voicing of one recording as CSV
    #[arg(long, value_name = "RECORDING")]
    tracks: Option<PathBuf>,
    /// Turn a rule file into numerical rules, or numerical rules into a rule file
    #[arg(long, value_name = "FILE")]
    convert: Option<PathBuf>,
    #[command(flatten)]
    search: TableOptions,
}

fn up_to(most: usize) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=most as u64)
}

fn ceiling(text: &str) -> Result<f32, String> {
    let hz = text.parse().ok().filter(|hz| CEILINGS_HZ.contains(hz));
    hz.ok_or_else(|| format!("it is not a number from {} to {}", CEILINGS_HZ.start(), CEILINGS_HZ.end()))
}

fn no_recordings(folder: &Path) -> Failure {
    Failure::new(format!(
        "{} holds no usable WAV or FLAC recording with a TextGrid or a .txt transcript",
        folder.display()
    ))
}

impl Learn {
    pub fn run(self) -> Outcome {
        let output = self.output.as_deref().unwrap_or(Path::new("-"));
        if self.reading_list && output != Path::new("-") {
            reading_list::write(output).map_err(Failure::writing(output))?;
            print(format!("Wrote the sentences to {}. Its `Read me.txt` says how to record them.", output.display()));
            return Ok(());
        }
        let inputs = [&self.search.table, &self.tracks, &self.convert];
        protect_inputs(output, inputs.into_iter().flatten().map(PathBuf::as_path))?;
        self.write(output).map_err(Failure::writing(output))
    }

    fn write(&self, output: &Path) -> Outcome {
        let mut file = OutputFile::create(output)?;
        let size =
            Size { terms: self.terms.unwrap_or(USUAL_SIZE.terms), degree: self.degree.unwrap_or(USUAL_SIZE.degree) };
        if let Some(folder) = &self.corpus {
            return self.learn(folder, size, output, file);
        } else if self.reading_list {
            file.write_all(reading_list::SENTENCES.as_bytes())?;
        } else if let Some(folder) = &self.boundaries {
            file.write_all(boundaries::report(folder, self.model)?.as_bytes())?;
        } else if let Some(path) = &self.tracks {
            let ceiling_hz = self.ceiling.unwrap_or(learn::CEILINGS_HZ.0);
            export::write_tracks(&mut file, &tracks::of_file(path, ceiling_hz).map_err(Failure::reading(path))?)?;
        } else if let Some(path) = &self.convert {
            let source = Text::read(path, rules::limits::FILE_BYTES as u64)?;
            match learn::convert(&source.text) {
                Ok(converted) => file.write_all(converted.as_bytes())?,
                Err(faults) => source.check(&faults)?,
            }
        } else if let Some(path) = &self.search.table {
            file.write_all(self.search.fits(path, size)?.as_bytes())?;
        }
        Ok(file.commit()?)
    }

    fn learn(&self, folder: &Path, size: Size, output: &Path, mut file: OutputFile) -> Outcome {
        let corpus = Corpus::find(folder).map_err(Failure::reading(folder))?;
        for written in std::iter::once(output).chain(self.anchors.as_deref()) {
            protect_inputs(written, corpus.paths())?;
        }
        let absolute = |path| std::path::absolute(path).ok();
        if self.anchors.as_deref().map(absolute) == Some(absolute(output)) {
            return Err(Failure::new("the rules and the anchor points cannot go to the same file"));
        }
        corpus.left_out.iter().for_each(|(path, cause)| warn(format!("left out {}: {cause}", path.display())));
        let asks_for_formants =
            self.terms.or(self.degree).is_some() || self.ceiling.is_some() || self.anchors.is_some();
        if self.voice
            || self.model.is_some()
            || !asks_for_formants && corpus.entries.iter().all(|it| it.textgrid.is_none())
        {
            let has_transcripts = corpus.entries.iter().any(|entry| entry.transcript.is_some());
            let options = Options {
                start: self.model.unwrap_or(if has_transcripts { Start::AsNeeded } else { Start::Nothing }),
                credit: &self.credit(&corpus),
                own_key: self.own_key,
                pronunciations: &Pronunciations::default(),
                is_cancelled: &|| false,
            };
            let learned = voice::learn(folder, &corpus, &options)?;
            if let Some(name) = learned.base {
                let ending = if learned.recordings == 1 { "" } else { "s" };
                print(format!("Adapted from `{name}`, with {} recording{ending}", learned.recordings));
            }
            learned.warnings.iter().for_each(warn);
            file.write_all(learned.rule_file.as_bytes())?;
            file.commit()?;
            match learned.report {
                Some(report) => print(report.trim_end()),
                None => warn("with fewer than twenty utterances, none is left to test the rules on"),
            }
            return Ok(());
        }
        let mut anchors =
            self.anchors.as_deref().map(|path| OutputFile::create(path).map_err(Failure::writing(path))).transpose()?;
        let learner = self
            .measure(folder, &corpus, anchors.as_mut())
            .map_err(Failure::writing(self.anchors.as_deref().unwrap_or(output)))?;
        let mut progress = Progress::new("Searching", "rounds");
        let learned =
            learner.finish(size, &self.credit(&corpus), |done, all| progress.show(done, all)).map_err(Failure::new)?;
        learned.warnings.iter().for_each(warn);
        file.write_all(learned.rule_file.as_bytes())?;
        if let Some((anchors, path)) = anchors.zip(self.anchors.as_deref()) {
            anchors.commit().map_err(Failure::writing(path))?;
        }
        file.commit()?;
        match learned.comparison {
            Some(comparison) => print(comparison.to_string().trim_end()),
            None => warn("with fewer than ten utterances, none is left to test the rules on"),
        }
        Ok(())
    }

    fn measure(&self, folder: &Path, corpus: &Corpus, anchors: Option<&mut OutputFile>) -> Outcome<Learner> {
        let mut anchors = anchors.map(|file| AnchorTable::new(BufWriter::new(file))).transpose()?;
        let (mut learner, mut progress, mut used) =
            (Learner::new(self.ceiling), Progress::new("Measuring", "recordings"), 0);
        for (index, entry) in corpus.entries.iter().enumerate() {
            match learner.add(entry) {
                Ok(diphones) => {
                    used += 1;
                    let name = entry.recording.strip_prefix(folder).unwrap_or(&entry.recording).to_string_lossy();
                    anchors.as_mut().map(|table| table.add(&name, &diphones)).transpose()?;
                }
                Err(unusable) => {
                    progress.end_line();
                    warn(format!("left out {unusable}"));
                }
            }
            progress.show(index + 1, corpus.entries.len());
        }
        if used == 0 {
            return Err(no_recordings(folder));
        }
        Ok(learner)
    }

    /// The user's line, and then the corpus's own licence.
    fn credit(&self, corpus: &Corpus) -> String {
        let notice = corpus.quoted_notice().map_err(warn).unwrap_or_default();
        self.credit.iter().cloned().chain(notice).collect::<Vec<_>>().join("\n\n")
    }
}
