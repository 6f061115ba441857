//! Resolution of external identifiers (§7.1.2).

use std::{
    cmp::Reverse,
    path::{Path, PathBuf},
    sync::Arc,
};

use foldhash::HashSet;

use super::{
    cache::Cache,
    entry_file::{Entry, EntryFile, Kind, Prefer},
    identifiers::ExternalId,
    target::Target,
};
use crate::entities::LocalFiles;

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
    pub(super) fn of(mut id: ExternalId, list: &[&Path], prefer: Prefer, cache: &Cache) -> Self {
        let mut passed_over = Vec::new();
        // Each catalog that is still to be asked, with the number of catalogs that lead to it.
        let mut pending: Vec<_> = list.iter().rev().map(|path| (path.to_path_buf(), 0)).collect();
        let (mut asked, mut route) = (HashSet::default(), Vec::new());
        while let Some((path, depth)) = pending.pop() {
            route.truncate(depth);
            let question = (cache.identity(&path), id.public.is_some(), id.system.is_some());
            let loaded = match asked.insert(question.clone()) {
                true => cache.load(&path),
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
            for target in catalogs.into_iter().map(|entry| file.target(entry)) {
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
        let bytes = system.as_bytes();
        let starts = |entry: &Entry| bytes.starts_with(self.key(entry));
        if let Some(entry) = self.matching(Kind::System, |it| self.key(it) == bytes).first() {
            return Some(Answer::Found(self.target(entry)));
        }
        if let Some(entry) = self.matching(Kind::RewriteSystem, starts).first() {
            let rest = &system[self.key(entry).len()..];
            return Some(Answer::Found(self.target(entry).followed_by(rest)));
        }
        let ends = |entry: &Entry| bytes.ends_with(self.key(entry));
        if let Some(entry) = self.matching(Kind::SystemSuffix, ends).first() {
            return Some(Answer::Found(self.target(entry)));
        }
        let remaining = ExternalId { public: None, system: Some(system.to_owned()) };
        delegate(self.matching(Kind::DelegateSystem, starts), remaining)
    }

    /// Steps 6 and 7.
    fn by_public(&self, public: &str, applies: impl Fn(&Entry) -> bool) -> Option<Answer<'_>> {
        let is_it = |entry: &Entry| applies(entry) && self.key(entry) == public.as_bytes();
        if let Some(entry) = self.matching(Kind::Public, is_it).first() {
            return Some(Answer::Found(self.target(entry)));
        }
        let starts = |it: &Entry| applies(it) && public.as_bytes().starts_with(self.key(it));
        let remaining = ExternalId { public: Some(public.to_owned()), system: None };
        delegate(self.matching(Kind::DelegatePublic, starts), remaining)
    }

    /// The longest match first, and equal ones in the order written.
    fn matching(&self, kind: Kind, matches: impl Fn(&Entry) -> bool) -> Vec<&Entry> {
        let mut found: Vec<_> = self.entries(kind).iter().filter(|it| matches(it)).collect();
        found.sort_by_key(|entry| Reverse(self.key(entry).len()));
        found
    }
}

fn delegate(catalogs: Vec<&Entry>, remaining: ExternalId) -> Option<Answer<'_>> {
    (!catalogs.is_empty()).then_some(Answer::Delegated(catalogs, remaining))
}
