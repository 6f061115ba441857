//! The library beside other crates, on one thread, from text in memory.

use std::hint::black_box;

use quick_xml::events::Event as QuickEvent;
use xmlgram::{Processor, Source, infoset::Event};

use crate::{Result, inputs::Input, timing::Table};

pub(crate) fn roxmltree(text: &str) -> Result<roxmltree::Document<'_>> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    Ok(roxmltree::Document::parse_with_options(text, options)?)
}

/// Builds and drops a tree.
pub(crate) fn tree(inputs: &[Input]) -> Result {
    let mut table = Table::new(&["roxmltree"]);
    for Input { name, text, .. } in inputs {
        let ours = || Ok(xmlgram::parse(text).map(|tree| drop(black_box(tree)))?);
        table.row(name, &[&ours, &|| roxmltree(text).map(|tree| drop(black_box(tree)))])?;
    }
    table.finish();
    Ok(())
}

/// Also goes through the application's view, which `parse` leaves to be indexed on first use.
pub(crate) fn view(inputs: &[Input]) -> Result {
    let mut table = Table::new(&["roxmltree"]);
    for Input { name, text, .. } in inputs {
        let ours = || {
            let document = xmlgram::parse(text)?;
            black_box(
                document.root().elements().map(|it| it.name().local_part().len()).sum::<usize>(),
            );
            Ok(())
        };
        let theirs = || {
            let document = roxmltree(text)?;
            black_box(document.descendants().map(|it| it.tag_name().name().len()).sum::<usize>());
            Ok(())
        };
        table.row(name, &[&ours, &theirs])?;
    }
    table.finish();
    Ok(())
}

/// Reads every event, and the name and value of every attribute.
pub(crate) fn reader(inputs: &[Input]) -> Result {
    let mut table = Table::new(&["quick-xml, `BufRead`", "quick-xml, `&str`"]);
    for Input { name, text, .. } in inputs {
        let ours = || {
            let (mut reader, mut seen) =
                (Processor::new().reader(Source::reader(text.as_bytes())), 0);
            while let Some(event) = reader.next_event()? {
                match event {
                    Event::Start(tag) => {
                        seen += tag.name().as_str().len();
                        seen += tag
                            .attributes()
                            .map(|it| it.name().as_str().len() + it.value().len())
                            .sum::<usize>();
                    }
                    Event::Text(text) | Event::ElementContentSpace(text) => seen += text.len(),
                    _ => {}
                }
            }
            black_box(seen);
            Ok(())
        };
        let buffered = || {
            let (mut reader, mut buffer, mut seen) =
                (quick_xml::Reader::from_reader(text.as_bytes()), Vec::new(), 0);
            while take_quick_event(reader.read_event_into(&mut buffer)?, &mut seen)? {
                buffer.clear();
            }
            black_box(seen);
            Ok(())
        };
        let borrowed = || {
            let (mut reader, mut seen) = (quick_xml::Reader::from_str(text), 0);
            while take_quick_event(reader.read_event()?, &mut seen)? {}
            black_box(seen);
            Ok(())
        };
        table.row(name, &[&ours, &buffered, &borrowed])?;
    }
    table.finish();
    Ok(())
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
