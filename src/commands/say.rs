//! `locution say`

use std::fs;
use std::path::Path;

use crate::player::{PARAMETERS, Settings};
use crate::program::Line;
use crate::render::{Carrier, Format, Speaker, write_wav};
use clap::Args;

use super::options::{AudioOptions, CarrierOption, NoteOption, Voice, VoiceOptions, protect_inputs};
use super::report::{Failure, Outcome, warn};
use super::text::{Text, TextSource};

#[derive(Args)]
pub struct Say {
    #[command(flatten)]
    text: TextSource,
    #[command(flatten)]
    audio: AudioOptions,
    /// Take the output as a folder, and write each phrase to 001.wav, 002.wav and so on
    #[arg(long)]
    each_line: bool,
    #[command(flatten)]
    note: NoteOption,
    #[command(flatten)]
    carrier: CarrierOption,
    #[command(flatten)]
    voice: VoiceOptions,
}

impl Say {
    pub fn run(self) -> Outcome {
        let AudioOptions { ref output, sample_rate, depth } = self.audio;
        protect_inputs(output, self.voice.paths().chain(self.text.path()).chain(self.carrier.path.as_deref()))?;
        let mut voice = self.voice.load()?;
        let carrier =
            self.carrier.load(sample_rate, &mut voice.overrides)?.map(|samples| Carrier { samples, repeats: true });
        let alternatives = voice.overrides.alternatives();
        warn_of_ignored("say", &alternatives);
        let format = Format { sample_rate, stereo: alternatives.iter().any(|settings| settings.unison > 1), depth };
        let job = Job { voice, text: self.text.read()?, note: self.note, carrier, format };
        let clipped = if self.each_line { job.write_folder(output) } else { job.write_file(output) };
        warn_of_clipping(clipped.map_err(Failure::writing(output))?);
        Ok(())
    }
}

pub fn warn_of_ignored(command: &str, settings: &[Settings]) {
    for parameter in PARAMETERS.iter().filter(|parameter| Speaker::IGNORED.contains(&parameter.id)) {
        if settings.iter().any(|settings| parameter.get(settings) != parameter.default_value()) {
            warn(format!("`{}` concerns notes, so `{command}` ignores it; `sing --midi` obeys it", parameter.id));
        }
    }
}

pub fn warn_of_clipping(decibels: Option<f32>) {
    if let Some(decibels) = decibels {
        warn(format!("the output is clipped by {decibels:.1} dB; lower `gain`, or use --bits 32"));
    }
}

/// Its methods return the decibels by which the output was clipped, if it was.
struct Job {
    voice: Voice,
    text: Text,
    note: NoteOption,
    carrier: Option<Carrier>,
    format: Format,
}

impl Job {
    /// Visits each line with its index, and with a speaker in the voice that it is due.
    fn for_each_line(&self, mut visit: impl FnMut(usize, Line, &mut Speaker) -> Outcome) -> Outcome {
        let (Voice { compiler, overrides, .. }, mut speaker) = (&self.voice, None);
        self.text.for_each_line(compiler, overrides.takes(), |index, line, rules| {
            let settings = overrides.for_speech(rules);
            let key = self.note.key(&line.phrase, &settings);
            let speaker = speaker.get_or_insert_with(|| Speaker::new(&settings, key, self.format.sample_rate));
            speaker.set_voice(&settings, key);
            speaker.carrier.clone_from(&self.carrier);
            visit(index, line, speaker)
        })
    }

    fn write_file(&self, path: &Path) -> Outcome<Option<f32>> {
        write_wav(path, self.format, |wav| {
            self.for_each_line(|index, line, speaker| {
                if index > 0 {
                    speaker.pause(wav)?;
                }
                Ok(speaker.say(line, wav)?)
            })
        })
    }

    fn write_folder(&self, folder: &Path) -> Outcome<Option<f32>> {
        let existed = folder.exists();
        if existed && !folder.is_dir() {
            return Err(Failure::new(format!("{} is a file, and --each-line needs a folder", folder.display())));
        }
        fs::create_dir_all(folder)?;
        self.fill_folder(folder).inspect_err(|_| {
            if !existed {
                _ = fs::remove_dir(folder);
            }
        })
    }

    /// The files take their places only when all have been made.
    fn fill_folder(&self, folder: &Path) -> Outcome<Option<f32>> {
        let drafts = tempfile::Builder::new().prefix(".locution-").tempdir_in(folder)?;
        let name = |index: usize| format!("{:03}.wav", index + 1);
        let (mut count, mut most_clipped) = (0, None);
        self.for_each_line(|index, line, speaker| {
            speaker.carrier_at = 0;
            let clipped = write_wav(&drafts.path().join(name(index)), self.format, |wav| speaker.say(line, wav))?;
            if clipped > most_clipped {
                most_clipped = clipped;
            }
            count = index + 1;
            Ok(())
        })?;
        (0..count).map(name).try_for_each(|name| fs::rename(drafts.path().join(&name), folder.join(&name)))?;
        Ok(most_clipped)
    }
}
