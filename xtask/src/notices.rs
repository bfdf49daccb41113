//! The licences of the data and the crates that are built into Locution.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use cargo_metadata::{Metadata, Package};

use crate::bundle::Options;
use crate::target::System;
use crate::workspace::{self, PACKAGE};

/// A file whose name holds one of these is a notice. The last two are fonts' licences.
const NOTICE_NAMES: [&str; 7] = ["license", "licence", "copying", "copyright", "notice", "ofl", "ufl"];
/// Folders of a crate that are not built into the product.
const UNUSED_FOLDERS: [&str; 4] = ["tests", "examples", "benches", ".github"];
/// Its first comment holds the notice of the recordings that it and the other voices were measured from.
const ARCTIC_RULES: &str = "data/rules/arctic.rules";
const ARCTIC_NOTICE_END: &str = "for more details";
/// Where Debian and Ubuntu keep the notices of the runtime that a cross build for Windows links in.
const MINGW_NOTICES: &str = "/usr/share/doc/mingw-w64-common/copyright";

/// Every notice once, under the names of all that it covers.
pub fn collect(metadata: &Metadata, options: &Options) -> Result<String> {
    let mut covered: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for file in notice_files(&workspace::root().join("data"))? {
        let name = file.strip_prefix(workspace::root())?.display().to_string();
        covered.entry(read(&file)?).or_default().insert(name);
    }
    covered.entry(arctic_notice()?).or_default().insert("CMU ARCTIC, from which the voices were measured".into());
    if cfg!(target_os = "linux") && options.target.system() == System::Windows {
        covered.entry(read(Path::new(MINGW_NOTICES))?).or_default().insert("The runtime of MinGW-w64".into());
    }
    let linked = linked_crates(options)?;
    for package in &metadata.packages {
        if package.source.is_some() && linked.contains(&format!("{} v{}", package.name, package.version)) {
            for text in texts_of(package)? {
                covered.entry(text).or_default().insert(credit(package));
            }
        }
    }

    let mut notices = String::from(
        "Locution contains the data and the crates named below, and Rust's standard library\n\
         (MIT OR Apache-2.0, by the Rust Project Developers). The crates are unchanged, and the source of\n\
         each can be had, under its own licence, from the address beside its name.\n",
    );
    let mut sections: Vec<_> = covered.iter().map(|(text, names)| (names, text)).collect();
    sections.sort();
    for (names, text) in sections {
        writeln!(notices, "\n{}", "=".repeat(100))?;
        for name in names {
            writeln!(notices, "{name}")?;
        }
        writeln!(notices, "{}\n{text}", "-".repeat(100))?;
    }
    Ok(notices)
}

fn arctic_notice() -> Result<String> {
    let rules = read(&workspace::root().join(ARCTIC_RULES))?;
    let end = rules.find(ARCTIC_NOTICE_END).with_context(|| format!("{ARCTIC_RULES} has lost its notice"))?;
    let lines = rules[..end + ARCTIC_NOTICE_END.len()].lines().map(|line| line.trim_start_matches('#'));
    Ok(lines.collect::<Vec<_>>().join("\n"))
}

/// `name vVERSION` of each crate in the build. The metadata would add the tests' crates.
fn linked_crates(options: &Options) -> Result<BTreeSet<String>> {
    let mut cargo = workspace::cargo();
    cargo.args(["tree", "--package", PACKAGE, "--edges=normal,no-proc-macro", "--prefix=none"]);
    cargo.args(options.target.parts().iter().filter_map(|part| Some(format!("--target={}", part.triple()?))));
    let output = cargo.args(options.standalone.then_some("--features=standalone")).output()?;
    ensure!(output.status.success(), "cargo tree failed: {}", String::from_utf8_lossy(&output.stderr));
    let name_and_version = |line: &str| line.split(' ').take(2).collect::<Vec<_>>().join(" ");
    Ok(String::from_utf8(output.stdout)?.lines().map(name_and_version).collect())
}

fn credit(package: &Package) -> String {
    let licence = package.license.as_deref().unwrap_or("see below");
    let (name, version) = (&package.name, &package.version);
    // The MPL asks that users be told where the source of this very version is.
    let mut credit = format!("{name} {version} ({licence}), https://crates.io/crates/{name}/{version}");
    for author in &package.authors {
        credit.extend([", ", author]);
    }
    credit
}

/// The notices that a crate ships, and the standard text of its licences if none lies at its top.
fn texts_of(package: &Package) -> Result<Vec<String>> {
    let folder = package.manifest_path.parent().context("a manifest has no folder")?.as_std_path();
    let files = notice_files(folder)?;
    let mut texts = files.iter().map(|file| read(file)).collect::<Result<Vec<_>>>()?;
    if !files.iter().any(|file| file.parent() == Some(folder)) {
        let licence = package.license.as_deref().with_context(|| format!("{} names no licence", package.name))?;
        let expression = spdx::Expression::parse_mode(licence, spdx::ParseMode::LAX)?;
        let named = expression.requirements().filter_map(|requirement| requirement.req.license.id());
        texts.extend(named.map(|licence| licence.text().trim().to_owned()));
    }
    Ok(texts)
}

fn notice_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()))? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        if path.is_dir() {
            if !UNUSED_FOLDERS.contains(&name.as_str()) {
                files.extend(notice_files(&path)?);
            }
        } else if is_notice(&name, folder) {
            files.push(path);
        }
    }
    Ok(files)
}

fn is_notice(name: &str, folder: &Path) -> bool {
    // egui names the licence of a font after the font.
    let beside_a_font = folder.ends_with("fonts") && name.ends_with(".txt");
    let named_so = name.split(['-', '_', '.']).any(|word| NOTICE_NAMES.contains(&word));
    beside_a_font || (named_so && !name.ends_with(".rs"))
}

fn read(file: &Path) -> Result<String> {
    let bytes = fs::read(file).with_context(|| format!("cannot read {}", file.display()))?;
    Ok(String::from_utf8_lossy(&bytes).replace("\r\n", "\n").trim().to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_notice_of_the_recordings_is_taken_whole_and_alone() {
        let notice = arctic_notice().unwrap();
        assert!(notice.contains("Copyright (c) 2003") && notice.contains("DISCLAIM ALL WARRANTIES"), "{notice}");
        assert!(!notice.contains("->"), "{notice}");
    }
}
