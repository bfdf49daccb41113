//! Which modules of the library use which, read from the source. Tests are left out.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{Attribute, ItemMod, ItemUse, Meta, UseTree};

type Names = Vec<String>;

/// Each module by its path in `src`, such as `plugin/audio`, with those that define what it uses.
pub type Imports = BTreeMap<String, BTreeSet<String>>;

#[derive(Default)]
struct Module {
    children: Names,
    /// Every path that it writes.
    paths: Vec<Names>,
    /// The names that its `use` lines bring in, each with its path.
    bindings: BTreeMap<String, Names>,
}

impl Module {
    fn add_use(&mut self, tree: &UseTree, mut path: Names) {
        let (last, name) = match tree {
            UseTree::Path(step) => return self.add_use(&step.tree, [path, vec![step.ident.to_string()]].concat()),
            UseTree::Group(group) => return group.items.iter().for_each(|tree| self.add_use(tree, path.clone())),
            UseTree::Glob(_) => return self.paths.push(path),
            UseTree::Name(name) => (&name.ident, &name.ident),
            UseTree::Rename(rename) => (&rename.ident, &rename.rename),
        };
        path.push(last.to_string());
        self.bindings.insert(name.to_string(), path.clone());
        self.paths.push(path);
    }
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|it| matches!(&it.meta, Meta::List(list) if list.tokens.to_string() == "test"))
}

impl Visit<'_> for Module {
    fn visit_item_mod(&mut self, item: &ItemMod) {
        match item.content {
            _ if is_for_tests(&item.attrs) => {}
            Some(_) => visit::visit_item_mod(self, item),
            None => self.children.push(item.ident.to_string()),
        }
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        self.add_use(&item.tree, Vec::new());
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.paths.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }
}

fn read(source: &Path, name: Names, modules: &mut BTreeMap<Names, Module>) {
    let stem = if name.is_empty() { "lib".into() } else { name.join("/") };
    let text = [".rs", "/mod.rs"].iter().find_map(|end| fs::read_to_string(source.join(stem.clone() + end)).ok());
    let mut module = Module::default();
    module.visit_file(&syn::parse_file(&text.expect(&stem)).expect(&stem));
    module.children.iter().for_each(|child| read(source, [&name[..], std::slice::from_ref(child)].concat(), modules));
    modules.insert(name, module);
}

/// The module that defines what a path names, through any re-exports. A name of another crate's stays where it is.
fn home(modules: &BTreeMap<Names, Module>, from: &[String], path: &[String]) -> Names {
    let mut here = from.to_vec();
    for name in path {
        let module = &modules[&here];
        match (name.as_str(), module.bindings.get(name)) {
            ("crate", _) => here.clear(),
            ("super", _) => drop(here.pop()),
            ("self", _) => {}
            _ if module.children.contains(name) => here.push(name.clone()),
            (_, Some(bound)) if bound[0] != *name => return home(modules, &here, bound),
            _ => break,
        }
    }
    here
}

pub fn of(source: &Path) -> Imports {
    let mut modules = BTreeMap::new();
    read(source, Vec::new(), &mut modules);
    let used_by = |(name, module): (&Names, &Module)| {
        let homes = module.paths.iter().map(|path| home(&modules, name, path)).filter(|home| home != name);
        (name.join("/"), homes.map(|home| home.join("/")).collect())
    };
    modules.iter().filter(|(name, _)| !name.is_empty()).map(used_by).collect()
}
