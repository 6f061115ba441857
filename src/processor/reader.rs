//! The pull reader.

use std::fmt;

use super::{Processor, Source, stream::Window};
use crate::{
    constraints::{Goal, Step, Walker},
    diagnostic::{Error, Report},
    infoset::Event,
    text::Location,
};

/// Reads a document of any size as events, checking it on the way.
///
/// Its memory follows the depth, the DTD, the IDs and the longest tag, not the document's length.
///
/// ```
/// use xmlgram::{Processor, Source, infoset::Event};
///
/// let bytes = "<log><entry level='warn'/><entry level='info'/></log>".as_bytes();
/// let mut reader = Processor::new().reader(Source::reader(bytes));
/// let mut levels = Vec::new();
/// while let Some(event) = reader.next_event()? {
///     if let Event::Start(tag) = event {
///         levels.extend(tag.attribute("level").map(str::to_owned));
///     }
/// }
/// assert_eq!(levels, ["warn", "info"]);
/// # Ok::<(), xmlgram::Error>(())
/// ```
pub struct Reader<'a> {
    window: Window<'a>,
    walker: Walker,
    last: Step,
}

impl<'a> Reader<'a> {
    pub(super) fn new(processor: &Processor, source: Source<'a>) -> Self {
        let (window, walker) = Window::open(processor, source, Goal::Document, true);
        Self { window, walker, last: Step::Nothing }
    }

    /// The next event, or `None` at the end of a document that is all that was asked of it.
    ///
    /// A fatal error, an unreadable file or a limit is an error at once, and no event follows it
    /// (§1.2). An invalid document gives all its events, and then the error.
    #[inline]
    pub fn next_event(&mut self) -> Result<Option<Event<'_>>, Error> {
        let step = loop {
            match self.walker.next(&self.window.fragment()) {
                _ if !self.walker.is_sound() => return self.stop(),
                Some(step) if step.is_event() => break step,
                Some(_) => {}
                None if self.window.advance(&mut self.walker) => {}
                None => return self.stop(),
            }
        };
        self.last = step;
        Ok(Event::new(&self.walker, &self.window.fragment(), step))
    }

    #[cold]
    fn stop(&mut self) -> Result<Option<Event<'_>>, Error> {
        self.last = Step::Nothing;
        let report = self.walker.report();
        if report.verdict().is_ok() { Ok(None) } else { Err(Error::new(report)) }
    }

    /// Where the last event is written. The DTD has no one place.
    pub fn location(&self) -> Option<Location> {
        Some(self.walker.text(self.window.text()).locate(self.last.span()?))
    }

    /// Checks what is left of the document, and reports on the whole of it.
    pub fn finish(mut self) -> Report {
        loop {
            self.walker.run(&self.window.fragment());
            if !self.window.advance(&mut self.walker) {
                return self.walker.report();
            }
        }
    }
}

impl fmt::Debug for Reader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").finish_non_exhaustive()
    }
}
