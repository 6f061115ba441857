//! What `tests/docs.rs` cannot hold in the manual: quoted files, and commands that write files.

use std::{fs, path::Path};

use pretty_assertions::assert_eq;

use crate::common;

const TUTORIAL: &str = include_str!("../../docs/tutorial.md");

/// The contents of the fenced blocks in one language.
fn blocks<'m>(markdown: &'m str, language: &'m str) -> impl Iterator<Item = &'m str> {
    let fenced = markdown.split("```").skip(1).step_by(2);
    fenced.filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

#[test]
fn the_tutorial_quotes_its_files_as_they_are() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/tutorial");
    let files = ["dish.xml", "title.xml", "menu.xml", "dinner.xml", "prices.xml", "bill.xml"];
    // `bill.xml` is in ISO-8859-1, and the others are plain ASCII.
    let text = |name| fs::read(folder.join(name)).unwrap().into_iter().map(char::from).collect();
    let files: [String; _] = files.map(text);
    assert_eq!(blocks(TUTORIAL, "xml").collect::<Vec<_>>(), files);
    assert_eq!(blocks(TUTORIAL, "dtd").collect::<Vec<_>>(), [text("courses.dtd")]);
}

#[test]
fn the_commands_that_write_pages_work() {
    let folder = common::folder::<&str>(&[]);
    let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/");
    let scripts = blocks(TUTORIAL, "sh").chain(blocks(include_str!("../../docs/pages.md"), "sh"));
    // The specifications are not in the project. The tests of `--spec` look for them outside it.
    for line in scripts.flat_map(str::lines).filter(|line| !line.contains("--spec")) {
        let (command, output) = line.split_once(" > ").unwrap_or((line, "stdout"));
        let words: Vec<_> =
            command.split(' ').map(|it| it.replace("examples/", examples)).collect();
        let args: Vec<_> = words.iter().skip(1).map(String::as_str).collect();
        let run = common::xmlgram_in(folder.path(), &args, b"");
        assert!(matches!(run.code, 0 | 3), "{line}: {run:?}");
        fs::write(folder.path().join(output), run.stdout).unwrap();
    }
    for page in ["menu.html", "reference/index.html", "reference/conformance.html"] {
        assert!(folder.path().join(page).is_file(), "{page}");
    }
}
