//! W3C Canonical XML 1.0.

use std::process::Command;

use pretty_assertions::assert_eq;
use xmlgram::{Processor, infoset::CanonicalXmlError};

use crate::{common, installed, run_in};

fn canonical(text: &str) -> String {
    xmlgram::parse(text).unwrap().canonical_xml().unwrap().to_string()
}

#[test]
fn line_feeds_separate_what_stands_around_the_root() {
    let text = "<?xml version='1.0'?><!--a--> <?p  q ?><!DOCTYPE r [<?no?>]><r><!--b--></r> <?s ?><!--c-->";
    assert_eq!(canonical(text), "<?p q ?>\n<r></r>\n<?s?>");
    let document = xmlgram::parse(text).unwrap();
    let with_comments = document.canonical_xml().unwrap().with_comments().to_string();
    assert_eq!(with_comments, "<!--a-->\n<?p q ?>\n<r><!--b--></r>\n<?s?>\n<!--c-->");
}

#[test]
fn attributes_are_sorted_by_namespace_name_and_not_by_prefix() {
    assert_eq!(
        canonical("<r p:a='' z='' q:b='' xmlns:q='urn:1' xmlns:p='urn:2' xmlns='u:0'/>"),
        r#"<r xmlns="u:0" xmlns:p="urn:2" xmlns:q="urn:1" z="" q:b="" p:a=""></r>"#
    );
}

#[test]
fn only_declarations_that_change_a_binding_are_kept() {
    assert_eq!(
        canonical(
            "<r xmlns='' xmlns:xml='http://www.w3.org/XML/1998/namespace' xmlns:p='urn:1'>\
             <a xmlns='urn:0' xmlns:p='urn:2'><b xmlns='' xmlns:p='urn:1'/></a><c xmlns:p='urn:1'/></r>"
        ),
        r#"<r xmlns:p="urn:1"><a xmlns="urn:0" xmlns:p="urn:2"><b xmlns="" xmlns:p="urn:1"></b></a><c></c></r>"#
    );
}

#[test]
fn text_and_values_have_their_own_escapes() {
    assert_eq!(
        canonical(
            "<!DOCTYPE r [<!ATTLIST r d NMTOKEN ' x '>]><r a='&#9;&#10;&#13;\"&lt;>'>&#9;&#13;\"<![CDATA[<&>]]></r>"
        ),
        "<r a=\"&#x9;&#xA;&#xD;&quot;&lt;>\" d=\"x\">\t&#xD;\"&lt;&amp;&gt;</r>"
    );
}

#[test]
fn some_documents_have_no_form() {
    let error = |text| xmlgram::parse(text).unwrap().canonical_xml().err().unwrap();
    assert!(matches!(error("<?xml version='1.1'?><r/>"), CanonicalXmlError::Xml11));
    assert!(matches!(
        error("<r><a xmlns:p='p/q'/></r>"),
        CanonicalXmlError::RelativeNamespaceName(..)
    ));
    let unread = "<!DOCTYPE r [<!ENTITY e SYSTEM 'e.ent'>]><r>&e;</r>";
    assert!(matches!(error(unread), CanonicalXmlError::SkippedEntity(..)));

    let folder = common::folder(&[("r.xml", unread), ("e.ent", "x<!--y-->")]);
    let refused = run_in(&folder, "canon --form c14n r.xml");
    assert_eq!((refused.code, &*refused.stdout), (4, ""));
    assert_eq!(run_in(&folder, "canon --form c14n --external r.xml").stdout, "<r>x</r>");
}

#[test]
fn depth_takes_no_stack() {
    let text = "<a xmlns='urn:a'>".repeat(50_000) + &"</a>".repeat(50_000);
    let mut limits = xmlgram::Limits::default();
    limits.element_depth = usize::MAX;
    let document = Processor::new().limits(limits).parse(&*text).unwrap();
    let form = document.canonical_xml().unwrap().to_string();
    assert_eq!(form.len(), "<a></a>".len() * 50_000 + " xmlns='urn:a'".len());
}

#[test]
fn real_files_have_the_form_that_xmllint_gives_them() {
    let Some(xmllint) = installed("xmllint", "libxml2-utils") else { return };
    for (file, package) in [
        ("/usr/share/mime/packages/freedesktop.org.xml", "shared-mime-info"),
        ("/usr/share/unicode/cldr/common/main/fr.xml", "unicode-cldr-core"),
    ] {
        let Some(path) = common::require(file, package) else { continue };
        let theirs = Command::new(&xmllint).args(["--nonet", "--c14n"]).arg(path).output().unwrap();
        let ours = common::xmlgram(&["canon", "--form", "c14n-comments", "--external", file]);
        assert!(ours.code == 0 && ours.stdout.as_bytes() == theirs.stdout, "{file}");
    }
}
