//! A tree for any text, however broken.

use std::{borrow::Cow, fmt, path::Path, sync::Arc};

use foldhash::{HashMap, HashSet};

use super::{EntityKind, Processor, Source, source::Loaded, whole};
use crate::{
    constraints::Settings,
    diagnostic::{Error, Report},
    dtd::{Declaration, Dtd},
    mistakes::trees::{recovered, tags_pair_up, written_subset},
    pass::{self, Driver, Goal},
    productions::Plain,
    syntax::{self, Node},
    text::{Encoding, File, Location, Place, Span, TextRef},
};

pub(super) enum Tree<'t> {
    Document(syntax::Document<'t>),
    ExtSubset(syntax::ExtSubset<'t>),
    ExtParsedEnt(syntax::ExtParsedEnt<'t>),
    Recovered(syntax::Recovered<'t>),
}

self_cell::self_cell!(
    struct Parsed<'a> {
        owner: Cow<'a, str>,
        #[covariant]
        dependent: Tree,
    }
);

/// A text that may be broken, with a report on it and a tree that covers every byte.
///
/// It is not a [`Document`](crate::Document), and offers no application's view: a processor must not
/// pass on the data of a text that is not well-formed.
///
/// ```
/// use xmlgram::{Processor, Verdict, syntax::Node};
///
/// let draft = Processor::new().parse_tolerant("<list><item>one</list>")?;
/// assert_eq!(draft.report().verdict(), Verdict::NotWellFormed);
/// let Node::Element(list) = draft.syntax().children()[0].node else { panic!() };
/// assert_eq!(list.name().text(), "list");
/// # Ok::<(), xmlgram::Error>(())
/// ```
pub struct Tolerant<'a> {
    parsed: Parsed<'a>,
    pub(super) file: File,
    pub(super) reading: Reading,
    pub(super) dtd: Option<Arc<Dtd>>,
    /// The index in the DTD of each declaration in the text, by its offset.
    declarations: HashMap<usize, usize>,
    report: Report,
}

/// How a text was read. An edit is written and checked in the same way.
pub(super) struct Reading {
    pub kind: EntityKind,
    pub settings: Arc<Settings>,
    pub encoding: Encoding,
    pub has_byte_order_mark: bool,
    /// Its bytes, if encoding its text again might not give them back.
    pub original: Option<Box<[u8]>>,
}

impl Tolerant<'_> {
    /// The decoded text, without a byte order mark. Bytes that are illegal in its encoding are in
    /// the report, and stand here as U+FFFD.
    pub fn text(&self) -> &str {
        self.parsed.borrow_owner()
    }

    /// The root of the tree.
    ///
    /// For a document or a general entity it is a [`Node::Recovered`], unless the text matches its
    /// production and its tags pair up. For a DTD it is always a [`Node::ExtSubset`]. Only the
    /// [`report`](Self::report) tells whether the text is well-formed.
    pub fn syntax(&self) -> Node<'_> {
        match self.tree() {
            Tree::Document(tree) => tree.into(),
            Tree::ExtSubset(tree) => tree.into(),
            Tree::ExtParsedEnt(tree) => tree.into(),
            Tree::Recovered(tree) => Node::Recovered(tree),
        }
    }

    /// The verdict and the diagnostics, as [`Processor::check_as`](crate::Processor::check_as)
    /// gives them.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// What could be read of its DTD.
    pub fn dtd(&self) -> Option<&Dtd> {
        self.dtd.as_deref()
    }

    /// The expanded, typed form of a declaration in the tree of an external subset; `None` for any
    /// other node, and for a declaration that could not be read.
    pub fn declaration<'t>(&self, node: impl Into<Node<'t>>) -> Option<&Declaration> {
        let node = node.into();
        let read = &self.dtd()?.declarations[*self.declarations.get(&node.span().start())?];
        let is_whole = read.written.span == node.span() || matches!(node, Node::UnexpandedDecl(_));
        (is_whole && node.is_in(self.text()) && !matches!(node, Node::ExtSubset(_))).then_some(read)
    }

    /// The encoding that it was read in. Text that was given decoded counts as UTF-8.
    pub fn encoding(&self) -> Encoding {
        self.reading.encoding
    }

    /// The file, line and column of a span from its tree; `None` for any other span that does not
    /// fit its text.
    pub fn locate(&self, span: Span) -> Option<Location> {
        let text = TextRef::of_file(self.text(), &self.file);
        self.text().get(span.range()).map(|_| text.locate(span))
    }

    /// Itself, if it is all that was asked of it.
    pub(super) fn accepted(self) -> Result<Self, Error> {
        if self.report.verdict().is_ok() { Ok(self) } else { Err(Error::new(self.report)) }
    }

    pub(super) fn tree(&self) -> &Tree<'_> {
        self.parsed.borrow_dependent()
    }
}

impl fmt::Debug for Tolerant<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tolerant").field("file", &self.file.path).finish_non_exhaustive()
    }
}

pub(super) fn parse<'a>(
    processor: &Processor,
    kind: EntityKind,
    source: Source<'a>,
) -> Result<Tolerant<'a>, Error> {
    let (settings, path) = (&processor.settings, source.path.clone());
    let mut loaded = source.load_broken(settings).map_err(|cx| Error::new(cx.log.finish()))?;
    let reading = Reading {
        kind,
        settings: settings.clone(),
        encoding: loaded.opening.encoding,
        has_byte_order_mark: loaded.opening.mark > 0,
        original: loaded.original.take(),
    };
    Ok(match kind {
        EntityKind::Document => with_content(processor, Goal::Document, loaded, path, reading),
        EntityKind::ExtParsedEnt => {
            with_content(processor, Goal::ExtParsedEnt, loaded, path, reading)
        }
        EntityKind::ExtSubset => subset(loaded, path, reading),
    })
}

fn subset(loaded: Loaded<'_>, path: Arc<Path>, reading: Reading) -> Tolerant<'_> {
    let (text, settings) = (loaded.text.clone(), &reading.settings);
    let (report, read) = whole::read_subset(settings, loaded, path.clone());
    let (mut included, mut declarations) = (HashSet::default(), HashMap::default());
    if let Some((dtd, source)) = &read {
        let offset = |place: &Place| Arc::ptr_eq(&place.source, source).then(|| place.span.start());
        included.extend(dtd.included_sections.iter().filter_map(offset));
        let all = dtd.declarations.iter().enumerate();
        declarations.extend(all.filter_map(|(index, it)| Some((offset(&it.written)?, index))));
    }
    let edition = report.edition();
    let parsed = Parsed::new(text, |text| {
        let input = Plain::trusted(text, 0, edition).nesting_up_to(settings.limits.group_depth);
        Tree::ExtSubset(written_subset(input, |at| included.contains(&at)))
    });
    let file = File::new(path, edition.differences().line_ends);
    let dtd = read.map(|(dtd, _)| Arc::new(dtd));
    Tolerant { parsed, file, reading, dtd, declarations, report }
}

fn with_content<'a>(
    processor: &Processor,
    goal: Goal,
    loaded: Loaded<'a>,
    path: Arc<Path>,
    reading: Reading,
) -> Tolerant<'a> {
    let (cx, file) = whole::start(&processor.settings, &loaded, path);
    let (matching, mut outcome) = (cx.matching, None);
    let parsed = Parsed::new(loaded.text, |text| {
        let input = cx.file_input(text);
        let mut driver = Driver::new(cx, goal, processor.shared_dtds.clone(), ());
        let (tree, checked) =
            (driver.check_whole(text, &file, loaded.bad_bytes), driver.take_checked());
        outcome = Some((checked.report, checked.dtd));
        match (tree.filter(|_| tags_pair_up(text, &checked.records, matching)), checked.records) {
            (Some(pass::Tree::Document(tree)), records) => {
                Tree::Document(syntax::Document { records, ..*tree })
            }
            (Some(pass::Tree::ExtParsedEnt(mut tree)), records) => {
                tree.content.records = records;
                Tree::ExtParsedEnt(*tree)
            }
            (None, records) => Tree::Recovered(recovered(input, &records, goal.opener(), matching)),
        }
    });
    let (report, dtd) = outcome.expect("it was checked as its tree was made");
    Tolerant { parsed, file, reading, dtd, declarations: HashMap::default(), report }
}
