use std::{fs, path::Path};

use roxmltree::{Document, Node, ParsingOptions};

use crate::{Content, Parsed, well_formed};

pub const IMPLEMENTS: &str = "5,no-validation,only-namespaces,no-external,only-utf-8";

pub fn parse(path: &Path, _: bool) -> Parsed {
    let text = fs::read_to_string(path).map_err(|error| error.to_string())?;
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(&text, options).map_err(|it| it.to_string())?;
    let mut content = Content::default();
    write(document.root(), &mut content);
    // The tree keeps neither prefixes nor the attributes that declare them.
    well_formed(Some(content).filter(|_| !text.contains("xmlns") && !text.contains("xml:")))
}

fn write(parent: Node<'_, '_>, content: &mut Content) {
    for node in parent.children() {
        if node.is_element() {
            let attributes = node.attributes().map(|it| (it.name().into(), it.value().into()));
            content.start(node.tag_name().name(), attributes.collect());
            write(node, content);
            content.end(node.tag_name().name());
        } else if let Some(pi) = node.pi() {
            content.pi(pi.target, pi.value.unwrap_or_default());
        } else if node.is_text() {
            content.text(node.text().unwrap_or_default());
        }
    }
}
