//! A well-formed document: its text, its syntax tree, and the application's view of it.

use std::{
    borrow::Cow,
    fmt,
    sync::{Arc, OnceLock},
};

use super::{
    Element, Node,
    index::{Id, Index},
    node::Item,
};
use crate::{
    constraints::{Fragment, Learned, Settings},
    diagnostic::Report,
    dtd::Dtd,
    spec::Edition,
    syntax::{
        self, Misc,
        storage::{Kind, Record},
    },
    text::{Encoding, File, Location, Span, TextRef},
};

type Tree<'t> = syntax::Document<'t>;

self_cell::self_cell!(
    /// A text together with the tree that borrows it.
    pub(crate) struct Parsed<'a> {
        owner: Cow<'a, str>,
        #[covariant]
        dependent: Tree,
    }
);

/// A well-formed document.
///
/// It borrows its text only if it was given a `&str`. From a `String`, bytes or a file it is a
/// `Document<'static>`. It is `Send` and `Sync`.
///
/// ```
/// let document = xmlgram::parse("<a href = 'x&#46;y'/>")?;
/// assert_eq!(document.root().attribute("href"), Some("x.y"));
/// assert_eq!(document.syntax().to_string(), "<a href = 'x&#46;y'/>");
/// # Ok::<(), xmlgram::Error>(())
/// ```
pub struct Document<'a> {
    pub(crate) parsed: Parsed<'a>,
    pub(crate) file: File,
    pub(crate) encoding: Encoding,
    pub(crate) has_byte_order_mark: bool,
    /// Its bytes, if encoding its text again might not give them back.
    pub(crate) original: Option<Box<[u8]>>,
    pub(crate) settings: Arc<Settings>,
    pub(crate) learned: Learned,
    pub(crate) report: Report,
    /// Built when the application's view is first asked for.
    pub(crate) index: OnceLock<Index>,
}

impl Document<'_> {
    /// The lossless syntax tree of the document entity.
    pub fn syntax(&self) -> &syntax::Document<'_> {
        self.parsed.borrow_dependent()
    }

    /// The root element, as the application sees it.
    pub fn root(&self) -> Element<'_> {
        Element(Item { document: self, id: self.index().root })
    }

    /// The root element, and the comments and processing instructions around it.
    pub fn children(&self) -> impl Iterator<Item = Node<'_>> {
        std::iter::successors(Some(Item { document: self, id: 0 }.node()), Node::next_sibling)
    }

    /// Every item of the application's view, in document order.
    pub fn descendants(&self) -> impl DoubleEndedIterator<Item = Node<'_>> {
        (0..self.index().items.len() as Id).map(|id| Item { document: self, id }.node())
    }

    /// The innermost element whose markup in the document entity holds the byte at `offset`.
    ///
    /// ```
    /// let document = xmlgram::parse("<a><b>text</b></a>")?;
    /// assert_eq!(document.element_at(7).unwrap().name(), "b");
    /// # Ok::<(), xmlgram::Error>(())
    /// ```
    pub fn element_at(&self, offset: usize) -> Option<Element<'_>> {
        let holds = |element: &Element<'_>| {
            Node::Element(*element).written_span().is_ok_and(|span| span.contains(offset))
        };
        let root = Some(self.root()).filter(holds);
        std::iter::successors(root, |outer| outer.child_elements().find(holds)).last()
    }

    /// The first element that has `id` in an attribute declared as `ID`.
    pub fn element_by_id(&self, id: &str) -> Option<Element<'_>> {
        let key = self.dtd()?.types.matching().key(id);
        Some(Element(Item { document: self, id: *self.index().ids.get(&*key)? }))
    }

    /// What its DTD declares, as far as that was read.
    pub fn dtd(&self) -> Option<&Dtd> {
        self.learned.dtd.as_deref()
    }

    /// The verdict, and any warnings.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The edition that it was read under.
    pub fn edition(&self) -> Edition {
        self.report.edition()
    }

    /// The encoding that it was read in. Text that was given decoded counts as UTF-8.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// Whether it began with a byte order mark, which is no part of its text.
    pub fn has_byte_order_mark(&self) -> bool {
        self.has_byte_order_mark
    }

    /// The file, line and column of a span from its [syntax tree](Self::syntax); `None` if the span
    /// does not fit its text.
    ///
    /// A span does not know its text. An item that comes from an entity has its spans in that
    /// entity's text, so ask the item for its [`location`](Node::location) instead.
    pub fn locate(&self, span: Span) -> Option<Location> {
        self.text().text.get(span.range()).map(|_| self.text().locate(span))
    }

    pub(crate) fn text(&self) -> TextRef<'_> {
        TextRef::of_file(self.parsed.borrow_owner(), &self.file)
    }

    pub(super) fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::build(self))
    }
}

impl fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document").field("file", &self.file.path).finish_non_exhaustive()
    }
}

/// Hands a tree to the constraint pass: its prolog, its root element, and the rest.
pub(crate) fn fragments(text: TextRef<'_>, tree: &Tree<'_>, mut take: impl FnMut(&Fragment<'_>)) {
    fn stored(misc: &[Misc<'_>]) -> impl Iterator<Item = Record> {
        misc.iter().filter_map(|misc| match *misc {
            Misc::Comment(comment) => Some(comment.into()),
            Misc::Pi(pi) => Some(pi.into()),
            Misc::S(_) => None,
        })
    }
    let (prolog, root) = (&tree.prolog, tree.root.span());
    let doctype = prolog.doctype_decl.as_ref();
    let declaration =
        prolog.xml_decl.map(|declaration| Record::new(Kind::Declaration, declaration.span()));
    let before: Vec<_> = (declaration.into_iter().chain(stored(&prolog.misc)))
        .chain(doctype.map(|doctype| Record::new(Kind::Doctype, doctype.span())))
        .chain(stored(&prolog.misc_after_doctype))
        .collect();
    let after: Vec<_> = stored(&tree.misc).collect();
    let rest = Span::new(root.end(), text.text.len());
    for (span, records) in [(prolog.span(), &before), (root, &tree.root.records), (rest, &after)] {
        take(&Fragment { text, span, records, doctype });
    }
}
