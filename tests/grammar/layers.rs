//! A folder of `src/` imports only the folders that come before it.

use pretty_assertions::assert_eq;

const ORDER: [&str; 16] = [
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
    "edit",
    "catalog",
    "ebnf",
    "bin",
];

/// The first segment of each path from `crate::`, groups included. Comments do not count, nor do
/// imports that serve only their links.
fn imports(source: &str) -> Vec<String> {
    let lines = source.lines().filter(|line| !line.trim_start().starts_with("//"));
    let code = lines.collect::<Vec<_>>().join(" ");
    let statements = code.split(';').filter(|statement| !statement.contains("#[cfg(doc)]"));
    statements.flat_map(|statement| statement.split("crate::").skip(1)).flat_map(heads).collect()
}

/// `a` for `a::b`; `a` and `c` for `{a::{b}, c}`.
fn heads(path: &str) -> Vec<String> {
    let head = |path: &str| {
        path.trim_start()
            .chars()
            .take_while(|&c| c.is_alphanumeric() || c == '_')
            .collect::<String>()
    };
    let mut heads = vec![head(path)];
    let mut depth = 0;
    for (at, c) in path.char_indices() {
        depth += i32::from(c == '{') - i32::from(c == '}');
        match (depth, c) {
            (0, _) => break,
            (1, '{' | ',') => heads.push(head(&path[at + 1..])),
            _ => {}
        }
    }
    heads.retain(|head| !head.is_empty());
    heads
}

#[test]
fn imports_are_found_in_groups_and_not_in_comments() {
    let source = "/// [`crate::edit`]\n#[cfg(doc)]\nuse crate::infoset;\n\
                  use crate::{\n    spec::{Code, Rule},\n    text,\n};\nfn f() { crate::dtd::g(a, b) }";
    assert_eq!(imports(source), ["spec", "text", "dtd"]);
}

#[test]
fn a_folder_imports_only_those_before_it() {
    let place = |folder: &str| ORDER.iter().position(|&it| it == folder);
    let mut wrong = Vec::new();
    for (path, source) in crate::sources("src") {
        let folder = path.split('/').nth(1).unwrap();
        if folder == "lib.rs" || folder == "bin" {
            continue;
        }
        let own = place(folder).unwrap_or_else(|| panic!("{folder} has no place in the order"));
        // A name from the crate's root would hide which folder it comes from.
        let is_later = |import: &String| place(import).is_none_or(|other| other > own);
        wrong.extend(
            imports(&source).into_iter().filter(is_later).map(|it| format!("{path}: {it}")),
        );
    }
    assert_eq!(wrong, [""; 0]);
}
