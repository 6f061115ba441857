//! Tries the usual slips on broken markup: if undoing one makes it match, that was likely the fault.

use super::{Attempted, NEARBY, SecondLook, landmarks, starts_declaration};
use crate::{
    productions::prelude::{Hooks, Input, Plain},
    spec::{Rule, classes::is_space},
    text::Span,
};

pub(crate) const CURLY: [char; 9] = ['“', '”', '‘', '’', '„', '«', '»', '″', '´'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slip {
    NoSpace,
    NoEquals,
    NoEnd,
    NoOpeningQuote,
    /// Of the literal that opens here.
    NoClosingQuote(usize),
    NoQuotes,
    CurlyQuotes,
    /// A `<` or a quote stands as itself in a value.
    Unescaped,
}

type Edits = Vec<(Span, &'static str)>;

/// A slip, and the edits that make the markup match.
pub(crate) struct Trial {
    pub slip: Slip,
    pub edits: Edits,
    /// Where the markup then ends, in the text as it is.
    pub end: usize,
    pub is_empty_element: bool,
}

impl Trial {
    /// For the markup that `input` starts with, which has failed as `look` says.
    pub(crate) fn run(input: Plain<'_>, attempted: Attempted, look: &SecondLook) -> Option<Self> {
        let (source, start) = (input.source(), input.at());
        let is_tag = look.is_in(Rule::STag) && input.rest().starts_with('<');
        let is_tried = match attempted {
            Attempted::Markup => is_tag && look.offset > start + 1,
            _ => input.rest().starts_with('<') && !look.is_in(Rule::Comment) && look.offset > start,
        };
        let reach = (is_tried && !look.is_too_deep()).then(|| Self::reach(input, look))?;
        // What is cut off cannot be mended.
        if look.offset == source.len() || (reach == source.len() && !source.ends_with('>')) {
            return None;
        }
        let reach = reach + NEARBY;
        let broken = Broken { text: &source[..source.floor_char_boundary(reach)], start, look };
        broken.candidates().into_iter().find_map(|(slip, edits)| {
            let (mut mended, mut copied) = (String::new(), start);
            for (span, new) in &edits {
                mended.extend([&broken.text[copied..span.start()], new]);
                copied = span.end();
            }
            let changed = mended.len();
            mended.push_str(&broken.text[copied..]);
            let length = attempted.matches(Plain::trusted(&mended, 0, input.edition()))?;
            let (end, is_empty_element) =
                (copied + length.checked_sub(changed)?, mended[..length].ends_with("/>"));
            Some(Self { slip, edits, end, is_empty_element })
        })
    }

    /// The offset from which a trial looks ahead.
    pub(super) fn reach(input: Plain<'_>, look: &SecondLook) -> usize {
        landmarks::end_after_failure(input.source().as_bytes(), input.at(), look).max(look.offset)
    }
}

struct Broken<'t> {
    text: &'t str,
    start: usize,
    look: &'t SecondLook,
}

fn insert(at: usize, new: &'static str) -> (Span, &'static str) {
    (Span::at(at, 0), new)
}

impl Broken<'_> {
    /// The likeliest come first.
    fn candidates(&self) -> Vec<(Slip, Edits)> {
        let (at, found) = (self.look.offset, &self.text[self.look.offset..]);
        let literals = self.last_literals();
        let mut all = Vec::new();
        if let Some(&(open, close)) = literals.last().filter(|&&(_, close)| close >= at) {
            let bytes = self.text.as_bytes();
            match landmarks::literal_end(bytes, at, bytes[open]) {
                None => self.closing_quotes((open, close), true, &mut all),
                Some(_) if found.starts_with('<') => {
                    all.push(self.escaping(at..close, '<', "&lt;"))
                }
                Some(_) => {}
            }
            return all;
        }
        if self.look.expects("\"") {
            self.opening_quotes(&mut all);
        }
        // `a:"b"` is a habit from JSON.
        let colon = usize::from(self.text[..at].ends_with(':'));
        all.extend([
            (Slip::NoSpace, vec![insert(at, " ")]),
            (Slip::NoEquals, vec![(Span::at(at - colon, colon), "=")]),
        ]);
        let ends_tag = |rest: &str| rest.starts_with(|c| is_space(c) || c == '<');
        if found
            .strip_prefix(['/', '?'])
            .is_some_and(|it| ends_tag(it) && !it.trim_start().starts_with('>'))
        {
            all.push((Slip::NoEnd, vec![insert(at + 1, ">")]));
        }
        for &(open, close) in literals.iter().rev() {
            self.closing_quotes((open, close), close + 1 == at, &mut all);
            // `a='b'"`: a value that starts with the other quote has lost its own.
            let other = if self.text[open..].starts_with('"') { "'" } else { "\"" };
            all.push((Slip::NoOpeningQuote, vec![insert(open, other)]));
        }
        let lacks_bracket = self.look.is_in(Rule::DoctypeDecl) && starts_declaration(found);
        if !lacks_bracket && !landmarks::is_closed_like_a_tag(self.text.as_bytes(), at - 1) {
            let matched = &self.text[..self.look.start_of(Rule::Attribute).unwrap_or(at)];
            all.push((Slip::NoEnd, vec![insert(matched.trim_end_matches(is_space).len(), ">")]));
        }
        if let Some(&(_, close)) = literals.last() {
            let (quote, escape) = if self.text[close..].starts_with('"') {
                ('"', "&quot;")
            } else {
                ('\'', "&apos;")
            };
            // The quotes in a value come in pairs.
            let rest = self.text[at..].split(['<', '>']).next().unwrap_or_default();
            let ends = rest.match_indices(quote).skip(1).step_by(2).take(3);
            all.extend(ends.map(|(end, _)| self.escaping(close..at + end, quote, escape)));
        }
        all
    }

    /// The quotes of the last two literals that start before the failure. One that is not closed
    /// ends with the text.
    fn last_literals(&self) -> Vec<(usize, usize)> {
        let (mut literals, mut at) = (Vec::new(), self.start);
        while let Some(open) =
            self.text.get(at..self.look.offset).and_then(|it| it.find(['"', '\'']))
        {
            let open = at + open;
            let length = self.text[open + 1..].find(&self.text[open..=open]);
            let close = length.map_or(self.text.len(), |length| open + 1 + length);
            literals.drain(..literals.len().saturating_sub(1));
            literals.push((open, close));
            at = close + 1;
        }
        literals
    }

    fn escaping(
        &self,
        range: std::ops::Range<usize>,
        c: char,
        escape: &'static str,
    ) -> (Slip, Edits) {
        let found = self.text[range.clone()].match_indices(c);
        (Slip::Unescaped, found.map(|(at, _)| (Span::at(range.start + at, 1), escape)).collect())
    }

    fn opening_quotes(&self, all: &mut Vec<(Slip, Edits)>) {
        let (at, found) = (self.look.offset, &self.text[self.look.offset..]);
        if found.starts_with(CURLY) {
            let first = Span::of_char(self.text, at);
            let others = found.match_indices(CURLY).skip(1).take(3);
            let pairs =
                others.map(|(end, it)| vec![(first, "\""), (Span::at(at + end, it.len()), "\"")]);
            let edits = [vec![(first, "\"")], vec![(first, "'")]].into_iter().chain(pairs);
            return all.extend(edits.map(|edits| (Slip::CurlyQuotes, edits)));
        }
        if found.starts_with(['=', '\\']) || found.starts_with("&quot;") {
            return;
        }
        all.extend(["\"", "'"].map(|quote| (Slip::NoOpeningQuote, vec![insert(at, quote)])));
        let value = unquoted_value(found);
        if self.text[..at].trim_end().ends_with('=') {
            all.push((Slip::NoQuotes, vec![insert(at, "\""), insert(at + value.len(), "\"")]));
        }
    }

    /// The places where a literal that has run on may have been meant to end.
    fn closing_quotes(
        &self,
        (open, close): (usize, usize),
        is_last: bool,
        all: &mut Vec<(Slip, Edits)>,
    ) {
        let (quote, other) =
            if self.text[open..].starts_with('"') { ("\"", '\'') } else { ("'", '"') };
        let inside = &self.text[open + 1..close];
        let mut ends = Vec::new();
        let in_tag = inside.split('<').next().unwrap_or_default();
        if is_last {
            let tag_ends = in_tag.match_indices('>').map(|(at, _)| at);
            // A `>` with a space before it is rather an operator.
            let (operators, others): (Vec<_>, Vec<_>) =
                tag_ends.take(8).partition(|&at| inside[..at].ends_with(is_space));
            let last =
                in_tag.trim_end().strip_suffix('>').filter(|it| !it.ends_with(']')).map(str::len);
            for at in last.into_iter().chain(others).chain(operators).take(3) {
                let value = inside[..at].strip_suffix(['/', '?']);
                ends.push(value.unwrap_or(&inside[..at]));
            }
        }
        // It has taken the opening quote of the next value for its own end.
        let before_name =
            inside.trim_end().strip_suffix('=').and_then(|it| it.trim_end().rsplit_once(is_space));
        let before_next = before_name.map(|(value, _)| value).or(inside.strip_suffix(is_space));
        if let Some(value) = before_next.filter(|_| in_tag.len() == inside.len()) {
            ends.insert(if before_name.is_some() { 0 } else { ends.len() }, value);
        }
        for value in ends {
            let value = value.trim_end_matches(is_space);
            let is_wrong_quote = |c: &char| {
                CURLY.contains(c) || (*c == other && value.matches(other).count() % 2 == 1)
            };
            let wrong = value.chars().next_back().filter(is_wrong_quote).map_or(0, char::len_utf8);
            let end = Span::at(open + 1 + value.len() - wrong, wrong);
            all.push((Slip::NoClosingQuote(open), vec![(end, quote)]));
        }
    }
}

/// The value that `text` starts with, where it has no quotes.
pub(crate) fn unquoted_value(text: &str) -> &str {
    let value = text.split(|c| is_space(c) || c == '>' || c == '<').next().unwrap_or_default();
    let is_last = text[value.len()..].starts_with('>');
    value.strip_suffix(['/', '?']).filter(|_| is_last).unwrap_or(value)
}
