//! The XML or text declaration that an entity may open with, broken or not.

use super::{Attempted, skip};
use crate::{
    productions::prelude::*,
    syntax::storage::{Kind, Record},
};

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
