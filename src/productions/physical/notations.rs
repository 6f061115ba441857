//! §4.7 Notation Declarations.

use crate::productions::prelude::*;
#[cfg(doc)]
use crate::spec::Code;

/// The declaration of a format that is not XML.
///
/// ```text
/// [82] NotationDecl ::= '<!NOTATION' S Name S (ExternalID | PublicID) S? '>'
/// 1997: numbered [83]
/// ```
///
/// Checked later: [`Code::UniqueNotationName`].
///
/// ```
/// # use xmlgram::productions::{notation_decl, parse};
/// assert_eq!(parse(notation_decl, "<!NOTATION png SYSTEM 'image/png'>")?.name.text(), "png");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn notation_decl<'a, I: Input<'a>>(input: I) -> Parsed<I, NotationDecl<'a>> {
    let id = alt((external_id.map(NotationId::External), public_id.map(NotationId::Public)));
    let parser = delimited((tag("<!NOTATION"), s), (name, s, id), (opt(s), tag(">")));
    let node = |(token, (name, _, id))| NotationDecl { token, name, id };
    rule(Rule::NotationDecl, input, spanned(parser).map(node))
}

/// A public identifier without a system identifier.
///
/// ```text
/// [83] PublicID ::= 'PUBLIC' S PubidLiteral
/// 1997: numbered [84]
/// ```
///
/// ```
/// # use xmlgram::productions::{public_id, parse};
/// assert_eq!(parse(public_id, "PUBLIC 'PNG'")?.pubid_literal.inner().text(), "PNG");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn public_id<'a, I: Input<'a>>(input: I) -> Parsed<I, PublicId<'a>> {
    let parser = preceded((tag("PUBLIC"), s), pubid_literal);
    let node = |(token, pubid_literal)| PublicId { token, pubid_literal };
    rule(Rule::PublicId, input, spanned(parser).map(node))
}
