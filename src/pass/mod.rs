//! Takes declarations and content through the constraints, for every caller.
//!
//! A [`Driver`] has the productions match a text, and hands their records to the [`Pass`]. The pass
//! does not care where a run of records ends, so a whole text is just a stream with one window.

mod attribute_values;
mod attributes;
mod content;
mod driver;
mod enabled_checks;
mod events;
mod inclusion;
mod listener;
mod markup;
pub(crate) mod overlay;
mod prolog;
mod references;
mod scanner;
mod scopes;
mod spare;
mod start_tag;
mod subsets;
mod subtree;

use std::sync::{Arc, LazyLock};

pub(crate) use attribute_values::collapse;
pub(crate) use driver::Driver;
use enabled_checks::{EnabledChecks, Wants};
pub(crate) use events::{
    AttributeView, EventView, Events, PendingEvent, ResolvedName, StartTagView,
};
pub(crate) use listener::{Listener, Markup};
pub(crate) use scanner::{Arrived, Goal, Tree};
use scopes::Scopes;
pub(crate) use subsets::{SharedDtds, check_subset};
pub(crate) use subtree::{Inherited, SubtreePass};

use crate::{
    constraints::{
        Context, TagParts,
        validity::{elements::ContentStack, ids::Ids},
        warnings::NfcChecker,
        well_formedness::elements::OpenElements,
    },
    dtd::{Dtd, TypeId},
    entities::{Entity, ParsedEntity},
    mistakes::Recovery,
    syntax::{Prolog, storage::Record},
    text::{
        Location, Matching, Place, SourceText, Span, TextRef,
        hashing::{HashMap, HashSet},
    },
};

/// A run of records, with the character data around them.
#[derive(Clone, Copy)]
pub(crate) struct Fragment<'t> {
    pub text: TextRef<'t>,
    pub span: Span,
    pub records: &'t [Record],
    /// The node of the prolog among them, if it is at hand.
    pub prolog: Option<&'t Prolog<'t>>,
}

impl<'t> Fragment<'t> {
    #[inline(always)]
    fn of_entity(parsed: &'t ParsedEntity) -> Self {
        let text = parsed.source.view();
        Self {
            text,
            span: Span::new(parsed.start, text.text.len()),
            records: &parsed.records,
            prolog: None,
        }
    }
}

/// Why the pass has stopped in a fragment.
#[derive(Clone, Copy)]
enum Pause {
    /// The fragment has ended, or checking has halted.
    Exhausted,
    /// The listener must catch up.
    Listener,
    /// It must, before the elements deeper than this take their namespaces with them.
    Leave(usize),
    /// [`Pass::entering`] is to be included, for the reference that has this index.
    Enter(usize),
}

/// The external general entities that have been asked for, by id.
pub(crate) type ExternalEntities = HashMap<usize, Option<Arc<ParsedEntity>>>;

/// All that is known at some point in a document.
pub(crate) struct Pass {
    cx: Context,
    goal: Goal,
    checks: EnabledChecks,
    shared_dtds: Option<Arc<SharedDtds>>,
    /// Empty, if the document has none.
    dtd: Arc<Dtd>,
    has_dtd: bool,
    doctype_name: Option<Place>,
    open: OpenElements,
    scopes: Scopes,
    content: ContentStack,
    ids: Ids,
    /// The tokenized defaults that some tag has had, by element type and definition. Each is judged
    /// once: it is the same every time, and may be long.
    used_defaults: HashSet<(TypeId, u32)>,
    nfc: NfcChecker,
    tag: TagParts,
    external_entities: ExternalEntities,
    /// The ids of the entities that have had a fatal error, which including them again would repeat.
    broken_entities: HashSet<usize>,
    /// By index in the DTD: the replacement texts that are short, and have passed all the constraints.
    plain_entities: Vec<Option<Arc<SourceText>>>,
    entering: Option<(Arc<Entity>, Arc<ParsedEntity>)>,
    /// The start of a CDATA section whose end is in a later window, or nowhere.
    open_cdata: Option<Location>,
    /// The text has failed to match its production, or an end-tag its start-tag.
    is_broken: bool,
    recovery: Recovery,
}

impl Pass {
    #[inline(always)]
    fn new(
        cx: Context,
        goal: Goal,
        shared_dtds: Option<Arc<SharedDtds>>,
        wants_content: Wants,
    ) -> Self {
        static NO_DTD: LazyLock<Arc<Dtd>> = LazyLock::new(|| Arc::new(Dtd::new(Matching::Exact)));
        let (mut dtd, mut scopes) = (NO_DTD.clone(), Scopes::default());
        if goal == Goal::ExtParsedEnt {
            // The document around it may declare any entity and any prefix.
            dtd = Arc::new(Dtd { has_optional_parts: true, ..Dtd::new(cx.matching) });
            scopes.bind_unknown(0);
        }
        Self {
            checks: EnabledChecks::new(&cx, None, wants_content),
            cx,
            goal,
            shared_dtds,
            dtd,
            has_dtd: false,
            doctype_name: None,
            open: OpenElements::default(),
            scopes,
            content: ContentStack::default(),
            ids: Ids::default(),
            used_defaults: HashSet::default(),
            nfc: NfcChecker::default(),
            tag: TagParts::default(),
            external_entities: HashMap::default(),
            broken_entities: HashSet::default(),
            plain_entities: Vec::new(),
            entering: None,
            open_cdata: None,
            is_broken: false,
            recovery: Recovery::default(),
        }
    }

    #[inline(always)]
    fn is_validating(&self) -> bool {
        self.checks.validates_content && self.cx.log.validating()
    }

    #[inline(always)]
    fn is_outside_root(&self) -> bool {
        self.open.depth() == 0 && self.goal == Goal::Document
    }

    /// Forgets the elements deeper than `depth`.
    #[inline(always)]
    fn leave(&mut self, depth: usize) {
        self.open.truncate(depth);
        self.scopes.truncate(depth);
        if self.checks.is_typed {
            self.content.truncate(depth);
        }
    }
}
