//! An HTML page that is checked as XML, as when a server sends one in place of a feed.

use crate::diagnostic::Log;

/// What the prolog and the root's start-tag say of the text.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum HtmlSigns {
    #[default]
    None,
    /// It has `<!DOCTYPE html>`, which XHTML may have too.
    Doctype,
    Page,
    /// It sets out to be XML.
    Xml,
}

fn strip_word<'t>(text: &'t str, word: &str) -> Option<&'t str> {
    let (start, rest) = text.split_at_checked(word.len())?;
    let is_whole = rest.starts_with(|c: char| c.is_whitespace() || c == '>');
    (start.eq_ignore_ascii_case(word) && is_whole).then(|| rest.trim_start())
}

impl HtmlSigns {
    pub(crate) fn xml_declaration(&mut self) {
        *self = Self::Xml;
    }

    pub(crate) fn doctype(&mut self, written: &str) {
        let rest = strip_word(written, "<!DOCTYPE").and_then(|it| strip_word(it, "html"));
        *self = match rest {
            _ if *self != Self::None => *self,
            Some(rest) if rest.contains("//DTD HTML") || written.starts_with("<!d") => Self::Page,
            Some(rest) if rest.starts_with('>') => Self::Doctype,
            _ => Self::Xml,
        };
    }

    /// `text` starts with the name in the root's start-tag.
    pub(crate) fn root(&mut self, text: &str) {
        let is_html = || *self == Self::Doctype || strip_word(text, "html").is_some();
        let has_xmlns = || text.split('>').next().is_some_and(|tag| tag.contains("xmlns"));
        *self = match *self {
            Self::None | Self::Doctype if is_html() && !has_xmlns() => Self::Page,
            Self::Page => Self::Page,
            _ => Self::Xml,
        };
    }

    /// A page breaks XML's rules in many places, all for one reason.
    pub(super) fn explain(self, log: &mut Log) {
        if self == Self::Page && log.fatal_errors() > 1 {
            log.keep_first_fatal(|first| {
                first.explained_by("this is an HTML page, which need not be XML").help(
                    "check that this is the right file: a server may send a page in place of a document; \
                     to see every error, start it with `<?xml version=\"1.0\"?>`",
                )
            });
        }
    }
}
