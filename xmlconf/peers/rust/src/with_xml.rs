use std::{fs, path::Path};

use xml::{ParserConfig, name::OwnedName, reader::XmlEvent};

use crate::{Content, Parsed, well_formed};

pub const IMPLEMENTS: &str = "5,no-validation,only-namespaces,no-external";

pub fn parse(path: &Path, _: bool) -> Parsed {
    let bytes = fs::read(path).map_err(|error| error.to_string())?;
    let reader = ParserConfig::new().allow_multiple_root_elements(false).create_reader(&*bytes);
    let written = |name: &OwnedName| name.borrow().to_repr();
    let (mut content, mut has_namespaces) = (Content::default(), false);
    for event in reader {
        match event.map_err(|error| error.to_string())? {
            XmlEvent::StartElement { name, attributes, namespace } => {
                has_namespaces |= !namespace.is_essentially_empty();
                let attributes = attributes.into_iter().map(|it| (written(&it.name), it.value));
                content.start(&written(&name), attributes.collect());
            }
            XmlEvent::EndElement { name } => content.end(&written(&name)),
            XmlEvent::Characters(text) | XmlEvent::CData(text) | XmlEvent::Whitespace(text) => {
                content.text(&text);
            }
            XmlEvent::ProcessingInstruction { name, data } => {
                content.pi(&name, &data.unwrap_or_default());
            }
            _ => {}
        }
    }
    // The events do not say which attributes declare namespaces.
    let ascii: Vec<_> = bytes.iter().copied().filter(|&byte| byte != 0).collect();
    has_namespaces |= ascii.windows(5).any(|word| word == b"xmlns");
    well_formed(Some(content).filter(|_| !has_namespaces))
}
