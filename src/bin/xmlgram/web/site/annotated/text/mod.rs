//! A user's copy of a specification, as a flat list of sections and blocks.

mod plain;
mod prose;
mod survey;
mod w3c;

use xmlgram::spec::{Edition, Specification};

pub(crate) use self::{
    prose::{Face, Prose, Style},
    survey::Survey,
};
use crate::shared::reference::sections::{self, Section};

pub(crate) struct Text {
    pub edition: Edition,
    pub specification: Specification,
    pub title: String,
    /// The first is what precedes §1, and has no number.
    pub parts: Vec<Part>,
}

/// What stands under one heading, up to the next.
#[derive(Default)]
pub(crate) struct Part {
    pub number: String,
    pub title: String,
    pub id: Option<String>,
    pub blocks: Vec<Block>,
}

pub(crate) struct Block {
    pub kind: Kind,
    pub prose: Prose,
    pub id: Option<String>,
    /// How many lists it is in.
    pub indent: usize,
    /// Whether it is in a note or a constraint.
    pub is_set_apart: bool,
}

pub(crate) enum Kind {
    /// With the bullet or the number of a list's item, if it starts one.
    Paragraph(String),
    /// The title of some productions, or a term that is about to be defined.
    Label,
    /// The title of a constraint, with `WFC`, `VC` or `NSC`.
    Constraint(&'static str),
    /// Productions, each by its number or else by its name.
    Rules(Vec<String>),
    Example,
    /// A table's cell. Those of one table follow one another.
    Cell(Cell),
}

#[derive(Clone, Copy)]
pub(crate) struct Cell {
    pub starts_row: bool,
    pub is_header: bool,
    pub columns: u8,
    pub rows: u8,
}

impl Text {
    /// Reads one of the W3C's XML sources, or the 1997 draft as plain text. An error goes on from
    /// the file's name: "… is not UTF-8".
    pub(crate) fn read(bytes: Vec<u8>) -> Result<Self, String> {
        let start = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&bytes).trim_ascii_start();
        if matches!(start, [b'<', ..] | [0xFE, 0xFF, 0, b'<', ..] | [0xFF, 0xFE, b'<', ..]) {
            return w3c::read(bytes);
        }
        plain::read(&String::from_utf8(bytes).map_err(|_| "is neither XML nor text in UTF-8")?)
    }

    /// What the registry knows of a part.
    pub(crate) fn section(&self, part: &Part) -> Option<&'static Section> {
        sections::numbered(self.edition, self.specification, &part.number)
    }
}

impl Block {
    fn new(kind: Kind, prose: Prose) -> Self {
        Self { kind, prose, id: None, indent: 0, is_set_apart: false }
    }
}
