//! Keeps a configuration from having files read outside its own folder.

use std::{
    io::{self, ErrorKind, Read},
    path::{Component, Path, PathBuf},
    sync::{Mutex, PoisonError},
};

use foldhash::{HashMap, HashSet};
use percent_encoding::percent_decode_str;
use xmlgram::{
    LocalFiles, Processor, Request, Resolver, Source, catalog::Catalogs, infoset::Event,
};

use super::Config;

/// What may lead out of the folder.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Trust {
    /// Only the catalogs of the system and of the command line.
    Catalogs,
    /// Documents too, since the user has asked for the files that they refer to.
    Documents,
}

/// A resolver that looks in every catalog of the run, and then judges what it has found.
pub(crate) struct Confined {
    /// Any file in these may be read. They are without links.
    folders: Vec<PathBuf>,
    /// What the user is told after the name of a file that is refused.
    refusal: &'static str,
    all: Catalogs,
    trusted: Catalogs,
    trust: Trust,
    /// Each file that was admitted from outside, with the folder where its modules may be.
    admitted: Mutex<HashMap<PathBuf, PathBuf>>,
}

impl Confined {
    pub(crate) fn new(config: &Config, all: &Catalogs, trusted: &Catalogs, trust: Trust) -> Self {
        let refusal = "is outside the folder of `xmlgram.toml`, which cannot have it read; if you \
                       trust the files, give `--valid`, `--dtd` or `--catalog` on the command line";
        Self { trust, ..Self::within(vec![config.folder.clone()], refusal, all, trusted) }
    }

    /// For the files in these folders, and those that the `trusted` catalogs map.
    pub(crate) fn within(
        folders: Vec<PathBuf>,
        refusal: &'static str,
        all: &Catalogs,
        trusted: &Catalogs,
    ) -> Self {
        let (all, trusted) = (all.clone(), trusted.clone());
        Self { folders, refusal, all, trusted, trust: Trust::Catalogs, admitted: Mutex::default() }
    }

    /// Whether a path without links lies in one of its folders.
    pub(crate) fn holds(&self, real: &Path) -> bool {
        self.folders.iter().any(|folder| real.starts_with(folder))
    }

    /// The file that a trusted catalog gives for the request.
    fn mapped(&self, request: Request<'_>) -> Option<PathBuf> {
        // A catalog may rewrite only the start of an identifier, and `..` would climb from there.
        let climbs = percent_decode_str(request.system_id).decode_utf8_lossy().contains("..");
        let as_written = LocalFiles::new().locate(request).ok();
        let by_both = self.trusted.locate(request).ok().filter(|_| !climbs);
        by_both.filter(|found| Some(found) != as_written.as_ref()).or_else(|| {
            self.trusted.locate(Request::new(Some(request.public_id?), "none:", request.base)).ok()
        })
    }

    /// The file to read in place of one that lies outside.
    fn admit(&self, request: Request<'_>, found: &Path) -> Option<PathBuf> {
        if self.trust == Trust::Documents {
            return self.trusted.locate(request).ok().filter(|same| same == found);
        }
        let mut admitted = self.admitted.lock().unwrap_or_else(PoisonError::into_inner);
        // A document can slip a declaration into a DTD, so even a trusted one may not roam.
        let is_in = |home: &&PathBuf| {
            let inside = found.strip_prefix(home);
            inside.is_ok_and(|it| it.components().all(|part| part != Component::ParentDir))
        };
        let (file, home) = match admitted.get(request.base).filter(is_in) {
            Some(home) => (found.to_owned(), home.clone()),
            None => {
                let file = self.mapped(request)?;
                (file.clone(), file.parent().filter(|it| *it != Path::new(""))?.to_owned())
            }
        };
        admitted.entry(file.clone()).or_insert(home);
        Some(file)
    }
}

impl Resolver for Confined {
    fn locate(&self, request: Request<'_>) -> io::Result<PathBuf> {
        let found = self.all.locate(request)?;
        if self.holds(&found.canonicalize()?) {
            return Ok(found);
        }
        self.admit(request, &found).ok_or_else(|| {
            let why = format!("`{}` {}", found.display(), self.refusal);
            io::Error::new(ErrorKind::PermissionDenied, why)
        })
    }

    fn open(&self, location: &Path) -> io::Result<Box<dyn Read + '_>> {
        self.all.open(location)
    }

    fn how_located(&self, request: Request<'_>) -> Option<String> {
        self.all.how_located(request)
    }
}

/// Follows these catalogs to all that they delegate or chain to, and fails if one is outside.
pub(super) fn catalogs_stay_in(folder: &Path, catalogs: &[PathBuf]) -> Result<(), String> {
    // Through links, one catalog can have any number of paths.
    const MOST: usize = 10_000;
    let files = LocalFiles::within(folder).map_err(|error| error.to_string())?;
    let (mut waiting, mut seen) = (catalogs.to_vec(), HashSet::default());
    while let Some(catalog) = waiting.pop() {
        if !seen.insert(catalog.clone()) {
            continue;
        }
        let refused = |why: &str| {
            format!("`xmlgram.toml` cannot use the catalog `{}`: {why}", catalog.display())
        };
        if seen.len() > MOST {
            return Err(refused("it leads to too many others"));
        }
        for (base, uri) in references(&catalog) {
            let why = "it names a catalog under an `xml:base` that is no plain relative path";
            let base = base.ok_or_else(|| refused(why))?;
            let uri = uri.trim_matches([' ', '\t', '\r', '\n']);
            // An empty reference is the base itself.
            let is_empty = uri.is_empty() || uri.starts_with('#');
            if is_empty && base != catalog {
                return Err(refused("it names a catalog by `xml:base` alone"));
            }
            match files.locate(Request::new(None, uri, &base)) {
                Ok(next) => waiting.push(next),
                Err(error) if error.kind() == ErrorKind::PermissionDenied => {
                    return Err(refused(&error.to_string()));
                }
                // What is missing, or on a network, is never read.
                Err(_) => {}
            }
        }
    }
    Ok(())
}

/// Every `catalog` attribute in a file, after its base. That is `None` unless it is beyond doubt.
fn references(catalog: &Path) -> Vec<(Option<PathBuf>, String)> {
    let (files, mut found) = (LocalFiles::new(), Vec::new());
    let Ok(bytes) = files.open(catalog) else { return found };
    let mut reader = Processor::new().reader(Source::reader(bytes));
    // Each base that has been set, with the depth of its element.
    let (mut bases, mut depth) = (vec![(0, Some(catalog.to_owned()))], 0);
    while let Ok(Some(event)) = reader.next_event() {
        match event {
            Event::Start(tag) => {
                depth += 1;
                let base = |bases: &[(usize, Option<PathBuf>)]| bases.last()?.1.clone();
                if let Some(uri) = tag.attribute("xml:base").filter(|uri| !uri.is_empty()) {
                    bases.push((depth, base(&bases).and_then(|outer| rebased(&outer, uri))));
                }
                found.extend(tag.attribute("catalog").map(|uri| (base(&bases), uri.to_owned())));
            }
            Event::End(_) => {
                bases.pop_if(|(set_at, _)| *set_at == depth);
                depth -= 1;
            }
            _ => {}
        }
    }
    found
}

/// The base that `uri` sets, if it only leads down from the outer one.
fn rebased(outer: &Path, uri: &str) -> Option<PathBuf> {
    const LONGEST: usize = 1_000;
    let is_plain = uri.chars().all(|c| c.is_alphanumeric() || "/._-".contains(c))
        && !uri.starts_with('/')
        && !uri.ends_with('.');
    let file = if uri.ends_with('/') { "catalog" } else { "" };
    let base = outer.parent()?.join(format!("{uri}{file}"));
    let climbs = base.components().any(|part| part == Component::ParentDir);
    (is_plain && !climbs && base.as_os_str().len() < LONGEST).then_some(base)
}
