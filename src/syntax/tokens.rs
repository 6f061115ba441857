//! Nodes without parts: tokens, names, white space and character data.

use std::fmt;

use crate::{
    spec::{LineEnds, NameClasses, classes},
    text::Span,
};

/// A piece of text that needs no type of its own: a delimiter, a keyword, a version number.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    source: &'a str,
    span: Span,
}

impl<'a> Token<'a> {
    #[inline]
    pub(crate) fn new(source: &'a str, span: Span) -> Self {
        Self { source, span }
    }

    /// Where it stands in its entity's text.
    #[inline]
    pub fn span(&self) -> Span {
        self.span
    }

    /// Its text, as written.
    #[inline]
    pub fn text(&self) -> &'a str {
        &self.source[self.span.range()]
    }

    #[inline]
    pub(crate) fn source(self) -> &'a str {
        self.source
    }

    /// Another piece of the same text.
    #[inline]
    pub(crate) fn at(self, span: Span) -> Self {
        Self { span, ..self }
    }

    #[inline]
    pub(crate) fn shrink(self, front: usize, back: usize) -> Self {
        self.at(self.span.shrink(front, back))
    }

    #[inline]
    pub(crate) fn split_at(self, length: usize) -> (Self, Self) {
        (self.at(Span::at(self.span.start(), length)), self.shrink(length, 0))
    }

    /// Splits it before the first character that is a `stop`, or at its end.
    pub(crate) fn split_before(self, stop: impl Fn(char) -> bool) -> (Self, Self) {
        self.split_at(self.text().find(stop).unwrap_or(self.span.len()))
    }
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text())
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {:?}", self.span, self.text())
    }
}

/// White space between the parts of markup that has matched. NEL and LS can be nothing else there,
/// so the edition does not matter.
#[inline]
pub(crate) fn is_separator(c: char) -> bool {
    classes::is_written_space(c, LineEnds::Unicode)
}

/// White space.
#[derive(Clone, Copy)]
pub struct S<'a> {
    pub(crate) token: Token<'a>,
}

/// A name.
#[derive(Clone, Copy)]
pub struct Name<'a> {
    pub(crate) token: Token<'a>,
    /// Known to be ASCII without a colon, which spares the checks on namespaces and normalization.
    pub(crate) simple: bool,
}

impl<'a> Name<'a> {
    pub(crate) fn new(token: Token<'a>) -> Self {
        Self { token, simple: false }
    }

    /// The name that stands first in `markup`.
    pub(crate) fn leading(markup: Token<'a>) -> Self {
        let ends_name = |c| is_separator(c) || matches!(c, '=' | '/' | '>' | '?');
        Self::new(markup.split_before(ends_name).0)
    }

    /// The same for markup that has not matched, where anything may follow the name. It may be empty.
    pub(crate) fn guessed(markup: Token<'a>) -> Self {
        Self::new(markup.split_before(|c| !may_be_in_name(c)).0)
    }
}

/// Whether some edition allows the character in a name.
pub(crate) fn may_be_in_name(c: char) -> bool {
    classes::is_name_char(c, NameClasses::Ranges)
}

/// A name with an optional prefix, as Namespaces in XML has it.
#[derive(Clone, Copy)]
pub struct QName<'a> {
    pub(crate) token: Token<'a>,
    /// The part before the colon.
    pub prefix: Option<Name<'a>>,
    /// The rest.
    pub local_part: Name<'a>,
}

/// A run of name characters.
#[derive(Clone, Copy)]
pub struct Nmtoken<'a> {
    pub(crate) token: Token<'a>,
}

/// Text without markup. Its line ends are as written.
#[derive(Clone, Copy)]
pub struct CharData<'a> {
    pub(crate) token: Token<'a>,
}

spanned!(S, Name, QName, Nmtoken, CharData);

/// Lets nodes be compared with strings, as they are written.
macro_rules! comparable {
    ($($node:ident),*) => {$(
        impl PartialEq<str> for $node<'_> {
            fn eq(&self, text: &str) -> bool {
                self.text() == text
            }
        }

        impl PartialEq<&str> for $node<'_> {
            fn eq(&self, text: &&str) -> bool {
                self.text() == *text
            }
        }
    )*};
}

comparable!(Name, QName, Nmtoken, Token);
