//! Links to the specifications at the W3C.

use xmlgram::spec::{Code, Edition, Production, Specification};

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
    let anchors = match (edition, specification) {
        (Edition::Draft1997, _) => &[],
        (_, Specification::Namespaces) => NAMESPACES,
        _ => XML,
    };
    let page = to_specification(edition, specification);
    let anchor = anchors.iter().find(|(number, _)| *number == section);
    anchor.map_or_else(|| page.to_owned(), |(_, anchor)| format!("{page}#{anchor}"))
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

const XML: &[(&str, &str)] = &[
    ("2", "sec-documents"),
    ("2.1", "sec-well-formed"),
    ("2.2", "charsets"),
    ("2.3", "sec-common-syn"),
    ("2.4", "syntax"),
    ("2.5", "sec-comments"),
    ("2.6", "sec-pi"),
    ("2.7", "sec-cdata-sect"),
    ("2.8", "sec-prolog-dtd"),
    ("2.9", "sec-rmd"),
    ("2.10", "sec-white-space"),
    ("2.11", "sec-line-ends"),
    ("2.12", "sec-lang-tag"),
    ("2.13", "sec-normalization-checking"),
    ("3", "sec-logical-struct"),
    ("3.1", "sec-starttags"),
    ("3.2", "elemdecls"),
    ("3.2.1", "sec-element-content"),
    ("3.2.2", "sec-mixed-content"),
    ("3.3", "attdecls"),
    ("3.3.1", "sec-attribute-types"),
    ("3.3.2", "sec-attr-defaults"),
    ("3.3.3", "AVNormalize"),
    ("3.4", "sec-condition-sect"),
    ("4", "sec-physical-struct"),
    ("4.1", "sec-references"),
    ("4.2", "sec-entity-decl"),
    ("4.2.1", "sec-internal-ent"),
    ("4.2.2", "sec-external-ent"),
    ("4.3", "TextEntities"),
    ("4.3.1", "sec-TextDecl"),
    ("4.3.2", "wf-entities"),
    ("4.3.3", "charencoding"),
    ("4.3.4", "sec-version-info"),
    ("4.4", "entproc"),
    ("4.4.1", "not-recognized"),
    ("4.4.2", "included"),
    ("4.4.3", "include-if-valid"),
    ("4.4.4", "forbidden"),
    ("4.4.5", "inliteral"),
    ("4.4.6", "notify"),
    ("4.4.7", "bypass"),
    ("4.4.8", "as-PE"),
    ("4.4.9", "error"),
    ("4.5", "intern-replacement"),
    ("4.6", "sec-predefined-ent"),
    ("4.7", "Notations"),
    ("4.8", "sec-doc-entity"),
    ("5", "sec-conformance"),
    ("5.1", "proc-types"),
    ("5.2", "safe-behavior"),
    ("B", "CharClasses"),
];

const NAMESPACES: &[(&str, &str)] = &[("F", "orphans")];
