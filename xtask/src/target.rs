//! The system that a build is for, and the toolchain that can make it.

use std::env::consts::{ARCH, OS};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, bail, ensure};

use crate::workspace;

/// Not one of Rust's targets: the two of macOS in one file.
const UNIVERSAL: &str = "universal-apple-darwin";
/// The first that runs on both kinds of Mac.
pub const LEAST_MACOS: &str = "11.0";
/// Debian's `rust-web-src` puts the standard library's source here.
const DEBIAN_SOURCE: &str = "/usr/lib/rustlib/src/rust/library";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum System {
    Linux,
    Macos,
    Windows,
}

/// One of Rust's targets, or by default this machine.
#[derive(Clone, Default)]
pub struct Target(Option<String>);

impl Target {
    pub fn named(triple: &str) -> Result<Self> {
        if !["-linux-", "-apple-darwin", "-windows-"].iter().any(|system| triple.contains(system)) {
            bail!("`{triple}` is not a target of Linux, macOS or Windows; try x86_64-pc-windows-gnu");
        }
        Ok(Self(Some(triple.to_owned())))
    }

    pub fn triple(&self) -> Option<&str> {
        self.0.as_deref()
    }

    pub fn is_universal(&self) -> bool {
        self.triple() == Some(UNIVERSAL)
    }

    pub fn system(&self) -> System {
        match self.triple().unwrap_or(OS) {
            name if name.contains("windows") => System::Windows,
            name if name.contains("linux") => System::Linux,
            _ => System::Macos,
        }
    }

    pub fn processor(&self) -> &str {
        self.triple().and_then(|triple| triple.split('-').next()).unwrap_or(ARCH)
    }

    /// As in an archive's name.
    pub fn name(&self) -> String {
        format!("{:?}-{}", self.system(), self.processor()).to_lowercase()
    }

    /// The builds that make it up.
    pub fn parts(&self) -> Vec<Self> {
        let macs = ["x86_64-apple-darwin", "aarch64-apple-darwin"].map(|triple| Self(Some(triple.to_owned())));
        if self.is_universal() { macs.into() } else { vec![self.clone()] }
    }

    pub fn program(&self, stem: &str) -> String {
        if self.system() == System::Windows { format!("{stem}.exe") } else { stem.to_owned() }
    }

    pub fn library(&self, stem: &str) -> String {
        match self.system() {
            System::Linux => format!("lib{stem}.so"),
            System::Macos => format!("lib{stem}.dylib"),
            System::Windows => format!("{stem}.dll"),
        }
    }

    /// Cargo's build folder. Named targets have one apart, since another toolchain may build them.
    pub fn build_folder(&self) -> Result<PathBuf> {
        Ok(workspace::target()?.join(if self.0.is_some() { "cross" } else { "" }))
    }

    pub fn output_folder(&self, profile: &str) -> Result<PathBuf> {
        Ok(self.build_folder()?.join(self.triple().unwrap_or_default()).join(profile))
    }

    /// Where the target's standard library is not installed, Debian's toolchain builds it from source.
    pub fn cargo(&self, subcommand: &str) -> Result<Command> {
        let mut cargo = workspace::cargo();
        match self.triple() {
            Some(triple) if !is_installed(triple)? => {
                ensure!(
                    Path::new(DEBIAN_SOURCE).is_dir(),
                    "Rust has no standard library for {triple}. Run `rustup target add {triple}`, or on Debian \
                     install rustc-web, cargo-web, rust-web-clippy and rust-web-src"
                );
                // By its own name, since Cargo would look for a subcommand among rustup's first.
                cargo = Command::new(if subcommand == "clippy" { "/usr/bin/cargo-clippy" } else { "/usr/bin/cargo" });
                cargo.current_dir(workspace::root()).args([subcommand, "-Zbuild-std"]).env_remove("LD_LIBRARY_PATH");
                cargo.envs([("CARGO", "/usr/bin/cargo"), ("RUSTC", "/usr/bin/rustc"), ("RUSTDOC", "/usr/bin/rustdoc")]);
                cargo.env("RUSTC_BOOTSTRAP", "1").env_remove("RUSTUP_HOME").env_remove("RUSTUP_TOOLCHAIN");
            }
            _ => _ = cargo.arg(subcommand),
        }
        if let Some(triple) = self.triple() {
            cargo.args(["--target", triple]).env("CARGO_TARGET_DIR", self.build_folder()?);
        }
        if self.system() == System::Macos {
            cargo.env("MACOSX_DEPLOYMENT_TARGET", LEAST_MACOS);
        }
        Ok(cargo)
    }
}

fn is_installed(triple: &str) -> Result<bool> {
    let folder = Command::new("rustc").args(["--print=target-libdir", "--target", triple]).output()?.stdout;
    Ok(Path::new(String::from_utf8(folder)?.trim()).is_dir())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn files_are_named_for_the_target_and_not_for_this_machine() {
        let names = |triple| {
            let target = Target::named(triple).unwrap();
            [target.name(), target.library("x"), target.program("x"), target.parts().len().to_string()]
        };
        assert_eq!(names("x86_64-pc-windows-gnu"), ["windows-x86_64", "x.dll", "x.exe", "1"]);
        assert_eq!(names("aarch64-unknown-linux-gnu"), ["linux-aarch64", "libx.so", "x", "1"]);
        assert_eq!(names(UNIVERSAL), ["macos-universal", "libx.dylib", "x", "2"]);
        assert!(Target::named("windows").is_err());
    }
}
