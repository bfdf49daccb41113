//! Copies the bundles to where hosts look for them.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::bundle::{self, Options};
use crate::workspace;

pub fn run(options: &Options) -> Result<()> {
    ensure!(options.target.triple().is_none(), "`install` is for this machine; use `dist` with `--target`");
    let built = bundle::build(options)?;
    for (bundle, format) in [(&built.vst3, "VST3"), (&built.clap, "CLAP")] {
        let installed = if cfg!(windows) { on_windows(bundle, format) } else { on_unix(bundle, format) }?;
        eprintln!("Installed {}", installed.display());
    }
    Ok(())
}

fn on_unix(bundle: &Path, format: &str) -> Result<PathBuf> {
    let home = env::home_dir().context("HOME is not set")?;
    let folder = if cfg!(target_os = "macos") {
        home.join("Library/Audio/Plug-Ins").join(format)
    } else {
        home.join(format!(".{}", format.to_lowercase()))
    };
    workspace::copy_into(bundle, &folder)
}

/// Every host scans the machine's folder, which only an administrator may write to. Only some scan the user's.
fn on_windows(bundle: &Path, format: &str) -> Result<PathBuf> {
    let folder = |variable| env::var_os(variable).map(PathBuf::from).with_context(|| format!("{variable} is not set"));
    let own = folder("LOCALAPPDATA")?.join("Programs").join("Common").join(format);
    match workspace::copy_into(bundle, &folder("COMMONPROGRAMFILES")?.join(format)) {
        // A host that scans both would prefer an older copy of the user's.
        Ok(copy) => workspace::remove(&own.join(copy.file_name().unwrap_or_default())).map(|()| copy),
        Err(error) => {
            eprintln!(
                "{error:#}\nUsing your own folder, which some hosts do not scan. To avoid that, run this as administrator."
            );
            workspace::copy_into(bundle, &own)
        }
    }
}
