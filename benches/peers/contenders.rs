//! What each library is timed on, for one text.

use std::hint::black_box;

use quick_xml::events::Event as QuickEvent;
use xmlgram::{
    Processor, Source,
    infoset::{Event, Name, Node},
};

use crate::Result;

/// It gives a count of bytes, so that no work can be left out.
pub(crate) type Work = fn(&str) -> Result<usize>;

pub(crate) const CONTENDERS: [(&str, Work); 7] = [
    ("xmlgram-parse", |text| Ok(black_box(xmlgram::parse(text)?).syntax().text().len())),
    ("roxmltree-parse", |text| Ok(black_box(roxmltree(text)?).input_text().len())),
    ("xmlgram-read", xmlgram_read),
    ("roxmltree-read", roxmltree_read),
    ("xmlgram-events", xmlgram_events),
    ("quick-xml-buffered", quick_xml_buffered),
    ("quick-xml-borrowed", quick_xml_borrowed),
];

fn roxmltree(text: &str) -> Result<roxmltree::Document<'_>> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    Ok(roxmltree::Document::parse_with_options(text, options)?)
}

/// Parses, and reads every name with its namespace, every value and every text.
fn xmlgram_read(text: &str) -> Result<usize> {
    let name = |name: Name<'_>| name.local_part().len() + name.namespace().map_or(0, str::len);
    let read = |node| match node {
        Node::Element(element) => {
            let attributes = element.attributes().map(|it| name(it.name()) + it.value().len());
            name(element.name()) + attributes.sum::<usize>()
        }
        Node::Text(text) => text.as_str().len(),
        Node::Comment(comment) => comment.as_str().len(),
        Node::Pi(_) | Node::SkippedEntity(_) => 0,
    };
    Ok(xmlgram::parse(text)?.descendants().map(read).sum())
}

fn roxmltree_read(text: &str) -> Result<usize> {
    let name = |local: &str, namespace: Option<&str>| local.len() + namespace.map_or(0, str::len);
    let read = |node: roxmltree::Node<'_, '_>| match node.is_element() {
        true => {
            let attributes =
                node.attributes().map(|it| name(it.name(), it.namespace()) + it.value().len());
            let tag = node.tag_name();
            name(tag.name(), tag.namespace()) + attributes.sum::<usize>()
        }
        false => node.text().map_or(0, str::len),
    };
    Ok(roxmltree(text)?.descendants().map(read).sum())
}

/// Reads every event, and the name and value of every attribute.
fn xmlgram_events(text: &str) -> Result<usize> {
    let (mut reader, mut seen) = (Processor::new().reader(Source::reader(text.as_bytes())), 0);
    while let Some(event) = reader.next_event()? {
        match event {
            Event::Start(tag) => {
                let attributes =
                    tag.attributes().map(|it| it.name().as_str().len() + it.value().len());
                seen += tag.name().as_str().len() + attributes.sum::<usize>();
            }
            Event::Text(text) | Event::ElementContentSpace(text) => seen += text.len(),
            _ => {}
        }
    }
    Ok(seen)
}

fn quick_xml_buffered(text: &str) -> Result<usize> {
    let (mut reader, mut buffer, mut seen) =
        (quick_xml::Reader::from_reader(text.as_bytes()), Vec::new(), 0);
    while take_quick_event(reader.read_event_into(&mut buffer)?, &mut seen)? {
        buffer.clear();
    }
    Ok(seen)
}

fn quick_xml_borrowed(text: &str) -> Result<usize> {
    let (mut reader, mut seen) = (quick_xml::Reader::from_str(text), 0);
    while take_quick_event(reader.read_event()?, &mut seen)? {}
    Ok(seen)
}

/// Says whether there are more. Values stay as written: quick-xml is not asked to unescape them.
#[inline(always)]
fn take_quick_event(event: QuickEvent<'_>, seen: &mut usize) -> Result<bool> {
    match event {
        QuickEvent::Start(tag) | QuickEvent::Empty(tag) => {
            *seen += tag.name().as_ref().len();
            for attribute in tag.attributes() {
                let attribute = attribute?;
                *seen += attribute.key.as_ref().len() + attribute.value.len();
            }
        }
        QuickEvent::Text(text) => *seen += text.len(),
        QuickEvent::Eof => return Ok(false),
        _ => {}
    }
    Ok(true)
}
