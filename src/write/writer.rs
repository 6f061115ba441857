//! The writer.

use std::{fmt, io};

use super::{
    Doctype, Options, OwnedElement, WriteError, composer::Composer, error::Outcome, sink::Sink,
};
use crate::infoset::{Event, NameQuery};

/// Text is sent to the output when there are so many bytes of it.
const BUFFER: usize = 32 << 10;
/// When indenting, so many more are held back, since text may yet turn up in their elements.
const HELD_BACK: usize = 32 << 10;

/// Writes a document, and cannot be made to write one that is not well-formed.
///
/// Strings are given as the application is to see them. A call that is refused writes nothing, and
/// the writer can go on. It has a buffer of its own, so it must be ended with
/// [`finish`](Self::finish).
///
/// ```
/// use xmlgram::write::{Options, Writer};
///
/// let mut writer = Writer::with_options(Vec::new(), Options::new().indent(2));
/// writer.start("menu")?.attribute("day", "Friday")?;
/// writer.start("dish")?.text("Fish & chips")?.end()?;
/// assert!(writer.start("two words").is_err());
/// assert_eq!(
///     String::from_utf8(writer.finish()?)?,
///     r#"<?xml version="1.0" encoding="UTF-8"?>
/// <menu day="Friday">
///   <dish>Fish &amp; chips</dish>
/// </menu>
/// "#
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use = "a writer must be ended with `finish`"]
pub struct Writer<W> {
    composer: Composer,
    sink: Sink<W>,
    /// The length of text at which some is sent out. It is 0 once the output has failed, so that
    /// every call meets that error.
    limit: usize,
}

impl<W: io::Write> Writer<W> {
    /// A writer with the default [`Options`].
    pub fn new(output: W) -> Self {
        Self::with_options(output, Options::new())
    }

    /// A writer with these options.
    pub fn with_options(output: W, options: Options) -> Self {
        let composer = Composer::new(options);
        let limit = if composer.indenter.is_some() { BUFFER + HELD_BACK } else { BUFFER };
        Self { sink: Sink::new(output, composer.escaper.encoder.clone()), composer, limit }
    }

    /// Writes the document type declaration. Its internal subset is checked, and its external subset
    /// is not read.
    pub fn doctype(&mut self, doctype: Doctype<'_>) -> Result<&mut Self, WriteError> {
        self.write(|composer| composer.doctype(doctype))
    }

    /// Starts an element.
    ///
    /// A string is written as it is, and any prefix in it must be declared by the end of the tag.
    /// A pair of a namespace and a name gets a prefix that is in scope, or else a declaration. In a
    /// pair, the name may have the prefix that you prefer: `(SVG, "svg:rect")`.
    #[inline]
    pub fn start<'n>(&mut self, name: impl Into<NameQuery<'n>>) -> Result<&mut Self, WriteError> {
        self.write(|composer| composer.start(name.into()))
    }

    /// Adds an attribute to the element that has just started. It is named as an element is.
    /// `xmlns` and `xmlns:prefix` declare a namespace.
    ///
    /// A second attribute with the same namespace and local part, by the declarations so far, is refused.
    #[inline]
    pub fn attribute<'n>(
        &mut self,
        name: impl Into<NameQuery<'n>>,
        value: &str,
    ) -> Result<&mut Self, WriteError> {
        self.write(|composer| composer.single_attribute(name.into(), value))
    }

    /// Ends the innermost element. Without content it is written as an empty-element tag.
    #[inline]
    pub fn end(&mut self) -> Result<&mut Self, WriteError> {
        self.write(Composer::end)
    }

    /// Writes text. Outside the root element it can only be white space, which is dropped.
    #[inline]
    pub fn text(&mut self, text: &str) -> Result<&mut Self, WriteError> {
        self.write(|composer| composer.char_data(text))
    }

    /// Writes text in a CDATA section, which is interrupted for whatever a section cannot hold.
    pub fn cd_sect(&mut self, text: &str) -> Result<&mut Self, WriteError> {
        self.write(|composer| composer.cd_sect(text))
    }

    /// Writes a reference to an entity that the DTD declares, or may declare in an external part.
    pub fn entity_ref(&mut self, name: &str) -> Result<&mut Self, WriteError> {
        self.write(|composer| composer.entity_ref(name))
    }

    /// Writes a comment.
    pub fn comment(&mut self, text: &str) -> Result<&mut Self, WriteError> {
        self.write(|composer| composer.comment(text))
    }

    /// Writes a processing instruction.
    pub fn pi(&mut self, target: &str, data: &str) -> Result<&mut Self, WriteError> {
        self.write(|composer| composer.pi(target, data))
    }

    /// Writes a whole element.
    pub fn element(&mut self, element: &OwnedElement) -> Result<&mut Self, WriteError> {
        self.write(|composer| composer.element(element))
    }

    /// Writes an event of a [`Reader`](crate::Reader).
    ///
    /// Names keep their prefixes, and get any declaration that was on a tag that you have left out.
    /// [`Event::Dtd`] writes the document type declaration as it was read. A default is written
    /// unless the internal subset gives it.
    pub fn event(&mut self, event: Event<'_>) -> Result<&mut Self, WriteError> {
        self.write(|composer| match event {
            Event::Dtd(dtd) => composer.doctype_of(dtd),
            Event::Start(tag) => composer.start_tag(tag),
            Event::End(_) => composer.end(),
            Event::Text(text) => composer.char_data(text),
            Event::ElementContentSpace(space) => composer.element_content_space(space),
            Event::Comment(text) => composer.comment(text),
            Event::Pi { target, data } => composer.pi(target, data),
            Event::SkippedEntity(name) => composer.entity_ref(name),
        })
    }

    /// Sends all that has been written to the output, and flushes that. It ends any start-tag.
    pub fn flush(&mut self) -> Result<(), WriteError> {
        self.composer.end_start_tag()?;
        self.send(0)?;
        Ok(self.sink.flush().inspect_err(|_| self.limit = 0)?)
    }

    /// Ends the elements that are open, flushes the output, and gives it back. It is an error if
    /// there is no root element.
    pub fn finish(mut self) -> Result<W, WriteError> {
        self.composer.finish()?;
        self.send(0)?;
        Ok(self.sink.finish()?)
    }

    #[inline(always)]
    fn write(&mut self, write: impl FnOnce(&mut Composer) -> Outcome) -> Outcome<&mut Self> {
        if self.composer.text.len() >= self.limit && !self.composer.is_in_tag() {
            self.send(HELD_BACK)?;
        }
        write(&mut self.composer)?;
        Ok(self)
    }

    #[cold]
    fn send(&mut self, held_back: usize) -> io::Result<()> {
        self.sink.is_sound()?;
        let Composer { text, indenter, .. } = &mut self.composer;
        let sent = match indenter {
            Some(indenter) => {
                let length = text.floor_char_boundary(text.len().saturating_sub(held_back));
                indenter.drain(text, length, |piece| self.sink.send(piece))
            }
            None => self.sink.send(text).map(|()| text.clear()),
        };
        sent.inspect_err(|_| self.limit = 0)
    }
}

impl<W> fmt::Debug for Writer<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").field("depth", &self.composer.depth()).finish_non_exhaustive()
    }
}
