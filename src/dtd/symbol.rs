//! The things that have names, and the places that mention them.

use std::fmt;

use super::{AttributeDefinition, Declaration, Dtd, Entity, Notation};
use crate::text::{Location, Span, TextRef};

/// Something that a name stands for, whether or not it is declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Symbol<'a> {
    /// An element type.
    ElementType(&'a str),
    /// An attribute of one element type.
    Attribute {
        /// The element type.
        element: &'a str,
        /// The attribute's own name.
        name: &'a str,
    },
    /// A general entity, parsed or not.
    GeneralEntity(&'a str),
    /// A parameter entity.
    ParameterEntity(&'a str),
    /// A notation.
    Notation(&'a str),
    /// An element, by the value of its `ID` attribute or its `xml:id`.
    Id(&'a str),
}

impl<'a> Symbol<'a> {
    /// Its name.
    pub fn name(self) -> &'a str {
        match self {
            Self::ElementType(name) | Self::Attribute { name, .. } | Self::Id(name) => name,
            Self::GeneralEntity(name) | Self::ParameterEntity(name) | Self::Notation(name) => name,
        }
    }

    /// The declaration that binds it. An ID has none: a tag gives it.
    pub fn declaration(self, dtd: &Dtd) -> Option<&Declaration> {
        match self {
            Self::ElementType(name) => dtd.element_type(name)?.declaration(),
            Self::Attribute { element, name } => {
                dtd.element_type(element)?.attribute(name).map(AttributeDefinition::declaration)
            }
            Self::GeneralEntity(name) => dtd.general_entity(name).map(Entity::declaration),
            Self::ParameterEntity(name) => dtd.parameter_entity(name).map(Entity::declaration),
            Self::Notation(name) => dtd.notation(name).map(Notation::declaration),
            Self::Id(_) => None,
        }
    }
}

/// A name where it is written: in content, in a declaration, or in the value of a parameter entity
/// that a declaration includes.
///
/// ```
/// use xmlgram::{Processor, dtd::Symbol};
///
/// let text = "<!ENTITY % inline 'em | code'><!ELEMENT p (#PCDATA | %inline;)*><!ELEMENT em ANY>";
/// let subset = Processor::new().parse_ext_subset(text)?;
///
/// let em = subset.mention_at(20).unwrap().symbol();
/// assert_eq!(em, Symbol::ElementType("em"));
/// assert_eq!(em.declaration(subset.dtd()).unwrap().written(), "<!ELEMENT em ANY>");
///
/// let columns: Vec<_> = subset.mentions_of(em).iter().map(|it| it.location().column()).collect();
/// assert_eq!(columns, [20, 75]);
/// # Ok::<(), xmlgram::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Mention<'a> {
    pub(super) symbol: Symbol<'a>,
    pub(super) is_declaration: bool,
    pub(super) text: TextRef<'a>,
    pub(super) span: Span,
}

impl<'a> Mention<'a> {
    /// What the name stands for.
    pub fn symbol(&self) -> Symbol<'a> {
        self.symbol
    }

    /// Whether the name is declared here, or for an ID given, as against used.
    pub fn is_declaration(&self) -> bool {
        self.is_declaration
    }

    /// Where the name is written, without any delimiters.
    pub fn location(&self) -> Location {
        self.text.locate(self.span)
    }

    /// What is written there. It is the name, unless references put the name together.
    pub fn written(&self) -> &'a str {
        let (text, span) = self.place();
        text.slice(span)
    }

    /// The text of the file where it is written, and its span there.
    pub(crate) fn place(&self) -> (TextRef<'a>, Span) {
        self.text.written(self.span)
    }
}

impl fmt::Debug for Mention<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} at {}", self.symbol, self.location())
    }
}
