//! What a DTD declares, ready to be queried.
//!
//! ```
//! let document = xmlgram::parse(
//!     "<!DOCTYPE list [<!ELEMENT list (title?, item+)>]><list><item/></list>",
//! )?;
//! let list = document.dtd().unwrap().element_type("list").unwrap();
//! assert_eq!(list.after(["title"]).unwrap().elements, ["item"]);
//! # Ok::<(), xmlgram::Error>(())
//! ```

mod attribute;
pub(crate) mod automaton;
mod element_type;
mod follow_sets;
mod mentions;
mod symbol;
mod transitions;

use std::sync::Arc;

pub use attribute::{AttributeDefault, AttributeDefinition, AttributeType};
pub use element_type::{Continuation, ElementType};
pub use symbol::{Mention, Symbol};

pub use crate::entities::{Declaration, Entity, Identifiers};
use crate::{
    syntax::{Name, Node},
    text::{Matching, Named, Place, Table},
};
pub(crate) use attribute::{Completeness, SharedType};
pub(crate) use element_type::{Model, TypeId, TypeRecord};
pub(crate) use mentions::Mentions;

/// The declarations of both subsets. Where there are several of one name, it has the one that binds.
#[derive(Debug)]
pub struct Dtd {
    /// Every element type that is mentioned, declared or not. Documents may share them.
    pub(crate) types: Arc<Table<TypeRecord>>,
    pub(crate) general_entities: Table<Arc<Entity>>,
    pub(crate) parameter_entities: Table<Arc<Entity>>,
    pub(crate) notations: Table<Arc<Notation>>,
    pub(crate) declarations: Vec<Declaration>,
    /// The `<![` of each conditional section that was included.
    pub(crate) included_sections: Vec<Place>,
    /// Each reference to a parameter entity that was met.
    pub(crate) references: Vec<Place>,
    /// Those of a shared subset are kept apart, so that no document has to copy them.
    pub(crate) shared_references: Option<Arc<[Place]>>,
    /// The target and data of each processing instruction.
    pub(crate) instructions: Vec<(Box<str>, Box<str>)>,
    /// It has an external subset or refers to parameter entities, so a processor need not see all
    /// of it (§4.1).
    pub(crate) has_optional_parts: bool,
    /// Some part was not read.
    pub(crate) incomplete: bool,
    /// Some part was lost to an error that has been reported.
    pub(crate) damaged: bool,
    /// Even well-formedness depends on it: it has a default, or a type that normalizes a reserved
    /// attribute such as `xmlns`.
    pub(crate) shapes_tags: bool,
    /// The document type declaration as written, unless several documents share this DTD.
    pub(crate) doctype: Option<Place>,
}

impl Dtd {
    pub(crate) fn new(matching: Matching) -> Self {
        Self {
            types: Arc::new(Table::new(matching)),
            general_entities: Table::new(matching),
            parameter_entities: Table::new(matching),
            notations: Table::new(matching),
            declarations: Vec::new(),
            included_sections: Vec::new(),
            references: Vec::new(),
            shared_references: None,
            instructions: Vec::new(),
            has_optional_parts: false,
            incomplete: false,
            damaged: false,
            shapes_tags: false,
            doctype: None,
        }
    }

    /// Whether every part of it was read. Without a resolver, external parts are not; nor is a
    /// declaration that has a syntax error.
    pub fn is_complete(&self) -> bool {
        !self.incomplete && !self.damaged
    }

    /// Every element, attribute-list, entity and notation declaration that was read, in that order
    /// of reading, including those that do not bind.
    pub fn declarations(&self) -> impl Iterator<Item = &Declaration> {
        self.declarations.iter()
    }

    /// The element types that have a declaration or attributes, in the order first mentioned.
    pub fn element_types(&self) -> impl Iterator<Item = ElementType<'_>> {
        self.types.iter().filter_map(|record| ElementType::new(self, record))
    }

    /// The element type of this name, if it has a declaration or attributes.
    pub fn element_type(&self, name: &str) -> Option<ElementType<'_>> {
        ElementType::new(self, self.types.get(name)?)
    }

    /// The general entities, parsed and unparsed, in the order declared.
    pub fn general_entities(&self) -> impl Iterator<Item = &Entity> {
        self.general_entities.iter().map(|entity| &**entity)
    }

    /// The general entity of this name.
    pub fn general_entity(&self, name: &str) -> Option<&Entity> {
        self.general_entities.get(name).map(|entity| &**entity)
    }

    /// The parameter entities, in the order declared.
    pub fn parameter_entities(&self) -> impl Iterator<Item = &Entity> {
        self.parameter_entities.iter().map(|entity| &**entity)
    }

    /// The parameter entity of this name.
    pub fn parameter_entity(&self, name: &str) -> Option<&Entity> {
        self.parameter_entities.get(name).map(|entity| &**entity)
    }

    /// The notations, in the order declared.
    pub fn notations(&self) -> impl Iterator<Item = &Notation> {
        self.notations.iter().map(|notation| &**notation)
    }

    /// The notation of this name.
    pub fn notation(&self, name: &str) -> Option<&Notation> {
        self.notations.get(name).map(|notation| &**notation)
    }

    /// The declaration of what a node names: an entity for a reference, an element type for an
    /// element or a tag, a notation for an `NDataDecl`. For any other name, see [`Mention`].
    ///
    /// ```
    /// use xmlgram::syntax::Node;
    ///
    /// let document = xmlgram::parse("<!DOCTYPE p [<!ENTITY me 'I'>]><p>&me;</p>")?;
    /// let path = Node::from(document.syntax()).path_to(35);
    /// let dtd = document.dtd().unwrap();
    /// let declaration = path.into_iter().rev().find_map(|node| dtd.declaration_of(node));
    /// assert_eq!(declaration.unwrap().written(), "<!ENTITY me 'I'>");
    /// # Ok::<(), xmlgram::Error>(())
    /// ```
    pub fn declaration_of<'t>(&self, node: impl Into<Node<'t>>) -> Option<&Declaration> {
        let of_type = |name: Name<'_>| self.element_type(name.text())?.declaration();
        match node.into() {
            Node::EntityRef(it) => self.general_entity(it.name().text()).map(Entity::declaration),
            Node::PeReference(it) => {
                self.parameter_entity(it.name().text()).map(Entity::declaration)
            }
            Node::NDataDecl(it) => self.notation(it.name.text()).map(Notation::declaration),
            Node::Element(it) => of_type(it.name()),
            Node::STag(it) => of_type(it.name),
            Node::EmptyElemTag(it) => of_type(it.name),
            Node::ETag(it) => of_type(it.name),
            _ => None,
        }
    }

    /// The target and data of each processing instruction in the DTD.
    pub fn processing_instructions(&self) -> impl Iterator<Item = (&str, &str)> {
        self.instructions.iter().map(|(target, data)| (&**target, &**data))
    }

    #[inline]
    pub(crate) fn type_record(&self, id: TypeId) -> &TypeRecord {
        &self.types[id.0 as usize]
    }
}

/// A declared notation (§4.7).
#[derive(Debug)]
pub struct Notation {
    pub(crate) name: Box<str>,
    pub(crate) identifiers: Identifiers,
    pub(crate) declaration: Declaration,
}

impl Named for Arc<Notation> {
    fn name(&self) -> &str {
        &self.name
    }
}

impl Notation {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its public and system identifiers.
    pub fn identifiers(&self) -> &Identifiers {
        &self.identifiers
    }

    /// Its declaration.
    pub fn declaration(&self) -> &Declaration {
        &self.declaration
    }
}
