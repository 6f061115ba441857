//! In every edition, one mistake in a DTD gives one diagnostic, which leads to it.

use pretty_assertions::assert_eq;
use xmlgram::{Edition, Verdict, catalog::Catalogs};

use crate::{
    common::codes,
    sample::{DRAFT, doc, external, internal},
};

#[test]
fn the_gap_that_an_undeclared_entity_leaves_in_a_value_is_no_fatal_error() {
    for (declarations, root) in [
        ("<!ENTITY % m '(#PCDATA | %typo;)*'><!ELEMENT r %m;>", "<r/>"),
        ("<!ENTITY % m 'a | %typo;'><!ENTITY % n '(%m;)'><!ELEMENT r %n;>", "<r/>"),
        ("<!ENTITY % d '<!ELEMENT r %typo;>'>%d;", "<r/>"),
        ("<!ENTITY % k '%typo;'><![%k;[<!ELEMENT r ANY>]]>", "<r/>"),
        ("<!ENTITY % end 'ANY%typo;'><!ELEMENT r %end;", "<r/>"),
        ("<!ELEMENT r ANY><!ENTITY e '<%typo;/>'>", "<r>&e;</r>"),
        ("<!ELEMENT r ANY><!ENTITY e '&#38;%typo;;'><!ATTLIST r k CDATA '&e;'>", "<r k='&e;'/>"),
    ] {
        for edition in [DRAFT, Edition::Fifth] {
            let sample = external(declarations, root);
            let report = sample.check(edition, true);
            assert_eq!(codes(&report), ["entity-declared-vc"], "{declarations}");
            assert!(report.diagnostics()[0].message().contains("%typo;"));
            assert_eq!(
                sample.check(edition, false).verdict(),
                Verdict::WellFormed,
                "{declarations}"
            );
        }
        let report = external(declarations, root).standalone().check(Edition::Fifth, false);
        assert_eq!(report.verdict(), Verdict::WellFormed, "{declarations}");
    }
}

#[test]
fn a_place_gives_one_diagnostic_however_often_it_is_included() {
    let lists: String = (0..150).map(|n| format!("<!ATTLIST e{n} %common;>")).collect();
    for (common, code) in [
        ("xml:space CDATA #IMPLIED", "xml-space"),
        ("a ID #IMPLIED b ID #IMPLIED", "one-id-per-element-type"),
        ("a NOTATION (n) #IMPLIED", "notation-attributes"),
        ("a CDATA =", "syntax"),
    ] {
        let sample =
            external(&format!("<!ELEMENT r ANY><!ENTITY % common '{common}'>{lists}"), "<r/>");
        let report = sample.check(Edition::Fifth, true);
        assert_eq!((codes(&report), report.omitted()), (vec![code], 0));
    }
    let sample = internal("<!ELEMENT r ANY><!ENTITY e '<s/>'>", "<r>&e;&e;<s/></r>");
    assert_eq!(codes(&sample.check(Edition::Fifth, true)), ["element-valid"; 2]);
}

#[test]
fn a_circle_of_entities_is_reported_once_wherever_it_is_entered() {
    let sample = internal("<!ENTITY m '&n;'><!ENTITY n '&m;'>", "<r k='&m;'>&n;</r>");
    assert_eq!(codes(&sample.check(DRAFT, false)), ["no-recursion"]);
}

#[test]
fn a_diagnostic_in_a_mapped_file_names_the_catalog() {
    let sample = doc("<!DOCTYPE r SYSTEM 'r.dtd'><r><s/></r>")
        .file("r.dtd", "<!ELEMENT r ANY><!ENTITY % m PUBLIC 'M' 'm.mod'>%m;")
        .file("other.mod", "<!ELEMENT r EMPTY>")
        .file("map.xml", "<catalog><public publicId='M' uri='other.mod'/></catalog>");
    let catalog = sample.path().with_file_name("map.xml");
    let sample = sample.with(|it| {
        it.resolver(Catalogs::new(xmlgram::LocalFiles::new()).with(catalog)).share_dtds(true)
    });
    let report = sample.check(Edition::Fifth, true);
    let names_it =
        |index: usize| report.diagnostics()[index].help().is_some_and(|it| it.contains("map.xml"));
    assert_eq!(codes(&report), ["unique-element-type-declaration", "element-valid"]);
    assert_eq!([0, 1].map(names_it), [true, false]);
}
