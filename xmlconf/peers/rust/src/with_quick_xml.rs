//! quick-xml leaves most checks to its caller. This asks for each one that it offers, and adds none.

use std::{error::Error, fs, path::Path};

use quick_xml::{
    NsReader, XmlVersion, escape::resolve_xml_entity, events::Event, name::ResolveResult,
};

use crate::{Content, Parsed, well_formed};

pub const IMPLEMENTS: &str = "5,no-validation,only-namespaces,no-dtd,only-utf-8";

pub fn parse(path: &Path, _: bool) -> Parsed {
    well_formed(Some(content(path).map_err(|error| error.to_string())?))
}

fn content(path: &Path) -> Result<Content, Box<dyn Error>> {
    let text = fs::read_to_string(path)?;
    let mut reader = NsReader::from_str(&text);
    reader.config_mut().enable_all_checks(true);
    reader.config_mut().expand_empty_elements = true;
    let (mut content, mut depth) = (Content::default(), 0);
    let bound = |prefix: ResolveResult<'_>| match prefix {
        ResolveResult::Unknown(_) => Err("unknown prefix"),
        _ => Ok(()),
    };
    loop {
        match reader.read_event()? {
            Event::Start(tag) => {
                bound(reader.resolver().resolve_element(tag.name()).0)?;
                let mut attributes = Vec::new();
                for attribute in tag.attributes() {
                    let attribute = attribute?;
                    bound(reader.resolver().resolve_attribute(attribute.key).0)?;
                    let value = attribute.normalized_value(XmlVersion::Implicit1_0)?;
                    attributes.push((attribute.key.0.to_owned(), value.into_owned()));
                }
                content.start(tag.name().0, attributes);
                depth += 1;
            }
            Event::End(tag) => {
                content.end(tag.name().0);
                depth -= 1;
            }
            Event::Text(text) if depth > 0 => content.text(&text.xml10_content()),
            Event::CData(text) => content.text(&text.xml10_content()),
            Event::GeneralRef(name) => match name.resolve_char_ref()? {
                Some(c) => content.text(&c.to_string()),
                None => content.text(resolve_xml_entity(&name).ok_or("unknown entity")?),
            },
            Event::PI(pi) => content.pi(pi.target(), pi.content().trim_start()),
            Event::Decl(declaration) => drop(declaration.xml_version()?),
            Event::Eof => return Ok(content),
            _ => {}
        }
    }
}
