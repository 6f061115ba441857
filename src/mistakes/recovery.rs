//! What is guessed and remembered on the way through a broken text.

use super::{
    end_tags::{self, EndTags},
    outside_root::OutsideRoot,
    resuming::{Opener, starts_declaration},
    syntax_errors,
};
use crate::{
    constraints::{Context, well_formedness::elements::OpenElements},
    dtd::Dtd,
    spec::Code,
    syntax::{Name, Token, storage::Salvage},
    text::{Location, Span, TextRef},
};

#[derive(Default)]
pub(crate) struct Recovery {
    pub end_tags: EndTags,
    pub outside_root: OutsideRoot,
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
            _ => syntax_errors::report_in_content(cx, dtd, text, span.start()),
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
            if markup.starts_with("<?xml ") {
                self.outside_root.second_document();
            }
        }
        repair
    }

    /// At the end of an entity's text: reports a CDATA section that is open, or else, as `code`, an
    /// element.
    pub(crate) fn left_open(
        &mut self,
        cx: &mut Context,
        open: &OpenElements,
        text: TextRef<'_>,
        cd_start: Option<Location>,
        code: Code,
    ) {
        match (cd_start, std::mem::take(&mut self.is_cut_off)) {
            (Some(start), _) => syntax_errors::unclosed_cdata(cx, start),
            (None, false) => end_tags::never_closed(cx, open, text, code),
            (None, true) => {}
        }
    }
}

/// Whether broken markup has its own end, rather than the end of all that it has swallowed.
fn is_closed(markup: &str) -> bool {
    let has_swallowed_tags = markup.bytes().skip(1).any(|byte| byte == b'<');
    markup.ends_with('>') && (!has_swallowed_tags || markup.ends_with("-->"))
}
