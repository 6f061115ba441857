//! Reads an external entity or subset, and checks what can be checked before it is parsed.

use std::{
    io::{self, Read},
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{
    Context, Flaws, advice, report_opening, syntax_errors,
    well_formedness::encoding::entity_version,
};
use crate::{
    diagnostic::{Finding, Related, wording::quoted},
    entities::{Decoded, Identifiers, LocalFiles, Request, Resolver},
    productions::{Plain, recovery::Opener, text_decl},
    spec::Code,
    text::{File, Location, SourceText},
};

const SUPPLY: &str = "map the identifier to a local file in a catalog (`--catalog`); a DTD can also be named with `--dtd`";

/// An external entity's text, and the offset after its text declaration.
pub(super) type ExternalText = (Arc<SourceText>, usize);

/// What wants a file: its description for a message, and its place.
#[derive(Clone, Copy)]
pub(super) struct Wanted<'w> {
    pub what: &'w str,
    pub at: &'w dyn Fn() -> Location,
}

/// Reads up to one byte more than `limit`, so that the caller can tell if there are too many.
pub(crate) fn read_bounded(
    reader: impl Read,
    expected: usize,
    limit: usize,
) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected);
    reader.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

impl Context {
    /// Where an external entity is, if it is to be read and can be found.
    pub(super) fn locate(&mut self, id: &Identifiers, wanted: Wanted<'_>) -> Option<PathBuf> {
        let system_id = id.system_id().unwrap_or_default();
        let located = match &self.settings.resolver {
            Some(resolver) => resolver.locate(Request::new(id.public_id(), system_id, id.base())),
            None if !self.settings.reporting.validity => return None,
            None => Err(io::Error::other("the processor has no resolver")),
        };
        located.map_err(|error| self.unreadable(system_id, &error, wanted)).ok()
    }

    /// The text of a file. Each is read, checked and counted as input once.
    pub(super) fn load(&mut self, path: &Path, wanted: Wanted<'_>) -> Option<ExternalText> {
        if let Some(known) = self.files.get(path) {
            return known.clone();
        }
        let loaded = self.read(path, wanted).and_then(|bytes| {
            let mark = self.log.mark();
            let text = self.admit(Decoded::new(bytes, None), path.into());
            self.log.trace(mark, || {
                [Related::new((wanted.at)(), format!("{} is read from here", wanted.what))]
            });
            text
        });
        self.files.insert(path.to_owned(), loaded.clone());
        loaded
    }

    fn read(&mut self, path: &Path, wanted: Wanted<'_>) -> Option<Vec<u8>> {
        let (settings, named_by_the_user) = (self.settings.clone(), LocalFiles::new());
        let resolver: &dyn Resolver = settings.resolver.as_deref().unwrap_or(&named_by_the_user);
        let bytes =
            resolver.open(path).and_then(|file| read_bounded(file, 0, settings.limits.text_size()));
        let bytes =
            bytes.map_err(|error| self.unreadable(&path.to_string_lossy(), &error, wanted)).ok()?;
        self.can_hold(bytes.len(), wanted.what, wanted.at).then_some(bytes)
    }

    /// Checks an external entity's encoding, characters and text declaration.
    pub(crate) fn admit(&mut self, decoded: Decoded, path: Arc<Path>) -> Option<ExternalText> {
        let Decoded { text, opening, bad_bytes } = decoded;
        let file = File::new(path, self.differences.line_ends);
        if !self.can_hold(text.len(), "the file", || file.start()) {
            return None;
        }
        self.budget.earn(text.len());
        let source = SourceText::of_file(text, file);
        let text = source.view();
        report_opening(&mut self.log, text, &opening);

        let (mut start, input) = (0, Plain::trusted(text.text, 0, self.edition));
        if Opener::is_attempted(input) {
            start = Opener::TextDecl.scan(input).0.span.end();
            match text_decl(Opener::TextDecl.input(input)) {
                Ok((_, declaration)) => entity_version(self, text, declaration),
                Err(_) => syntax_errors::report(self, text, 0, Opener::TextDecl.attempted()),
            }
        }
        Flaws::new(text, bad_bytes, self.edition).report_before(
            &mut self.log,
            text,
            text.text.len(),
        );
        if self.checks_normalization() {
            advice::Normality::default().written(
                &mut self.log,
                text,
                crate::text::Span::new(0, text.text.len()),
            );
        }
        (!self.log.halted()).then_some((source, start))
    }

    fn unreadable(&mut self, name: &str, error: &io::Error, wanted: Wanted<'_>) {
        if self.warned.insert((Code::Unreadable, name.into())) {
            let is_given = self.settings.dtd.as_deref() == Some(Path::new(name));
            self.log.report(Code::Unreadable, || {
                let message = format!("cannot read {} from `{name}`: {error}", wanted.what);
                Finding::new((wanted.at)(), message).maybe_help(match error.kind() {
                    _ if is_given => Some("correct the path after `--dtd`".to_owned()),
                    io::ErrorKind::NotFound => Some(format!("put the file there, or {SUPPLY}")),
                    io::ErrorKind::Unsupported => Some(format!("get a copy, and {SUPPLY}")),
                    _ => None,
                })
            });
        }
    }

    /// The text of an external entity, if it is to be read and can be.
    pub(super) fn external_entity(
        &mut self,
        id: &Identifiers,
        site: super::context::Site<'_>,
    ) -> Option<ExternalText> {
        let wanted = Wanted { what: &quoted(site.written()), at: &|| site.locate() };
        if self.settings.resolver.is_none() && !self.settings.reporting.validity {
            advice::entity_not_read(self, site, "it is external");
        }
        let path = self.locate(id, wanted)?;
        self.load(&path, wanted)
    }
}
