//! Makes one small change to a file, after which it no longer matches the grammar.
//!
//! Chance alone would mostly hit text and names. So each kind of change goes where it has been
//! tried least, a place being known by its production and by the tokens on either side.

use std::{collections::HashMap, ops::Range};

use xmlgram::{
    Edition,
    ebnf::{Random, Recognizer},
    productions::trace::{Outcome, Trace},
    spec::{Production, Rule},
};

use super::files::File;
use crate::shared::{reading::goal, reference::output::escaped};

const ATTEMPTS: usize = 8;
/// A change that leaves the file right counts as this many tries, so that it is seldom tried again.
const WASTED: usize = 20;

const KEYWORDS: [&str; 25] = [
    "xml",
    "version",
    "encoding",
    "standalone",
    "yes",
    "no",
    "DOCTYPE",
    "ELEMENT",
    "ATTLIST",
    "ENTITY",
    "NOTATION",
    "SYSTEM",
    "PUBLIC",
    "NDATA",
    "EMPTY",
    "ANY",
    "PCDATA",
    "CDATA",
    "ID",
    "NMTOKENS",
    "REQUIRED",
    "IMPLIED",
    "FIXED",
    "INCLUDE",
    "IGNORE",
];
const PUNCTUATION: &str = "<>!?/=\"'&%#;[]()|,*+";
/// Delimiters, and characters just outside those that names allow.
const STRAYS: [&str; 26] = [
    "<",
    ">",
    "&",
    "%",
    "\"",
    "'",
    "-",
    "--",
    "?",
    "/",
    "=",
    ";",
    "#",
    "[",
    "]",
    "]]>",
    "(",
    ")",
    "|",
    ",",
    "*",
    "x",
    "1",
    "×",
    "\u{37E}",
    "\u{F0000}",
];
const NOT_CHARACTERS: [&str; 8] =
    ["\u{C}", "\u{C}", "\u{C}", "\u{1}", "\u{1F}", "\0", "\u{FFFE}", "\u{FFFF}"];
const NOT_SPACES: [&str; 4] = ["\u{C}", "\u{B}", "\u{A0}", "\u{3000}"];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Change {
    DeleteSpace,
    ReplaceSpace,
    InsertSpace,
    InsertIllegal,
    Insert,
    Delete,
    Replace,
    Double,
    FlipCase,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Token {
    Space,
    Keyword(&'static str),
    Name,
    Punctuation(char),
    /// Inside a literal, a comment or the like.
    Text,
}

/// A token of a file.
pub(super) struct Place {
    file: usize,
    range: Range<usize>,
    production: &'static Production,
    before: Token,
    token: Token,
}

type Kind = (Change, Rule, Token, Token);

pub(super) struct NearMisses {
    edition: Edition,
    tries: HashMap<Kind, usize>,
}

impl NearMisses {
    pub(super) fn new(edition: Edition) -> Self {
        Self { edition, tries: HashMap::new() }
    }

    /// The tokens of those files that match their production as they stand. A DTD with references
    /// inside its declarations does not, so the grammar cannot tell whether a change breaks it.
    pub(super) fn places(&self, files: &[File]) -> Vec<Place> {
        let mut places = Vec::new();
        for (index, file) in files.iter().enumerate() {
            let trace = file.kind.map(|kind| Trace::new(goal(kind), self.edition, &file.text));
            if let Some(trace) = trace.filter(|trace| trace.failure().is_none()) {
                add_places(&mut places, index, &file.text, &trace);
            }
        }
        places
    }

    /// The changed files, the production that the change is in, and the change in words.
    pub(super) fn draw(
        &mut self,
        files: &[File],
        places: &[Place],
        random: &mut Random,
    ) -> Option<(Vec<File>, &'static Production, String)> {
        (0..ATTEMPTS).find_map(|_| {
            let change = Change::draw(random);
            let (first, second) = places.split_at(random.below(places.len()));
            let suited =
                second.iter().chain(first).filter_map(|it| Some((it, change.kind_at(it)?)));
            let (place, kind) = suited.min_by_key(|(_, kind)| self.tries.get(kind))?;

            let mut files = files.to_vec();
            let file = &mut files[place.file];
            let about = change.apply(&mut file.text, place.range.clone(), random);
            let rule = goal(file.kind?);
            let matches_in =
                |edition| Recognizer::new(edition, rule).is_some_and(|it| it.matches(&file.text));
            // A document that loses its XML declaration is no longer one of XML 1.1.
            let still_matches = matches_in(self.edition)
                || self.edition == Edition::Xml11 && matches_in(Edition::Fifth);
            // Inside a declaration, a reference might supply what the change has taken away.
            let stops_at_reference = || {
                let trace = Trace::new(rule, self.edition, &file.text);
                trace
                    .failure()
                    .is_some_and(|it| file.text[it.offset..].trim_start().starts_with('%'))
            };
            let may_be_right = still_matches || rule == Rule::ExtSubset && stops_at_reference();
            *self.tries.entry(kind).or_default() += if may_be_right { WASTED } else { 1 };
            (!may_be_right).then_some((files, place.production, about))
        })
    }
}

impl Change {
    fn draw(random: &mut Random) -> Self {
        use Change::*;
        random.one_of([
            DeleteSpace,
            DeleteSpace,
            DeleteSpace,
            ReplaceSpace,
            InsertSpace,
            InsertSpace,
            InsertIllegal,
            InsertIllegal,
            Insert,
            Insert,
            Delete,
            Delete,
            Replace,
            Double,
            FlipCase,
        ])
    }

    /// `None` if it cannot be made there.
    fn kind_at(self, place: &Place) -> Option<Kind> {
        let rule = place.production.rule();
        match (self, place.token) {
            (Self::InsertIllegal, Token::Text) => Some((self, rule, Token::Text, Token::Text)),
            (Self::DeleteSpace | Self::ReplaceSpace, Token::Space)
            | (Self::FlipCase, Token::Keyword(_)) => Some((self, rule, place.before, place.token)),
            (Self::DeleteSpace | Self::ReplaceSpace | Self::FlipCase | Self::InsertIllegal, _) => {
                None
            }
            (_, Token::Space) => None,
            _ => Some((self, rule, place.before, place.token)),
        }
    }

    fn apply(self, text: &mut String, range: Range<usize>, random: &mut Random) -> String {
        let old = text[range.clone()].to_owned();
        let new = match self {
            Self::DeleteSpace | Self::Delete => String::new(),
            Self::ReplaceSpace => random.one_of(NOT_SPACES).to_owned(),
            Self::InsertSpace => format!(" {old}"),
            Self::InsertIllegal => format!("{}{old}", random.one_of(NOT_CHARACTERS)),
            Self::Insert => format!("{}{old}", random.one_of(STRAYS)),
            Self::Replace => random.one_of(STRAYS).to_owned(),
            Self::Double => old.repeat(2),
            Self::FlipCase if old.to_lowercase() == old => old.to_uppercase(),
            Self::FlipCase => old.to_lowercase(),
        };
        text.replace_range(range, &new);
        match &*new {
            "" => format!("`{}` is left out", escaped(&old)),
            _ => format!("`{}` stands for `{}`", escaped(&new), escaped(&old)),
        }
    }
}

fn add_places(places: &mut Vec<Place>, file: usize, text: &str, trace: &Trace) {
    // For each byte, the innermost production that is more than a token, and whether it is text.
    let mut owners = vec![None; text.len()];
    for step in trace.steps().iter().filter(|step| step.outcome == Outcome::Matched) {
        let delimiters = match step.production.rule() {
            Rule::S | Rule::Name | Rule::Nmtoken | Rule::Eq | Rule::Misc | Rule::DeclSep => {
                continue;
            }
            Rule::CharData | Rule::CData | Rule::Ignore => Some((0, 0)),
            Rule::AttValue | Rule::EntityValue | Rule::SystemLiteral | Rule::PubidLiteral => {
                Some((1, 1))
            }
            Rule::Comment => Some(("<!--".len(), "-->".len())),
            Rule::Pi => Some(("<?".len(), "?>".len())),
            _ => None,
        };
        let range = step.span.range();
        owners[range.clone()].fill(Some((step.production, false)));
        if let Some((open, close)) = delimiters {
            owners[range.start + open..range.end - close].fill(Some((step.production, true)));
        }
    }
    let owner = |at: usize| owners[at].map(|(production, is_text)| (production.rule(), is_text));
    let (mut start, mut before) = (0, Token::Space);
    while let Some(first) = text[start..].chars().next() {
        let class = |c: char| (c.is_ascii_whitespace(), PUNCTUATION.contains(c));
        let continues = |&(at, c): &(usize, char)| {
            at == 0 || class(c) == class(first) && !class(c).1 && owner(start + at) == owner(start)
        };
        let length: usize =
            text[start..].char_indices().take_while(continues).map(|(_, c)| c.len_utf8()).sum();
        let range = start..start + length;
        let Some((production, is_text)) = owners[start] else { return };
        let token = match KEYWORDS.iter().find(|&&keyword| keyword == &text[range.clone()]) {
            // The white space after a target is the one part of an instruction that is required.
            _ if first.is_ascii_whitespace() && (!is_text || production.rule() == Rule::Pi) => {
                Token::Space
            }
            _ if is_text => Token::Text,
            Some(keyword) => Token::Keyword(keyword),
            None if class(first).1 => Token::Punctuation(if first == '\'' { '"' } else { first }),
            None => Token::Name,
        };
        places.push(Place { file, range, production, before, token });
        (start, before) = (start + length, token);
    }
}
