//! One test for each difference between editions. The labels are those of docs/editions.md.

use std::{collections::BTreeSet, fs};

use pretty_assertions::assert_eq;
use xmlgram::{
    Edition::{self, Fifth, Fourth, Xml11},
    dtd::AttributeDefault,
    infoset::Node,
    spec::{Code::*, Rule, Specification},
};

use crate::{
    common,
    sample::{DRAFT, Expected::*, doc, external, internal},
};

rows! { &[&[DRAFT, Fourth], &[Fifth]];
    a1_name_characters: doc("<r\u{133}/>") => Malformed, WellFormed;
    a2_name_start_characters: doc("<\u{966}/>") => Malformed, WellFormed;
}

rows! { &[&[DRAFT], &[Fourth, Fifth]];
    a3_version_number: doc("<r/>").version("3.x") => Warned(UnknownVersion), Malformed;
    a5_public_identifier: internal("<!NOTATION n PUBLIC 'me@home'>", "<r/>") => Malformed, WellFormed;
    a6_space_after_a_bar: internal("<!ATTLIST r k NOTATION (x| y) #IMPLIED>", "<r/>")
        => Malformed, WellFormed;
    a7_token_separator:
        internal("<!ELEMENT r EMPTY><!ATTLIST r k NMTOKENS #IMPLIED>", "<r k='1&#10;2'/>")
        => Valid, Invalid(NameToken);
    a8_part_of_a_declaration_in_a_file:
        external("<!ENTITY % m SYSTEM 'm.ent'><!ELEMENT r %m;>", "<r/>").file("m.ent", "ANY")
        => Fatal(WellFormedEntity), Valid;
    a9_language_with_digits: doc("<r xml:lang='es-419'/>") => Warned(XmlLang), WellFormed;
    a10_empty_language: doc("<r xml:lang=''/>") => Warned(XmlLang), WellFormed;

    b1_tab: doc("<r k='1\t2'/>") => Gives(r#"<r k="1&#9;2"></r>"#), Gives(r#"<r k="1 2"></r>"#);
    b2_referenced_space_in_a_token: internal("<!ATTLIST r k NMTOKEN #IMPLIED>", "<r k='1&#9;'/>")
        => Gives(r#"<r k="1"></r>"#), Gives(r#"<r k="1&#9;"></r>"#);
    b3_line_end_in_replacement_text: internal("<!ENTITY n '&#xD;&#xA;'>", "<r k='1&n;2'/>")
        => Gives(r#"<r k="1 2"></r>"#), Gives(r#"<r k="1  2"></r>"#);
    b4_xml_space_with_one_value:
        internal("<!ELEMENT r EMPTY><!ATTLIST r xml:space (default) #IMPLIED>", "<r/>")
        => Warned(XmlSpace), Valid;
    b5_xml_space_value: doc("<r xml:space='keep'/>") => WellFormed, Warned(XmlSpace);
    b6_unread_entity_in_a_value: external("", "<r k='&n;'/>").unread()
        => Gives(r#"<r k=""></r>"#), Warned(EntityNotRead);

    c1_unreferenced_entity: internal("<!ENTITY n '</r>'>", "<r/>")
        => Fatal(WellFormedEntity), WellFormed;
    c2_undeclared_parameter_entity: internal("<!ELEMENT r EMPTY>%n;", "<r/>").standalone()
        => Fatal(EntityDeclared), Invalid(EntityDeclaredVc);
    c3_standalone_with_an_external_declaration:
        external("<!ELEMENT r ANY><!ENTITY n '1'>", "<r>&n;</r>").standalone()
        => Invalid(StandaloneDocumentDeclaration), Fatal(EntityDeclared);
    c4_reference_in_the_external_subset:
        external("<!ATTLIST other k CDATA '&n;'>", "<r/>").standalone()
        => Fatal(EntityDeclared), Gives("<r></r>");
    c5_only_internal_parameter_entities:
        internal("<!ENTITY % d '<!ELEMENT r ANY>'>%d;", "<r>&n;</r>")
        => Invalid(EntityDeclaredVc), Invalid(EntityDeclaredVc);
    c6_indirect_use_in_a_default:
        external("<!ELEMENT r ANY><!ENTITY m '&n;'><!ATTLIST r k CDATA '&m;'><!ENTITY n ''>", "<r/>")
        => Invalid(EntityDeclaredVc), Invalid(EntityDeclaredVc);
    c7_default_from_an_internal_entity:
        internal("<!ELEMENT r ANY><!ENTITY % d '<!ATTLIST r k CDATA \"1\">'>%d;", "<r/>").standalone()
        => Valid, Invalid(StandaloneDocumentDeclaration);
    c8_standalone_with_a_normalized_string:
        external("<!ELEMENT r ANY><!ATTLIST r k CDATA #IMPLIED>", "<r k='1\n2'/>").standalone()
        => Invalid(StandaloneDocumentDeclaration), Valid;
    c9_unparsed_entity_in_an_entity_value:
        internal("<!ENTITY pic SYSTEM 'p.gif' NDATA gif><!ENTITY n '&pic;'>", "<r/>")
        => Fatal(UnparsedEntityInValue), Warned(UnparsedEntityInValue);
    c10_doubly_escaped_quote: internal("<!ENTITY quot '&#38;#34;'>", "<r/>")
        => Warned(PredefinedEntity), WellFormed;
    c11_quote_from_an_entity: internal("<!ENTITY q '\"'>", "<r k=\"&q;\"/>")
        => Gives(r#"<r k="&quot;"></r>"#), Gives(r#"<r k="&quot;"></r>"#);
    c12_two_kinds_of_name: internal("<!ENTITY % n '1'><!ENTITY n '2'>", "<r>&n;</r>")
        => Gives("<r>2</r>"), Gives("<r>2</r>");
    c13_inert_references: internal("<!-- %n; &n; -->", "<r/>") => WellFormed, WellFormed;
    c14_text_declaration_in_the_subset: external("<?xml encoding='UTF-8'?><!ELEMENT r ANY>", "<r/>")
        => Valid, Valid;
    c15_fragment: internal("<!ENTITY n SYSTEM 'n.xml#top'>", "<r/>")
        => Warned(FragmentInSystemId), Warned(FragmentInSystemId);

    d1_external_subset: external("hello", "<r/>") => Fatal(ExternalSubset), Fatal(ExternalSubset);
    d2_pe_between_declarations: external("<!ENTITY % d '<!ELEMENT r'>%d; ANY>", "<r/>")
        => Invalid(ProperDeclarationPeNesting), Fatal(PeBetweenDeclarations);
    d3_conditional_section_nesting:
        external("<!ENTITY % on 'INCLUDE['><![%on;<!ELEMENT r ANY>]]>", "<r/>")
        => Valid, Invalid(ProperConditionalSectionPeNesting);
    d4_two_notation_attributes: internal(
        "<!ELEMENT r ANY><!NOTATION x SYSTEM 'x'>\
         <!ATTLIST r j NOTATION (x) #IMPLIED k NOTATION (x) #IMPLIED>", "<r/>")
        => Valid, Invalid(OneNotationPerElementType);
    d5_notation_on_an_empty_element: internal(
        "<!ELEMENT r EMPTY><!NOTATION x SYSTEM 'x'><!ATTLIST r k NOTATION (x) #IMPLIED>", "<r/>")
        => Valid, Invalid(NoNotationOnEmptyElement);
    d6_duplicate_tokens: internal("<!ELEMENT r ANY><!ATTLIST r k (on|on) #IMPLIED>", "<r/>")
        => Valid, Invalid(NoDuplicateTokens);
    d7_duplicate_notations:
        internal("<!ELEMENT r ANY><!NOTATION x SYSTEM '1'><!NOTATION x SYSTEM '2'>", "<r/>")
        => Valid, Invalid(UniqueNotationName);
    d8_required_attribute: internal("<!ELEMENT r ANY><!ATTLIST r k ID #REQUIRED>", "<r/>")
        => Invalid(RequiredAttribute), Invalid(RequiredAttribute);
    d9_fixed_attribute: internal("<!ELEMENT r ANY><!ATTLIST r k CDATA #FIXED '1'>", "<r k='2'/>")
        => Invalid(FixedAttributeDefault), Invalid(FixedAttributeDefault);
    d10_cdata_in_element_content: internal("<!ELEMENT r (r*)>", "<r><![CDATA[\n]]></r>")
        => Invalid(ElementValid), Invalid(ElementValid);
    d11_determinism: internal("<!ELEMENT r (r*, r?)>", "<r/>")
        => Warned(DeterministicContentModel), Warned(DeterministicContentModel);

    e1_wrong_label: doc("<?xml version='1.0' encoding='UTF-16'?><r/>")
        => Fatal(EncodingMismatch), Fatal(EncodingMismatch);
    e2_illegal_bytes: doc(b"<r>\xFC</r>") => Fatal(IllegalBytes), Fatal(IllegalBytes);
    e3_mark_on_utf_8: doc("\u{FEFF}<r/>") => WellFormed, WellFormed;
    e4_encoding_from_the_transport:
        doc(b"<r>\xFC</r>").with(|p| p.encoding("ISO-8859-1".parse().unwrap()))
        => Gives("<r>ü</r>"), Gives("<r>ü</r>");

    f1_declarations_after_an_unread_entity:
        internal("<!ENTITY % m SYSTEM 'm.ent'>%m;<!ATTLIST r k CDATA '1'>", "<r/>").unread()
        => Gives("<r></r>"), Gives("<r></r>");
    f2_skipped_entity: internal("<!ENTITY n SYSTEM 'n.xml'>", "<r>&n;</r>").unread()
        => Warned(EntityNotRead), Warned(EntityNotRead);
    f6_space_around_the_root: doc("\n<r/>\n") => Gives("<r></r>"), Gives("<r></r>");
    f7_no_normalization_unless_asked: doc("<\u{FC}></u\u{308}>")
        => Fatal(ElementTypeMatch), Fatal(ElementTypeMatch);
    f8_base_of_a_system_identifier:
        internal("<!ENTITY % m SYSTEM 'sub/m.ent'>%m;", "<r>&n;</r>")
            .file("sub/m.ent", "<!ENTITY n SYSTEM 'my text.xml'>")
            .file("sub/my text.xml", "near")
            .file("my text.xml", "far")
        => Gives("<r>near</r>"), Gives("<r>near</r>");
    f9_text_declaration_is_not_content: internal("<!ENTITY n SYSTEM 'n.xml'>", "<r>&n;</r>")
        .file("n.xml", "<?xml encoding='UTF-8'?>1") => Gives("<r>1</r>"), Gives("<r>1</r>");
}

#[test]
fn a4_other_minor_versions() {
    let sample = doc("<r/>").version("1.5");
    sample.is(DRAFT, Warned(UnknownVersion));
    sample.is(Fifth, Warned(UnknownVersion));
}

#[test]
fn f3_an_omitted_implied_attribute_can_be_found() {
    for edition in [DRAFT, Fifth] {
        let document = internal("<!ATTLIST r k CDATA #IMPLIED>", "<r/>").parse(edition);
        assert_eq!(document.root().attribute("k"), None);
        let definition = document.root().element_type().unwrap().attribute("k").unwrap();
        assert!(matches!(definition.default(), AttributeDefault::Implied));
    }
}

#[test]
fn f4_an_entity_attribute_leads_to_its_notation() {
    let subset = "<!NOTATION gif PUBLIC 'GIF' 'viewer'><!ENTITY pic SYSTEM 'p.gif' NDATA gif>\
                  <!ATTLIST r k ENTITY #IMPLIED>";
    for edition in [DRAFT, Fifth] {
        let document = internal(subset, "<r k='pic'/>").parse(edition);
        let attribute = document.root().attribute_node("k").unwrap();
        let (entity, notation) = attribute.unparsed_entities().next().unwrap();
        let (name, identifiers) = (notation.unwrap().name(), notation.unwrap().identifiers());
        assert_eq!(entity.identifiers().unwrap().system_id(), Some("p.gif"));
        assert_eq!(
            (name, identifiers.public_id(), identifiers.system_id()),
            ("gif", Some("GIF"), Some("viewer"))
        );
    }
}

#[test]
fn f5_space_in_element_content_is_marked() {
    let subset = "<!ELEMENT r (m)><!ELEMENT m (#PCDATA)>";
    for edition in [DRAFT, Fifth] {
        let document =
            internal(subset, "<r> <m> </m></r>").with(|p| p.validate(true)).parse(edition);
        let marks = document.root().descendants().filter_map(|node| match node {
            Node::Text(text) => Some(text.is_element_content_space()),
            _ => None,
        });
        assert_eq!(marks.collect::<Vec<_>>(), [true, false]);
    }
}

rows! { &[&[Fourth], &[Fifth]];
    g1_names: doc("<r \u{2C00}='1'/>") => Malformed, WellFormed;
    g2_names_in_values: internal("<!ELEMENT r ANY><!ATTLIST r k ID #IMPLIED>", "<r k='\u{133}'/>")
        => Invalid(Id), Valid;
    g2_names_in_defaults: internal("<!ELEMENT r ANY><!ATTLIST r k NMTOKEN '\u{133}'>", "<r/>")
        => Invalid(AttributeDefaultValueSyntacticallyCorrect), Valid;
    g3_version: doc("<r/>").version("1.5") => Malformed, Warned(UnknownVersion);
    g4_no_standalone_declaration: external("<!ELEMENT r ANY>", "<r>&n;</r>")
        => Invalid(EntityDeclaredVc), Invalid(EntityDeclaredVc);
    g5_surrogate_in_utf_8: doc(b"<r>\xED\xB0\x80</r>") => Fatal(IllegalBytes), Fatal(IllegalBytes);
    g6_only_one_mark_is_dropped: internal("<!ENTITY n SYSTEM 'n.xml'>", "<r>&n;</r>")
        .file("n.xml", "\u{FEFF}\u{FEFF}") => Gives("<r>\u{FEFF}</r>"), Gives("<r>\u{FEFF}</r>");
    a_1_1_entity_in_a_1_0_document: internal("<!ENTITY n SYSTEM 'n.xml'>", "<r>&n;</r>")
        .file("n.xml", "<?xml version='1.1' encoding='UTF-8'?>") => Malformed, Fatal(EntityVersion);
}

rows! { &[&[Fifth], &[Xml11]];
    h1_no_declaration_means_1_0: doc("<r>\u{85}\u{80}</r>")
        => Gives("<r>\u{85}\u{80}</r>"), Gives("<r>\u{85}\u{80}</r>");
    h2_other_versions_are_handed_down: doc("<r>\u{80}</r>").version("1.5")
        => Warned(UnknownVersion), Warned(UnknownVersion);
    h4_literal_control: doc("<r>\u{7}</r>").version("1.1") => Malformed, Fatal(IllegalCharacter);
    h4_nul: doc("<r>&#0;</r>").version("1.1") => Malformed, Fatal(LegalCharacter);
    h5_literal_c1_control: doc("<r>\u{9F}</r>").version("1.1")
        => Gives("<r>\u{9F}</r>"), Fatal(IllegalCharacter);
    h7_line_ends: doc("<r>\u{85}|\u{2028}|\r\u{85}</r>").version("1.1") =>
        Gives("<r>\u{85}|\u{2028}|&#10;\u{85}</r>"),
        Gives("<?xml version=\"1.1\"?><r>&#10;|&#10;|&#10;</r>");
    h9_no_such_line_end_in_a_declaration: doc("<?xml version='1.1'\u{2028}?><r/>")
        => Malformed, Malformed;
    h11_restricted_character_in_the_subset: external("<?pi \u{86}?>", "<r/>").version("1.1")
        => Warned(UnknownVersion), Fatal(IllegalCharacter);
    h11_restricted_character_in_a_parameter_entity:
        internal("<!ENTITY % m SYSTEM 'm.ent'>%m;", "<r/>").version("1.1").file("m.ent", "<!--\u{86}-->")
        => Warned(UnknownVersion), Fatal(IllegalCharacter);
    h12_full_normalization:
        doc("<r>u\u{308}</r>").version("1.1").with(|p| p.check_normalization(true))
        => Warned(UnknownVersion), Warned(NotNormalized);
    an_unbound_prefix_cannot_be_used: doc("<r xmlns:p='urn:p'><p:m xmlns:p=''/></r>").version("1.1")
        => Malformed, Fatal(PrefixDeclared);
    expanded_attribute_names_are_unique:
        doc("<r xmlns:p='urn:p' xmlns:q='urn:p' p:k='' q:k=''/>").version("1.1")
        => Malformed, Fatal(AttributesUnique);
    no_colon_in_a_target: doc("<?p:q?><r/>").version("1.1") => Malformed, Fatal(ColonInName);
    no_colon_in_an_id:
        internal("<!ELEMENT r ANY><!ATTLIST r k ID #IMPLIED>", "<r k='p:q'/>").version("1.1")
        => Invalid(ColonInValue), Invalid(ColonInValue);
}

/// What only XML 1.1 accepts. The Fifth Edition also warns of the version, so its error is second.
macro_rules! only_in_1_1 {
    ($($name:ident: $sample:expr;)*) => {$(
        #[test]
        fn $name() {
            let sample = $sample.version("1.1");
            sample.is(Xml11, WellFormed);
            let report = sample.is(Fifth, Malformed);
            let help = report.diagnostics().last().unwrap().help().unwrap_or_default();
            assert!(help.contains("XML 1.1"), "{help}");
        }
    )*};
}

only_in_1_1! {
    h3_referenced_control: doc("<r>&#7;</r>");
    h6_control_in_replacement_text: internal("<!ENTITY n '&#7;'>", "<r>&n;</r>");
    h8_line_separator_in_markup: doc("<r\u{2028}k='1'/>");
    h10_a_1_0_entity_is_read_as_1_1: internal("<!ENTITY n SYSTEM 'n.xml'>", "<r>&n;</r>")
        .file("n.xml", "<?xml version='1.0' encoding='UTF-8'?>&#7;");
    a_prefix_can_be_unbound: doc("<r xmlns:p=''/>");
}

fn xml_numbers(edition: Edition) -> Vec<(Rule, &'static str)> {
    let all = edition.productions().iter().map(|p| (p.rule(), p.number()));
    all.filter(|(rule, _)| rule.specification() == Specification::Xml).collect()
}

#[test]
fn the_draft_numbers_its_productions_in_its_own_way() {
    let draft = xml_numbers(DRAFT);
    assert_eq!(draft.len(), 90);
    for (index, (rule, number)) in (1..).zip(draft) {
        assert_eq!(number, index.to_string());
        let later = match index {
            14 | 33..=38 | 75 => None,
            80 => Some(30),
            15..=30 | 76.. => Some(index - 1),
            _ => Some(index),
        };
        let found = rule.production(Fourth).map(|production| production.number().to_owned());
        assert_eq!(found, later.map(|number| number.to_string()), "{rule:?}");
    }
    let counts = [Fourth, Fifth, Xml11].map(|edition| xml_numbers(edition).len());
    assert_eq!(counts, [84, 85, 80]);
}

#[test]
fn the_draft_has_fewer_named_constraints() {
    let count = |edition, kind| {
        let all = xmlgram::spec::Code::ALL.iter().filter_map(|code| code.constraint(edition));
        all.filter(|constraint| constraint.kind().abbreviation() == Some(kind)).count()
    };
    assert_eq!(["WFC", "VC", "NSC"].map(|kind| count(DRAFT, kind)), [10, 19, 0]);
    assert_eq!(["WFC", "VC"].map(|kind| count(Fifth, kind)), [12, 26]);
}

#[test]
fn diagnostics_cite_the_edition_in_use() {
    let cited = |sample: &crate::sample::Sample, edition| {
        let report = sample.check(edition, true);
        let first = &report.diagnostics()[0];
        let production = first.production().unwrap();
        format!("§{} [{}] {}", first.section().unwrap(), production.number(), production.name())
    };
    let comment = doc("<!-- - -- --><r/>");
    assert_eq!(
        [DRAFT, Fifth].map(|e| cited(&comment, e)),
        ["§2.5 [16] Comment", "§2.5 [15] Comment"]
    );
    let content = internal("<!ELEMENT r EMPTY>", "<r>1</r>");
    assert_eq!(
        [DRAFT, Fifth].map(|e| cited(&content, e)),
        ["§3.2 [46] contentspec", "§3 [39] element"]
    );
    let default = internal("<!ELEMENT r ANY><!ATTLIST r k NMTOKEN '?'>", "<r/>");
    assert_eq!(
        [DRAFT, Fifth].map(|e| cited(&default, e)),
        ["§3.3.2 [60] Default", "§3.3.2 [60] DefaultDecl"]
    );
}

/// The labels, such as `C12`, that start the rows of a page's tables.
fn labels(page: &str) -> BTreeSet<String> {
    let cells = page.lines().filter_map(|line| Some(line.strip_prefix("| ")?.split_once(" |")?.0));
    let is_label = |cell: &&str| {
        cell.strip_prefix(|c: char| c.is_ascii_uppercase()).is_some_and(|n| n.parse::<u8>().is_ok())
    };
    cells.filter(is_label).map(str::to_lowercase).collect()
}

#[test]
fn every_label_in_the_manual_has_a_test() {
    let sources = concat!(include_str!("differences.rs"), include_str!("readings.rs"));
    let mut untested = labels(include_str!("../../docs/editions.md"));
    assert!(untested.len() > 90);
    untested.retain(|label| !sources.contains(&format!(" {label}_")));
    assert_eq!(untested, BTreeSet::new());
}

#[test]
fn the_manual_has_every_label_of_the_comparison_of_editions() {
    let Some(page) = common::outside("spec/editions.md", "the comparison of editions") else {
        return;
    };
    let manual = labels(include_str!("../../docs/editions.md"));
    assert_eq!(manual, labels(&fs::read_to_string(page).unwrap()));
}
