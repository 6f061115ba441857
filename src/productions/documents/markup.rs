//! §2.4 Character Data, §2.5 Comments, §2.6 Processing Instructions, §2.7 CDATA Sections.

use crate::productions::prelude::*;

/// Text between markup. It may be empty.
///
/// ```text
/// [14] CharData ::= [^<&]* - ([^<&]* ']]>' [^<&]*)
/// 1997: numbered [15]
/// ```
///
/// ```
/// # use xmlgram::productions::{char_data, parse};
/// assert_eq!(parse(char_data, "1 > 0")?.text(), "1 > 0");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
#[inline(always)]
pub fn char_data<'a, I: Input<'a>>(input: I) -> Parsed<I, CharData<'a>> {
    rule(Rule::CharData, input, inlined(scan::text).map(|token| CharData { token }))
}

/// A comment. Its first `--` must be the one that ends it.
///
/// ```text
/// [15] Comment ::= '<!--' ((Char - '-') | ('-' (Char - '-')))* '-->'
/// 1997: numbered [16]
/// ```
///
/// ```
/// # use xmlgram::productions::{comment, parse};
/// assert_eq!(parse(comment, "<!-- a - b -->")?.data().text(), " a - b ");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
#[inline(always)]
pub fn comment<'a, I: Input<'a>>(input: I) -> Parsed<I, Comment<'a>> {
    let parser = (tag("<!--"), scan::up_to(["--"]), tag("-->"));
    rule(Rule::Comment, input, recognized(parser).map(|token| Comment { token }))
}

/// A processing instruction.
///
/// ```text
/// [16] PI ::= '<?' PITarget (S (Char* - (Char* '?>' Char*)))? '?>'
/// 1997: numbered [17]
/// ```
///
/// ```
/// # use xmlgram::productions::{pi, parse};
/// assert_eq!(parse(pi, "<?page break now?>")?.data().text(), "break now");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
#[inline(always)]
pub fn pi<'a, I: Input<'a>>(input: I) -> Parsed<I, Pi<'a>> {
    let data = opt(preceded(s, scan::up_to(["?>"])));
    let parser = delimited((tag("<?"), pi_target), data, tag("?>"));
    let node = |(token, data): (Token<'a>, Option<Token<'a>>)| {
        let data_start = data.map_or(token.span().end() - "?>".len(), |data| data.span().start());
        Pi { token, data_start }
    };
    rule(Rule::Pi, input, spanned(parser).map(node))
}

/// The name of the application that a processing instruction is for.
///
/// ```text
/// [17] PITarget ::= Name - (('X' | 'x') ('M' | 'm') ('L' | 'l'))
/// 1997: numbered [18]
/// ```
///
/// ```
/// # use xmlgram::productions::{pi_target, parse};
/// assert_eq!(parse(pi_target, "xml-stylesheet")?.text(), "xml-stylesheet");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn pi_target<'a, I: Input<'a>>(input: I) -> Parsed<I, Name<'a>> {
    let parser =
        such_that(name, "a name other than `xml`", |name| !name.text().eq_ignore_ascii_case("xml"));
    rule(Rule::PiTarget, input, parser)
}

/// A CDATA section: text in which `<` and `&` are not markup.
///
/// ```text
/// [18] CDSect ::= CDStart CData CDEnd
/// 1997: numbered [19]
/// ```
///
/// ```
/// # use xmlgram::productions::{cd_sect, parse};
/// assert_eq!(parse(cd_sect, "<![CDATA[a<b]]>")?.data().text(), "a<b");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn cd_sect<'a, I: Input<'a>>(input: I) -> Parsed<I, CdSect<'a>> {
    let parser = (cd_start, c_data, cd_end);
    rule(Rule::CdSect, input, recognized(parser).map(|token| CdSect { token }))
}

/// The start of a CDATA section.
///
/// ```text
/// [19] CDStart ::= '<![CDATA['
/// 1997: numbered [20]
/// ```
///
/// ```
/// # use xmlgram::productions::{cd_start, parse};
/// assert_eq!(parse(cd_start, "<![CDATA[")?.span().end(), 9);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn cd_start<'a, I: Input<'a>>(input: I) -> Parsed<I, Token<'a>> {
    rule(Rule::CdStart, input, recognized(tag("<![CDATA[")))
}

/// The text of a CDATA section.
///
/// ```text
/// [20] CData ::= (Char* - (Char* ']]>' Char*))
/// 1997: numbered [21]
/// ```
///
/// ```
/// # use xmlgram::productions::{c_data, parse};
/// assert_eq!(parse(c_data, "a[b[0]]")?.text(), "a[b[0]]");
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn c_data<'a, I: Input<'a>>(input: I) -> Parsed<I, Token<'a>> {
    rule(Rule::CData, input, scan::up_to(["]]>"]))
}

/// The end of a CDATA section.
///
/// ```text
/// [21] CDEnd ::= ']]>'
/// 1997: numbered [22]
/// ```
///
/// ```
/// # use xmlgram::productions::{cd_end, parse};
/// assert_eq!(parse(cd_end, "]]>")?.span().end(), 3);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
pub fn cd_end<'a, I: Input<'a>>(input: I) -> Parsed<I, Token<'a>> {
    rule(Rule::CdEnd, input, recognized(tag("]]>")))
}
