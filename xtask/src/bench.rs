//! Runs the benchmark on the very files that users get, beside those of the first release.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use crate::bundle::{self, Options};
use crate::workspace::{self, PACKAGE};

/// Version 0.1.0. Machines differ too much for times alone to say whether the plugin has grown slower.
const BASELINE_COMMIT: &str = "00d50a6";

pub fn run(options: &Options) -> Result<()> {
    let (built, baseline) = (bundle::build(options)?, build_baseline()?);
    let mut cargo = workspace::cargo();
    cargo.args(["run", "--package", "speed"]).args(options.profile_flag());
    workspace::run(cargo.arg("--").args([built.clap, built.command_line]).args(baseline))
}

/// Its library, which on Linux is a CLAP as it stands, and its command line.
fn build_baseline() -> Result<[PathBuf; 2]> {
    let folder = workspace::target()?.join("baseline").join(BASELINE_COMMIT);
    if !folder.join("Cargo.toml").exists() {
        workspace::fresh_folder(&folder)?;
        let archive = folder.with_extension("tar");
        let mut git = Command::new("git");
        workspace::run(git.current_dir(workspace::root()).args(["archive", BASELINE_COMMIT, "-o"]).arg(&archive))
            .context("the benchmark needs a clone with its whole history")?;
        workspace::run(Command::new("tar").current_dir(&folder).arg("-xf").arg(&archive))?;
        workspace::remove(&archive)?;
    }
    let mut cargo = workspace::cargo();
    cargo.current_dir(&folder).args(["build", "--locked", "--release", "--target-dir", "target"]);
    workspace::run(cargo.args(["--package", PACKAGE]))?;
    Ok([format!("lib{PACKAGE}.so"), PACKAGE.into()].map(|name| folder.join("target/release").join(name)))
}
