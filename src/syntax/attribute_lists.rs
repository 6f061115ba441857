//! Attribute-list declarations (§3.3).

use super::{AttValue, Name, Nmtoken, Token};

/// `<!ATTLIST element name type default …>`
#[derive(Clone)]
pub struct AttlistDecl<'a> {
    pub(crate) token: Token<'a>,
    /// The element type.
    pub name: Name<'a>,
    /// Its attributes.
    pub att_defs: Vec<AttDef<'a>>,
}

/// The definition of one attribute, with the white space before it.
#[derive(Clone)]
pub struct AttDef<'a> {
    pub(crate) token: Token<'a>,
    /// The attribute's name.
    pub name: Name<'a>,
    /// Its type.
    pub att_type: AttType<'a>,
    /// What holds when a tag leaves it out.
    pub default_decl: DefaultDecl<'a>,
}

/// The type of an attribute.
#[derive(Clone, Debug)]
pub enum AttType<'a> {
    /// `CDATA`
    String,
    /// One of the keywords for names and tokens.
    Tokenized(TokenizedType),
    /// `NOTATION (a | b)`
    Notation(NotationType<'a>),
    /// `(a | b)`
    Enumeration(Enumeration<'a>),
}

/// The attribute types whose values are names or tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TokenizedType {
    /// `ID`
    Id,
    /// `IDREF`
    Idref,
    /// `IDREFS`
    Idrefs,
    /// `ENTITY`
    Entity,
    /// `ENTITIES`
    Entities,
    /// `NMTOKEN`
    Nmtoken,
    /// `NMTOKENS`
    Nmtokens,
}

impl TokenizedType {
    /// The keyword that declares it.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Id => "ID",
            Self::Idref => "IDREF",
            Self::Idrefs => "IDREFS",
            Self::Entity => "ENTITY",
            Self::Entities => "ENTITIES",
            Self::Nmtoken => "NMTOKEN",
            Self::Nmtokens => "NMTOKENS",
        }
    }
}

/// `NOTATION (a | b)`
#[derive(Clone)]
pub struct NotationType<'a> {
    pub(crate) token: Token<'a>,
    /// The notations that a value may name.
    pub names: Vec<Name<'a>>,
}

/// `(a | b)`
#[derive(Clone)]
pub struct Enumeration<'a> {
    pub(crate) token: Token<'a>,
    /// The values allowed.
    pub nmtokens: Vec<Nmtoken<'a>>,
}

/// What holds for an attribute that a tag leaves out.
#[derive(Clone, Copy, Debug)]
pub enum DefaultDecl<'a> {
    /// `#REQUIRED`
    Required,
    /// `#IMPLIED`
    Implied,
    /// `#FIXED "value"`
    Fixed(AttValue<'a>),
    /// `"value"`
    Value(AttValue<'a>),
}

impl<'a> DefaultDecl<'a> {
    /// The default value, fixed or not.
    pub fn value(&self) -> Option<AttValue<'a>> {
        match *self {
            Self::Required | Self::Implied => None,
            Self::Fixed(value) | Self::Value(value) => Some(value),
        }
    }
}

spanned!(AttlistDecl, AttDef, NotationType, Enumeration);
