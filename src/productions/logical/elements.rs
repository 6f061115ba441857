//! §3 Elements, and §3.1 their content.
//!
//! The two rules refer to each other. `content` unrolls that recursion into a loop with a stack of
//! its own, and stores what it matches in one flat vector. `enter` and `leave` tell a trace where
//! the recursion would have been.

#[cfg(doc)]
use crate::spec::Code;
use crate::{
    productions::prelude::*,
    syntax::storage::{Kind, Record},
};

/// An element, with everything in it.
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
pub fn element<'a, I: Input<'a>>(input: I) -> Parsed<I, ElementTree<'a>> {
    let mut records = Vec::new();
    let parser = |input| match either_tag(input, &mut records)? {
        (input, Kind::EmptyElemTag) => Ok((input, ())),
        (input, _) => {
            let (input, ()) = stored_content(input, &mut records)?;
            end_element(input, 0, &mut records)
        }
    };
    let (rest, token) = rule(Rule::Element, input, recognized(parser))?;
    Ok((rest, ElementTree { token, records }))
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
pub fn content<'a, I: Input<'a>>(input: I) -> Parsed<I, ContentTree<'a>> {
    let mut records = Vec::new();
    let (rest, ()) = stored_content(input, &mut records)?;
    Ok((rest, ContentTree { token: rest.since(input.at()), records }))
}

/// `content`, with the `STag content ETag` of each element in it matched by the same loop.
fn stored_content<'a, I: Input<'a>>(input: I, records: &mut Vec<Record>) -> Parsed<I, ()> {
    rule(Rule::Content, input, |mut input: I| {
        // The start-tag of each open element.
        let mut open = Vec::new();
        loop {
            (input, _) = char_data(input)?;
            match Next::in_content(input) {
                Next::Tag => {
                    let start_tag = records.len();
                    input.enter(Rule::Element);
                    let kind;
                    (input, kind) = either_tag(input, records)?;
                    if kind == Kind::STag {
                        input.enter(Rule::Content);
                        open.push(start_tag);
                    } else {
                        input.leave();
                    }
                }
                Next::Leaf => (input, ()) = leaf(input, records)?,
                Next::ETag | Next::Nothing => {
                    let Some(start_tag) = open.pop() else { return Ok((input, ())) };
                    input.leave();
                    (input, ()) = end_element(input, start_tag, records)?;
                    input.leave();
                }
            }
        }
    })
}

/// `ETag`, stored and linked with its start-tag.
#[inline(always)]
fn end_element<'a, I: Input<'a>>(
    input: I,
    start_tag: usize,
    records: &mut Vec<Record>,
) -> Parsed<I, ()> {
    let (rest, tag) = e_tag(input)?;
    let index = records.len();
    records.push(tag.into());
    records[start_tag].link_to(index);
    Ok((rest, ()))
}

/// `Reference | CDSect | PI | Comment`, stored.
#[inline(always)]
pub(in crate::productions) fn leaf<'a, I: Input<'a>>(
    input: I,
    records: &mut Vec<Record>,
) -> Parsed<I, ()> {
    let parser = alt((
        inlined(reference).map(Record::from),
        cd_sect.map(Record::from),
        pi.map(Record::from),
        comment.map(Record::from),
    ));
    outlined(parser.map(|record| records.push(record))).parse_complete(input)
}

/// The only alternative that can match after character data, by its first two bytes.
pub(in crate::productions) enum Next {
    Tag,
    ETag,
    Leaf,
    Nothing,
}

impl Next {
    #[inline(always)]
    pub(in crate::productions) fn in_content<'a>(input: impl Input<'a>) -> Self {
        match input.bytes() {
            [b'<', b'/', ..] => Self::ETag,
            [b'<', b'!' | b'?', ..] | [b'&', ..] => Self::Leaf,
            [b'<', ..] => Self::Tag,
            _ => Self::Nothing,
        }
    }
}
