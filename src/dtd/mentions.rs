//! Finds the names in declarations and in content, and tells what each stands for.

use std::sync::Arc;

use super::{AttributeType, Declaration, Dtd, Entity, Mention, Symbol};
use crate::{
    entities::Definition,
    productions::{Plain, content},
    syntax::{
        AttType, AttValue, ContentTree, EntityDecl, EntityDef, EntityValue, LiteralPart,
        MarkupDecl, Name, PeDef, Reference, TokenizedType, is_separator,
        storage::{Kind, Record, Salvage, attributes_of},
    },
    text::TextRef,
};

/// Tells `found` of each name. A name that an entity brings into several places comes as often.
pub(crate) struct Mentions<'a, F> {
    pub dtd: Option<&'a Dtd>,
    pub found: F,
}

impl<'a, F: FnMut(Mention<'a>)> Mentions<'a, F> {
    /// The symbol's name is a piece of `text`.
    fn add(&mut self, text: TextRef<'a>, symbol: Symbol<'a>, is_declaration: bool) {
        if let Some(span) = text.span_of(symbol.name()).filter(|span| span.len() > 0) {
            (self.found)(Mention { symbol, is_declaration, text, span });
        }
    }

    pub(crate) fn uses(&mut self, text: TextRef<'a>, symbol: Symbol<'a>) {
        self.add(text, symbol, false);
    }

    fn declares(&mut self, text: TextRef<'a>, symbol: Symbol<'a>) {
        self.add(text, symbol, true);
    }

    pub(crate) fn in_content(&mut self, text: TextRef<'a>, records: &[Record]) {
        for (index, record) in records.iter().enumerate() {
            let broken = |delimiter: &str| {
                Name::guessed(record.token(text.text).shrink(delimiter.len(), 0)).text()
            };
            let symbol = match record.kind {
                Kind::STag | Kind::EmptyElemTag | Kind::ETag => {
                    Symbol::ElementType(record.tag_name(text.text).text())
                }
                Kind::Error(Salvage::STag | Salvage::EmptyElemTag) => {
                    Symbol::ElementType(broken("<"))
                }
                Kind::Error(Salvage::ETag) => Symbol::ElementType(broken("</")),
                Kind::EntityRef => Symbol::GeneralEntity(text.slice(record.span.shrink(1, 1))),
                _ => continue,
            };
            self.uses(text, symbol);
            for attribute in if record.is_tag() { attributes_of(records, index) } else { &[] } {
                let attribute = attribute.attribute(text.text);
                let (element, name) = (symbol.name(), attribute.name.text());
                self.uses(text, Symbol::Attribute { element, name });
                self.in_value(text, (element, name), attribute.value);
            }
        }
    }

    /// A value in a tag, or a default.
    fn in_value(&mut self, text: TextRef<'a>, (element, name): (&str, &str), value: AttValue<'a>) {
        use {AttributeType::*, TokenizedType::*};
        self.in_literal(text, value.parts());
        let definition = self.dtd.and_then(|dtd| dtd.types.get(element)?.attributes.get(name));
        let (symbol, is_declaration): (fn(_) -> _, _) =
            match definition.map(|it| it.attribute_type()) {
                _ if name == "xml:id" => (Symbol::Id, true),
                Some(Tokenized(Id)) => (Symbol::Id, true),
                Some(Tokenized(Idref | Idrefs)) => (Symbol::Id, false),
                Some(Tokenized(Entity | Entities)) => (Symbol::GeneralEntity, false),
                Some(Notation(_)) => (Symbol::Notation, false),
                _ => return,
            };
        for token in value.inner().text().split(is_separator).filter(|it| !it.contains('&')) {
            self.add(text, symbol(token), is_declaration);
        }
    }

    fn in_literal(&mut self, text: TextRef<'a>, parts: impl Iterator<Item = LiteralPart<'a>>) {
        for part in parts {
            if let LiteralPart::Reference(Reference::Entity(reference)) = part {
                self.uses(text, Symbol::GeneralEntity(reference.name().text()));
            }
        }
    }

    pub(crate) fn in_dtd(&mut self) {
        let Some(dtd) = self.dtd else { return };
        dtd.declarations().for_each(|declaration| self.in_declaration(declaration));
        for reference in
            dtd.references.iter().chain(dtd.shared_references.as_deref().unwrap_or_default())
        {
            let text = reference.source.view();
            self.uses(text, Symbol::ParameterEntity(text.slice(reference.span.shrink(1, 1))));
        }
        for (text, tree) in dtd.general_entities().filter_map(content_of) {
            self.in_content(text, &tree.records);
        }
    }

    /// The references in a general entity's value. Its replacement text is truer than its literal:
    /// `&#38;e;` is a reference there, and a CDATA section hides one.
    fn in_entity_value(
        &mut self,
        declaration: &'a Declaration,
        name: &str,
        value: EntityValue<'a>,
    ) {
        let binding = self.dtd.and_then(|dtd| dtd.general_entity(name)).filter(|entity| {
            let (first, this) = (&entity.declaration().written, &declaration.written);
            Arc::ptr_eq(&first.source, &this.source) && first.span == this.span
        });
        match binding.and_then(content_of) {
            Some((text, tree)) if tree.text().len() == text.text.len() => {
                let found = |mention: Mention<'a>| {
                    if matches!(mention.symbol, Symbol::GeneralEntity(_)) {
                        (self.found)(mention);
                    }
                };
                Mentions { dtd: None, found }.in_content(text, &tree.records);
            }
            _ => self.in_literal(declaration.expanded.source.view(), value.parts()),
        }
    }

    fn in_declaration(&mut self, declaration: &'a Declaration) {
        let text = declaration.expanded.source.view();
        match declaration.syntax() {
            MarkupDecl::Element(node) => {
                self.declares(text, Symbol::ElementType(node.name.text()));
                for child in node.content_spec.names() {
                    self.uses(text, Symbol::ElementType(child.text()));
                }
            }
            MarkupDecl::Attlist(node) => {
                let element = node.name.text();
                self.uses(text, Symbol::ElementType(element));
                for definition in &node.att_defs {
                    let name = definition.name.text();
                    self.declares(text, Symbol::Attribute { element, name });
                    if let AttType::Notation(list) = &definition.att_type {
                        list.names
                            .iter()
                            .for_each(|it| self.uses(text, Symbol::Notation(it.text())));
                    }
                    if let Some(default) = definition.default_decl.value() {
                        self.in_value(text, (element, name), default);
                    }
                }
            }
            MarkupDecl::Entity(EntityDecl::General(node)) => {
                self.declares(text, Symbol::GeneralEntity(node.name.text()));
                match node.entity_def {
                    EntityDef::Internal(value) => {
                        self.in_entity_value(declaration, node.name.text(), value)
                    }
                    EntityDef::External(external) => {
                        if let Some(data) = external.n_data_decl {
                            self.uses(text, Symbol::Notation(data.name.text()));
                        }
                    }
                }
            }
            MarkupDecl::Entity(EntityDecl::Parameter(node)) => {
                self.declares(text, Symbol::ParameterEntity(node.name.text()));
                if let PeDef::Internal(value) = node.pe_def {
                    self.in_literal(text, value.parts());
                }
            }
            MarkupDecl::Notation(node) => self.declares(text, Symbol::Notation(node.name.text())),
            MarkupDecl::Pi(_) | MarkupDecl::Comment(_) => {}
        }
    }
}

/// The replacement text, if it has markup, and as much of it as is content. An entity that nothing
/// refers to has not been matched yet.
fn content_of(entity: &Entity) -> Option<(TextRef<'_>, ContentTree<'_>)> {
    let Definition::Internal { text, .. } = &entity.definition else { return None };
    let marked_up = Some(text.text()).filter(|it| it.contains(['<', '&']))?;
    let input = Plain::trusted(marked_up, 0, entity.declaration.grammar.as_xml_1_0());
    Some((text.view(), content(input).ok()?.1))
}
