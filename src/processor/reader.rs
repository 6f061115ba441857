//! The pull reader.

use std::fmt;

use super::{Processor, Source, stream::Window};
use crate::{
    diagnostic::{Error, Report},
    infoset::Event,
    pass::{Driver, Events, Goal},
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
    driver: Driver<Events>,
    /// How many events of the driver's last step have been given.
    given: usize,
    /// For text that is not in the window as the application is to see it.
    scratch: String,
}

impl<'a> Reader<'a> {
    pub(super) fn new(processor: &Processor, source: Source<'a>) -> Self {
        let (window, driver) = Window::open(processor, source, Goal::Document, Events::default());
        Self { window, driver, given: 0, scratch: String::new() }
    }

    /// The next event, or `None` at the end of a document that is all that was asked of it.
    ///
    /// A fatal error, an unreadable file or a limit is an error at once, and no event follows it
    /// (§1.2). An invalid document gives all its events, and then the error.
    #[inline(always)]
    pub fn next_event(&mut self) -> Result<Option<Event<'_>>, Error> {
        if self.given == self.driver.listener.pending.len() && !self.advance()? {
            return Ok(None);
        }
        self.given += 1;
        let view = self.driver.view(self.window.text());
        Ok(Some(Event::new(view, self.driver.listener.pending[self.given - 1], &mut self.scratch)))
    }

    /// Checks on until there are events, and says whether there are.
    #[inline(never)]
    fn advance(&mut self) -> Result<bool, Error> {
        while self.driver.cx().log.is_sound() {
            self.given = 0;
            self.driver.listener.clear();
            let has_moved = self.driver.step(self.window.text(), None);
            if !self.driver.listener.pending.is_empty() {
                return Ok(true);
            }
            if !has_moved && !self.window.advance(&mut self.driver) {
                break;
            }
        }
        let report = self.driver.report();
        if report.verdict().is_ok() { Ok(false) } else { Err(Error::new(report)) }
    }

    /// Where the last event is written. The DTD has no one place.
    pub fn location(&self) -> Option<Location> {
        let event = self.driver.listener.pending.get(self.given.checked_sub(1)?)?;
        let view = self.driver.view(self.window.text());
        Some(view.text.locate(view.span(*event)?))
    }

    /// Checks what is left of the document, and reports on the whole of it.
    pub fn finish(mut self) -> Report {
        loop {
            while self.driver.step(self.window.text(), None) {
                self.driver.listener.clear();
            }
            if !self.window.advance(&mut self.driver) {
                return self.driver.report();
            }
        }
    }
}

impl fmt::Debug for Reader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").finish_non_exhaustive()
    }
}
