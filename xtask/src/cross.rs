//! Lints and tests for another system: Windows under Wine, and ARM64 Linux under qemu-user.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, bail};

use crate::target::{System, Target};
use crate::workspace::{self, PACKAGE};

pub fn lint(target: &Target) -> Result<()> {
    let mut cargo = target.cargo("clippy")?;
    cargo.args(["--locked", "--all-targets", "--package", PACKAGE, "--", "--deny", "warnings"]);
    if target.system() == System::Windows {
        // MinGW has no native thread-local storage, and there this lint asks for a `const` that is already written.
        cargo.args(["--allow", "clippy::missing_const_for_thread_local"]);
    }
    workspace::run(&mut cargo)
}

/// `arguments` are passed on to `cargo test`.
pub fn test(target: &Target, arguments: &[String]) -> Result<()> {
    let triple =
        target.triple().context("`test` needs a `--target`; for this machine, run `cargo test --workspace`")?;
    let setting = |name: &str| format!("CARGO_TARGET_{}_{name}", triple.to_uppercase().replace('-', "_"));
    let mut cargo = target.cargo("test")?;
    cargo.args(["--locked", "--package", PACKAGE]);
    match target.system() {
        System::Windows => _ = cargo.env(setting("RUNNER"), "wine").envs(wine_environment(target)?),
        System::Linux => {
            let toolchain = format!("{}-linux-gnu", target.processor());
            cargo.env(setting("LINKER"), format!("{toolchain}-gcc"));
            cargo.env(setting("RUNNER"), format!("qemu-{} -L /usr/{toolchain}", target.processor()));
            // The other tests start programs, which qemu-user would not follow.
            cargo.args(["--no-default-features", "--lib"]);
        }
        System::Macos => bail!("tests for macOS need a Mac"),
    }
    workspace::run(cargo.args(arguments))
}

/// Makes a Wine prefix of the project's own, in the build folder.
fn wine_environment(target: &Target) -> Result<[(&'static str, PathBuf); 4]> {
    let prefix = target.build_folder()?.join("wine");
    let environment = [
        ("WINEPREFIX", prefix.clone()),
        ("WINEDEBUG", "-all".into()),
        // Or Wine would offer to download .NET and a browser, and would add to the desktop's menus.
        ("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=".into()),
        // Wine reads file names in the locale's encoding.
        ("LC_ALL", "C.UTF-8".into()),
    ];
    let library = prefix.join("drive_c/windows/system32/bcryptprimitives.dll");
    if !library.exists() {
        fs::create_dir_all(&prefix)?;
        workspace::run(Command::new("wineboot").arg("--init").envs(environment.clone()))?;
    }
    if !library.exists() {
        let source = workspace::root().join("xtask/windows/bcryptprimitives.c");
        workspace::run(Command::new("x86_64-w64-mingw32-gcc").arg("-shared").arg(source).arg("-o").arg(library))?;
    }
    // A VST3 instance makes a hidden window, which Wine's usual driver refuses where there is no screen.
    let no_screen = ["reg", "add", r"HKCU\Software\Wine\Drivers", "/v", "Graphics", "/d", "null", "/f"];
    workspace::run(Command::new("wine").args(no_screen).envs(environment.clone()))?;
    // The driver is chosen when a prefix starts, so this one must end first.
    workspace::run(Command::new("wineserver").arg("--wait").envs(environment.clone()))?;
    Ok(environment)
}
