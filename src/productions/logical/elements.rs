//! §3 Elements, and §3.1 their content.

use crate::productions::prelude::*;
#[cfg(doc)]
use crate::spec::Code;

/// An element, with everything in it. `STag content ETag` is the commoner form, so it is tried first.
///
/// ```text
/// [39] element ::= EmptyElemTag | STag content ETag
/// ```
///
/// Checked later: [`Code::ElementTypeMatch`], [`Code::ElementValid`].
///
/// ```
/// # use xmlgram::productions::{element, parse};
/// assert_eq!(parse(element, "<a>text<b/></a>")?.element().content().count(), 2);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
#[inline(always)]
pub fn element<'a, I: Input<'a>>(input: I) -> Parsed<I, ElementTree<'a>> {
    let parser = alt((nested(kept(s_tag), content, kept(e_tag)), kept(empty_elem_tag).map(drop)));
    rule(Rule::Element, input, workspace(input).tree(parser).map(ElementTree::new))
}

/// What stands between a start-tag and its end-tag.
///
/// ```text
/// [43] content ::= CharData? ((element | Reference | CDSect | PI | Comment) CharData?)*
/// 1997: [43] content ::= (element | CharData | Reference | CDSect | PI | Comment)*
/// ```
///
/// ```
/// # use xmlgram::productions::{content, parse};
/// assert_eq!(parse(content, "a &amp; <b>c</b>")?.items().count(), 4);
/// # Ok::<(), xmlgram::productions::Mismatch>(())
/// ```
#[inline(always)]
pub fn content<'a, I: Input<'a>>(input: I) -> Parsed<I, ContentTree<'a>> {
    let item = alt((
        // This takes a child only up to its start-tag. `nested` goes on with its content and end-tag.
        when(item_is_element, inlined(element)),
        kept(reference).map(drop),
        outlined(alt((kept(cd_sect).map(drop), kept(pi).map(drop), kept(comment).map(drop)))),
    ));
    // `CharData` matches the empty string, so its `?` needs no `opt`.
    let parser = (inlined(char_data), while_next(starts_item, (item, inlined(char_data))));
    rule(Rule::Content, input, workspace(input).tree(parser).map(ContentTree::new))
}

#[inline(always)]
fn starts_item(next: &[u8]) -> bool {
    matches!(next, [b'<' | b'&', ..]) && !next.starts_with(b"</")
}

/// Whether an item that starts here can only be an element.
#[inline(always)]
fn item_is_element(next: &[u8]) -> bool {
    !matches!(next, [b'&', ..] | [b'<', b'!' | b'?', ..])
}
