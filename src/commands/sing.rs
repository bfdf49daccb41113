//! `locution sing`

use std::cmp::Ordering;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;

use super::import::{choose, choose_among, listed, sung_parts, warn_about};
use super::options::{AudioOptions, CarrierOption, Voice, VoiceOptions, protect_inputs};
use super::report::{Failure, Outcome, warn};
use super::text::{Text, TextSource};
use crate::import::{self, Tunes, choir};
use crate::player::MAX_VOICES;
use crate::render::{Action, Carrier, Part, Timed, chord_sizes, midi, write_song};
use crate::{Event, Mode, Settings, Timing};

#[derive(Args)]
pub struct Sing {
    #[command(flatten)]
    text: TextSource,
    /// The notes: each takes the next syllable, and those of a chord share one
    #[arg(long, value_name = "FILE", required_unless_present = "score")]
    midi: Option<PathBuf>,
    /// Sing only this track of the MIDI file, by its number from 1 or by its name
    #[arg(long, value_name = "N", conflicts_with = "score")]
    track: Option<String>,
    /// Sing every part of a score, a karaoke file or a synthesizer's project: its own words, or else the text
    #[arg(long, value_name = "FILE", conflicts_with = "midi")]
    score: Option<PathBuf>,
    /// Sing only this part of the score, by its number from 1 or by its name
    #[arg(long, value_name = "N", conflicts_with = "midi")]
    part: Option<String>,
    #[command(flatten)]
    audio: AudioOptions,
    #[command(flatten)]
    carrier: CarrierOption,
    #[command(flatten)]
    voice: VoiceOptions,
}

impl Sing {
    pub fn run(self) -> Outcome {
        let AudioOptions { ref output, sample_rate, depth } = self.audio;
        let notes = self.score.as_deref().or(self.midi.as_deref()).expect("the parser requires one of them");
        protect_inputs(
            output,
            self.voice.paths().chain(self.text.path()).chain([notes]).chain(self.carrier.path.as_deref()),
        )?;
        let mut voice = self.voice.load()?;
        let samples = self.carrier.load(sample_rate, &mut voice.overrides)?;
        let parts = if self.score.is_some() {
            self.parts_of_score(notes, voice)?
        } else {
            vec![self.part_of_text(notes, voice)?]
        };
        // One that was played along with the notes ends with them, and must not start again under the last consonants.
        let carrier = samples.map(|samples| Carrier {
            repeats: samples.len() as f64 <= last_start_seconds(&parts) * f64::from(sample_rate),
            samples,
        });
        if let Some(decibels) =
            write_song(&parts, carrier.as_ref(), output, sample_rate, depth).map_err(Failure::writing(output))?
        {
            warn(format!("the song was turned down by {decibels:.1} dB so that it does not clip"));
        }
        Ok(())
    }

    fn part_of_text(&self, notes: &Path, mut voice: Voice) -> Outcome<Part> {
        let (bytes, mut warnings) = (midi::read_bytes(notes).map_err(Failure::reading(notes))?, Vec::new());
        let mut entries = midi::entries(&bytes, &mut warnings).map_err(Failure::reading(notes))?;
        warn_about(notes, &warnings);
        let text = self.text.read()?;
        let model = voice.settle_model_for(&text.text);
        let is_mpe = voice.overrides.applied(Settings::default(), model).mpe;
        let tracks = midi::tracks(&entries, is_mpe);
        let choices: Vec<_> = tracks.iter().map(|track| (track.number, track.name.as_str())).collect();
        if let Some(wanted) = self.track.as_ref().filter(|_| !tracks.is_empty()) {
            let track: &midi::Track = &tracks[choose_among(&choices, wanted, "track with notes")?];
            entries.retain(|entry| track.holds(entry));
        }
        let mut timeline = midi::timeline_of(&entries, is_mpe).map_err(Failure::reading(notes))?;
        timeline.retain(|timed| match timed.action {
            Action::Event(Event::BendRange { channel, .. }) => {
                !voice.overrides.sets(if is_mpe && channel > 0 { "mpe_bend_range" } else { "bend_range" })
            }
            _ => true,
        });
        let program = Arc::new(text.program(&mut voice.compiler)?);
        let settings = voice.for_singing(usual_settings(&timeline), model, &program);
        let part = Part { program, settings, timeline, pan: 0.0 };
        match misfit(&part) {
            Some(misfit) if self.track.is_none() && choices.len() > 1 => {
                warn(format!("{misfit}; all tracks are sung unless --track chooses from {}", listed(&choices, ", ")));
            }
            misfit => misfit.into_iter().for_each(warn),
        }
        Ok(part)
    }

    fn parts_of_score(&self, score: &Path, mut voice: Voice) -> Outcome<Vec<Part>> {
        let own_text = self.text.is_given().then(|| self.text.read()).transpose()?;
        let mut parts = if own_text.is_some() { self.tunes(score)? } else { sung_parts(score, &voice.compiler)? };
        if let Some(wanted) = &self.part {
            parts = vec![parts.remove(choose(&parts, wanted)?)];
        }
        let singers = choir::cast(&parts);
        let perform = |(part, singer): (import::Part, choir::Singer)| {
            let timeline = midi::timeline(&part.midi.unwrap_or_default()).map_err(Failure::reading(score))?;
            // The user's preset replaces the whole of a part's voice, and so its model too.
            if voice.overrides.preset.is_none() {
                voice.prefer_model(singer.preset.model());
            }
            let model = voice.compiler.rules(None).model_name();
            let imported = Text { name: part.name, text: part.script };
            let program = Arc::new(own_text.as_ref().unwrap_or(&imported).program(&mut voice.compiler)?);
            let settings = voice.for_singing(singer.settings(usual_settings(&[]), model), model, &program);
            let part = Part { program, settings, timeline, pan: singer.pan() };
            misfit(&part).into_iter().for_each(|misfit| warn(format!("{}: {misfit}", imported.name)));
            Ok(part)
        };
        parts.into_iter().zip(singers).map(perform).collect()
    }

    /// The singers' tunes, and the instruments' too if `--part` is to choose.
    fn tunes(&self, score: &Path) -> Outcome<Vec<import::Part>> {
        let tunes = import::read_bytes(score).and_then(|bytes| import::tunes(&bytes));
        let Tunes { mut parts, singers, warnings } = tunes.map_err(Failure::reading(score))?;
        warn_about(score, &warnings);
        if self.part.is_none() {
            parts.truncate(singers);
        }
        Ok(parts)
    }
}

fn last_start_seconds(parts: &[Part]) -> f64 {
    let events = parts.iter().flat_map(|part| &part.timeline);
    let starts = events.filter(|timed| matches!(timed.action, Action::Event(Event::NoteOn { .. })));
    starts.map(|timed| timed.seconds).fold(0.0, f64::max)
}

/// Singing on the beat, with a voice for each note of the largest chord.
fn usual_settings(timeline: &[Timed]) -> Settings {
    let mut settings = Settings::default();
    (settings.mode, settings.timing) = (Mode::Sing, Timing::Studio);
    settings.voices = chord_sizes(timeline).into_iter().max().unwrap_or(1).min(MAX_VOICES) as u8;
    settings
}

/// Says so if the words need more or fewer notes than there are. A pinned line finds its own.
fn misfit(part: &Part) -> Option<String> {
    let lines = &part.program.lines;
    let marks = || lines.iter().filter_map(|line| line.mark.as_ref());
    if part.settings.mode != Mode::Sing || part.settings.phrase > 1 || marks().any(|mark| mark.is_pinned()) {
        return None;
    }
    let needed: usize = lines.iter().map(|line| line.phrase.note_count()).sum();
    let given = chord_sizes(&part.timeline).len();
    let result = match (given.cmp(&needed), marks().next()) {
        (Ordering::Equal, _) => return None,
        (Ordering::Less, None) => "the last words are not sung",
        (Ordering::Less, Some(_)) => "some words are not sung",
        (Ordering::Greater, None) => "the words start again",
        (Ordering::Greater, Some(_)) => "some notes have no syllable of their own",
    };
    Some(format!("the number of notes is {given} and the words need {needed}, so {result}"))
}
