//! The typed, lossless syntax tree.
//!
//! Node types carry the names of their productions. Each has a [`Span`](crate::text::Span) and
//! gives its text back, exactly as written. The nodes of content are `Copy` views on flat storage;
//! those of the prolog and the DTD are ordinary structs with their fields in source order.
//!
//! ```
//! use xmlgram::syntax::Content;
//!
//! let document = xmlgram::parse("<p lang = 'en'>fish &amp; chips</p>")?;
//! let p = document.syntax().element();
//! assert_eq!(p.attributes().next().unwrap().text(), "lang = 'en'");
//! assert!(matches!(p.content().nth(1), Some(Content::Reference(_))));
//! # Ok::<(), xmlgram::Error>(())
//! ```

/// Gives node types their `span`, `text`, `Display` and `Debug`, from their `token` field.
macro_rules! spanned {
    ($($node:ident),*) => {$(
        impl<'a> $node<'a> {
            /// Where it stands in its entity's text.
            #[inline]
            pub fn span(&self) -> $crate::text::Span {
                self.token.span()
            }

            /// Its text, as written.
            #[inline]
            pub fn text(&self) -> &'a str {
                self.token.text()
            }
        }

        impl std::fmt::Display for $node<'_> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(self.text())
            }
        }

        impl std::fmt::Debug for $node<'_> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(f, "{}@{:?}", stringify!($node), self.token)
            }
        }
    )*};
}

mod attribute_lists;
mod children;
mod context;
mod document;
mod element_declarations;
mod elements;
mod entity_declarations;
mod literals;
mod markup;
mod node;
mod recovered;
mod references;
#[cfg(feature = "serde")]
pub(crate) mod serialize;
pub(crate) mod storage;
mod subsets;
mod tags;
mod tokens;
mod unexpanded;
pub mod visit;
mod walk;

pub use attribute_lists::{
    AttDef, AttType, AttlistDecl, DefaultDecl, Enumeration, NotationType, TokenizedType,
};
pub use context::{Context, Typing};
pub use document::{
    Document, EncodingDecl, ExtParsedEnt, Misc, Prolog, SdDecl, TextDecl, VersionInfo, XmlDecl,
};
pub use element_declarations::{
    Connector, ContentSpec, Cp, ElementDecl, Group, Mixed, Occurrence, Term,
};
pub use elements::{Content, ContentItems, ContentTree, Element, ElementTags, ElementTree};
pub use entity_declarations::{
    EntityDecl, EntityDef, ExternalDef, ExternalId, GeDecl, NDataDecl, NotationDecl, NotationId,
    PeDecl, PeDef, PublicId,
};
pub use literals::{AttValue, EntityValue, LiteralPart, PubidLiteral, SystemLiteral};
pub use markup::{CdSect, Comment, Pi};
pub use node::{Child, Node};
pub use recovered::{ErrorKind, ErrorNode, Recovered};
pub use references::{CharRef, EntityRef, PeReference, Reference};
pub use subsets::{
    ConditionalSect, DoctypeDecl, ExtSubset, IgnoreSect, IncludeSect, MarkupDecl, Subset,
    SubsetItem,
};
pub use tags::{Attribute, Attributes, ETag, EmptyElemTag, STag};
pub use tokens::{CharData, Name, Nmtoken, QName, S, Token};
pub(crate) use tokens::{is_separator, may_be_in_name};
pub use unexpanded::UnexpandedDecl;
pub use walk::{Walk, WalkEvent};
