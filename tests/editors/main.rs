//! What an editor asks of the library: about a cursor, a name, a place, and a text that is half typed.

#[path = "../common/mod.rs"]
mod common;

mod combinators;
mod context;
mod mentions;
mod navigation;
mod places;
mod reports;
mod shared_dtds;
mod sound_parts;
