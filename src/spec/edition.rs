//! The editions, and the table of what differs between them.

use std::{fmt, str::FromStr};

/// A text of the XML specification.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Edition {
    /// XML 1.0, Proposed Recommendation of 8 December 1997.
    Draft1997,
    /// XML 1.0, Fourth Edition.
    Fourth,
    /// XML 1.0, Fifth Edition.
    Fifth,
    /// XML 1.1, Second Edition.
    Xml11,
}

/// One of the two specifications that an edition is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Specification {
    /// Extensible Markup Language.
    Xml,
    /// Namespaces in XML, in the version that goes with the edition.
    Namespaces,
}

impl Edition {
    /// Every edition, oldest first.
    pub const ALL: &'static [Self] = &[Self::Draft1997, Self::Fourth, Self::Fifth, Self::Xml11];

    /// The short name that [`FromStr`] reads: `1997`, `4`, `5` or `1.1`.
    pub fn id(self) -> &'static str {
        match self {
            Self::Draft1997 => "1997",
            Self::Fourth => "4",
            Self::Fifth => "5",
            Self::Xml11 => "1.1",
        }
    }

    #[inline]
    pub(crate) fn differences(self) -> &'static Differences {
        match self {
            Self::Draft1997 => &DRAFT_1997,
            Self::Fourth => &FOURTH,
            Self::Fifth => &FIFTH,
            Self::Xml11 => &XML_1_1,
        }
    }

    /// The same grammar without what 1.1 adds to it. Replacement text is read so, because its line
    /// ends are normalized already, and so are text declarations, which may say `1.0` (§4.3.4).
    pub(crate) fn as_xml_1_0(self) -> Self {
        self.min(Self::Fifth)
    }

    /// Help that names the first later edition of XML 1.0 that `accepts` what this one does not.
    pub(crate) fn later_accepting(self, accepts: impl Fn(Self) -> bool) -> Option<String> {
        let mut later = [Self::Fourth, Self::Fifth].into_iter().filter(|&later| later > self);
        later
            .find(|&later| accepts(later))
            .map(|later| format!("a later edition, {later}, would accept this"))
    }
}

/// The edition's name in a sentence, such as `XML 1.0 Fifth Edition`.
impl fmt::Display for Edition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Draft1997 => "XML 1.0 draft of 1997",
            Self::Fourth => "XML 1.0 Fourth Edition",
            Self::Fifth => "XML 1.0 Fifth Edition",
            Self::Xml11 => "XML 1.1",
        })
    }
}

/// A string that is not the [`id`](Edition::id) of an edition.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not an edition; the editions are 1997, 4, 5 and 1.1")]
pub struct UnknownEdition(String);

impl FromStr for Edition {
    type Err = UnknownEdition;

    fn from_str(id: &str) -> Result<Self, UnknownEdition> {
        let found = Self::ALL.iter().find(|edition| edition.id() == id);
        found.copied().ok_or_else(|| UnknownEdition(id.to_owned()))
    }
}

/// Every way in which editions differ, apart from which productions and constraints they have:
/// that stands in `grammar/`.
pub(crate) struct Differences {
    pub names: NameClasses,
    pub versions: Versions,
    pub line_ends: LineEnds,
    pub attribute_space: AttributeSpace,
    /// The punctuation of `PubidChar`.
    pub pubid_marks: &'static str,
    /// Controls are characters, but may be written only as references (`RestrictedChar`).
    pub restricted_characters: bool,
    pub xml_decl_required: bool,
    /// `Names` and `Nmtokens` are separated by `S`, not by one space.
    pub tokens_separated_by_s: bool,
    /// `NotationType` admits white space after a bar.
    pub space_after_notation_bar: bool,
    /// `(a)` matches `choice` as well as `seq`.
    pub choice_of_one: bool,
    /// Entities must be well-formed whether or not they are referenced.
    pub unreferenced_entities_checked: bool,
    /// Every external parameter entity must hold whole declarations, wherever it is referenced.
    pub external_pes_hold_declarations: bool,
    /// A declaration that runs out of an internal parameter entity is invalid, but never fatal.
    pub declarations_may_leave_internal_pes: bool,
    /// The WFC Entity Declared covers parameter entities, and counts references and declarations
    /// wherever they stand.
    pub entity_declared_everywhere: bool,
    /// Declarations from internal parameter entities are external markup declarations (§2.9).
    pub internal_pes_are_external_markup: bool,
    /// A standalone document may not have any externally declared attribute changed by
    /// normalization, not only a tokenized one.
    pub standalone_covers_cdata: bool,
    /// `xml:space` may be declared with only one of its two values, and has no others.
    pub xml_space_by_value: bool,
    /// `gt`, `apos` and `quot` may be declared doubly escaped.
    pub doubly_escaped_predefined: bool,
    /// Namespaces in XML applies, unless the user turns it off.
    pub namespaces: bool,
    /// `xml:lang` must match `LanguageID`.
    pub language_grammar: bool,
    /// `xmlns:p=""` unbinds the prefix.
    pub prefixes_can_be_unbound: bool,
}

/// Which characters make up names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NameClasses {
    AppendixB,
    Ranges,
}

/// What `VersionNum` matches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Versions {
    AnyToken,
    OneDotDigits,
    Only(&'static str),
}

/// Which characters end a line (§2.11).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LineEnds {
    /// CR LF, CR and LF.
    Ascii,
    /// Those, and CR NEL, NEL and LS.
    Unicode,
}

/// How white space in attribute values is normalized (§3.3.3).
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum AttributeSpace {
    /// Line ends become spaces; in tokens, all white space collapses.
    LineEnds,
    /// Each white-space character becomes a space; in tokens, only spaces collapse.
    Characters,
}

const FIFTH: Differences = Differences {
    names: NameClasses::Ranges,
    versions: Versions::OneDotDigits,
    line_ends: LineEnds::Ascii,
    attribute_space: AttributeSpace::Characters,
    pubid_marks: "-'()+,./:=?;!*#@$_%",
    restricted_characters: false,
    xml_decl_required: false,
    tokens_separated_by_s: false,
    space_after_notation_bar: true,
    choice_of_one: false,
    unreferenced_entities_checked: false,
    external_pes_hold_declarations: false,
    declarations_may_leave_internal_pes: false,
    entity_declared_everywhere: false,
    internal_pes_are_external_markup: true,
    standalone_covers_cdata: false,
    xml_space_by_value: true,
    doubly_escaped_predefined: true,
    namespaces: true,
    language_grammar: false,
    prefixes_can_be_unbound: false,
};

const FOURTH: Differences =
    Differences { names: NameClasses::AppendixB, versions: Versions::Only("1.0"), ..FIFTH };

const XML_1_1: Differences = Differences {
    versions: Versions::Only("1.1"),
    line_ends: LineEnds::Unicode,
    restricted_characters: true,
    xml_decl_required: true,
    prefixes_can_be_unbound: true,
    ..FIFTH
};

const DRAFT_1997: Differences = Differences {
    versions: Versions::AnyToken,
    attribute_space: AttributeSpace::LineEnds,
    pubid_marks: "-'()+,./:=?",
    tokens_separated_by_s: true,
    space_after_notation_bar: false,
    choice_of_one: true,
    unreferenced_entities_checked: true,
    external_pes_hold_declarations: true,
    declarations_may_leave_internal_pes: true,
    entity_declared_everywhere: true,
    internal_pes_are_external_markup: false,
    standalone_covers_cdata: true,
    xml_space_by_value: false,
    doubly_escaped_predefined: false,
    namespaces: false,
    language_grammar: true,
    ..FOURTH
};
