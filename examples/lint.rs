//! A small linter: one rule on the application's view, and three on the syntax tree.
//!
//! ```sh
//! cargo run --example lint -- examples/inputs/page.xml
//! ```

use std::{collections::HashSet, env, error::Error};

use xmlgram::{
    Document, Processor, Source,
    syntax::{
        Attribute, Element, ElementTags, EntityRef, Node,
        visit::{Flow, Visitor, walk_document},
    },
};

fn main() -> Result<(), Box<dyn Error>> {
    let path = env::args().nth(1).ok_or("usage: lint FILE")?;
    for finding in lint(&Processor::new().parse(Source::file(path))?) {
        println!("{finding}");
    }
    Ok(())
}

fn lint(document: &Document<'_>) -> Vec<String> {
    let mut findings = Vec::new();

    // The application's view also has the elements that entities bring in.
    for image in document.root().elements().filter(|element| element.name() == "img") {
        if image.attribute("alt").is_none() {
            findings.push((image.location(), "this image has no `alt`".to_owned()));
        }
    }

    // Only the syntax tree knows how things are written.
    let mut style = Style::default();
    walk_document(&mut style, document.syntax());
    let located = |(node, message)| Some((document.location_of(node)?, message));
    findings.extend(style.findings.into_iter().filter_map(located));

    for entity in document.dtd().iter().flat_map(|dtd| dtd.general_entities()) {
        if !style.referenced.contains(entity.name()) {
            let message = format!("the entity `{}` is never used", entity.name());
            findings.push((entity.declaration().location(), message));
        }
    }

    findings.sort_by_key(|(location, _)| location.range().start);
    findings.iter().map(|(location, message)| format!("{location}: {message}")).collect()
}

#[derive(Default)]
struct Style<'t> {
    findings: Vec<(Node<'t>, String)>,
    referenced: HashSet<&'t str>,
}

impl<'t> Visitor<'t> for Style<'t> {
    fn visit_element(&mut self, element: Element<'t>) -> Flow {
        if matches!(element.tags(), ElementTags::Pair(..)) && element.content().next().is_none() {
            let message = format!("write this as `<{}/>`", element.name());
            self.findings.push((element.into(), message));
        }
        Flow::Descend
    }

    fn visit_attribute(&mut self, attribute: Attribute<'t>) -> Flow {
        if attribute.value.text().starts_with('\'') && !attribute.value.text().contains('"') {
            self.findings.push((attribute.value.into(), "use double quotes".to_owned()));
        }
        Flow::Descend
    }

    fn visit_entity_ref(&mut self, reference: EntityRef<'t>) -> Flow {
        self.referenced.insert(reference.name().text());
        Flow::Skip
    }
}

#[test]
fn finds_one_of_each() {
    let page = Source::from(include_str!("inputs/page.xml")).named("page.xml");
    pretty_assertions::assert_eq!(
        lint(&Processor::new().parse(page).unwrap()),
        [
            "page.xml:2:18: this image has no `alt`",
            "page.xml:3:3: the entity `slogan` is never used",
            "page.xml:7:3: write this as `<img/>`",
            "page.xml:7:27: use double quotes",
        ]
    );
}
