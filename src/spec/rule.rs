//! The identity of a production, across editions.

use super::{Edition, Production, Specification};

macro_rules! rules {
    (xml { $($xml:ident = $xml_name:literal,)* } namespaces { $($ns:ident = $ns_name:literal,)* }) => {
        /// A production, whatever number and name an edition gives it.
        ///
        /// ```
        /// use xmlgram::spec::{Edition, Rule};
        ///
        /// let number = |edition| Rule::Comment.production(edition).map(|p| p.number());
        /// assert_eq!(number(Edition::Draft1997), Some("16"));
        /// assert_eq!(number(Edition::Fifth), Some("15"));
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = concat!("`", $xml_name, "`")] $xml,)*
            $(#[doc = concat!("`", $ns_name, "`, of Namespaces in XML")] $ns,)*
        }

        impl Rule {
            /// Every production of any edition, in the order of the specifications.
            pub const ALL: &'static [Self] = &[$(Self::$xml,)* $(Self::$ns,)*];

            /// Its name in the latest edition that has it.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$xml => $xml_name,)*
                    $(Self::$ns => $ns_name,)*
                }
            }

            /// The specification that defines it.
            pub fn specification(self) -> Specification {
                match self {
                    $(Self::$ns)|* => Specification::Namespaces,
                    _ => Specification::Xml,
                }
            }
        }
    };
}

rules! {
    xml {
        Document = "document",
        Char = "Char",
        RestrictedChar = "RestrictedChar",
        S = "S",
        NameStartChar = "NameStartChar",
        NameChar = "NameChar",
        Name = "Name",
        Names = "Names",
        Nmtoken = "Nmtoken",
        Nmtokens = "Nmtokens",
        EntityValue = "EntityValue",
        AttValue = "AttValue",
        SystemLiteral = "SystemLiteral",
        PubidLiteral = "PubidLiteral",
        PubidChar = "PubidChar",
        SkipLit = "SkipLit",
        CharData = "CharData",
        Comment = "Comment",
        Pi = "PI",
        PiTarget = "PITarget",
        CdSect = "CDSect",
        CdStart = "CDStart",
        CData = "CData",
        CdEnd = "CDEnd",
        Prolog = "prolog",
        XmlDecl = "XMLDecl",
        VersionInfo = "VersionInfo",
        Eq = "Eq",
        VersionNum = "VersionNum",
        Misc = "Misc",
        DoctypeDecl = "doctypedecl",
        DeclSep = "DeclSep",
        IntSubset = "intSubset",
        MarkupDecl = "markupdecl",
        ExtSubset = "extSubset",
        ExtSubsetDecl = "extSubsetDecl",
        SdDecl = "SDDecl",
        LanguageId = "LanguageID",
        Langcode = "Langcode",
        Iso639Code = "ISO639Code",
        IanaCode = "IanaCode",
        UserCode = "UserCode",
        Subcode = "Subcode",
        Element = "element",
        STag = "STag",
        Attribute = "Attribute",
        ETag = "ETag",
        Content = "content",
        EmptyElemTag = "EmptyElemTag",
        ElementDecl = "elementdecl",
        ContentSpec = "contentspec",
        Children = "children",
        Cp = "cp",
        Choice = "choice",
        Seq = "seq",
        Mixed = "Mixed",
        AttlistDecl = "AttlistDecl",
        AttDef = "AttDef",
        AttType = "AttType",
        StringType = "StringType",
        TokenizedType = "TokenizedType",
        EnumeratedType = "EnumeratedType",
        NotationType = "NotationType",
        Enumeration = "Enumeration",
        DefaultDecl = "DefaultDecl",
        ConditionalSect = "conditionalSect",
        IncludeSect = "includeSect",
        IgnoreSect = "ignoreSect",
        IgnoreSectContents = "ignoreSectContents",
        Ignore = "Ignore",
        CharRef = "CharRef",
        Reference = "Reference",
        EntityRef = "EntityRef",
        PeReference = "PEReference",
        EntityDecl = "EntityDecl",
        GeDecl = "GEDecl",
        PeDecl = "PEDecl",
        EntityDef = "EntityDef",
        PeDef = "PEDef",
        ExternalDef = "ExternalDef",
        ExternalId = "ExternalID",
        NDataDecl = "NDataDecl",
        TextDecl = "TextDecl",
        ExtParsedEnt = "extParsedEnt",
        EncodingDecl = "EncodingDecl",
        EncName = "EncName",
        NotationDecl = "NotationDecl",
        PublicId = "PublicID",
        Letter = "Letter",
        BaseChar = "BaseChar",
        Ideographic = "Ideographic",
        CombiningChar = "CombiningChar",
        Digit = "Digit",
        Extender = "Extender",
    }
    namespaces {
        NsAttName = "NSAttName",
        PrefixedAttName = "PrefixedAttName",
        DefaultAttName = "DefaultAttName",
        NcName = "NCName",
        NcNameChar = "NCNameChar",
        NcNameStartChar = "NCNameStartChar",
        QName = "QName",
        PrefixedName = "PrefixedName",
        UnprefixedName = "UnprefixedName",
        Prefix = "Prefix",
        LocalPart = "LocalPart",
        NsSTag = "STag",
        NsETag = "ETag",
        NsEmptyElemTag = "EmptyElemTag",
        NsAttribute = "Attribute",
        NsDoctypeDecl = "doctypedecl",
        NsElementDecl = "elementdecl",
        NsCp = "cp",
        NsMixed = "Mixed",
        NsAttlistDecl = "AttlistDecl",
        NsAttDef = "AttDef",
    }
}

impl Rule {
    /// The production as `edition` prints it, if that edition has it.
    pub fn production(self, edition: Edition) -> Option<&'static Production> {
        super::grammar::of(edition).by_rule(self)
    }

    pub(super) fn name_in(self, edition: Edition) -> &'static str {
        match (edition, self) {
            (Edition::Draft1997, Self::ExtSubset) => "ExtPE",
            (Edition::Draft1997, Self::ExtSubsetDecl) => "extSubset",
            (Edition::Draft1997, Self::DefaultDecl) => "Default",
            (Edition::Draft1997, Self::ExtParsedEnt) => "ExtParsedEnt",
            _ => self.name(),
        }
    }
}
