//! A well-formed document: its text, its syntax tree, and the application's view of it.

use std::{
    borrow::Cow,
    fmt,
    sync::{Arc, OnceLock},
};

use foldhash::HashMap;

use super::{
    Attribute, Element, Node, Texts,
    item::{Item, Position},
};
use crate::{
    constraints::Settings,
    diagnostic::Report,
    dtd::Dtd,
    pass::{ExternalEntities, Inherited, overlay::Overlay},
    spec::Edition,
    syntax::{self, storage::Kind},
    text::{Encoding, File, Location, SourceText, Span, TextRef},
};

type Tree<'t> = Box<syntax::Document<'t>>;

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
    pub(crate) has_namespaces: bool,
    pub(crate) dtd: Option<Arc<Dtd>>,
    pub(crate) external_entities: ExternalEntities,
    pub(crate) overlay: Overlay,
    pub(crate) report: Report,
    pub(crate) surroundings: Option<Box<Surroundings>>,
    /// These two are built when they are first needed.
    pub(crate) parents: OnceLock<Vec<u32>>,
    pub(crate) ids: OnceLock<HashMap<Box<str>, (u32, u32)>>,
}

/// What a document keeps of the stream that its root element was taken from.
pub(crate) struct Surroundings {
    /// Outermost first.
    pub namespaces: Arc<[Inherited]>,
    /// The text again, with its way back to the DTD, if it is part of an internal entity.
    pub derived: Option<Arc<SourceText>>,
}

impl Surroundings {
    pub(crate) fn view<'t>(&'t self, text: TextRef<'t>) -> TextRef<'t> {
        self.derived.as_ref().map_or(text, |copy| text.located_as(copy))
    }
}

impl Document<'_> {
    /// The decoded text of the document entity, without a byte order mark. Spans are offsets in it.
    pub fn text(&self) -> &str {
        self.parsed.borrow_owner()
    }

    /// The lossless syntax tree of the document entity.
    #[inline]
    pub fn syntax(&self) -> &syntax::Document<'_> {
        self.parsed.borrow_dependent()
    }

    /// The root element, as the application sees it.
    pub fn root(&self) -> Element<'_> {
        Element(Item::markup(self, Position::in_document(self.syntax().root)))
    }

    /// The root element, and the comments and processing instructions around it.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = Node<'_>> {
        self.with_inside_root(std::iter::empty())
    }

    /// Every item of the application's view, in document order.
    #[inline]
    pub fn descendants(&self) -> impl DoubleEndedIterator<Item = Node<'_>> {
        self.with_inside_root(self.root().descendants())
    }

    /// Its children, with `inside` after the root element.
    #[inline(always)]
    fn with_inside_root<'d>(
        &'d self,
        inside: impl DoubleEndedIterator<Item = Node<'d>>,
    ) -> impl DoubleEndedIterator<Item = Node<'d>> {
        let (root, tree) = (self.root(), self.syntax());
        // Markup around the root is never in an entity, and the white space there is not text.
        let around = |indices: std::ops::Range<usize>| {
            let nodes = indices
                .filter(|&index| matches!(tree.records[index].kind, Kind::Comment | Kind::Pi));
            nodes.filter_map(|index| Item::markup(self, Position::in_document(index)).node())
        };
        let after = root.0.partner().index() + 1;
        around(0..tree.root)
            .chain([Node::Element(root)])
            .chain(inside)
            .chain(around(after..tree.records.len()))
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

    /// The first element that has `id` in an attribute declared as `ID`, or in `xml:id`.
    pub fn element_by_id(&self, id: &str) -> Option<Element<'_>> {
        let matching = self.settings.matching;
        let ids = self.ids.get_or_init(|| {
            let (mut ids, attributes) =
                (HashMap::default(), self.root().elements().flat_map(|it| it.attributes()));
            let is_id = |it: &Attribute<'_>| {
                it.name() == "xml:id" || it.definition().is_some_and(|it| it.attribute_type.is_id())
            };
            for id in attributes.filter(is_id) {
                // An `xml:id` is normalized as an ID even if it is not declared as one.
                let value = id.value().trim_matches(' ');
                let Position { inclusion, index } = id.element().0.at();
                ids.entry(matching.key(value).into()).or_insert((inclusion, index));
            }
            ids
        });
        let &(inclusion, index) = ids.get(&*matching.key(id))?;
        Some(Element(Item::markup(self, Position { inclusion, index })))
    }

    /// What its DTD declares, as far as that was read.
    pub fn dtd(&self) -> Option<&Dtd> {
        self.dtd.as_deref()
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

    /// The file, line and column of a node of its [syntax tree](Self::syntax), of an entity that it
    /// includes, or of a declaration in its DTD; `None` for a node of any other text.
    ///
    /// ```
    /// let document = xmlgram::parse("<!DOCTYPE a [<!ENTITY e '<b/>'>]><a>&e;</a>")?;
    /// let b = document.root().child("b").unwrap().syntax();
    /// assert_eq!(document.location_of(b.name()).unwrap().column(), 27);
    /// # Ok::<(), xmlgram::Error>(())
    /// ```
    pub fn location_of<'t>(&self, node: impl Into<syntax::Node<'t>>) -> Option<Location> {
        self.texts().location_of(node.into())
    }

    /// The file, line and column of a span from its [syntax tree](Self::syntax); `None` if the span
    /// plainly is not one, because it does not fit the text or would cut a word.
    #[deprecated(
        note = "a span does not know its text, so one from an entity or a declaration may get a wrong place; use `location_of`"
    )]
    pub fn locate(&self, span: Span) -> Option<Location> {
        let text = self.text_ref();
        let cuts_word = |at: usize| {
            text.text[..at].ends_with(char::is_alphabetic)
                && text.text[at..].starts_with(char::is_alphabetic)
        };
        text.text
            .get(span.range())
            .filter(|_| !cuts_word(span.start()) && !cuts_word(span.end()))
            .map(|_| text.locate(span))
    }

    /// The namespace declarations around its root element, outermost first.
    pub(crate) fn inherited_namespaces(&self) -> &[Inherited] {
        self.surroundings.as_ref().map_or(&[], |it| &it.namespaces)
    }

    pub(crate) fn text_ref(&self) -> TextRef<'_> {
        let text = TextRef::of_file(self.text(), &self.file);
        self.surroundings.as_ref().map_or(text, |it| it.view(text))
    }

    pub(crate) fn texts(&self) -> Texts<'_> {
        Texts {
            own: self.text_ref(),
            records: &self.syntax().records,
            doctype: self.syntax().prolog.doctype_decl.as_ref(),
            dtd: self.dtd(),
            external_entities: &self.external_entities,
        }
    }
}

impl fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document").field("file", &self.file.path).finish_non_exhaustive()
    }
}
