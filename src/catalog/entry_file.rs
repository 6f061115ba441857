//! Reads one catalog entry file (§6).

use std::{
    io::{self, ErrorKind},
    path::Path,
    sync::Arc,
};

use super::{
    identifiers::{normalize_public, normalize_system},
    target::{Base, Target},
};
use crate::{
    entities::{Limits, LocalFiles, Resolver, read_bounded},
    infoset::Element,
    processor::{Processor, Source},
    text::Span,
};

const NAMESPACE: &str = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

/// In bytes. Escapes can make an identifier three times as long, and a [`Span`] must still reach it.
const LARGEST: usize = 256 << 20;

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
    /// The identifier, or the part of one, that it matches; normalized.
    key: Span,
    uri: Span,
    base: Arc<Base>,
    /// `None` where the catalog leaves it to the application.
    pub prefer: Option<Prefer>,
}

#[derive(Debug, Default)]
pub(super) struct EntryFile {
    /// By kind, each in the order written.
    entries: [Vec<Entry>; Kind::NextCatalog as usize + 1],
    /// What the spans of the entries lie in. A system catalog has thousands, of which few are used.
    strings: String,
}

/// What an element passes on to those inside it.
struct Scope {
    base: Arc<Base>,
    prefer: Option<Prefer>,
}

/// An element's local name, and its attributes by their names as written.
#[derive(Default)]
struct Tag<'r> {
    name: &'r str,
    attributes: Vec<(&'r str, &'r str)>,
}

impl<'r> Tag<'r> {
    /// Becomes the tag of `element`. One list of attributes then serves every element.
    fn move_to(&mut self, element: Element<'r>, local_name: &'r str) {
        self.name = local_name;
        self.attributes.clear();
        self.attributes.extend(element.attributes().map(|it| (it.name().as_str(), it.value())));
    }

    #[inline]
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
        let base = tag.attribute("xml:base").map(|base| self.base.changed_to(base).into());
        Self { base: base.unwrap_or_else(|| self.base.clone()), prefer }
    }
}

impl EntryFile {
    /// Reads it without its own DTD, which only a catalog could find.
    pub(super) fn read(path: &Path) -> io::Result<Self> {
        let Ok(expected @ ..=LARGEST) = path.metadata()?.len().try_into() else {
            let why = format!("it is larger than {} MiB", LARGEST >> 20);
            return Err(io::Error::new(ErrorKind::FileTooLarge, why));
        };
        let bytes = read_bounded(LocalFiles::new().open(path)?, expected, LARGEST)?;
        let processor = Processor::new().limits(Limits { size: LARGEST, ..Limits::default() });
        let document =
            processor.parse(Source::from(bytes).named(path)).map_err(io::Error::other)?;
        let root = document.root();
        // If there is none, the unread DTD would supply it as a default.
        let namespace = root.name().namespace().and(Some(NAMESPACE));
        if (root.name().namespace(), root.name().local_part()) != (namespace, "catalog") {
            let why = format!("its root is not a `catalog` of `{NAMESPACE}`");
            return Err(io::Error::new(ErrorKind::InvalidData, why));
        }

        let mut file = Self { strings: String::with_capacity(expected), ..Self::default() };
        let mut tag = Tag::default();
        tag.move_to(root, "catalog");
        let outside = Scope { base: Base::File(path.into()).into(), prefer: None };
        let mut open = vec![(root.child_elements(), outside.inside(&tag))];
        while let Some((children, around)) = open.last_mut() {
            let Some(element) = children.next() else {
                open.pop();
                continue;
            };
            let name = element.name();
            if name.namespace() == namespace {
                tag.move_to(element, name.local_part());
                let scope = around.inside(&tag);
                match tag.holds_entries() {
                    true => open.push((element.child_elements(), scope)),
                    false => drop(file.add(&tag, scope)),
                }
            }
        }
        file.strings.shrink_to_fit();
        Ok(file)
    }

    /// Adds the entry that a tag makes, unless it is of another kind or lacks an attribute.
    fn add(&mut self, tag: &Tag<'_>, Scope { base, prefer }: Scope) -> Option<()> {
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
            "nextCatalog" => (Kind::NextCatalog, "".into(), "catalog"),
            _ => return None,
        };
        let uri = tag.attribute(target)?;
        // Entries often come in runs that have one target.
        let last_uri =
            self.entries(kind).last().map(|it| it.uri).filter(|&it| self.string(it) == uri);
        let (key, uri) = (self.store(&key), last_uri.unwrap_or_else(|| self.store(uri)));
        self.entries[kind as usize].push(Entry { key, uri, base, prefer });
        Some(())
    }

    fn store(&mut self, string: &str) -> Span {
        self.strings.push_str(string);
        Span::new(self.strings.len() - string.len(), self.strings.len())
    }

    fn string(&self, span: Span) -> &str {
        &self.strings[span.range()]
    }

    pub(super) fn entries(&self, kind: Kind) -> &[Entry] {
        &self.entries[kind as usize]
    }

    /// As bytes, which are quicker to slice than a string, and enough to compare.
    pub(super) fn key(&self, entry: &Entry) -> &[u8] {
        &self.strings.as_bytes()[entry.key.range()]
    }

    pub(super) fn target(&self, entry: &Entry) -> Target {
        Target::new(self.string(entry.uri), &entry.base)
    }
}
