//! What stands around a cursor.

use super::{Element, Token};

/// What an editor needs to know at a cursor, from [`Tolerant::context_at`](crate::Tolerant::context_at).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Context<'t> {
    /// The elements that the cursor is in, outermost first. An element counts from the end of its
    /// start-tag until its end-tag is finished.
    pub open_elements: Vec<Element<'t>>,
    /// The names of the innermost one's child elements before the cursor, with those that entities
    /// bring in. They are what [`ElementType::after`](crate::dtd::ElementType::after) takes.
    pub earlier_siblings: Vec<&'t str>,
    /// What is being typed.
    pub typing: Typing<'t>,
    /// The whole name, keyword or token that the cursor touches, which is what a completion
    /// replaces. It may be empty.
    pub word: Token<'t>,
    /// The whole tag, declaration, comment, processing instruction or section that the cursor is in.
    pub markup: Option<Token<'t>>,
}

/// What is being typed at a cursor, which the examples show as `|`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Typing<'t> {
    /// Text, or the place between two pieces of markup. That may be outside the root element.
    Content,
    /// `<pa|`
    StartTagName,
    /// `</pa|`
    EndTagName,
    /// `<p cl|`
    #[non_exhaustive]
    AttributeName {
        /// The name of the tag.
        element: &'t str,
        /// The names of its other attributes.
        given: Vec<&'t str>,
    },
    /// `<p class="no|`
    #[non_exhaustive]
    AttributeValue {
        /// The name of the tag.
        element: &'t str,
        /// The name of the attribute.
        attribute: &'t str,
    },
    /// `&am|`, in content or in a literal.
    EntityName,
    /// `%inl|`, in a DTD.
    ParameterEntityName,
    /// The place between two declarations.
    Subset,
    /// `<!ELEMENT p (em|`, or any other markup declaration or document type declaration.
    #[non_exhaustive]
    Declaration {
        /// What follows the `<!`, as far as it is there.
        keyword: &'t str,
        /// The name after that, as far as it is there.
        name: &'t str,
    },
    /// No name is expected: in a comment, a processing instruction, a CDATA section, an ignored
    /// section or a character reference, or at the delimiters of a tag.
    Other,
}
