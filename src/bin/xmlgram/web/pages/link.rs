//! Links that open an example in the playground. `docs/playground.md` describes their format.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use xmlgram::spec::{Example, Production, Setting};

use super::slug;

/// The playground's folder in the site.
pub(crate) const FOLDER: &str = "playground";

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_');

/// The address, from the site's root, at which an example is checked as the registry says.
pub(crate) fn to_example(example: &Example) -> String {
    let mut link = Link::new();
    for &setting in example.settings() {
        match setting {
            Setting::Edition(edition) => link.add("edition", edition.id()),
            Setting::Validate => link.add("valid", 1),
            Setting::Pedantic => link.add("pedantic", 1),
            Setting::ReadExternal => link.add("external", 1),
            Setting::CheckNormalization => link.add("check-normalization", 1),
            Setting::ExpansionLimit(bytes) => {
                link.add("max-expansion", bytes);
                link.add("max-amplification", 0);
            }
            Setting::EntityDepthLimit(depth) => link.add("max-entity-depth", depth),
            Setting::GroupDepthLimit(depth) => link.add("max-group-depth", depth),
            Setting::ElementDepthLimit(depth) => link.add("max-depth", depth),
            Setting::SizeLimit(bytes) => link.add("max-size", bytes),
            _ => unreachable!("{setting:?} has no key in a link"),
        }
    }
    if example.encoding() != "UTF-8" {
        link.add("stored", example.encoding());
    }
    let after_mark = example.text().strip_prefix('\u{FEFF}');
    if after_mark.is_some() {
        link.add("bom", 1);
    }
    link.add("text", after_mark.unwrap_or(example.text()));
    for (name, text) in example.files() {
        link.add(&format!("file.{name}"), text);
    }
    link.0
}

/// The address, from the site's root, at which a document is read with the files beside it.
pub(crate) fn to_document(text: &str, files: &[(&str, &str)], validate: bool) -> String {
    let mut link = Link::new();
    if validate {
        link.add("valid", 1);
    }
    link.add("external", 1);
    link.add("text", text);
    for (name, text) in files {
        link.add(&format!("file.{name}"), text);
    }
    link.0
}

/// The address, from the site's root, at which `text` is matched against a production.
pub(crate) fn to_production(production: &Production, text: &str) -> String {
    let mut link = Link::new();
    link.add("edition", production.edition().id());
    link.add("production", slug(production.rule()));
    link.add("text", text);
    link.0
}

struct Link(String);

impl Link {
    fn new() -> Self {
        Self(format!("{FOLDER}/index.html#v=1"))
    }

    fn add(&mut self, key: &str, value: impl ToString) {
        let escaped = |text: &str| utf8_percent_encode(text, ESCAPED).to_string();
        self.0 += &format!("&{}={}", escaped(key), escaped(&value.to_string()));
    }
}
