//! Markup other than tags and references: comments, processing instructions, CDATA sections, and
//! whatever is broken.

use super::{Fragment, Pass, listener::Markup};
use crate::{
    constraints::{namespaces::no_colon_in_name, validity::elements::Leaf},
    mistakes::Repair,
    syntax::storage::{Kind, Record, Salvage},
    text::{Span, TextRef},
};

impl Pass {
    /// Gives what a listener is to be told of it.
    #[inline(never)]
    pub(super) fn other_markup(&mut self, fragment: &Fragment<'_>, index: usize) -> Option<Markup> {
        let record = fragment.records[index];
        let (text, span) = (fragment.text, record.span);
        if matches!(record.kind, Kind::Comment | Kind::Pi | Kind::Doctype) {
            self.check_normalization(text, span);
            self.nfc.restart();
        }
        match record.kind {
            Kind::Comment => {
                self.leaf(text, span, Leaf::Markup("a comment"));
                return Some(Markup::Comment);
            }
            Kind::Pi => {
                self.leaf(text, span, Leaf::Markup("a processing instruction"));
                let target = record.pi(text.text).target().span();
                no_colon_in_name(&mut self.cx, text, target, "the target");
                if self.cx.checks_normalization {
                    self.nfc.name(&mut self.cx.log, text, target);
                }
                if self.is_outside_root() && self.cx.log.validating() {
                    self.recovery.xml_model.note(text, span);
                }
                return Some(Markup::Pi);
            }
            Kind::Doctype => return self.doctype(fragment, span).then_some(Markup::Doctype),
            Kind::Declaration => self.declaration(fragment, span),
            Kind::Error(salvage) => self.broken_markup(text, span, salvage),
            _ => return self.cdata(text, record),
        }
        None
    }

    /// Content other than elements and character data must be allowed where it stands.
    #[inline(always)]
    pub(super) fn leaf(&mut self, text: TextRef<'_>, span: Span, leaf: Leaf) {
        if self.is_validating() {
            self.content.leaf(&mut self.cx.log, &self.dtd, (text, span), leaf);
        }
    }

    #[inline]
    pub(super) fn check_normalization(&mut self, text: TextRef<'_>, span: Span) {
        if self.cx.checks_normalization {
            self.nfc.written(&mut self.cx.log, text, span);
        }
    }

    fn cdata(&mut self, text: TextRef<'_>, record: Record) -> Option<Markup> {
        let data = record.c_data();
        let opener = Span::new(record.span.start(), data.start());
        let (starts, ends) = (opener.len() > 0, data.end() < record.span.end());
        if starts {
            self.nfc.restart();
            self.leaf(text, opener, Leaf::Escaped("a CDATA section"));
            if self.is_outside_root() {
                self.recovery.outside_root.content(&mut self.cx, text, opener, "a CDATA section");
            }
        }
        self.check_normalization(text, data);
        if ends {
            self.nfc.restart();
            self.open_cdata = None;
        } else if starts {
            self.open_cdata = Some(text.locate(opener));
        }
        (data.len() > 0).then_some(Markup::CData)
    }

    /// Reports markup that did not match, and goes on as if it had been what it looks like.
    fn broken_markup(&mut self, text: TextRef<'_>, span: Span, salvage: Salvage) {
        match self.recovery.broken_markup(
            &mut self.cx,
            &self.dtd,
            &self.open,
            self.goal.opener(),
            (text, span),
            salvage,
        ) {
            Repair::Open(name) => {
                self.open.push(name);
                self.open.excuse_innermost();
                self.scopes.bind_unknown(self.open.depth());
                if self.checks.is_typed {
                    self.content.push(&self.dtd, None);
                }
            }
            Repair::Close(depth) => self.leave(depth),
            Repair::LoseDeclarations => self.lose_dtd(),
            Repair::Nothing => {}
        }
    }
}
