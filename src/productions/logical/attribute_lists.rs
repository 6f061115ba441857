//! §3.3 Attribute-List Declarations.

#[cfg(doc)]
use crate::spec::Code;
use nom::{combinator::cond, multi::separated_list1};

use crate::productions::prelude::*;

/// The declaration of an element type's attributes.
///
/// ```text
/// [52] AttlistDecl ::= '<!ATTLIST' S Name AttDef* S? '>'
/// ```
///
/// ```
/// # use xmlgram::productions::{attlist_decl, parse};
/// assert_eq!(parse(attlist_decl, "<!ATTLIST a id ID #REQUIRED n CDATA '1'>")?.att_defs.len(), 2);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn attlist_decl<'a, I: Input<'a>>(input: I) -> Parsed<I, AttlistDecl<'a>> {
    let parser = delimited((tag("<!ATTLIST"), s), (name, many0(att_def)), (opt(s), tag(">")));
    let node = |(token, (name, att_defs))| AttlistDecl { token, name, att_defs };
    rule(Rule::AttlistDecl, input, spanned(parser).map(node))
}

/// The definition of one attribute.
///
/// ```text
/// [53] AttDef ::= S Name S AttType S DefaultDecl
/// 1997: [53] AttDef ::= S Name S AttType S Default
/// ```
///
/// ```
/// # use xmlgram::productions::{att_def, parse};
/// assert_eq!(parse(att_def, " id ID #REQUIRED")?.name.text(), "id");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn att_def<'a, I: Input<'a>>(input: I) -> Parsed<I, AttDef<'a>> {
    let parser = (preceded(s, name), preceded(s, att_type), preceded(s, default_decl));
    let node =
        |(token, (name, att_type, default_decl))| AttDef { token, name, att_type, default_decl };
    rule(Rule::AttDef, input, spanned(parser).map(node))
}

/// The type of an attribute.
///
/// ```text
/// [54] AttType ::= StringType | TokenizedType | EnumeratedType
/// ```
///
/// ```
/// # use xmlgram::productions::{att_type, parse};
/// # use xmlgram::syntax::AttType;
/// assert!(matches!(parse(att_type, "(yes | no)")?, AttType::Enumeration(_)));
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn att_type<'a, I: Input<'a>>(input: I) -> Parsed<I, AttType<'a>> {
    let parser = alt((string_type, tokenized_type.map(AttType::Tokenized), enumerated_type));
    rule(Rule::AttType, input, parser)
}

/// The type of any text.
///
/// ```text
/// [55] StringType ::= 'CDATA'
/// ```
///
/// ```
/// # use xmlgram::productions::{string_type, parse};
/// # use xmlgram::syntax::AttType;
/// assert!(matches!(parse(string_type, "CDATA")?, AttType::String));
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn string_type<'a, I: Input<'a>>(input: I) -> Parsed<I, AttType<'a>> {
    rule(Rule::StringType, input, value(AttType::String, tag("CDATA")))
}

/// The types of names and tokens. A keyword is tried before any shorter one that it starts with.
///
/// ```text
/// [56] TokenizedType ::= 'ID' | 'IDREF' | 'IDREFS' | 'ENTITY' | 'ENTITIES' | 'NMTOKEN'
///     | 'NMTOKENS'
/// ```
///
/// Checked later: [`Code::Id`], [`Code::OneIdPerElementType`], [`Code::IdAttributeDefault`],
/// [`Code::Idref`], [`Code::EntityName`], [`Code::NameToken`].
///
/// ```
/// # use xmlgram::productions::{tokenized_type, parse};
/// # use xmlgram::syntax::TokenizedType;
/// assert_eq!(parse(tokenized_type, "IDREFS")?, TokenizedType::Idrefs);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn tokenized_type<'a, I: Input<'a>>(input: I) -> Parsed<I, TokenizedType> {
    use TokenizedType::*;
    let parser = alt((
        value(Idrefs, tag("IDREFS")),
        value(Idref, tag("IDREF")),
        value(Id, tag("ID")),
        value(Entity, tag("ENTITY")),
        value(Entities, tag("ENTITIES")),
        value(Nmtokens, tag("NMTOKENS")),
        value(Nmtoken, tag("NMTOKEN")),
    ));
    rule(Rule::TokenizedType, input, parser)
}

/// The types that list their values.
///
/// ```text
/// [57] EnumeratedType ::= NotationType | Enumeration
/// ```
///
/// ```
/// # use xmlgram::productions::{enumerated_type, parse};
/// # use xmlgram::syntax::AttType;
/// assert!(matches!(parse(enumerated_type, "NOTATION (png)")?, AttType::Notation(_)));
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn enumerated_type<'a, I: Input<'a>>(input: I) -> Parsed<I, AttType<'a>> {
    let parser = alt((notation_type.map(AttType::Notation), enumeration.map(AttType::Enumeration)));
    rule(Rule::EnumeratedType, input, parser)
}

/// A list of notations. The draft allows no white space after a bar.
///
/// ```text
/// [58] NotationType ::= 'NOTATION' S '(' S? Name (S? '|' S? Name)* S? ')'
/// 1997: [58] NotationType ::= 'NOTATION' S '(' S? Name (S? '|' Name)* S? ')'
/// ```
///
/// Checked later: [`Code::NotationAttributes`], [`Code::OneNotationPerElementType`],
/// [`Code::NoNotationOnEmptyElement`], [`Code::NoDuplicateTokens`].
///
/// ```
/// # use xmlgram::productions::{notation_type, parse};
/// assert_eq!(parse(notation_type, "NOTATION (png | gif)")?.names.len(), 2);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn notation_type<'a, I: Input<'a>>(input: I) -> Parsed<I, NotationType<'a>> {
    let space_after_bar = cond(input.edition().differences().space_after_notation_bar, opt(s));
    let names = separated_list1((opt(s), tag("|"), space_after_bar), name);
    let parser = delimited((tag("NOTATION"), s, tag("("), opt(s)), names, (opt(s), tag(")")));
    let node = |(token, names)| NotationType { token, names };
    rule(Rule::NotationType, input, spanned(parser).map(node))
}

/// A list of name tokens.
///
/// ```text
/// [59] Enumeration ::= '(' S? Nmtoken (S? '|' S? Nmtoken)* S? ')'
/// ```
///
/// Checked later: [`Code::Enumeration`], [`Code::NoDuplicateTokens`].
///
/// ```
/// # use xmlgram::productions::{enumeration, parse};
/// assert_eq!(parse(enumeration, "(1 | 2 | many)")?.nmtokens.len(), 3);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn enumeration<'a, I: Input<'a>>(input: I) -> Parsed<I, Enumeration<'a>> {
    let nmtokens = separated_list1((opt(s), tag("|"), opt(s)), nmtoken);
    let parser = delimited((tag("("), opt(s)), nmtokens, (opt(s), tag(")")));
    let node = |(token, nmtokens)| Enumeration { token, nmtokens };
    rule(Rule::Enumeration, input, spanned(parser).map(node))
}

/// What holds when a tag leaves an attribute out.
///
/// ```text
/// [60] DefaultDecl ::= '#REQUIRED' | '#IMPLIED' | (('#FIXED' S)? AttValue)
/// 1997: [60] Default ::= '#REQUIRED' | '#IMPLIED' | (('#FIXED' S)? AttValue)
/// ```
///
/// Checked later: [`Code::RequiredAttribute`], [`Code::AttributeDefaultValueSyntacticallyCorrect`],
/// [`Code::NoLtInAttributeValues`], [`Code::FixedAttributeDefault`],
/// [`Code::NoExternalEntityReferences`].
///
/// ```
/// # use xmlgram::productions::{default_decl, parse};
/// # use xmlgram::syntax::DefaultDecl;
/// assert!(matches!(parse(default_decl, "#FIXED '1.0'")?, DefaultDecl::Fixed(_)));
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn default_decl<'a, I: Input<'a>>(input: I) -> Parsed<I, DefaultDecl<'a>> {
    let parser = alt((
        value(DefaultDecl::Required, tag("#REQUIRED")),
        value(DefaultDecl::Implied, tag("#IMPLIED")),
        preceded((tag("#FIXED"), s), att_value).map(DefaultDecl::Fixed),
        att_value.map(DefaultDecl::Value),
    ));
    rule(Rule::DefaultDecl, input, parser)
}

/// The draft's name for [`default_decl`].
///
/// ```text
/// 1997: [60] Default ::= '#REQUIRED' | '#IMPLIED' | (('#FIXED' S)? AttValue)
/// ```
///
/// Checked later: [`Code::AttributeDefaultValueSyntacticallyCorrect`],
/// [`Code::NoLtInAttributeValues`].
///
/// ```
/// # use xmlgram::productions::{default, parse};
/// # use xmlgram::syntax::DefaultDecl;
/// assert!(matches!(parse(default, "#IMPLIED")?, DefaultDecl::Implied));
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn default<'a, I: Input<'a>>(input: I) -> Parsed<I, DefaultDecl<'a>> {
    default_decl(input)
}
