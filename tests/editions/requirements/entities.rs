//! Conditional sections, and how entities are found and included (§3.4, §4).

use std::{
    io::{self, Read},
    path::{Path, PathBuf},
};

use pretty_assertions::assert_eq;
use xmlgram::{
    Edition::{self, Fifth},
    LocalFiles, Processor, Request, Resolver, Verdict,
    catalog::Catalogs,
    spec::Code::*,
};

use super::LATER;
use crate::sample::{Expected::*, Sample, doc, external, internal};

/// A document whose DTD has an entity of each kind, and then `more`.
fn kinds(more: &str, root: &str) -> Sample {
    let entities = "<!ELEMENT r ANY><!NOTATION x SYSTEM 'x'><!ENTITY % p '<!--p-->'><!ENTITY i '1'>\
                    <!ENTITY e SYSTEM 'e.xml'><!ENTITY u SYSTEM 'u' NDATA x>";
    external(&format!("{entities}{more}"), root).file("e.xml", "2")
}

/// The same, with an attribute `k` of type `ENTITY` that has this value.
fn naming(value: &str) -> Sample {
    kinds("<!ATTLIST r k ENTITY #IMPLIED>", &format!("<r k='{value}'/>"))
}

/// The canonical form of those documents starts with their notation.
macro_rules! seen {
    ($root:literal) => {
        Gives(concat!("<!DOCTYPE r [\n<!NOTATION x SYSTEM 'x'>\n]>\n", $root))
    };
}

clauses! { LATER;
    every_cell_of_the_table:
        // In content.
        kinds("", "<r>%p; &i; &e; &#51;</r>") => seen!("<r>%p; 1 2 3</r>"),
        kinds("", "<r>&u;</r>") => Fatal(ParsedEntity),
        // In an attribute value.
        kinds("", "<r k='%p; &i; &#51;'/>") => seen!(r#"<r k="%p; 1 3"></r>"#),
        kinds("", "<r k='&e;'/>") => Fatal(NoExternalEntityReferences),
        kinds("", "<r k='&u;'/>") => Fatal(ParsedEntity),
        // As an attribute value.
        naming("u") => Valid,
        naming("p") => Invalid(EntityName),
        naming("i") => Invalid(EntityName),
        naming("e") => Invalid(EntityName),
        naming("#51") => Invalid(EntityName),
        // In an entity value.
        kinds("<!ENTITY n '<![CDATA[%p; &i; &e; &#51;]]>'>", "<r>&n;</r>")
            => seen!("<r>&lt;!--p--&gt; &amp;i; &amp;e; 3</r>"),
        kinds("<!ENTITY n '&u;'>", "<r/>") => Warned(UnparsedEntityInValue),
        // In the DTD.
        kinds("%p;", "<r/>") => Valid,
        kinds("&i;", "<r/>") => Fatal(ReferenceInDtd),
        kinds("&e;", "<r/>") => Fatal(ReferenceInDtd),
        kinds("&u;", "<r/>") => Fatal(ReferenceInDtd),
        kinds("&#32;", "<r/>") => Fatal(ReferenceInDtd);
}

clauses! { Edition::ALL;
    an_included_section_counts:
        external("<![INCLUDE[<![ INCLUDE [<!ATTLIST r k CDATA '1'>]]>]]>", "<r/>") => Gives(r#"<r k="1"></r>"#);
    an_ignored_section_does_not_count:
        external("<![IGNORE[<!ATTLIST r k CDATA '1'>]]>", "<r/>") => Gives("<r></r>"),
        external("<![IGNORE[<![INCLUDE[<!ATTLIST r k CDATA '1'>]]>]]>", "<r/>") => Gives("<r></r>");
    an_entity_supplies_the_keyword:
        external("<!ENTITY % on 'INCLUDE'><!ENTITY % off 'IGNORE'>\
            <![%off;[<!ATTLIST r k CDATA 'off'>]]><![%on;[<!ATTLIST r k CDATA 'on'>]]>", "<r/>")
            => Gives(r#"<r k="on"></r>"#);
    markup_in_an_entity_is_markup:
        internal("<!ENTITY m '1'><!ENTITY n '<m k=\"2\">&m;</m><?pi?>'>", "<r>&n;</r>")
            => Gives(r#"<r><m k="2">1</m><?pi ?></r>"#),
        internal("<!ENTITY n '1'>", "<r>&amp;n;</r>") => Gives("<r>&amp;n;</r>");
    an_external_entity_is_read_on_request:
        internal("<!ENTITY n SYSTEM 'n.xml'>", "<r>&n;</r>").file("n.xml", "1") => Gives("<r>1</r>"),
        internal("<!ENTITY n SYSTEM 'n.xml'>", "<r>&n;</r>").file("n.xml", "1").unread() => Gives("<r></r>");
    references_within_literals_are_followed:
        internal("<!ENTITY m '1'><!ENTITY n '(&m;)'>", "<r k='&n;'/>") => Gives(r#"<r k="(1)"></r>"#),
        external("<!ENTITY % m '1'><!ENTITY % p '(&#37;m;)'><!ENTITY n '%p;'>", "<r>&n;</r>") => Gives("<r>(1)</r>");
    no_padding_in_an_entity_value:
        external("<!ENTITY % m '2'><!ENTITY n '1%m;3'>", "<r>&n;</r>") => Gives("<r>123</r>");
    a_referenced_character_is_never_markup:
        doc("<r>&#60;m/>&#38;lt;</r>") => Gives("<r>&lt;m/&gt;&amp;lt;</r>");
}

#[test]
fn no_verdict_of_validity_without_every_file() {
    let subset = "<!ELEMENT r ANY><!ENTITY n SYSTEM 'n.xml'><!ENTITY % m SYSTEM 'm.ent'>%m;";
    let verdict = |sample: Sample| sample.check(Fifth, true).verdict();
    let document = || external(subset, "<r>&n;</r>");
    assert_eq!(verdict(document().file("n.xml", "").file("m.ent", "")), Verdict::Valid);
    assert_eq!(verdict(document().file("n.xml", "")), Verdict::Unchecked);
    assert_eq!(verdict(document().file("m.ent", "")), Verdict::Unchecked);
    assert_eq!(
        verdict(document().file("n.xml", "").file("m.ent", "").unread()),
        Verdict::Unchecked
    );
}

/// Every entity's text is the identifiers that it was asked for by.
struct Echo;

impl Resolver for Echo {
    fn locate(&self, request: Request<'_>) -> io::Result<PathBuf> {
        Ok(format!("{}|{}", request.public_id.unwrap_or_default(), request.system_id).into())
    }

    fn open(&self, location: &Path) -> io::Result<Box<dyn Read + '_>> {
        Ok(Box::new(io::Cursor::new(location.to_str().unwrap().to_owned())))
    }
}

#[test]
fn a_resolver_gets_the_identifiers_unescaped() {
    let text = "<!DOCTYPE r [<!ENTITY n PUBLIC ' a \r\n b ' 'ü {1}%20.xml'>]><r>&n;</r>";
    let document = Processor::new().resolver(Echo).parse(text).unwrap();
    assert_eq!(document.root().text(), "a b|ü {1}%20.xml");
}

/// A document whose content is an entity with this external identifier, and a catalog's `entry`.
fn with_catalog(external_id: &str, entry: &str) -> Sample {
    let namespace = "urn:oasis:names:tc:entity:xmlns:xml:catalog";
    let sample = internal(&format!("<!ENTITY n {external_id}>"), "<r>&n;</r>")
        .file("catalog.xml", format!("<catalog xmlns='{namespace}'>{entry}</catalog>"))
        .file("copy.xml", "copy");
    let catalogs =
        Catalogs::new(LocalFiles::new()).with(sample.path().with_file_name("catalog.xml"));
    sample.with(|processor| processor.resolver(catalogs))
}

#[test]
fn a_catalog_compares_escaped_utf_8() {
    let entry = "<system systemId='urn:example:%C3%BC%20%7B' uri='copy.xml'/>";
    with_catalog("SYSTEM 'urn:example:ü {'", entry).is(Fifth, Gives("<r>copy</r>"));
}

#[test]
fn the_system_identifier_serves_if_no_catalog_does() {
    let entry = "<public publicId='known' uri='copy.xml'/>";
    let sample =
        |id| with_catalog(&format!("PUBLIC '{id}' 'own.xml'"), entry).file("own.xml", "own");
    sample("known").is(Fifth, Gives("<r>copy</r>"));
    sample("unknown").is(Fifth, Gives("<r>own</r>"));
}
