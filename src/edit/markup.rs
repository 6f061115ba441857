//! Writes what is new, and checks it before it goes into the text.

use super::{
    EditError, Edits, Lines, New, Outcome,
    error::{refusal, unwritable},
    file,
};
use crate::{
    diagnostic::{Error, Verdict},
    infoset::Element,
    processor::Original,
    productions::{self, Plain},
    spec::{Edition, classes},
    syntax::{Content, ContentTree},
    write::{Escaper, Within, markup_of, scopes::Scopes},
};

/// An escaper for the encoding and the line ends of a text.
pub(super) fn escaper_for(original: &Original<'_>) -> Escaper {
    let (text, edition) = (original.text(), original.edition());
    let label = file::label(text, edition).map_or("", |label| label.text());
    let mut escaper = Escaper::new(edition, original.settings.namespaces, original.encoding, label);
    escaper.end_lines_with(Lines(text).line_end());
    // The text was given decoded but declares some other encoding than UTF-8. References are right
    // whichever of the two it is saved in.
    if file::other_label(original, text).is_some() || original.has_encoding_fault {
        escaper.prefer_ascii();
    }
    escaper
}

pub(super) fn within(quote: char) -> Within {
    if quote == '"' { Within::DoubleQuotes } else { Within::SingleQuotes }
}

impl Edits<'_> {
    pub(super) fn name<'n>(&self, name: &'n str) -> Outcome<&'n str> {
        self.escaper.name(name).map(|_| name).map_err(refusal)
    }

    /// Refuses a value that the type of the attribute would not keep as it is.
    pub(super) fn keeps_spaces(&self, (element, attribute): (&str, &str), value: &str) -> Outcome {
        let element = self.original.texts.dtd.and_then(|dtd| dtd.types.get(element));
        element
            .map_or(Ok(()), |it| self.escaper.keeps_spaces(it, attribute, value).map_err(refusal))
    }

    /// A whole attribute, which is named after its element type.
    pub(super) fn attribute(
        &self,
        names: (&str, &str),
        value: &str,
        quote: char,
    ) -> Outcome<String> {
        let mut out = format!("{}={quote}", self.name(names.1)?);
        self.keeps_spaces(names, value)?;
        self.escaper.escaped(value, within(quote), &mut out).map_err(refusal)?;
        out.push(quote);
        Ok(out)
    }

    /// A tag without its `>`.
    pub(super) fn start_tag(&self, name: &str, attributes: &[(&str, &str)]) -> Outcome<String> {
        let mut tag = format!("<{}", self.name(name)?);
        for &(attribute, value) in attributes {
            tag.extend([" ", &self.attribute((name, attribute), value, '"')?]);
        }
        Ok(tag)
    }

    /// Something new for the content of `parent`, or for outside the root.
    pub(super) fn write_in(&self, parent: Option<Element<'_>>, new: New<'_>) -> Outcome<String> {
        let text = self.content(new, || self.scopes_in(parent))?;
        match parent {
            _ if text.is_empty() => {}
            Some(_) => self.keeps_declarations(parent)?,
            None => self.has_no_text(&text)?,
        }
        Ok(text)
    }

    /// Refuses content that cannot stand outside the root.
    pub(super) fn has_no_text(&self, content: &str) -> Outcome {
        let is_text = |item| match item {
            Content::CharData(text) => !text.text().chars().all(classes::is_space),
            Content::Reference(_) | Content::CdSect(_) => true,
            _ => false,
        };
        if self.matched(content)?.items().any(is_text) {
            return unwritable("text cannot stand outside the root element");
        }
        Ok(())
    }

    /// Well-formed content for a place that has these bindings in scope.
    pub(super) fn content(&self, new: New<'_>, scopes: impl Fn() -> Scopes) -> Outcome<String> {
        enum Step<'n> {
            Write(New<'n>),
            Close(&'n str),
        }
        let (mut out, mut pending, mut open) = (String::new(), vec![Step::Write(new)], Vec::new());
        while let Some(step) = pending.pop() {
            let (escaper, mut piece) = (&self.escaper, String::new());
            match step {
                Step::Close(name) => {
                    open.pop();
                    piece = format!("</{name}>");
                }
                Step::Write(New::Text(text)) => {
                    escaper.escaped(text, Within::Content, &mut piece).map_err(refusal)?;
                }
                Step::Write(New::CdSect(text)) => {
                    escaper.cd_sect(text, &mut piece).map_err(refusal)?
                }
                Step::Write(New::Comment(text)) => {
                    escaper.comment(text, &mut piece).map_err(refusal)?
                }
                Step::Write(New::Pi { target, data }) => {
                    escaper.pi(target, data, &mut piece).map_err(refusal)?;
                }
                Step::Write(New::Markup(markup)) => {
                    self.matched(markup)?;
                    escaper.encodable(markup).map_err(refusal)?;
                    piece += markup;
                }
                Step::Write(New::Owned(element)) => {
                    let mut scopes = scopes();
                    for &(name, value) in open.iter().copied().flatten() {
                        scopes.note(name, value);
                    }
                    piece =
                        markup_of(element, escaper, self.original.dtd, scopes).map_err(refusal)?;
                }
                Step::Write(New::Element { name, attributes, content: [] }) => {
                    piece = self.start_tag(name, attributes)? + "/>";
                }
                Step::Write(New::Element { name, attributes, content }) => {
                    piece = self.start_tag(name, attributes)? + ">";
                    open.push(attributes);
                    pending.push(Step::Close(name));
                    pending.extend(content.iter().rev().copied().map(Step::Write));
                }
            }
            out.extend([separator(&out, &piece, escaper.edition), &piece]);
        }
        if matches!(new, New::Markup(_) | New::Element { .. } | New::Owned(_)) {
            self.check_content(&out)?;
        }
        Ok(out)
    }

    fn matched<'m>(&self, markup: &'m str) -> Outcome<ContentTree<'m>> {
        let input = Plain::new(markup, self.escaper.edition);
        let matched = input.and_then(|input| input.parse(productions::content));
        matched
            .or_else(|mismatch| unwritable(format!("the markup is not whole content: {mismatch}")))
    }

    /// Takes content through the constraints. Its prefixes wait for `apply`, since a later edit may
    /// declare them.
    pub(super) fn check_content(&self, content: &str) -> Outcome {
        let report =
            self.original.check_content(content, self.has_same_dtd && !self.original.is_broken());
        if report.verdict() == Verdict::NotWellFormed {
            return Err(EditError::NotWellFormed(Error::new(report)));
        }
        Ok(())
    }
}

/// What must stand between two pieces of content, so that they do not join into `]]>` or into one
/// line end. It changes nothing that an application sees.
pub(super) fn separator(before: &str, after: &str, edition: Edition) -> &'static str {
    let has_nel = classes::is_written_space('\u{85}', edition.differences().line_ends);
    match (before.as_bytes(), after.as_bytes()) {
        ([.., b']', b']'], [b'>', ..]) | ([.., b']'], [b']', b'>', ..]) => "<![CDATA[]]>",
        // The CR takes this line feed instead. An empty section would be invalid in element content.
        ([.., b'\r'], _) if after.starts_with('\n') || has_nel && after.starts_with('\u{85}') => {
            "\n"
        }
        _ => "",
    }
}
