//! Comments, processing instructions and CDATA sections (§2.5 to §2.7).

use super::{Name, Token};

/// `<!-- … -->`
#[derive(Clone, Copy)]
pub struct Comment<'a> {
    pub(crate) token: Token<'a>,
}

impl<'a> Comment<'a> {
    /// What stands between the delimiters.
    pub fn data(&self) -> Token<'a> {
        self.token.shrink("<!--".len(), "-->".len())
    }
}

/// A processing instruction: `<?target data?>`.
#[derive(Clone, Copy)]
pub struct Pi<'a> {
    pub(crate) token: Token<'a>,
    /// The offset where the data starts.
    pub(crate) data_start: usize,
}

impl<'a> Pi<'a> {
    /// The application that it is meant for.
    pub fn target(&self) -> Name<'a> {
        Name::leading(self.token.shrink("<?".len(), 0))
    }

    /// What follows the target and the white space after it. It may be empty.
    pub fn data(&self) -> Token<'a> {
        self.token.shrink(self.data_start - self.span().start(), "?>".len())
    }
}

/// A CDATA section: `<![CDATA[ … ]]>`.
#[derive(Clone, Copy)]
pub struct CdSect<'a> {
    pub(crate) token: Token<'a>,
}

impl<'a> CdSect<'a> {
    /// What stands between the delimiters.
    pub fn data(&self) -> Token<'a> {
        self.token.shrink("<![CDATA[".len(), "]]>".len())
    }
}

spanned!(Comment, Pi, CdSect);
