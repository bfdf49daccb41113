//! What the script calls a recording.

use std::path::Path;

use unicode_normalization::UnicodeNormalization;

const MOST_CHARACTERS: usize = 32;

/// The file's name in lower case, with a hyphen for all but letters, digits and `_`, so that no part of it can be
/// read as script.
pub fn name_for(path: &Path) -> String {
    let stem: String = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase().nfc().collect();
    let parts = stem.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|part| !part.is_empty());
    let name: String = parts.collect::<Vec<_>>().join("-").chars().take(MOST_CHARACTERS).collect();
    if name.is_empty() { "recording" } else { name.trim_end_matches('-') }.to_owned()
}
