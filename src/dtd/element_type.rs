//! Element types (§3.2).

use foldhash::HashSet;

use super::{AttributeDefinition, Declaration, Dtd, automaton::Automaton};
use crate::{
    syntax::{ContentSpec, MarkupDecl},
    text::{Matching, Named, Table},
};

/// An element type's name, interned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TypeId(pub u32);

/// A content specification, compiled.
#[derive(Debug)]
pub(crate) enum Model {
    Undeclared,
    Empty,
    Any,
    Mixed(Box<HashSet<TypeId>>),
    Children(Box<Automaton>),
}

#[derive(Debug)]
pub(crate) struct TypeRecord {
    pub name: Box<str>,
    pub model: Model,
    pub declaration: Option<Declaration>,
    pub attributes: Table<AttributeDefinition>,
    /// The attributes that have a default value.
    pub defaulted: Vec<usize>,
    pub required: Vec<usize>,
    pub id_attribute: Option<u32>,
    pub notation_attribute: Option<u32>,
    /// The last content model that has named it, by the number of particles read before that.
    pub last_model: usize,
}

impl Named for TypeRecord {
    #[inline]
    fn name(&self) -> &str {
        &self.name
    }
}

impl Table<TypeRecord> {
    /// The id of an element type, which is added if this is its first mention.
    pub(crate) fn mention(&mut self, name: &str) -> TypeId {
        let matching = self.matching();
        TypeId(self.intern(name, || TypeRecord::new(name, matching)) as u32)
    }
}

impl TypeRecord {
    fn new(name: &str, matching: Matching) -> Self {
        Self {
            name: name.into(),
            model: Model::Undeclared,
            declaration: None,
            attributes: Table::new(matching),
            defaulted: Vec::new(),
            required: Vec::new(),
            id_attribute: None,
            notation_attribute: None,
            last_model: usize::MAX,
        }
    }

    /// Whether it is more than a name in some content model.
    pub(crate) fn is_described(&self) -> bool {
        self.declaration.is_some() || self.attributes.len() > 0
    }
}

/// An element type: its content model and its attributes.
#[derive(Clone, Copy)]
pub struct ElementType<'d> {
    dtd: &'d Dtd,
    pub(crate) record: &'d TypeRecord,
}

/// What may come next in an element's content.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Continuation<'d> {
    /// The element types, in alphabetical order.
    pub elements: Vec<&'d str>,
    /// Whether text other than white space may.
    pub text: bool,
    /// Whether the end-tag may.
    pub end: bool,
}

impl<'d> ElementType<'d> {
    pub(crate) fn new(dtd: &'d Dtd, record: &'d TypeRecord) -> Option<Self> {
        record.is_described().then_some(Self { dtd, record })
    }

    /// Its name.
    pub fn name(&self) -> &'d str {
        &self.record.name
    }

    /// Its element type declaration. A type may have attributes without one.
    pub fn declaration(&self) -> Option<&'d Declaration> {
        self.record.declaration.as_ref()
    }

    /// Its content model, with parameter entities included.
    pub fn content_spec(&self) -> Option<ContentSpec<'d>> {
        match self.declaration()?.syntax() {
            MarkupDecl::Element(declaration) => Some(declaration.content_spec),
            _ => None,
        }
    }

    /// Its attributes, from all its attribute-list declarations.
    pub fn attributes(&self) -> impl Iterator<Item = &'d AttributeDefinition> + use<'d> {
        self.record.attributes.iter()
    }

    /// Its attribute of this name.
    pub fn attribute(&self, name: &str) -> Option<&'d AttributeDefinition> {
        self.record.attributes.get(name)
    }

    /// What may follow these child elements. `None` if they cannot begin valid content, or if the
    /// type is not declared.
    pub fn after<'n>(
        &self,
        children: impl IntoIterator<Item = &'n str>,
    ) -> Option<Continuation<'d>> {
        let types = &self.dtd.types;
        let mut children =
            children.into_iter().map(|name| Some(TypeId(types.index_of(name)? as u32)));
        let mut any_of = |allowed: Vec<TypeId>, text| {
            let fits = children.all(|child| child.is_some_and(|child| allowed.contains(&child)));
            fits.then_some((allowed, text, true))
        };
        let (next, text, end) = match &self.record.model {
            Model::Undeclared => return None,
            Model::Empty => any_of(Vec::new(), false)?,
            Model::Mixed(allowed) => any_of(allowed.iter().copied().collect(), true)?,
            Model::Any => {
                let declared = (0..types.len()).filter(|&index| types[index].declaration.is_some());
                any_of(declared.map(|index| TypeId(index as u32)).collect(), true)?
            }
            Model::Children(automaton) => {
                let mut state = automaton.start();
                children.try_for_each(|child| automaton.step(&mut state, child?).then_some(()))?;
                (automaton.expected(&state), false, automaton.accepts(&state))
            }
        };
        let mut elements: Vec<_> =
            next.into_iter().map(|id| &*self.dtd.type_record(id).name).collect();
        elements.sort_unstable();
        Some(Continuation { elements, text, end })
    }
}

impl std::fmt::Debug for ElementType<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("ElementType").field(&self.name()).finish()
    }
}
