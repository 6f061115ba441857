//! Resolution of external identifiers (§7.1.2).

use std::{
    cmp::Reverse,
    path::{Path, PathBuf},
    sync::Arc,
};

use foldhash::HashSet;

use super::{
    Loaded,
    entry_file::{Entry, EntryFile, Kind, Prefer, Target},
    identifiers::ExternalId,
};

#[derive(Default)]
pub(super) struct Resolution {
    /// The catalog that has the entry, and what that maps to.
    pub found: Option<(PathBuf, Target)>,
    /// The catalogs on the way that could not be used, and why.
    pub ignored: Vec<(PathBuf, Arc<str>)>,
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
    pub(super) fn of(mut id: ExternalId, list: &[PathBuf], load: impl Fn(&Path) -> Loaded) -> Self {
        let mut resolution = Self::default();
        let mut pending: Vec<_> = list.iter().rev().cloned().collect();
        let mut asked = HashSet::default();
        while let Some(path) = pending.pop() {
            // Asking one catalog the same thing again, under any name, can only be a cycle.
            let file = path.canonicalize().unwrap_or_else(|_| path.clone());
            if !asked.insert((file, id.public.is_some(), id.system.is_some())) {
                continue;
            }
            let file = match load(&path) {
                Ok(file) => file,
                Err(why) => {
                    resolution.ignored.push((path, why));
                    continue;
                }
            };
            let catalogs = match file.answer(&id) {
                Answer::Found(target) => return Self { found: Some((path, target)), ..resolution },
                Answer::Next(catalogs) => catalogs,
                Answer::Delegated(catalogs, remaining) => {
                    pending.clear();
                    id = remaining;
                    catalogs
                }
            };
            pending.extend(catalogs.iter().rev().filter_map(|entry| entry.target.path()));
        }
        resolution
    }
}

impl EntryFile {
    fn answer(&self, id: &ExternalId) -> Answer<'_> {
        let by_system = id.system.as_deref().and_then(|system| self.by_system(system));
        let by_public = || self.by_public(id.public.as_deref()?, id.system.is_some());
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
            let mut rewritten = entry.target.clone();
            // The prefix is made absolute first, which turns a last `.` or `..` into a folder.
            match rewritten.uri.rsplit('/').next() {
                _ if rewritten.uri.is_empty() => rewritten.uri.push_str("./"),
                Some("." | "..") => rewritten.uri.push('/'),
                _ => {}
            }
            rewritten.uri.push_str(&system[entry.key.len()..]);
            return Some(Answer::Found(rewritten));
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
    fn by_public(&self, public: &str, has_system: bool) -> Option<Answer<'_>> {
        let applies = |entry: &Entry| !has_system || entry.prefer == Prefer::Public;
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
