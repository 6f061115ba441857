//! Compiles an external subset once, for all the documents that cannot change what it means.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, Mutex, OnceLock, PoisonError},
};

use foldhash::{HashMap, HashSet};

use super::{DtdReader, check_deferred, named_here};
use crate::{
    constraints::Context,
    diagnostic::Log,
    dtd::Dtd,
    entities::{Budget, Cost, Entity, Resolver, Wanted, Watched, predefined},
    productions::{Plain, entity_ref},
    text::{Named, Table},
};

/// All that the meaning of an external subset depends on, but for the internal subset.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    path: PathBuf,
    declares_1_1: bool,
    standalone: bool,
}

struct Compiled {
    dtd: Arc<Dtd>,
    /// What each document that uses it must be told, and charged.
    log: Log,
    budget: Budget,
    /// How many of the diagnostics came up while it was read. The others came at its end.
    while_reading: usize,
    mentions: OnceLock<Mentions>,
}

/// The general entities that a subset refers to.
struct Mentions {
    names: HashSet<Box<str>>,
    /// Some default refers to an entity, and may lead to any of the others.
    in_defaults: bool,
}

/// A subset, unless it cannot be shared, and the files that this depends on.
type Slot = OnceLock<(Option<Compiled>, Box<Watched>)>;

pub(crate) struct SharedDtds {
    slots: Mutex<HashMap<Key, Arc<Slot>>>,
    /// Each use asks whether the files have changed.
    pub watches: bool,
}

impl SharedDtds {
    pub(crate) fn new(watches: bool) -> Self {
        Self { slots: Mutex::default(), watches }
    }

    /// The slot for a subset, emptied if its files have changed. Says too whether it was there before.
    fn slot(&self, key: &Key, files: &dyn Resolver) -> (Arc<Slot>, bool) {
        let slots = || self.slots.lock().unwrap_or_else(PoisonError::into_inner);
        let known = slots().get(key).cloned();
        let is_stale = |slot: &Arc<Slot>| {
            self.watches && slot.get().is_some_and(|(_, watched)| watched.has_changed(files))
        };
        match known {
            None => (slots().entry(key.clone()).or_default().clone(), false),
            Some(slot) if is_stale(&slot) => {
                let empty = Arc::<Slot>::default();
                slots().insert(key.clone(), empty.clone());
                (empty, true)
            }
            Some(slot) => (slot, true),
        }
    }

    /// What `reader` would make of its internal subset and the DTD at `path`, if that can be shared.
    pub(super) fn get(
        &self,
        reader: &mut DtdReader<'_>,
        path: &Path,
        wanted: Wanted<'_>,
    ) -> Option<Arc<Dtd>> {
        let DtdReader { cx, dtd: own, .. } = reader;
        let is_empty = own.declarations.is_empty() && own.instructions.is_empty();
        let has_only_entities = reader.types.len() == 0 && own.notations.len() == 0;
        // The draft judges all entities together, at the end of the DTD.
        let can_be_joined = has_only_entities && !cx.differences.unreferenced_entities_checked;
        if !(own.is_complete() && cx.log.is_sound() && (is_empty || can_be_joined)) {
            return None;
        }
        let key =
            Key { path: path.to_owned(), declares_1_1: cx.declares_1_1, standalone: cx.standalone };
        let (slot, is_known) = self.slot(&key, cx.loader.files());
        // Entities may turn out to change it, and a single document would then have read it twice.
        if !is_known && !is_empty {
            return None;
        }
        let (compiled, _) = slot.get_or_init(|| {
            let mut cx = cx.afresh();
            cx.loader.watched = self.watches.then(Box::default);
            (compile(&mut cx, path, wanted), cx.loader.watched.unwrap_or_default())
        });
        let compiled = compiled.as_ref()?;
        let mut budget = cx.expansion.budget;
        budget.absorb(compiled.budget);
        if !budget.affords(Cost::default()) || (!is_empty && compiled.is_changed_by(cx, own)) {
            return None;
        }
        let mut dtd = compiled.dtd.clone();
        if !is_empty {
            dtd = Arc::new(joined(own, &dtd));
            // An error here would belong among the subset's own.
            let mut log = cx.afresh().log;
            check_deferred(&mut log, &dtd, &reader.deferred);
            (log.mark() == 0).then(|| cx.log.absorb(&log, 0, || named_here(wanted)))?;
        }
        cx.log.absorb(&compiled.log, compiled.while_reading, || named_here(wanted));
        cx.expansion.budget = budget;
        Some(dtd)
    }
}

fn compile(cx: &mut Context, path: &Path, wanted: Wanted<'_>) -> Option<Compiled> {
    // What goes wrong in opening it is reported at one document, and a limit depends on one's size.
    let text = cx.load(path, wanted).filter(|_| cx.log.mark() == 0 && cx.log.is_sound())?;
    let mut reader = DtdReader { is_shared: true, ..DtdReader::new(cx) };
    reader.external_subset(text);
    let while_reading = reader.cx.log.mark();
    let mut dtd = reader.finish();
    dtd.shared_references = Some(std::mem::take(&mut dtd.references).into());
    let (dtd, mentions) = (Arc::new(dtd), OnceLock::new());
    let (log, budget) = (cx.log.clone(), cx.expansion.budget);
    (!log.halted()).then_some(Compiled { dtd, log, budget, while_reading, mentions })
}

impl Compiled {
    /// Whether it might have been read differently after the entities of an internal subset.
    fn is_changed_by(&self, cx: &Context, own: &Dtd) -> bool {
        let Mentions { names, in_defaults } =
            self.mentions.get_or_init(|| Mentions::of(cx, &self.dtd));
        let matters = |entity: &Entity| {
            let overridden = self.dtd.general_entity(entity.name());
            let is_unparsed = entity.notation().or(overridden.and_then(Entity::notation)).is_some();
            predefined(entity.name()).is_some()
                || (overridden.is_some() && cx.log.pedantic())
                || ((*in_defaults || is_unparsed)
                    && names.contains(&*cx.matching.key(entity.name())))
        };
        // A subset that is complete has declared each parameter entity that it refers to.
        !self.dtd.is_complete()
            || own.parameter_entities().any(|it| self.dtd.parameter_entity(it.name()).is_some())
            || own.general_entities().any(matters)
    }
}

impl Mentions {
    fn of(cx: &Context, dtd: &Dtd) -> Self {
        let declarations = dtd.declarations().map(|declaration| declaration.expanded());
        let entities = dtd.general_entities().chain(dtd.parameter_entities());
        let mut mentions = Self { names: HashSet::default(), in_defaults: false };
        for text in declarations.chain(entities.filter_map(Entity::replacement_text)) {
            for at in memchr::memchr_iter(b'&', text.as_bytes()) {
                if let Ok((_, reference)) = entity_ref(Plain::trusted(text, at, cx.edition)) {
                    let name = reference.name().text();
                    mentions.in_defaults |=
                        text.starts_with("<!ATTLIST") && predefined(name).is_none();
                    mentions.names.insert(cx.matching.key(name).into());
                }
            }
        }
        mentions
    }
}

/// An internal subset that has only entities, and then an external one.
pub(in crate::pass) fn joined(own: &Dtd, external: &Dtd) -> Dtd {
    fn both<T: Named + Clone>(first: &Table<T>, second: &Table<T>) -> Table<T> {
        let mut table = Table::new(first.matching());
        table.reserve(first.len() + second.len());
        for item in first.iter().chain(second.iter()) {
            table.intern(item.name(), || item.clone());
        }
        table
    }
    Dtd {
        types: external.types.clone(),
        general_entities: both(&own.general_entities, &external.general_entities),
        parameter_entities: both(&own.parameter_entities, &external.parameter_entities),
        notations: both(&own.notations, &external.notations),
        declarations: [&own.declarations[..], &external.declarations].concat(),
        included_sections: [&own.included_sections[..], &external.included_sections].concat(),
        references: own.references.clone(),
        shared_references: external.shared_references.clone(),
        instructions: [&own.instructions[..], &external.instructions].concat(),
        doctype: None,
        ..*external
    }
}
