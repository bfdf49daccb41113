//! Builds the plugin, wraps it as VST3 and CLAP, and installs it.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX, EXE_SUFFIX};
use std::path::PathBuf;
use std::{env, fs};

use anyhow::{Context, Result};

use crate::workspace::{self, PACKAGE};

const STANDALONE_BINARY: &str = "locution-app";

/// The bundler wraps every program that it finds beside the library, so it is shown a folder that
/// does not hold the command line.
const STAGE: &str = "staged";

#[derive(Default)]
pub struct Options {
    /// The dev profile, which aborts if the audio thread allocates.
    pub debug: bool,
    pub standalone: bool,
}

impl Options {
    pub fn profile_flag(&self) -> Option<&'static str> {
        (!self.debug).then_some("--release")
    }
}

/// The paths of what was built.
pub struct Built {
    pub vst3: PathBuf,
    pub clap: PathBuf,
    pub command_line: PathBuf,
    pub standalone: Option<PathBuf>,
}

pub fn build(options: &Options) -> Result<Built> {
    let mut cargo = workspace::cargo();
    cargo.args(["build", "--package", PACKAGE]);
    cargo.args(options.profile_flag());
    cargo.args(options.standalone.then_some("--features=standalone"));
    workspace::run(&mut cargo)?;

    let target = workspace::target()?;
    let output = target.join(if options.debug { "debug" } else { "release" });
    let stage = target.join(STAGE);
    let program = format!("{PACKAGE}{EXE_SUFFIX}");
    workspace::fresh_folder(&stage)?;
    workspace::copy_into(&output.join(format!("{DLL_PREFIX}{PACKAGE}{DLL_SUFFIX}")), &stage)?;
    if options.standalone {
        fs::copy(output.join(format!("{STANDALONE_BINARY}{EXE_SUFFIX}")), stage.join(&program))?;
    }

    // The bundler reads bundler.toml from the current folder.
    env::set_current_dir(workspace::root())?;
    nice_plug_xtask::bundle(&target, PACKAGE, &[format!("--profile={STAGE}")], false)?;

    let bundled = target.join("bundled");
    let application_suffix = if cfg!(target_os = "macos") { ".app" } else { EXE_SUFFIX };
    Ok(Built {
        vst3: bundled.join("Locution.vst3"),
        clap: bundled.join("Locution.clap"),
        command_line: output.join(program),
        standalone: options.standalone.then(|| bundled.join(format!("Locution{application_suffix}"))),
    })
}

pub fn install(options: &Options) -> Result<()> {
    let built = build(options)?;
    for (bundle, format) in [(&built.vst3, "VST3"), (&built.clap, "CLAP")] {
        let installed = workspace::copy_into(bundle, &plugin_folder(format)?)?;
        eprintln!("Installed {}", installed.display());
    }
    Ok(())
}

/// The folder in which hosts look for the user's own plugins of a format.
fn plugin_folder(format: &str) -> Result<PathBuf> {
    if cfg!(windows) {
        let local = env::var_os("LOCALAPPDATA").context("LOCALAPPDATA is not set")?;
        return Ok(PathBuf::from(local).join("Programs").join("Common").join(format));
    }
    let home = env::home_dir().context("HOME is not set")?;
    Ok(if cfg!(target_os = "macos") {
        home.join("Library/Audio/Plug-Ins").join(format)
    } else {
        home.join(format!(".{}", format.to_lowercase()))
    })
}
