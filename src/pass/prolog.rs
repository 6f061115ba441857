//! The XML declaration, the document type declaration, and the start of the root element.

use std::sync::Arc;

use super::{EnabledChecks, Fragment, Goal, Pass, Wants, subsets};
use crate::{
    constraints::{validity::declarations, warnings},
    dtd::Dtd,
    mistakes::{
        resuming::{Attempted, LOOKAHEAD, tolerant_doctype},
        syntax_errors,
    },
    productions::prelude::{Hooks, Workspace, doctype_decl, xml_decl},
    syntax::{DoctypeDecl, Name, XmlDecl},
    text::{SourceText, Span, TextRef},
};

impl Pass {
    pub(super) fn declaration(&mut self, fragment: &Fragment<'_>, span: Span) {
        self.recovery.outside_root.html.xml_declaration();
        let (text, input) = (fragment.text, self.cx.input(fragment.text, span.start()));
        let mut heed = |declaration: &XmlDecl<'_>| {
            self.cx.standalone = declaration.sd_decl.is_some_and(|declared| declared.standalone);
            warnings::unknown_version(&mut self.cx, text, declaration.version_info.version_num);
        };
        if let Some(at_hand) = fragment.prolog.and_then(|prolog| prolog.xml_decl.as_ref()) {
            heed(at_hand);
        } else if let Ok((_, matched_again)) = xml_decl(input) {
            heed(&matched_again);
        }
    }

    /// Reads the DTD, and says whether that could be done.
    pub(super) fn doctype(&mut self, fragment: &Fragment<'_>, span: Span) -> bool {
        let text = fragment.text;
        if self.is_outside_root()
            && self.recovery.outside_root.follows_document(&mut self.cx, text, span)
        {
            return false;
        }
        self.recovery.outside_root.html.doctype(text.slice(span));
        if !self.is_outside_root() || self.recovery.outside_root.doctype_is_late() {
            let at = || text.locate(Span::at(span.start(), "<!DOCTYPE".len()));
            self.recovery.outside_root.misplaced_doctype(&mut self.cx, at);
            self.lose_dtd();
            return false;
        }
        if let Some(doctype) = fragment.prolog.and_then(|prolog| prolog.doctype_decl.as_ref()) {
            self.read_dtd(text, doctype);
            return true;
        }
        // A stream or a broken text has no tree, so its declaration is matched again.
        let (input, workspace) = (self.cx.input(text, span.start()), Workspace::streaming());
        if let Ok((_, doctype)) = doctype_decl(input.with(&workspace)) {
            self.read_dtd(text, &doctype);
            self.recovery.is_cut_off = false;
            return true;
        }
        let parsed = tolerant_doctype(input);
        let (fatal_errors, is_cut_off) =
            (self.cx.log.fatal_errors(), parsed.unclosed == Some(text.text.len()));
        let has_subset = parsed.node.as_ref().is_some_and(|it| it.int_subset.is_some());
        if !has_subset && (parsed.node.is_none() || parsed.unclosed.is_some()) {
            syntax_errors::report(&mut self.cx, text, span.start(), Attempted::DoctypeDecl);
        }
        match &parsed.node {
            Some(doctype) => self.read_dtd(text, doctype),
            None => self.lose_dtd(),
        }
        if let Some(offset) = parsed.unclosed.filter(|_| has_subset)
            && !(is_cut_off && self.cx.log.fatal_errors() > fatal_errors)
        {
            syntax_errors::unclosed_doctype(&mut self.cx, text, span.start(), offset);
        }
        if parsed.node.is_none() || parsed.unclosed.is_some() {
            self.recovery.outside_root.broken_markup();
        }
        self.recovery.is_cut_off = is_cut_off;
        parsed.node.is_some()
    }

    fn read_dtd(&mut self, text: TextRef<'_>, doctype: &DoctypeDecl<'_>) {
        // A caller that has read this very DTD before may have handed it over.
        let Some(file) = text.file().filter(|_| !self.has_dtd) else { return };
        // The DTD keeps its own copy of the text, so that it outlives a window or a borrowed string.
        let kept = &text.text[..text.text.floor_char_boundary(doctype.span().end() + LOOKAHEAD)];
        let source = SourceText::of_file(kept.to_owned(), file.after(""));
        self.doctype_name = Some(source.place(doctype.name.span()));
        let mut dtd = subsets::read(&mut self.cx, self.shared_dtds.as_deref(), &source, doctype);
        // A reader's event must lead to the declaration, so a reader needs a DTD of its own.
        if self.checks.wants_content == Wants::ValuesAndTypes && Arc::get_mut(&mut dtd).is_none() {
            dtd = Arc::new(subsets::joined(&Dtd::new(self.cx.matching), &dtd));
        }
        if let Some(own) = Arc::get_mut(&mut dtd) {
            own.doctype = Some(source.place(doctype.span()));
        }
        self.adopt(dtd);
    }

    pub(super) fn adopt(&mut self, dtd: Arc<Dtd>) {
        if !dtd.is_complete() {
            self.cx.lacks_declarations = true;
            self.cx.log.stop_validating_if_invalid();
        }
        self.checks = EnabledChecks::new(&self.cx, Some(&dtd), self.checks.wants_content);
        (self.dtd, self.has_dtd) = (dtd, true);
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
            let dtd =
                subsets::read_given(&mut self.cx, self.shared_dtds.as_deref(), &path, &|| {
                    text.locate(span)
                });
            self.adopt(dtd);
        }
    }

    /// An element starts that no other contains.
    #[cold]
    pub(super) fn outermost_element(&mut self, text: TextRef<'_>, name: Name<'_>) {
        self.recovery.outside_root.html.root(&text.text[name.span().start()..]);
        if !self.is_broken {
            self.recovery.outside_root.root_has_started();
        } else if self.goal == Goal::Document
            && !self.recovery.outside_root.element(&mut self.cx, text, name.span())
        {
            self.recovery.end_tags.awaits_stray = true;
            // What was taken for the root may have declared the prefixes that follow.
            return self.scopes.bind_unknown(0);
        }
        self.read_given_dtd(text, name.span());
        match &self.doctype_name {
            Some(declared) => declarations::root_element_type(&mut self.cx, text, name, declared),
            None if !self.has_dtd && self.cx.log.validating() => {
                declarations::no_dtd(&mut self.cx, text, name, &self.recovery.xml_model)
            }
            None => {}
        }
        if self.is_validating() && self.goal == Goal::Document {
            self.checks.validates_content =
                declarations::some_element_type(&mut self.cx.log, &self.dtd, text, name);
        }
    }
}
