//! §4.2 Entity Declarations.

use crate::productions::prelude::*;
#[cfg(doc)]
use crate::spec::Code;

/// The declaration of an entity.
///
/// ```text
/// [70] EntityDecl ::= GEDecl | PEDecl
/// ```
///
/// ```
/// # use xmlgram::productions::{entity_decl, parse};
/// # use xmlgram::syntax::EntityDecl;
/// assert!(matches!(parse(entity_decl, "<!ENTITY % p 'x'>")?, EntityDecl::Parameter(_)));
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn entity_decl<'a, I: Input<'a>>(input: I) -> Parsed<I, EntityDecl<'a>> {
    let parser = alt((ge_decl.map(EntityDecl::General), pe_decl.map(EntityDecl::Parameter)));
    rule(Rule::EntityDecl, input, parser)
}

/// The declaration of a general entity, for use in the document.
///
/// ```text
/// [71] GEDecl ::= '<!ENTITY' S Name S EntityDef S? '>'
/// ```
///
/// ```
/// # use xmlgram::productions::{ge_decl, parse};
/// assert_eq!(parse(ge_decl, "<!ENTITY copy '&#169;'>")?.name.text(), "copy");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn ge_decl<'a, I: Input<'a>>(input: I) -> Parsed<I, GeDecl<'a>> {
    let parser = delimited((tag("<!ENTITY"), s), (name, s, entity_def), (opt(s), tag(">")));
    let node = |(token, (name, _, entity_def))| GeDecl { token, name, entity_def };
    rule(Rule::GeDecl, input, spanned(parser).map(node))
}

/// The declaration of a parameter entity, for use in the DTD.
///
/// ```text
/// [72] PEDecl ::= '<!ENTITY' S '%' S Name S PEDef S? '>'
/// ```
///
/// ```
/// # use xmlgram::productions::{pe_decl, parse};
/// assert_eq!(parse(pe_decl, "<!ENTITY % inline 'em | code'>")?.name.text(), "inline");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn pe_decl<'a, I: Input<'a>>(input: I) -> Parsed<I, PeDecl<'a>> {
    let parser =
        delimited((tag("<!ENTITY"), s, tag("%"), s), (name, s, pe_def), (opt(s), tag(">")));
    let node = |(token, (name, _, pe_def))| PeDecl { token, name, pe_def };
    rule(Rule::PeDecl, input, spanned(parser).map(node))
}

/// What a general entity stands for. The draft's [`external_def`] is `ExternalID NDataDecl?`.
///
/// ```text
/// [73] EntityDef ::= EntityValue | (ExternalID NDataDecl?)
/// 1997: [73] EntityDef ::= EntityValue | ExternalDef
/// ```
///
/// ```
/// # use xmlgram::productions::{entity_def, parse};
/// # use xmlgram::syntax::EntityDef;
/// assert!(matches!(parse(entity_def, "SYSTEM 'one.xml'")?, EntityDef::External(_)));
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn entity_def<'a, I: Input<'a>>(input: I) -> Parsed<I, EntityDef<'a>> {
    let parser =
        alt((entity_value.map(EntityDef::Internal), external_def.map(EntityDef::External)));
    rule(Rule::EntityDef, input, parser)
}

/// What a parameter entity stands for.
///
/// ```text
/// [74] PEDef ::= EntityValue | ExternalID
/// ```
///
/// ```
/// # use xmlgram::productions::{pe_def, parse};
/// # use xmlgram::syntax::PeDef;
/// assert!(matches!(parse(pe_def, "'INCLUDE'")?, PeDef::Internal(_)));
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn pe_def<'a, I: Input<'a>>(input: I) -> Parsed<I, PeDef<'a>> {
    let parser = alt((entity_value.map(PeDef::Internal), external_id.map(PeDef::External)));
    rule(Rule::PeDef, input, parser)
}

/// An external general entity. Later editions fold this into [`entity_def`].
///
/// ```text
/// 1997: [75] ExternalDef ::= ExternalID NDataDecl?
/// ```
///
/// ```
/// # use xmlgram::productions::{external_def, parse};
/// let node = parse(external_def, "SYSTEM 'logo.png' NDATA png")?;
/// assert_eq!(node.n_data_decl.unwrap().name.text(), "png");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn external_def<'a, I: Input<'a>>(input: I) -> Parsed<I, ExternalDef<'a>> {
    let parser = (external_id, opt(n_data_decl));
    let node = |(external_id, n_data_decl)| ExternalDef { external_id, n_data_decl };
    rule(Rule::ExternalDef, input, parser.map(node))
}

/// Where an external entity is.
///
/// ```text
/// [75] ExternalID ::= 'SYSTEM' S SystemLiteral | 'PUBLIC' S PubidLiteral S SystemLiteral
/// 1997: numbered [76]
/// ```
///
/// ```
/// # use xmlgram::productions::{external_id, parse};
/// let node = parse(external_id, "PUBLIC '-//A//B//EN' 'b.dtd'")?;
/// assert_eq!(node.system_literal.inner().text(), "b.dtd");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn external_id<'a, I: Input<'a>>(input: I) -> Parsed<I, ExternalId<'a>> {
    let parser = alt((
        (tag("SYSTEM"), s, system_literal).map(|(_, _, system)| (None, system)),
        (tag("PUBLIC"), s, pubid_literal, s, system_literal)
            .map(|(_, _, public, _, system)| (Some(public), system)),
    ));
    let node = |(token, (pubid_literal, system_literal))| ExternalId {
        token,
        pubid_literal,
        system_literal,
    };
    rule(Rule::ExternalId, input, spanned(parser).map(node))
}

/// The notation of an unparsed entity.
///
/// ```text
/// [76] NDataDecl ::= S 'NDATA' S Name
/// 1997: numbered [77]
/// ```
///
/// Checked later: [`Code::NotationDeclared`].
///
/// ```
/// # use xmlgram::productions::{n_data_decl, parse};
/// assert_eq!(parse(n_data_decl, " NDATA png")?.name.text(), "png");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn n_data_decl<'a, I: Input<'a>>(input: I) -> Parsed<I, NDataDecl<'a>> {
    let parser = preceded((s, tag("NDATA"), s), name);
    rule(Rule::NDataDecl, input, spanned(parser).map(|(token, name)| NDataDecl { token, name }))
}
