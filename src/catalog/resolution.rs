//! Resolution of external identifiers (§7.1.2).

use std::{
    cmp::Reverse,
    path::{Path, PathBuf},
    sync::Arc,
};

use foldhash::HashSet;

use super::{
    entry_file::{Entry, EntryFile, Kind, Prefer},
    identifiers::ExternalId,
    target::Target,
};
use crate::entities::LocalFiles;

/// A catalog's entries, or why it has none.
pub(super) type Loaded = Result<Arc<EntryFile>, Arc<str>>;

#[derive(Default)]
pub(super) struct Resolution {
    pub found: Option<Found>,
    /// The name of each catalog on the way that could not be used, and why.
    pub passed_over: Vec<(String, Arc<str>)>,
}

/// The entry that matches.
pub(super) struct Found {
    pub target: Target,
    /// The catalog that has it.
    pub catalog: PathBuf,
    /// The catalog of the application's list that led to that one, if they differ.
    pub reached_from: Option<PathBuf>,
}

/// What one catalog entry file says about an identifier.
enum Answer<'f> {
    Found(Target),
    /// Only these catalogs are left to ask, and about this.
    Delegated(Vec<&'f Entry>, ExternalId),
    /// These catalogs come before the rest.
    Next(Vec<&'f Entry>),
}

impl Resolution {
    /// `prefer` holds where a catalog does not say.
    pub(super) fn of(
        mut id: ExternalId,
        list: &[&Path],
        prefer: Prefer,
        load: impl Fn(&Path) -> Loaded,
    ) -> Self {
        let mut passed_over = Vec::new();
        // Each catalog that is still to be asked, with the number of catalogs that lead to it.
        let mut pending: Vec<_> = list.iter().rev().map(|path| (path.to_path_buf(), 0)).collect();
        let (mut asked, mut route) = (HashSet::default(), Vec::new());
        while let Some((path, depth)) = pending.pop() {
            route.truncate(depth);
            let file = path.canonicalize().unwrap_or_else(|_| path.clone());
            let question = (file, id.public.is_some(), id.system.is_some());
            let loaded = match asked.insert(question.clone()) {
                true => load(&path),
                false if route.iter().any(|(_, earlier)| *earlier == question) => {
                    Err("it leads back to itself".into())
                }
                false => continue,
            };
            let file = match loaded {
                Ok(file) => file,
                Err(why) => {
                    passed_over.push((path.display().to_string(), why));
                    continue;
                }
            };
            let catalogs = match file.answer(&id, prefer) {
                Answer::Found(target) => {
                    let reached_from = route.into_iter().next().map(|(first, _)| first);
                    let found = Some(Found { target, catalog: path, reached_from });
                    return Self { found, passed_over };
                }
                Answer::Next(catalogs) => catalogs,
                Answer::Delegated(catalogs, remaining) => {
                    pending.clear();
                    id = remaining;
                    catalogs
                }
            };
            route.push((path, question));
            let first_new = pending.len();
            for Entry { target, .. } in catalogs {
                match target.path() {
                    Some(path) => pending.push((path, route.len())),
                    None => passed_over
                        .push((target.address(), LocalFiles::not_local().to_string().into())),
                }
            }
            pending[first_new..].reverse();
        }
        Self { found: None, passed_over }
    }
}

impl EntryFile {
    fn answer(&self, id: &ExternalId, prefer: Prefer) -> Answer<'_> {
        let applies =
            |entry: &Entry| id.system.is_none() || entry.prefer.unwrap_or(prefer) == Prefer::Public;
        let by_system = id.system.as_deref().and_then(|system| self.by_system(system));
        let by_public = || self.by_public(id.public.as_deref()?, applies);
        let next = || Answer::Next(self.matching(Kind::NextCatalog, |_| true));
        by_system.or_else(by_public).unwrap_or_else(next)
    }

    /// Steps 2 to 5.
    fn by_system(&self, system: &str) -> Option<Answer<'_>> {
        let starts = |entry: &Entry| system.starts_with(&entry.key);
        if let Some(entry) = self.matching(Kind::System, |entry| entry.key == system).first() {
            return Some(Answer::Found(entry.target.clone()));
        }
        if let Some(entry) = self.matching(Kind::RewriteSystem, starts).first() {
            return Some(Answer::Found(entry.target.followed_by(&system[entry.key.len()..])));
        }
        if let Some(entry) =
            self.matching(Kind::SystemSuffix, |it| system.ends_with(&it.key)).first()
        {
            return Some(Answer::Found(entry.target.clone()));
        }
        let remaining = ExternalId { public: None, system: Some(system.to_owned()) };
        delegate(self.matching(Kind::DelegateSystem, starts), remaining)
    }

    /// Steps 6 and 7.
    fn by_public(&self, public: &str, applies: impl Fn(&Entry) -> bool) -> Option<Answer<'_>> {
        if let Some(entry) =
            self.matching(Kind::Public, |it| applies(it) && it.key == public).first()
        {
            return Some(Answer::Found(entry.target.clone()));
        }
        let starts = |entry: &Entry| applies(entry) && public.starts_with(&entry.key);
        let remaining = ExternalId { public: Some(public.to_owned()), system: None };
        delegate(self.matching(Kind::DelegatePublic, starts), remaining)
    }

    /// The longest match first, and equal ones in the order written.
    fn matching(&self, kind: Kind, matches: impl Fn(&Entry) -> bool) -> Vec<&Entry> {
        let mut found: Vec<_> =
            self.entries.iter().filter(|entry| entry.kind == kind && matches(entry)).collect();
        found.sort_by_key(|entry| Reverse(entry.key.len()));
        found
    }
}

fn delegate(catalogs: Vec<&Entry>, remaining: ExternalId) -> Option<Answer<'_>> {
    (!catalogs.is_empty()).then_some(Answer::Delegated(catalogs, remaining))
}
