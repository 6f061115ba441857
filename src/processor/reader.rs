//! The pull reader.

use std::{
    fmt,
    io::{self, Read},
    path::Path,
    sync::Arc,
};

use super::{
    Processor, Source,
    pull::Pull,
    source::{Opened, open_file},
    stream::Window,
    subtree,
};
use crate::{
    diagnostic::{Error, Report},
    infoset::{Event, document::Document},
    pass::{Events, Goal, Markup, PendingEvent, SubtreePass},
    text::Location,
};

/// Reads a document of any size as events, checking it on the way.
///
/// Its memory follows the depth, the DTD, the IDs and the longest tag, not the document's length.
/// It may hold any [`Read`], so it cannot move to another thread. A [`FileReader`] can.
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
    input: Box<dyn Read + 'a>,
    pull: Pull,
    /// It is made for the first element that is read as a tree.
    subtrees: Option<Box<SubtreePass>>,
}

/// A [`Reader`] of a file, from [`Processor::file_reader`]. It is `Send`, so it can move to another
/// thread between any two events. It converts into a `Reader`.
pub struct FileReader {
    input: Box<dyn Read + Send>,
    pull: Pull,
    subtrees: Option<Box<SubtreePass>>,
}

/// There is no input if it could not be opened.
fn start<R: Read>(
    processor: &Processor,
    path: Arc<Path>,
    opened: io::Result<Opened<R>>,
) -> (Option<R>, Pull) {
    let (input, window, driver) =
        Window::open(processor, path, opened, Goal::Document, Events::default());
    (input, Pull::new(window, driver, processor.accepts_invalid))
}

impl<'a> Reader<'a> {
    pub(super) fn new(processor: &Processor, source: Source<'a>) -> Self {
        let (input, pull) = start(processor, source.path.clone(), source.open());
        Self { input: input.unwrap_or_else(|| Box::new(io::empty())), pull, subtrees: None }
    }
}

impl FileReader {
    pub(super) fn new(processor: &Processor, path: &Path) -> Self {
        let (file, pull) = start(processor, path.into(), open_file(path));
        let input: Box<dyn Read + Send> = match file {
            Some(file) => Box::new(file),
            None => Box::new(io::empty()),
        };
        Self { input, pull, subtrees: None }
    }
}

impl From<FileReader> for Reader<'_> {
    fn from(FileReader { input, pull, subtrees }: FileReader) -> Self {
        Self { input, pull, subtrees }
    }
}

/// The two readers differ only in the type of their input.
macro_rules! methods {
    () => {
        /// The next event, or `None` at the end of a document that is all that was asked of it.
        ///
        /// A fatal error, an unreadable file or a limit is an error at once, and no event follows it
        /// (§1.2). An invalid document gives all its events, and then the error.
        #[inline(always)]
        pub fn next_event(&mut self) -> Result<Option<Event<'_>>, Error> {
            if !self.pull.advance(&mut self.input)? {
                return Ok(None);
            }
            Ok(Some(self.pull.event()))
        }

        /// The next event together with its place, which for the DTD is the document type
        /// declaration. It is slower than [`next_event`](Self::next_event): if only some tags need
        /// a place, ask [`StartTag::location`](crate::infoset::StartTag::location).
        pub fn next_located_event(&mut self) -> Result<Option<(Event<'_>, Location)>, Error> {
            let has_event = self.pull.advance(&mut self.input)?;
            let location = self.pull.location().filter(|_| has_event);
            Ok(location.map(|location| (self.pull.event(), location)))
        }

        /// Where the last event is written. The DTD has no one place.
        pub fn location(&self) -> Option<Location> {
            match self.pull.last()?.0 {
                PendingEvent::Other(_, Markup::Doctype) => None,
                _ => self.pull.location(),
            }
        }

        /// How many elements have started and not ended. It is 1 after the root's
        /// [`Start`](Event::Start), and 0 again after its [`End`](Event::End).
        pub fn depth(&self) -> usize {
            self.pull.depth()
        }

        /// Reads the element that has just started, as the root of a document of its own. The last
        /// event is then its [`End`](Event::End). If the last event is no [`Start`](Event::Start),
        /// nothing is read and the result is `None`.
        ///
        /// The tree has the stream's DTD, the namespaces that are in scope, and the lines and
        /// columns of the stream's file. Its [text](Document::text) is the element as written, and
        /// its spans count from there. It has no ancestors, and so inherits no `xml:lang` or
        /// `xml:space`. Warnings and validity errors are in the reader's report, not in the tree's.
        pub fn read_element(&mut self) -> Result<Option<Document<'static>>, Error> {
            subtree::read_element(&mut self.pull, &mut self.input, &mut self.subtrees)
        }

        /// Passes over the rest of the innermost open element, which is checked all the same. The
        /// last event is then its [`End`](Event::End). Outside the root element it does nothing.
        pub fn skip_element(&mut self) -> Result<(), Error> {
            self.pull.leave_element(&mut self.input, &mut ())
        }

        /// Checks what is left of the document, and reports on the whole of it.
        pub fn finish(mut self) -> Report {
            self.pull.finish(&mut self.input)
        }
    };
}

impl<'a> Reader<'a> {
    methods!();
}

impl FileReader {
    methods!();
}

impl fmt::Debug for Reader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").finish_non_exhaustive()
    }
}

impl fmt::Debug for FileReader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FileReader").finish_non_exhaustive()
    }
}
