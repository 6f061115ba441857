//! Reads one catalog entry file (§6).

use std::{
    io::{self, ErrorKind},
    path::Path,
};

use super::{
    identifiers::{normalize_public, normalize_system},
    target::{Base, Target},
};
use crate::{
    entities::{LocalFiles, Resolver},
    infoset::Event,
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
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Prefer {
    /// It applies, unless an entry matches the system identifier.
    #[default]
    Public,
    /// It is set aside.
    System,
}

#[derive(Debug)]
pub(super) struct Entry {
    pub kind: Kind,
    /// The identifier, or the part of one, that it matches; normalized.
    pub key: String,
    pub target: Target,
    /// `None` where the catalog leaves it to the application.
    pub prefer: Option<Prefer>,
}

#[derive(Debug)]
pub(super) struct EntryFile {
    pub entries: Vec<Entry>,
}

/// What an element passes on to those inside it.
struct Scope {
    base: Base,
    prefer: Option<Prefer>,
}

/// An element's local name, and its attributes by their names as written.
struct Tag<'r> {
    name: &'r str,
    attributes: Vec<(&'r str, &'r str)>,
}

impl<'r> Tag<'r> {
    fn attribute(&self, name: &str) -> Option<&'r str> {
        self.attributes.iter().find(|it| it.0 == name).map(|it| it.1)
    }

    /// Only these elements hold entries, and only they can say `prefer`.
    fn holds_entries(&self) -> bool {
        matches!(self.name, "catalog" | "group")
    }
}

impl Scope {
    fn inside(&self, tag: &Tag<'_>) -> Self {
        let prefer =
            match tag.holds_entries().then(|| tag.attribute("prefer")).flatten().map(str::trim) {
                Some("public") => Some(Prefer::Public),
                Some("system") => Some(Prefer::System),
                _ => self.prefer,
            };
        let base = tag.attribute("xml:base").map(|base| self.base.changed_to(base));
        Self { base: base.unwrap_or_else(|| self.base.clone()), prefer }
    }

    /// The entry that a tag makes, unless it is of another kind or lacks an attribute.
    fn entry(&self, tag: &Tag<'_>) -> Option<Entry> {
        let system = |name| tag.attribute(name).map(normalize_system);
        let public = |name| tag.attribute(name).map(normalize_public);
        let (kind, key, target) = match tag.name {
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
        let target = Target::new(tag.attribute(target)?, &self.base);
        Some(Entry { kind, key, target, prefer: self.prefer })
    }
}

impl EntryFile {
    /// Reads it without its own DTD, which only a catalog could find.
    pub(super) fn read(path: &Path) -> io::Result<Self> {
        let files = LocalFiles::new();
        let mut reader = Processor::new().reader(Source::reader(files.open(path)?).named(path));
        let outermost = Scope { base: Base::File(path.into()), prefer: None };
        let (mut entries, mut has_namespace) = (Vec::new(), true);
        // `None` for an element whose content is ignored.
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
                    let attributes = tag.attributes().map(|it| (it.name().as_str(), it.value()));
                    let tag = Tag { name: name.local_part(), attributes: attributes.collect() };
                    let around = open.last().map_or(Some(&outermost), Option::as_ref);
                    let scope = around.filter(|_| is_ours).map(|around| around.inside(&tag));
                    entries.extend(scope.as_ref().and_then(|scope| scope.entry(&tag)));
                    open.push(scope.filter(|_| tag.holds_entries()));
                }
                Event::End(_) => drop(open.pop()),
                _ => {}
            }
        }
        Ok(Self { entries })
    }
}
