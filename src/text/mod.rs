//! Text and places in it: encodings, spans, lines and columns.

mod characters;
mod derived;
pub(crate) mod encoding;
pub(crate) mod hashing;
mod line_ends;
mod location;
mod position;
pub(crate) mod runs;
mod source;
mod span;
mod table;
mod text_ref;

pub use encoding::{Encoding, UnknownEncoding};
pub use location::{Excerpt, Location};
pub use span::Span;

pub(crate) use characters::{find_illegal_character, find_non_char, ordinary_length};
pub(crate) use derived::DerivedText;
pub(crate) use line_ends::normalize_line_ends;
pub(crate) use position::{File, Position};
use source::Origin;
pub(crate) use source::{Place, SourceText};
pub(crate) use span::MAX_TEXT;
pub(crate) use table::{Matching, Named, Table, repeats};
pub(crate) use text_ref::{LONGEST_WORD, TextRef};
