//! What a macOS bundle needs beyond what the bundler gives it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::target::LEAST_MACOS;
use crate::workspace::{self, PACKAGE};

/// One program for both kinds of Mac.
pub fn join(programs: &[PathBuf], folder: &Path) -> Result<PathBuf> {
    workspace::fresh_folder(folder)?;
    let joined = folder.join(PACKAGE);
    workspace::run(Command::new("lipo").arg("-create").args(programs).arg("-output").arg(&joined))?;
    Ok(joined)
}

/// Declares the least system, which breaks the bundler's ad hoc signature, and signs again.
pub fn finish(bundle: &Path) -> Result<()> {
    let path = bundle.join("Contents/Info.plist");
    let list = fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
    fs::write(&path, with_least_system(&list)?)?;
    workspace::run(Command::new("codesign").args(["--force", "--sign", "-"]).arg(bundle))
}

fn with_least_system(list: &str) -> Result<String> {
    let (keys, end) = list.rsplit_once("</dict>").context("Info.plist has no dictionary")?;
    Ok(format!("{keys}  <key>LSMinimumSystemVersion</key>\n    <string>{LEAST_MACOS}</string>\n  </dict>{end}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_system_goes_in_the_outer_dictionary() {
        let list = with_least_system("<plist><dict><key>A</key><dict></dict></dict></plist>").unwrap();
        assert_eq!(
            list.split_whitespace().collect::<String>(),
            "<plist><dict><key>A</key><dict></dict><key>LSMinimumSystemVersion</key><string>11.0</string></dict></plist>"
        );
    }
}
