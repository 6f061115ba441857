//! Reads a specification in the W3C's own vocabulary, XMLspec: its sections, and what it is.

mod blocks;

use std::collections::HashMap;

use xmlgram::{
    Limits, Processor,
    infoset::Element,
    spec::{Edition, Specification},
};

use self::blocks::{Blocks, is_deleted, words_of};
use super::{Part, Text};

/// Reading recurses, and no specification nests anywhere near this deep.
const DEEPEST: usize = 100;

pub(super) fn read(bytes: Vec<u8>) -> Result<Text, String> {
    const IS_HTML: &str = "is a web page; give the XML source that it links to at its top";
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(1024)]).to_lowercase();
    if start.contains("<html") || start.contains("<!doctype html") {
        return Err(IS_HTML.to_owned());
    }
    let mut limits = Limits::default();
    limits.element_depth = DEEPEST;
    // The DTD is not read: it is seldom at hand, and adds nothing that is shown.
    let document = Processor::new().limits(limits).parse(bytes).map_err(|error| {
        let first = error
            .report()
            .diagnostics()
            .iter()
            .max_by_key(|it| (it.severity(), -(it.location().line() as i64)));
        let why = first.map(|it| format!(": line {}: {}", it.location().line(), it.message()));
        format!("cannot be read as XML{}", why.unwrap_or_default())
    })?;
    let root = document.root();
    let header = root.child("header").filter(|_| root.name().is("spec"));
    let header = header.ok_or("is XML, but not the source of a W3C specification")?;
    let field = |name| header.child(name).map(words_of).unwrap_or_default();
    let title = format!("{} {}", field("title"), field("version"));
    let (edition, specification) = identify(&title).ok_or_else(|| {
        format!(
            "is \"{}\"; there are notes for XML 1.0 (Fourth and Fifth Edition), XML 1.1, \
             Namespaces in XML 1.0 (Third Edition) and 1.1, and the 1997 draft as plain text",
            title.trim()
        )
    })?;

    let mut sections = Vec::new();
    for (index, section) in root.child("body").into_iter().flat_map(subsections).enumerate() {
        list(section, (index + 1).to_string(), &mut sections);
    }
    for (letter, section) in ('A'..='Z').zip(root.child("back").into_iter().flat_map(subsections)) {
        list(section, letter.to_string(), &mut sections);
    }
    let labels = labels(root, &sections);
    let mut parts = vec![Part { blocks: Blocks::of_header(header, &labels), ..Part::default() }];
    parts.extend(sections.into_iter().map(|(number, section)| Part {
        number,
        title: head(section),
        id: section.attribute("id").map(str::to_owned),
        blocks: Blocks::of_section(section, &labels),
    }));
    Ok(Text { edition, specification, title, parts })
}

fn identify(title: &str) -> Option<(Edition, Specification)> {
    let has = |words| title.contains(words);
    let specification = match () {
        () if title.starts_with("Namespaces in XML") => Specification::Namespaces,
        () if title.starts_with("Extensible Markup Language") => Specification::Xml,
        () => return None,
    };
    let edition = match specification {
        _ if has("1.1") => Edition::Xml11,
        Specification::Xml if has("Fourth Edition") => Edition::Fourth,
        Specification::Xml if has("Fifth Edition") => Edition::Fifth,
        Specification::Namespaces if has("Third Edition") => Edition::Fifth,
        _ => return None,
    };
    Some((edition, specification))
}

fn is_section(element: Element<'_>) -> bool {
    let name = element.name().as_str();
    matches!(name, "div1" | "div2" | "div3" | "div4" | "div5" | "inform-div1")
}

fn subsections(parent: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    parent.child_elements().filter(|&it| is_section(it) && !is_deleted(it))
}

/// Lists a section and those within it. The source leaves their numbers to its style sheet.
fn list<'d>(section: Element<'d>, number: String, all: &mut Vec<(String, Element<'d>)>) {
    all.push((number.clone(), section));
    for (index, inner) in subsections(section).enumerate() {
        list(inner, format!("{number}.{}", index + 1), all);
    }
}

fn head(element: Element<'_>) -> String {
    element.child("head").map(words_of).unwrap_or_default()
}

/// What a cross-reference shows, by the id that it refers to.
fn labels<'d>(root: Element<'d>, sections: &[(String, Element<'d>)]) -> HashMap<&'d str, String> {
    let numbered = sections.iter().map(|(number, it)| (*it, format!("§{number} {}", head(*it))));
    let others = root.elements().filter_map(|it| {
        let label = match it.name().as_str() {
            "bibl" => format!("[{}]", it.attribute("key").or(it.attribute("id"))?),
            name => format!("[{}: {}]", constraint_kind(name.strip_suffix("note")?)?, head(it)),
        };
        Some((it, label))
    });
    numbered.chain(others).filter_map(|(it, label)| Some((it.attribute("id")?, label))).collect()
}

fn constraint_kind(name: &str) -> Option<&'static str> {
    ["WFC", "VC", "NSC"].into_iter().find(|kind| kind.eq_ignore_ascii_case(name))
}
