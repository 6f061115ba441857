//! What is guessed and remembered on the way through a broken text.

use super::{
    end_tags::{self, EndTags},
    nested_cdata,
    outside_root::OutsideRoot,
    passed::{Passed, offset_in_file},
    resuming::{NEARBY, Opener, starts_declaration},
    spelling, syntax_errors,
};
use crate::{
    constraints::{Context, well_formedness::elements::OpenElements},
    diagnostic::other_standards::XmlModel,
    dtd::Dtd,
    spec::Code,
    syntax::{Name, Token, storage::Salvage},
    text::{Location, Span, TextRef},
};

#[derive(Default)]
pub(crate) struct Recovery {
    pub end_tags: EndTags,
    pub outside_root: OutsideRoot,
    pub passed: Passed,
    pub xml_model: XmlModel,
    /// The text has ended inside markup, so it is no news that elements are left open.
    pub is_cut_off: bool,
}

/// What the pass should do in place of some broken markup.
pub(crate) enum Repair {
    /// Open an element with the name that stands here.
    Open(Span),
    /// Close the elements deeper than this.
    Close(usize),
    /// Take it that declarations have been lost.
    LoseDeclarations,
    Nothing,
}

impl Recovery {
    /// Reports markup that did not match, in a text that may start with `opener`.
    pub(crate) fn broken_markup(
        &mut self,
        cx: &mut Context,
        dtd: &Dtd,
        open: &OpenElements,
        opener: Opener,
        (text, span): (TextRef<'_>, Span),
        salvage: Salvage,
    ) -> Repair {
        let name = |after: &str| Name::leading(Token::new(text.text, span).shrink(after.len(), 0));
        let (markup, is_outside_root) =
            (text.slice(span), open.depth() == 0 && opener == Opener::XmlDecl);
        if is_outside_root && self.outside_root.follows_document(cx, text, span) {
            return Repair::Nothing;
        }
        if markup == "]]>"
            && let Some(repair) = self.nested_cdata(cx, open, text, span)
        {
            return repair;
        }
        if is_outside_root && matches!(salvage, Salvage::STag | Salvage::EmptyElemTag) {
            self.outside_root.html.root(&markup["<".len()..]);
        }
        let is_repeat = if salvage == Salvage::ETag {
            let innermost = open.in_this_entity().next_back().filter(|&it| open.has_had_error(it));
            innermost.is_some_and(|depth| open.name(text, depth).trim() == name("</").text())
        } else if starts_declaration(markup) {
            self.outside_root.repeats_stray_declaration()
        } else {
            let at = || text.locate(Span::at(span.start(), "<?xml".len()));
            is_outside_root
                && markup.starts_with("<?xml ")
                && self.outside_root.explains_late_declaration(cx, at)
        };
        match salvage {
            _ if is_repeat => {}
            Salvage::Declaration => {
                syntax_errors::report(cx, text, span.start(), opener.attempted())
            }
            Salvage::STag | Salvage::EmptyElemTag => {
                self.broken_start_tag(cx, (dtd, open), (text, span), name("<").span());
            }
            _ => drop(syntax_errors::report_in_content(cx, (dtd, open), text, span.start())),
        }
        self.is_cut_off = span.end() == text.text.len() && !is_closed(markup);
        if is_outside_root && matches!(salvage, Salvage::STag | Salvage::EmptyElemTag) {
            self.outside_root.broken_element();
        }
        let (repair, depth) = match salvage {
            Salvage::STag => (Repair::Open(name("<").span()), open.depth() + 1),
            Salvage::ETag => {
                let innermost = open.depth().saturating_sub(1).max(open.outside_entity);
                let depth = end_tags::find(cx, open, text, name("</").text()).unwrap_or(innermost);
                (Repair::Close(depth), depth)
            }
            _ if starts_declaration(markup) => (Repair::LoseDeclarations, open.depth()),
            _ => (Repair::Nothing, open.depth()),
        };
        if depth == 0 && opener == Opener::XmlDecl {
            self.outside_root.broken_markup();
        }
        repair
    }

    /// Reports an end-tag that breaks Element Type Match. Gives how many elements stay open.
    #[cold]
    pub(crate) fn mismatch(
        &mut self,
        cx: &mut Context,
        dtd: &Dtd,
        open: &mut OpenElements,
        tag: (TextRef<'_>, Span),
        name: &str,
    ) -> usize {
        if self.end_tags.is_late(cx, open, tag, name) {
            return open.depth();
        }
        if !open.in_this_entity().is_empty() {
            return self.end_tags.mismatch(cx, (dtd, &self.passed), open, tag, name);
        }
        if !self.outside_root.explains_end_tag(cx, name) {
            self.end_tags.stray(cx, open, tag, name);
        }
        open.depth()
    }

    /// Reports a start-tag, and notes what its end-tag, or the lack of one, will tell about it.
    fn broken_start_tag(
        &mut self,
        cx: &mut Context,
        (dtd, open): (&Dtd, &OpenElements),
        (text, span): (TextRef<'_>, Span),
        name: Span,
    ) {
        let (mark, is_joined) = (cx.log.mark(), text.text[name.end()..].starts_with('='));
        let split = is_joined.then(|| {
            let after = &text.text[name.end()..text.text.floor_char_boundary(span.end() + NEARBY)];
            let around = [self.passed.before(text, span.start())?.text(), after].concat();
            spelling::split(text.slice(name), dtd, &around)
        });
        let mut lost_end = None;
        match split.flatten() {
            Some(length) => cx.log.report(Code::Syntax, || {
                let at = text.locate(Span::at(name.start() + length, 0));
                end_tags::joined_name(at, &text.slice(name)[..length], " ")
            }),
            None => {
                lost_end = syntax_errors::report_in_content(cx, (dtd, open), text, span.start())
            }
        }
        if cx.log.mark() == mark || text.file().is_none() {
            return;
        }
        let other_fix = lost_end.map(|at| match at.start() == name.end() {
            true => (
                "write `&lt;`".to_owned(),
                (text.locate(Span::at(span.start(), 1)), "&lt;".to_owned()),
            ),
            false => ("add `/>`".to_owned(), (text.locate(at), "/>".to_owned())),
        });
        self.end_tags.doubts.add(offset_in_file(text, span.start()), mark, other_fix);
        if is_joined || lost_end.is_some() {
            self.end_tags.doubts.name_may_lack(if is_joined { " " } else { ">" });
        }
    }

    /// Reports the `]]>` at `span` if it was meant to end a CDATA section that has ended before.
    fn nested_cdata(
        &mut self,
        cx: &mut Context,
        open: &OpenElements,
        text: TextRef<'_>,
        span: Span,
    ) -> Option<Repair> {
        let before = self.passed.before(text, span.start())?;
        let (early_end, finding) = nested_cdata::ended_too_soon(&before, text.locate(span))?;
        // All since then was meant as text.
        cx.log.retract_from(&early_end);
        self.end_tags.forget_errors();
        cx.log.report(Code::CdataEndInText, || finding);
        let is_quoted = |&depth: &usize| open.offset(text, depth) > early_end.range().start;
        Some(Repair::Close(
            open.depth() - open.in_this_entity().rev().take_while(is_quoted).count(),
        ))
    }

    /// At the end of an entity's text: reports a CDATA section that is open, or else, as `code`, an
    /// element.
    pub(crate) fn left_open(
        &mut self,
        cx: &mut Context,
        (dtd, open): (&Dtd, &OpenElements),
        text: TextRef<'_>,
        cd_start: Option<Location>,
        code: Code,
    ) {
        match (cd_start, std::mem::take(&mut self.is_cut_off)) {
            (Some(start), _) => syntax_errors::unclosed_cdata(cx, start),
            (None, false) if open.in_this_entity().is_empty() => {}
            (None, false) => self.end_tags.never_closed(cx, (dtd, &self.passed), open, text, code),
            (None, true) => {}
        }
    }
}

/// Whether broken markup has its own end, rather than the end of all that it has swallowed.
fn is_closed(markup: &str) -> bool {
    let has_swallowed_tags = markup.bytes().skip(1).any(|byte| byte == b'<');
    markup.ends_with('>') && (!has_swallowed_tags || markup.ends_with("-->"))
}
