//! Adds attribute definitions to the DTD (§3.3).

use super::DtdReader;
use crate::{
    constraints::{namespaces, validity::attribute_lists as valid, warnings},
    dtd::{AttributeDefault, AttributeDefinition, AttributeType, Declaration},
    pass::attribute_values,
    spec::{Code, Rule},
    syntax::{AttDef, AttType, AttlistDecl, DefaultDecl, Token},
    text::Table,
};

impl DtdReader<'_> {
    pub(super) fn attribute_list(&mut self, node: &AttlistDecl<'_>, declaration: &Declaration) {
        let source = &declaration.expanded.source;
        let text = source.view();
        namespaces::qualified_names(self.cx, text, &node.names());
        let id = self.dtd.mention(node.name.text());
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
        for att_def in &node.att_defs {
            let attribute = self.attribute(att_def, declaration);
            let (log, element) = (&mut self.cx.log, &mut self.dtd.types[id.0 as usize]);
            let earlier =
                element.attributes.get(attribute.name()).map(AttributeDefinition::declaration);
            if !warnings::duplicate_attribute_definition(log, text, att_def.name, earlier)
                || self.skipping
            {
                continue;
            }
            let index = element.attributes.len();
            if attribute.attribute_type.is_id() {
                valid::one_id_per_element_type(log, element, &attribute);
                element.id_attribute.get_or_insert(index);
            } else if let AttributeType::Notation(_) = attribute.attribute_type {
                valid::one_notation_per_element_type(log, element, &attribute);
                element.notation_attribute.get_or_insert(index);
            }
            match attribute.default {
                AttributeDefault::Implied => {}
                AttributeDefault::Required => element.required.push(index),
                AttributeDefault::Fixed(_) | AttributeDefault::Value(_) => {
                    element.defaulted.push(index);
                    self.dtd.shapes_tags = true;
                }
            }
            self.dtd.shapes_tags |=
                attribute.name().starts_with("xml") && !attribute.attribute_type.is_string();
            element.attributes.add(att_def.name.text(), attribute);
        }
    }

    /// A definition, checked for all that does not depend on the others.
    fn attribute(&mut self, node: &AttDef<'_>, declaration: &Declaration) -> AttributeDefinition {
        let source = &declaration.expanded.source;
        let (attribute_type, tokens) = match &node.att_type {
            AttType::String => (AttributeType::String, Table::new(self.cx.matching)),
            AttType::Tokenized(tokenized) => {
                (AttributeType::Tokenized(*tokenized), Table::new(self.cx.matching))
            }
            AttType::Enumeration(list) => {
                let (values, tokens) = self.listed(
                    Rule::Enumeration,
                    list.nmtokens.iter().map(|token| token.token).collect(),
                    declaration,
                );
                (AttributeType::Enumeration(values), tokens)
            }
            AttType::Notation(list) => {
                self.deferred.extend(
                    list.names
                        .iter()
                        .map(|name| (Code::NotationAttributes, source.place(name.span()))),
                );
                let (values, tokens) = self.listed(
                    Rule::NotationType,
                    list.names.iter().map(|name| name.token).collect(),
                    declaration,
                );
                (AttributeType::Notation(values), tokens)
            }
        };
        let mut is_default_complete = true;
        let mut normalized = |literal| {
            let mut value = String::new();
            is_default_complete = attribute_values::normalize(
                self.cx,
                &self.dtd,
                (source.view(), literal),
                declaration.provenance,
                &mut value,
            );
            let collapsed = attribute_values::collapse(self.cx.differences.attribute_space, &value);
            collapsed.filter(|_| !attribute_type.is_string()).unwrap_or(value)
        };
        let default = match node.default_decl {
            DefaultDecl::Required => AttributeDefault::Required,
            DefaultDecl::Implied => AttributeDefault::Implied,
            DefaultDecl::Fixed(literal) => AttributeDefault::Fixed(normalized(literal)),
            DefaultDecl::Value(literal) => AttributeDefault::Value(normalized(literal)),
        };
        let (name, name_span, declaration) =
            (node.name.text().into(), node.name.span(), declaration.clone());
        let attribute = AttributeDefinition {
            name,
            attribute_type,
            default,
            is_default_complete,
            tokens,
            declaration,
            name_span,
        };
        if attribute.attribute_type.is_id() {
            valid::id_attribute_default(&mut self.cx.log, &attribute);
        }
        valid::attribute_default_value_syntactically_correct(self.cx, &attribute);
        warnings::xml_space_declaration(self.cx, &attribute);
        attribute
    }

    /// The values of an enumerated type, in order and to look up.
    fn listed(
        &mut self,
        list: Rule,
        tokens: Vec<Token<'_>>,
        declaration: &Declaration,
    ) -> (Vec<String>, Table<()>) {
        valid::no_duplicate_tokens(self.cx, declaration.expanded.source.view(), list, &tokens);
        let mut table = Table::new(self.cx.matching);
        for token in &tokens {
            if table.get(token.text()).is_none() {
                table.add(token.text(), ());
            }
        }
        (tokens.iter().map(Token::to_string).collect(), table)
    }
}
