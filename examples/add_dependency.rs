//! Prints a Maven POM with one more dependency. The diff is only the new lines.
//!
//! ```sh
//! cargo run --example add_dependency -- examples/inputs/pom.xml org.example:timer:2.0
//! ```

use std::{env, error::Error, io::Write};

use xmlgram::{
    Document, Processor, Source,
    edit::{Edited, Edits, New, Position},
    write::OwnedElement,
};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let [path, coordinates] = &arguments[..] else {
        return Err("usage: add_dependency POM GROUP:ARTIFACT[:VERSION]".into());
    };
    let pom = Processor::new().parse(Source::file(path))?;
    Ok(std::io::stdout().write_all(add(&pom, coordinates)?.bytes())?)
}

fn add(pom: &Document<'_>, coordinates: &str) -> Result<Edited, Box<dyn Error>> {
    if !(2..=3).contains(&coordinates.split(':').count()) {
        return Err("a dependency is GROUP:ARTIFACT or GROUP:ARTIFACT:VERSION".into());
    }
    let (project, maven) = (pom.root(), pom.root().name().namespace());
    let mut new = OwnedElement::new((maven, "dependency"));
    for (name, text) in ["groupId", "artifactId", "version"].iter().zip(coordinates.split(':')) {
        new = new.with_child(OwnedElement::new((maven, *name)).with_text(text));
    }
    let (parent, new) = match project.child((maven, "dependencies")) {
        Some(list) => (list, new),
        None => (project, OwnedElement::new((maven, "dependencies")).with_child(new)),
    };
    let mut edits = Edits::new(pom);
    edits.follow_layout(true);
    edits.insert(Position::LastIn(parent), New::Owned(&new))?;
    Ok(edits.apply()?)
}

#[test]
fn adds_only_the_new_lines() {
    let added = |pom| add(&xmlgram::parse(pom).unwrap(), "r&d:timer").unwrap().to_string();
    let before = include_str!("inputs/pom.xml");
    let lines = "    <dependency>
      <groupId>r&amp;d</groupId>
      <artifactId>timer</artifactId>
    </dependency>
  </dependencies>";
    pretty_assertions::assert_eq!(added(before), before.replace("  </dependencies>", lines));

    let list = "\t<dependencies>\r\n\t\t<dependency>\r\n\t\t\t<groupId>";
    assert!(added("<project>\r\n\t<name/>\r\n</project>").contains(list));
}
