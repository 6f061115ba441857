//! Attribute values as they are written, for those that normalization changes (§3.3.3).

use std::collections::HashMap;

use serde_json::{Value, json};
use xmlgram::{
    dtd::{AttributeDefinition, AttributeType},
    infoset::Attribute,
    syntax::{AttValue, LiteralPart, MarkupDecl, Node},
};

#[derive(Default)]
pub(super) struct Literals<'d> {
    pub entries: Vec<Value>,
    /// Every reference in them.
    pub references: Vec<&'d str>,
    /// The defaults of each attribute-list declaration met so far, which is known by the address of
    /// its text. A default is used many times, and a declaration may have thousands.
    declared: HashMap<*const u8, HashMap<&'d str, AttValue<'d>>>,
    /// The entry for each literal met so far, by the address of its text.
    known: HashMap<*const u8, usize>,
}

impl<'d> Literals<'d> {
    /// An index into the entries; `None` if the application is given the value as it is written.
    pub(super) fn of(&mut self, attribute: Attribute<'d>) -> Option<usize> {
        let literal = match attribute.syntax() {
            Some(written) => written.value,
            None => self.default_of(attribute.definition()?)?,
        };
        let text = literal.inner().text();
        if text == attribute.value() {
            return None;
        }
        Some(*self.known.entry(text.as_ptr()).or_insert_with(|| {
            let piece = |part| match part {
                LiteralPart::Text(text) => json!(text.text()),
                reference => {
                    self.references.push(Node::from(reference).text());
                    json!({ "reference": self.references.last() })
                }
            };
            let declared = attribute.definition().map(AttributeDefinition::attribute_type);
            let kind = declared.map(|declared| match declared {
                AttributeType::String => "CDATA",
                AttributeType::Tokenized(tokenized) => tokenized.keyword(),
                AttributeType::Notation(_) => "NOTATION",
                AttributeType::Enumeration(_) => "an enumeration",
            });
            let pieces: Value = literal.parts().map(piece).collect();
            self.entries.push(json!({ "pieces": pieces, "type": kind }));
            self.entries.len() - 1
        }))
    }

    fn default_of(&mut self, definition: &'d AttributeDefinition) -> Option<AttValue<'d>> {
        let declaration = definition.declaration();
        let defaults = self.declared.entry(declaration.expanded().as_ptr()).or_insert_with(|| {
            let MarkupDecl::Attlist(list) = declaration.syntax() else { return HashMap::new() };
            // Of two definitions the first counts, so it is put in last.
            let all = list.att_defs.iter().rev();
            all.filter_map(|it| Some((it.name.text(), it.default_decl.value()?))).collect()
        });
        defaults.get(definition.name()).copied()
    }
}
