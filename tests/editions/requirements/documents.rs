//! What the prose of §2 and §3 says about the syntax.

use xmlgram::{Edition, spec::Code::*};

use crate::sample::{Expected::*, doc, internal};

clauses! { Edition::ALL;
    a_document_is_one_tree:
        doc("<r><m/><m/></r>") => WellFormed,
        doc("<m/><m/>") => Fatal(SecondRoot),
        doc("<!-- nothing -->") => Fatal(NoRootElement),
        doc("<r/>text") => Fatal(TextOutsideRoot);
    the_edges_of_char_are_accepted:
        doc("<r>\t\n \u{D7FF}\u{E000}\u{FFFD}\u{10000}\u{E1000}\u{10FFFF}</r>") => WellFormed,
        doc("<r>\u{FFFE}</r>") => Fatal(IllegalCharacter);
    colons_are_free_without_namespaces:
        doc("<: a:b:c='1'/>").with(|p| p.namespaces(false)) => Gives(r#"<: a:b:c="1"></:>"#);
    a_name_starts_with_a_start_character:
        doc("<r h1-.='1'/>") => WellFormed,
        doc("<r 1h='1'/>") => Malformed,
        doc("<r \u{301}='1'/>") => Malformed,
        doc("<r h$='1'/>") => Malformed;
    ampersand_and_less_than_need_escaping:
        doc("<r>1 & 2</r>") => Fatal(BareAmpersand),
        doc("<r k='1 & 2'/>") => Fatal(BareAmpersand),
        doc("<r>1 < 2</r>") => Fatal(BareLessThan),
        doc("<r k='1 < 2'/>") => Fatal(BareLessThan),
        doc("<r>&amp;&#38;&lt;&#60;<!-- & < --><?pi & < ?><![CDATA[ & < ]]></r>") => WellFormed;
    greater_than_needs_escaping_after_two_brackets:
        doc("<r>]]></r>") => Fatal(CdataEndInText),
        doc("<r k=']]>'>]> ]]&gt; ]]&#62;</r>") => WellFormed;
    comments_stand_between_markup:
        doc("<!--1--><!DOCTYPE r [<!--2-->]><r><!--3--></r><!--4-->") => Gives("<r></r>"),
        doc("<r <!--1--> />") => Malformed,
        internal("<!ELEMENT r <!--1--> ANY>", "<r/>") => Malformed;
    two_hyphens_end_a_comment:
        doc("<r><!-- - - --></r>") => WellFormed,
        doc("<r><!-- -- --></r>") => Fatal(DoubleHyphenInComment),
        doc("<r><!-- ---></r>") => Fatal(DoubleHyphenInComment);
    a_cdata_section_is_literal_up_to_its_first_end:
        doc("<r><![CDATA[<m>&lt;<![CDATA[]]></r>") => Gives("<r>&lt;m&gt;&amp;lt;&lt;![CDATA[</r>"),
        doc("<r><![CDATA[<![CDATA[]]>]]></r>") => Fatal(CdataEndInText);
    the_doctype_precedes_the_root:
        doc("<!DOCTYPE r><r/>") => WellFormed,
        doc("<r><!DOCTYPE r></r>") => Fatal(MisplacedDoctype),
        doc("<r/><!DOCTYPE r>") => Fatal(MisplacedDoctype);
    an_element_needs_its_end_tag:
        doc("<r>text") => Fatal(UnclosedElement),
        internal("<!ELEMENT m EMPTY>", "<r><m></r>") => Malformed;
    both_forms_of_an_empty_element_are_the_same:
        doc("<r><m/><m></m></r>") => Gives("<r><m></m><m></m></r>"),
        internal("<!ELEMENT r ANY><!ELEMENT m EMPTY>", "<r><r/><m></m></r>") => Valid;
    an_end_tag_has_no_attributes: doc("<r></r k='1'>") => Malformed;
}
