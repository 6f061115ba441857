//! Edits of the nodes that the application sees.

use super::{
    Claim, EditError, Edits, New, Outcome, Patch, Position, Rank, content_span, error::refusal,
};
use crate::{
    infoset::{Element, NameQuery, Node, Text},
    syntax::ElementTags,
    text::Span,
    write::Within,
};

impl<'d> Edits<'d> {
    /// Gives an element another name, in both its tags. It is an error if the attribute types of the
    /// new name would change a value that an earlier edit gave.
    pub fn rename(&mut self, element: Element<'_>, name: &str) -> Result<(), EditError> {
        self.rename_to(element, name.into())
    }

    /// The same for a name in a namespace. It gets a prefix that is in scope, or else a new one, so
    /// that no other name changes its meaning. The name may have the prefix that you prefer.
    pub fn rename_ns(&mut self, element: Element<'_>, name: (&str, &str)) -> Result<(), EditError> {
        self.rename_to(element, name.into())
    }

    fn rename_to(&mut self, element: Element<'_>, name: NameQuery<'_>) -> Outcome {
        self.span_of(element.into())?;
        let name = self.element_name(name, || self.scopes_in(Some(element)))?;
        for (attribute, value) in self.edits_of(element).iter().flat_map(|tag| &tag.values) {
            self.keeps_spaces((&name.text, attribute), value)?;
        }
        let spans = match element.syntax().tags() {
            ElementTags::Empty(tag) => vec![tag.name.span()],
            ElementTags::Pair(start, end) => vec![start.name.span(), end.name.span()],
        };
        let claims = spans.iter().copied().map(Claim::Inside).collect();
        self.claim_and_declare(claims, element, &name)?;
        self.patches.extend(spans.into_iter().map(|span| Patch::exact(span, name.text.clone())));
        self.edits_of_mut(element).name = Some(name.text);
        Ok(())
    }

    /// Replaces all the content of an element with text: its child elements and skipped entities too.
    /// If it holds only text, the references in the parts that do not change are kept.
    pub fn set_text(&mut self, element: Element<'_>, text: &str) -> Result<(), EditError> {
        self.span_of(element.into())?;
        let span = content_span(element);
        let text = self.rewritten(span, text, Within::Content).map_err(refusal)?;
        self.claim(&[Claim::WithEnds(span)])?;
        self.put(Some(element), Patch::exact(span, text));
        Ok(())
    }

    /// Replaces one run of text. The references and CDATA sections in the parts that do not change
    /// are kept.
    ///
    /// ```
    /// let document = xmlgram::parse("<!DOCTYPE p [<!ENTITY us 'Acme'>]><p>Buy Acme&#174; or &us;!</p>")?;
    /// let run = document.root().first_child().unwrap().as_text().unwrap();
    /// let mut edits = xmlgram::edit::Edits::new(&document);
    /// edits.replace_text(run, "Buy Acme® from Acme.")?;
    /// assert!(edits.apply()?.text().ends_with("<p>Buy Acme&#174; from &us;.</p>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn replace_text(&mut self, run: Text<'_>, text: &str) -> Result<(), EditError> {
        let span = self.span_of(run.into())?;
        let text = self.rewritten(span, text, Within::Content).map_err(refusal)?;
        self.claim(&[Claim::Inside(span)])?;
        self.put(run.parent(), Patch::exact(span, text));
        Ok(())
    }

    /// Puts something new in the place of a node.
    pub fn replace<'n>(
        &mut self,
        node: impl Into<Node<'n>>,
        new: New<'_>,
    ) -> Result<(), EditError> {
        let node = node.into();
        let (span, text) = (self.span_of(node)?, self.write_in(node.parent(), new)?);
        self.claim(&[Claim::Inside(span)])?;
        let patch = match node {
            Node::Text(_) => Patch::exact(span, text),
            _ => self.replacement(node.parent(), span, text),
        };
        self.put(node.parent(), patch);
        Ok(())
    }

    /// Removes a node. The white space around it stays, unless the edits
    /// [follow the layout](Self::follow_layout).
    pub fn remove<'n>(&mut self, node: impl Into<Node<'n>>) -> Result<(), EditError> {
        self.replace(node, New::Text(""))
    }

    /// Inserts something new. Several things at one position come in the order of the calls.
    pub fn insert(&mut self, position: Position<'_>, new: New<'_>) -> Result<(), EditError> {
        let (parent, at, rank) = match position {
            Position::Before(node) => (node.parent(), self.span_of(node)?.start(), Rank::Late),
            Position::After(node) => (node.parent(), self.span_of(node)?.end(), Rank::Early),
            Position::FirstIn(element) => {
                self.span_of(element.into())?;
                (Some(element), content_span(element).start(), Rank::Early)
            }
            Position::LastIn(element) => {
                self.span_of(element.into())?;
                (Some(element), content_span(element).end(), Rank::Late)
            }
        };
        let text = self.write_in(parent, new)?;
        let plain = Patch { rank, ..Patch::exact(Span::at(at, 0), text) };
        let (patch, closing) = self.on_own_line(position, &plain).unwrap_or((plain, None));
        self.claim(&[Claim::Point(at), Claim::Point(patch.span.start())])?;
        self.put(parent, patch);
        if let Some((parent, closing)) = parent.zip(closing)
            && !std::mem::replace(&mut self.edits_of_mut(parent).has_new_lines, true)
        {
            self.put(Some(parent), closing);
        }
        Ok(())
    }
}
