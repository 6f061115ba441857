//! A folder of `src/` imports only the folders that come before it, and no files import each other.

use std::collections::{BTreeMap, BTreeSet};

use pretty_assertions::assert_eq;
use syn::{UseTree, visit::Visit};

const ORDER: [&str; 17] = [
    "spec",
    "text",
    "diagnostic",
    "syntax",
    "productions",
    "entities",
    "dtd",
    "constraints",
    "mistakes",
    "pass",
    "infoset",
    "processor",
    "write",
    "edit",
    "catalog",
    "ebnf",
    "bin",
];

/// In these, a name that a parent module passes on counts as that of the file that defines it.
/// The other folders hold types that must refer to each other, such as an element and its content.
const CENTRE: [&str; 5] = ["entities", "constraints", "mistakes", "pass", "processor"];

/// A module or an item, from the crate's root.
type Path = Vec<String>;

/// The paths that a module imports or writes out. Tests and links in comments do not count.
#[derive(Default)]
struct Imports(Vec<Path>);

impl Imports {
    fn of(module: &[String], source: &str) -> Vec<Path> {
        let mut imports = Self::default();
        imports.visit_file(&syn::parse_file(source).unwrap());
        let absolute = |path: Path| {
            let ups = path.iter().take_while(|it| *it == "super").count();
            match path[0].as_str() {
                "crate" => path[1..].to_vec(),
                "self" => [module, &path[1..]].concat(),
                _ => [&module[..module.len() - ups], &path[ups..]].concat(),
            }
        };
        imports.0.into_iter().map(absolute).collect()
    }

    fn add(&mut self, before: &[String], tree: &UseTree) {
        let with = |name: &syn::Ident| [before, &[name.to_string()]].concat();
        match tree {
            UseTree::Path(path) => self.add(&with(&path.ident), &path.tree),
            UseTree::Name(syn::UseName { ident })
            | UseTree::Rename(syn::UseRename { ident, .. }) => self.0.push(with(ident)),
            UseTree::Glob(_) => self.0.push(before.to_vec()),
            UseTree::Group(group) => group.items.iter().for_each(|tree| self.add(before, tree)),
        }
    }
}

fn is_conditional(attributes: &[syn::Attribute]) -> bool {
    let conditions = attributes.iter().filter_map(|it| it.meta.require_list().ok());
    conditions.map(|it| it.tokens.to_string()).any(|it| it == "doc" || it == "test")
}

impl Visit<'_> for Imports {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        if !is_conditional(&item.attrs) {
            self.add(&[], &item.tree);
        }
    }

    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        if ["crate", "super"].iter().any(|root| path.segments[0].ident == root) {
            self.0.push(path.segments.iter().map(|it| it.ident.to_string()).collect());
        }
        syn::visit::visit_path(self, path);
    }
}

/// What each module of the library imports.
fn library() -> BTreeMap<Path, Vec<Path>> {
    let module = |(file, source): (String, String)| {
        let parts = file.trim_end_matches(".rs").split('/').skip(1).filter(|&part| part != "mod");
        let module: Path = parts.map(str::to_owned).collect();
        let is_product =
            !matches!(module[0].as_str(), "lib" | "bin") && !file.ends_with("engine/calls.rs");
        is_product.then(|| (module.clone(), Imports::of(&module, &source)))
    };
    crate::sources("src").into_iter().filter_map(module).collect()
}

/// The modules that import, however indirectly, a sibling that imports them.
fn in_circles(library: &BTreeMap<Path, Vec<Path>>) -> Vec<String> {
    let mut siblings = BTreeMap::<&[String], BTreeSet<&[String]>>::new();
    for (module, path) in
        library.iter().flat_map(|(module, paths)| paths.iter().map(move |it| (module, it)))
    {
        let shared = module.iter().zip(path).take_while(|(a, b)| a == b).count();
        let (Some(from), Some(mut to)) = (module.get(..=shared), path.get(..=shared)) else {
            continue;
        };
        if !library.contains_key(to) && shared > 0 && CENTRE.contains(&module[0].as_str()) {
            let mut passed_on =
                library[&module[..shared]].iter().filter(|it| it.last() == to.last());
            to = passed_on
                .find(|it| it.len() > shared + 1 && it[..shared] == to[..shared])
                .map_or(to, |it| &it[..=shared]);
        }
        if library.contains_key(to) && to != from {
            siblings.entry(from).or_default().insert(to);
        }
    }
    let reaches_itself = |start: &&&[String]| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![**start]);
        while let Some(next) = pending.pop() {
            pending.extend(siblings.get(next).into_iter().flatten().filter(|it| seen.insert(**it)));
        }
        seen.contains(**start)
    };
    siblings.keys().filter(reaches_itself).map(|module| module.join("::")).collect()
}

#[test]
fn a_circle_is_found_through_groups_paths_and_a_parent() {
    let files = [
        ("pass", "use c::C;"),
        ("pass::a", "use super::{b::{B}, d};"),
        ("pass::b", "fn f() { super::C::new() }"),
        ("pass::c", "use crate::pass::a::A;"),
        ("pass::d", "#[cfg(doc)] use super::a;"),
    ];
    let module = |(name, source): (&str, &str)| {
        let module: Path = name.split("::").map(str::to_owned).collect();
        (module.clone(), Imports::of(&module, source))
    };
    assert_eq!(in_circles(&files.map(module).into()), ["pass::a", "pass::b", "pass::c"]);
}

#[test]
fn no_files_import_each_other() {
    assert_eq!(in_circles(&library()), [""; 0]);
}

#[test]
fn a_folder_imports_only_those_before_it() {
    let place = |folder: &str| ORDER.iter().position(|&it| it == folder);
    let mut wrong = Vec::new();
    for (module, paths) in library() {
        let own =
            place(&module[0]).unwrap_or_else(|| panic!("{} has no place in the order", module[0]));
        // A name from the crate's root would hide which folder it comes from.
        let is_later = |path: &Path| {
            path.first().and_then(|folder| place(folder)).is_none_or(|other| other > own)
        };
        wrong.extend(
            paths.into_iter().filter(is_later).map(|path| (module.join("::"), path.join("::"))),
        );
    }
    assert_eq!(wrong, []);
}
