//! Takes the nodes of a document through the constraints, one at a time.
//!
//! It sees runs of stored nodes and does not care where a run ends, so a whole tree and a window on
//! a stream are checked by the same code.

mod attributes;
mod broken;
mod listener;
mod plan;
mod prolog;
mod references;
mod start_tag;
mod stretch;
mod tag;
mod walker;

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

pub(crate) use listener::{Listed, ListedAttribute, ResolvedName, Told, View};
use plan::Plan;
pub(crate) use tag::{Tag, TagAttribute};
pub(crate) use walker::{Moved, Walker};

use super::{
    Context, Settings,
    advice::Normality,
    namespaces,
    scopes::Scopes,
    syntax_errors,
    validity::{
        attributes::UsedDefaults,
        elements::{ContentStack, Leaf},
        ids::Ids,
    },
    well_formedness::{nesting::OpenElements, top_level::TopLevel},
};
use crate::{
    dtd::Dtd,
    entities::{Entity, ParsedEntity},
    productions::recovery::Opener,
    spec::{Code, LineEnds},
    syntax::{
        DoctypeDecl,
        storage::{Kind, Record},
    },
    text::{Location, Place, Span, TextRef},
};

/// What the whole text should be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    Document,
    ExtParsedEnt,
}

impl Goal {
    pub(crate) fn opener(self) -> Opener {
        match self {
            Self::Document => Opener::XmlDecl,
            Self::ExtParsedEnt => Opener::TextDecl,
        }
    }
}

/// A run of nodes, with the character data around them.
#[derive(Clone, Copy)]
pub(crate) struct Fragment<'t> {
    pub text: TextRef<'t>,
    pub span: Span,
    pub records: &'t [Record],
    /// The document type declaration among them, if it has been parsed already.
    pub doctype: Option<&'t DoctypeDecl<'t>>,
}

impl<'t> Fragment<'t> {
    #[inline(always)]
    fn of_entity(parsed: &'t ParsedEntity) -> Self {
        let text = parsed.source.view();
        let span = Span::new(parsed.start, text.text.len());
        Self { text, span, records: &parsed.records, doctype: None }
    }
}

/// How far a fragment has been taken.
#[derive(Clone, Copy, Default)]
struct Cursor {
    index: usize,
    offset: usize,
    /// Text before this offset is known to have no line ends but line feeds.
    normalized_up_to: usize,
}

/// What follows from markup other than a tag.
#[derive(Clone, Copy)]
enum Step {
    Nothing,
    Tell(Told),
    /// A reference to an entity that is to be included.
    Enter(Span),
}

/// What checking a document has found out, to go over it again without reading anything.
#[derive(Clone)]
pub(crate) struct Learned {
    pub dtd: Option<Arc<Dtd>>,
    settings: Arc<Settings>,
    declares_1_1: bool,
    loaded: HashMap<usize, Option<Arc<ParsedEntity>>>,
}

struct Pass {
    cx: Context,
    goal: Goal,
    /// Empty, if the document has none.
    dtd: Arc<Dtd>,
    has_dtd: bool,
    doctype_name: Option<Place>,
    top_level: TopLevel,
    open: OpenElements,
    scopes: Scopes,
    content: ContentStack,
    ids: Ids,
    used_defaults: UsedDefaults,
    normality: Normality,
    tag: tag::TagState,
    /// Someone wants to be told of every attribute and its value.
    has_listener: bool,
    /// Those of the text that a listener was last told of; none if they are normalized already.
    line_ends: Option<LineEnds>,
    plan: Plan,
    /// The external general entities that have been asked for, by id.
    loaded: HashMap<usize, Option<Arc<ParsedEntity>>>,
    /// The entities that have had a fatal error, which including them again would repeat.
    broken: HashSet<usize>,
    /// The entity that [`Step::Enter`] is about.
    entering: Option<(Arc<Entity>, Arc<ParsedEntity>)>,
    open_cdata: Option<Location>,
    /// The text has ended inside markup, so it is no news that elements are left open.
    cut_off: bool,
}

impl Pass {
    fn new(cx: Context, goal: Goal, has_listener: bool) -> Self {
        Self {
            dtd: Arc::new(Dtd::new(cx.matching)),
            plan: Plan::new(&cx, None, has_listener),
            cx,
            goal,
            has_dtd: false,
            doctype_name: None,
            top_level: TopLevel::default(),
            open: OpenElements::default(),
            scopes: Scopes::default(),
            content: ContentStack::default(),
            ids: Ids::default(),
            used_defaults: UsedDefaults::default(),
            normality: Normality::default(),
            tag: tag::TagState::default(),
            has_listener,
            line_ends: None,
            loaded: HashMap::default(),
            broken: HashSet::default(),
            entering: None,
            open_cdata: None,
            cut_off: false,
        }
    }

    #[inline(always)]
    fn is_validating(&self) -> bool {
        self.plan.is_typed && self.cx.log.validating()
    }

    #[inline(always)]
    fn is_outside_root(&self) -> bool {
        self.open.depth() == 0 && self.goal == Goal::Document
    }

    /// An element's content is at its end.
    #[inline(always)]
    fn end(&mut self, text: TextRef<'_>, tag: Span) {
        if self.plan.examines_text {
            self.normality.restart();
            if self.is_validating() {
                self.content.content_complete(&mut self.cx.log, &self.dtd, text, tag);
            }
        }
    }

    /// Forgets the elements deeper than `depth`. It is apart from [`Pass::end`] so that a listener
    /// can still ask about them.
    #[inline(always)]
    fn leave(&mut self, depth: usize) {
        self.open.truncate(depth);
        self.scopes.truncate(depth);
        if self.plan.is_typed {
            self.content.truncate(depth);
        }
    }

    #[inline(always)]
    fn char_data(&mut self, text: TextRef<'_>, span: Span) {
        if self.is_outside_root() {
            self.top_level.char_data(&mut self.cx, text, span);
        } else if self.plan.examines_text && !self.is_plain_text(text, span) {
            self.examine_text(text, span);
        }
    }

    /// Whether nothing can be wrong with it, as with nearly all text.
    #[inline(always)]
    fn is_plain_text(&self, text: TextRef<'_>, span: Span) -> bool {
        !self.cx.checks_normalization() && self.content.admits(self.cx.standalone, text, span)
    }

    #[inline(never)]
    fn examine_text(&mut self, text: TextRef<'_>, span: Span) {
        if self.is_validating() {
            self.content.char_data(&mut self.cx, &self.dtd, text, span);
        }
        self.check_normalization(text, span);
    }

    #[inline]
    fn check_normalization(&mut self, text: TextRef<'_>, span: Span) {
        if self.cx.checks_normalization() {
            self.normality.written(&mut self.cx.log, text, span);
        }
    }

    /// Content other than elements and character data must be allowed where it stands.
    fn leaf(&mut self, text: TextRef<'_>, span: Span, leaf: Leaf) {
        if self.is_validating() {
            self.content.leaf(&mut self.cx.log, &self.dtd, (text, span), leaf);
        }
    }

    #[inline(never)]
    fn other_markup(&mut self, fragment: &Fragment<'_>, index: usize) -> Step {
        let record = fragment.records[index];
        let (text, span) = (fragment.text, record.span);
        if matches!(record.kind, Kind::Comment | Kind::Pi | Kind::Doctype) {
            self.check_normalization(text, span);
            self.normality.restart();
        }
        match record.kind {
            Kind::EntityRef | Kind::CharRef => self.reference(text, record.reference(text.text)),
            Kind::Comment => {
                self.leaf(text, span, Leaf::Markup("a comment"));
                Step::Tell(Told::Comment(span))
            }
            Kind::Pi => {
                self.leaf(text, span, Leaf::Markup("a processing instruction"));
                namespaces::no_colon_in_name(
                    &mut self.cx,
                    text,
                    record.pi(text.text).target(),
                    "the target",
                );
                Step::Tell(Told::Pi(index as u32))
            }
            Kind::CdSect | Kind::CDataStart | Kind::CDataMore | Kind::CDataEnd => {
                self.cdata(text, record, index)
            }
            Kind::Declaration => self.declaration(text, span),
            Kind::Doctype => self.doctype(fragment, span),
            Kind::Error(salvage) => self.broken_markup(text, span, salvage),
            Kind::STag | Kind::EmptyElemTag | Kind::ETag | Kind::Attribute => Step::Nothing,
        }
    }

    fn cdata(&mut self, text: TextRef<'_>, record: Record, index: usize) -> Step {
        let data = record.c_data();
        let opener = Span::new(record.span.start(), data.start());
        let (starts, ends) = (opener.len() > 0, data.end() < record.span.end());
        if starts {
            self.normality.restart();
            self.leaf(text, opener, Leaf::Escaped("a CDATA section"));
            if self.is_outside_root() {
                self.top_level.content(&mut self.cx, text, opener, "a CDATA section");
            }
        }
        self.check_normalization(text, data);
        if ends {
            self.normality.restart();
            self.open_cdata = None;
        } else if starts {
            self.open_cdata = Some(text.locate(opener));
        }
        if data.len() == 0 { Step::Nothing } else { Step::Tell(Told::CData(index as u32)) }
    }

    /// At the end of an entity's text: `code` is the error of leaving an element open there.
    fn nothing_left_open(&mut self, text: TextRef<'_>, code: Code) {
        match (self.open_cdata.take(), std::mem::take(&mut self.cut_off)) {
            (Some(start), _) => syntax_errors::unclosed_cdata(&mut self.cx, start),
            (None, false) => self.open.all_closed(&mut self.cx, text, code, text.text.len()),
            (None, true) => {}
        }
    }
}
