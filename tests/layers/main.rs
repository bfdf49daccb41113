//! Holds the source to the table of layers in `docs/architecture.md`.

mod imports;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use imports::Imports;

const ARCHITECTURE: &str = include_str!("../../docs/architecture.md");
/// Elsewhere, the parts of a parser may call each other.
const ONE_WAY_FOLDERS: [&str; 3] = ["editor", "plugin", "import"];

fn library() -> Imports {
    imports::of(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"))
}

/// Each layer, with those that its row names and those of the first row.
fn layers() -> Imports {
    let quoted = |cell: &str| cell.split('`').skip(1).step_by(2).map(String::from).collect::<BTreeSet<_>>();
    let rows = ARCHITECTURE.lines().filter(|line| line.starts_with("| `")).map(|line| line.split('|').collect());
    let rows: Vec<Vec<&str>> = rows.collect();
    let mut layers = Imports::new();
    for (index, cells) in rows.iter().enumerate() {
        let mut used = quoted(cells[3]);
        used.extend(quoted(rows[0][1]).into_iter().filter(|_| index > 0));
        layers.extend(quoted(cells[1]).into_iter().map(|layer| (layer, used.clone())));
    }
    layers
}

fn reached_from<'a>(start: &'a str, imports: &'a Imports) -> BTreeSet<&'a str> {
    let (mut reached, mut waiting) = (BTreeSet::new(), vec![start]);
    while let Some(next) = waiting.pop() {
        let used = imports.get(next).into_iter().flatten().map(String::as_str);
        waiting.extend(used.filter(|name| reached.insert(*name)));
    }
    reached
}

fn in_circles(imports: &Imports) -> Vec<&str> {
    imports.keys().map(String::as_str).filter(|name| reached_from(name, imports).contains(name)).collect()
}

/// Imports that the table does not allow. A file with a row of its own is still a part of its folder.
fn breaches(imports: &Imports) -> Vec<String> {
    let (layers, mut breaches) = (layers(), Vec::new());
    let folder = |module: &'_ str| module.split('/').next().unwrap().to_owned();
    for (module, used) in imports {
        let layer = if layers.contains_key(module) { module.clone() } else { folder(module) };
        assert!(layers.contains_key(&layer), "`{layer}` has no row in docs/architecture.md");
        let allowed = reached_from(&layer, &layers);
        let others = used.iter().filter(|used| folder(used) != folder(module) && !allowed.contains(&*folder(used)));
        breaches.extend(others.map(|used| format!("{module} uses {used}")));
    }
    breaches
}

#[test]
fn every_module_uses_only_what_its_row_allows() {
    assert_eq!(breaches(&library()), [""; 0]);
}

#[test]
fn the_table_runs_one_way_and_names_only_modules_that_exist() {
    let (layers, library) = (layers(), library());
    assert_eq!(in_circles(&layers), [""; 0]);
    for layer in layers.keys().chain(layers.values().flatten()) {
        assert!(library.contains_key(layer), "there is no module `{layer}`");
    }
}

#[test]
fn the_editor_the_plugin_and_the_import_have_no_circle() {
    let library = library();
    let mut circled = in_circles(&library);
    circled.retain(|module| ONE_WAY_FOLDERS.iter().any(|folder| module.starts_with(folder)));
    assert_eq!(circled, [""; 0]);
}

#[test]
fn a_breach_and_a_circle_are_found_through_groups_and_re_exports() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("lib", "mod dsp; mod player; mod rules; pub use player::Player;"),
        ("dsp", "use crate::{Player as Named}; #[cfg(test)] mod tests { use crate::rules::Rule; }"),
        ("player", "pub struct Player(crate::dsp::Synth);"),
        ("rules", "use std::fmt;"),
    ] {
        fs::write(folder.path().join(name).with_extension("rs"), text).unwrap();
    }
    let imports = imports::of(folder.path());
    assert_eq!(breaches(&imports), ["dsp uses player"]);
    assert_eq!(in_circles(&imports), ["dsp", "player"]);
}
