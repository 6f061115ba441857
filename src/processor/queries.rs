//! The questions about places and names that every kind of parsed text answers alike.

use super::{ExternalEntity, ExternalSubset, Tolerant};
use crate::{
    dtd::{Mention, Symbol},
    infoset::document::Document,
    syntax::Node,
    text::Location,
};

macro_rules! queries {
    ($($parsed:ident),*) => {$(
        impl $parsed<'_> {
            /// The offset in its text of a line and a column, which count from 1 as in a
            /// [`Location`]. A column past the end of its line gives that end. `None` if there is no
            /// such line.
            pub fn offset_at(&self, line: u64, column: u64) -> Option<usize> {
                let text = self.texts().own;
                text.file()?.offset(text.text, (line, column), |it| it.column)
            }

            /// The same for a column in UTF-16 code units.
            pub fn offset_at_utf16(&self, line: u64, column: u64) -> Option<usize> {
                let text = self.texts().own;
                text.file()?.offset(text.text, (line, column), |it| it.utf16_column)
            }

            /// Every name that stands for a [`Symbol`]: in its content, then in the external
            /// entities that were read, and then in all the files of its DTD.
            ///
            /// A name in the value of a parameter entity counts only if some declaration includes
            /// it, and nothing counts in an ignored section.
            pub fn mentions(&self) -> impl Iterator<Item = Mention<'_>> {
                self.texts().mentions(|_| true).into_iter()
            }

            /// The declarations and the uses of one symbol, among its [`mentions`](Self::mentions).
            pub fn mentions_of(&self, symbol: Symbol<'_>) -> Vec<Mention<'_>> {
                self.texts().mentions(|it| it == symbol)
            }

            /// The name that a cursor at this offset of its text touches.
            pub fn mention_at(&self, offset: usize) -> Option<Mention<'_>> {
                self.texts().mention_at(offset)
            }
        }
    )*};
}

queries!(Document, Tolerant, ExternalSubset, ExternalEntity);

macro_rules! location_of {
    ($($parsed:ident),*) => {$(
        impl $parsed<'_> {
            /// The file, lines and columns of a node of its tree, or of a declaration in its DTD;
            /// `None` for a node of any other text.
            pub fn location_of<'t>(&self, node: impl Into<Node<'t>>) -> Option<Location> {
                self.texts().location_of(node.into())
            }
        }
    )*};
}

location_of!(Tolerant, ExternalSubset, ExternalEntity);
