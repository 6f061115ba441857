//! How the draft's defects are read. The labels are those of docs/editions.md.

use pretty_assertions::assert_eq;
use xmlgram::{
    productions::trace::{Outcome, Trace},
    spec::{Code::*, Rule},
};

use crate::sample::{DRAFT, Expected::*, doc, external, internal, utf_16};

rows! { &[&[DRAFT]];
    r1_the_last_character_before_the_surrogates: doc("<r>\u{D7FF}\u{7F}&#xD7FF;</r>") => WellFormed;
    r1_no_surrogate: doc("<r>&#xD800;</r>") => Fatal(LegalCharacter);
    r2_version_between_quotes: doc("<?xml version=\"1.0\"?><r/>") => WellFormed;
    r2_quotes_must_match: doc("<?xml version=\"1.0'?><r/>") => Malformed;
    r4_single_quoted_encoding: doc("<?xml version='1.0' encoding='UTF-8'?><r/>") => WellFormed;
    r4_no_bare_encoding_name: doc("<?xml version='1.0''UTF-8'?><r/>") => Malformed;
    r5_ranges_of_combining_characters: doc("<r\u{5BC}\u{64E}\u{6DE}/>") => WellFormed;
    r6_space_before_the_bar: internal("<!ATTLIST r k NOTATION ( x |y ) #IMPLIED>", "<r/>") => WellFormed;
    r6_space_after_the_bar: internal("<!ATTLIST r k NOTATION (x|\ty) #IMPLIED>", "<r/>") => Malformed;
    r7_text_declaration: external("<?xml version='1.0' encoding='UTF-8'?>", "<r/>") => WellFormed;
    r7_an_element_in_the_subset: external("<r/>", "<r/>") => Malformed;
    r8_empty_repetitions: external("<![IGNORE[]]><![IGNORE[<![]]>]]><!ELEMENT r (r)?>", "<r></r>") => Valid;
    r8_negated_classes_stay_within_char: doc("<r k='\u{1}'/>") => Fatal(IllegalCharacter);
    r9_any_version: doc("<r/>").version("draft_7:b-2") => Warned(UnknownVersion);
    r9_no_warning_for_1_0: doc("<r/>").version("1.0") => WellFormed;
    r9_no_other_characters: doc("<r/>").version("1+") => Malformed;
    r10_three_letters: doc("<r xml:lang='eng'/>") => Warned(XmlLang);
    r10_no_registry: doc("<r xml:lang='qq-ZZ'><r xml:lang='I-none'/><r xml:lang='x-a-b'/></r>") => WellFormed;
    r11_both_values: internal("<!ATTLIST r xml:space (preserve|default) #IMPLIED>", "<r/>") => WellFormed;
    r11_a_string: internal("<!ATTLIST r xml:space CDATA #IMPLIED>", "<r/>") => Warned(XmlSpace);
    r12_section_in_an_external_entity: internal("<!ENTITY % m SYSTEM 'm.ent'>%m;", "<r/>")
        .file("m.ent", "<![INCLUDE[<!ELEMENT r ANY>]]>") => Valid;
    r12_matching_after_expansion: external("<!ENTITY % m 'r ANY'><!ELEMENT %m;>", "<r/>") => Valid;
    r12_split_by_an_internal_entity: external("<!ENTITY % m 'ANY>'><!ELEMENT r %m;", "<r/>")
        => Invalid(ProperDeclarationPeNesting);
    r12_split_by_an_external_entity: external("<!ENTITY % m SYSTEM 'm.ent'>%m; ANY>", "<r/>")
        .file("m.ent", "<!ELEMENT r") => Fatal(WellFormedEntity);
    r12_external_entity_in_a_literal: external("<!ENTITY % m SYSTEM 'm.ent'><!ENTITY n '%m;'>", "<r/>")
        .file("m.ent", "words") => Fatal(WellFormedEntity);
    r13_unreferenced_internal_entity: internal("<!ENTITY n '&#38;'>", "<r/>") => Fatal(WellFormedEntity);
    r13_only_the_binding_declaration: internal("<!ENTITY n ''><!ENTITY n '<'>", "<r/>") => WellFormed;
    r13_unreferenced_external_entity: internal("<!ENTITY n SYSTEM 'n.xml'>", "<r/>").file("n.xml", "<")
        => WellFormed;
    r13_unreferenced_recursion: internal("<!ENTITY n '<r k=\"&m;\"/>'><!ENTITY m '&n;'>", "<r/>")
        => Fatal(NoRecursion);
    r13_no_recursion_in_what_is_not_a_reference:
        internal("<!ENTITY n '<![CDATA[&n;]]>&m;&m;'><!ENTITY m ''><!ENTITY % p '&#37;p;'>", "<r/>") => WellFormed;
    r13_tags_and_references_are_judged_where_included:
        internal("<!ENTITY n '<a k=\"\" k=\"\">&#38;#0;&m;</b>'>", "<r/>") => WellFormed;
    r14_standalone_with_an_unread_declaration:
        external("<!ENTITY n ''>", "<r>&n;</r>").standalone().unread() => Warned(EntityNotRead);
    r14_no_dtd: doc("<r>&n;</r>") => Fatal(EntityDeclared);
    r14_only_an_internal_subset: internal("<!ENTITY m '&n;'>", "<r>&m;</r>") => Fatal(EntityDeclared);
    r14_standalone: external("", "<r>&n;</r>").standalone() => Fatal(EntityDeclared);
    r14_otherwise: external("<!ELEMENT r ANY>%n;", "<r/>") => Invalid(EntityDeclaredVc);
    r14_declared_too_late: internal("<!ATTLIST r k CDATA '&n;'><!ENTITY n ''>", "<r/>")
        => Fatal(EntityDeclared);
    r15_no_padding_and_no_closing_quote: external("<!ENTITY % q \"'\"><!ENTITY n '(%q;)'>", "<r>&n;</r>")
        => Gives("<r>(')</r>");
    r16_inert_references: external(
        "<!-- &n; --><?pi &n; %n;?><!NOTATION x SYSTEM '&n;%n;'><![IGNORE[&n;%n;]]><!ELEMENT r ANY>", "<r/>")
        => Valid;
    r16_reference_between_declarations: internal("<!ENTITY n ''>&n;", "<r/>") => Fatal(ReferenceInDtd);
    r17_line_ends: internal("<!ENTITY n '&#13;|&#10;'>", "<r k='\r\n|\r|\n|\t|&n;|&#10;'/>")
        => Gives(r#"<r k=" | | |&#9;| | |&#10;"></r>"#);
    r17_external_reference: internal("<!ENTITY n SYSTEM 'n.xml'>", "<r k='&n;'/>")
        => Fatal(NoExternalEntityReferences);
    r18_changed_string: external("<!ELEMENT r ANY><!ATTLIST r k CDATA #IMPLIED>", "<r k='\r'/>").standalone()
        => Invalid(StandaloneDocumentDeclaration);
    r18_unchanged_string: external("<!ELEMENT r ANY><!ATTLIST r k CDATA #IMPLIED>", "<r k=' \t'/>").standalone()
        => Valid;
    r19_always_the_character: internal("<!ENTITY lt '&#38;#60;'><!ENTITY amp 'and'>", "<r>&lt;&amp;</r>")
        => Gives("<r>&lt;&amp;</r>");
    r19_singly_escaped: internal("<!ENTITY lt '&#60;'>", "<r k='&lt;'>&lt;</r>") => Warned(PredefinedEntity);
    r20_space_and_markup_between_children: internal("<!ELEMENT r (r?)>", "<r> <!-- --><?pi?></r>") => Valid;
    r20_nothing_in_an_empty_element: internal("<!ELEMENT r EMPTY>", "<r><?pi?></r>") => Invalid(ElementValid);
    r21_no_combining_character_first: doc("<\u{301}/>") => Malformed;
    r21_no_bare_ampersand_in_an_entity_value: internal("<!ENTITY n '&'>", "<r/>") => Malformed;
    r21_reserved_names: doc("<xmlish XML:k:j=''><?xml-pi?></xmlish>") => WellFormed;
    r22_a_model_that_is_never_used: internal("<!ELEMENT m (r|r)>", "<r/>") => Warned(DeterministicContentModel);
    r23_utf_16: doc(utf_16("\u{FEFF}<r>ü</r>")) => Gives("<r>ü</r>");
    r23_misplaced_declaration: doc("<r><?xml encoding='UTF-8'?></r>") => Fatal(MisplacedXmlDeclaration);
    r23_the_document_needs_a_version: doc("<?xml encoding='UTF-8'?><r/>") => Malformed;
    r24_after_an_unread_entity:
        internal("<!ENTITY m '1'><!ENTITY % d SYSTEM 'd.ent'>%d;<!ENTITY n '2'>", "<r>&m;&n;</r>").unread()
        => Gives("<r>1</r>");
    r25_parsed_entity_as_a_value:
        internal("<!ELEMENT r ANY><!ENTITY n ''><!ATTLIST r k ENTITY #IMPLIED>", "<r k='n'/>")
        => Invalid(EntityName);
    r25_percent_is_text: internal("<!ENTITY % n '1'>", "<r k='%n;'>%n;</r>") => Gives(r#"<r k="%n;">%n;</r>"#);
}

#[test]
fn r3_no_empty_declaration() {
    assert!(Trace::new(Rule::PeDecl, DRAFT, "").failure().is_some());
    assert!(Trace::new(Rule::PeDecl, DRAFT, "<!ENTITY % n ''>").failure().is_none());
}

#[test]
fn r8_a_group_of_one_is_a_sequence() {
    let trace = Trace::new(Rule::Children, DRAFT, "(r)");
    let matched = trace.steps().iter().filter(|step| step.outcome == Outcome::Matched);
    let names: Vec<_> = matched.map(|step| step.production.name()).collect();
    assert_eq!(names, ["children", "seq", "cp", "Name"]);
    assert!(Trace::new(Rule::Choice, DRAFT, "(r)").failure().is_none());
}
