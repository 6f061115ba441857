//! The writer beside quick-xml's. Both get the same unescaped strings, and write to memory.

use std::cell::RefCell;

use quick_xml::events::{BytesEnd, BytesStart, BytesText, Event as Theirs};
use xmlgram::{Processor, infoset::Event, write::Writer};

use crate::{Result, inputs::Input, timing::Table};

enum Item {
    Start { name: String, attributes: Vec<(String, String)> },
    End(String),
    Text(String),
}

pub(crate) fn writer(inputs: &[Input]) -> Result {
    let mut table = Table::new(&["quick-xml"]);
    for Input { name, text, .. } in inputs {
        let (items, outputs) = (items(text)?, [RefCell::default(), RefCell::default()]);
        let run = |index: usize, write: fn(&[Item], &mut Vec<u8>) -> Result| {
            let output: &mut Vec<u8> = &mut outputs[index].borrow_mut();
            output.clear();
            write(&items, output)
        };
        table.row(name, &[&|| run(0, ours), &|| run(1, quick_xml)])?;
        let [ours, theirs] = outputs.map(|output| {
            Processor::new().parse(output.into_inner()).map(|it| it.canonical().to_string())
        });
        if ours? != theirs? {
            return Err(format!("the two have written different content for {name}").into());
        }
    }
    table.finish();
    Ok(())
}

/// The elements and the text of a document.
fn items(text: &str) -> Result<Vec<Item>> {
    let (mut reader, mut items) = (Processor::new().reader(text), Vec::new());
    while let Some(event) = reader.next_event()? {
        items.push(match event {
            Event::Start(tag) => {
                let attributes =
                    tag.attributes().map(|it| (it.name().to_string(), it.value().into()));
                Item::Start { name: tag.name().to_string(), attributes: attributes.collect() }
            }
            Event::End(name) => Item::End(name.to_string()),
            Event::Text(text) | Event::ElementContentSpace(text) => Item::Text(text.into()),
            _ => continue,
        });
    }
    Ok(items)
}

fn ours(items: &[Item], output: &mut Vec<u8>) -> Result {
    let mut writer = Writer::new(output);
    for item in items {
        match item {
            Item::Start { name, attributes } => {
                writer.start(name)?;
                for (name, value) in attributes {
                    writer.attribute(name, value)?;
                }
            }
            Item::End(_) => writer.end().map(drop)?,
            Item::Text(text) => writer.text(text).map(drop)?,
        }
    }
    Ok(writer.finish().map(drop)?)
}

/// It uses one start-tag again and again, which is its quickest way.
fn quick_xml(items: &[Item], output: &mut Vec<u8>) -> Result {
    let (mut writer, mut tag) = (quick_xml::Writer::new(output), BytesStart::new(""));
    let mut items = items.iter().peekable();
    while let Some(item) = items.next() {
        writer.write_event(match item {
            Item::Start { name, attributes } => {
                tag.clear_attributes().set_name(name);
                tag.extend_attributes(attributes.iter().map(|(name, value)| (&**name, &**value)));
                match items.next_if(|next| matches!(next, Item::End(_))) {
                    Some(_) => Theirs::Empty(tag.borrow()),
                    None => Theirs::Start(tag.borrow()),
                }
            }
            Item::End(name) => Theirs::End(BytesEnd::new(name)),
            Item::Text(text) => Theirs::Text(BytesText::new(text)),
        })?;
    }
    Ok(())
}
