//! Reads one catalog entry file (§6).

use std::{
    io::{self, ErrorKind},
    path::{Path, PathBuf},
    sync::Arc,
};

use super::identifiers::{normalize_public, normalize_system};
use crate::{
    entities::{LocalFiles, Request, Resolver, system_id},
    infoset::{Event, StartTag},
    processor::{Processor, Source},
};

const NAMESPACE: &str = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

/// The entries that resolve external identifiers. Those for other URIs are of no use to a processor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    System,
    RewriteSystem,
    SystemSuffix,
    DelegateSystem,
    Public,
    DelegatePublic,
    NextCatalog,
}

/// Whether an entry for a public identifier applies when there is a system identifier too (§4.1.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Prefer {
    Public,
    System,
}

#[derive(Debug)]
pub(super) struct Entry {
    pub kind: Kind,
    /// The identifier, or the part of one, that it matches; normalized.
    pub key: String,
    pub target: Target,
    pub prefer: Prefer,
}

/// A URI reference in a catalog.
#[derive(Clone, Debug)]
pub(super) struct Target {
    pub uri: String,
    /// What it is relative to; `None` under an `xml:base` on a network.
    base: Option<Arc<Path>>,
}

#[derive(Debug)]
pub(super) struct EntryFile {
    pub entries: Vec<Entry>,
}

/// What an element passes on to those inside it.
#[derive(Clone)]
struct Scope {
    base: Option<Arc<Path>>,
    prefer: Prefer,
}

impl Target {
    pub(super) fn request(&self) -> io::Result<Request<'_>> {
        let absolute = system_id::scheme(&self.uri).map(|_| Path::new(""));
        let base = self.base.as_deref().or(absolute);
        let base = base.ok_or_else(|| io::Error::other("its `xml:base` is not a local folder"))?;
        Ok(Request::new(None, &self.uri, base))
    }

    /// The local path that it names, whether or not there is such a file.
    pub(super) fn path(&self) -> Option<PathBuf> {
        let request = self.request().ok()?;
        system_id::local_paths(request.system_id, request.base).into_iter().next()
    }
}

impl Scope {
    fn inside(&self, tag: &StartTag<'_>) -> Self {
        let prefer = match tag.attribute("prefer").map(str::trim) {
            Some("public") => Prefer::Public,
            Some("system") => Prefer::System,
            _ => self.prefer,
        };
        let base = match tag.attribute("xml:base").filter(|uri| !uri.is_empty()) {
            None => self.base.clone(),
            Some(uri) => {
                // A base is a file, so one that names a folder needs a last segment to drop.
                let is_folder = matches!(uri.rsplit('/').next(), Some("" | "." | ".."));
                let path = self.target(uri).path();
                path.map(|path| if is_folder { path.join("catalog") } else { path }.into())
            }
        };
        Self { base, prefer }
    }

    fn target(&self, uri: &str) -> Target {
        Target { uri: uri.to_owned(), base: self.base.clone() }
    }

    /// The entry that a tag makes, unless it is of another kind or lacks an attribute.
    fn entry(&self, tag: &StartTag<'_>) -> Option<Entry> {
        let system = |name| tag.attribute(name).map(normalize_system);
        let public = |name| tag.attribute(name).map(normalize_public);
        let (kind, key, target) = match tag.name().local_part() {
            "system" => (Kind::System, system("systemId")?, "uri"),
            "rewriteSystem" => {
                (Kind::RewriteSystem, system("systemIdStartString")?, "rewritePrefix")
            }
            "systemSuffix" => (Kind::SystemSuffix, system("systemIdSuffix")?, "uri"),
            "delegateSystem" => (Kind::DelegateSystem, system("systemIdStartString")?, "catalog"),
            "public" => (Kind::Public, public("publicId")?, "uri"),
            "delegatePublic" => (Kind::DelegatePublic, public("publicIdStartString")?, "catalog"),
            "nextCatalog" => (Kind::NextCatalog, String::new(), "catalog"),
            _ => return None,
        };
        Some(Entry { kind, key, target: self.target(tag.attribute(target)?), prefer: self.prefer })
    }
}

impl EntryFile {
    /// Reads it without its own DTD, which only a catalog could find.
    pub(super) fn read(path: &Path) -> io::Result<Self> {
        let files = LocalFiles::new();
        let mut reader = Processor::new().reader(Source::reader(files.open(path)?).named(path));
        let outermost = Scope { base: Some(path.into()), prefer: Prefer::Public };
        let (mut entries, mut has_namespace) = (Vec::new(), true);
        // `None` for a foreign element, which is ignored with all that is in it.
        let mut open: Vec<Option<Scope>> = Vec::new();
        while let Some(event) = reader.next_event().map_err(io::Error::other)? {
            match event {
                Event::Start(tag) => {
                    let name = tag.name();
                    if open.is_empty() {
                        // The unread DTD would supply the namespace as a default.
                        has_namespace = name.namespace().is_some();
                    }
                    let is_ours = name.namespace() == has_namespace.then_some(NAMESPACE);
                    if open.is_empty() && !(is_ours && name.local_part() == "catalog") {
                        let why = format!("its root is not a `catalog` of `{NAMESPACE}`");
                        return Err(io::Error::new(ErrorKind::InvalidData, why));
                    }
                    let around = open.last().map_or(Some(&outermost), Option::as_ref);
                    let scope = around.filter(|_| is_ours).map(|around| around.inside(&tag));
                    entries.extend(scope.as_ref().and_then(|scope| scope.entry(&tag)));
                    open.push(scope);
                }
                Event::End(_) => drop(open.pop()),
                _ => {}
            }
        }
        Ok(Self { entries })
    }
}
