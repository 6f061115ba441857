//! §4.3 Parsed Entities.

use crate::productions::prelude::*;

/// The declaration at the start of an external entity.
///
/// ```text
/// [77] TextDecl ::= '<?xml' VersionInfo? EncodingDecl S? '?>'
/// 1997: numbered [78]
/// ```
///
/// ```
/// # use xmlgram::productions::{text_decl, parse};
/// let node = parse(text_decl, "<?xml encoding='UTF-8'?>")?;
/// assert_eq!(node.encoding_decl.enc_name.text(), "UTF-8");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn text_decl<'a, I: Input<'a>>(input: I) -> Parsed<I, TextDecl<'a>> {
    let parts = (opt(version_info), encoding_decl);
    let parser = in_ascii(delimited(tag("<?xml"), parts, (opt(s), tag("?>"))));
    let node =
        |(token, (version_info, encoding_decl))| TextDecl { token, version_info, encoding_decl };
    rule(Rule::TextDecl, input, spanned(parser).map(node))
}

/// A whole external general entity.
///
/// ```text
/// [78] extParsedEnt ::= TextDecl? content
/// 1.1: [78] extParsedEnt ::= ( TextDecl? content ) - ( Char* RestrictedChar Char* )
/// 1997: [79] ExtParsedEnt ::= TextDecl? content
/// ```
///
/// ```
/// # use xmlgram::productions::{ext_parsed_ent, parse};
/// let node = parse(ext_parsed_ent, "<?xml encoding='UTF-8'?><a/><b/>")?;
/// assert_eq!(node.content.items().count(), 2);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn ext_parsed_ent<'a, I: Input<'a>>(input: I) -> Parsed<I, ExtParsedEnt<'a>> {
    let parser = without_restricted_chars((once(Part::Declaration, opt(kept(text_decl))), content));
    let node = |(token, (text_decl, content))| ExtParsedEnt { token, text_decl, content };
    rule(Rule::ExtParsedEnt, input, spanned(parser).map(node))
}

/// A whole external parameter entity: the draft's name for [`ext_subset`].
///
/// ```text
/// 1997: [80] ExtPE ::= TextDecl? extSubset
/// ```
///
/// ```
/// # use xmlgram::productions::{ext_pe, parse};
/// assert_eq!(parse(ext_pe, "<!ELEMENT a ANY>")?.declarations.items().len(), 1);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn ext_pe<'a, I: Input<'a>>(input: I) -> Parsed<I, ExtSubset<'a>> {
    ext_subset(input)
}

/// The encoding in an XML or text declaration.
///
/// ```text
/// [80] EncodingDecl ::= S 'encoding' Eq ('"' EncName '"' | "'" EncName "'" )
/// 1997: numbered [81]
/// ```
///
/// ```
/// # use xmlgram::productions::{encoding_decl, parse};
/// assert_eq!(parse(encoding_decl, " encoding='EUC-JP'")?.enc_name.text(), "EUC-JP");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
#[inline(always)]
pub fn encoding_decl<'a, I: Input<'a>>(input: I) -> Parsed<I, EncodingDecl<'a>> {
    let parser = preceded((s, tag("encoding"), inlined(eq)), in_quotes(|_| enc_name));
    let node = |(token, enc_name)| EncodingDecl { token, enc_name };
    rule(Rule::EncodingDecl, input, spanned(parser).map(node))
}

/// The name of an encoding.
///
/// ```text
/// [81] EncName ::= [A-Za-z] ([A-Za-z0-9._] | '-')*
/// 1997: numbered [82]
/// ```
///
/// ```
/// # use xmlgram::productions::{enc_name, parse};
/// assert_eq!(parse(enc_name, "Shift_JIS")?.text(), "Shift_JIS");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn enc_name<'a, I: Input<'a>>(input: I) -> Parsed<I, Token<'a>> {
    let first = scan::one(Expected::Rule(Rule::EncName), |c| c.is_ascii_alphabetic());
    let rest = scan::any(|c| c.is_ascii_alphanumeric() || matches!(c, '.' | '_' | '-'));
    rule(Rule::EncName, input, recognized((first, rest)))
}
