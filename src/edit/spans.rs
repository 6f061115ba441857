//! Edits of any piece of syntax, in any kind of text.

use std::ops::Range;

use super::{
    Claim, EditError, Edits, New, Outcome, Patch, Role,
    error::{refusal, unwritable},
    markup::within,
    place::{Literal, Place},
};
use crate::{
    dtd::{Mention, Symbol},
    infoset::Element,
    processor::EntityKind,
    productions::{Input, Plain, by_rule},
    spec::{Rule, classes},
    text::Span,
};

impl From<Span> for Range<usize> {
    fn from(span: Span) -> Self {
        span.range()
    }
}

impl<'d> Edits<'d> {
    /// Replaces any piece of the text: the span of a syntax node, or a range of offsets. An empty
    /// range inserts, and empty markup removes.
    ///
    /// [`New::Markup`] can go anywhere, but the tag or declaration that it goes into must still match
    /// its production. [`New::Text`] is escaped for content, an attribute value or the value of a
    /// general entity.
    ///
    /// ```
    /// use xmlgram::{Processor, edit::{Edits, New}, syntax::Node};
    ///
    /// let dtd = Processor::new().parse_ext_subset("<!ENTITY cut '5'>")?;
    /// let five = Node::from(dtd.syntax()).node_at(14).unwrap();
    /// let mut edits = Edits::of_subset(&dtd);
    /// assert!(edits.replace_span(9..12, New::Markup("two words")).is_err());
    /// edits.replace_span(five.span(), New::Text("<10%"))?;
    /// assert_eq!(edits.apply()?.text(), "<!ENTITY cut '&lt;10&#x25;'>");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn replace_span(
        &mut self,
        span: impl Into<Range<usize>>,
        new: New<'_>,
    ) -> Result<(), EditError> {
        let range = span.into();
        if self.text().get(range.clone()).is_none() {
            return Err(EditError::NoSuchSpan(range));
        }
        let span = Span::new(range.start, range.end);
        let place = Place::of(&self.original, span);
        let text = self.write_at(place, span, new)?;
        // In a broken text, markup may be meant to join what is there.
        let is_content = matches!(place, Place::Content)
            && !(self.original.is_broken() && matches!(new, New::Markup(_)));
        let patch = Patch { is_content, ..self.laid_out(place, span, text) };
        self.claim(&[Claim::of(span), Claim::of(patch.span)])?;
        let root = self.document.map_or(usize::MAX, |it| it.root().syntax().span().start());
        self.has_same_dtd &= matches!(place, Place::Content) || span.start() > root;
        self.patches.push(patch);
        Ok(())
    }

    /// Writes another name where a symbol is mentioned. The mention may come from another parse, such
    /// as that of a document which reads this file, but it must be in the file that is being edited.
    ///
    /// ```
    /// use xmlgram::{dtd::Symbol, edit::Edits};
    ///
    /// let document = xmlgram::parse("<!DOCTYPE a [<!ELEMENT a (a?)>]><a></a>")?;
    /// let mut edits = Edits::new(&document);
    /// for mention in document.mentions_of(Symbol::ElementType("a")) {
    ///     edits.rename_mention(mention, "b")?;
    /// }
    /// assert_eq!(edits.apply()?.text(), "<!DOCTYPE b [<!ELEMENT b (b?)>]><b></b>");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn rename_mention(&mut self, mention: Mention<'_>, name: &str) -> Result<(), EditError> {
        let ((text, span), symbol) = (mention.place(), mention.symbol());
        // Two paths may lead to one file.
        let is_here = text.file().is_some_and(|file| file.path == self.original.file.path)
            || text.text == self.text();
        if !is_here || self.text().get(span.range()) != Some(mention.written()) {
            return Err(EditError::OtherDocument);
        } else if !self.original.settings.matching.matches(mention.written(), symbol.name()) {
            return unwritable(format!(
                "references put `{}` together at {}",
                symbol.name(),
                mention.location()
            ));
        }
        match symbol {
            Symbol::ElementType(_) | Symbol::Attribute { .. } => self.escaper.name(name).map(drop),
            _ => self.escaper.unprefixed_name(name),
        }
        .map_err(refusal)?;
        // A parameter entity can make one written name a mention of several symbols.
        if self.renamed.get(&span).is_none_or(|earlier| earlier != name) {
            self.claim(&[Claim::Inside(span)])?;
            self.renamed.insert(span, name.to_owned());
            self.patches.push(Patch::exact(span, name.to_owned()));
        }
        self.has_same_dtd &= !matches!(symbol, Symbol::GeneralEntity(_));
        Ok(())
    }

    fn write_at(&self, place: Place, span: Span, new: New<'_>) -> Outcome<String> {
        let content = || self.content(new, || self.scopes_in(self.parent_at(span)));
        let without_text = || content().and_then(|text| self.has_no_text(&text).map(|()| text));
        let text = match (place, new) {
            (Place::Content, New::Markup(_)) if self.is_whole(Rule::Content, span) => {
                return content();
            }
            (Place::OutsideRoot, New::Markup(markup)) if self.must_be_content(span, markup) => {
                return without_text();
            }
            (_, New::Markup(markup)) => self.as_written(markup)?,
            (_, New::Text("")) => String::new(),
            (Place::Content, _) => return content(),
            (Place::OutsideRoot, _) => return without_text(),
            (Place::Declarations, New::Comment(_) | New::Pi { .. }) => return content(),
            (Place::Markup { literal: Some(literal), .. }, New::Text(text)) => {
                let (Literal::AttValue(quote) | Literal::EntityValue(quote)) = literal;
                let mut out = String::new();
                match literal {
                    Literal::AttValue(_) => self.escaper.escaped(text, within(quote), &mut out),
                    Literal::EntityValue(_) => self.escaper.entity_value(text, quote, &mut out),
                }
                .map_err(refusal)?;
                out
            }
            _ => return unwritable("only ready-made markup can stand at this place"),
        };
        let (whole, rule) = match place {
            Place::Markup { whole, rule: Some(rule), .. } => (whole, rule),
            Place::Declarations if self.original.kind == EntityKind::Document => {
                (span, Rule::IntSubset)
            }
            // At its very start, a DTD file can also take a text declaration.
            Place::Declarations if span.start() == 0 => (span, Rule::ExtSubset),
            Place::Declarations => (span, Rule::ExtSubsetDecl),
            _ => return Ok(text),
        };
        let old = self.text();
        let patched =
            [&old[whole.start()..span.start()], &text, &old[span.end()..whole.end()]].concat();
        // In a DTD file, a declaration need only match once its parameter entities are included.
        let is_unexpanded =
            self.original.kind == EntityKind::ExtSubset && has_pe_reference(&patched);
        if self.is_whole(rule, whole)
            && !is_unexpanded
            && !self.matches(rule, &patched)
            && !patched.is_empty()
        {
            return unwritable(format!(
                "{patched:?} does not match the production `{}`",
                rule.name()
            ));
        }
        Ok(text)
    }

    fn as_written(&self, markup: &str) -> Outcome<String> {
        match markup.chars().find(|&c| !classes::is_literal_char(c, self.escaper.edition)) {
            Some(c) => Err(EditError::IllegalCharacter(c)),
            None => self.escaper.encodable(markup).map(|()| markup.to_owned()).map_err(refusal),
        }
    }

    /// Whether the old text matches `rule` by itself, so that what takes its place must too.
    fn is_whole(&self, rule: Rule, span: Span) -> bool {
        !self.original.is_broken() && self.matches(rule, &self.text()[span.range()])
    }

    /// Outside the root, whole items give way to a prolog, to a document, or else to content.
    fn must_be_content(&self, span: Span, markup: &str) -> bool {
        let is = |rule| self.matches(rule, markup);
        (self.is_whole(Rule::Prolog, span) || self.is_whole(Rule::Content, span))
            && (is(Rule::Content) || !is(Rule::Prolog) && !is(Rule::Document))
    }

    /// XML 1.0 counts too, since only it has a prolog without an XML declaration.
    pub(super) fn matches(&self, rule: Rule, text: &str) -> bool {
        let editions = [self.escaper.edition, self.escaper.edition.as_xml_1_0()];
        let inputs = editions.into_iter().filter_map(|edition| Plain::new(text, edition).ok());
        inputs.filter_map(|input| by_rule(rule, input)).any(|left| left.rest().is_empty())
    }

    /// The innermost element whose content holds the span.
    fn parent_at(&self, span: Span) -> Option<Element<'d>> {
        let element = self.document?.element_at(span.start())?;
        if element.syntax().span().start() < span.start() {
            Some(element)
        } else {
            element.parent()
        }
    }

    /// Where the edits follow the layout, a new declaration gets a line, and a removal takes its own.
    fn laid_out(&mut self, place: Place, span: Span, text: String) -> Patch {
        let is_removal = text.is_empty() && span.len() > 0;
        match place {
            _ if !self.follows_layout => Patch::exact(span, text),
            Place::Declarations | Place::OutsideRoot if is_removal => {
                self.replacement(None, span, text)
            }
            Place::Content if is_removal => {
                Patch { role: Role::Removal { is_among_text: true }, ..Patch::exact(span, text) }
            }
            Place::Declarations if span.len() == 0 => self.declaration_line(span.start(), text),
            _ => Patch::exact(span, text),
        }
    }
}

/// Whether something like `%name;` stands in it.
fn has_pe_reference(text: &str) -> bool {
    let mut names = text.split('%').skip(1).filter_map(|rest| Some(rest.split_once(';')?.0));
    names.any(|name| !name.is_empty() && !name.contains(classes::is_space))
}
