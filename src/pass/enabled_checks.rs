//! What the pass can leave out, so that a plain check of a plain document does little.

use crate::{
    constraints::Context,
    dtd::{Dtd, TypeRecord},
    spec::LineEnds,
};

/// What a listener needs that a check could do without.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wants {
    Nothing,
    /// Defaults, and normalized values.
    Values,
    /// Those, and which white space is in element content.
    ValuesAndTypes,
}

pub(super) struct EnabledChecks {
    pub wants_content: Wants,
    /// Each element's type is looked up in the DTD.
    pub looks_up_types: bool,
    /// It is also kept while the element is open.
    pub is_typed: bool,
    /// Elements and attributes are held against their declarations.
    pub validates_content: bool,
    /// By element type: whether the DTD adds attributes or changes their values in a way that matters.
    pub shapes_attributes: Vec<bool>,
    /// Nothing is asked of the value of `xml:lang`.
    pub ignores_language: bool,
    /// An `xmlns` alone is no reason to examine a tag. A reader must pause at each declaration.
    pub binds_default_quickly: bool,
    /// Turns off the fast path for simple tags.
    pub examines_tags: bool,
    /// Text inside the root element is looked at.
    pub examines_text: bool,
}

impl EnabledChecks {
    #[inline(always)]
    pub(super) fn new(cx: &Context, dtd: Option<&Dtd>, wants_content: Wants) -> Self {
        let wants_values = wants_content != Wants::Nothing || cx.log.validating();
        let is_thorough = cx.log.pedantic() || cx.checks_normalization || !cx.settings.fast_paths;
        let typing = dtd.filter(|dtd| wants_values || is_thorough || dtd.shapes_tags);
        let is_shaped = |element: &TypeRecord| {
            let mut tokenized =
                element.attributes.iter().filter(|it| !it.attribute_type.is_string());
            // The values of reserved attributes, such as `xmlns`, matter even to a plain check.
            !element.defaulted.is_empty()
                || tokenized.any(|it| wants_values || it.name().starts_with("xml"))
        };
        // NEL and LS are not noticed by the productions, so no value is known to be as written.
        let has_hidden_line_ends =
            wants_content != Wants::Nothing && cx.differences.line_ends == LineEnds::Unicode;
        let validates_content = dtd.is_some() && cx.log.validating();
        let is_typed =
            validates_content || (dtd.is_some() && wants_content == Wants::ValuesAndTypes);
        let shapes_attributes =
            typing.map_or(Vec::new(), |dtd| dtd.types.iter().map(is_shaped).collect());
        Self {
            wants_content,
            looks_up_types: is_typed
                || shapes_attributes.contains(&true)
                || (typing.is_some() && is_thorough),
            is_typed,
            validates_content,
            shapes_attributes,
            ignores_language: !cx.differences.language_grammar && !is_thorough,
            binds_default_quickly: cx.namespaces
                && wants_content != Wants::ValuesAndTypes
                && cx.differences.line_ends == LineEnds::Ascii,
            examines_tags: is_thorough || has_hidden_line_ends,
            examines_text: validates_content || cx.checks_normalization,
        }
    }
}
