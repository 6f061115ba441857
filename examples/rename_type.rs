//! Renames an element type in documents, and in every DTD module and entity that they read.
//! The files are changed in place. Sections that all the documents ignore stay as they are.
//!
//! ```sh
//! cargo run --example rename_type -- em stress book.xml letter.xml
//! ```

use std::{collections::BTreeMap, error::Error, fs, path::PathBuf};

use xmlgram::{EntityKind, LocalFiles, Processor, dtd::Symbol, edit::Edits};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [old, new, paths @ ..] = &arguments[..] else {
        return Err("usage: rename_type OLD NEW DOCUMENT...".into());
    };
    rename(old, new, &paths.iter().map(PathBuf::from).collect::<Vec<_>>())
}

fn rename(old: &str, new: &str, paths: &[PathBuf]) -> Result<(), Box<dyn Error>> {
    let paths = paths.iter().map(fs::canonicalize).collect::<Result<Vec<_>, _>>()?;
    let processor = Processor::new().resolver(LocalFiles::new()).share_dtds(true);
    let documents = paths.iter().map(|it| processor.parse(it)).collect::<Result<Vec<_>, _>>()?;
    let mut by_file = BTreeMap::<_, Vec<_>>::new();
    for document in &documents {
        if let Some(taken) = document.mentions_of(Symbol::ElementType(new)).first() {
            return Err(format!("{}: `{new}` is in use", taken.location()).into());
        }
        for mention in document.mentions_of(Symbol::ElementType(old)) {
            by_file.entry(mention.location().file().canonicalize()?).or_default().push(mention);
        }
    }
    let mut results = Vec::new();
    for (path, mentions) in by_file {
        let kind = match processor.parse_ext_parsed_ent(&path) {
            _ if paths.contains(&path) => EntityKind::Document,
            Ok(_) => EntityKind::ExtParsedEnt,
            Err(_) => EntityKind::ExtSubset,
        };
        // A module need not be well-formed without the DTD around it.
        let file = processor.parse_tolerant_as(kind, &path)?;
        let mut edits = Edits::of_tolerant(&file);
        mentions.into_iter().try_for_each(|mention| edits.rename_mention(mention, new))?;
        results.push((edits.apply()?, path));
    }
    // No file is written until all the edits have been accepted.
    Ok(results.iter().try_for_each(|(edited, path)| fs::write(path, edited.bytes()))?)
}

#[test]
fn renames_the_type_and_nothing_else() {
    // `@` stands for the name.
    let files = [
        ("a.xml", "<!DOCTYPE p SYSTEM 'p.dtd' [<!ENTITY e '<@/>'>]><p><@ em=''>em</@>&e;&f;</p>"),
        ("b.xml", "<!DOCTYPE @ SYSTEM './p.dtd'><@/>"),
        ("p.dtd", "<!ENTITY % in '#PCDATA | @'><!ENTITY % m SYSTEM 'm.mod'>%m;<!-- em -->"),
        ("m.mod", "<!ELEMENT p (%in;)*><!ELEMENT @ (%in;)*><!ATTLIST @ em CDATA ''>"),
        ("f.ent", "<@>em</@>"),
    ];
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let text =
        |it: &str, name| it.replace('@', name).replace("%m;", "%m;<!ENTITY f SYSTEM 'f.ent'>");
    files.iter().for_each(|(file, it)| fs::write(path(file), text(it, "em")).unwrap());
    assert!(rename("em", "p", &[path("a.xml")]).is_err());
    rename("em", "stress", &[path("a.xml"), path("b.xml")]).unwrap();
    for (file, it) in &files {
        assert_eq!(fs::read_to_string(path(file)).unwrap(), text(it, "stress"));
    }
}
