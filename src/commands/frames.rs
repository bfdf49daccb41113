//! `locution frames`

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use crate::Settings;
use crate::output_file::OutputFile;
use crate::player::{key_hz, melody_key};
use crate::program::{FRAME_MS, Pace, Part, Phrase, Place, Synthesizer, Track};
use clap::Args;

use super::options::{NoteOption, VoiceOptions, protect_inputs};
use super::report::{Failure, Outcome};
use super::text::TextSource;

/// The columns that follow `f0`. The other tracks come after them, in the order of a frame.
const FIRST_TRACKS: [Track; 9] = {
    use Track::*;
    [F1, F2, F3, B1, B2, B3, Voicing, Aspiration, Frication]
};

#[derive(Args)]
pub struct Frames {
    #[command(flatten)]
    text: TextSource,
    /// The CSV file to write, or - for standard output
    #[arg(short, long, value_name = "PATH", default_value = "-")]
    output: PathBuf,
    #[command(flatten)]
    note: NoteOption,
    #[command(flatten)]
    voice: VoiceOptions,
}

impl Frames {
    pub fn run(self) -> Outcome {
        protect_inputs(&self.output, self.voice.paths().chain(self.text.path()))?;
        self.write().map_err(Failure::writing(&self.output))
    }

    fn write(&self) -> Outcome {
        let (voice, text) = (self.voice.load()?, self.text.read()?);
        let mut file = OutputFile::create(&self.output)?;
        let mut table = Table::new(BufWriter::new(&mut file))?;
        text.for_each_line(&voice.compiler, voice.overrides.takes(), |index, line, rules| {
            let settings = voice.overrides.for_speech(rules);
            Ok(table.add_phrase(index + 1, &line.phrase, &settings, self.note.key(&line.phrase, &settings))?)
        })?;
        { table }.out.flush()?;
        Ok(file.commit()?)
    }
}

/// These come last, so that the columns before them keep their places.
fn mixed_tracks() -> impl Iterator<Item = Track> {
    Track::ALL.into_iter().map(|(track, _)| track).filter(|track| track.is_mixed())
}

fn write_cell(out: &mut impl Write, track: Track, value: f32, tract_scale: f32) -> io::Result<()> {
    match track {
        _ if track.is_gain() => write!(out, ",{value:.1}"),
        _ if track.is_level() => write!(out, ",{:.5}", value.max(0.0)),
        _ => write!(out, ",{:.1}", value * tract_scale),
    }
}

struct Table<W> {
    out: W,
    tracks: Vec<Track>,
    rows: u64,
}

impl<W: Write> Table<W> {
    fn new(mut out: W) -> io::Result<Self> {
        let others = Track::ALL.into_iter().map(|(track, _)| track).filter(|&it| it != Track::Pitch && !it.is_mixed());
        let tracks: Vec<_> = FIRST_TRACKS.into_iter().chain(others.filter(|it| !FIRST_TRACKS.contains(it))).collect();
        let names: Vec<_> = tracks.iter().map(|&track| Track::ALL[track as usize].1).collect();
        let last_names: Vec<_> = mixed_tracks().map(|track| Track::ALL[track as usize].1).collect();
        writeln!(out, "time_ms,phoneme,f0,{},piece,part,phrase,{}", names.join(","), last_names.join(","))?;
        Ok(Self { out, tracks, rows: 0 })
    }

    fn add_phrase(&mut self, number: usize, phrase: &Phrase, settings: &Settings, key: u8) -> io::Result<()> {
        let pace = Pace::Spoken(settings.rate);
        let mut place = phrase.advance(Place::default(), f64::from(0.5 * FRAME_MS), pace);
        while let Some(piece) = phrase.piece_at(place) {
            let frame = phrase.frame_at(place, pace);
            let key = melody_key(phrase, key.into(), frame[Track::Pitch], settings.intonation);
            let f0_hz = key_hz(key + settings.pitch);
            write!(self.out, "{},{},{f0_hz:.2}", self.rows * FRAME_MS as u64, piece.phoneme)?;

            let tract_scale = ((settings.formant + piece.delivery.formant_semitones) / 12.0).exp2();
            for &track in &self.tracks {
                write_cell(&mut self.out, track, frame[track], tract_scale)?;
            }
            let part = match piece.part {
                Part::Body => "body",
                Part::Burst => "burst",
                Part::Release => "release",
            };
            write!(self.out, ",{},{part},{number}", place.piece())?;
            for track in mixed_tracks() {
                let value = if phrase.synthesizer == Synthesizer::Mixed { frame[track] } else { 0.0 };
                write_cell(&mut self.out, track, value, tract_scale)?;
            }
            writeln!(self.out)?;
            self.rows += 1;
            place = phrase.advance(place, f64::from(FRAME_MS), pace);
        }
        Ok(())
    }
}
