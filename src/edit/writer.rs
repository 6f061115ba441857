//! Writes strings so that a processor reads them back unchanged.

use super::{EditError, New, agreed::Agreed, encoder::Encoder, file};
use crate::{
    dtd::Dtd,
    infoset::document::Document,
    pass::collapse,
    productions::{self, Plain},
    spec::{Edition, classes},
};

type Written = Result<String, EditError>;

pub(super) struct Writer<'d> {
    dtd: Option<&'d Dtd>,
    edition: Edition,
    encoder: Encoder,
    agreed: Agreed,
    /// The text was given decoded but declares some other encoding than UTF-8. References are right
    /// whichever of the two it is saved in.
    prefers_ascii: bool,
    /// As the document ends its first line.
    line_end: &'static str,
}

impl<'d> Writer<'d> {
    pub(super) fn new(document: &'d Document<'d>) -> Self {
        let (text, encoding) = (document.syntax().text(), document.encoding());
        Self {
            dtd: document.dtd(),
            edition: document.edition(),
            encoder: Encoder::new(encoding),
            agreed: Agreed::new(encoding, file::label(document).map(|label| label.text())),
            prefers_ascii: file::other_label(document).is_some(),
            line_end: match text.split_once('\n') {
                Some((first_line, _)) if first_line.ends_with('\r') => "\r\n",
                None if text.contains('\r') => "\r",
                _ => "\n",
            },
        }
    }

    pub(super) fn encoder(&self) -> &Encoder {
        &self.encoder
    }

    pub(super) fn name<'n>(&self, name: &'n str) -> Result<&'n str, EditError> {
        let matched = Plain::new(name, self.edition).and_then(|it| it.parse(productions::name));
        matched.map_err(|_| EditError::NotAName(name.to_owned()))?;
        self.encodable(name)
    }

    pub(super) fn text(&self, text: &str) -> Written {
        self.escaped(text, |c| match c {
            '>' => Some("&gt;"),
            '\n' => Some(self.line_end),
            _ => None,
        })
    }

    /// Refuses a value that the type of the attribute would not keep as it is (§3.3.3).
    pub(super) fn keeps_spaces(
        &self,
        (element, attribute): (&str, &str),
        value: &str,
    ) -> Result<(), EditError> {
        let definition = self.dtd.and_then(|dtd| dtd.element_type(element)?.attribute(attribute));
        let is_tokenized = definition.is_some_and(|it| !it.attribute_type().is_string());
        if is_tokenized && collapse(self.edition.differences().attribute_space, value).is_some() {
            return Err(EditError::Unwritable(format!(
                "`{attribute}` is not declared CDATA, so it cannot keep the spaces of {value:?}"
            )));
        }
        Ok(())
    }

    /// What goes between the quotes of an attribute, which is named after its element type.
    pub(super) fn value(&self, names: (&str, &str), value: &str, quote: char) -> Written {
        self.keeps_spaces(names, value)?;
        self.escaped(value, |c| match c {
            '"' if c == quote => Some("&quot;"),
            '\'' if c == quote => Some("&apos;"),
            '\t' => Some("&#x9;"),
            '\n' => Some("&#xA;"),
            _ => None,
        })
    }

    /// A whole attribute, with a space before it.
    pub(super) fn attribute(&self, names: (&str, &str), value: &str, quote: char) -> Written {
        let (name, value) = (self.name(names.1)?, self.value(names, value, quote)?);
        Ok(format!(" {name}={quote}{value}{quote}"))
    }

    pub(super) fn outside_root(&self, new: New<'_>) -> Written {
        match new {
            New::Text(text) if text.chars().all(|c| " \t\n".contains(c)) => self.text(text),
            New::Text(_) | New::CdSect(_) => {
                unwritable("text cannot stand outside the root element")
            }
            // At the very start it would pass for a byte order mark.
            New::Markup(markup) if markup.starts_with('\u{FEFF}') => {
                unwritable("text cannot stand outside the root element")
            }
            _ => self.content(new),
        }
    }

    pub(super) fn content(&self, new: New<'_>) -> Written {
        enum Step<'n> {
            Write(New<'n>),
            Close(&'n str),
        }
        let (mut out, mut pending) = (String::new(), vec![Step::Write(new)]);
        while let Some(step) = pending.pop() {
            let piece = match step {
                Step::Close(name) => format!("</{name}>"),
                Step::Write(New::Text(text)) => self.text(text)?,
                Step::Write(New::CdSect(text)) => self.cd_sect(text)?,
                Step::Write(New::Comment(text)) => self.comment(text)?,
                Step::Write(New::Pi { target, data }) => self.pi(target, data)?,
                Step::Write(New::Markup(markup)) => self.markup(markup)?,
                Step::Write(New::Element { name, attributes, content }) => {
                    let mut tag = format!("<{}", self.name(name)?);
                    for &(attribute, value) in attributes {
                        tag += &self.attribute((name, attribute), value, '"')?;
                    }
                    pending.extend((!content.is_empty()).then_some(Step::Close(name)));
                    pending.extend(content.iter().rev().copied().map(Step::Write));
                    tag + if content.is_empty() { "/>" } else { ">" }
                }
            };
            out.extend([separator(&out, &piece, self.edition), &piece]);
        }
        Ok(out)
    }

    fn cd_sect(&self, text: &str) -> Written {
        let mut out = "<![CDATA[".to_owned();
        for c in text.chars() {
            match c {
                '>' if out.ends_with("]]") => out += "]]><![CDATA[>",
                '\n' => out += self.line_end,
                _ if self.needs_reference(c)? => out += &format!("]]>{}<![CDATA[", reference(c)),
                _ => out.push(c),
            }
        }
        Ok(out + "]]>")
    }

    fn comment(&self, text: &str) -> Written {
        if text.contains("--") || text.ends_with('-') {
            return unwritable("a comment cannot hold `--` or end with `-`");
        }
        Ok(format!("<!--{}-->", self.literal(text, "a comment")?))
    }

    fn pi(&self, target: &str, data: &str) -> Written {
        if self.name(target)?.eq_ignore_ascii_case("xml") {
            return unwritable(format!("the target `{target}` is reserved"));
        }
        if data.contains("?>") || data.starts_with([' ', '\t', '\n']) {
            return unwritable(
                "the data of a processing instruction cannot hold `?>` or start with white space",
            );
        }
        let space = if data.is_empty() { "" } else { " " };
        Ok(format!("<?{target}{space}{}?>", self.literal(data, "a processing instruction")?))
    }

    fn markup(&self, markup: &str) -> Written {
        match Plain::new(markup, self.edition).and_then(|it| it.parse(productions::content)) {
            Ok(_) => self.encodable(markup).map(str::to_owned),
            Err(mismatch) => unwritable(format!("the markup is not whole content: {mismatch}")),
        }
    }

    /// Text for a place where references are recognized, and where `special` has its own escapes.
    fn escaped(&self, text: &str, special: impl Fn(char) -> Option<&'static str>) -> Written {
        let mut out = String::with_capacity(text.len());
        for c in text.chars() {
            match (c, special(c)) {
                (_, Some(escape)) => out += escape,
                ('<', _) => out += "&lt;",
                ('&', _) => out += "&amp;",
                _ if self.needs_reference(c)? => out += &reference(c),
                _ => out.push(c),
            }
        }
        Ok(out)
    }

    /// Text for a place where they are not.
    fn literal(&self, text: &str, place: &str) -> Written {
        for c in text.chars() {
            if !self.survives(c)? {
                let code = u32::from(c);
                return unwritable(format!("U+{code:04X} needs a reference, and {place} has none"));
            }
        }
        Ok(self.encodable(text)?.replace('\n', self.line_end))
    }

    fn encodable<'t>(&self, text: &'t str) -> Result<&'t str, EditError> {
        let lacking = text.chars().find(|&c| !self.encoder.has(c));
        lacking.map_or(Ok(text), |c| Err(EditError::Unencodable(c, self.encoder.encoding())))
    }

    fn needs_reference(&self, c: char) -> Result<bool, EditError> {
        Ok(!self.survives(c)?
            || !self.encoder.has(c)
            || !self.agreed.has(c)
            || self.prefers_ascii && !c.is_ascii())
    }

    /// Whether a character may be written as itself, and is not then taken for a line end.
    fn survives(&self, c: char) -> Result<bool, EditError> {
        if !classes::is_char(c, self.edition) {
            return Err(EditError::IllegalCharacter(c));
        }
        let is_space = classes::is_written_space(c, self.edition.differences().line_ends);
        Ok(classes::is_literal_char(c, self.edition) && (!is_space || " \t\n".contains(c)))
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

fn reference(c: char) -> String {
    format!("&#x{:X};", u32::from(c))
}

fn unwritable(reason: impl Into<String>) -> Written {
    Err(EditError::Unwritable(reason.into()))
}
