//! All about broken text: where to resume, and what was probably meant.
//!
//! Nothing here decides a verdict. It is called once a production or a constraint has failed, to say
//! why in the user's terms, and to go on so that one mistake gives one error.

mod end_tags;
pub(crate) mod entities;
mod fixes;
mod html_entities;
mod html_page;
mod nested_cdata;
mod outside_root;
mod passed;
mod recovery;
pub(crate) mod resuming;
pub(crate) mod slips;
mod spelling;
pub(crate) mod subsets;
pub(crate) mod syntax_errors;
pub(crate) mod trees;

pub(crate) use fixes::Confidence;
pub(crate) use recovery::{Recovery, Repair};
