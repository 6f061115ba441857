//! A declared entity.

use std::{
    path::Path,
    sync::{Arc, OnceLock},
};

use super::{ParsedEntity, Request};
use crate::{
    productions::{Plain, markup_decl},
    spec::Edition,
    syntax::{ExternalId, MarkupDecl, NotationId, is_separator},
    text::{Location, Named, Place, SourceText, Span},
};

/// The character of one of the five entities that need no declaration (§4.6).
#[inline]
pub(crate) fn predefined(name: impl AsRef<[u8]>) -> Option<char> {
    match name.as_ref() {
        b"lt" => Some('<'),
        b"gt" => Some('>'),
        b"amp" => Some('&'),
        b"apos" => Some('\''),
        b"quot" => Some('"'),
        _ => None,
    }
}

/// What part of the DTD something stands in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Provenance {
    /// Outside the external subset and any parameter entity. All content counts as this.
    Document,
    /// An internal parameter entity that is referenced in the internal subset.
    InternalPe,
    /// The external subset, an external parameter entity, or anything referenced there.
    External,
}

/// A markup declaration that the processor has read.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub(crate) written: Place,
    pub(crate) expanded: Place,
    /// The edition whose grammar the expanded text matches.
    pub(crate) grammar: Edition,
    pub(crate) provenance: Provenance,
}

impl Declaration {
    /// Where it is written.
    pub fn location(&self) -> Location {
        self.written.locate()
    }

    /// Its text, with any parameter-entity references in it.
    pub fn written(&self) -> &str {
        self.written.text()
    }

    /// The text of the comment that stands right before it, with only white space between.
    pub fn comment(&self) -> Option<&str> {
        let before = &self.written.source.text()[..self.written.span.start()];
        let before = before.trim_end_matches(is_separator).strip_suffix("-->")?;
        // A comment has no `--` in it, so the last one is that of its start.
        let start = before.rfind("<!--")? + "<!--".len();
        Some(&before[start..]).filter(|text| !text.contains("--"))
    }

    /// Its text with its parameter entities included.
    pub fn expanded(&self) -> &str {
        self.expanded.text()
    }

    /// The syntax tree of the [`expanded`](Self::expanded) text; spans are offsets into that.
    pub fn syntax(&self) -> MarkupDecl<'_> {
        let parsed = Plain::trusted(self.expanded(), 0, self.grammar)
            .nesting_up_to(usize::MAX)
            .parse(markup_decl);
        parsed.expect("the text matched when it was declared")
    }

    /// Where a span of that tree is written, which may be in the declaration of an entity; `None`
    /// for any other span that does not fit the expanded text.
    pub fn locate(&self, span: Span) -> Option<Location> {
        self.expanded().get(span.range())?;
        let start = self.expanded.span.start() + span.start();
        Some(self.expanded.source.locate(Span::at(start, span.len())))
    }

    /// Whether it is an external markup declaration in the sense of §2.9.
    pub(crate) fn is_external_markup(&self) -> bool {
        match self.provenance {
            Provenance::Document => false,
            Provenance::InternalPe => self.grammar.differences().internal_pes_are_external_markup,
            Provenance::External => true,
        }
    }
}

/// The identifiers of an external entity, an external subset or a notation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Identifiers {
    public_id: Option<String>,
    system_id: Option<String>,
    base: Arc<Path>,
}

impl Identifiers {
    pub(crate) fn external(id: ExternalId<'_>, source: &SourceText, base: Arc<Path>) -> Self {
        let system_id = source.view().normalized(id.system_literal.inner().span()).into_owned();
        Self {
            public_id: id.pubid_literal.map(|id| id.normalized()),
            system_id: Some(system_id),
            base,
        }
    }

    pub(crate) fn of_notation(id: NotationId<'_>, source: &SourceText, base: Arc<Path>) -> Self {
        match id {
            NotationId::External(id) => Self::external(id, source, base),
            NotationId::Public(id) => {
                Self { public_id: Some(id.pubid_literal.normalized()), system_id: None, base }
            }
        }
    }

    pub(super) fn request(&self) -> Request<'_> {
        Request::new(self.public_id(), self.system_id().unwrap_or_default(), self.base())
    }

    /// The public identifier, with white space normalized.
    pub fn public_id(&self) -> Option<&str> {
        self.public_id.as_deref()
    }

    /// The system identifier, as written. Only a notation can be without one.
    pub fn system_id(&self) -> Option<&str> {
        self.system_id.as_deref()
    }

    /// The file that a relative system identifier is relative to.
    pub fn base(&self) -> &Path {
        &self.base
    }
}

/// A general or parameter entity.
#[derive(Debug)]
pub struct Entity {
    /// Unique among the entities of both kinds in one DTD.
    pub(crate) id: usize,
    /// In the declaration's expanded text.
    pub(crate) name: Span,
    pub(crate) definition: Definition,
    pub(crate) declaration: Declaration,
    /// It is never included: its value lacks a parameter entity, or it is known to refer to itself.
    /// Either has been reported, and more errors would only follow from that.
    pub(crate) is_lost: bool,
    /// An internal entity's replacement text as content, once that has been needed.
    pub(crate) content: OnceLock<Arc<ParsedEntity>>,
}

#[derive(Debug)]
pub(crate) enum Definition {
    Internal {
        text: Arc<SourceText>,
        /// The length of the text without the references in it, which are charged on their own.
        weight: usize,
    },
    External(Box<Identifiers>),
    Unparsed {
        identifiers: Box<Identifiers>,
        notation: Box<str>,
    },
}

impl Entity {
    /// Its name, without `&`, `%` or `;`.
    #[inline]
    pub fn name(&self) -> &str {
        &self.declaration.expanded.source.text()[self.name.range()]
    }

    /// Its replacement text (§4.5), if it is internal.
    pub fn replacement_text(&self) -> Option<&str> {
        match &self.definition {
            Definition::Internal { text, .. } => Some(text.text()),
            _ => None,
        }
    }

    /// Where it is, if it is external.
    pub fn identifiers(&self) -> Option<&Identifiers> {
        match &self.definition {
            Definition::Internal { .. } => None,
            Definition::External(identifiers) | Definition::Unparsed { identifiers, .. } => {
                Some(identifiers)
            }
        }
    }

    /// The name of its notation, if it is unparsed.
    pub fn notation(&self) -> Option<&str> {
        match &self.definition {
            Definition::Unparsed { notation, .. } => Some(notation),
            _ => None,
        }
    }

    /// The declaration that binds: the first of its name.
    pub fn declaration(&self) -> &Declaration {
        &self.declaration
    }
}

impl Named for Arc<Entity> {
    #[inline]
    fn name(&self) -> &str {
        Entity::name(self)
    }
}
