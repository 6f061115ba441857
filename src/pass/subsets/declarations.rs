//! Adds element types, entities and notations to the DTD.

use std::{path::Path, sync::Arc};

use super::DtdReader;
use crate::{
    constraints::{namespaces, validity::declarations as valid, warnings},
    dtd::{Declaration, Model, Notation, automaton::Automaton},
    entities::{Definition, Entity, Identifiers, Provenance},
    spec::Code,
    syntax::{
        ContentSpec, ElementDecl, EntityDecl, EntityDef, ExternalDef, MarkupDecl, NotationDecl,
        NotationId, PeDef,
    },
};

impl DtdReader<'_> {
    /// `node` was parsed from the declaration's expanded text. `base` is the file that it is in.
    pub(super) fn declare(
        &mut self,
        node: &MarkupDecl<'_>,
        declaration: Declaration,
        base: &Arc<Path>,
    ) {
        let text = declaration.expanded.source.view();
        if self.cx.checks_normalization {
            warnings::NfcChecker::default().declaration(&mut self.cx.log, text, node);
        }
        match node {
            MarkupDecl::Element(node) => self.element_type(node, &declaration),
            MarkupDecl::Attlist(node) => self.attribute_list(node, &declaration),
            MarkupDecl::Entity(node) => self.entity(*node, &declaration, base),
            MarkupDecl::Notation(node) => self.notation(node, &declaration, base),
            MarkupDecl::Pi(pi) => {
                namespaces::no_colon_in_name(self.cx, text, pi.target(), "the target");
                self.dtd
                    .instructions
                    .push((pi.target().text().into(), text.normalized(pi.data().span()).into()));
                return;
            }
            MarkupDecl::Comment(_) => return,
        }
        if declaration.provenance != Provenance::External {
            self.cx.log.exercise(Code::PesInInternalSubset);
        }
        self.dtd.declarations.push(declaration);
    }

    fn element_type(&mut self, node: &ElementDecl<'_>, declaration: &Declaration) {
        let source = &declaration.expanded.source;
        let (text, names) = (source.view(), node.names());
        namespaces::qualified_names(self.cx, text, &names);
        if self.cx.log.pedantic() {
            self.deferred.extend(
                names[1..]
                    .iter()
                    .map(|name| (Code::UndeclaredElementType, source.place(name.span()))),
            );
        }
        let id = self.dtd.mention(node.name.text());
        let model = match &node.content_spec {
            ContentSpec::Empty => Model::Empty,
            ContentSpec::Any => Model::Any,
            ContentSpec::Mixed(mixed) => {
                valid::no_duplicate_types(self.cx, text, mixed);
                Model::Mixed(mixed.names.iter().map(|name| self.dtd.mention(name.text())).collect())
            }
            ContentSpec::Children(children) => {
                let automaton = Automaton::new(children, |name| self.dtd.mention(name.text()));
                warnings::deterministic_content_model(
                    &mut self.cx.log,
                    &self.dtd,
                    (text, node),
                    &automaton,
                );
                Model::Children(Box::new(automaton))
            }
        };
        let element = &mut self.dtd.types[id.0 as usize];
        if valid::unique_element_type_declaration(
            &mut self.cx.log,
            text,
            node.name,
            element.declaration.as_ref(),
        ) {
            (element.model, element.declaration) = (model, Some(declaration.clone()));
        }
    }

    fn entity(&mut self, node: EntityDecl<'_>, declaration: &Declaration, base: &Arc<Path>) {
        let source = &declaration.expanded.source;
        let text = source.view();
        let (name, entity_def) = match node {
            EntityDecl::General(node) => (node.name, node.entity_def),
            EntityDecl::Parameter(node) => match node.pe_def {
                PeDef::Internal(value) => (node.name, EntityDef::Internal(value)),
                PeDef::External(external_id) => {
                    (node.name, EntityDef::External(ExternalDef { external_id, n_data_decl: None }))
                }
            },
        };
        let is_general = matches!(node, EntityDecl::General(_));
        namespaces::no_colon_in_name(self.cx, text, name, "the entity name");
        let definition = match entity_def {
            EntityDef::Internal(value) => {
                self.internal_entity(value, declaration, if is_general { b'&' } else { b'%' })
            }
            EntityDef::External(ExternalDef { external_id, n_data_decl }) => {
                warnings::fragment_in_system_id(&mut self.cx.log, text, external_id.system_literal);
                let identifiers = Identifiers::external(external_id, source, base.clone());
                match n_data_decl {
                    None => Definition::External(identifiers),
                    Some(data) => {
                        self.deferred
                            .push((Code::NotationDeclared, source.place(data.name.span())));
                        Definition::Unparsed { identifiers, notation: data.name.text().into() }
                    }
                }
            }
        };
        let id = self.dtd.general_entities.len() + self.dtd.parameter_entities.len();
        let entities = if is_general {
            &mut self.dtd.general_entities
        } else {
            &mut self.dtd.parameter_entities
        };
        let earlier = entities.get(name.text()).map(|entity| &entity.declaration);
        if warnings::duplicate_entity(&mut self.cx.log, text, name, earlier) && !self.skipping {
            let (declaration, content) = (declaration.clone(), Default::default());
            let entity = Entity { id, name: name.text().into(), definition, declaration, content };
            if is_general {
                warnings::predefined_entity(self.cx, &entity);
            }
            entities.add(name.text(), Arc::new(entity));
        }
    }

    fn notation(&mut self, node: &NotationDecl<'_>, declaration: &Declaration, base: &Arc<Path>) {
        let (source, name) = (&declaration.expanded.source, node.name.text());
        namespaces::no_colon_in_name(self.cx, source.view(), node.name, "the notation name");
        if let NotationId::External(id) = node.id {
            warnings::fragment_in_system_id(&mut self.cx.log, source.view(), id.system_literal);
        }
        let earlier = self.dtd.notation(name).map(Notation::declaration);
        if valid::unique_notation_name(&mut self.cx.log, source.view(), node.name, earlier) {
            let identifiers = Identifiers::of_notation(node.id, source, base.clone());
            self.dtd.notations.add(
                name,
                Notation { name: name.into(), identifiers, declaration: declaration.clone() },
            );
        }
    }
}
