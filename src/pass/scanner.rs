//! Has the productions match a text, as far as it has arrived.
//!
//! `document` is run on each window, and goes on from where it stopped in the last. Only once it has
//! failed is the rest taken as loose items, so that later mistakes are found too.

use nom::Input as _;

use crate::{
    mistakes::resuming::{Attempted, LOOKAHEAD, Opener, any_markup, broken_markup, doctype_extent},
    productions::prelude::*,
    syntax::storage::{Kind, Record},
    text::{LONGEST_WORD, Span},
};

/// The production that the whole text must match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    Document,
    ExtParsedEnt,
}

impl Goal {
    pub(crate) fn opener(self) -> Opener {
        match self {
            Self::Document => Opener::XmlDecl,
            Self::ExtParsedEnt => Opener::TextDecl,
        }
    }
}

/// The node of that production. It is large, and is handed up through many calls.
pub(crate) enum Tree<'a> {
    Document(Box<Document<'a>>),
    ExtParsedEnt(Box<ExtParsedEnt<'a>>),
}

/// How much of an entity a text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arrived {
    All,
    /// More may follow it.
    Part,
}

pub(super) struct Scanner {
    goal: Goal,
    progress: Progress,
    /// The last window ended inside a CDATA section.
    is_in_cdata: bool,
    /// The text does not match its goal.
    pub is_broken: bool,
    /// The node of the goal is not wanted.
    pub is_streaming: bool,
    pub records: Vec<Record>,
}

impl Scanner {
    pub(super) fn new(goal: Goal) -> Self {
        Self {
            goal,
            progress: Progress::default(),
            is_in_cdata: false,
            is_broken: false,
            is_streaming: true,
            records: Vec::new(),
        }
    }

    /// For what follows any XML or text declaration, as an entity's replacement text does.
    pub(super) fn after_declaration(goal: Goal) -> Self {
        let progress = Progress { passed: Some(Part::Declaration), depth: 0 };
        Self { progress, ..Self::new(goal) }
    }

    /// Stores the items that no later text could change, in place of the last window's, and gives the
    /// offset where they end. At the end of a text that matches, it also gives the node, which is
    /// whole if this is the only window.
    pub(super) fn scan<'a>(
        &mut self,
        start: Plain<'a>,
        arrived: Arrived,
    ) -> (usize, Option<Tree<'a>>) {
        self.records.clear();
        // So that the records are seldom moved. Allocators are quickest with up to 1 kB.
        let expected =
            if start.input_len() < 2048 { 62 } else { (start.input_len() / 12).min(1 << 24) };
        if self.records.capacity() < expected {
            self.records = Vec::with_capacity(expected);
        }
        let mut input = start;
        let end = loop {
            if !self.is_in_cdata {
                let tree = self.match_productions(input);
                if tree.is_some() && arrived == Arrived::All {
                    return (input.source().len(), tree);
                }
                let last = self.records.iter().rfind(|record| record.kind != Kind::Attribute);
                let text = input.moved_to(last.map_or(0, |it| it.span.end()).max(input.at()));
                input = self.after_text(text);
                if input.input_len() == 0 {
                    break cut_text(text, arrived);
                }
                let has_text = || char_data(input).is_ok_and(|(rest, _)| rest.at() > input.at());
                if !self.is_broken && (has_text() || any_markup(input).is_ok()) {
                    // It is whole, so it was not for lack of text that the productions stopped here.
                    self.is_broken = true;
                    continue;
                }
            }
            match self.other_item(input, input.at() == start.at(), arrived) {
                Some(end) => input = input.moved_to(end),
                None => break input.at(),
            }
        };
        self.is_broken |= arrived == Arrived::All;
        if end > start.at() {
            self.progress.passed = self.progress.passed.max(Some(Part::Declaration));
        }
        (end, None)
    }

    /// Matches as much as it can, and gives the node if that is all.
    fn match_productions<'a>(&mut self, text: Plain<'a>) -> Option<Tree<'a>> {
        let records = std::mem::take(&mut self.records);
        if self.is_broken {
            let workspace = Workspace::resume(Progress::default(), records, false);
            // Inside a loop that is not running, a start-tag is an item like any other.
            let _ = skip_many0((content, kept(e_tag))).parse(text.with(&workspace).inside());
            self.records = workspace.suspend().1;
            return None;
        }
        let workspace = Workspace::resume(self.progress, records, self.is_streaming);
        // The element that was open at the end of the last window comes first.
        let open_element = nom::combinator::cond(self.progress.depth > 0, element);
        let goal = |input| match self.goal {
            Goal::Document => document.map(|it| Tree::Document(it.into())).parse(input),
            Goal::ExtParsedEnt => {
                ext_parsed_ent.map(|it| Tree::ExtParsedEnt(it.into())).parse(input)
            }
        };
        let matched = preceded(open_element, goal).parse(text.with(&workspace));
        let tree = matched.ok().filter(|(rest, _)| rest.input_len() == 0).map(|(_, tree)| tree);
        (self.progress, self.records) = workspace.suspend();
        tree
    }

    fn is_in_content(&self) -> bool {
        self.is_broken || self.progress.depth > 0 || self.goal == Goal::ExtParsedEnt
    }

    /// Past the character data or white space that may stand here.
    fn after_text<'a>(&self, text: Plain<'a>) -> Plain<'a> {
        let matched = if self.is_in_content() {
            char_data.map(drop).parse(text)
        } else {
            s.map(drop).parse(text)
        };
        matched.map_or(text, |(rest, ())| rest)
    }

    /// Stores a piece of a CDATA section, or markup that the productions have stopped at. Gives its
    /// end, or `None` if that must wait for more text. `is_first` says that it starts the window.
    #[cold]
    fn other_item(&mut self, input: Plain<'_>, is_first: bool, arrived: Arrived) -> Option<usize> {
        let record = match (self.is_in_cdata, cd_end(input), cd_start(input)) {
            (true, Ok((_, end)), _) => Record::new(Kind::CDataEnd, end.span()),
            (true, ..) => c_data_piece(Kind::CDataMore, input, input, arrived)?,
            // A section that would fit in a window of its own is worth waiting for.
            (_, _, Ok(_)) if arrived == Arrived::Part && !is_first => return None,
            (_, _, Ok((data, _))) => c_data_piece(Kind::CDataStart, input, data, arrived)?,
            _ => self.broken_item(input, arrived)?,
        };
        self.is_in_cdata = matches!(record.kind, Kind::CDataStart | Kind::CDataMore);
        self.is_broken |=
            !self.is_in_content() || !(self.is_in_cdata || record.kind == Kind::CDataEnd);
        self.records.push(record);
        Some(record.span.end())
    }

    /// `None` if it may only be cut off by the end of the window.
    fn broken_item(&self, input: Plain<'_>, arrived: Arrived) -> Option<Record> {
        let is_doctype =
            input.bytes().get(..9).is_some_and(|it| it.eq_ignore_ascii_case(b"<!DOCTYPE"));
        let (record, failure) = match input.bytes() {
            // Markup that nothing follows may just be long, and a second look at it would be costly.
            [b'<', rest @ ..]
                if arrived == Arrived::Part && memchr::memchr(b'<', rest).is_none() =>
            {
                return None;
            }
            _ if self.progress.passed.is_none()
                && input.at() == 0
                && Opener::is_attempted(input) =>
            {
                self.goal.opener().scan(input)
            }
            _ if is_doctype => {
                let (end, failure) = doctype_extent(input);
                (Record::new(Kind::Doctype, Span::new(input.at(), end)), failure)
            }
            _ => {
                let (record, failure) = broken_markup(input, Attempted::Markup);
                (record, Some(failure))
            }
        };
        let horizon = failure.map(|failure| failure.max(record.span.end()) + LOOKAHEAD);
        (arrived == Arrived::All || horizon <= Some(input.source().len())).then_some(record)
    }
}

/// How far character data that runs to the end of the text can be passed on. Its first word is never
/// cut, so that a message about it does not depend on where a window ends.
fn cut_text(text: Plain<'_>, arrived: Arrived) -> usize {
    let after_space = s(text).map_or(text, |(rest, _)| rest);
    match after_space.input_len() {
        length if arrived == Arrived::Part && (1..LONGEST_WORD + 2).contains(&length) => {
            after_space.at()
        }
        _ => safe_end(text, arrived),
    }
}

/// The end of the text, less what could be the start of `]]>` or of CR LF.
fn safe_end(text: Plain<'_>, arrived: Arrived) -> usize {
    let held_back = match (arrived, text.bytes()) {
        (Arrived::Part, [.., b']', b']']) => 2,
        (Arrived::Part, [.., b']' | b'\r']) => 1,
        _ => 0,
    };
    text.source().len() - held_back
}

/// The piece from `start` to as much of `data` as can be passed on, unless that is nothing.
fn c_data_piece(kind: Kind, start: Plain<'_>, data: Plain<'_>, arrived: Arrived) -> Option<Record> {
    let (rest, _) = c_data(data).ok()?;
    let end = if rest.input_len() == 0 { safe_end(data, arrived) } else { rest.at() };
    (end > start.at()).then(|| Record::new(kind, Span::new(start.at(), end)))
}
