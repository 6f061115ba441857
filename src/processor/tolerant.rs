//! A tree for any text, however broken.

use std::{borrow::Cow, fmt, sync::Arc};

use foldhash::{HashMap, HashSet};

use super::{EntityKind, Processor, Source, source::Loaded, whole};
use crate::{
    constraints::{Context, Settings},
    diagnostic::{Error, Report},
    dtd::{Declaration, Dtd, Mention, Symbol},
    infoset::Texts,
    mistakes::trees::{SoundParts, context_at, recovered, tags_pair_up, written_subset},
    pass::{self, Driver, ExternalEntities, Goal},
    syntax::{self, DoctypeDecl, Node, storage::Record},
    text::{Encoding, File, Location, Place, Span, TextRef},
};

pub(super) enum Tree<'t> {
    Document(syntax::Document<'t>),
    ExtSubset(syntax::ExtSubset<'t>),
    ExtParsedEnt(syntax::ExtParsedEnt<'t>),
    Recovered(syntax::Recovered<'t>),
}

impl Tree<'_> {
    /// The records of its content, and its document type declaration.
    fn content(&self) -> (&[Record], Option<&DoctypeDecl<'_>>) {
        match self {
            Self::Document(tree) => (&tree.records, tree.prolog.doctype_decl.as_ref()),
            Self::ExtSubset(_) => (&[], None),
            Self::ExtParsedEnt(tree) => (&tree.content.records, None),
            Self::Recovered(tree) => (&tree.content.records, tree.doctype_decl.as_ref()),
        }
    }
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
    external_entities: ExternalEntities,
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
    pub has_encoding_fault: bool,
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
    /// gives them. [`validate_sound_parts`](Processor::validate_sound_parts) adds to them.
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

    /// What stands around a cursor, and what is being typed there. The cursor may be at the very
    /// end of the text. An offset beyond that, or inside a character, is moved back.
    ///
    /// ```
    /// use xmlgram::{Processor, syntax::Typing};
    ///
    /// let text = "<!DOCTYPE memo [<!ELEMENT memo (to, from, body)>]><memo><to>Ann</to><fr";
    /// let draft = Processor::new().parse_tolerant(text)?;
    /// let context = draft.context_at(text.len());
    /// assert_eq!((context.typing, context.word.text()), (Typing::StartTagName, "fr"));
    ///
    /// let parent = context.open_elements.last().unwrap().name().text();
    /// let parent = draft.dtd().unwrap().element_type(parent).unwrap();
    /// assert_eq!(parent.after(context.earlier_siblings).unwrap().elements, ["from"]);
    /// # Ok::<(), xmlgram::Error>(())
    /// ```
    pub fn context_at(&self, offset: usize) -> syntax::Context<'_> {
        context_at(self.syntax(), offset, |name| Some(self.texts().included(name)?.1))
    }

    /// The IDs that the sound tags of its content and its external entities give.
    pub fn ids(&self) -> impl Iterator<Item = &str> {
        let mut ids = Vec::new();
        let mut found = |it| match Mention::symbol(&it) {
            Symbol::Id(id) if it.is_declaration() => ids.push(id),
            _ => {}
        };
        self.texts().in_own_content(&mut found);
        self.texts().in_external_entities(&mut found);
        ids.into_iter()
    }

    pub(crate) fn texts(&self) -> Texts<'_> {
        let (records, doctype) = self.tree().content();
        let own = TextRef::of_file(self.text(), &self.file);
        Texts { own, records, doctype, dtd: self.dtd(), external_entities: &self.external_entities }
    }

    /// Itself, if it is all that was asked of it.
    pub(super) fn accepted(self, processor: &Processor) -> Result<Self, Error> {
        let is_accepted = self.report.verdict().is_accepted(processor.accepts_invalid);
        if is_accepted { Ok(self) } else { Err(Error::new(self.report)) }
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
    let settings = &processor.settings;
    let mut loaded = source.load_broken(settings).map_err(|cx| Error::new(cx.log.finish()))?;
    let reading = Reading {
        kind,
        settings: settings.clone(),
        encoding: loaded.opening.encoding,
        has_byte_order_mark: loaded.opening.mark > 0,
        has_encoding_fault: loaded.has_encoding_fault(),
        original: loaded.original.take(),
    };
    Ok(match kind {
        EntityKind::Document => with_content(processor, Goal::Document, loaded, reading),
        EntityKind::ExtParsedEnt => with_content(processor, Goal::ExtParsedEnt, loaded, reading),
        EntityKind::ExtSubset => subset(processor, loaded, reading),
    })
}

fn subset<'a>(processor: &Processor, loaded: Loaded<'a>, reading: Reading) -> Tolerant<'a> {
    let (text, path) = (loaded.text.clone(), loaded.path.clone());
    let mut cx = Context::new(processor.settings.clone(), loaded.opening.declares_1_1);
    cx.log.validates_broken_text = processor.validates_sound_parts;
    let read = whole::read_subset(&mut cx, loaded);
    let (mut included, mut declarations) = (HashSet::default(), HashMap::default());
    if let Some((dtd, source)) = &read {
        let offset = |place: &Place| Arc::ptr_eq(&place.source, source).then(|| place.span.start());
        included.extend(dtd.included_sections.iter().filter_map(offset));
        let all = dtd.declarations.iter().enumerate();
        declarations.extend(all.filter_map(|(index, it)| Some((offset(&it.written)?, index))));
    }
    let parsed = Parsed::new(text, |text| {
        Tree::ExtSubset(written_subset(cx.file_input(text), |at| included.contains(&at)))
    });
    let file = File::new(path, cx.differences.line_ends);
    let dtd = read.map(|(dtd, _)| Arc::new(dtd));
    cx.lacks_declarations |= dtd.as_ref().is_some_and(|dtd| !dtd.is_complete());
    let (report, external_entities) =
        (finish(&mut cx, &parsed, &file, dtd.as_deref()), Default::default());
    Tolerant { parsed, file, reading, dtd, external_entities, declarations, report }
}

fn with_content<'a>(
    processor: &Processor,
    goal: Goal,
    loaded: Loaded<'a>,
    reading: Reading,
) -> Tolerant<'a> {
    let (mut cx, file) = whole::start(&processor.settings, &loaded);
    cx.log.validates_broken_text = processor.validates_sound_parts;
    let (matching, mut outcome) = (cx.matching, None);
    let mut driver = Driver::new(cx, goal, processor.shared_dtds.clone(), ());
    let parsed = Parsed::new(loaded.text, |text| {
        let input = driver.cx().file_input(text);
        let (tree, checked) =
            (driver.check_whole(text, &file, loaded.bad_bytes), driver.take_checked());
        outcome = Some((checked.dtd, checked.external_entities));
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
    let (dtd, external_entities) = outcome.expect("it was checked as its tree was made");
    let (report, declarations) =
        (finish(driver.cx(), &parsed, &file, dtd.as_deref()), Default::default());
    Tolerant { parsed, file, reading, dtd, external_entities, declarations, report }
}

/// The report, without the validity errors that may only follow from a fatal one.
fn finish(cx: &mut Context, parsed: &Parsed<'_>, file: &File, dtd: Option<&Dtd>) -> Report {
    if cx.log.needs_sifting() {
        let text = TextRef::of_file(parsed.borrow_owner(), file);
        let (records, doctype) = parsed.borrow_dependent().content();
        let sound_parts = SoundParts::new(text, records, doctype, dtd, cx);
        cx.log.sift_invalid(|error| sound_parts.bear_out(error));
    }
    cx.log.finish()
}
