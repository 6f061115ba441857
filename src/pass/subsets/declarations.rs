//! Adds element types, entities and notations to the DTD.

use std::{path::Path, sync::Arc};

use foldhash::HashSet;

use super::{DtdReader, common_attributes::KnownPart};
use crate::{
    constraints::{namespaces, validity::declarations as valid, warnings},
    diagnostic::{Finding, wording::quoted},
    dtd::{Declaration, Model, Notation, automaton::Automaton},
    entities::{Definition, Entity, Identifiers, Provenance},
    spec::Code,
    syntax::{
        ContentSpec, Cp, ElementDecl, EntityDecl, EntityDef, ExternalDef, MarkupDecl, NotationDecl,
        NotationId, PeDef,
    },
    text::TextRef,
};

impl DtdReader<'_> {
    /// `node` was parsed from the declaration's expanded text. `base` is the file that it is in.
    /// An attribute list may lack some `known` parts of that text.
    pub(super) fn declare(
        &mut self,
        node: &MarkupDecl<'_>,
        known: &[KnownPart],
        declaration: Declaration,
        base: &Arc<Path>,
    ) {
        let text = declaration.expanded.source.view();
        if self.cx.checks_normalization {
            warnings::NfcChecker::default().declaration(&mut self.cx.log, text, node);
        }
        match node {
            MarkupDecl::Element(node) => self.element_type(node, &declaration),
            MarkupDecl::Attlist(node) => self.attribute_list(node, known, &declaration),
            MarkupDecl::Entity(node) => self.entity(*node, &declaration, base),
            MarkupDecl::Notation(node) => self.notation(node, &declaration, base),
            MarkupDecl::Pi(pi) => {
                namespaces::no_colon_in_name(self.cx, text, pi.target().span(), "the target");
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
        let text = source.view();
        // Listing the names costs more than seeing that none has a colon.
        if self.cx.log.pedantic() || memchr::memchr(b':', node.text().as_bytes()).is_some() {
            let names = node.names();
            namespaces::qualified_names(self.cx, text, &names);
            let children = names[1..].iter().filter(|_| self.cx.log.pedantic());
            self.deferred.extend(
                children.map(|name| (Code::UndeclaredElementType, source.place(name.span()))),
            );
        }
        let index = self.types.mention(node.name.text()).0 as usize;
        let model = match &node.content_spec {
            ContentSpec::Empty => Model::Empty,
            ContentSpec::Any => Model::Any,
            ContentSpec::Mixed(mixed) => {
                let allowed: HashSet<_> =
                    mixed.names.iter().map(|name| self.types.mention(name.text())).collect();
                self.cx.log.exercise(Code::NoDuplicateTypes);
                if allowed.len() < mixed.names.len() {
                    valid::no_duplicate_types(self.cx, text, mixed);
                }
                Model::Mixed(Box::new(allowed))
            }
            ContentSpec::Children(children) => {
                Model::Children(Box::new(self.automaton(text, node, children)))
            }
        };
        let element = &mut self.types[index];
        if valid::unique_element_type_declaration(
            &mut self.cx.log,
            text,
            node.name,
            element.declaration.as_ref(),
        ) {
            (element.model, element.declaration) = (model, Some(declaration.clone()));
        }
    }

    fn automaton(
        &mut self,
        text: TextRef<'_>,
        node: &ElementDecl<'_>,
        children: &Cp<'_>,
    ) -> Automaton {
        let automaton = Automaton::new(children, self.particles, |name| {
            let id = self.types.mention(name.text());
            let last_model = &mut self.types[id.0 as usize].last_model;
            (id, std::mem::replace(last_model, self.particles) == self.particles)
        });
        self.particles += automaton.positions();
        let (log, limit) = (&mut self.cx.log, self.cx.settings.limits.group_depth / 4);
        warnings::deterministic_content_model(log, &self.types, (text, node), &automaton);
        if log.validating() && automaton.has_more_places_than(limit) {
            log.halt(Code::GroupDepthLimit, || {
                let name = quoted(node.name.text());
                let message = format!("a child of {name} might have to be tried in more than {limit} places of its model");
                Finding::new(text.locate(node.name.span()), message).help(
                    "make the model deterministic, or raise `--max-group-depth`, which allows a quarter as many places",
                )
            });
        }
        automaton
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
        namespaces::no_colon_in_name(self.cx, text, name.span(), "the entity name");
        let (definition, is_lost) = match entity_def {
            EntityDef::Internal(value) => {
                self.internal_entity(value, declaration, if is_general { b'&' } else { b'%' })
            }
            EntityDef::External(ExternalDef { external_id, n_data_decl }) => {
                warnings::fragment_in_system_id(&mut self.cx.log, text, external_id.system_literal);
                let identifiers = Identifiers::external(external_id, source, base.clone()).into();
                match n_data_decl {
                    None => (Definition::External(identifiers), false),
                    Some(data) => {
                        namespaces::no_colon_in_name(
                            self.cx,
                            text,
                            data.name.span(),
                            "the notation name",
                        );
                        self.deferred
                            .push((Code::NotationDeclared, source.place(data.name.span())));
                        (
                            Definition::Unparsed { identifiers, notation: data.name.text().into() },
                            false,
                        )
                    }
                }
            }
        };
        // A shared subset has the odd ids, so that no document's own entity has one of them.
        let count = self.dtd.general_entities.len() + self.dtd.parameter_entities.len();
        let id = 2 * count + usize::from(self.is_shared);
        let entities = if is_general {
            &mut self.dtd.general_entities
        } else {
            &mut self.dtd.parameter_entities
        };
        let found = entities.find(name.text());
        let earlier = found.as_ref().ok().map(|&index| &entities[index].declaration);
        warnings::duplicate_entity(&mut self.cx.log, text, name, earlier);
        if let Err(absent) = found
            && !self.skipping
        {
            let (declaration, content) = (declaration.clone(), Default::default());
            let entity =
                Entity { id, name: name.span(), definition, declaration, is_lost, content };
            if is_general {
                warnings::predefined_entity(self.cx, &entity);
            }
            entities.add(absent, Arc::new(entity));
        }
    }

    fn notation(&mut self, node: &NotationDecl<'_>, declaration: &Declaration, base: &Arc<Path>) {
        let (source, name) = (&declaration.expanded.source, node.name.text());
        namespaces::no_colon_in_name(self.cx, source.view(), node.name.span(), "the notation name");
        if let NotationId::External(id) = node.id {
            warnings::fragment_in_system_id(&mut self.cx.log, source.view(), id.system_literal);
        }
        let earlier = self.dtd.notation(name).map(Notation::declaration);
        if valid::unique_notation_name(&mut self.cx.log, source.view(), node.name, earlier) {
            let identifiers = Identifiers::of_notation(node.id, source, base.clone());
            let declaration = declaration.clone();
            self.dtd.notations.intern(name, || {
                Arc::new(Notation { name: name.into(), identifiers, declaration })
            });
        }
    }
}
