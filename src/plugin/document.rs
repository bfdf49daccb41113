//! What is saved with a project beside the parameters. Each field holds JSON.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::clips::Clips;
use super::saved_memory;
use super::texts::{Field, Texts};
use crate::compile::{BASE_MODEL, reading};
use crate::player::SongMemory;

/// Raised when a field changes its meaning. The texts stay JSON strings under the same keys in every format.
const FORMAT: u64 = 2;
/// The scripts of this format sang chords, bare headings and markup, and gave DECtalk songs the model's lengths.
const LITERAL_FORMAT: u64 = 1;
const FORMAT_KEY: &str = "format";
const WINDOW_KEY: &str = "window";
const MEMORY_KEY: &str = "song";
const RECORDINGS_KEY: &str = "recordings";

/// The window's size in points, before the zoom is applied.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct WindowSize {
    pub width: f32,
    pub height: f32,
    pub zoom: f32,
}

impl WindowSize {
    /// Whether a screen could show it.
    pub(super) fn is_sane(&self) -> bool {
        let side_fits = |side: f32| (100.0..=8192.0).contains(&(side * self.zoom));
        (0.25..=4.0).contains(&self.zoom) && side_fits(self.width) && side_fits(self.height)
    }
}

pub struct Document {
    pub texts: Texts,
    pub clips: Clips,
    pub window: Option<WindowSize>,
    /// What the user should know about the state last restored.
    pub warnings: Vec<String>,
    /// Fields that this release cannot read. They are saved again, so that nothing is lost.
    foreign: BTreeMap<String, String>,
}

impl Default for Document {
    fn default() -> Self {
        Self {
            texts: Texts::of_new_instance(),
            clips: Clips::default(),
            window: None,
            warnings: Vec::new(),
            foreign: BTreeMap::new(),
        }
    }
}

impl Document {
    pub fn save(&self, memory: &SongMemory) -> BTreeMap<String, String> {
        let mut fields = self.foreign.clone();
        fields.extend(Field::ALL.map(|field| (field.key().to_owned(), json!(*self.texts[field]).to_string())));
        fields.insert(WINDOW_KEY.to_owned(), json!(self.window).to_string());
        if *memory != SongMemory::default() {
            fields.insert(MEMORY_KEY.to_owned(), saved_memory::write(memory));
        }
        fields.extend(self.clips.save(&self.texts[Field::Script]).map(|saved| (RECORDINGS_KEY.to_owned(), saved)));
        fields.insert(FORMAT_KEY.to_owned(), FORMAT.to_string());
        fields
    }

    /// A text that is missing or cannot be read stays as it was, but for the model, which is then the base model.
    /// Gives the remembered notes.
    pub fn restore(&mut self, mut fields: BTreeMap<String, String>) -> SongMemory {
        self.warnings.clear();
        let format = fields.remove(FORMAT_KEY).and_then(|format| format.parse::<u64>().ok());
        if format.is_some_and(|format| format > FORMAT) {
            self.warnings.push("This project was saved by a newer Locution, and may sound different here.".to_owned());
        }
        let window = fields.remove(WINDOW_KEY).and_then(|window| serde_json::from_str(&window).ok());
        self.window = window.filter(WindowSize::is_sane);

        self.texts[Field::Model] = BASE_MODEL.into();
        for field in Field::ALL {
            let key = field.key();
            let Some(saved) = fields.remove(key) else { continue };
            if let Ok(text) = serde_json::from_str::<String>(&saved) {
                let is_literal = field == Field::Script && format == Some(LITERAL_FORMAT);
                self.texts[field] = if is_literal { migrated(&text) } else { text }.into();
            } else {
                self.warnings.push(format!("The saved {key} could not be read. A copy stays in the project."));
                fields.insert(format!("unreadable_{key}"), saved);
                // Only those that the script names would be saved again.
                if let Some(recordings) = fields.get(RECORDINGS_KEY).filter(|_| field == Field::Script) {
                    fields.insert(format!("unreadable_{RECORDINGS_KEY}"), recordings.clone());
                }
            }
        }
        let saved = fields.remove(MEMORY_KEY);
        let memory = saved.as_deref().and_then(saved_memory::read);
        if let Some(damaged) = saved.filter(|_| memory.is_none()) {
            self.warnings.push("The remembered notes could not be read. Play the song once from the top.".to_owned());
            fields.insert(format!("unreadable_{MEMORY_KEY}"), damaged);
        }
        if let Some(saved) = fields.remove(RECORDINGS_KEY) {
            self.warnings.extend(self.clips.restore(&saved).unwrap_or_else(|| {
                fields.insert(format!("unreadable_{RECORDINGS_KEY}"), saved);
                vec!["The saved recordings could not be read. Open their files again to have them back.".to_owned()]
            }));
        }
        self.foreign = fields;
        memory.unwrap_or_default()
    }
}

fn migrated(script: &str) -> String {
    let (read, rest) = script.split_at(Field::Script.readable_bytes(script));
    reading::with_model_lengths(&reading::with_all_still_sung(read)) + rest
}
