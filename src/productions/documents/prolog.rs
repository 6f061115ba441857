//! §2.8 Prolog, and §2.9 Standalone Document Declaration.

#[cfg(doc)]
use crate::spec::Code;
use crate::{productions::prelude::*, spec::Versions};

/// Everything before the root element.
///
/// ```text
/// [22] prolog ::= XMLDecl? Misc* (doctypedecl Misc*)?
/// 1.1: [22] prolog ::= XMLDecl Misc* (doctypedecl Misc*)?
/// 1997: numbered [23]
/// ```
///
/// ```
/// # use xmlgram::productions::{prolog, parse};
/// let node = parse(prolog, "<!-- hello --><!DOCTYPE a>")?;
/// assert_eq!(node.doctype_decl.unwrap().name.text(), "a");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn prolog<'a, I: Input<'a>>(input: I) -> Parsed<I, Prolog<'a>> {
    let is_required = input.edition().differences().xml_decl_required;
    let parser = (
        once(Part::Declaration, opt_unless(is_required, kept(xml_decl))),
        many(0.., kept(misc)),
        once(Part::Doctype, opt(kept(doctype_decl))),
        many(0.., kept(misc)),
    );
    let node = |(token, (xml_decl, misc, doctype_decl, misc_after_doctype))| Prolog {
        token,
        xml_decl,
        misc,
        doctype_decl,
        misc_after_doctype,
    };
    rule(Rule::Prolog, input, spanned(parser).map(node))
}

/// The XML declaration.
///
/// ```text
/// [23] XMLDecl ::= '<?xml' VersionInfo EncodingDecl? SDDecl? S? '?>'
/// 1997: numbered [24]
/// ```
///
/// ```
/// # use xmlgram::productions::{xml_decl, parse};
/// let node = parse(xml_decl, "<?xml version='1.0' standalone='yes'?>")?;
/// assert_eq!(node.sd_decl.unwrap().text(), " standalone='yes'");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn xml_decl<'a, I: Input<'a>>(input: I) -> Parsed<I, XmlDecl<'a>> {
    let parts = (inlined(version_info), opt(inlined(encoding_decl)), opt(sd_decl));
    let parser = in_ascii(delimited(tag("<?xml"), parts, (opt(s), tag("?>"))));
    let node = |(token, (version_info, encoding_decl, sd_decl))| XmlDecl {
        token,
        version_info,
        encoding_decl,
        sd_decl,
    };
    rule(Rule::XmlDecl, input, spanned(parser).map(node))
}

/// A declaration is read before its encoding is known, so NEL and LS are no white space there.
pub(in crate::productions) fn in_ascii<'a, I: Input<'a>, O>(
    declaration: impl Parser<I, Output = O, Error = Mismatch>,
) -> impl Parser<I, Output = O, Error = Mismatch> {
    within(|input: I| scan::ascii_markup_length(input.bytes()), declaration)
}

/// The version in an XML or text declaration.
///
/// ```text
/// [24] VersionInfo ::= S 'version' Eq ("'" VersionNum "'" | '"' VersionNum '"')
/// 1997: [25] VersionInfo ::= S 'version' Eq ('"' VersionNum '"' | "'" VersionNum "'")
/// ```
///
/// ```
/// # use xmlgram::productions::{version_info, parse};
/// assert_eq!(parse(version_info, " version='1.0'")?.version_num.text(), "1.0");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
#[inline(always)]
pub fn version_info<'a, I: Input<'a>>(input: I) -> Parsed<I, VersionInfo<'a>> {
    let parser = preceded((s, tag("version"), inlined(eq)), in_quotes(|_| version_num));
    let node = |(token, version_num)| VersionInfo { token, version_num };
    rule(Rule::VersionInfo, input, spanned(parser).map(node))
}

/// An equals sign, with any white space around it.
///
/// ```text
/// [25] Eq ::= S? '=' S?
/// 1997: numbered [26]
/// ```
///
/// ```
/// # use xmlgram::productions::{eq, parse};
/// assert_eq!(parse(eq, " = ")?.text(), " = ");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
#[inline(always)]
pub fn eq<'a, I: Input<'a>>(input: I) -> Parsed<I, Token<'a>> {
    rule(Rule::Eq, input, recognized((opt(inlined(s)), tag("="), opt(inlined(s)))))
}

/// A version number.
///
/// ```text
/// [26] VersionNum ::= '1.' [0-9]+
/// Fourth: [26] VersionNum ::= '1.0'
/// 1.1: [26] VersionNum ::= '1.1'
/// 1997: [27] VersionNum ::= ([a-zA-Z0-9_.:] | '-')+
/// ```
///
/// ```
/// # use xmlgram::productions::{version_num, parse};
/// assert_eq!(parse(version_num, "1.0")?.text(), "1.0");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn version_num<'a, I: Input<'a>>(input: I) -> Parsed<I, Token<'a>> {
    let digits = scan::ascii(Expected::Described("a digit"), u8::is_ascii_digit);
    let token = scan::some(Expected::Rule(Rule::VersionNum), |c| {
        c.is_ascii_alphanumeric() || "_.:-".contains(c)
    });
    match input.edition().differences().versions {
        Versions::OneDotDigits => rule(Rule::VersionNum, input, recognized((tag("1."), digits))),
        Versions::Only(number) => rule(Rule::VersionNum, input, recognized(tag(number))),
        Versions::AnyToken => rule(Rule::VersionNum, input, token),
    }
}

/// What may stand before and after the root element.
///
/// ```text
/// [27] Misc ::= Comment | PI | S
/// 1997: numbered [28]
/// ```
///
/// ```
/// # use xmlgram::productions::{misc, parse};
/// # use xmlgram::syntax::Misc;
/// assert!(matches!(parse(misc, "<!-- hello -->")?, Misc::Comment(_)));
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
#[inline(always)]
pub fn misc<'a, I: Input<'a>>(input: I) -> Parsed<I, Misc<'a>> {
    let parser = alt((
        inlined(comment).map(Misc::Comment),
        inlined(pi).map(Misc::Pi),
        inlined(s).map(Misc::S),
    ));
    rule(Rule::Misc, input, parser)
}

/// The standalone document declaration.
///
/// ```text
/// [32] SDDecl ::= S 'standalone' Eq (("'" ('yes' | 'no') "'") | ('"' ('yes' | 'no') '"'))
/// 1997: [32] SDDecl ::= S 'standalone' Eq "'" ('yes' | 'no') "'" | S 'standalone' Eq '"' ('yes'
///     | 'no') '"'
/// ```
///
/// Checked later: [`Code::StandaloneDocumentDeclaration`].
///
/// ```
/// # use xmlgram::productions::{sd_decl, parse};
/// assert_eq!(parse(sd_decl, " standalone='no'")?.text(), " standalone='no'");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn sd_decl<'a, I: Input<'a>>(input: I) -> Parsed<I, SdDecl<'a>> {
    let yes_or_no = |_| alt((value(true, tag("yes")), value(false, tag("no"))));
    let parser = preceded((s, tag("standalone"), eq), in_quotes(yes_or_no));
    let node = |(token, standalone)| SdDecl { token, standalone };
    rule(Rule::SdDecl, input, spanned(parser).map(node))
}
