//! Reads a subset, including parameter entities as they come (§2.8, §4.4.8).
//!
//! Each text is matched by its own production, as far as that goes. The grammar describes a DTD only
//! after the references inside its declarations are replaced, and what they stand for depends on the
//! declarations before them. So from the first such reference on, the text is taken in steps: the
//! next declaration is put together, matched by `markupdecl`, and added.

use std::sync::Arc;

use super::DtdReader;
use crate::{
    constraints::{validity::pe_nesting, warnings, well_formedness::dtd},
    diagnostic::{Finding, Related, wording::quoted},
    dtd::Declaration,
    entities::{
        Boundary, Definition, Entity, ExternalText, Frame, Inclusions, Progress, Provenance, Site,
        Splice, Spliced,
    },
    mistakes::{
        resuming::{Attempted, SecondLook},
        subsets, syntax_errors,
    },
    pass::inclusion,
    productions::{
        Hooks, Input, Plain, decl_sep, engine::with_enough_stack, ext_subset_decl, markup_decl,
        pe_reference, subset_item,
    },
    spec::{Code, Rule},
    syntax::{MarkupDecl, Node, SubsetItem},
    text::{
        Location, Place, Span,
        runs::{self, Block},
    },
};

impl DtdReader<'_> {
    /// Takes the items that the innermost text has matched, and the entities that they refer to.
    pub(super) fn items(&mut self, inclusions: &mut Inclusions, items: &[SubsetItem<'_>]) {
        let (frame, depth) = (inclusions.top.id, inclusions.depth());
        with_enough_stack(depth + self.sections.len(), || {
            for item in items {
                // In the draft, markup may run out of an entity and take some of these items with it.
                if inclusions.top.id == frame
                    && inclusions.top.at == Node::from(item).span().start()
                    && !self.cx.log.halted()
                {
                    self.item(inclusions, item);
                    while inclusions.depth() > depth && !self.cx.log.halted() {
                        self.step(inclusions);
                    }
                }
            }
        });
    }

    /// Reads what the innermost text has next.
    pub(super) fn step(&mut self, inclusions: &mut Inclusions) {
        let source = inclusions.top.source.clone();
        let input = self.cx.input(source.view(), inclusions.top.at);
        let rest = input.rest();
        let is_declaration = rest
            .strip_prefix("<!")
            .is_some_and(|it| !it.starts_with(['-', '[']) && !it.starts_with("DOCTYPE"));
        if is_declaration
            && inclusions.top.provenance == Provenance::External
            && has_reference(input)
        {
            self.spliced_declaration(inclusions);
        } else if let Ok((_, item)) = subset_item(markup_decl, decl_sep)(input) {
            self.item(inclusions, &item);
        } else if rest.is_empty() {
            self.traced(inclusions, |reader, inclusions| reader.no_section_left_open(inclusions));
            inclusions.leave().inspect(|entity| self.cx.expansion.leave(entity));
        } else if rest.starts_with("<![") {
            self.section_start(inclusions);
        } else if rest.starts_with("]]>") {
            self.traced(inclusions, Self::section_end);
        } else if is_declaration && may_need_splicing(&inclusions.top, input) {
            self.spliced_declaration(inclusions);
        } else {
            self.traced(inclusions, Self::broken_item);
        }
    }

    /// Adds the open references to whatever `work` reports.
    pub(super) fn traced<T>(
        &mut self,
        inclusions: &mut Inclusions,
        work: impl FnOnce(&mut Self, &mut Inclusions) -> T,
    ) -> T {
        let mark = self.cx.log.mark();
        let result = work(self, inclusions);
        self.cx.log.trace(mark, || inclusions.chain());
        result
    }

    /// Takes an item that has matched where the innermost text is.
    fn item(&mut self, inclusions: &mut Inclusions, item: &SubsetItem<'_>) {
        let length = Node::from(item).span().len();
        match item {
            SubsetItem::MarkupDecl(MarkupDecl::Comment(_)) if !self.cx.checks_normalization => {
                inclusions.top.at += length
            }
            SubsetItem::MarkupDecl(node) => self.traced(inclusions, |reader, inclusions| {
                let written = inclusions.top.take(length);
                let declaration =
                    reader.declaration(written.clone(), written, inclusions.top.provenance);
                reader.declare(node, &[], declaration, &inclusions.base);
            }),
            SubsetItem::ConditionalSect(section) => self.whole_section(inclusions, section),
            SubsetItem::PeReference(_) => self.between_declarations(inclusions, length),
            SubsetItem::Error(_) => self.traced(inclusions, Self::broken_item),
            SubsetItem::S(_) | SubsetItem::UnexpandedDecl(_) => inclusions.top.at += length,
        }
    }

    /// Includes the entity of a reference that is `length` bytes long, and stands between declarations.
    fn between_declarations(&mut self, inclusions: &mut Inclusions, length: usize) {
        let reference = inclusions.top.take(length);
        self.cx.log.exercise(Code::PeBetweenDeclarations);
        self.cx.log.exercise(Code::InDtd);
        // The draft lets a declaration run out of an internal entity, at the cost of validity.
        let is_lenient = self.cx.differences.declarations_may_leave_internal_pes
            && inclusions.top.provenance != Provenance::Document;
        let boundary = |entity: &Entity| match entity.identifiers() {
            None if is_lenient => Boundary::Loose,
            _ => Boundary::Strict,
        };
        if self.traced(inclusions, |reader, inclusions| {
            reader.include(inclusions, reference, boundary)
        }) {
            let source = inclusions.top.source.clone();
            if let Ok((_, matched)) =
                ext_subset_decl(first_part(self.cx.input(source.view(), inclusions.top.at)))
            {
                self.items(inclusions, matched.items());
            }
        }
    }

    fn declaration(&self, written: Place, expanded: Place, provenance: Provenance) -> Declaration {
        let grammar = expanded.source.view().grammar(self.cx.edition);
        Declaration { written, expanded, grammar, provenance }
    }

    fn broken_item(&mut self, inclusions: &mut Inclusions) {
        subsets::broken_item(self.cx, &mut inclusions.top, &mut self.dtd.damaged);
    }

    /// Reports a text that should be whole declarations, and is not.
    pub(super) fn not_declarations(
        &mut self,
        frame: &Frame,
        at: impl FnOnce() -> Location,
        fault: &str,
    ) {
        self.dtd.damaged = true;
        dtd::not_declarations(&mut self.cx.log, frame, at, fault);
    }

    /// The entity that a reference names and its replacement text, opened; `None` if it is not to
    /// be read.
    pub(super) fn open(
        &mut self,
        reference: &Place,
        provenance: Provenance,
    ) -> Option<(Arc<Entity>, ExternalText)> {
        self.note_reference(reference);
        let site = Site { text: reference.source.view(), span: reference.span, provenance };
        let found = inclusion::parameter_entity(self.cx, &self.dtd, site).and_then(|entity| {
            let (text, weight) = match &entity.definition {
                Definition::Internal { text, weight } => ((text.clone(), 0), *weight),
                _ => {
                    let read = || self.cx.external_entity(&entity, site);
                    let text =
                        self.external_entities.entry(entity.id).or_insert_with(read).clone()?;
                    let weight = text.0.text().len();
                    (text, weight)
                }
            };
            Some((entity, text, weight))
        });
        let Some((entity, text, weight)) = found else {
            self.dtd.incomplete = true;
            // A validating processor has read all there is, so nothing can have been overridden.
            self.skipping |= !self.cx.log.validating() && !self.cx.standalone;
            return None;
        };
        // Declarations take far more time and memory than as many bytes of content.
        self.cx.expansion.budget.surcharge(weight);
        inclusion::open(self.cx, &entity, site, weight).then_some((entity, text))
    }

    /// Keeps a reference for editors' queries: only once, however often its text is included.
    fn note_reference(&mut self, reference: &Place) {
        let noted = self.noted_up_to.entry(Arc::as_ptr(&reference.source)).or_default();
        if *noted < reference.span.end() {
            *noted = reference.span.end();
            self.dtd.references.push(reference.clone());
        }
    }

    /// Goes on in an entity's text, and says whether that could be done.
    fn include(
        &mut self,
        inclusions: &mut Inclusions,
        reference: Place,
        boundary: impl Fn(&Entity) -> Boundary,
    ) -> bool {
        let Some((entity, text)) = self.open(&reference, inclusions.top.provenance) else {
            return false;
        };
        let boundary = boundary(&entity);
        if boundary == Boundary::Loose {
            self.fit_for_inclusion(&entity, &text);
        }
        inclusions.include((entity, reference), text, boundary);
        true
    }

    /// In the draft an external entity must match `ExtPE` even if it is referenced inside markup.
    pub(super) fn fit_for_inclusion(&mut self, entity: &Entity, (source, start): &ExternalText) {
        if self.cx.differences.external_pes_hold_declarations && entity.identifiers().is_some() {
            let input = Plain::trusted(source.text(), *start, self.cx.edition);
            let rest = ext_subset_decl(input).map_or(input.rest(), |(rest, _)| rest.rest());
            // A declaration with references in it can be judged only once they are included.
            if !(rest.is_empty() || (rest.starts_with("<!") && rest.contains('%'))) {
                let at = || {
                    source.locate(Span::of_char(source.text(), source.text().len() - rest.len()))
                };
                let edition = self.cx.edition;
                self.cx.log.report(Code::WellFormedEntity, || {
                    let name = quoted(entity.name());
                    Finding::new(
                        at(),
                        format!("the external parameter entity {name} is not declarations"),
                    )
                    .rule(Rule::ExtSubset)
                    .help("declare it with a literal value")
                    .maybe_help(edition.later_accepting(|_| true))
                });
            }
        }
    }

    /// Puts together markup from its `opener` to its `terminator`. `None` if a part is missing.
    pub(super) fn splice(
        &mut self,
        inclusions: &mut Inclusions,
        (opener, terminator): (&str, u8),
        attempted: Attempted,
    ) -> Option<Spliced> {
        let mut splice =
            Splice::new(std::mem::take(&mut self.buffer), inclusions, opener, terminator);
        let mut first_gap = None;
        loop {
            match splice.advance(inclusions, self.cx.edition) {
                Progress::Left(entity) => self.cx.expansion.leave(&entity),
                Progress::Reference(reference) => self.traced(inclusions, |reader, inclusions| {
                    let is_there = reader.include(inclusions, reference, |_| Boundary::Loose)
                        && reader.can_splice(&mut splice, &inclusions.top);
                    first_gap = first_gap.or((!is_there).then_some(splice.len()));
                }),
                // An entity that is missing might have held the end.
                Progress::CutOff if first_gap.is_none() => {
                    let start = splice.finish(&mut self.buffer).written;
                    self.traced(inclusions, |reader, inclusions| {
                        reader.not_declarations(
                            &inclusions.top,
                            || start.locate(),
                            "ends inside this markup",
                        );
                    });
                    return None;
                }
                Progress::Finished | Progress::CutOff => {
                    let spliced = splice.finish(&mut self.buffer);
                    let Some(gap) = first_gap else { return Some(spliced) };
                    self.traced(inclusions, |reader, _| {
                        reader.sound_before(gap, &spliced, attempted)
                    });
                    return None;
                }
            }
            if self.cx.log.halted() {
                return None;
            }
        }
    }

    /// Whether the entity that has just been included fits into the markup.
    fn can_splice(&mut self, splice: &mut Splice, included: &Frame) -> bool {
        let Some((_, reference)) = &included.reference else { return true };
        if self.cx.log.pedantic() && splice.is_in_content_model() {
            warnings::pe_in_group(&mut self.cx.log, reference, included.rest());
        }
        let length = splice.len() + included.rest().len();
        self.cx.can_hold(length, "a declaration", || reference.locate())
    }

    /// No missing entity can mend markup that is broken before the `gap` that it leaves.
    fn sound_before(&mut self, gap: usize, spliced: &Spliced, attempted: Attempted) {
        let text = spliced.source.view();
        let look = SecondLook::at(self.cx.input(text, 0), attempted);
        if !look.matched && look.offset < gap {
            self.dtd.damaged = true;
            syntax_errors::report(self.cx, text, 0, attempted);
        }
    }

    /// Reads a declaration that does not match as it is written, maybe because of references in it.
    fn spliced_declaration(&mut self, inclusions: &mut Inclusions) {
        let base = inclusions.base.clone();
        let Some(spliced) = self.splice(inclusions, ("<!", b'>'), Attempted::SubsetItem) else {
            return;
        };
        let text = spliced.source.view();
        let mark = self.cx.log.mark();
        let blanked = self.common_attributes.blank_out(&spliced);
        self.traced(inclusions, |reader, _| {
            let input = reader.cx.input(text, 0);
            let without_known_parts = blanked.as_ref().and_then(|it| it.matched(input.edition()));
            let in_full = || Some((input.parse(markup_decl).ok()?, &[][..]));
            let Some((node, known)) = without_known_parts.or_else(in_full) else {
                reader.dtd.damaged = true;
                return syntax_errors::report(reader.cx, text, 0, Attempted::SubsetItem);
            };
            let whole = Span::new(0, text.text.len());
            pe_nesting::proper_declaration_pe_nesting(&mut reader.cx.log, &spliced, whole);
            if let MarkupDecl::Element(element) = &node {
                pe_nesting::proper_group_pe_nesting(&mut reader.cx.log, &spliced, element);
            }
            let declaration = reader.declaration(
                spliced.written.clone(),
                spliced.source.place(whole),
                Provenance::External,
            );
            reader.declare(&node, known, declaration, &base);
            if let MarkupDecl::Attlist(list) = &node {
                reader.learn_common_attributes(list, &spliced);
            }
        });
        let link = || [Related::new(spliced.written.locate(), "included in this declaration")];
        self.cx.log.trace(mark, link);
    }
}

/// As much of a text as is matched at once. A tree of all of a large DTD would be many times its size.
pub(super) fn first_part(input: Plain<'_>) -> Plain<'_> {
    nom::Input::take(&input, input.rest().floor_char_boundary(4096))
}

/// Whether a declaration has a reference before any literal, and so cannot match as it is written.
fn has_reference(input: Plain<'_>) -> bool {
    let stop = |it: Block| it.is(b'%') | it.is(b'"') | it.is(b'\'') | it.is(b'<') | it.is(b'>');
    let at = input.at() + "<!".len() + runs::until(&input.bytes()["<!".len()..], stop);
    input.source()[at..].starts_with('%') && pe_reference(input.moved_to(at)).is_ok()
}

/// Whether parameter entities could make a declaration of what does not match as it is written.
fn may_need_splicing(frame: &Frame, input: Plain<'_>) -> bool {
    let refers = |text: &str| {
        let is_reference =
            |(at, _)| pe_reference(Plain::trusted(text, at, input.edition())).is_ok();
        text.match_indices('%').any(is_reference)
    };
    let head = input.rest()["<!".len()..].split(['<', '>']).next().unwrap_or_default();
    let fails_at_reference = || {
        let failure = SecondLook::at(input, Attempted::SubsetItem).offset;
        frame.source.text()[failure..].starts_with('%')
    };
    frame.provenance == Provenance::External
        && (frame.boundary == Boundary::Loose || refers(head) || fails_at_reference())
}
