//! What a panel can ask of the file dialogs.

use crate::import;
use crate::plugin::{Compiled, Field};
use crate::program::Line;

pub enum FileAction {
    Paste(Field),
    OpenText(Field),
    SaveText(Field),
    OpenVoice,
    /// A learned voice is a rule file too, and brings its own key.
    OpenRulesOrVoice,
    SaveVoice,
    LearnVoice,
    LearnFromFolder,
    SaveReadingList,
    /// It holds its phrase, since the timeline goes on following the song while the dialog is open.
    ExportWav {
        line: Line,
        words: String,
    },
    SaveMidi(import::Part),
}

impl FileAction {
    /// For a line of the program.
    pub fn export(compiled: &Compiled, line: usize) -> Option<Self> {
        let line = compiled.program.lines.get(line)?.clone();
        Some(Self::ExportWav { words: compiled.texts[Field::Script][line.source.range()].to_owned(), line })
    }
}
