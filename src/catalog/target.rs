//! The URI references in a catalog, and the bases that they are relative to (§6.1, RFC 3986 §5).

use std::{
    io,
    path::{Path, PathBuf},
    sync::Arc,
};

use crate::{
    entities::{LocalFiles, Request, Resolver, system_id},
    spec::classes::is_space,
};

/// What a relative reference is relative to.
#[derive(Clone, Debug)]
pub(super) enum Base {
    File(Arc<Path>),
    Folder(Arc<Path>),
    /// An address on a network. It is kept only to be named in messages.
    Remote(Arc<str>),
}

/// A URI reference in a catalog.
#[derive(Clone, Debug)]
pub(super) struct Target {
    uri: String,
    base: Base,
}

impl Base {
    /// The base inside an element that has this `xml:base`.
    pub(super) fn changed_to(&self, xml_base: &str) -> Self {
        let without_query = xml_base.split(['?', '#']).next().unwrap_or_default();
        let target = Target::new(without_query, self);
        if target.uri.is_empty() {
            return self.clone();
        }
        match target.path() {
            Some(path) if target.names_folder() => Self::Folder(path.into()),
            Some(path) => Self::File(path.into()),
            None => Self::Remote(target.address().into()),
        }
    }
}

impl Target {
    pub(super) fn new(uri: &str, base: &Base) -> Self {
        Self { uri: uri.trim_matches(is_space).to_owned(), base: base.clone() }
    }

    /// What a `rewritePrefix` makes of the `rest` of a system identifier.
    pub(super) fn followed_by(&self, rest: &str) -> Self {
        let prefix = system_id::without_fragment(&self.uri);
        // The prefix is made absolute first, which turns a last `.` or `..` into a folder.
        let uri = match prefix.rsplit('/').next() {
            _ if prefix.is_empty() => format!("./{rest}"),
            Some("." | "..") => format!("{prefix}/{rest}"),
            _ => format!("{prefix}{rest}"),
        };
        Self { uri, base: self.base.clone() }
    }

    /// The file that it names, if there is one and `files` may read it.
    pub(super) fn locate(&self, files: &LocalFiles) -> io::Result<PathBuf> {
        let (uri, base) = self.local().ok_or_else(LocalFiles::not_local)?;
        files.locate(Request::new(None, &uri, &base))
    }

    /// The local path that it names, whether or not there is such a file.
    pub(super) fn path(&self) -> Option<PathBuf> {
        let (uri, base) = self.local()?;
        let paths = system_id::local_paths(&uri, &base);
        paths.iter().find(|path| paths.len() > 1 && path.exists()).or(paths.first()).cloned()
    }

    /// The reference for a message: as it is written, but joined to a base on a network.
    pub(super) fn address(&self) -> String {
        let (Base::Remote(base), None) = (&self.base, system_id::scheme(&self.uri)) else {
            return self.uri.clone();
        };
        let authority = base.find("//").map_or(0, |slashes| slashes + "//".len());
        let path = base[authority..].find('/').map_or(base.len(), |slash| authority + slash);
        match self.uri.as_bytes() {
            [] => base.to_string(),
            [b'/', b'/', ..] => format!("{}{}", &base[..authority], &self.uri["//".len()..]),
            [b'/', ..] => format!("{}{}", &base[..path], self.uri),
            _ => format!("{}/{}", &base[..base.rfind('/').unwrap_or(0).max(path)], self.uri),
        }
    }

    /// A system identifier that means the same, and a file for that to be relative to.
    fn local(&self) -> Option<(String, PathBuf)> {
        let uri = self.uri.clone();
        match &self.base {
            // An empty reference is the base itself.
            Base::File(file) if system_id::without_fragment(&uri).is_empty() => {
                let name = file.file_name()?.as_encoded_bytes();
                let name =
                    percent_encoding::percent_encode(name, percent_encoding::NON_ALPHANUMERIC);
                Some((name.to_string(), file.to_path_buf()))
            }
            Base::File(file) => Some((uri, file.to_path_buf())),
            Base::Folder(folder) => Some((uri, folder.join("any file"))),
            Base::Remote(_) => system_id::scheme(&self.uri).map(|_| (uri, PathBuf::new())),
        }
    }

    fn names_folder(&self) -> bool {
        let last = self.uri.rsplit(['/', '\\']).next().unwrap_or_default();
        matches!(last.to_ascii_lowercase().replace("%2e", ".").as_str(), "" | "." | "..")
    }
}
