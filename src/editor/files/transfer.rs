//! Reading and writing the chosen file. A failure changes nothing, and says which file and why.

use std::error::Error;
use std::io;
use std::path::{Path, PathBuf};

use super::browser::Choice;
use super::folder::name_of;
use super::recording::{self, Status};
use crate::editor::file_action::FileAction;
use crate::editor::notice::Notice;
use crate::editor::state::EditorState;
use crate::editor::task::{Cancel, Outcome, Task};
use crate::english::Pronunciations;
use crate::import::{self, Imported};
use crate::learn::reading_list;
use crate::output_file::OutputFile;
use crate::player::Settings;
use crate::plugin::Field;
use crate::preset::{Preset, learned};
use crate::program::Line;
use crate::recorded::{self, Clip};
use crate::render::{self, Depth, Format, Sink, Speaker};
use crate::text_file;

const EXPORT_RATE: u32 = 48_000;
/// The voice is named after it.
const READING_LIST_FOLDER: &str = "My own voice";

type Attempt = Result<Done, Box<dyn Error>>;

pub enum Done {
    Pasted(Field, String),
    Text { field: Field, name: String, text: String },
    Song { name: String, song: Imported },
    Recording { path: PathBuf, clip: Box<Clip> },
    Voice(Preset),
    ReadingList(PathBuf),
    Saved(Notice),
}

pub fn paste(field: Field, clipboard: fn() -> Outcome<String>) -> Outcome<Done> {
    let text = clipboard().ok().filter(|text| !text.is_empty()).ok_or("The clipboard holds no text.")?;
    Ok(Done::Pasted(field, text))
}

pub fn start(file_action: FileAction, choice: Choice, state: &EditorState, status: Status) -> Task<Done> {
    let save_bytes = |choice, bytes: Vec<u8>| save(choice, move |path, _| write(path, &bytes));
    match file_action {
        FileAction::Paste(_) | FileAction::LearnVoice | FileAction::LearnFromFolder => Task::default(),
        FileAction::OpenText(Field::Script) => {
            let (own, room_seconds) = (state.reader.pronunciations().clone(), state.link.recording_room_seconds());
            attempt("open", choice.path, move |path, cancel| {
                if !recorded::is_recording(path) {
                    return open_song(path, &own);
                }
                let clip = Box::new(recording::analyse(path, room_seconds, &status, cancel)?);
                Ok(Done::Recording { path: path.to_owned(), clip })
            })
        }
        FileAction::OpenText(field) => attempt("open", choice.path, move |path, _| {
            let text = text_file::read(path, field.limit_bytes() as u64)?;
            let text = if field == Field::Rules { text } else { import::word_list::from_table(text) };
            Ok(Done::Text { field, name: name_of(path), text })
        }),
        FileAction::OpenRulesOrVoice => attempt("open", choice.path, |path, _| {
            let (field, name) = (Field::Rules, name_of(path));
            let text = text_file::read(path, field.limit_bytes() as u64)?;
            let is_voice = learned::name(&text).is_some();
            Ok(if is_voice { Done::Voice(Preset::of_file(path, &text)?) } else { Done::Text { field, name, text } })
        }),
        FileAction::OpenVoice => attempt("open", choice.path, |path, _| Ok(Done::Voice(Preset::read(path)?))),
        FileAction::SaveText(field) => save_bytes(choice, state.text(field).as_bytes().to_vec()),
        FileAction::SaveVoice => {
            save_bytes(choice, Preset::of(&state.settings, state.model_in_force()).to_text().into_bytes())
        }
        FileAction::SaveReadingList => attempt("save", choice.path.join(READING_LIST_FOLDER), |folder, _| {
            reading_list::write(folder)?;
            Ok(Done::ReadingList(folder.to_owned()))
        }),
        FileAction::SaveMidi(part) => save_bytes(choice, part.midi.unwrap_or_default()),
        FileAction::ExportWav { line, .. } => {
            let settings = state.settings;
            save(choice, move |path, cancel| export(path, line, settings, cancel))
        }
    }
}

/// The disk has the last word on whether a name is free: the dialog's list may be old, and a system may
/// take two spellings for one name.
fn save(choice: Choice, work: impl FnOnce(&Path, &Cancel) -> Attempt + Send + 'static) -> Task<Done> {
    attempt("save", choice.path, move |path, cancel| {
        if !choice.may_replace && path.symlink_metadata().is_ok() {
            return Err("there is now a file of that name. Save again, to replace it or to choose another".into());
        }
        work(path, cancel)
    })
}

fn attempt(
    verb: &'static str,
    path: PathBuf,
    work: impl FnOnce(&Path, &Cancel) -> Attempt + Send + 'static,
) -> Task<Done> {
    Task::start(move |cancel| {
        work(&path, cancel).map_err(|cause| format!("Could not {verb} {}: {cause}.", name_of(&path)))
    })
}

fn open_song(path: &Path, own: &Pronunciations) -> Attempt {
    let (name, song) = (name_of(path), import::open(path, own)?);
    Ok(match &song.parts[..] {
        [part] if part.midi.is_none() => Done::Text { field: Field::Script, name, text: part.script.clone() },
        _ => Done::Song { name, song },
    })
}

fn write(path: &Path, bytes: &[u8]) -> Attempt {
    OutputFile::write(path, bytes)?;
    Ok(Done::Saved(Notice::news(format!("Saved {}", path.display()))))
}

fn export(path: &Path, line: Line, settings: Settings, cancel: &Cancel) -> Attempt {
    // Sync needs a tempo, which only the host has.
    let settings = Settings { sync: 0, ..settings };
    let format = Format { sample_rate: EXPORT_RATE, stereo: settings.unison > 1, depth: Depth::Bits24 };
    let mut speaker = Speaker::new(&settings, line.phrase.key_or(settings.own_key), EXPORT_RATE);
    let clipped = render::write_wav(path, format, |wav| speaker.say(line, &mut UntilCancelled { wav, cancel }))?;
    Ok(Done::Saved(match clipped {
        Some(db) => Notice::trouble(format!("Saved {}, but it is clipped. Lower Gain by {db:.1} dB.", name_of(path))),
        None => Notice::news(format!("Saved {}", path.display())),
    }))
}

struct UntilCancelled<'a> {
    wav: &'a mut dyn Sink,
    cancel: &'a Cancel,
}

impl Sink for UntilCancelled<'_> {
    fn write(&mut self, left: &[f32], right: &[f32]) -> io::Result<()> {
        if self.cancel.is_set() { Err(io::Error::other("the window was closed")) } else { self.wav.write(left, right) }
    }
}
