//! References in content (§4.4).

use super::{Fragment, Listener, Pass, Pause, inclusion, listener::Markup};
use crate::{
    constraints::{validity::elements::Leaf, warnings},
    diagnostic::wording::quoted,
    entities::{Definition, Provenance, Site},
    syntax::Reference,
    text::Span,
};

/// In bytes.
const LONGEST_PLAIN_ENTITY: usize = 200;

impl Pass {
    #[inline(always)]
    pub(super) fn reference<L: Listener>(
        &mut self,
        fragment: &Fragment<'_>,
        index: usize,
        listener: &mut L,
    ) -> Option<Pause> {
        let (text, span) = (&fragment.text, fragment.records[index].span);
        // One `Site` for all would have to be built in memory, and most references need none.
        let site = || Site { text: *text, span, provenance: Provenance::Document };
        if self.is_outside_root() {
            self.reference_outside_root(site());
            return None;
        }
        let c = match fragment.records[index].reference(text.text) {
            Reference::Char(reference) => inclusion::character(&mut self.cx, text, reference)?,
            Reference::Entity(_) => {
                let Some(c) = site().predefined() else {
                    self.leaf(*text, span, Leaf::Markup("an entity reference"));
                    return if self.plain_entity(site, listener) {
                        None
                    } else {
                        self.entity(fragment, index, site(), listener)
                    };
                };
                if self.cx.log.pedantic() {
                    warnings::undeclared_predefined_entity(&mut self.cx, &self.dtd, site());
                }
                c
            }
        };
        self.leaf(*text, span, Leaf::Escaped("a reference to a character"));
        if self.cx.checks_normalization {
            self.nfc.character(&mut self.cx.log, c, || text.locate(span));
            // A run of text goes on through a character reference, but not through `&amp;`.
            if !text.slice(span).starts_with("&#") {
                self.nfc.restart();
            }
        }
        listener.other(fragment, index, Markup::Character(c));
        None
    }

    #[cold]
    fn reference_outside_root(&mut self, site: Site<'_>) {
        let what = format!("the reference {}", quoted(site.written()));
        self.recovery.outside_root.content(&mut self.cx, site.text, site.span, &what);
    }

    /// Most entities are a little text. Once one has been included without fault, another reference
    /// to it needs only to be counted. Says whether this is one.
    #[inline(always)]
    fn plain_entity<'t>(
        &mut self,
        site: impl Fn() -> Site<'t>,
        listener: &mut impl Listener,
    ) -> bool {
        let entities = &self.dtd.general_entities;
        let index = entities.index_at(site().text.text, site().span.shrink(1, 1));
        let Some(Some(text)) = index.and_then(|index| self.plain_entities.get(index)) else {
            return false;
        };
        if self.checks.examines_text
            && !self.is_plain_text(text.view(), Span::new(0, text.text().len()))
        {
            return false;
        }
        if self.cx.expansion.charge(&mut self.cx.log, site, text.text().len()) {
            listener.entity_text(text.text());
        }
        true
    }

    #[inline(never)]
    fn entity<L: Listener>(
        &mut self,
        fragment: &Fragment<'_>,
        index: usize,
        site: Site<'_>,
        listener: &mut L,
    ) -> Option<Pause> {
        self.nfc.restart();
        let Some(entity) = inclusion::general_entity(&mut self.cx, &self.dtd, site) else {
            self.content.lose_order();
            listener.other(fragment, index, Markup::Skipped);
            return None;
        };
        let (parsed, bytes) = if let Definition::Internal { weight, .. } = entity.definition {
            let parsed = inclusion::internal_content(&self.cx, entity)?;

            let Fragment { text, span, records, .. } = Fragment::of_entity(parsed);
            if records.is_empty()
                && !L::LAGS
                && !self.checks.examines_tags
                && self.is_plain_text(text, span)
            {
                if inclusion::check_recursion_and_charge(&mut self.cx, entity, site, weight) {
                    listener.entity_text(text.text);
                }
                // Each reference may be an error in a standalone document, and long texts may run away.
                if !self.cx.standalone && weight <= LONGEST_PLAIN_ENTITY {
                    let entities = &self.dtd.general_entities;
                    self.plain_entities.resize(entities.len(), None);
                    self.plain_entities[entities.index_of(site.name())?] =
                        Some(parsed.source.clone());
                }
                return None;
            }
            (parsed, weight)
        } else {
            let cx = &mut self.cx;
            let read =
                || cx.external_entity(entity, site).map(|text| inclusion::parse_content(cx, text));
            let Some(parsed) = self.external_entities.entry(entity.id).or_insert_with(read) else {
                inclusion::charge_empty_reference(&mut self.cx, site);
                listener.other(fragment, index, Markup::Skipped);
                return None;
            };
            (&*parsed, parsed.source.text().len())
        };
        // Under the 1997 draft, this was already reported at the end of the DTD.
        let is_reported = !parsed.matches
            && self.cx.differences.unreferenced_entities_checked
            && entity.identifiers().is_none();
        if is_reported || self.broken_entities.contains(&entity.id) {
            inclusion::charge_empty_reference(&mut self.cx, site);
            return None;
        }
        inclusion::open(&mut self.cx, entity, site, bytes).then(|| {
            self.entering = Some((entity.clone(), parsed.clone()));
            Pause::Enter(index)
        })
    }
}
