//! Writes strings so that a processor reads them back unchanged.

use std::fmt::Write;

use super::{
    agreed::Agreed,
    encoder::Encoder,
    error::{Outcome, WriteError, unwritable},
};
use crate::{
    dtd::TypeRecord,
    pass::collapse,
    productions::{self, Plain},
    spec::{Edition, NameClasses, classes},
    text::Encoding,
};

/// A place where references are recognized. Each is a bit of [`Escaper::suspects`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Within {
    Content = 1,
    DoubleQuotes = 2,
    SingleQuotes = 4,
}

/// A refused string may leave a part of itself in the output, which the caller must cut off.
#[derive(Clone)]
pub(crate) struct Escaper {
    pub edition: Edition,
    pub namespaces: bool,
    pub encoder: Encoder,
    pub line_end: &'static str,
    agreed: Agreed,
    prefers_ascii: bool,
    /// For each byte, the places where a character that starts with it may need an escape.
    suspects: [u8; 256],
}

impl Escaper {
    /// `label` is the name that the encoding declaration gives the encoding.
    pub(crate) fn new(edition: Edition, namespaces: bool, encoding: Encoding, label: &str) -> Self {
        let mut escaper = Self {
            edition,
            namespaces: namespaces && edition.differences().namespaces,
            encoder: Encoder::new(encoding),
            line_end: "\n",
            agreed: Agreed::new(encoding, label),
            prefers_ascii: false,
            suspects: [0; 256],
        };
        for c in '\0'..='\x7F' {
            let is_plain = matches!(escaper.needs_reference(c), Ok(false));
            for place in [Within::Content, Within::DoubleQuotes, Within::SingleQuotes] {
                if !is_plain || escaper.escape(c, place).is_some() {
                    escaper.suspects[c as usize] |= place as u8;
                }
            }
        }
        // U+FFFE and U+FFFF start with this byte, and are all that XML 1.0 objects to beyond ASCII.
        escaper.suspects[0xEF] = u8::MAX;
        if !escaper.encoder.has_every_character() || edition.differences().restricted_characters {
            escaper.suspects[FIRST_LEAD_BYTE..].fill(u8::MAX);
        }
        escaper
    }

    /// Writes each line feed as `line_end`.
    pub(crate) fn end_lines_with(&mut self, line_end: &'static str) {
        self.line_end = line_end;
        self.suspects[usize::from(b'\n')] = u8::MAX;
    }

    /// Writes a reference for every character beyond ASCII, where it can.
    pub(crate) fn prefer_ascii(&mut self) {
        self.prefers_ascii = true;
        self.suspects[FIRST_LEAD_BYTE..].fill(u8::MAX);
    }

    /// Checks the name of an element or an attribute, and gives the length of its prefix.
    #[inline(always)]
    pub(crate) fn name(&self, name: &str) -> Outcome<usize> {
        if is_plain_name(name) { Ok(0) } else { self.other_name(name) }
    }

    fn other_name(&self, name: &str) -> Outcome<usize> {
        let colon = name.bytes().position(|byte| byte == b':').filter(|_| self.namespaces);
        if !colon.is_some_and(|at| is_plain_name(&name[..at]) && is_plain_name(&name[at + 1..])) {
            let is_name = Plain::new(name, self.edition).is_ok_and(|input| match colon {
                Some(_) => input.parse(productions::namespaces::q_name).is_ok(),
                None => input.parse(productions::name).is_ok(),
            });
            if !is_name {
                return Err(WriteError::NotAName(name.to_owned()));
            }
            self.encodable(name)?;
        }
        Ok(colon.unwrap_or(0))
    }

    /// The prefix that is preferred for a name in this namespace, and its local part.
    pub(crate) fn parts_in<'n>(
        &self,
        namespace: &str,
        name: &'n str,
    ) -> Outcome<(&'n str, &'n str)> {
        let (prefix, local_part) = match self.name(name)? {
            0 => ("", name),
            colon => (&name[..colon], &name[colon + 1..]),
        };
        if namespace.is_empty() && !prefix.is_empty() {
            return unwritable(format!("`{name}` is in no namespace, so it cannot have a prefix"));
        } else if !namespace.is_empty() && !self.namespaces {
            return unwritable(format!("`{name}` has a namespace, and namespaces are off"));
        }
        Ok((prefix, local_part))
    }

    /// Checks the name of anything else, which takes no prefix.
    pub(crate) fn unprefixed_name(&self, name: &str) -> Outcome {
        if self.name(name)? == 0 { Ok(()) } else { Err(WriteError::NotAName(name.to_owned())) }
    }

    /// Text or an attribute's value.
    #[inline(always)]
    pub(crate) fn escaped(&self, text: &str, place: Within, out: &mut String) -> Outcome {
        let suspected = text.bytes().fold(0, |all, byte| all | self.suspects[usize::from(byte)]);
        if suspected & place as u8 == 0 {
            out.push_str(text);
            return Ok(());
        }
        self.with_escapes(text, place, out)
    }

    fn with_escapes(&self, text: &str, place: Within, out: &mut String) -> Outcome {
        let (mut done, bytes) = (0, text.bytes().enumerate());
        for (at, _) in bytes.filter(|&(_, byte)| self.suspects[usize::from(byte)] & place as u8 > 0)
        {
            let Some(c) = text[at..].chars().next() else { break };
            out.push_str(&text[done..at]);
            done = at + c.len_utf8();
            match self.escape(c, place) {
                Some(escape) => out.push_str(escape),
                None if self.needs_reference(c)? => push_reference(c, out),
                None => out.push(c),
            }
        }
        out.push_str(&text[done..]);
        Ok(())
    }

    fn escape(&self, c: char, place: Within) -> Option<&'static str> {
        match (c, place) {
            ('<', _) => Some("&lt;"),
            ('&', _) => Some("&amp;"),
            ('>', Within::Content) => Some("&gt;"),
            ('\n', Within::Content) => Some(self.line_end).filter(|&it| it != "\n"),
            (_, Within::Content) => None,
            ('"', Within::DoubleQuotes) => Some("&quot;"),
            ('\'', Within::SingleQuotes) => Some("&apos;"),
            ('\t', _) => Some("&#x9;"),
            ('\n', _) => Some("&#xA;"),
            _ => None,
        }
    }

    /// Text for the value of a general entity, which is to be included in content.
    pub(crate) fn entity_value(&self, text: &str, quote: char, out: &mut String) -> Outcome {
        for c in text.chars() {
            match c {
                _ if c == '%' || c == quote => push_reference(c, out),
                _ => self.escaped(c.encode_utf8(&mut [0; 4]), Within::Content, out)?,
            }
        }
        Ok(())
    }

    /// Refuses a value that the type of the attribute would not keep as it is (§3.3.3).
    pub(crate) fn keeps_spaces(&self, element: &TypeRecord, name: &str, value: &str) -> Outcome {
        let is_tokenized =
            || element.attributes.get(name).is_some_and(|it| !it.attribute_type().is_string());
        if collapse(self.edition.differences().attribute_space, value).is_some() && is_tokenized() {
            return unwritable(format!(
                "`{name}` is not declared CDATA, so it cannot keep the spaces of {value:?}"
            ));
        }
        Ok(())
    }

    pub(crate) fn cd_sect(&self, text: &str, out: &mut String) -> Outcome {
        out.push_str("<![CDATA[");
        for c in text.chars() {
            match c {
                '>' if out.ends_with("]]") => out.push_str("]]><![CDATA[>"),
                '\n' => out.push_str(self.line_end),
                _ if self.needs_reference(c)? => {
                    out.push_str("]]>");
                    push_reference(c, out);
                    out.push_str("<![CDATA[");
                }
                _ => out.push(c),
            }
        }
        out.push_str("]]>");
        Ok(())
    }

    pub(crate) fn comment(&self, text: &str, out: &mut String) -> Outcome {
        if text.contains("--") || text.ends_with('-') {
            return unwritable("a comment cannot hold `--` or end with `-`");
        }
        out.push_str("<!--");
        self.literal(text, "a comment", out)?;
        out.push_str("-->");
        Ok(())
    }

    pub(crate) fn pi(&self, target: &str, data: &str, out: &mut String) -> Outcome {
        self.unprefixed_name(target)?;
        if target.eq_ignore_ascii_case("xml") {
            return unwritable(format!("the target `{target}` is reserved"));
        }
        if data.contains("?>") || data.starts_with([' ', '\t', '\n']) {
            return unwritable(
                "the data of a processing instruction cannot hold `?>` or start with white space",
            );
        }
        out.extend(["<?", target, if data.is_empty() { "" } else { " " }]);
        self.literal(data, "a processing instruction", out)?;
        out.push_str("?>");
        Ok(())
    }

    /// Text for a `place` where references are not recognized.
    pub(crate) fn literal(&self, text: &str, place: &str, out: &mut String) -> Outcome {
        let is_suspect = |&(at, _): &(usize, char)| self.suspects[text.as_bytes()[at] as usize] > 0;
        for (_, c) in text.char_indices().filter(is_suspect) {
            if !self.survives(c)? {
                let code = u32::from(c);
                return unwritable(format!("U+{code:04X} needs a reference, and {place} has none"));
            }
        }
        self.encodable(text)?;
        match self.line_end {
            "\n" => out.push_str(text),
            line_end => out.push_str(&text.replace('\n', line_end)),
        }
        Ok(())
    }

    pub(crate) fn encodable(&self, text: &str) -> Outcome {
        let lacking = self.encoder.first_lacking(text);
        lacking.map_or(Ok(()), |c| Err(WriteError::Unencodable(c, self.encoder.encoding())))
    }

    fn needs_reference(&self, c: char) -> Outcome<bool> {
        Ok(!self.survives(c)?
            || !self.encoder.has(c)
            || !self.agreed.has(c)
            || self.prefers_ascii && !c.is_ascii())
    }

    /// Whether a character may be written as itself, and is not then taken for a line end.
    fn survives(&self, c: char) -> Outcome<bool> {
        if !classes::is_char(c, self.edition) {
            return Err(WriteError::IllegalCharacter(c));
        }
        let is_space = classes::is_written_space(c, self.edition.differences().line_ends);
        Ok(classes::is_literal_char(c, self.edition) && (!is_space || " \t\n".contains(c)))
    }
}

/// In UTF-8, every character beyond ASCII starts with this byte or a higher one.
const FIRST_LEAD_BYTE: usize = 0xC2;

/// Whether it is a name in ASCII without a colon. Every edition and every encoding has those.
#[inline(always)]
fn is_plain_name(name: &str) -> bool {
    const STARTS: u8 = 1;
    const CONTINUES: u8 = 2;
    static ROLES: [u8; 256] = {
        let (mut roles, mut byte) = ([0; 256], 0_u8);
        while byte.is_ascii() {
            let (c, classes) = (byte as char, NameClasses::Ranges);
            if c != ':' && classes::is_name_char(c, classes) {
                let starts = classes::is_name_start_char(c, classes);
                roles[byte as usize] = if starts { STARTS | CONTINUES } else { CONTINUES };
            }
            byte += 1;
        }
        roles
    };
    let roles = |byte: &u8| ROLES[usize::from(*byte)];
    name.as_bytes().split_first().is_some_and(|(first, rest)| {
        roles(first) & STARTS > 0 && rest.iter().all(|byte| roles(byte) > 0)
    })
}

pub(super) fn push_reference(c: char, out: &mut String) {
    write!(out, "&#x{:X};", u32::from(c)).expect("a string takes anything");
}
