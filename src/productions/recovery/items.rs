//! Matches one item after another, as far as the text has arrived.

use nom::Input as _;

use super::{Attempted, skip, tolerant_doctype};
use crate::{
    productions::prelude::*,
    syntax::storage::{Kind, Record},
    text::Span,
};

/// Text is never cut within this many bytes after its first character that is not white space, so
/// that a message about it does not depend on where a window ends.
pub(crate) const TEXT_LOOKAHEAD: usize = 48;

/// The declaration that an entity may open with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Opener {
    XmlDecl,
    TextDecl,
}

impl Opener {
    /// Whether the text sets out to be a declaration, rather than a PI such as `xml-stylesheet`.
    pub(crate) fn is_attempted(input: Plain<'_>) -> bool {
        preceded(tag("<?"), name).parse(input).is_ok_and(|(_, target)| target.text() == "xml")
    }

    pub(crate) fn attempted(self) -> Attempted {
        match self {
            Self::XmlDecl => Attempted::XmlDecl,
            Self::TextDecl => Attempted::TextDecl,
        }
    }

    /// The input to match it against. An XML 1.1 document may use XML 1.0 entities (§4.3.4).
    pub(crate) fn input(self, input: Plain<'_>) -> Plain<'_> {
        match self {
            Self::XmlDecl => input,
            Self::TextDecl => {
                Plain::trusted(input.source(), input.at(), input.edition().as_xml_1_0())
            }
        }
    }

    /// Its record, broken or not, and the offset where it failed.
    pub(crate) fn scan(self, input: Plain<'_>) -> (Record, Option<usize>) {
        let input = self.input(input);
        let parsed = match self {
            Self::XmlDecl => recognized(xml_decl).parse(input),
            Self::TextDecl => recognized(text_decl).parse(input),
        };
        match parsed {
            Ok((_, token)) => (Record::new(Kind::Declaration, token.span()), None),
            Err(_) => {
                let (record, failure) = skip::broken_markup(input, self.attempted());
                (record, Some(failure))
            }
        }
    }
}

/// How much of an entity a text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arrived {
    All,
    /// More may follow it.
    Part,
}

/// Where in an entity the next text starts.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Scanner {
    AtStart(Opener),
    BetweenItems,
    InCData,
}

/// Any markup that may stand in content, stored.
#[inline(always)]
pub(super) fn markup<'a, I: Input<'a>>(input: I, records: &mut Vec<Record>) -> Parsed<I, ()> {
    match Next::in_content(input) {
        Next::Tag => either_tag(input, records).map(|(rest, _)| (rest, ())),
        Next::ETag => e_tag(input).map(|(rest, tag)| (rest, records.push(tag.into()))),
        Next::Leaf | Next::Nothing => leaf(input, records),
    }
}

impl Scanner {
    /// Stores the items that no later text could change, and returns the offset where they end.
    pub(crate) fn scan(
        &mut self,
        start: Plain<'_>,
        arrived: Arrived,
        records: &mut Vec<Record>,
    ) -> usize {
        let mut input = start;
        loop {
            if let Self::BetweenItems = self {
                let (text, stop) = whole_items(input, records);
                if stop.input_len() == 0 {
                    return cut_text(text, arrived);
                }
                input = stop;
            }
            match self.other_item(input, input.at() == start.at(), arrived, records) {
                Some(end) => input = input.take_from(end - input.at()),
                None => return input.at(),
            }
        }
    }

    /// Stores a declaration, broken markup or a piece of a CDATA section, and returns its end;
    /// `None` if that must wait for more text.
    #[cold]
    fn other_item(
        &mut self,
        input: Plain<'_>,
        is_first: bool,
        arrived: Arrived,
        records: &mut Vec<Record>,
    ) -> Option<usize> {
        let starts_with = |keyword: &str| {
            input
                .rest()
                .get(..keyword.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(keyword))
        };
        let (record, failure, next) = match *self {
            Self::AtStart(_) if arrived == Arrived::Part && input.input_len() < 10 => return None,
            Self::AtStart(opener) if Opener::is_attempted(input) => {
                let (record, failure) = opener.scan(input);
                (record, failure, Self::BetweenItems)
            }
            Self::AtStart(_) => {
                *self = Self::BetweenItems;
                return Some(input.at());
            }
            Self::InCData => match cd_end(input) {
                Ok((_, end)) => (Record::new(Kind::CDataEnd, end.span()), None, Self::BetweenItems),
                Err(_) => (c_data_piece(Kind::CDataMore, input, input, arrived)?, None, *self),
            },
            Self::BetweenItems => match cd_start(input) {
                // A section that would fit in a window of its own is worth waiting for.
                Ok(_) if arrived == Arrived::Part && !is_first => return None,
                Ok((data, _)) => {
                    (c_data_piece(Kind::CDataStart, input, data, arrived)?, None, Self::InCData)
                }
                Err(_) if starts_with("<!DOCTYPE") => {
                    let doctype = tolerant_doctype(input);
                    let span = Span::new(input.at(), doctype.end);
                    (Record::new(Kind::Doctype, span), doctype.failure, *self)
                }
                Err(_) => {
                    let (record, failure) = skip::broken_markup(input, Attempted::Markup);
                    (record, Some(failure), *self)
                }
            },
        };
        let horizon = failure.map(|failure| failure.max(record.span.end()) + skip::LOOKAHEAD);
        if arrived == Arrived::Part && horizon > Some(input.source().len()) {
            return None;
        }
        records.push(record);
        *self = next;
        Some(record.span.end())
    }
}

/// Stores items up to the first that does not match. Returns the input at the last character data
/// and after it.
fn whole_items<'a>(mut input: Plain<'a>, records: &mut Vec<Record>) -> (Plain<'a>, Plain<'a>) {
    loop {
        let after_text = char_data(input).map_or(input, |(rest, _)| rest);
        let stored = records.len();
        match markup(after_text, records) {
            Ok((rest, ())) => input = rest,
            Err(_) => {
                records.truncate(stored);
                return (input, after_text);
            }
        }
    }
}

/// How far character data that runs to the end of the text can be passed on.
fn cut_text(text: Plain<'_>, arrived: Arrived) -> usize {
    let after_space = s(text).map_or(text, |(rest, _)| rest);
    match after_space.input_len() {
        length if arrived == Arrived::Part && (1..TEXT_LOOKAHEAD + 2).contains(&length) => {
            after_space.at()
        }
        _ => safe_end(text, arrived),
    }
}

/// The end of the text, less what could be the start of `]]>` or of CR LF.
fn safe_end(text: Plain<'_>, arrived: Arrived) -> usize {
    text.source().len()
        - match (arrived, text.bytes()) {
            (Arrived::Part, [.., b']', b']']) => 2,
            (Arrived::Part, [.., b']' | b'\r']) => 1,
            _ => 0,
        }
}

/// The piece from `start` to as much of `data` as can be passed on, unless that is nothing.
fn c_data_piece(kind: Kind, start: Plain<'_>, data: Plain<'_>, arrived: Arrived) -> Option<Record> {
    let (rest, _) = c_data(data).ok()?;
    let end = if rest.input_len() == 0 { safe_end(data, arrived) } else { rest.at() };
    (end > start.at()).then(|| Record::new(kind, Span::new(start.at(), end)))
}
