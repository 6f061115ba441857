//! What the pass can leave out, so that a plain check of a plain document does little.

use crate::{
    constraints::Context,
    dtd::{Dtd, TypeRecord},
    spec::LineEnds,
};

pub(super) struct Plan {
    /// Each element's type is looked up in the DTD, and kept while it is open.
    pub is_typed: bool,
    /// By element type: whether the DTD adds to its attributes or changes them, as far as that matters.
    pub shapes_attributes: Vec<bool>,
    /// Nothing is asked of the value of `xml:lang`.
    pub ignores_language: bool,
    /// No tag is too plain to be examined.
    pub examines_tags: bool,
    /// Text inside the root element is looked at.
    pub examines_text: bool,
}

impl Plan {
    pub(super) fn new(cx: &Context, dtd: Option<&Dtd>, has_listener: bool) -> Self {
        let wants_values = has_listener || cx.log.validating();
        let gives_advice = cx.log.pedantic() || cx.checks_normalization();
        let typing = dtd.filter(|dtd| wants_values || gives_advice || dtd.shapes_tags);
        let is_shaped = |element: &TypeRecord| {
            let mut types = element.attributes.iter().map(|attribute| &attribute.attribute_type);
            !element.defaulted.is_empty() || (wants_values && !types.all(|it| it.is_string()))
        };
        // NEL and LS are not noticed by the productions, so no value is known to be as written.
        let has_hidden_line_ends = has_listener && cx.differences.line_ends == LineEnds::Unicode;
        Self {
            is_typed: typing.is_some(),
            shapes_attributes: typing
                .iter()
                .flat_map(|dtd| dtd.types.iter())
                .map(is_shaped)
                .collect(),
            ignores_language: !cx.differences.language_grammar && !cx.log.pedantic(),
            examines_tags: gives_advice || has_hidden_line_ends,
            examines_text: (typing.is_some() && cx.log.validating()) || cx.checks_normalization(),
        }
    }
}
