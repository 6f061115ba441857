//! Lists the library's source files for the command, which shows the code behind each rule.

use std::{
    env, fs, io,
    path::{Path, PathBuf},
};

/// The folders that hold combinators, or functions that meet a constraint or a requirement.
const FOLDERS: [&str; 12] = [
    "src/productions",
    "src/entities",
    "src/constraints",
    "src/mistakes",
    "src/pass",
    "src/processor",
    "src/catalog",
    "src/diagnostic",
    "src/dtd",
    "src/infoset",
    "src/syntax",
    "src/text",
];

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_CLI").is_none() {
        return Ok(());
    }
    let mut files = Vec::new();
    for folder in FOLDERS {
        println!("cargo::rerun-if-changed={folder}");
        list(Path::new(folder), &mut files)?;
    }
    files.sort();
    let entry = |file: &PathBuf| {
        let path = file.to_string_lossy().replace('\\', "/");
        format!("({path:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/{path}\"))),\n")
    };
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    fs::write(out.join("sources.rs"), format!("&[{}]", files.iter().map(entry).collect::<String>()))
}

fn list(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            list(&path, files)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    Ok(())
}
