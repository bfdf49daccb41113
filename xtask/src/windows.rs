//! What a Windows release needs: the right folders, no other DLL, and an installer.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::workspace;

/// The DLLs of Windows 10 itself that the programs may import, besides its API sets.
const SYSTEM_LIBRARIES: &str = "advapi32 bcrypt bcryptprimitives combase gdi32 kernel32 mmdevapi msvcrt ntdll ole32 \
    oleaut32 opengl32 propsys rpcrt4 shell32 user32 userenv winmm ws2_32";

/// The bundler misspells the folder from which the VST3 SDK loads an ARM64 plugin.
pub fn rename_arm_folder(vst3: &Path) -> Result<()> {
    let misspelt = vst3.join("Contents/arm_64-win");
    if misspelt.exists() {
        fs::rename(misspelt, vst3.join("Contents/arm64-win"))?;
    }
    Ok(())
}

/// Fails if a program would need a DLL that a musician's computer may lack.
pub fn check_imports(program: &Path) -> Result<()> {
    let bytes = fs::read(program).with_context(|| format!("cannot read {}", program.display()))?;
    let foreign: Vec<_> = goblin::pe::PE::parse(&bytes)?.libraries.into_iter().filter(|it| !is_of_system(it)).collect();
    ensure!(foreign.is_empty(), "{} needs {}, which Windows does not have", program.display(), foreign.join(", "));
    Ok(())
}

fn is_of_system(library: &str) -> bool {
    let name = library.to_lowercase();
    name.starts_with("api-ms-win-") || SYSTEM_LIBRARIES.split(' ').any(|known| name.strip_suffix(".dll") == Some(known))
}

/// Packs the folder that the archive is made from.
pub fn make_installer(folder: &Path, version: &str, installer: &Path) -> Result<()> {
    let mut makensis = Command::new("makensis");
    makensis.args(["-V2", "-WX", &format!("-DVERSION={version}")]);
    makensis.args([format!("-DFOLDER={}", folder.display()), format!("-DINSTALLER={}", installer.display())]);
    workspace::run(makensis.arg(workspace::root().join("xtask/windows/installer.nsi")))
        .context("the archive is ready, but NSIS could not make the installer (on Debian, install nsis)")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_compilers_runtime_is_no_part_of_windows() {
        assert!(["KERNEL32.dll", "api-ms-win-core-synch-l1-2-0.dll", "oleaut32.dll"].into_iter().all(is_of_system));
        assert!(!["VCRUNTIME140.dll", "libgcc_s_seh-1.dll", "libwinpthread-1.dll"].into_iter().any(is_of_system));
    }

    #[test]
    fn an_arm_plugin_lies_where_the_sdk_looks() {
        let bundle = tempfile::tempdir().unwrap();
        fs::create_dir_all(bundle.path().join("Contents/arm_64-win/plugin")).unwrap();
        rename_arm_folder(bundle.path()).unwrap();
        assert!(bundle.path().join("Contents/arm64-win/plugin").exists());
    }
}
