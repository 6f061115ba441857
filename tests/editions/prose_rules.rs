//! The rules that the Fifth Edition states only in prose. Each test is named after its section.

use pretty_assertions::assert_eq;
use xmlgram::{
    Edition::Fifth,
    Processor,
    infoset::{Event, Node},
    spec::Code::*,
};

use crate::sample::{Expected::*, Sample, doc, external, internal, utf_16};

/// A document whose content is an external entity with these bytes.
fn entity(bytes: impl AsRef<[u8]>) -> Sample {
    internal("<!ENTITY n SYSTEM 'n.xml'>", "<r>&n;</r>").file("n.xml", bytes)
}

// Fatal errors. Those at user option are in `options`.
rows! { &[&[Fifth]];
    s4_3_2_external_entity_is_content: entity("<m>") => Malformed;
    s4_3_2_no_element_straddles: internal("<!ENTITY n '</r><r>'>", "<r>&n;</r>") => Malformed;
    s4_3_2_no_tag_straddles: internal("<!ENTITY n '<m'>", "<r>&n;/></r>") => Malformed;
    s4_3_2_no_comment_straddles: internal("<!ENTITY n '<!--'>", "<r>&n;--></r>") => Malformed;
    s4_3_2_no_instruction_straddles: internal("<!ENTITY n '<?pi '>", "<r>&n;?></r>") => Malformed;
    s4_3_2_no_reference_straddles: internal("<!ENTITY n '&#38;l'>", "<r>&n;t;</r>") => Malformed;
    s4_3_1_late_text_declaration: entity(" <?xml encoding='UTF-8'?>") => Fatal(MisplacedXmlDeclaration);
    s4_3_1_text_declaration_from_a_reference:
        internal("<!ENTITY t \"<?xml encoding='UTF-8'?>\"><!ENTITY n SYSTEM 'n.xml'>", "<r>&n;</r>")
            .file("n.xml", "&t;") => Fatal(MisplacedXmlDeclaration);
    s4_3_3_not_as_declared: entity(utf_16("\u{FEFF}<?xml encoding='UTF-8'?>")) => Fatal(EncodingMismatch);
    s4_3_3_unmarked_and_not_utf_8: doc(utf_16("<r/>")) => Fatal(EncodingMismatch);
    s4_3_3_neither_utf_8_nor_utf_16: entity(b"\xA3 5") => Fatal(IllegalBytes);
    s4_3_3_unsupported: entity("<?xml encoding='x-runes'?>") => Fatal(UnsupportedEncoding);
    s4_3_3_illegal_in_the_encoding: entity("<?xml encoding='US-ASCII'?>ü") => Fatal(IllegalBytes);
    s4_3_3_overlong_utf_8: doc(b"<r>\xC1\x81</r>") => Fatal(IllegalBytes);
    s4_4_4_character_reference_in_the_dtd: internal("&#32;", "<r/>") => Fatal(ReferenceInDtd);
    s4_4_4_general_reference_in_the_dtd: external("<!ENTITY n 'ANY'><!ELEMENT r &n;>", "<r/>")
        => Fatal(ReferenceInDtd);
    s2_8_declaration_broken_before_a_missing_entity: external("<!ELEMENT 1 %lost;>", "<r/>") => Malformed;
    s3_4_section_broken_before_a_missing_entity: external("<![MAYBE %lost;[]]>", "<r/>") => Malformed;
    s4_4_4_unparsed_entity: internal("<!ENTITY n SYSTEM 'n' NDATA x>", "<r>&n;</r>") => Fatal(ParsedEntity);
    s4_4_4_external_entity_in_a_default: internal("<!ENTITY n SYSTEM 'n'><!ATTLIST r k CDATA '&n;'>", "<r/>")
        => Fatal(NoExternalEntityReferences);
}

// Errors that a processor may recover from.
rows! { &[&[Fifth]];
    s2_8_section_written_in_the_internal_subset: internal("<![INCLUDE[]]>", "<r/>") => Malformed;
    s2_8_section_included_in_the_internal_subset: internal("<!ENTITY % s '<![INCLUDE[]]>'>%s;", "<r/>")
        => Warned(ConditionalSectionInInternalSubset);
    s2_10_value: doc("<r xml:space='Preserve'/>") => Warned(XmlSpace);
    s2_10_declaration: internal("<!ATTLIST r xml:space (default|trim) #IMPLIED>", "<r/>") => Warned(XmlSpace);
    s2_12_language: doc("<r xml:lang='en_GB'/>").with(|p| p.pedantic(true)) => Warned(XmlLang);
    s3_2_1_determinism: internal("<!ELEMENT r ((x, y) | (x, z))>", "<r/>") => Warned(DeterministicContentModel);
    s3_3_3_unread_declaration: external("<!ENTITY n ''>", "<r k='&n;'/>").unread() => Warned(EntityNotRead);
    s4_2_2_fragment: internal("<!ENTITY % n SYSTEM 'n#1'>", "<r/>") => Warned(FragmentInSystemId);
    s4_2_2_fragment_of_a_notation: internal("<!NOTATION n SYSTEM 'n#1'>", "<r/>") => Warned(FragmentInSystemId);
    s4_3_3_utf_16_without_a_mark: entity(utf_16("<?xml encoding='UTF-16'?>")) => Warned(MissingByteOrderMark);
    s4_3_3_a_first_feff_is_the_mark: entity("\u{FEFF}1") => Gives("<r>1</r>");
    s4_4_9_unparsed_entity_in_a_value: internal("<!ENTITY m '&n;'><!ENTITY n SYSTEM 'n' NDATA x>", "<r/>")
        => Warned(UnparsedEntityInValue);
    s4_5_reference_partly_in_the_literal: external("<!ENTITY % h '&#38;l'><!ENTITY n '%h;t;'>", "<r/>")
        => Malformed;
    s4_6_amp_as_itself: internal("<!ENTITY amp '&#38;'>", "<r/>") => Warned(PredefinedEntity);
    s4_6_external_gt: internal("<!ENTITY gt SYSTEM 'gt'>", "<r/>") => Warned(PredefinedEntity);
    s4_6_right_declarations: internal("<!ENTITY lt '&#38;#x3C;'><!ENTITY gt '>'><!ENTITY apos '&#38;#39;'>", "<r/>")
        => WellFormed;
}

// What a processor must do.
rows! { &[&[Fifth]];
    s1_2_validity_only_when_asked: internal("<!ELEMENT r EMPTY>", "<r>1</r>") => WellFormed;
    s5_1_validity_when_asked: internal("<!ELEMENT r EMPTY>", "<r>1</r>") => Invalid(ElementValid);
    s5_1_a_missing_entity_could_hold_anything:
        external("<!ELEMENT r%a;><!ATTLIST r k %b; ''><!ENTITY %c;><!ELEMENT m (r%d;><![%e;[]]>", "<r/>")
        => Invalid(EntityDeclaredVc);
    s1_2_no_case_folding: doc("<r></R>") => Fatal(ElementTypeMatch);
    s2_2_either_byte_order: doc(b"\xFF\xFE<\0r\0/\0>\0") => Gives("<r></r>");
    s2_8_inert_parameter_references: external(
        "<!-- %n; --><![IGNORE[%n;]]><!ENTITY m SYSTEM '%n;'><!ATTLIST r k CDATA '%n;'><?pi %n;?>", "<r/>")
        => Gives(r#"<?pi %n;?><r k="%n;"></r>"#);
    s2_6_instructions_are_passed_on: doc("<?a 1?><r><?b?></r><?c  3 ?>") => Gives("<?a 1?><r><?b ?></r><?c 3 ?>");
    s2_8_internal_subset_first: doc("<!DOCTYPE r SYSTEM 'r.dtd' [<!ENTITY n 'in'>]><r>&n;</r>")
        .file("r.dtd", "<!ENTITY n 'out'>") => Gives("<r>in</r>");
    s2_8_any_minor_version: doc("<r/>").version("1.23") => Gives("<r></r>");
    s2_9_not_standalone_by_default: external("<!ELEMENT r ANY><!ATTLIST r k CDATA '1'>", "<r/>") => Valid;
    s2_10_all_characters_are_passed_on: internal("<!ELEMENT r (r?)>", "<r> \t</r>") => Gives("<r> &#9;</r>");
    s2_11_line_ends: entity("\r\n|\r|\n|&#13;") => Gives("<r>&#10;|&#10;|&#10;|&#13;</r>");
    s3_3_lists_merge_and_the_first_binds: internal("<!ATTLIST r j CDATA '1'><!ATTLIST r j CDATA '2' k CDATA '3'>", "<r/>")
        => Gives(r#"<r j="1" k="3"></r>"#);
    s4_2_the_first_entity_binds: internal("<!ENTITY n '1'><!ENTITY n '2'>", "<r>&n;</r>") => Gives("<r>1</r>");
    s3_3_3_undeclared_means_string: internal("<!ATTLIST r j NMTOKENS #IMPLIED>", "<r j=' 1  2 ' k=' 1  2 '/>")
        => Gives(r#"<r j="1 2" k=" 1  2 "></r>"#);
    s3_3_3_normalized_before_validation: internal("<!ELEMENT r ANY><!ATTLIST r k (on) #IMPLIED>", "<r k='\non '/>")
        => Valid;
    s3_4_only_brackets_count_when_ignoring:
        external("<!ENTITY % off 'IGNORE'><![%off;[ <!-- ' <![ ]]> ]]><!ELEMENT r ANY>", "<r/>") => Valid;
    s4_names_are_kept_apart: internal("<!ENTITY % n ''>", "<r>&n;</r>") => Fatal(EntityDeclared);
    s4_2_2_relative_to_the_declaring_entity: doc("<!DOCTYPE r SYSTEM 'sub/r.dtd'><r>&n;</r>")
        .file("sub/r.dtd", "<!ENTITY n SYSTEM 'ü%20.xml'>").file("sub/ü .xml", "1") => Gives("<r>1</r>");
    s4_2_2_public_identifiers_are_normalized: internal("<!NOTATION x PUBLIC ' a \n b '>", "<r/>")
        => Gives("<!DOCTYPE r [\n<!NOTATION x PUBLIC 'a b'>\n]>\n<r></r>");
    s4_4_3_included_when_validating: internal("<!ELEMENT r (#PCDATA)><!ENTITY n SYSTEM 'n.xml'>", "<r>&n;</r>")
        .file("n.xml", "<r/>") => Invalid(ElementValid);
    s4_4_5_quotes_are_data: external("<!ENTITY % q '\"'><!ENTITY n \"%q;\">", "<r>&n;</r>") => Gives("<r>&quot;</r>");
    s4_4_8_padding_separates: external("<!ENTITY % n 'r'><!ELEMENT%n;ANY>", "<r/>") => Valid;
    s4_4_8_padding_splits_a_token: external("<!ENTITY % n 'AN'><!ELEMENT r %n;Y>", "<r/>") => Malformed;
    s4_7_notations_are_reported: internal("<!NOTATION x SYSTEM 'v'>", "<r/>")
        => Gives("<!DOCTYPE r [\n<!NOTATION x SYSTEM 'v'>\n]>\n<r></r>");
    s4_6_predefined_entities: doc("<r>&lt;&gt;&amp;&apos;&quot;</r>") => Gives("<r>&lt;&gt;&amp;'&quot;</r>");
    s5_1_the_whole_document_is_checked: internal("<!ENTITY % d SYSTEM 'd'>%d;<!ELEMENT>", "<r/>").unread() => Malformed;
    s5_1_standalone_goes_on: internal("<!ENTITY % d SYSTEM 'd'>%d;<!ATTLIST r k CDATA '1'>", "<r/>").standalone().unread()
        => Gives(r#"<r k="1"></r>"#);
}

#[test]
fn s1_2_no_content_after_a_fatal_error() {
    let mut reader = Processor::new().reader("<r>before&#0;after</r>");
    let mut text = String::new();
    while let Ok(event) = reader.next_event() {
        if let Event::Text(piece) = event.expect("the error comes before the end") {
            text.push_str(piece);
        }
    }
    assert!("before".starts_with(&text), "{text}");
}

#[test]
fn s4_4_3_each_skipped_entity_is_reported() {
    let sample = internal("<!ENTITY n SYSTEM 'n.xml'>", "<r>&n;&n;</r>").unread();
    let document = sample.parse(Fifth);
    let skipped = document.root().children().filter(|node| matches!(node, Node::SkippedEntity(_)));
    assert_eq!(skipped.count(), 2);
}

#[test]
fn s4_5_replacement_text() {
    let sample = external("<!ENTITY % m SYSTEM 'm.ent'><!ENTITY n '&#49;%m;&later;'>", "<r/>");
    let document = sample.file("m.ent", "<?xml encoding='UTF-8'?>2").parse(Fifth);
    let entity = document.dtd().unwrap().general_entity("n").unwrap();
    assert_eq!(entity.replacement_text(), Some("12&later;"));
}
