//! Attribute definitions (§3.3).

use std::{fmt, ops::Deref, sync::Arc};

use super::Declaration;
use crate::{
    syntax::TokenizedType,
    text::{Location, Named, Span, Table},
};

/// The definition of one attribute of an element type.
#[derive(Debug)]
pub struct AttributeDefinition {
    /// In the declaration's expanded text.
    name: Span,
    pub(crate) attribute_type: Arc<SharedType>,
    /// `None` for `#IMPLIED`, which nearly all of a large DTD's thousands of definitions have.
    default: Option<Box<(AttributeDefault, Completeness)>>,
    declaration: Arc<Declaration>,
}

/// Whether an entity was left out of a default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Completeness {
    Whole,
    LacksEntity,
}

/// One type, for all the definitions that write it alike. A modular DTD repeats each many times.
#[derive(Debug)]
pub(crate) struct SharedType {
    pub declared: AttributeType,
    /// Its values, to look up.
    pub tokens: Table<Box<str>>,
}

impl Deref for SharedType {
    type Target = AttributeType;

    #[inline]
    fn deref(&self) -> &AttributeType {
        &self.declared
    }
}

impl Named for AttributeDefinition {
    #[inline]
    fn name(&self) -> &str {
        self.name()
    }
}

impl AttributeDefinition {
    pub(crate) fn new(
        name: Span,
        attribute_type: Arc<SharedType>,
        default: (AttributeDefault, Completeness),
        declaration: Arc<Declaration>,
    ) -> Self {
        let default = (!matches!(default.0, AttributeDefault::Implied)).then(|| default.into());
        Self { name, attribute_type, default, declaration }
    }

    /// The same definition in another declaration. `moved` turns an offset here into one there.
    #[inline]
    pub(crate) fn copied_to(
        &self,
        declaration: &Arc<Declaration>,
        moved: impl Fn(usize) -> usize,
    ) -> Self {
        Self {
            name: Span::at(moved(self.name.start()), self.name.len()),
            attribute_type: self.attribute_type.clone(),
            default: self.default.clone(),
            declaration: declaration.clone(),
        }
    }

    /// The attribute's name.
    #[inline]
    pub fn name(&self) -> &str {
        &self.declaration.expanded.source.text()[self.name.range()]
    }

    /// Its type.
    pub fn attribute_type(&self) -> &AttributeType {
        &self.attribute_type
    }

    /// What holds when a tag leaves it out.
    #[inline]
    pub fn default(&self) -> &AttributeDefault {
        self.default.as_ref().map_or(&AttributeDefault::Implied, |it| &it.0)
    }

    /// No entity was left out of the default.
    #[inline]
    pub(crate) fn is_default_complete(&self) -> bool {
        self.default.as_ref().is_none_or(|it| it.1 == Completeness::Whole)
    }

    /// The attribute-list declaration that it is in.
    pub fn declaration(&self) -> &Declaration {
        &self.declaration
    }

    /// Where its name is written.
    pub fn location(&self) -> Location {
        self.declaration.expanded.source.locate(self.name)
    }
}

/// The type of an attribute.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AttributeType {
    /// `CDATA`
    String,
    /// One of the types of names and tokens.
    Tokenized(TokenizedType),
    /// One of these notations.
    Notation(Vec<String>),
    /// One of these tokens.
    Enumeration(Vec<String>),
}

impl AttributeType {
    /// The values that it lists; none unless it is enumerated.
    pub fn values(&self) -> &[String] {
        match self {
            Self::Notation(values) | Self::Enumeration(values) => values,
            Self::String | Self::Tokenized(_) => &[],
        }
    }

    #[inline]
    pub(crate) fn is_string(&self) -> bool {
        matches!(self, Self::String)
    }

    pub(crate) fn is_id(&self) -> bool {
        matches!(self, Self::Tokenized(TokenizedType::Id))
    }
}

/// As a declaration would write it: `CDATA`, `(left | right)`.
impl fmt::Display for AttributeType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::String => f.write_str("CDATA"),
            Self::Tokenized(tokenized) => f.write_str(tokenized.keyword()),
            Self::Notation(names) => write!(f, "NOTATION ({})", names.join(" | ")),
            Self::Enumeration(tokens) => write!(f, "({})", tokens.join(" | ")),
        }
    }
}

/// What holds for an attribute that a tag leaves out. Values are normalized.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AttributeDefault {
    /// It may not be left out.
    Required,
    /// It then has no value.
    Implied,
    /// It has this value, and may have no other.
    Fixed(String),
    /// It then has this value.
    Value(String),
}

impl AttributeDefault {
    /// The default value, fixed or not.
    #[inline]
    pub fn value(&self) -> Option<&str> {
        match self {
            Self::Fixed(value) | Self::Value(value) => Some(value),
            Self::Required | Self::Implied => None,
        }
    }
}
