//! Conditional sections, whose keywords and brackets may come from parameter entities (§3.4).

use super::DtdReader;
use crate::{
    constraints::{validity::pe_nesting, warnings},
    diagnostic::Finding,
    entities::{Boundary, FrameId, Inclusions, Provenance},
    mistakes::{resuming::Attempted, syntax_errors},
    productions::{Input, Plain, conditional_sect, ignore_sect_contents},
    spec::{Code, Rule},
    syntax::{ConditionalSect, IncludeSect},
    text::{Place, Span},
};

/// A section whose `]]>` is still to come.
pub(super) struct OpenSection {
    start: Place,
    /// The text that both its opening brackets are in, if there is one.
    frame: Option<FrameId>,
    /// The text that it must end in.
    within: FrameId,
}

impl DtdReader<'_> {
    /// Takes a section that has matched as it is written.
    pub(super) fn whole_section(
        &mut self,
        inclusions: &mut Inclusions,
        section: &ConditionalSect<'_>,
    ) {
        let (start, frame) = (self.start_of_section(inclusions), inclusions.top.id);
        self.sections.push(OpenSection {
            start: start.clone(),
            frame: Some(frame),
            within: inclusions.strict(),
        });
        let end = match section {
            ConditionalSect::Ignore(section) => {
                inclusions.top.at = section.contents.span().end();
                inclusions.top.at
            }
            ConditionalSect::Include(IncludeSect { declarations, .. }) => {
                self.dtd.included_sections.push(start);
                inclusions.top.at = declarations.span().start();
                self.items(inclusions, declarations.items());
                declarations.span().end()
            }
        };
        if (inclusions.top.id, inclusions.top.at) == (frame, end) {
            self.traced(inclusions, Self::section_end);
        }
    }

    fn start_of_section(&mut self, inclusions: &mut Inclusions) -> Place {
        let start = inclusions.top.source.place(Span::at(inclusions.top.at, "<![".len()));
        if inclusions.top.provenance != Provenance::External {
            self.traced(inclusions, |reader, _| {
                warnings::conditional_section_in_internal_subset(&mut reader.cx.log, &start)
            });
        }
        start
    }

    /// Takes the start of any other section, up to its second `[`.
    pub(super) fn section_start(&mut self, inclusions: &mut Inclusions) {
        let (start, frame, within) =
            (self.start_of_section(inclusions), inclusions.top.id, inclusions.strict());
        let fatal_errors = self.cx.log.fatal_errors();
        let spliced = self.splice(inclusions, ("<![", b'['), Attempted::SectionStart);
        if self.cx.log.fatal_errors() > fatal_errors && inclusions.top.rest().is_empty() {
            return;
        }
        let frame = (inclusions.top.id == frame).then_some(frame);
        self.sections.push(OpenSection { start: start.clone(), frame, within });
        // A section whose keyword is unknown is skipped.
        let is_included = spliced.is_some_and(|spliced| {
            // What is inside cannot be matched yet, so the start is matched as an empty section.
            let (text, empty) = (spliced.source.view(), [spliced.source.text(), "]]>"].concat());
            let section =
                Plain::trusted(&empty, 0, text.grammar(self.cx.edition)).parse(conditional_sect);
            if section.is_err() {
                self.dtd.damaged = true;
                self.traced(inclusions, |reader, _| {
                    syntax_errors::report(reader.cx, text, 0, Attempted::SectionStart)
                });
            }
            matches!(section, Ok(ConditionalSect::Include(_)))
        });
        if is_included {
            self.dtd.included_sections.push(start);
        } else {
            self.skip_ignored(inclusions);
        }
    }

    /// Moves on to the `]]>` of an ignored section, or to the end of the text that should have it.
    fn skip_ignored(&mut self, inclusions: &mut Inclusions) {
        loop {
            let frame = &mut inclusions.top;
            let left = ignore_sect_contents(frame.input(self.cx.edition))
                .map_or(0, |(rest, _)| rest.rest().len());
            frame.at = frame.source.text().len() - left;
            if left > 0 || frame.boundary == Boundary::Strict {
                return;
            }
            let Some(entity) = inclusions.leave() else { return };
            self.cx.expansion.leave(&entity);
        }
    }

    pub(super) fn section_end(&mut self, inclusions: &mut Inclusions) {
        let end = inclusions.top.take("]]>".len());
        match self.sections.pop_if(|section| section.within == inclusions.strict()) {
            Some(OpenSection { start, frame, .. }) => {
                pe_nesting::proper_conditional_section_pe_nesting(
                    &mut self.cx.log,
                    &start,
                    frame == Some(inclusions.top.id),
                );
            }
            // Its start may be what has had an error.
            None if self.dtd.damaged => {}
            None => self.not_declarations(
                &inclusions.top,
                || end.locate(),
                "has a `]]>` that ends no conditional section",
            ),
        }
    }

    /// At the end of a text.
    pub(super) fn no_section_left_open(&mut self, inclusions: &Inclusions) {
        let first = self
            .sections
            .iter()
            .rposition(|section| section.within != inclusions.top.id)
            .map_or(0, |outer| outer + 1);
        let Some(OpenSection { start, .. }) = self.sections.split_off(first).pop() else { return };
        if self.dtd.damaged {
            // Its end may be what has had an error.
            return;
        }
        if inclusions.top.reference.is_some() {
            let fault = "ends inside this conditional section";
            return self.not_declarations(&inclusions.top, || start.locate(), fault);
        }
        self.dtd.damaged = true;
        self.cx.log.report(Code::UnexpectedEnd, || {
            Finding::new(start.locate(), "this conditional section is never closed")
                .rule(Rule::ConditionalSect)
                .help("end it with `]]>`")
        });
    }
}
