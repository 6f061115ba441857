//! What a diagnostic says about other editions.

use pretty_assertions::assert_eq;
use xmlgram::Edition;

use crate::sample::{DRAFT, Expected::Malformed, doc, internal};

#[test]
fn no_edition_is_recommended_that_would_refuse_it_too() {
    let entity = internal("<!ENTITY e SYSTEM 'e.ent'>", "<r>&e;</r>")
        .file("e.ent", "<?xml version='1.1' encoding='UTF-8'?>");
    let next_line = internal("<!ENTITY e '<a&#x85;/>'>", "<r>&e;</r>").version("1.1");
    for (sample, edition) in
        [(&entity, Edition::Fourth), (&next_line, Edition::Fifth), (&next_line, Edition::Xml11)]
    {
        let report = sample.is(edition, Malformed);
        let help = report.diagnostics().last().unwrap().help().unwrap();
        assert!(!help.contains("later edition") && !help.contains("only XML 1.1"), "{help}");
    }
}

#[test]
fn the_fourth_edition_does_not_deny_that_xml_1_1_exists() {
    let report = doc("<r/>").version("1.1").is(Edition::Fourth, Malformed);
    assert_eq!(report.diagnostics()[0].message(), "`'1.1'` is not a version that this edition has");
}

#[test]
fn the_draft_shows_where_an_entity_stops_being_content() {
    let report = internal("<!ENTITY e 'text <\u{132}/>'>", "<r>&e;</r>").is(DRAFT, Malformed);
    let found = &report.diagnostics()[0];
    assert_eq!(found.related()[0].location().column(), 32);
    assert_eq!(found.help(), Some("a later edition, XML 1.0 Fifth Edition, would accept this"));
}
