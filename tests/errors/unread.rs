//! What is not read, or not declared, is not the cause of other errors.

use pretty_assertions::assert_eq;
use xmlgram::{Processor, Verdict};

use crate::{
    common::{codes, validating},
    report, run,
};

const LINKS: &str = "<!DOCTYPE a SYSTEM 'a.dtd'><a l:to='x'><a l:to='y'/></a>";

#[test]
fn a_default_that_was_not_read_may_bind_a_prefix() {
    let dtd = "<!ELEMENT a ANY><!ATTLIST a xmlns:l CDATA #FIXED 'urn:l' l:to CDATA #IMPLIED>";
    assert_eq!(run(&[("a.xml", LINKS), ("a.dtd", dtd)], "check --valid a.xml").code, 0);
    let unread = report(&Processor::new(), LINKS);
    assert_eq!(unread.verdict(), Verdict::WellFormed);
    assert_eq!(codes(&unread), ["entity-not-read"]);
}

#[test]
fn a_prefix_is_undeclared_where_no_default_can_bind_it() {
    assert_eq!(run(&[("a.xml", LINKS), ("a.dtd", "")], "check --external a.xml").code, 1);
    let standalone = format!("<?xml version='1.0' standalone='yes'?>{LINKS}");
    assert_eq!(codes(&report(&Processor::new(), standalone)), ["prefix-declared"]);
}

#[test]
fn a_missing_dtd_is_all_that_is_reported() {
    let files = [("a.xml", LINKS.replace("</a>", "&one;&two;</a>"))];
    for option in ["--valid", "--external"] {
        let ran = run(&files, &format!("check --format short {option} a.xml"));
        assert_eq!((ran.code, ran.stdout.lines().count()), (4, 1), "{}", ran.stdout);
    }
}

#[test]
fn a_namespace_name_from_a_skipped_entity_is_not_empty() {
    let found = |root: &str| report(&Processor::new(), format!("<!DOCTYPE a SYSTEM 'a'>{root}"));
    assert_eq!(found("<a xmlns:l='&ns;' l:to='x'/>").verdict(), Verdict::WellFormed);
    assert_eq!(
        codes(&found("<a b='&e;'><a xmlns:l=''/></a>")),
        ["entity-not-read", "no-prefix-undeclaring"]
    );
}

#[test]
fn a_misspelled_module_gives_one_error() {
    let text = "<!DOCTYPE a [<!ELEMENT a ANY><!ENTITY % parts '<!ELEMENT b ANY>'>%prats;]>\
                <a><b/><b/></a>";
    let found = report(&validating(), text);
    assert_eq!(found.verdict(), Verdict::Invalid);
    assert_eq!(codes(&found), ["entity-declared-vc"]);
}

#[test]
fn a_dtd_without_element_types_gives_one_error() {
    let found = report(&validating(), "<!DOCTYPE html><html><head/><body><p/></body></html>");
    assert_eq!(found.verdict(), Verdict::Invalid);
    assert_eq!(codes(&found), ["element-valid"]);
}

#[test]
fn a_declaration_may_be_broken_before_an_entity_that_is_not_declared() {
    let dtd = "<!#IMPLIED INCLUDE [%undeclared;]]>";
    let files = [("a.xml", "<!DOCTYPE a SYSTEM 'a.dtd'><a/>"), ("a.dtd", dtd)];
    for option in ["--valid", "--external"] {
        assert_eq!(run(&files, &format!("check {option} a.xml")).code, 1);
    }
}

#[test]
fn a_misspelled_entity_is_named_though_no_element_type_is_declared() {
    let files =
        [("a.xml", "<!DOCTYPE a SYSTEM 'a.dtd'><a>&nmae;</a>"), ("a.dtd", "<!ENTITY name 'x'>")];
    let ran = run(&files, "check --valid --format short a.xml");
    assert!(ran.stdout.contains("[entity-declared-vc]") && ran.stdout.contains("nmae"), "{ran:?}");
}

#[test]
fn a_skipped_entity_leaves_the_other_values_of_its_tag_as_they_are() {
    let found = |root: &str| report(&Processor::new(), format!("<!DOCTYPE a SYSTEM 'a'>{root}"));
    for root in ["<a b='&e;' xmlns:p=''/>", "<a xmlns:p='' b='&e;'/>"] {
        assert!(codes(&found(root)).contains(&"no-prefix-undeclaring"), "{root}");
    }
    // The names look the same without their entities, and may well differ with them.
    let unknown = found("<a xmlns:p='u:&one;' xmlns:q='u:&two;'><b p:x='1' q:x='2'/></a>");
    assert_eq!(unknown.verdict(), Verdict::WellFormed);
    let same = found("<a c='&e;' xmlns:p='u:x' xmlns:q='u:x' p:x='1' q:x='2'/>");
    assert_eq!(same.verdict(), Verdict::NotWellFormed);
}

#[test]
fn the_entities_of_an_unread_dtd_give_one_warning() {
    let text = "<!DOCTYPE a SYSTEM 'a.dtd'><a b='&one;'>&two;&three;&two;</a>";
    assert_eq!(codes(&report(&Processor::new(), text)), ["entity-not-read"]);
}

#[test]
fn each_undeclared_prefix_is_reported_once() {
    let text = "<p:a p:x='1'><p:b/><q:b p:y='2'/><p:b/><q:b/></p:a>";
    assert_eq!(codes(&report(&Processor::new(), text)), ["prefix-declared"; 2]);
}
