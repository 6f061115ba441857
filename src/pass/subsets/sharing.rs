//! Compiles a DTD once for all the documents that use it unchanged.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, Mutex, OnceLock, PoisonError},
};

use foldhash::HashMap;

use super::{DtdReader, named_here};
use crate::{
    constraints::Context,
    diagnostic::Log,
    dtd::Dtd,
    entities::{Budget, Wanted},
};

/// Everything about a document that can change what its external subset means, given that its
/// internal subset declares nothing.
#[derive(PartialEq, Eq, Hash)]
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
}

#[derive(Default)]
pub(crate) struct SharedDtds(Mutex<HashMap<Key, Arc<OnceLock<Option<Compiled>>>>>);

impl SharedDtds {
    /// The DTD at `path`, unless it cannot be shared.
    pub(super) fn get(
        &self,
        cx: &mut Context,
        path: &Path,
        wanted: Wanted<'_>,
    ) -> Option<Arc<Dtd>> {
        let key =
            Key { path: path.to_owned(), declares_1_1: cx.declares_1_1, standalone: cx.standalone };
        let slot =
            self.0.lock().unwrap_or_else(PoisonError::into_inner).entry(key).or_default().clone();
        let compiled = slot.get_or_init(|| compile(cx.afresh(), path, wanted)).as_ref()?;
        let mark = cx.log.mark();
        cx.log.absorb(&compiled.log);
        cx.log.trace(mark, || named_here(wanted));
        cx.expansion.budget.absorb(compiled.budget);
        Some(compiled.dtd.clone())
    }
}

fn compile(mut cx: Context, path: &Path, wanted: Wanted<'_>) -> Option<Compiled> {
    // What goes wrong in opening it is reported at one document, and a limit depends on one's size.
    let text = cx.load(path, wanted).filter(|_| cx.log.mark() == 0 && cx.log.is_sound())?;
    let mut reader = DtdReader::new(&mut cx);
    reader.external_subset(text);
    let dtd = Arc::new(reader.finish());
    (!cx.log.halted()).then_some(Compiled { dtd, log: cx.log, budget: cx.expansion.budget })
}
