//! References in content (§4.4).

use std::sync::Arc;

use super::{Fragment, Pass, Step, Told};
use crate::{
    constraints::{advice, context::Site, validity::elements::Leaf, well_formedness::references},
    diagnostic::wording::quoted,
    entities::{Definition, Entity, ParsedEntity, Provenance, predefined},
    syntax::Reference,
    text::TextRef,
};

impl Pass {
    pub(super) fn reference(&mut self, text: TextRef<'_>, reference: Reference<'_>) -> Step {
        let span = reference.span();
        let site = Site { text, span, provenance: Provenance::Document };
        if self.is_outside_root() {
            self.top_level.content(
                &mut self.cx,
                text,
                span,
                &format!("the reference {}", quoted(site.written())),
            );
            return Step::Nothing;
        }
        let character = match reference {
            Reference::Char(reference) => {
                references::legal_character(&mut self.cx, text, reference)
            }
            Reference::Entity(_) => match predefined(site.name()) {
                None => return self.entity(site),
                found => found.inspect(|_| {
                    advice::undeclared_predefined_entity(&mut self.cx, &self.dtd, site)
                }),
            },
        };
        let Some(c) = character else { return Step::Nothing };
        self.leaf(text, span, Leaf::Escaped("a reference to a character"));
        if self.cx.checks_normalization() {
            self.normality.character(&mut self.cx.log, c, || text.locate(span));
        }
        Step::Tell(Told::Character(span, c))
    }

    fn entity(&mut self, site: Site<'_>) -> Step {
        self.leaf(site.text, site.span, Leaf::Markup("an entity reference"));
        let Some(entity) = references::general_entity(&mut self.cx, &self.dtd, site).cloned()
        else {
            self.content.lose_order();
            return Step::Tell(Told::Skipped(site.span));
        };
        let Some((parsed, weight)) = self.parsed(&entity, site) else {
            return Step::Tell(Told::Skipped(site.span));
        };
        // The draft has had an internal entity's syntax reported at the end of the DTD.
        let is_reported = !parsed.matches
            && self.cx.differences.unreferenced_entities_checked
            && entity.identifiers().is_none();
        if is_reported || (!self.broken.is_empty() && self.broken.contains(&entity.id)) {
            self.cx.spend(0, || (site.locate(), quoted(site.written())));
            return Step::Nothing;
        }
        if !self.cx.open(&entity, site, weight) {
            return Step::Nothing;
        }
        if self.needs_no_walk(&parsed) {
            self.cx.close(&entity);
            return Step::Nothing;
        }
        self.normality.restart();
        self.entering = Some((entity, parsed));
        Step::Enter(site.span)
    }

    /// Most entities are only text, which no constraint and no listener may care about.
    fn needs_no_walk(&self, parsed: &ParsedEntity) -> bool {
        let is_plain = || {
            let Fragment { text, span, .. } = Fragment::of_entity(parsed);
            self.is_plain_text(text, span)
        };
        !self.has_listener && parsed.records.is_empty() && (!self.plan.examines_text || is_plain())
    }

    /// An entity's content, and what including it costs.
    fn parsed(&mut self, entity: &Entity, site: Site<'_>) -> Option<(Arc<ParsedEntity>, usize)> {
        let cx = &mut self.cx;
        if let Definition::Internal { weight, .. } = entity.definition {
            return Some((entity.parsed(cx.edition)?.clone(), weight));
        }
        let parsed = self.loaded.entry(entity.id).or_insert_with(|| {
            let (source, start) = cx.external_entity(entity.identifiers()?, site)?;
            Some(ParsedEntity::new(source, start, cx.edition))
        });
        match parsed {
            Some(parsed) => Some((parsed.clone(), parsed.source.text().len())),
            None => {
                cx.spend(0, || (site.locate(), quoted(site.written())));
                None
            }
        }
    }
}
