//! Constructs the replacement text of an internal entity (§4.4.5, §4.5).

use std::sync::Arc;

use super::DtdReader;
use crate::{
    constraints::{Context, namespaces::no_colon_in_name, warnings, well_formedness::dtd},
    diagnostic::Related,
    dtd::Declaration,
    entities::{Definition, Entity, Provenance, predefined},
    mistakes::{resuming::Attempted, syntax_errors},
    pass::inclusion,
    productions::{Plain, name, pe_reference, reference},
    spec::Code,
    syntax::{EntityValue, Reference},
    text::{DerivedText, Place, Span, runs},
};

impl DtdReader<'_> {
    /// Character and parameter-entity references are replaced; general ones are left for later.
    /// `mark` starts the references that this entity will have expanded when it is used. Says too
    /// whether a parameter entity is missing from it.
    pub(super) fn internal_entity(
        &mut self,
        value: EntityValue<'_>,
        declaration: &Declaration,
        mark: u8,
    ) -> (Definition, bool) {
        let mut rest = declaration.expanded.source.place(value.inner().span());
        let (mut text, mut has_gap) = (std::mem::take(&mut self.buffer), false);
        text.begin(&rest);
        // For each open entity: the reference to it, and what is left after that.
        let mut open: Vec<(Arc<Entity>, Place, Place)> = Vec::new();
        loop {
            let length =
                runs::until_in(rest.source.text(), rest.span, |it| it.is(b'&') | it.is(b'%'));
            if !self
                .cx
                .can_hold(text.len() + rest.span.len(), "an entity", || declaration.location())
                || self.cx.log.halted()
            {
                break;
            }
            text.push(&rest.source, Span::at(rest.span.start(), length));
            rest.span = rest.span.shrink(length, 0);
            if rest.span.len() == 0 {
                let Some((entity, _, after)) = open.pop() else { break };
                self.cx.expansion.leave(&entity);
                rest = after;
                continue;
            }
            let log_mark = self.cx.log.mark();
            let (written, included) =
                self.reference_in_value(&rest, declaration.provenance, &mut text);
            self.cx.log.trace(log_mark, || {
                open.iter().rev().map(|(_, at, _)| Related::included_at(at.locate(), at.text()))
            });
            rest.span = rest.span.shrink(written.span.len(), 0);
            match included {
                Some((entity, replacement)) => {
                    open.push((entity, written, std::mem::replace(&mut rest, replacement)))
                }
                None => has_gap |= written.text().starts_with('%'),
            }
        }
        self.buffer = text;
        let text = self.buffer.finish();
        if self.cx.checks_normalization {
            let literal = value.inner().text();
            warnings::NfcChecker::default().replacement_text(
                &mut self.cx.log,
                literal,
                text.view(),
            );
        }
        (Definition::Internal { weight: weight(text.text(), mark, self.cx), text }, has_gap)
    }

    /// Handles the reference that `rest` starts with. Gives its place, and any entity to include.
    fn reference_in_value(
        &mut self,
        rest: &Place,
        provenance: Provenance,
        out: &mut DerivedText,
    ) -> (Place, Option<(Arc<Entity>, Place)>) {
        let (text, start) = (rest.source.view(), rest.span.start());
        let input = Plain::trusted(text.text, start, self.cx.edition);
        if let Ok((_, found)) = pe_reference(input) {
            let written = rest.source.place(found.span());
            if provenance != Provenance::External {
                self.dtd.damaged = true;
                dtd::pes_in_internal_subset(&mut self.cx.log, text, found.span());
                return (written, None);
            }
            let included = self.open(&written, provenance).map(|(entity, replacement)| {
                self.fit_for_inclusion(&entity, &replacement);
                let (source, start) = replacement;
                (entity, source.place(Span::new(start, source.text().len())))
            });
            return (written, included);
        }
        let Ok((_, found)) = reference(input) else {
            let attempted = if rest.text().starts_with('%') {
                Attempted::SubsetItem
            } else {
                Attempted::Markup
            };
            syntax_errors::report(self.cx, text, start, attempted);
            return (rest.source.place(Span::at(start, 1)), None);
        };
        let written = rest.source.place(found.span());
        match found {
            Reference::Char(found) => {
                if let Some(c) = inclusion::character(self.cx, &text, found) {
                    out.push_instead(c.encode_utf8(&mut [0; 4]), &written);
                }
            }
            Reference::Entity(_) => {
                out.push(&rest.source, found.span());
                no_colon_in_name(self.cx, text, found.span().shrink(1, 1), "the entity name");
                let declared = self.dtd.general_entity(written.text().trim_matches(['&', ';']));
                if declared.is_none_or(|entity| entity.notation().is_some()) {
                    self.deferred.push((Code::UnparsedEntityInValue, written.clone()));
                }
            }
        }
        (written, None)
    }
}

/// What including a text adds by itself. A reference in it is charged when it is included in turn;
/// only the first few bytes of its name are let off here, so that long names cannot be scanned for
/// free.
fn weight(text: &str, mark: u8, cx: &Context) -> usize {
    const LET_OFF: usize = 8;
    let names = memchr::memchr_iter(mark, text.as_bytes())
        .filter_map(|at| name(Plain::trusted(text, at + 1, cx.edition)).ok());
    let charged_later = names.filter(|(_, name)| {
        (mark == b'%' || predefined(name.text()).is_none())
            && text[name.span().end()..].starts_with(';')
    });
    text.len()
        - charged_later
            .map(|(_, name)| (name.span().len() + "&;".len()).min(LET_OFF))
            .sum::<usize>()
}
