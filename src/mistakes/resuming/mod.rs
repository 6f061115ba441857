//! Finds out where markup failed to match, and where matching can resume after it.

mod broken_tag;
mod doctype;
mod inside;
mod opener;
mod second_look;
mod skip;
mod trial;

pub(crate) use broken_tag::BrokenTag;
pub(crate) use doctype::{starts_declaration, tolerant_doctype};
pub(crate) use inside::{CommentsInTag, quotes_in_entity_value};
pub(crate) use opener::Opener;
pub(crate) use second_look::{Attempted, SecondLook, any_markup, section_start};
pub(crate) use skip::{
    LOOKAHEAD, NEARBY, broken_markup, broken_subset_item, comment_end, comment_lacks_end,
    is_closed_like_a_tag, is_meant_as_cdata, literal_end,
};
pub(crate) use trial::{CURLY, Slip, Trial, unquoted_value};
