//! Takes a reference through the constraints, and gets what it stands for (§4.4).

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{Arrived, Goal, scanner::Scanner};
use crate::{
    constraints::{
        Context,
        namespaces::no_colon_in_name,
        validity, warnings,
        well_formedness::{
            encoding::{IllegalChars, entity_version, report_opening},
            references::{self, legal_character, no_recursion, parsed_entity},
        },
    },
    diagnostic::{Related, wording::quoted},
    dtd::Dtd,
    entities::{
        Decoded, Definition, Entity, ExternalText, Identifiers, ParsedEntity, Provenance, Role,
        Site, Wanted,
    },
    mistakes::{
        entities::report_undeclared, resuming::Opener, slips::ends_surrogate_pair, syntax_errors,
    },
    productions::{Plain, text_decl},
    syntax::CharRef,
    text::{File, Location, SourceText, Span, Table, TextRef},
};

/// The character that a reference stands for, if it is a legal one.
#[inline(always)]
pub(super) fn character(
    cx: &mut Context,
    text: &TextRef<'_>,
    reference: CharRef<'_>,
) -> Option<char> {
    let character = reference.character();
    if character.is_none() && ends_surrogate_pair(cx, *text, reference) {
        return None;
    }
    legal_character(cx, text, reference, character)
}

/// The parsed general entity that a reference names, if it may be included.
#[inline(always)]
pub(super) fn general_entity<'d>(
    cx: &mut Context,
    dtd: &'d Dtd,
    site: Site<'_>,
) -> Option<&'d Arc<Entity>> {
    let entity = declared(cx, dtd, &dtd.general_entities, site)?;
    validity::standalone::no_external_entity(cx, site, entity);
    let may_be_included = parsed_entity(&mut cx.log, site, entity)
        && cx.expansion.can_expand(&mut cx.log, &dtd.general_entities, entity, site);
    may_be_included.then_some(entity)
}

/// The parameter entity that a reference names, if it may be included.
pub(super) fn parameter_entity(cx: &mut Context, dtd: &Dtd, site: Site<'_>) -> Option<Arc<Entity>> {
    // Including one is many times the work of a general entity, so it counts as twenty.
    cx.expansion.budget.surcharge(19);
    let entity = declared(cx, dtd, &dtd.parameter_entities, site)?;
    cx.expansion
        .can_expand(&mut cx.log, &dtd.parameter_entities, entity, site)
        .then(|| entity.clone())
}

/// The entity that a reference names, after both constraints that are called Entity Declared.
#[inline(always)]
fn declared<'d>(
    cx: &mut Context,
    dtd: &Dtd,
    entities: &'d Table<Arc<Entity>>,
    site: Site<'_>,
) -> Option<&'d Arc<Entity>> {
    // Both look the name up. The first is quicker, but needs a name that stands in the text as it is.
    let index = match site.provenance {
        Provenance::Document if !site.is_parameter() => {
            entities.index_at(site.text.text, site.span.shrink(1, 1))
        }
        _ => entities.index_of(site.name()),
    };
    let found = index.map(|index| &entities[index]);
    let entity = found.map(|it| &**it);
    if entity.is_none_or(|entity| entity.is_lost) {
        let is_affordable = charge_empty_reference(cx, site);
        // An error has cost the DTD this entity, or may have. That is not reported a second time.
        let is_reported = entity.is_some() || dtd.damaged;
        if !is_affordable || is_reported {
            return None;
        }
    }
    // Under the 1997 draft, a declaration in a part that was not read would count.
    let may_be_unread =
        entity.is_none() && dtd.incomplete && cx.differences.entity_declared_everywhere;
    if !may_be_unread && !references::entity_declared(cx, dtd, site, entity, report_undeclared) {
        return None;
    }
    // A name that is declared has had its colon looked at there.
    if entity.is_none()
        && !no_colon_in_name(cx, site.text, site.span.shrink(1, 1), "the entity name")
    {
        return None;
    }
    validity::entities::entity_declared(cx, dtd, site, entity, report_undeclared);
    if entity.is_none() && !cx.settings.reporting.validity {
        cx.lacks_declarations |= !dtd.is_complete();
        warnings::entity_not_read(cx, site, None);
    }
    found
}
/// Charges for a reference that includes nothing, since the entity around it was not charged for it.
/// False if the budget has run out.
pub(super) fn charge_empty_reference(cx: &mut Context, site: Site<'_>) -> bool {
    cx.expansion.spend(&mut cx.log, 0, || (site.locate(), quoted(site.written())))
}

/// Whether an entity that adds `bytes` may be included here.
#[inline(always)]
pub(super) fn check_recursion_and_charge(
    cx: &mut Context,
    entity: &Entity,
    site: Site<'_>,
    bytes: usize,
) -> bool {
    no_recursion(&mut cx.log, site, entity, &cx.expansion.open)
        && cx.expansion.charge(&mut cx.log, || site, bytes)
}

/// Starts to include it, if it may be.
#[inline]
pub(super) fn open(cx: &mut Context, entity: &Entity, site: Site<'_>, bytes: usize) -> bool {
    check_recursion_and_charge(cx, entity, site, bytes)
        .then(|| cx.expansion.enter(entity, bytes))
        .is_some()
}

/// An internal entity's replacement text as content.
#[inline(always)]
pub(super) fn internal_content<'e>(
    cx: &Context,
    entity: &'e Entity,
) -> Option<&'e Arc<ParsedEntity>> {
    let Definition::Internal { text, .. } = &entity.definition else { return None };
    Some(entity.content.get_or_init(|| parse_content(cx, (text.clone(), 0))))
}

pub(super) fn parse_content(cx: &Context, (source, start): ExternalText) -> Arc<ParsedEntity> {
    let mut scanner = Scanner::after_declaration(Goal::ExtParsedEnt);
    scanner.scan(cx.input(source.view(), start), Arrived::All);
    scanner.records.shrink_to_fit();
    Arc::new(ParsedEntity { source, start, records: scanner.records, matches: !scanner.is_broken })
}

impl Context {
    /// Whether a text of `length` bytes may be held in memory. If not, checking halts.
    pub(crate) fn can_hold(
        &mut self,
        length: usize,
        what: &str,
        at: impl FnOnce() -> Location,
    ) -> bool {
        self.settings.limits.can_hold(&mut self.log, length, what, at)
    }

    /// Only a validating processor must read external files (§5.1).
    fn reads_files(&self) -> bool {
        self.settings.resolver.is_some() || self.settings.reporting.validity
    }

    /// Where an external entity is, if it is to be read and can be found.
    pub(super) fn locate(&mut self, id: &Identifiers, wanted: Wanted<'_>) -> Option<PathBuf> {
        self.reads_files().then(|| self.loader.locate(&mut self.log, id, wanted))?
    }

    /// The text of an external entity, if it is to be read and can be.
    pub(super) fn external_entity(
        &mut self,
        entity: &Entity,
        site: Site<'_>,
    ) -> Option<ExternalText> {
        let wanted = Wanted { role: Role::Entity(site.written()), at: &|| site.locate() };
        if !self.reads_files() {
            warnings::entity_not_read(self, site, Some(entity));
        }
        let path = self.locate(entity.identifiers()?, wanted)?;
        self.load(&path, wanted)
    }

    /// The text of a file. Each is read, checked and counted as input once.
    pub(super) fn load(&mut self, path: &Path, wanted: Wanted<'_>) -> Option<ExternalText> {
        if let Some(known) = self.files.get(path) {
            return known.clone();
        }
        let bytes = self.loader.read(&mut self.log, path, self.settings.limits.text_size(), wanted);
        let loaded = bytes
            .filter(|bytes| self.can_hold(bytes.len(), &wanted.what(), wanted.at))
            .and_then(|bytes| {
                let mark = self.log.mark();
                let decoded = Decoded::new(bytes, self.loader.files().encoding(path));
                let text = self.check_external_text(decoded, path.into());
                self.log.trace(mark, || {
                    [Related::new((wanted.at)(), format!("{} is read from here", wanted.what()))]
                });
                text
            });
        self.files.insert(path.to_owned(), loaded.clone());
        loaded
    }

    /// Checks an external entity's encoding, characters and text declaration.
    pub(crate) fn check_external_text(
        &mut self,
        decoded: Decoded,
        path: Arc<Path>,
    ) -> Option<ExternalText> {
        let Decoded { text, opening, bad_bytes } = decoded;
        let file = File::new(path, self.differences.line_ends);
        if !self.can_hold(text.len(), "the file", || file.start()) {
            return None;
        }
        self.expansion.budget.earn(text.len() as u64);
        let source = SourceText::of_file(text, file);
        let (text, length) = (source.view(), source.text().len());
        report_opening(&mut self.log, text, &opening);
        let (mut start, input) = (0, Plain::trusted(text.text, 0, self.edition));
        if Opener::is_attempted(input) {
            start = Opener::TextDecl.scan(input).0.span.end();
            match text_decl(Opener::TextDecl.input(input)) {
                Ok((_, declaration)) => {
                    let version = declaration.version_info.map(|info| info.version_num);
                    if let Some(version) = version.filter(|&it| entity_version(self, text, it)) {
                        warnings::unknown_version(self, text, version);
                    }
                }
                Err(_) => syntax_errors::report(self, text, 0, Opener::TextDecl.attempted()),
            }
        }
        IllegalChars::new(text, bad_bytes, self.edition).report_before(&mut self.log, text, length);
        if self.checks_normalization {
            warnings::NfcChecker::default().written(&mut self.log, text, Span::new(0, length));
        }
        (!self.log.halted()).then_some((source, start))
    }
}
