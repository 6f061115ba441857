//! The XML declaration, the document type declaration, and the start of the root element.

use std::sync::Arc;

use super::{Fragment, Goal, Pass, Plan, Step, Told};
use crate::{
    constraints::{advice, subsets, syntax_errors, validity::declarations},
    dtd::Dtd,
    productions::{
        Plain,
        recovery::{Attempted, LOOKAHEAD, tolerant_doctype},
        xml_decl,
    },
    syntax::{DoctypeDecl, Name},
    text::{SourceText, Span, TextRef},
};

impl Pass {
    pub(super) fn declaration(&mut self, text: TextRef<'_>, span: Span) -> Step {
        if let Ok((_, declaration)) =
            xml_decl(Plain::trusted(text.text, span.start(), self.cx.edition))
        {
            self.cx.standalone = declaration.sd_decl.is_some_and(|declared| declared.standalone);
            advice::unknown_version(&mut self.cx, text, declaration.version_info.version_num);
        }
        Step::Nothing
    }

    pub(super) fn doctype(&mut self, fragment: &Fragment<'_>, span: Span) -> Step {
        let text = fragment.text;
        if !(self.is_outside_root() && self.top_level.admits_doctype()) {
            self.top_level.misplaced_doctype(&mut self.cx, || {
                text.locate(Span::at(span.start(), "<!DOCTYPE".len()))
            });
            self.lose_dtd();
        } else if self.has_dtd {
            // The document is being gone over again.
        } else if let Some(doctype) = fragment.doctype {
            self.read_dtd(text, doctype);
        } else {
            let parsed = tolerant_doctype(Plain::trusted(text.text, span.start(), self.cx.edition));
            self.cut_off = parsed.unclosed == Some(text.text.len());
            let Some(doctype) = &parsed.node else {
                syntax_errors::report(&mut self.cx, text, span.start(), Attempted::DoctypeDecl);
                self.top_level.broken_markup();
                self.lose_dtd();
                return Step::Nothing;
            };
            let fatal_errors = self.cx.log.fatal_errors();
            self.read_dtd(text, doctype);
            if let Some(offset) = parsed.unclosed {
                self.top_level.broken_markup();
                if !(self.cut_off && self.cx.log.fatal_errors() > fatal_errors) {
                    syntax_errors::unclosed_doctype(&mut self.cx, text, span.start(), offset);
                }
            }
        }
        Step::Tell(Told::Doctype)
    }

    fn read_dtd(&mut self, text: TextRef<'_>, doctype: &DoctypeDecl<'_>) {
        let Some(file) = text.file() else { return };
        // The DTD keeps its own copy of the text, so that it outlives a window or a borrowed string.
        let kept = &text.text[..text.text.floor_char_boundary(doctype.span().end() + LOOKAHEAD)];
        let source = SourceText::of_file(kept.to_owned(), file.after(""));
        self.doctype_name = Some(source.place(doctype.name.span()));
        let dtd = subsets::read(&mut self.cx, &source, doctype);
        self.adopt(dtd);
    }

    pub(super) fn adopt(&mut self, dtd: Arc<Dtd>) {
        if !dtd.is_complete() || dtd.damaged {
            self.cx.lacks_declarations = true;
            self.cx.log.settle_for_invalid();
        }
        (self.dtd, self.has_dtd) = (dtd, true);
        self.plan = Plan::new(&self.cx, Some(&self.dtd), self.has_listener);
    }

    /// Declarations have been lost, so an entity or a prefix that seems undeclared may not be.
    pub(super) fn lose_dtd(&mut self) {
        if !self.has_dtd {
            self.cx.lacks_declarations = true;
            self.dtd = Arc::new(Dtd { damaged: true, ..Dtd::new(self.cx.matching) });
        }
    }

    /// Reads the DTD that the user has named, for a text that has not named one itself.
    pub(super) fn read_given_dtd(&mut self, text: TextRef<'_>, span: Span) {
        if let Some(path) = self.cx.settings.dtd.clone().filter(|_| !self.has_dtd) {
            let dtd = subsets::read_alone(&mut self.cx, &path, &|| text.locate(span));
            self.adopt(dtd);
        }
    }

    /// An element starts that no other contains.
    #[cold]
    pub(super) fn outermost_element(&mut self, text: TextRef<'_>, name: Name<'_>) {
        if self.goal == Goal::Document && !self.top_level.element(&mut self.cx, text, name.span()) {
            self.open.excuse_stray_end_tag();
            // What was taken for the root may have declared the prefixes that follow.
            return self.scopes.bind_unknown(0);
        }
        self.read_given_dtd(text, name.span());
        match &self.doctype_name {
            Some(declared) => declarations::root_element_type(&mut self.cx, text, name, declared),
            None if !self.has_dtd
                && self.cx.log.validating()
                && self.cx.warned.insert((crate::spec::Code::NoDtd, "".into())) =>
            {
                declarations::no_dtd(&mut self.cx.log, text, name);
            }
            None => {}
        }
        if self.has_dtd && self.goal == Goal::Document && self.cx.log.validating() {
            declarations::some_element_type(&mut self.cx.log, &self.dtd, text, name);
        }
    }
}
