//! The codes of diagnostics.

use std::fmt;

use super::{Constraint, Edition};

macro_rules! codes {
    ($($code:ident = $name:literal,)*) => {
        /// What a diagnostic is about: a named constraint, or another rule or limit.
        ///
        /// ```
        /// use xmlgram::spec::{Code, Edition};
        ///
        /// let code = Code::from_name("unique-att-spec").unwrap();
        /// assert_eq!(code.constraint(Edition::Fifth).unwrap().section(), Some("3.1"));
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = concat!("`", $name, "`")] $code,)*
        }

        impl Code {
            /// Every code, the named constraints first.
            pub const ALL: &'static [Self] = &[$(Self::$code,)*];

            /// The code as diagnostics print it.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$code => $name,)*
                }
            }
        }
    };
}

codes! {
    PesInInternalSubset = "pes-in-internal-subset",
    ExternalSubset = "external-subset",
    PeBetweenDeclarations = "pe-between-declarations",
    ElementTypeMatch = "element-type-match",
    UniqueAttSpec = "unique-att-spec",
    NoExternalEntityReferences = "no-external-entity-references",
    NoLtInAttributeValues = "no-lt-in-attribute-values",
    LegalCharacter = "legal-character",
    EntityDeclared = "entity-declared",
    ParsedEntity = "parsed-entity",
    NoRecursion = "no-recursion",
    InDtd = "in-dtd",
    RootElementType = "root-element-type",
    ProperDeclarationPeNesting = "proper-declaration-pe-nesting",
    StandaloneDocumentDeclaration = "standalone-document-declaration",
    ElementValid = "element-valid",
    AttributeValueType = "attribute-value-type",
    UniqueElementTypeDeclaration = "unique-element-type-declaration",
    ProperGroupPeNesting = "proper-group-pe-nesting",
    NoDuplicateTypes = "no-duplicate-types",
    Id = "id",
    OneIdPerElementType = "one-id-per-element-type",
    IdAttributeDefault = "id-attribute-default",
    Idref = "idref",
    EntityName = "entity-name",
    NameToken = "name-token",
    NotationAttributes = "notation-attributes",
    OneNotationPerElementType = "one-notation-per-element-type",
    NoNotationOnEmptyElement = "no-notation-on-empty-element",
    NoDuplicateTokens = "no-duplicate-tokens",
    Enumeration = "enumeration",
    RequiredAttribute = "required-attribute",
    AttributeDefaultValueSyntacticallyCorrect = "attribute-default-value-syntactically-correct",
    FixedAttributeDefault = "fixed-attribute-default",
    ProperConditionalSectionPeNesting = "proper-conditional-section-pe-nesting",
    EntityDeclaredVc = "entity-declared-vc",
    NotationDeclared = "notation-declared",
    UniqueNotationName = "unique-notation-name",
    ReservedPrefixesAndNamespaceNames = "reserved-prefixes-and-namespace-names",
    PrefixDeclared = "prefix-declared",
    NoPrefixUndeclaring = "no-prefix-undeclaring",
    AttributesUnique = "attributes-unique",
    Syntax = "syntax",
    BareAmpersand = "bare-ampersand",
    BareLessThan = "bare-less-than",
    CdataEndInText = "cdata-end-in-text",
    DoubleHyphenInComment = "double-hyphen-in-comment",
    MisplacedXmlDeclaration = "misplaced-xml-declaration",
    MisplacedDoctype = "misplaced-doctype",
    UnquotedAttributeValue = "unquoted-attribute-value",
    UnclosedElement = "unclosed-element",
    UnexpectedEnd = "unexpected-end",
    NoRootElement = "no-root-element",
    SecondRoot = "second-root",
    TextOutsideRoot = "text-outside-root",
    IllegalCharacter = "illegal-character",
    NotXml = "not-xml",
    SgmlSyntax = "sgml-syntax",
    WellFormedEntity = "well-formed-entity",
    ReferenceInDtd = "reference-in-dtd",
    IllegalBytes = "illegal-bytes",
    EncodingMismatch = "encoding-mismatch",
    UnsupportedEncoding = "unsupported-encoding",
    EntityVersion = "entity-version",
    QualifiedName = "qualified-name",
    ColonInName = "colon-in-name",
    NoDtd = "no-dtd",
    ColonInValue = "colon-in-value",
    ConditionalSectionInInternalSubset = "conditional-section-in-internal-subset",
    XmlSpace = "xml-space",
    XmlLang = "xml-lang",
    DeterministicContentModel = "deterministic-content-model",
    FragmentInSystemId = "fragment-in-system-id",
    MissingByteOrderMark = "missing-byte-order-mark",
    UnparsedEntityInValue = "unparsed-entity-in-value",
    PredefinedEntity = "predefined-entity",
    EntityNotRead = "entity-not-read",
    UnknownVersion = "unknown-version",
    NotNormalized = "not-normalized",
    UndeclaredElementType = "undeclared-element-type",
    AttributesOfUndeclaredElement = "attributes-of-undeclared-element",
    MultipleAttributeLists = "multiple-attribute-lists",
    EmptyAttributeList = "empty-attribute-list",
    DuplicateAttributeDefinition = "duplicate-attribute-definition",
    SharedToken = "shared-token",
    DuplicateEntity = "duplicate-entity",
    EmptyElementTag = "empty-element-tag",
    PeInGroup = "pe-in-group",
    UndeclaredPredefinedEntity = "undeclared-predefined-entity",
    RelativeNamespaceName = "relative-namespace-name",
    Unreadable = "unreadable",
    ExpansionLimit = "expansion-limit",
    EntityDepthLimit = "entity-depth-limit",
    GroupDepthLimit = "group-depth-limit",
    ElementDepthLimit = "element-depth-limit",
    SizeLimit = "size-limit",
    UnassignedByte = "unassigned-byte",
    LooksLikeUtf8 = "looks-like-utf8",
    XmlId = "xml-id",
    NamespaceName = "namespace-name",
}

impl Code {
    /// The code with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|code| code.name() == name)
    }

    /// The rule as `edition` states it, if that edition has it.
    pub fn constraint(self, edition: Edition) -> Option<&'static Constraint> {
        super::registry::constraint(self, edition)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
