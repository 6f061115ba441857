//! Adds attribute definitions to the DTD (§3.3).

use std::sync::Arc;

use foldhash::HashMap;

use super::{DtdReader, common_attributes::KnownPart};
use crate::{
    constraints::{namespaces, validity::attribute_lists as valid, warnings},
    dtd::{
        AttributeDefault, AttributeDefinition, AttributeType, Completeness, Declaration,
        SharedType, TypeId,
    },
    pass::attribute_values,
    spec::{Code, Rule},
    syntax::{AttDef, AttType, AttlistDecl, DefaultDecl, Token},
    text::Table,
};

/// The attribute types that have been declared so far.
#[derive(Default)]
pub(super) struct AttributeTypes {
    /// `CDATA`, and the seven tokenized types.
    keywords: [Option<Arc<SharedType>>; 8],
    /// The enumerated types, by their text.
    lists: HashMap<Box<str>, Arc<SharedType>>,
}

impl DtdReader<'_> {
    pub(super) fn attribute_list(
        &mut self,
        node: &AttlistDecl<'_>,
        known: &[KnownPart],
        declaration: &Declaration,
    ) {
        let source = &declaration.expanded.source;
        let text = source.view();
        let names = [&node.name].into_iter().chain(node.att_defs.iter().map(|it| &it.name));
        namespaces::qualified_names(self.cx, text, names);
        let id = self.types.mention(node.name.text());
        if self.cx.log.pedantic() {
            warnings::empty_attribute_list(&mut self.cx.log, text, node);
            warnings::multiple_attribute_lists(
                &mut self.cx.log,
                text,
                node,
                self.attribute_lists.get(&id),
            );
            self.attribute_lists.entry(id).or_insert_with(|| declaration.clone());
            self.deferred
                .push((Code::AttributesOfUndeclaredElement, source.place(node.name.span())));
        }
        let count = node.att_defs.len() + known.iter().map(KnownPart::count).sum::<usize>();
        self.types[id.0 as usize].attributes.reserve(count);
        let (declaration, mut known) = (Arc::new(declaration.clone()), known.iter().peekable());
        for att_def in &node.att_defs {
            while let Some(part) = known.next_if(|it| it.span.start() < att_def.name.span().start())
            {
                part.definitions(&declaration).for_each(|it| self.define(id, it));
            }
            let attribute = self.attribute(att_def, &declaration);
            if self.cx.log.pedantic() {
                let earlier = self.types[id.0 as usize].attributes.get(att_def.name.text());
                let earlier = earlier.map(AttributeDefinition::declaration);
                warnings::duplicate_attribute_definition(
                    &mut self.cx.log,
                    text,
                    att_def.name,
                    earlier,
                );
            }
            self.define(id, attribute);
        }
        known.flat_map(|part| part.definitions(&declaration)).for_each(|it| self.define(id, it));
    }

    /// Adds a definition to its element type, unless an earlier one of its name binds.
    fn define(&mut self, id: TypeId, attribute: AttributeDefinition) {
        let (log, element) = (&mut self.cx.log, &mut self.types[id.0 as usize]);
        let (Err(absent), false) = (element.attributes.find(attribute.name()), self.skipping)
        else {
            return;
        };
        let index = element.attributes.len();
        if attribute.attribute_type.is_id() {
            valid::one_id_per_element_type(log, element, &attribute);
            element.id_attribute.get_or_insert(index as u32);
        } else if let AttributeType::Notation(_) = attribute.attribute_type() {
            valid::one_notation_per_element_type(log, element, &attribute);
            element.notation_attribute.get_or_insert(index as u32);
        }
        match attribute.default() {
            AttributeDefault::Implied => {}
            AttributeDefault::Required => element.required.push(index),
            AttributeDefault::Fixed(_) | AttributeDefault::Value(_) => {
                element.defaulted.push(index);
                self.dtd.shapes_tags = true;
            }
        }
        self.dtd.shapes_tags |=
            !attribute.attribute_type.is_string() && attribute.name().starts_with("xml");
        element.attributes.add(absent, attribute);
    }

    /// A definition, checked for all that does not depend on the others.
    pub(super) fn attribute(
        &mut self,
        node: &AttDef<'_>,
        declaration: &Arc<Declaration>,
    ) -> AttributeDefinition {
        let source = &declaration.expanded.source;
        let attribute_type = self.attribute_type(&node.att_type, declaration);
        let mut completeness = Completeness::Whole;
        let mut normalized = |literal| {
            let mut value = String::new();
            let is_complete = attribute_values::normalize(
                self.cx,
                &self.dtd,
                (source.view(), literal),
                declaration.provenance,
                &mut value,
            );
            if !is_complete {
                completeness = Completeness::LacksEntity;
            }
            let collapsed = attribute_values::collapse(self.cx.differences.attribute_space, &value);
            collapsed.filter(|_| !attribute_type.is_string()).unwrap_or(value)
        };
        let default = match node.default_decl {
            DefaultDecl::Required => AttributeDefault::Required,
            DefaultDecl::Implied => AttributeDefault::Implied,
            DefaultDecl::Fixed(literal) => AttributeDefault::Fixed(normalized(literal)),
            DefaultDecl::Value(literal) => AttributeDefault::Value(normalized(literal)),
        };
        let (name, default) = (node.name.span(), (default, completeness));
        let attribute =
            AttributeDefinition::new(name, attribute_type, default, declaration.clone());
        if attribute.attribute_type.is_id() {
            valid::id_attribute_default(&mut self.cx.log, &attribute);
        }
        valid::attribute_default_value_syntactically_correct(self.cx, &attribute);
        warnings::xml_space_declaration(self.cx, &attribute);
        if self.cx.checks_normalization {
            warnings::NfcChecker::default().default_value(
                &mut self.cx.log,
                node.text(),
                &attribute,
            );
        }
        attribute
    }

    fn attribute_type(&mut self, node: &AttType<'_>, declaration: &Declaration) -> Arc<SharedType> {
        let (types, matching) = (&mut self.attribute_types, self.cx.matching);
        let mut keyword = |index: usize, declared| {
            let new = || Arc::new(SharedType { declared, tokens: Table::new(matching) });
            types.keywords[index].get_or_insert_with(new).clone()
        };
        match node {
            AttType::String => keyword(0, AttributeType::String),
            &AttType::Tokenized(kind) => keyword(1 + kind as usize, AttributeType::Tokenized(kind)),
            AttType::Enumeration(list) => {
                let tokens = list.nmtokens.iter().map(|token| token.token);
                self.listed((Rule::Enumeration, list.text()), tokens, declaration)
            }
            AttType::Notation(list) => {
                let tokens = list.names.iter().map(|name| name.token);
                let source = &declaration.expanded.source;
                for name in tokens.clone().map(|token| token.span()) {
                    namespaces::no_colon_in_name(self.cx, source.view(), name, "the notation name");
                    self.deferred.push((Code::NotationAttributes, source.place(name)));
                }
                self.listed((Rule::NotationType, list.text()), tokens, declaration)
            }
        }
    }

    /// An enumerated type.
    fn listed<'t>(
        &mut self,
        (list, written): (Rule, &str),
        tokens: impl ExactSizeIterator<Item = Token<'t>> + Clone,
        declaration: &Declaration,
    ) -> Arc<SharedType> {
        let lists = &mut self.attribute_types.lists;
        let shared = lists.get(written).cloned().unwrap_or_else(|| {
            let mut table = Table::new(self.cx.matching);
            table.reserve(tokens.len());
            for token in tokens.clone() {
                table.intern(token.text(), || token.text().into());
            }
            let values = tokens.clone().map(|token| token.text().to_owned()).collect();
            let declared = match list {
                Rule::NotationType => AttributeType::Notation(values),
                _ => AttributeType::Enumeration(values),
            };
            let new = Arc::new(SharedType { declared, tokens: table });
            lists.entry(written.into()).or_insert(new).clone()
        });
        self.cx.log.exercise(Code::NoDuplicateTokens);
        if shared.tokens.len() < tokens.len() {
            let text = declaration.expanded.source.view();
            valid::no_duplicate_tokens(self.cx, text, list, &Vec::from_iter(tokens));
        }
        shared
    }
}
