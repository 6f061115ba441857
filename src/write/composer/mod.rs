//! Puts a document's text together, and refuses whatever would make it ill-formed.

mod copying;
mod doctype;
mod namespaces;
mod tags;

use std::{
    mem::{replace, take},
    sync::Arc,
};

pub use doctype::Doctype;
use doctype::Prolog;
use tags::StartTag;

use super::{
    Options, OwnedElement,
    error::{Outcome, WriteError},
    escaper::{Escaper, Within},
    indenter::Indenter,
    scopes::Scopes,
};
use crate::{dtd::Dtd, spec::classes};

/// A call that is refused changes nothing.
pub(super) struct Composer {
    /// What has not been sent out yet.
    pub text: String,
    pub escaper: Escaper,
    pub indenter: Option<Indenter>,
    stage: Stage,
    /// `None` for an element that goes into some other document, whose editor checks the references.
    prolog: Option<Prolog>,
    dtd: Option<Arc<Dtd>>,
    /// The names of the open elements, one after the other.
    names: String,
    open: Vec<OpenElement>,
    scopes: Scopes,
    tag: StartTag,
    /// It takes turns with `tag`, so that setting that aside needs no new memory.
    spare_tag: StartTag,
}

/// What has been written last, outside the root element.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Nothing,
    BeforeDoctype,
    AfterDoctype,
    Root,
}

struct OpenElement {
    /// Where its name starts in [`Composer::names`].
    name: usize,
    /// How many namespace bindings are outside it.
    bindings: usize,
}

/// The markup of an element, for a place that has these bindings in scope.
pub(crate) fn markup_of(
    element: &OwnedElement,
    escaper: &Escaper,
    dtd: Option<&Arc<Dtd>>,
    scopes: Scopes,
) -> Outcome<String> {
    let mut composer = Composer { dtd: dtd.cloned(), scopes, ..Composer::bare(escaper.clone()) };
    composer.element(element)?;
    Ok(composer.text)
}

impl Composer {
    pub(super) fn new(options: Options) -> Self {
        let Options { edition, namespaces, encoding, indent, .. } = options;
        let text = options.xml_decl();
        Self {
            indenter: indent.map(|(count, space)| Indenter::new(space.repeat(count))),
            stage: if text.is_empty() { Stage::Nothing } else { Stage::BeforeDoctype },
            prolog: Some(Prolog::new(text.clone())),
            text,
            ..Self::bare(Escaper::new(edition, namespaces, encoding, encoding.name()))
        }
    }

    fn bare(escaper: Escaper) -> Self {
        Self {
            text: String::new(),
            escaper,
            indenter: None,
            stage: Stage::Nothing,
            prolog: None,
            dtd: None,
            names: String::new(),
            open: Vec::new(),
            scopes: Scopes::default(),
            tag: StartTag::default(),
            spare_tag: StartTag::default(),
        }
    }

    pub(super) fn depth(&self) -> usize {
        self.open.len()
    }

    #[inline]
    pub(super) fn char_data(&mut self, text: &str) -> Outcome {
        if text.is_empty() || self.open.is_empty() {
            // White space outside the root is not content, and each item there has a line anyway.
            return if text.chars().all(classes::is_space) { Ok(()) } else { Err(OUTSIDE_ROOT) };
        }
        let (length, was_in_tag) = (self.text.len(), self.tag.is_open);
        self.end_start_tag()?;
        let start = self.text.len();
        let escaped = self.escaper.escaped(text, Within::Content, &mut self.text);
        escaped.inspect_err(|_| {
            self.text.truncate(length);
            self.tag.is_open = was_in_tag;
        })?;
        if let Some(indenter) = &mut self.indenter {
            indenter.text(text, start);
        }
        Ok(())
    }

    /// White space that is known to be no text, so that indentation can take its place.
    pub(super) fn element_content_space(&mut self, space: &str) -> Outcome {
        let is_replaced = self.indenter.as_ref().is_some_and(|it| !it.is_keeping());
        if is_replaced && space.chars().all(classes::is_space) {
            return Ok(());
        }
        self.char_data(space)
    }

    pub(super) fn cd_sect(&mut self, text: &str) -> Outcome {
        self.inline(|this| this.escaper.cd_sect(text, &mut this.text))
    }

    pub(super) fn entity_ref(&mut self, name: &str) -> Outcome {
        self.inline(|this| {
            this.escaper.unprefixed_name(name)?;
            if let Some(prolog) = &mut this.prolog {
                prolog.allows_reference(name, &this.scopes, &this.escaper)?;
            }
            this.text.extend(["&", name, ";"]);
            Ok(())
        })
    }

    pub(super) fn comment(&mut self, text: &str) -> Outcome {
        self.misc(|this| this.escaper.comment(text, &mut this.text))
    }

    pub(super) fn pi(&mut self, target: &str, data: &str) -> Outcome {
        self.misc(|this| this.escaper.pi(target, data, &mut this.text))
    }

    /// Ends the elements that are open.
    pub(super) fn finish(&mut self) -> Outcome {
        if self.stage < Stage::Root {
            return Err(WriteError::Misplaced("a document cannot end without a root element"));
        }
        while !self.open.is_empty() {
            self.end()?;
        }
        self.text.extend(self.indenter.as_ref().map(|_| '\n'));
        Ok(())
    }

    /// Writes markup that stands for text.
    fn inline(&mut self, write: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        if self.open.is_empty() {
            return Err(OUTSIDE_ROOT);
        }
        self.all_or_nothing(write)?;
        self.indenter.iter_mut().for_each(Indenter::keep);
        Ok(())
    }

    /// Writes markup that can stand both inside and outside the root.
    fn misc(&mut self, write: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        self.all_or_nothing(|this| {
            if this.open.is_empty() {
                this.new_line(Stage::BeforeDoctype);
            } else if let Some(indenter) = &mut this.indenter {
                indenter.child(&this.text);
            }
            write(this)
        })
    }

    /// Starts an item outside the root element, which brings the document at least to `stage`.
    fn new_line(&mut self, stage: Stage) {
        self.text.extend((self.stage > Stage::Nothing).then_some('\n'));
        self.stage = self.stage.max(stage);
    }

    /// Ends any start-tag and calls `write`. If that fails, both are undone.
    #[inline]
    fn all_or_nothing(&mut self, write: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let lengths = (self.text.len(), self.names.len(), self.open.len(), self.scopes.len());
        let (stage, layout) = (self.stage, self.indenter.as_ref().map(Indenter::mark));
        let was_in_tag = self.tag.is_open;
        self.end_start_tag()?;
        let ended = was_in_tag.then(|| replace(&mut self.tag, take(&mut self.spare_tag)));
        let outcome = write(self);
        if outcome.is_err() {
            self.text.truncate(lengths.0);
            self.names.truncate(lengths.1);
            self.open.truncate(lengths.2);
            self.scopes.truncate(lengths.3);
            self.stage = stage;
            self.tag = ended.map(StartTag::reopened).unwrap_or_default();
            if let Some((indenter, mark)) = self.indenter.as_mut().zip(layout) {
                indenter.go_back(mark);
            }
        } else if let Some(ended) = ended {
            self.spare_tag = ended;
        }
        outcome
    }
}

const OUTSIDE_ROOT: WriteError =
    WriteError::Misplaced("text cannot stand outside the root element");
