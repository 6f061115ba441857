//! Attribute definitions that many lists take from one parameter entity, such as `%common.attrib;`.
//!
//! They are most of a large DTD. Once such an entity has been matched and checked without fault, a
//! later list is matched with spaces in its place, and gets copies of the definitions.

use std::{collections::hash_map::Entry, rc::Rc, sync::Arc};

use foldhash::HashMap;

use super::DtdReader;
use crate::{
    dtd::{AttributeDefinition, Declaration},
    entities::Spliced,
    productions::{Plain, markup_decl},
    spec::Edition,
    syntax::{AttDef, AttType, AttlistDecl, MarkupDecl},
    text::Span,
};

/// By entity id. `None` if the entity has been in one list only, and so is not worth remembering.
#[derive(Default)]
pub(super) struct CommonAttributes(HashMap<usize, Option<Rc<Definitions>>>);

struct Definitions {
    list: Vec<AttributeDefinition>,
    /// Where the entity's text started in the declaration that they are from.
    start: usize,
}

/// The text of an entity in a spliced list, and the definitions that it is known to hold.
pub(super) struct KnownPart {
    pub span: Span,
    definitions: Rc<Definitions>,
}

impl KnownPart {
    /// Its definitions, as parts of the `declaration` that it is in.
    pub(super) fn definitions(
        &self,
        declaration: &Arc<Declaration>,
    ) -> impl ExactSizeIterator<Item = AttributeDefinition> {
        let Definitions { list, start } = &*self.definitions;
        list.iter().map(move |it| it.copied_to(declaration, |at| at - start + self.span.start()))
    }

    pub(super) fn count(&self) -> usize {
        self.definitions.list.len()
    }
}

/// An attribute list with spaces in the place of its known parts.
pub(super) struct Blanked {
    parts: Vec<KnownPart>,
    text: String,
}

impl Blanked {
    /// The list and the parts that it lacks; `None` unless each part stands between definitions.
    pub(super) fn matched(&self, grammar: Edition) -> Option<(MarkupDecl<'_>, &[KnownPart])> {
        let node = Plain::trusted(&self.text, 0, grammar).parse(markup_decl).ok()?;
        let MarkupDecl::Attlist(list) = &node else { return None };
        let is_between = |part: &KnownPart| matches!(definitions_in(list, part.span), Some([]));
        self.parts.iter().all(is_between).then_some((node, &self.parts))
    }
}

impl CommonAttributes {
    /// `None` unless the declaration is an attribute list with a known part.
    pub(super) fn blank_out(&self, spliced: &Spliced) -> Option<Blanked> {
        let text = Some(spliced.source.text()).filter(|text| text.starts_with("<!ATTLIST"))?;
        let known = |&(span, id): &(Span, usize)| {
            Some(KnownPart { span, definitions: self.0.get(&id)?.clone()? })
        };
        let parts: Vec<_> = spliced.whole_entities.iter().filter_map(known).collect();
        if parts.is_empty() {
            return None;
        }
        let mut blanked = text.as_bytes().to_vec();
        for part in &parts {
            blanked[part.span.range()].fill(b' ');
        }
        Some(Blanked { parts, text: String::from_utf8(blanked).ok()? })
    }
}

/// The definitions in `part` of a list; `None` unless the part has only whole ones, and white space.
fn definitions_in<'l, 't>(list: &'l AttlistDecl<'t>, part: Span) -> Option<&'l [AttDef<'t>]> {
    let first = list.att_defs.partition_point(|it| it.span().end() <= part.start());
    let end = list.att_defs.partition_point(|it| it.name.span().start() < part.end());
    let inside = &list.att_defs[first..end];
    let is_whole = list.name.span().end() <= part.start()
        && inside.first().is_none_or(|it| part.start() <= it.name.span().start())
        && inside.last().is_none_or(|it| it.span().end() <= part.end());
    is_whole.then_some(inside)
}

impl DtdReader<'_> {
    /// Remembers what the entities in a `list` hold. It is the last declaration so far.
    pub(super) fn learn_common_attributes(&mut self, list: &AttlistDecl<'_>, spliced: &Spliced) {
        // These checks look at every list as it is written.
        let is_thorough = self.cx.log.pedantic() || self.cx.checks_normalization;
        if is_thorough || !self.cx.settings.fast_paths || !self.cx.log.is_silent() {
            return;
        }
        // A notation is looked up for each list, and a reference is charged for.
        let is_same_each_time = |it: &AttDef<'_>| {
            !matches!(it.att_type, AttType::Notation(_)) && !it.text().contains('&')
        };
        for &(span, id) in &spliced.whole_entities {
            match self.common_attributes.0.entry(id) {
                Entry::Vacant(unseen) => drop(unseen.insert(None)),
                Entry::Occupied(seen) if seen.get().is_some() => {}
                Entry::Occupied(_) => {
                    let inside =
                        definitions_in(list, span).filter(|it| it.iter().all(is_same_each_time));
                    let Some((inside, declaration)) = inside.zip(self.dtd.declarations.last())
                    else {
                        continue;
                    };
                    let declaration = Arc::new(declaration.clone());
                    let list = inside.iter().map(|it| self.attribute(it, &declaration)).collect();
                    let definitions = Definitions { list, start: span.start() };
                    self.common_attributes.0.insert(id, Some(definitions.into()));
                }
            }
        }
    }
}
