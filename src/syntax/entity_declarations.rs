//! Entity and notation declarations (§4.2, §4.7).

use super::{EntityValue, Name, PubidLiteral, SystemLiteral, Token};

/// An entity declaration.
#[derive(Clone, Copy, Debug)]
pub enum EntityDecl<'a> {
    /// `<!ENTITY name …>`
    General(GeDecl<'a>),
    /// `<!ENTITY % name …>`
    Parameter(PeDecl<'a>),
}

/// The declaration of a general entity.
#[derive(Clone, Copy)]
pub struct GeDecl<'a> {
    pub(crate) token: Token<'a>,
    /// The entity's name.
    pub name: Name<'a>,
    /// Its value, or where that is.
    pub entity_def: EntityDef<'a>,
}

/// The declaration of a parameter entity.
#[derive(Clone, Copy)]
pub struct PeDecl<'a> {
    pub(crate) token: Token<'a>,
    /// The entity's name.
    pub name: Name<'a>,
    /// Its value, or where that is.
    pub pe_def: PeDef<'a>,
}

/// The definition of a general entity.
#[derive(Clone, Copy, Debug)]
pub enum EntityDef<'a> {
    /// A literal.
    Internal(EntityValue<'a>),
    /// An identifier, and for an unparsed entity a notation.
    External(ExternalDef<'a>),
}

/// The definition of a parameter entity.
#[derive(Clone, Copy, Debug)]
pub enum PeDef<'a> {
    /// A literal.
    Internal(EntityValue<'a>),
    /// An identifier.
    External(ExternalId<'a>),
}

/// The definition of an external general entity.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ExternalDef<'a> {
    /// Where the entity is.
    pub external_id: ExternalId<'a>,
    /// Its notation, if it is unparsed.
    pub n_data_decl: Option<NDataDecl<'a>>,
}

/// `SYSTEM "…"` or `PUBLIC "…" "…"`
#[derive(Clone, Copy)]
pub struct ExternalId<'a> {
    pub(crate) token: Token<'a>,
    /// The public identifier.
    pub pubid_literal: Option<PubidLiteral<'a>>,
    /// The system identifier.
    pub system_literal: SystemLiteral<'a>,
}

/// `NDATA name`, with the white space before it.
#[derive(Clone, Copy)]
pub struct NDataDecl<'a> {
    pub(crate) token: Token<'a>,
    /// The notation.
    pub name: Name<'a>,
}

/// `<!NOTATION name SYSTEM "…">`
#[derive(Clone, Copy)]
pub struct NotationDecl<'a> {
    pub(crate) token: Token<'a>,
    /// The notation's name.
    pub name: Name<'a>,
    /// Its identifiers.
    pub id: NotationId<'a>,
}

/// How a notation is identified.
#[derive(Clone, Copy, Debug)]
pub enum NotationId<'a> {
    /// With a system identifier.
    External(ExternalId<'a>),
    /// Without one.
    Public(PublicId<'a>),
}

/// `PUBLIC "…"`
#[derive(Clone, Copy)]
pub struct PublicId<'a> {
    pub(crate) token: Token<'a>,
    /// The public identifier.
    pub pubid_literal: PubidLiteral<'a>,
}

spanned!(GeDecl, PeDecl, ExternalId, NDataDecl, NotationDecl, PublicId);
