//! Builds the plugin, and wraps it as VST3 and CLAP.

use std::path::PathBuf;
use std::{env, fs};

use anyhow::Result;

use crate::macos;
use crate::target::{System, Target};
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
    pub target: Target,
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
    let target = &options.target;
    let programs = target.parts().iter().map(|part| compile(part, options)).collect::<Result<Vec<_>>>()?;
    let folder = target.build_folder()?;
    let bundled = folder.join("bundled");
    // What is left may be for another system.
    workspace::fresh_folder(&bundled)?;
    // The bundler reads bundler.toml from the current folder.
    env::set_current_dir(workspace::root())?;
    let mut flags = vec![format!("--profile={STAGE}")];
    flags.extend(target.triple().filter(|_| !target.is_universal()).map(|triple| format!("--target={triple}")));
    nice_plug_xtask::bundle(&folder, PACKAGE, &flags, target.is_universal())?;

    let application = if target.system() == System::Macos { "Locution.app".into() } else { target.program("Locution") };
    let built = Built {
        vst3: bundled.join("Locution.vst3"),
        clap: bundled.join("Locution.clap"),
        command_line: match &programs[..] {
            [program] => program.clone(),
            _ => macos::join(&programs, &target.output_folder(STAGE)?)?,
        },
        standalone: options.standalone.then(|| bundled.join(application)),
    };
    match target.system() {
        System::Macos => {
            [&built.vst3, &built.clap].into_iter().chain(&built.standalone).try_for_each(|it| macos::finish(it))?
        }
        System::Windows => crate::windows::rename_arm_folder(&built.vst3)?,
        System::Linux => {}
    }
    Ok(built)
}

/// Stages the library for the bundler, and gives the path of the command line.
fn compile(target: &Target, options: &Options) -> Result<PathBuf> {
    let mut cargo = target.cargo("build")?;
    cargo.args(["--package", PACKAGE]).args(options.profile_flag());
    workspace::run(cargo.args(options.standalone.then_some("--features=standalone")))?;

    let output = target.output_folder(if options.debug { "debug" } else { "release" })?;
    let stage = target.output_folder(STAGE)?;
    workspace::fresh_folder(&stage)?;
    workspace::copy_into(&output.join(target.library(PACKAGE)), &stage)?;
    if options.standalone {
        fs::copy(output.join(target.program(STANDALONE_BINARY)), stage.join(target.program(PACKAGE)))?;
    }
    Ok(output.join(target.program(PACKAGE)))
}
