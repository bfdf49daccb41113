//! `locution plot`

use std::io::BufWriter;
use std::path::PathBuf;

use clap::{Args, value_parser};

use super::options::{NoteOption, VoiceOptions, output_parser, protect_inputs};
use super::report::{Failure, Outcome};
use super::text::TextSource;
use crate::Settings;
use crate::analysis::plot::{Label, Moment, Plot};
use crate::output_file::OutputFile;
use crate::phoneme::{Phoneme, Role};
use crate::player::{SAMPLE_RATES, key_hz, melody_key};
use crate::program::{FRAME_MS, Line, Pace, Part, Phrase, Place, Track};
use crate::render::Speaker;

const MAX_SECONDS: f32 = 120.0;
/// All the samples are held in memory.
const HIGHEST_SAMPLE_RATE: i64 = 192_000;
const OTHER_PICTURES: &[&str] = &["bmp", "eps", "gif", "jpeg", "jpg", "pdf", "svg", "tif", "tiff", "webp"];
/// A voice at a lower level than this has no pitch to draw.
const AUDIBLE_VOICE: f32 = 0.02;

#[derive(Args)]
pub struct PlotCommand {
    #[command(flatten)]
    text: TextSource,
    /// The PNG file to write, or - for standard output
    #[arg(short, long, value_name = "PATH", value_parser = output_parser("PNG", OTHER_PICTURES))]
    output: PathBuf,
    /// The highest frequency shown
    #[arg(long, value_name = "HZ", default_value_t = 5500, value_parser = value_parser!(u32).range(500..=24_000))]
    top: u32,
    /// The heading of the picture [default: none]
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    title: String,
    /// The rate at which the speech is rendered
    #[arg(long, value_name = "HZ", default_value_t = 48_000)]
    #[arg(value_parser = value_parser!(u32).range(i64::from(*SAMPLE_RATES.start())..=HIGHEST_SAMPLE_RATE))]
    sample_rate: u32,
    #[command(flatten)]
    note: NoteOption,
    #[command(flatten)]
    voice: VoiceOptions,
}

impl PlotCommand {
    pub fn run(self) -> Outcome {
        protect_inputs(&self.output, self.voice.paths().chain(self.text.path()))?;
        self.write().map_err(Failure::writing(&self.output))
    }

    fn write(&self) -> Outcome {
        let (voice, text) = (self.voice.load()?, self.text.read()?);
        let mut file = OutputFile::create(&self.output)?;
        let (title, sample_rate) = (self.title.clone(), self.sample_rate as f32);
        let mut plot = Plot { title, sample_rate, top_hz: self.top as f32, ..Plot::default() };
        text.for_each_line(&voice.compiler, crate::program::Takes::All, |_, line, rules| {
            // As in `frames`, time follows the rate and not a tempo.
            let settings = Settings { sync: 0, ..voice.overrides.for_speech(rules) };
            let key = self.note.key(&line.phrase, &settings);
            let start_ms = 1000.0 * plot.samples.len() as f32 / sample_rate;
            let timeline = Timeline { phrase: &line.phrase, settings: &settings, start_ms };
            if timeline.ms_at(line.phrase.pieces.len()) > 1000.0 * MAX_SECONDS {
                return Err(Failure::new(format!("{}: a plot holds at most {MAX_SECONDS} s of speech", text.name)));
            }
            plot.moments.extend(timeline.moments(key));
            plot.phonemes.extend(timeline.phonemes());
            plot.words.extend(timeline.words(&line, &text.text));
            Ok(Speaker::new(&settings, key, self.sample_rate).say(line, &mut plot.samples)?)
        })?;
        plot.write_png(BufWriter::new(&mut file))?;
        Ok(file.commit()?)
    }
}

/// One phrase, at its place in the picture.
struct Timeline<'a> {
    phrase: &'a Phrase,
    settings: &'a Settings,
    start_ms: f32,
}

impl Timeline<'_> {
    fn pace(&self) -> Pace {
        Pace::Spoken(self.settings.rate)
    }

    fn ms_at(&self, piece: usize) -> f32 {
        self.start_ms + self.phrase.ms_at(Place::start_of(piece), self.pace())
    }

    fn moments(&self, key: u8) -> impl Iterator<Item = Moment> {
        let (phrase, settings) = (self.phrase, self.settings);
        (0..).map_while(move |step| {
            let ms = (step as f32 + 0.5) * FRAME_MS;
            let place = phrase.place_at(ms, self.pace());
            let (piece, frame) = (phrase.piece_at(place)?, phrase.frame_at(place, self.pace()));
            let tract_scale = ((settings.formant + piece.delivery.formant_semitones) / 12.0).exp2();
            let f0_hz =
                key_hz(melody_key(phrase, key.into(), frame[Track::Pitch], settings.intonation) + settings.pitch);
            Some(Moment {
                ms: self.start_ms + ms,
                formants_hz: [Track::F1, Track::F2, Track::F3].map(|track| frame[track] * tract_scale),
                f0_hz: (frame[Track::Voicing] > AUDIBLE_VOICE).then_some(f0_hz),
            })
        })
    }

    /// One label for each run of pieces that `continues` joins, unless `text` gives it none.
    fn labels(&self, continues: impl Fn(usize) -> bool, text: impl Fn(usize) -> Option<String>) -> Vec<Label> {
        let pieces: Vec<usize> = (0..self.phrase.pieces.len()).collect();
        let label =
            |run: &[usize]| Some(Label { ms: self.ms_at(run[0])..self.ms_at(run[0] + run.len()), text: text(run[0])? });
        pieces.chunk_by(|_, &next| continues(next)).filter_map(label).collect()
    }

    fn phonemes(&self) -> Vec<Label> {
        let pieces = &self.phrase.pieces;
        let name =
            |piece: usize| Some(pieces[piece].phoneme).filter(|&it| it != Phoneme::Pause).map(|it| it.to_string());
        self.labels(|piece| pieces[piece].part != Part::Body, name)
    }

    /// Words as they were written. Those that one number or abbreviation stands for share its label.
    fn words(&self, line: &Line, script: &str) -> Vec<Label> {
        let span = |piece: usize| {
            let piece = Some(&self.phrase.pieces[piece]).filter(|piece| piece.role != Role::Pause)?;
            Some(self.phrase.utterance.words.get(piece.word as usize)?.span.shifted(line.source.start))
        };
        self.labels(
            |piece| span(piece) == span(piece - 1),
            |piece| Some(script.get(span(piece)?.range())?.replace('\n', " ")),
        )
    }
}
