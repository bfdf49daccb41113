//! What a folder holds. A disk can be slow, so this is never read on the window's thread.

use std::path::{Path, PathBuf};

use crate::editor::task::Outcome;

const LONGEST_STEM: usize = 40;

#[derive(Clone)]
pub struct Entry {
    /// As it is shown, which is not exact if it is not Unicode.
    pub name: String,
    pub path: PathBuf,
    pub is_folder: bool,
}

#[derive(Default)]
pub struct Listing {
    pub folder: PathBuf,
    /// Folders first, then by name.
    pub entries: Vec<Entry>,
    /// The user's usual folders, and the drives.
    pub places: Vec<(String, PathBuf)>,
    /// The name of the file, if it was a file's path that led here.
    pub named_file: Option<String>,
}

impl Listing {
    pub fn of(folder: &Path) -> Outcome<Self> {
        let entry = |found: std::fs::DirEntry| {
            let path = found.path();
            Entry { name: found.file_name().to_string_lossy().into_owned(), is_folder: path.is_dir(), path }
        };
        let found = folder.read_dir().map_err(|error| format!("{error}: {}", folder.display()))?;
        let mut entries: Vec<Entry> = found.flatten().map(entry).collect();
        entries.sort_by_cached_key(|entry| (!entry.is_folder, entry.name.to_lowercase()));
        Ok(Self { folder: folder.to_owned(), entries, places: places(), named_file: None })
    }

    /// A typed or pasted path may be a file's, and Windows copies one in quotes.
    pub fn of_address(here: &Path, address: &str) -> Outcome<Self> {
        let path = here.join(address.trim().trim_matches('"'));
        match path.parent().filter(|_| path.is_file()) {
            Some(folder) => Ok(Self { named_file: Some(name_of(&path)), ..Self::of(folder)? }),
            None => Self::of(&path),
        }
    }

    /// The folder, or the nearest one above it that can be read.
    pub fn nearest(folder: &Path) -> Outcome<Self> {
        folder.ancestors().find_map(|folder| Self::of(folder).ok()).map_or_else(|| Self::of(folder), Ok)
    }

    /// In any letter case, as on Windows and macOS.
    pub fn holds(&self, name: &str) -> bool {
        let name = name.to_lowercase();
        self.entries.iter().any(|entry| entry.name.to_lowercase() == name)
    }

    /// A name that nothing here has, made from any text, so that a file can be saved with no typing.
    pub fn free_name(&self, text: &str, extension: &str) -> String {
        let joins = |character| matches!(character, '-' | '\'');
        let words = text.split(|character: char| !character.is_alphanumeric() && !joins(character));
        let words = words.map(|word| word.trim_matches(joins)).filter(|word| !word.is_empty());
        let stem: String = words.collect::<Vec<_>>().join(" ").chars().take(LONGEST_STEM).collect();
        let stem = if stem.is_empty() { "Untitled" } else { stem.trim_end() };
        let numbered = (2..).map(|number| format!("{stem} {number}.{extension}"));
        std::iter::once(format!("{stem}.{extension}"))
            .chain(numbered)
            .find(|name| !self.holds(name) && !is_device(name))
            .unwrap_or_default()
    }
}

/// Windows takes these names for devices, whatever their extension.
fn is_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().to_ascii_lowercase();
    matches!(
        stem.as_bytes(),
        b"aux" | b"con" | b"nul" | b"prn" | [b'c', b'o', b'm', b'0'..=b'9'] | [b'l', b'p', b't', b'0'..=b'9']
    )
}

fn places() -> Vec<(String, PathBuf)> {
    let usual = [
        ("Home", dirs::home_dir()),
        ("Desktop", dirs::desktop_dir()),
        ("Documents", dirs::document_dir()),
        ("Downloads", dirs::download_dir()),
        ("Music", dirs::audio_dir()),
        ("Volumes", cfg!(target_os = "macos").then(|| "/Volumes".into())),
        ("Computer", cfg!(unix).then(|| "/".into())),
    ];
    let usual = usual.into_iter().filter_map(|(name, folder)| Some((name.to_owned(), folder?)));
    let drives =
        ('C'..='Z').filter(|_| cfg!(windows)).map(|letter| (format!("{letter}:"), format!("{letter}:\\").into()));
    usual.chain(drives).filter(|(_, folder)| folder.is_dir()).collect()
}

pub fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_offered_name_is_one_that_every_system_can_hold() {
        let names =
            ["Con.", "COM1", "- Don't be hap-py _ !", "?"].map(|text| Listing::default().free_name(text, "wav"));
        assert_eq!(names, ["Con 2.wav", "COM1 2.wav", "Don't be hap-py.wav", "Untitled.wav"]);
    }
}
