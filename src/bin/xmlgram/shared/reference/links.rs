//! Links to the specifications at the W3C.

use xmlgram::spec::{Code, Edition, Production, Specification};

use super::sections;

/// The section that defines a production.
pub(crate) fn to_production(production: &Production) -> String {
    to_section(production.edition(), production.rule().specification(), production.section())
}

/// The section that states a code's rule, if the edition has one that does.
pub(crate) fn to_code(code: Code, edition: Edition) -> Option<String> {
    let constraint = code.constraint(edition)?;
    Some(to_section(edition, constraint.specification(), constraint.section()?))
}

/// A section by its number. For the 1997 draft it is the page as a whole.
pub(crate) fn to_section(edition: Edition, specification: Specification, section: &str) -> String {
    let page = to_specification(edition, specification);
    match sections::numbered(edition, specification, section) {
        Some(section) if edition != Edition::Draft1997 => format!("{page}#{}", section.anchor),
        _ => page.to_owned(),
    }
}

/// The dated text, which never changes.
pub(crate) fn to_specification(edition: Edition, specification: Specification) -> &'static str {
    match (specification, edition) {
        (Specification::Namespaces, Edition::Xml11) => {
            "https://www.w3.org/TR/2006/REC-xml-names11-20060816/"
        }
        (Specification::Namespaces, _) => "https://www.w3.org/TR/2009/REC-xml-names-20091208/",
        (_, Edition::Draft1997) => "https://www.w3.org/TR/PR-xml-971208",
        (_, Edition::Fourth) => "https://www.w3.org/TR/2006/REC-xml-20060816/",
        (_, Edition::Xml11) => "https://www.w3.org/TR/2006/REC-xml11-20060816/",
        _ => "https://www.w3.org/TR/2008/REC-xml-20081126/",
    }
}
