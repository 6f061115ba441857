//! The same combinators, for text that is broken or has not all arrived.
//!
//! `document` needs the whole text and stops at the first mismatch. Here its parts are matched one
//! after another instead, and what does not match is skipped. How they nest is left to the
//! constraint pass, which knows the names of the open elements.

mod broken_tag;
mod doctype;
mod items;
mod second_look;
mod skip;

pub(crate) use broken_tag::BrokenTag;
pub(crate) use doctype::{starts_declaration, tolerant_doctype};
pub(crate) use items::{Arrived, Opener, Scanner, TEXT_LOOKAHEAD};
pub(crate) use second_look::{Attempted, SecondLook};
pub(crate) use skip::{
    LOOKAHEAD, NEARBY, broken_subset_item, is_closed_like_a_tag, is_meant_as_cdata, literal_end,
};
