//! Advice for documents that are not valid because they rely on a standard other than XML itself.

use super::{Finding, wording::quoted};
use crate::text::{Location, Span, TextRef};

const XINCLUDE: &str = "http://www.w3.org/2001/XInclude";
const NOT_INCLUDED: &str = "XInclude is not performed: resolve it first, as `xmllint --xinclude` does, and check the result";
const NO_SCHEMAS: &str =
    "only DTDs are read: validate it with a schema validator, or check without `--valid`";

/// A start-tag that has matched, from its `name` to its first `>`.
pub(crate) fn rest_of_tag(text: TextRef<'_>, name: Span) -> &str {
    let rest = &text.text[name.start()..];
    &rest[..rest.find('>').map_or(rest.len(), |end| end + 1)]
}

/// The first `xml-model` instruction of a prolog, or the first that names a DTD.
#[derive(Default)]
pub(crate) struct XmlModel(Option<Box<Model>>);

struct Model {
    location: Location,
    href: String,
    is_dtd: bool,
}

impl XmlModel {
    pub(crate) fn note(&mut self, text: TextRef<'_>, pi: Span) {
        let Some(data) = text.slice(pi).strip_prefix("<?xml-model") else { return };
        let value = data.split_once("href").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
        let Some(href) = value.filter(|_| data.starts_with(char::is_whitespace)) else { return };
        let is_dtd = href.ends_with(".dtd") || data.contains("application/xml-dtd");
        if self.0.as_ref().is_none_or(|first| is_dtd && !first.is_dtd) {
            self.0 =
                Some(Model { location: text.locate(pi), href: href.to_owned(), is_dtd }.into());
        }
    }

    /// Says what to do about a document without a DTD, whose root has the start-tag `root`.
    pub(crate) fn advise(&self, no_dtd: Finding, root: &str) -> Finding {
        match self.0.as_deref() {
            Some(Model { location, href, is_dtd }) => no_dtd
                .related(
                    location.clone(),
                    format!("`xml-model` names {}, but is not followed", quoted(href)),
                )
                .help(match is_dtd {
                    true => format!(
                        "name it with {}, or in a document type declaration",
                        quoted(&format!("--dtd {href}"))
                    ),
                    false => NO_SCHEMAS.to_owned(),
                }),
            None if root.contains("chemaLocation") => {
                no_dtd.help(format!("it names an XML Schema, but {NO_SCHEMAS}"))
            }
            None => no_dtd.help("add a document type declaration, or name a DTD with `--dtd`"),
        }
    }
}

/// The error of an element that the DTD does not allow, if it stands for what XInclude would bring.
pub(crate) fn xinclude(text: TextRef<'_>, name: Span) -> Option<Finding> {
    let written = text.slice(name);
    let (prefix, local) = written.split_once(':').unwrap_or(("", written));
    let is_it = local == "include"
        && (["xi", "xinclude"].contains(&prefix) || rest_of_tag(text, name).contains(XINCLUDE));
    is_it.then(|| {
        let message =
            format!("the DTD does not allow the XInclude element {} here", quoted(written));
        Finding::new(text.locate(name), message).help(NOT_INCLUDED)
    })
}

/// Advice on an attribute that the DTD does not declare.
pub(crate) fn undeclared_attribute(name: &str, value: &str) -> Option<&'static str> {
    if value == XINCLUDE {
        Some("XInclude is not performed")
    } else {
        let is_schema = value.ends_with("/XMLSchema-instance") || name.ends_with("chemaLocation");
        is_schema.then_some("it is meant for XML Schema, which is not read")
    }
}
