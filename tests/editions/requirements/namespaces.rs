//! Namespaces in XML.

use pretty_assertions::assert_eq;
use xmlgram::{infoset::Name, spec::Code::*};

use super::LATER;
use crate::sample::{Expected::*, doc, external, internal};

/// Each element and each attribute but the declarations, as `{namespace}local`.
fn expanded_names(text: &str) -> Vec<String> {
    let document = xmlgram::parse(text).unwrap();
    let names = document.root().elements().flat_map(|element| {
        let attributes = element.attributes().map(|attribute| attribute.name());
        [element.name()]
            .into_iter()
            .chain(attributes.filter(|it| !it.as_str().starts_with("xmlns")))
    });
    let expanded =
        |name: Name| format!("{{{}}}{}", name.namespace().unwrap_or(""), name.local_part());
    names.map(expanded).collect()
}

#[test]
fn a_prefix_holds_until_its_element_ends() {
    let text = "<p:r p:k='' xmlns:p='urn:1'><p:m xmlns:p='urn:2'><p:n/></p:m><p:m/></p:r>";
    assert_eq!(expanded_names(text), ["{urn:1}r", "{urn:1}k", "{urn:2}m", "{urn:2}n", "{urn:1}m"]);
}

#[test]
fn the_default_is_for_elements_and_can_be_cancelled() {
    let text = "<r xmlns='urn:1' k=''><m xmlns=''><n/></m><m/></r>";
    assert_eq!(expanded_names(text), ["{urn:1}r", "{}k", "{}m", "{}n", "{urn:1}m"]);
}

#[test]
fn only_xmlns_attributes_declare() {
    assert_eq!(expanded_names("<r XMLNS='urn:1' xmlnsx='urn:2'/>")[0], "{}r");
    let defaulted =
        "<!DOCTYPE r [<!ATTLIST r xmlns CDATA 'urn:1' xmlns:p CDATA 'urn:2'>]><r p:k=''/>";
    assert_eq!(expanded_names(defaulted), ["{urn:1}r", "{urn:2}k"]);
}

clauses! { LATER;
    names_are_compared_as_strings:
        doc("<r xmlns:p='urn:a' xmlns:q='urn:A' xmlns:s='urn:%61' p:k='' q:k='' s:k=''/>") => WellFormed,
        doc("<r xmlns:p='urn:a' xmlns:q='urn:&#97;' p:k='' q:k=''/>") => Fatal(AttributesUnique);
    a_namespace_name_has_no_space: doc("<r xmlns='urn:a b'/>") => Warned(NamespaceName);
    the_xml_prefix_needs_no_declaration:
        doc("<r xml:lang='en'/>") => WellFormed,
        doc("<r xmlns:xml='http://www.w3.org/XML/1998/namespace' xml:lang='en'/>") => WellFormed;
    the_xml_prefix_keeps_its_namespace:
        doc("<r xmlns:xml='urn:1'/>") => Fatal(ReservedPrefixesAndNamespaceNames),
        doc("<r xmlns:p='http://www.w3.org/XML/1998/namespace'/>") => Fatal(ReservedPrefixesAndNamespaceNames),
        doc("<r xmlns='http://www.w3.org/XML/1998/namespace'/>") => Fatal(ReservedPrefixesAndNamespaceNames);
    xmlns_is_never_declared:
        doc("<r xmlns:xmlns='http://www.w3.org/2000/xmlns/'/>") => Fatal(ReservedPrefixesAndNamespaceNames),
        doc("<r xmlns:p='http://www.w3.org/2000/xmlns/'/>") => Fatal(ReservedPrefixesAndNamespaceNames),
        doc("<r xmlns='http://www.w3.org/2000/xmlns/'/>") => Fatal(ReservedPrefixesAndNamespaceNames);
    no_element_has_the_prefix_xmlns: doc("<xmlns:r/>") => Fatal(ReservedPrefixesAndNamespaceNames);
    other_reserved_prefixes_are_accepted:
        doc("<XML:r xmlns:XML='urn:1' xmlns:xmlish='urn:2' xmlish:k=''/>") => WellFormed;
    names_are_qualified:
        doc("<p:m:r xmlns:p='urn:1'/>") => Fatal(QualifiedName),
        doc("<r :k=''/>") => Fatal(QualifiedName),
        doc("<r xmlns:p='urn:1' p:1=''/>") => Fatal(QualifiedName),
        internal("<!ELEMENT r (m:)>", "<r/>") => Fatal(QualifiedName),
        internal("<!ATTLIST r j:k:l CDATA #IMPLIED>", "<r/>") => Fatal(QualifiedName);
    a_prefix_must_be_in_scope:
        doc("<r xmlns:p='urn:1'><m><p:n p:k=''/></m></r>") => WellFormed,
        doc("<r><m xmlns:p='urn:1'/><p:n/></r>") => Fatal(PrefixDeclared),
        doc("<r p:k=''/>") => Fatal(PrefixDeclared);
    a_prefix_cannot_be_undeclared:
        doc("<r xmlns:p='urn:1'><m xmlns:p=''/></r>") => Fatal(NoPrefixUndeclaring);
    a_dtd_compares_prefixes:
        internal("<!ELEMENT r (p:m)><!ELEMENT p:m ANY><!ATTLIST r xmlns:p CDATA 'urn:1' xmlns:q CDATA 'urn:1'>",
            "<r><q:m/></r>") => Invalid(ElementValid);
    expanded_attribute_names_differ:
        doc("<r xmlns='urn:1' xmlns:p='urn:1' k='' p:k=''/>") => WellFormed,
        doc("<r xmlns:p='urn:1' xmlns:q='urn:1' p:k='' q:k=''/>") => Fatal(AttributesUnique);
    xml_still_compares_names_as_written:
        doc("<p:r xmlns:p='urn:1' xmlns:q='urn:1'></q:r>") => Fatal(ElementTypeMatch);
    declared_names_have_no_colon:
        doc("<r><?p:n?></r>") => Fatal(ColonInName),
        internal("<!ENTITY p:n ''>", "<r/>") => Fatal(ColonInName),
        internal("<!ENTITY % p:n ''>", "<r/>") => Fatal(ColonInName),
        internal("<!NOTATION p:n SYSTEM 'n'>", "<r/>") => Fatal(ColonInName);
    names_that_are_only_used_have_no_colon:
        external("", "<r>&p:n;</r>") => Fatal(ColonInName),
        external("", "<r k='&p:n;'/>") => Fatal(ColonInName),
        internal("%p:n;", "<r/>") => Fatal(ColonInName),
        internal("<!ENTITY n '&p:n;'>", "<r/>") => Fatal(ColonInName),
        internal("<!ENTITY n SYSTEM 'n' NDATA p:n>", "<r/>") => Fatal(ColonInName),
        internal("<!ATTLIST r k NOTATION (p:n) #IMPLIED>", "<r/>") => Fatal(ColonInName),
        internal("<!ATTLIST r k (p:n) #IMPLIED>", "<r/>") => WellFormed;
}

#[test]
fn a_colon_in_a_declared_name_is_reported_once() {
    let subset = "<!NOTATION p:x SYSTEM 'x'><!ENTITY u SYSTEM 'u' NDATA p:x>\
                  <!ENTITY m '&p:n;'><!ENTITY p:n ''>";
    let report = internal(subset, "<r>&p:n;</r>").check(xmlgram::Edition::Fifth, false);
    assert_eq!(crate::common::codes(&report), ["colon-in-name"; 2]);
}
