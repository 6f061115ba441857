//! The subcommands that write web pages, and what those pages share.

mod analysis;
pub(crate) mod explore;
mod pages;
pub(crate) mod site;
