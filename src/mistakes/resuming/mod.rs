//! Finds out where markup failed to match, and where matching can resume after it.

mod broken_tag;
mod doctype;
mod inside;
mod landmarks;
mod opener;
mod second_look;
mod skip;
mod trial;

pub(crate) use broken_tag::BrokenTag;
pub(crate) use doctype::{doctype_extent, tolerant_doctype};
pub(crate) use inside::{CommentsInTag, quotes_in_entity_value};
pub(crate) use landmarks::{
    LOOKAHEAD, NEARBY, is_closed_like_a_tag, literal_end, starts_declaration,
};
pub(crate) use opener::Opener;
pub(crate) use second_look::{Attempted, SecondLook, any_markup, section_start};
pub(crate) use skip::{
    broken_markup, broken_subset_item, comment_end, comment_lacks_end, is_meant_as_cdata,
};
pub(crate) use trial::{CURLY, Slip, Trial, unquoted_value};
