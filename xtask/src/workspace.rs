//! Where things are, and how Cargo is called.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use cargo_metadata::MetadataCommand;

pub const PACKAGE: &str = "locution";

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies inside the workspace")
}

/// Cargo's build folder, wherever the user has moved it.
pub fn target() -> Result<PathBuf> {
    Ok(MetadataCommand::new().current_dir(root()).no_deps().exec()?.target_directory.into())
}

pub fn cargo() -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(root());
    command
}

pub fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}

/// Makes a folder, empty even if it was there before.
pub fn fresh_folder(path: &Path) -> Result<()> {
    remove(path)?;
    fs::create_dir_all(path).with_context(|| format!("cannot make {}", path.display()))
}

/// Copies a file or a folder into `folder`, and returns the copy's path.
///
/// An earlier copy is removed, not written over: a host that has it loaded would crash.
pub fn copy_into(source: &Path, folder: &Path) -> Result<PathBuf> {
    let copy = folder.join(source.file_name().context("the path has no name")?);
    fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
    remove(&copy)?;
    if source.is_dir() {
        for entry in fs::read_dir(source)? {
            copy_into(&entry?.path(), &copy)?;
        }
    } else {
        fs::copy(source, &copy).with_context(|| format!("cannot copy {} to {}", source.display(), copy.display()))?;
    }
    Ok(copy)
}

pub fn remove(path: &Path) -> Result<()> {
    let removed = match fs::symlink_metadata(path) {
        Ok(found) if found.is_dir() => fs::remove_dir_all(path),
        Ok(_) => fs::remove_file(path),
        Err(_) => Ok(()),
    };
    removed.with_context(|| format!("cannot remove {}", path.display()))
}

/// Writes one of the files in `data`, and prints its size.
pub fn write(folder: &Path, name: &str, bytes: &[u8]) -> Result<()> {
    println!("{name}: {} bytes", bytes.len());
    fs::write(folder.join(name), bytes).with_context(|| format!("cannot write {name}"))
}
