//! Markup that does not match the grammar.

use super::{Pass, Step};
use crate::{
    constraints::syntax_errors,
    productions::recovery::{Attempted, starts_declaration},
    syntax::{Name, Token, storage::Salvage},
    text::{Span, TextRef},
};

impl Pass {
    /// Reports markup that did not match, and goes on as if it had been what it looks like.
    pub(super) fn broken_markup(
        &mut self,
        text: TextRef<'_>,
        span: Span,
        salvage: Salvage,
    ) -> Step {
        let name = |after: usize| Name::leading(Token::new(text.text, span).shrink(after, 0));
        let markup = text.slice(span);
        let is_repeat = if salvage == Salvage::ETag {
            self.open.is_doubted(text, name("</".len()).text())
        } else if starts_declaration(markup) {
            self.lose_dtd();
            self.top_level.repeats_stray_declaration()
        } else {
            let at = || text.locate(Span::at(span.start(), "<?xml".len()));
            self.is_outside_root()
                && markup.starts_with("<?xml ")
                && self.top_level.explains_late_declaration(&mut self.cx, at)
        };
        if !is_repeat {
            let attempted = if salvage == Salvage::Declaration {
                self.goal.opener().attempted()
            } else {
                Attempted::Markup
            };
            syntax_errors::report(&mut self.cx, text, span.start(), attempted);
        }
        self.cut_off = span.end() == text.text.len() && !is_closed(markup);
        match salvage {
            Salvage::STag => {
                if self.is_outside_root() {
                    self.top_level.broken_element();
                }
                self.open.push(name("<".len()).span());
                self.open.doubt();
                self.scopes.bind_unknown(self.open.depth());
                if self.plan.is_typed {
                    self.content.push(&self.dtd, None);
                }
            }
            Salvage::EmptyElemTag if self.is_outside_root() => self.top_level.broken_element(),
            Salvage::ETag => {
                let depth = self.open.broken_end_tag(&self.cx, text, name("</".len()).text());
                self.leave(depth);
            }
            Salvage::EmptyElemTag | Salvage::Declaration | Salvage::Nothing => {}
        }
        if self.is_outside_root() {
            self.top_level.broken_markup();
            if markup.starts_with("<?xml ") {
                self.top_level.second_document();
            }
        }
        Step::Nothing
    }
}

/// Whether broken markup has its own end, rather than the end of all that it has swallowed.
fn is_closed(markup: &str) -> bool {
    let has_swallowed_tags = markup.bytes().skip(1).any(|byte| byte == b'<');
    markup.ends_with('>') && (!has_swallowed_tags || markup.ends_with("-->"))
}
