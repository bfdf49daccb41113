//! The archive that users download, and for Windows the installer.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use cargo_metadata::MetadataCommand;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::bundle::{self, Options};
use crate::target::System;
use crate::workspace::{self, PACKAGE};
use crate::{notices, windows};

pub fn run(options: &Options) -> Result<()> {
    let built = bundle::build(options)?;
    let metadata =
        MetadataCommand::new().current_dir(workspace::root()).other_options(["--all-features".into()]).exec()?;
    let version = metadata.root_package().context("the workspace has no root package")?.version.to_string();
    let profile = if options.debug { "-debug" } else { "" };
    let name = format!("{PACKAGE}-{version}-{}{profile}", options.target.name());
    let dist = metadata.target_directory.as_std_path().join("dist");
    let folder = dist.join(&name);
    workspace::fresh_folder(&folder)?;

    let manual = ["README.md", "LICENSE", "docs", "examples"].map(|name| workspace::root().join(name));
    for part in [&built.vst3, &built.clap].into_iter().chain(&built.standalone).chain(&manual) {
        workspace::copy_into(part, &folder)?;
    }
    // The README links to these.
    for data in ["data/dictionary", "data/font"] {
        workspace::copy_into(&workspace::root().join(data).join("LICENSE"), &folder.join(data))?;
    }
    // In a folder of its own: where case is ignored, its name is the application's.
    workspace::copy_into(&built.command_line, &folder.join("bin"))?;
    fs::write(folder.join("THIRD-PARTY-NOTICES.txt"), notices::collect(&metadata, options)?)?;

    if options.target.system() == System::Windows {
        [&built.clap, &built.command_line]
            .into_iter()
            .chain(&built.standalone)
            .try_for_each(|it| windows::check_imports(it))?;
        let (archive, installer) = (dist.join(format!("{name}.zip")), dist.join(format!("{name}-setup.exe")));
        let mut zip = ZipWriter::new(File::create(&archive)?);
        add_to_zip(&mut zip, &dist, Path::new(&name))?;
        zip.finish()?;
        eprintln!("Created {}", archive.display());
        windows::make_installer(&folder, &version, &installer)?;
        eprintln!("Created {}", installer.display());
    } else {
        let archive = format!("{name}.tar.gz");
        // Without the variable, the tar of macOS adds a `._` file beside each that has attributes.
        workspace::run(
            Command::new("tar").env("COPYFILE_DISABLE", "1").current_dir(&dist).args(["-czf", &archive, &name]),
        )?;
        eprintln!("Created {}", dist.join(archive).display());
    }
    Ok(())
}

/// Adds a file or a folder, by its path from `base`.
fn add_to_zip(zip: &mut ZipWriter<File>, base: &Path, path: &Path) -> Result<()> {
    if base.join(path).is_dir() {
        return fs::read_dir(base.join(path))?
            .try_for_each(|entry| add_to_zip(zip, base, &path.join(entry?.file_name())));
    }
    zip.start_file_from_path(path, SimpleFileOptions::default())?;
    std::io::copy(&mut File::open(base.join(path))?, zip)?;
    Ok(())
}
