//! A text together with all that was read for it: its DTD and its entities.

use foldhash::HashSet;

use crate::{
    dtd::{Dtd, Mention, Mentions, Symbol},
    entities::{Definition, Entity, ParsedEntity},
    pass::ExternalEntities,
    syntax::{self, DoctypeDecl, storage::Record},
    text::{Location, TextRef},
};

#[derive(Clone, Copy)]
pub(crate) struct Texts<'a> {
    pub own: TextRef<'a>,
    /// Those of its own content.
    pub records: &'a [Record],
    pub doctype: Option<&'a DoctypeDecl<'a>>,
    pub dtd: Option<&'a Dtd>,
    pub external_entities: &'a ExternalEntities,
}

impl<'a> Texts<'a> {
    /// The entity of this name and its content, if it was included.
    pub(crate) fn included(self, name: &str) -> Option<(&'a Entity, &'a ParsedEntity)> {
        let entity = self.dtd?.general_entity(name)?;
        let parsed =
            entity.content.get().or_else(|| self.external_entities.get(&entity.id)?.as_ref())?;
        Some((entity, parsed))
    }

    pub(crate) fn location_of(self, node: syntax::Node<'_>) -> Option<Location> {
        let in_dtd = self.dtd.into_iter().flat_map(|dtd| {
            let entities = dtd.general_entities().filter_map(|entity| match &entity.definition {
                Definition::Internal { text, .. } => Some(text),
                _ => None,
            });
            entities.chain(dtd.declarations().map(|declaration| &declaration.expanded.source))
        });
        let others = self.external_entities.values().flatten().map(|it| &it.source).chain(in_dtd);
        let mut texts = std::iter::once(self.own).chain(others.map(|source| source.view()));
        texts.find_map(|text| Some(text.locate(text.span_of(node.text())?)))
    }

    pub(crate) fn in_own_content(self, found: impl FnMut(Mention<'a>)) {
        let mut mentions = Mentions { dtd: self.dtd, found };
        if let Some(doctype) = self.doctype {
            mentions.uses(self.own, Symbol::ElementType(doctype.name.text()));
        }
        mentions.in_content(self.own, self.records);
    }

    pub(crate) fn in_external_entities(self, found: impl FnMut(Mention<'a>)) {
        let mut mentions = Mentions { dtd: self.dtd, found };
        let entities = self.dtd.into_iter().flat_map(Dtd::general_entities);
        for parsed in entities.filter_map(|it| self.external_entities.get(&it.id)?.as_ref()) {
            mentions.in_content(parsed.source.view(), &parsed.records);
        }
    }

    /// The mentions of the symbols that are wanted, each once.
    pub(crate) fn mentions(self, is_wanted: impl Fn(Symbol<'_>) -> bool) -> Vec<Mention<'a>> {
        let (mut list, mut seen) = (Vec::new(), HashSet::default());
        self.in_own_content(|it| list.extend(is_wanted(it.symbol()).then_some(it)));
        let mut found = |it: Mention<'a>| {
            if is_wanted(it.symbol()) && seen.insert((it.written().as_ptr(), it.symbol())) {
                list.push(it);
            }
        };
        self.in_external_entities(&mut found);
        Mentions { dtd: self.dtd, found }.in_dtd();
        list
    }

    pub(crate) fn mention_at(self, offset: usize) -> Option<Mention<'a>> {
        let own_file = self.own.file().map(|file| &file.path);
        let mut best: Option<Mention<'a>> = None;
        let mut found = |it: Mention<'a>| {
            let (text, span) = it.place();
            let is_touched = (span.start()..=span.end()).contains(&offset)
                && text.file().map(|file| &file.path) == own_file;
            // A name that references put together may reach over other names.
            if is_touched && best.is_none_or(|best| span.len() < best.written().len()) {
                best = Some(it);
            }
        };
        self.in_own_content(&mut found);
        // A text without content is a DTD itself.
        if self.doctype.map_or(self.records.is_empty(), |it| it.span().contains(offset)) {
            Mentions { dtd: self.dtd, found }.in_dtd();
        }
        best
    }
}
