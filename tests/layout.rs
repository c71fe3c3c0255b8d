//! The shape of the source: no file of a crate imports one that leads back to it.

use crate::root;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use syn::{Item, UseTree, Visibility};

/// A module's or an item's path from the crate's root, or as a `use` writes it.
type Route = Vec<String>;

#[derive(Default)]
struct Module {
    imports: Vec<Route>,
    exports: Vec<Route>,
}

fn flatten(tree: &UseTree, before: &[String], routes: &mut Vec<Route>) {
    let with = |name: &syn::Ident| [before, &[name.to_string()]].concat();
    match tree {
        UseTree::Path(path) => flatten(&path.tree, &with(&path.ident), routes),
        UseTree::Name(name) => routes.push(with(&name.ident)),
        UseTree::Rename(rename) => routes.push(with(&rename.ident)),
        UseTree::Glob(_) => routes.push(before.to_vec()),
        UseTree::Group(group) => group.items.iter().for_each(|tree| flatten(tree, before, routes)),
    }
}

fn parse(source: &str) -> Module {
    let mut module = Module::default();
    for item in syn::parse_file(source).unwrap().items {
        if let Item::Use(item) = item {
            let is_private = matches!(item.vis, Visibility::Inherited);
            flatten(
                &item.tree,
                &[],
                if is_private { &mut module.imports } else { &mut module.exports },
            );
        }
    }
    module
}

fn read(folder: &Path, route: &[String], modules: &mut BTreeMap<Route, Module>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        let own = if ["mod", "lib"].contains(&name.as_str()) {
            route.to_vec()
        } else {
            [route, &[name]].concat()
        };
        if path.is_dir() {
            read(&path, &own, modules);
        } else if path.extension().is_some_and(|end| end == "rs") {
            modules.insert(own, parse(&std::fs::read_to_string(path).unwrap()));
        }
    }
}

/// The file that defines what `import` names in `from`, following re-exports.
fn source_of(modules: &BTreeMap<Route, Module>, from: &Route, import: &[String]) -> Option<Route> {
    let mut at = from.clone();
    for (index, step) in import.iter().enumerate() {
        let child = [&at[..], std::slice::from_ref(step)].concat();
        match step.as_str() {
            "crate" => at.clear(),
            "super" => drop(at.pop()),
            "self" => {}
            _ if modules.contains_key(&child) => at = child,
            _ if index == 0 => return None,
            _ => {
                let export = modules
                    .get(&at)?
                    .exports
                    .iter()
                    .find(|route| route.len() > 1 && route.last() == Some(step));
                return export.map_or(Some(at.clone()), |route| source_of(modules, &at, route));
            }
        }
    }
    Some(at)
}

/// The files that lie on a circle or lead to one: what is left once leaves are taken off.
fn circular(modules: &BTreeMap<Route, Module>) -> Vec<String> {
    let edges = |(route, module): (&Route, &Module)| {
        let each = module.imports.iter().filter_map(|import| source_of(modules, route, import));
        (route.clone(), each.filter(|other| other != route).collect())
    };
    let mut left: BTreeMap<Route, BTreeSet<Route>> = modules.iter().map(edges).collect();
    while let Some((leaf, _)) =
        left.iter().find(|(_, next)| next.iter().all(|other| !left.contains_key(other)))
    {
        left.remove(&leaf.clone());
    }
    left.keys().map(|route| route.join("/")).collect()
}

#[test]
fn no_crate_has_an_import_circle() {
    let made_up = [
        ("", "pub use a::A;"),
        ("a", "use crate::b::B;"),
        ("b", "use crate::A;"),
        ("c", "use std::fmt;"),
    ];
    let made_up = made_up.map(|(name, source)| {
        (name.split_terminator('/').map(String::from).collect(), parse(source))
    });
    assert_eq!(circular(&made_up.into()), ["a", "b"]);

    let members =
        ["crates", "apps"].into_iter().flat_map(|folder| root().join(folder).read_dir().unwrap());
    for member in
        members.map(|entry| entry.unwrap().path()).filter(|path| path.join("Cargo.toml").exists())
    {
        let mut modules = BTreeMap::new();
        read(&member.join("src"), &[], &mut modules);
        assert_eq!(circular(&modules), [""; 0], "{member:?}");
    }
}
