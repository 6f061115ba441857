//! Prints a Maven POM with the project's version changed, and every other byte as it was.
//!
//! ```sh
//! cargo run --example bump_version -- examples/inputs/pom.xml 1.5.0
//! ```

use std::{
    env,
    error::Error,
    io::{self, Write},
};

use xmlgram::{
    Document, Processor, Source,
    edit::{Edited, Edits},
};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let [path, version] = &arguments[..] else {
        return Err("usage: bump_version POM VERSION".into());
    };
    let pom = Processor::new().parse(Source::file(path))?;
    Ok(io::stdout().write_all(bump(&pom, version)?.bytes())?)
}

fn bump(pom: &Document<'_>, version: &str) -> Result<Edited, Box<dyn Error>> {
    // The project's own version, not that of its parent or of a dependency.
    let project = pom.root();
    let current = project.child((project.name().namespace(), "version"));
    let mut edits = Edits::new(pom);
    edits.set_text(current.ok_or("the project inherits its version")?, version)?;
    Ok(edits.apply()?)
}

#[test]
fn changes_one_line() {
    let before = include_str!("inputs/pom.xml");
    let after = bump(&xmlgram::parse(before).unwrap(), "1.5.0").unwrap();
    let pairs = before.split('\n').zip(after.text().split('\n'));
    let changed: Vec<_> =
        pairs.filter(|(old, new)| old != new).map(|(_, new)| new.trim()).collect();
    pretty_assertions::assert_eq!(
        changed,
        ["<version>1.5.0</version>  <!-- Released on Fridays. -->"]
    );
    pretty_assertions::assert_eq!(after.bytes().len(), before.len());
}
