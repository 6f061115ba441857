//! External subsets and entities, parsed on their own.

use super::{Tolerant, tolerant::Tree};
use crate::{
    diagnostic::Report,
    dtd::{Declaration, Dtd},
    infoset::Texts,
    syntax::{ExtParsedEnt, ExtSubset, Node},
    text::{Encoding, Location, Span},
};

/// A well-formed DTD file: its tree as written, and what it declares.
///
/// ```
/// use xmlgram::{Processor, syntax::{ContentSpec, MarkupDecl}};
///
/// let text = "<!ENTITY % inline '#PCDATA | em'><!ELEMENT p (%inline;)*>";
/// let subset = Processor::new().parse_ext_subset(text)?;
/// let p = subset.declaration(&subset.syntax().declarations.items()[1]).unwrap();
/// assert_eq!(p.written(), "<!ELEMENT p (%inline;)*>");
/// assert_eq!(p.expanded(), "<!ELEMENT p ( #PCDATA | em )*>");
///
/// let MarkupDecl::Element(typed) = p.syntax() else { panic!() };
/// assert!(matches!(typed.content_spec, ContentSpec::Mixed(_)));
/// # Ok::<(), xmlgram::Error>(())
/// ```
#[derive(Debug)]
pub struct ExternalSubset<'a>(pub(super) Tolerant<'a>);

impl ExternalSubset<'_> {
    /// Its lossless tree. No parameter entity is included in it.
    pub fn syntax(&self) -> &ExtSubset<'_> {
        let Tree::ExtSubset(tree) = self.0.tree() else { unreachable!("it was parsed as one") };
        tree
    }

    /// What it declares, itself and through the entities that were read.
    pub fn dtd(&self) -> &Dtd {
        self.0.dtd().expect("a subset that was accepted has been read")
    }

    /// The expanded, typed form of a declaration in its tree; `None` for any other node, and for a
    /// declaration that needs an entity that was not read.
    pub fn declaration<'t>(&self, node: impl Into<Node<'t>>) -> Option<&Declaration> {
        self.0.declaration(node)
    }
}

/// A well-formed external general entity.
///
/// ```
/// let chapter = xmlgram::Processor::new().parse_ext_parsed_ent("<title/>Text, and &more;")?;
/// assert_eq!(chapter.syntax().content.items().count(), 3);
/// # Ok::<(), xmlgram::Error>(())
/// ```
#[derive(Debug)]
pub struct ExternalEntity<'a>(pub(super) Tolerant<'a>);

impl ExternalEntity<'_> {
    /// Its lossless tree.
    pub fn syntax(&self) -> &ExtParsedEnt<'_> {
        let Tree::ExtParsedEnt(tree) = self.0.tree() else { unreachable!("it is well-formed") };
        tree
    }
}

macro_rules! parsed {
    ($($entity:ident),*) => {$(
        impl $entity<'_> {
            /// The decoded text, without a byte order mark.
            pub fn text(&self) -> &str {
                self.0.text()
            }

            pub(crate) fn texts(&self) -> Texts<'_> {
                self.0.texts()
            }

            /// The verdict, and any warnings.
            pub fn report(&self) -> &Report {
                self.0.report()
            }

            /// The encoding that it was read in. Text that was given decoded counts as UTF-8.
            pub fn encoding(&self) -> Encoding {
                self.0.encoding()
            }

            /// The file, line and column of a span from its tree; `None` for any other span that
            /// does not fit its text.
            pub fn locate(&self, span: Span) -> Option<Location> {
                self.0.locate(span)
            }
        }
    )*};
}

parsed!(ExternalSubset, ExternalEntity);
