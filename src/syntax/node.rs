//! Any node of a tree, for code that treats them all alike.

use super::*;
use crate::{
    spec::{Edition, Rule},
    text::Span,
};

macro_rules! nodes {
    ($($variant:ident($node:ty),)*) => {
        /// Any node of a syntax tree.
        #[derive(Clone, Copy, Debug)]
        #[non_exhaustive]
        pub enum Node<'t> {
            $(#[doc = concat!("A [`", stringify!($variant), "`].")] $variant($node),)*
            /// A `choice` or a `seq`.
            Group(&'t Group<'t>),
            /// A declaration with parameter-entity references in it.
            UnexpandedDecl(UnexpandedDecl<'t>),
            /// A whole text that is broken.
            Recovered(&'t Recovered<'t>),
            /// Broken markup.
            Error(ErrorNode<'t>),
            /// A delimiter, a keyword, or the characters inside a literal, comment or section.
            Token(Token<'t>),
        }

        impl<'t> Node<'t> {
            pub(crate) fn token(&self) -> Token<'t> {
                match self {
                    $(Self::$variant(node) => node.token,)*
                    Self::Group(node) => node.token,
                    Self::UnexpandedDecl(node) => node.token,
                    Self::Recovered(node) => node.token,
                    Self::Error(node) => node.token,
                    Self::Token(token) => *token,
                }
            }

            /// The name of its variant.
            #[cfg(feature = "serde")]
            pub(super) fn variant(&self) -> &'static str {
                match self {
                    $(Self::$variant(_) => stringify!($variant),)*
                    Self::Group(_) => "Group",
                    Self::UnexpandedDecl(_) => "UnexpandedDecl",
                    Self::Recovered(_) => "Recovered",
                    Self::Error(_) => "Error",
                    Self::Token(_) => "Token",
                }
            }

            /// The production that it matches, if any does.
            pub fn rule(&self) -> Option<Rule> {
                match self {
                    $(Self::$variant(_) => Some(Rule::$variant),)*
                    Self::Group(group) => Some(group.connector.rule()),
                    Self::UnexpandedDecl(_) | Self::Recovered(_) => None,
                    Self::Error(_) | Self::Token(_) => None,
                }
            }
        }

        $(impl<'t> From<$node> for Node<'t> {
            fn from(node: $node) -> Self {
                Self::$variant(node)
            }
        })*
    };
}

nodes! {
    Document(&'t Document<'t>),
    ExtParsedEnt(&'t ExtParsedEnt<'t>),
    ExtSubset(&'t ExtSubset<'t>),
    Prolog(&'t Prolog<'t>),
    XmlDecl(&'t XmlDecl<'t>),
    TextDecl(&'t TextDecl<'t>),
    VersionInfo(&'t VersionInfo<'t>),
    EncodingDecl(&'t EncodingDecl<'t>),
    SdDecl(&'t SdDecl<'t>),
    DoctypeDecl(&'t DoctypeDecl<'t>),
    IncludeSect(&'t IncludeSect<'t>),
    IgnoreSect(&'t IgnoreSect<'t>),
    ElementDecl(&'t ElementDecl<'t>),
    Mixed(&'t Mixed<'t>),
    Cp(&'t Cp<'t>),
    AttlistDecl(&'t AttlistDecl<'t>),
    AttDef(&'t AttDef<'t>),
    NotationType(&'t NotationType<'t>),
    Enumeration(&'t Enumeration<'t>),
    GeDecl(&'t GeDecl<'t>),
    PeDecl(&'t PeDecl<'t>),
    ExternalId(&'t ExternalId<'t>),
    NDataDecl(&'t NDataDecl<'t>),
    NotationDecl(&'t NotationDecl<'t>),
    PublicId(&'t PublicId<'t>),
    Element(Element<'t>),
    STag(STag<'t>),
    EmptyElemTag(EmptyElemTag<'t>),
    ETag(ETag<'t>),
    Attribute(Attribute<'t>),
    AttValue(AttValue<'t>),
    EntityValue(EntityValue<'t>),
    SystemLiteral(SystemLiteral<'t>),
    PubidLiteral(PubidLiteral<'t>),
    CharData(CharData<'t>),
    CdSect(CdSect<'t>),
    Comment(Comment<'t>),
    Pi(Pi<'t>),
    CharRef(CharRef<'t>),
    EntityRef(EntityRef<'t>),
    PeReference(PeReference<'t>),
    Name(Name<'t>),
    Nmtoken(Nmtoken<'t>),
    S(S<'t>),
}

impl<'t> Node<'t> {
    /// Where it stands in its entity's text.
    pub fn span(&self) -> Span {
        self.token().span()
    }

    /// Its text, as written.
    pub fn text(&self) -> &'t str {
        self.token().text()
    }

    /// Whether it is a node of this very text, and not of some other.
    pub(crate) fn is_in(&self, text: &str) -> bool {
        self.token().source().as_ptr() == text.as_ptr()
    }

    /// The name that `edition` gives its production. A node without one is a `token`, an `error`,
    /// `unexpanded` or `recovered`.
    pub fn name(&self, edition: Edition) -> &'static str {
        match (self.rule(), self) {
            (Some(rule), _) => rule.production(edition).map_or(rule.name(), |it| it.name()),
            (None, Self::Error(_)) => "error",
            (None, Self::UnexpandedDecl(_)) => "unexpanded",
            (None, Self::Recovered(_)) => "recovered",
            (None, _) => "token",
        }
    }

    /// The nodes that hold the byte at `offset`, from this one down to a leaf. There are none if it
    /// lies outside this node.
    ///
    /// ```
    /// use xmlgram::{Edition, syntax::Node};
    ///
    /// let document = xmlgram::parse("<a href='x'/>")?;
    /// let path = Node::from(document.syntax()).path_to(4);
    /// let names: Vec<_> = path.iter().map(|node| node.name(Edition::Fifth)).collect();
    /// assert_eq!(names, ["document", "element", "EmptyElemTag", "Attribute", "Name"]);
    /// # Ok::<(), xmlgram::Error>(())
    /// ```
    pub fn path_to(self, offset: usize) -> Vec<Self> {
        let holds = |node: &Self| node.span().contains(offset);
        let inner = |node: &Self| node.children().into_iter().map(|child| child.node).find(holds);
        std::iter::successors(Some(self).filter(holds), inner).collect()
    }

    /// The leaf that holds the byte at `offset`.
    pub fn node_at(self, offset: usize) -> Option<Self> {
        self.path_to(offset).pop()
    }
}

/// Its text, as written.
impl std::fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.text())
    }
}

/// A node, and the part it plays in its parent.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Child<'t> {
    /// The name of the field or method that gives it. Delimiters and separators have none.
    pub field: Option<&'static str>,
    /// The node.
    pub node: Node<'t>,
}

impl<'t> From<Reference<'t>> for Node<'t> {
    fn from(reference: Reference<'t>) -> Self {
        match reference {
            Reference::Entity(node) => node.into(),
            Reference::Char(node) => node.into(),
        }
    }
}

impl<'t> From<LiteralPart<'t>> for Node<'t> {
    fn from(part: LiteralPart<'t>) -> Self {
        match part {
            LiteralPart::Text(token) => token.into(),
            LiteralPart::Reference(node) => node.into(),
            LiteralPart::PeReference(node) => node.into(),
        }
    }
}

impl<'t> From<Token<'t>> for Node<'t> {
    fn from(token: Token<'t>) -> Self {
        Self::Token(token)
    }
}

impl<'t> From<Content<'t>> for Node<'t> {
    fn from(item: Content<'t>) -> Self {
        match item {
            Content::CharData(node) => node.into(),
            Content::Element(node) => node.into(),
            Content::Reference(node) => node.into(),
            Content::CdSect(node) => node.into(),
            Content::Pi(node) => node.into(),
            Content::Comment(node) => node.into(),
            Content::Error(node) => Self::Error(node),
        }
    }
}

impl<'t> From<&Misc<'t>> for Node<'t> {
    fn from(misc: &Misc<'t>) -> Self {
        match *misc {
            Misc::Comment(node) => node.into(),
            Misc::Pi(node) => node.into(),
            Misc::S(node) => node.into(),
        }
    }
}

impl<'t> From<&'t MarkupDecl<'t>> for Node<'t> {
    fn from(declaration: &'t MarkupDecl<'t>) -> Self {
        match declaration {
            MarkupDecl::Element(node) => node.into(),
            MarkupDecl::Attlist(node) => node.into(),
            MarkupDecl::Entity(EntityDecl::General(node)) => node.into(),
            MarkupDecl::Entity(EntityDecl::Parameter(node)) => node.into(),
            MarkupDecl::Notation(node) => node.into(),
            MarkupDecl::Pi(node) => (*node).into(),
            MarkupDecl::Comment(node) => (*node).into(),
        }
    }
}

impl<'t> From<&'t SubsetItem<'t>> for Node<'t> {
    fn from(item: &'t SubsetItem<'t>) -> Self {
        match item {
            SubsetItem::MarkupDecl(node) => node.into(),
            SubsetItem::ConditionalSect(ConditionalSect::Include(node)) => node.into(),
            SubsetItem::ConditionalSect(ConditionalSect::Ignore(node)) => node.into(),
            SubsetItem::UnexpandedDecl(node) => Self::UnexpandedDecl(*node),
            SubsetItem::PeReference(node) => (*node).into(),
            SubsetItem::S(node) => (*node).into(),
            SubsetItem::Error(node) => Self::Error(*node),
        }
    }
}
