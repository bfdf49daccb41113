//! Where the user's own voices are kept.

use std::path::PathBuf;

pub fn voices_folder() -> PathBuf {
    dirs::config_dir().or_else(dirs::home_dir).unwrap_or_else(std::env::temp_dir).join("Locution").join("Voices")
}
