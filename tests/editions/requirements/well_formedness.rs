//! Each clause of the well-formedness constraints, from both sides.

use xmlgram::{Edition, spec::Code::*};

use crate::sample::{Expected::*, doc, external, internal};

clauses! { Edition::ALL;
    pes_in_internal_subset:
        internal("<!ENTITY % m 'ANY'><!ELEMENT r %m;>", "<r/>") => Fatal(PesInInternalSubset),
        internal("<!ENTITY % m '1'><!ENTITY n '%m;'>", "<r/>") => Fatal(PesInInternalSubset),
        internal("<!ENTITY % m '<!ELEMENT r ANY>'>%m;", "<r/>") => Valid,
        external("<!ENTITY % m 'ANY'><!ELEMENT r %m;>", "<r/>") => Valid;
    external_subset:
        external("<?xml encoding='UTF-8'?> <!-- --> <![IGNORE[]]> <!ELEMENT r ANY>", "<r/>") => Valid,
        external("<!ELEMENT r ANY", "<r/>") => Malformed;
    element_type_match:
        doc("<r><m></m ></r>") => WellFormed,
        doc("<r><m></n></r>") => Fatal(ElementTypeMatch),
        doc("<r><m><n></m></n></r>") => Fatal(ElementTypeMatch);
    unique_att_spec:
        doc("<r k='1' K='1'><r k='1'/></r>") => WellFormed,
        doc("<r k='1' j='2' k='1'></r>") => Fatal(UniqueAttSpec),
        doc("<r k='1' k='2'/>") => Fatal(UniqueAttSpec);
    no_external_entity_references:
        internal("<!ENTITY n SYSTEM 'n'>", "<r k='&n;'/>") => Fatal(NoExternalEntityReferences),
        internal("<!ENTITY n SYSTEM 'n'><!ENTITY m '&n;'>", "<r k='&m;'/>") => Fatal(NoExternalEntityReferences);
    no_lt_in_attribute_values:
        internal("<!ENTITY n '<m/>'>", "<r k='&n;'/>") => Fatal(NoLtInAttributeValues),
        internal("<!ENTITY n '&#60;m/>'><!ENTITY m '&n;'>", "<r k='&m;'/>") => Fatal(NoLtInAttributeValues),
        internal("<!ENTITY n '&lt;'>", "<r k='&n;'/>") => Gives(r#"<r k="&lt;"></r>"#);
    legal_character:
        doc("<r>&#9;&#xFFFD;&#x10FFFF;</r>") => WellFormed,
        doc("<r>&#8;</r>") => Fatal(LegalCharacter),
        doc("<r k='&#xFFFE;'/>") => Fatal(LegalCharacter),
        internal("<!ENTITY n '&#x110000;'>", "<r/>") => Fatal(LegalCharacter);
    entity_declared:
        doc("<r>&n;</r>") => Fatal(EntityDeclared),
        internal("<!ENTITY % unused ''>", "<r>&n;</r>") => Fatal(EntityDeclared),
        external("", "<r>&n;</r>").standalone() => Fatal(EntityDeclared),
        internal("<!ELEMENT r ANY><!ENTITY % used ''>%used;", "<r>&n;</r>") => Invalid(EntityDeclaredVc);
    no_recursion:
        internal("<!ENTITY n '&n;'>", "<r>&n;</r>") => Fatal(NoRecursion),
        internal("<!ENTITY n '&m;'><!ENTITY m '&n;'>", "<r k='&n;'/>") => Fatal(NoRecursion),
        internal("<!ENTITY % n '&#37;n;'>%n;", "<r/>") => Fatal(NoRecursion),
        internal("<!ENTITY n '&m;&m;'><!ENTITY m '1'>", "<r>&n;</r>") => Gives("<r>11</r>");
    in_dtd:
        internal("<!ENTITY % n ''>", "%n;<r/>") => Fatal(InDtd),
        internal("<!ENTITY % n ''>", "<r/>%n;") => Fatal(InDtd),
        internal("<!ENTITY % n ''>%n;", "<r>%n;</r>") => Gives("<r>%n;</r>");
}
