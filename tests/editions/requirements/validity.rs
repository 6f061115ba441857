//! Each clause of the validity constraints, from both sides.

use xmlgram::{Edition, spec::Code::*};

use crate::sample::{Expected::*, Sample, external, internal};

/// A document in which `r` has this content model, and `m` and `n` are empty.
fn model(model: &str, root: &str) -> Sample {
    internal(&format!("<!ELEMENT r {model}><!ELEMENT m EMPTY><!ELEMENT n EMPTY>"), root)
}

/// A document in which `r` has these attributes. `gif` and `png` are notations, `pic` is an
/// unparsed entity and `text` a parsed one.
fn attributes(definitions: &str, root: &str) -> Sample {
    let others = "<!NOTATION gif SYSTEM 'gif'><!NOTATION png SYSTEM 'png'>\
                  <!ENTITY pic SYSTEM 'pic' NDATA gif><!ENTITY text ''>";
    internal(&format!("<!ELEMENT r ANY><!ATTLIST r {definitions}>{others}"), root)
}

clauses! { Edition::ALL;
    root_element_type: model("ANY", "<r/>") => Valid, model("ANY", "<m/>") => Invalid(RootElementType);
    declaration_pe_nesting:
        external("<!ENTITY % m 'ANY'><!ELEMENT r %m;>", "<r/>") => Valid,
        external("<!ENTITY % m 'ANY>'><!ELEMENT r %m;", "<r/>") => Invalid(ProperDeclarationPeNesting);
    standalone:
        external("<!ELEMENT r ANY><!ATTLIST r k CDATA '1'>", "<r k='2'/>").standalone() => Valid,
        external("<!ELEMENT r ANY><!ATTLIST r k CDATA '1'>", "<r/>").standalone()
            => Invalid(StandaloneDocumentDeclaration),
        external("<!ELEMENT r ANY><!ATTLIST r k NMTOKEN #IMPLIED>", "<r k=' 1'/>").standalone()
            => Invalid(StandaloneDocumentDeclaration),
        external("<!ELEMENT r (r?)>", "<r> </r>").standalone() => Invalid(StandaloneDocumentDeclaration);
    reserved_attributes_need_declaring:
        model("ANY", "<r xml:space='preserve'/>") => Invalid(AttributeValueType),
        model("ANY", "<r xml:lang='en'/>") => Invalid(AttributeValueType),
        attributes("xml:space (default|preserve) #IMPLIED xml:lang NMTOKEN #IMPLIED",
            "<r xml:space='preserve' xml:lang='en'/>") => Valid;
    element_valid:
        model("EMPTY", "<r> </r>") => Invalid(ElementValid),
        model("(m | n)", "<r><n/></r>") => Valid,
        model("(m, n)", "<r><n/><m/></r>") => Invalid(ElementValid),
        model("(m, n)", "<r><m/></r>") => Invalid(ElementValid),
        model("(#PCDATA | m)*", "<r><m/>1<m/></r>") => Valid,
        model("(#PCDATA | m)*", "<r><n/></r>") => Invalid(ElementValid),
        model("ANY", "<r>1<n/><m/></r>") => Valid,
        model("ANY", "<r><undeclared/></r>") => Invalid(ElementValid);
    attribute_value_type:
        attributes("k NMTOKEN #IMPLIED", "<r k='1'/>") => Valid,
        attributes("k NMTOKEN #IMPLIED", "<r j='1'/>") => Invalid(AttributeValueType),
        attributes("k NMTOKEN #IMPLIED", "<r k='?'/>") => Invalid(NameToken);
    unique_element_type_declaration:
        internal("<!ELEMENT r ANY><!ELEMENT r ANY>", "<r/>") => Invalid(UniqueElementTypeDeclaration);
    element_content_has_no_text:
        model("(m)", "<r>\n <m/>\n</r>") => Valid,
        model("(m)", "<r>1<m/></r>") => Invalid(ElementValid),
        model("(m)", "<r>&#32;<m/></r>") => Invalid(ElementValid);
    group_pe_nesting:
        external("<!ENTITY % m '(r?)'><!ELEMENT r (%m;)>", "<r/>") => Valid,
        external("<!ENTITY % m '(r?'><!ELEMENT r %m;)>", "<r/>") => Invalid(ProperGroupPeNesting),
        external("<!ENTITY % m '#PCDATA)'><!ELEMENT r (%m;>", "<r/>") => Invalid(ProperGroupPeNesting);
    no_duplicate_types: model("(#PCDATA | m | n | m)*", "<r/>") => Invalid(NoDuplicateTypes);
    an_id_is_a_name:
        attributes("k ID #IMPLIED", "<r k='n1'/>") => Valid,
        attributes("k ID #IMPLIED", "<r k='1'/>") => Invalid(Id);
    an_id_is_unique:
        attributes("k ID #IMPLIED", "<r k='n1'><r k='n2'/></r>") => Valid,
        internal("<!ELEMENT r ANY><!ELEMENT m ANY><!ATTLIST r k ID #IMPLIED><!ATTLIST m j ID #IMPLIED>",
            "<r k='n1'><m j='n1'/></r>") => Invalid(Id);
    one_id_per_element_type:
        attributes("j ID #IMPLIED k ID #IMPLIED", "<r/>") => Invalid(OneIdPerElementType);
    id_attribute_default:
        attributes("k ID #REQUIRED", "<r k='n1'/>") => Valid,
        attributes("k ID 'n1'", "<r/>") => Invalid(IdAttributeDefault),
        attributes("k ID #FIXED 'n1'", "<r/>") => Invalid(IdAttributeDefault);
    idref:
        attributes("j ID #IMPLIED k IDREFS #IMPLIED", "<r j='n1' k='n1 n2'><r j='n2'/></r>") => Valid,
        attributes("j ID #IMPLIED k IDREFS #IMPLIED", "<r j='n1' k='n1 n2'/>") => Invalid(Idref),
        attributes("j ID #IMPLIED k IDREF #IMPLIED", "<r j='n1' k='n1 n1'/>") => Invalid(Idref);
    entity_name:
        attributes("k ENTITIES #IMPLIED", "<r k='pic pic'/>") => Valid,
        attributes("k ENTITIES #IMPLIED", "<r k='pic text'/>") => Invalid(EntityName),
        attributes("k ENTITY #IMPLIED", "<r k='pic pic'/>") => Invalid(EntityName);
    name_token:
        attributes("j NMTOKEN #IMPLIED k NMTOKENS #IMPLIED", "<r j='1' k='1 -2'/>") => Valid,
        attributes("k NMTOKEN #IMPLIED", "<r k='1 2'/>") => Invalid(NameToken),
        attributes("k NMTOKENS #IMPLIED", "<r k=''/>") => Invalid(NameToken);
    notation_attributes:
        attributes("k NOTATION (gif) #IMPLIED", "<r k='gif'/>") => Valid,
        attributes("k NOTATION (gif) #IMPLIED", "<r k='png'/>") => Invalid(NotationAttributes),
        attributes("k NOTATION (gif|undeclared) #IMPLIED", "<r/>") => Invalid(NotationAttributes);
    enumeration:
        attributes("k (on|off) #IMPLIED", "<r k='off'/>") => Valid,
        attributes("k (on|off) #IMPLIED", "<r k='ON'/>") => Invalid(Enumeration);
    a_default_fits_its_type:
        attributes("k IDREF '1'", "<r/>") => Invalid(AttributeDefaultValueSyntacticallyCorrect),
        attributes("k ENTITIES 'pic 1'", "<r k='pic'/>") => Invalid(AttributeDefaultValueSyntacticallyCorrect),
        attributes("k NMTOKEN '1 2'", "<r k='1'/>") => Invalid(AttributeDefaultValueSyntacticallyCorrect),
        attributes("k NMTOKENS '?'", "<r k='1'/>") => Invalid(AttributeDefaultValueSyntacticallyCorrect),
        attributes("k (on|off) 'no'", "<r k='on'/>") => Invalid(AttributeDefaultValueSyntacticallyCorrect),
        attributes("k ENTITY 'undeclared'", "<r k='pic'/>") => Valid,
        attributes("k ENTITY 'undeclared'", "<r/>") => Invalid(EntityName);
    a_parameter_entity_is_declared_before_its_use:
        internal("<!ELEMENT r ANY><!ENTITY % n ''>%n;", "<r/>") => Valid,
        internal("<!ELEMENT r ANY>%n;<!ENTITY % n ''>", "<r/>") => Invalid(EntityDeclaredVc);
    notation_declared:
        internal("<!ELEMENT r ANY><!ENTITY n SYSTEM 'n' NDATA x><!NOTATION x SYSTEM 'x'>", "<r/>") => Valid,
        internal("<!ELEMENT r ANY><!ENTITY n SYSTEM 'n' NDATA x>", "<r/>") => Invalid(NotationDeclared);
}
