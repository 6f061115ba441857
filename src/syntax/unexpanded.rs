//! Declarations that have parameter-entity references in them (§2.8, §4.4.8).

use super::{PeReference, Token};

/// A declaration as it is written, such as `<!ELEMENT p (%inline;)*>`.
///
/// The grammar describes it only once its entities are included. That form, typed, is given by
/// [`ExternalSubset::declaration`](crate::ExternalSubset::declaration).
#[derive(Clone, Copy)]
pub struct UnexpandedDecl<'a> {
    pub(crate) token: Token<'a>,
}

impl<'a> UnexpandedDecl<'a> {
    /// The references that stand in it outside literals.
    pub fn references(&self) -> impl Iterator<Item = PeReference<'a>> + use<'a> {
        pieces(self.token).filter_map(Piece::reference)
    }
}

/// A part of markup whose entities have not been included.
#[derive(Clone, Copy)]
pub(super) enum Piece<'a> {
    Reference(PeReference<'a>),
    Space(Token<'a>),
    /// A delimiter, a word or a whole literal.
    Other(Token<'a>),
}

impl<'a> Piece<'a> {
    pub(super) fn reference(self) -> Option<PeReference<'a>> {
        match self {
            Self::Reference(reference) => Some(reference),
            Self::Space(_) | Self::Other(_) => None,
        }
    }
}

pub(super) fn pieces(mut rest: Token<'_>) -> impl Iterator<Item = Piece<'_>> {
    use super::tokens::is_separator;
    let ends_word = |c| is_separator(c) || "%;'\"()|,?*+<>[]".contains(c);
    std::iter::from_fn(move || {
        let text = rest.text();
        let word_end = |from: usize| text[from..].find(ends_word).map_or(text.len(), |n| from + n);
        let (length, piece): (_, fn(_) -> _) = match text.chars().next()? {
            '%' if word_end(1) > 1 && text[word_end(1)..].starts_with(';') => {
                (word_end(1) + 1, |token| Piece::Reference(PeReference { token }))
            }
            quote @ ('"' | '\'') => {
                (text[1..].find(quote).map_or(text.len(), |n| n + 2), Piece::Other)
            }
            '<' => (word_end(1), Piece::Other),
            c if is_separator(c) => {
                (text.find(|c| !is_separator(c)).unwrap_or(text.len()), Piece::Space)
            }
            _ => (word_end(0).max(1), Piece::Other),
        };
        let token;
        (token, rest) = rest.split_at(length);
        Some(piece(token))
    })
}

spanned!(UnexpandedDecl);
