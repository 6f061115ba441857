//! What the pass can leave out, so that a plain check of a plain document does little.

use crate::{
    constraints::Context,
    dtd::{Dtd, TypeRecord},
    spec::LineEnds,
};

pub(super) struct EnabledChecks {
    /// A listener wants the defaults and normalized values that a check could do without.
    pub wants_content: bool,
    /// Each element's type is looked up in the DTD, and kept while it is open.
    pub is_typed: bool,
    /// Elements and attributes are held against their declarations.
    pub validates_content: bool,
    /// By element type: whether the DTD adds attributes or changes their values in a way that matters.
    pub shapes_attributes: Vec<bool>,
    /// Nothing is asked of the value of `xml:lang`.
    pub ignores_language: bool,
    /// Turns off the fast path for simple tags.
    pub examines_tags: bool,
    /// Text inside the root element is looked at.
    pub examines_text: bool,
}

impl EnabledChecks {
    pub(super) fn new(cx: &Context, dtd: Option<&Dtd>, wants_content: bool) -> Self {
        let wants_values = wants_content || cx.log.validating();
        let is_thorough = cx.log.pedantic() || cx.checks_normalization || !cx.settings.fast_paths;
        let typing = dtd.filter(|dtd| wants_values || is_thorough || dtd.shapes_tags);
        let is_shaped = |element: &TypeRecord| {
            let mut types = element.attributes.iter().map(|attribute| &attribute.attribute_type);
            !element.defaulted.is_empty() || (wants_values && !types.all(|it| it.is_string()))
        };
        // NEL and LS are not noticed by the productions, so no value is known to be as written.
        let has_hidden_line_ends = wants_content && cx.differences.line_ends == LineEnds::Unicode;
        let validates_content = dtd.is_some() && cx.log.validating();
        Self {
            wants_content,
            is_typed: typing.is_some(),
            validates_content,
            shapes_attributes: typing
                .iter()
                .flat_map(|dtd| dtd.types.iter())
                .map(is_shaped)
                .collect(),
            ignores_language: !cx.differences.language_grammar && !is_thorough,
            examines_tags: is_thorough || has_hidden_line_ends,
            examines_text: validates_content || cx.checks_normalization,
        }
    }
}
