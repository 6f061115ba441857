//! Puts an element around nodes, and takes one away from around its content.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet},
};

use super::{
    Claim, EditError, Edits, Patch, Rank, Role, content_span, error::unwritable, layout::Shift,
};
use crate::{
    infoset::{Element, NameQuery, Node},
    syntax::ElementTags,
    text::Span,
    write::scopes::declared_prefix,
};

/// The spans that have been wrapped, by their start and by their end.
#[derive(Default)]
pub(super) struct Wrapped {
    by_start: BTreeSet<(usize, usize)>,
    by_end: BTreeSet<(usize, usize)>,
    /// The namespaces that the new elements bind each prefix to.
    bindings: BTreeMap<String, BTreeSet<String>>,
}

impl Wrapped {
    /// Whether one of them has only one end inside `span`, so that their tags would not nest.
    fn crosses(&self, span: Span) -> bool {
        let inside = (span.start() + 1, 0)..(span.end(), 0);
        self.by_start.range(inside.clone()).any(|&(_, end)| end > span.end())
            || self.by_end.range(inside).any(|&(_, start)| start < span.start())
    }

    /// Whether a new element would hide this binding from the nodes in it. Such elements are not in
    /// the tree, so the bindings in scope do not show them.
    pub(super) fn binds_otherwise(&self, prefix: &str, namespace: &str) -> bool {
        self.bindings.get(prefix).is_some_and(|bound| bound.iter().any(|it| it != namespace))
    }

    fn add(&mut self, span: Span, attributes: &[(&str, &str)]) {
        for &(name, value) in attributes {
            if let Some(prefix) = declared_prefix(name) {
                self.bindings.entry(prefix.to_owned()).or_default().insert(value.to_owned());
            }
        }
        self.by_start.insert((span.start(), span.end()));
        self.by_end.insert((span.end(), span.start()));
    }
}

impl Edits<'_> {
    /// Puts a new element around the siblings from `first` to `last`, which may be the same node.
    /// They can still be edited. A name in a namespace is treated as by
    /// [`rename_ns`](Self::rename_ns). A namespace declaration among the `attributes` applies to all
    /// that is wrapped, and to what other edits put there.
    ///
    /// ```
    /// let document = xmlgram::parse("<p>See <b>this</b>.</p>")?;
    /// let b = document.root().child("b").unwrap();
    /// let mut edits = xmlgram::edit::Edits::new(&document);
    /// edits.wrap(b, b, "a", &[("href", "#top")])?;
    /// edits.unwrap(b)?;
    /// assert_eq!(edits.apply()?.text(), r##"<p>See <a href="#top">this</a>.</p>"##);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn wrap<'n, 'q>(
        &mut self,
        first: impl Into<Node<'n>>,
        last: impl Into<Node<'n>>,
        name: impl Into<NameQuery<'q>>,
        attributes: &[(&str, &str)],
    ) -> Result<(), EditError> {
        let (first, last) = (first.into(), last.into());
        let (from, to, parent) = (self.span_of(first)?, self.span_of(last)?, first.parent());
        if parent != last.parent() || to.start() < from.start() {
            return unwritable("the last node to wrap must be the first, or a later sibling of it");
        }
        self.keeps_declarations(parent)?;
        let name = self.element_name(name.into(), || {
            let mut scopes = self.scopes_in(parent);
            attributes.iter().for_each(|(name, value)| scopes.note(name, value));
            scopes
        })?;
        let declaration = name.declaration.iter().map(|(name, value)| (&**name, &**value));
        let attributes: Vec<_> = declaration.chain(attributes.iter().copied()).collect();
        let (mut open, mut close) =
            (self.start_tag(&name.text, &attributes)? + ">", format!("</{}>", name.text));
        self.check_content(&[&*open, &close].concat())?;

        let span = Span::new(from.start(), to.end());
        if self.wrapped.crosses(span) {
            return Err(self.overlap(span));
        }
        self.claim(&[Claim::Point(span.start()), Claim::Point(span.end())])?;
        self.wrapped.add(span, &attributes);
        let preserves_space = attributes.contains(&("xml:space", "preserve"));
        if let Some(line) = self.block(parent, span).filter(|_| !preserves_space) {
            let new_line = [self.escaper.line_end, line.indent].concat();
            (open, close) = ([&open, &*new_line, line.unit].concat(), new_line + &close);
            let siblings = std::iter::successors(Some(first), |it| {
                (*it != last).then(|| it.next_sibling())?
            });
            self.shift(siblings, Shift::In(line.unit));
        }
        // The longer of two spans is the outer one. Of two that are the same, the earlier is.
        let nesting = (span.len(), Reverse(self.patches.len()));
        let tag = |at, rank, text| Patch { rank, ..Patch::exact(Span::at(at, 0), text) };
        self.put(parent, tag(span.start(), Rank::Opens(Reverse(nesting)), open));
        self.put(parent, tag(span.end(), Rank::Closes(nesting), close));
        Ok(())
    }

    /// Removes an element's tags and keeps its content. Its namespace declarations move to its child
    /// elements, so it then overlaps any edit that removes one of those or adds to its content.
    pub fn unwrap(&mut self, element: Element<'_>) -> Result<(), EditError> {
        let whole = self.span_of(element.into())?;
        let ElementTags::Pair(start_tag, end_tag) = element.syntax().tags() else {
            return self.remove(element);
        };
        let declarations = self.needed_declarations(element);
        if !declarations.is_empty() && self.edits_of(element).is_some_and(|it| it.has_new_content) {
            return Err(self.overlap(content_span(element)));
        }
        let mut moved = Vec::new();
        for child in element.child_elements() {
            for (name, value) in declarations.iter().filter(|it| !self.will_have(child, it.0)) {
                self.span_of(child.into())?;
                moved.push((child, *name, *value, self.added_attribute(child, name, value)?));
            }
        }
        let tags = [start_tag.span(), end_tag.span()];
        let points = moved.iter().map(|(.., patch)| Claim::of(patch.span));
        self.claim(&points.chain(tags.map(Claim::Inside)).collect::<Vec<_>>())?;

        self.edits_of_mut(element).loses_declarations = !declarations.is_empty();
        for (child, name, value, patch) in moved {
            self.record(child, name, value, patch);
        }
        let is_block = self.block(element.parent(), whole).is_some();
        let children = self.children(element).filter(|_| is_block);
        if let Some(children) = children.filter(|_| self.lines().ends(start_tag.span().end())) {
            self.shift(element.children(), Shift::Out(children.unit));
        }
        for tag in tags {
            let role = if children.is_some() {
                Role::Removal { is_among_text: false }
            } else {
                Role::Exact
            };
            self.put(element.parent(), Patch { role, ..Patch::exact(tag, String::new()) });
        }
        Ok(())
    }

    /// The namespace declarations of an element that differ from those around it.
    fn needed_declarations<'e>(&self, element: Element<'e>) -> Vec<(&'e str, &'e str)> {
        let attributes = element.attributes().map(|it| (it.name().as_str(), it.value()));
        let mut outer = None;
        let mut is_new = |prefix, value| {
            outer.get_or_insert_with(|| self.scopes_in(element.parent())).namespace(prefix) != value
        };
        let attributes = attributes.filter(|_| self.escaper.namespaces);
        attributes
            .filter(|&(name, value)| declared_prefix(name).is_some_and(|it| is_new(it, value)))
            .collect()
    }
}
