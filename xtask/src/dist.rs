//! The archive that users download.

use std::env::consts::{ARCH, OS};
use std::fs;
use std::process::Command;

use anyhow::{Context, Result};
use cargo_metadata::MetadataCommand;

use crate::bundle::{self, Options};
use crate::notices;
use crate::workspace::{self, PACKAGE};

pub fn run(options: &Options) -> Result<()> {
    let built = bundle::build(options)?;
    let metadata =
        MetadataCommand::new().current_dir(workspace::root()).other_options(["--all-features".into()]).exec()?;
    let version = &metadata.root_package().context("the workspace has no root package")?.version;
    let profile = if options.debug { "-debug" } else { "" };
    let name = format!("{PACKAGE}-{version}-{OS}-{ARCH}{profile}");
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
    fs::write(folder.join("THIRD-PARTY-NOTICES.txt"), notices::collect(&metadata, options.standalone)?)?;

    let archive = format!("{name}.tar.gz");
    // Without the variable, the tar of macOS adds a `._` file beside each that has attributes.
    workspace::run(
        Command::new("tar").env("COPYFILE_DISABLE", "1").current_dir(&dist).args(["-czf", &archive, &name]),
    )?;
    eprintln!("Created {}", dist.join(archive).display());
    Ok(())
}
