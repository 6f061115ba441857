//! How a file is laid out already. The formatter keeps to that where the user has not said.

use std::{cmp::Reverse, collections::BTreeMap, ops::ControlFlow};

use memchr::memmem;
use xmlgram::{Edition, Tolerant};

use super::{
    Indent,
    rules::Rules,
    walk::{Gap, Place, Step, walk},
};

/// How many first children are looked at, to find the indentation.
const SAMPLES: usize = 200;

pub(super) struct Habits {
    pub indent: Option<Indent>,
    pub line_end: &'static str,
    /// Most empty-element tags end as `<a />` does.
    pub has_space_before_slash: bool,
}

/// The characters that count as white space and as line ends. XML 1.1 has two more (§2.11).
#[derive(Clone, Copy)]
pub(super) struct WhiteSpace {
    line_ends: &'static [&'static str],
}

impl WhiteSpace {
    pub(super) fn of(parsed: &Tolerant<'_>) -> Self {
        const LINE_ENDS: &[&str] = &["\r\u{85}", "\u{85}", "\u{2028}", "\r\n", "\n", "\r"];
        let is_1_1 = parsed.report().edition() == Edition::Xml11;
        Self { line_ends: if is_1_1 { LINE_ENDS } else { &LINE_ENDS[3..] } }
    }

    #[inline]
    pub(super) fn is_all(self, text: &str) -> bool {
        let is_ascii_space = |byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r');
        match text.bytes().find(|&byte| !is_ascii_space(byte)) {
            None => true,
            Some(byte) if byte.is_ascii() => false,
            Some(_) => self.indentation(text).unwrap_or(text).bytes().all(is_ascii_space),
        }
    }

    /// The line end that `text` starts with, if only spaces and tabs come before it, and the rest.
    #[inline]
    pub(super) fn next_line(self, text: &str) -> Option<(&'static str, &str)> {
        let blanks = text.bytes().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        let line_end = self.line_end_at(&text[blanks..])?;
        Some((line_end, &text[blanks + line_end.len()..]))
    }

    #[inline]
    fn line_end_at(self, text: &str) -> Option<&'static str> {
        match text.as_bytes().first()? {
            b'\n' => Some("\n"),
            _ => self.line_ends.iter().copied().find(|end| text.starts_with(end)),
        }
    }

    /// What follows the last line end of some white space, if it has one.
    fn indentation(self, space: &str) -> Option<&str> {
        let lines = std::iter::successors(self.next_line(space), |(_, rest)| self.next_line(rest));
        lines.last().map(|(_, rest)| rest)
    }
}

impl Habits {
    pub(super) fn of<'t>(parsed: &'t Tolerant<'t>, rules: &mut Rules<'t>) -> Self {
        let (text, space) = (parsed.text(), WhiteSpace::of(parsed));
        let first_line_end = text.find(['\r', '\n']).or_else(|| text.find('\u{85}'));
        let line_end = first_line_end.and_then(|at| space.line_end_at(&text[at..]));
        Self {
            indent: indent(parsed, rules),
            line_end: line_end.unwrap_or("\n"),
            has_space_before_slash: has_space_before_slash(text),
        }
    }
}

/// The most common step from an element's indentation to that of its first child.
fn indent<'t>(parsed: &'t Tolerant<'t>, rules: &mut Rules<'t>) -> Option<Indent> {
    let (text, space) = (parsed.text(), WhiteSpace::of(parsed));
    let (mut votes, mut samples) = (BTreeMap::<Indent, usize>::new(), 0);
    // The indentation of the line that the last tag or comment started, if it did start one.
    let mut outer = Some("");
    let _ = walk(parsed, rules, |step| {
        match step {
            Step::StartTag { depth: 0, .. } => outer = Some(""),
            Step::Gap(Gap { place: Place::BeforeRemark, .. }) => {}
            Step::Gap(Gap { range, place, .. }) => {
                let inner = space.indentation(&text[range]);
                let added = inner.zip(outer).and_then(|(inner, outer)| inner.strip_prefix(outer));
                if let (Place::First, Some(indent)) = (place, added.and_then(as_indent)) {
                    *votes.entry(indent).or_default() += 1;
                }
                samples += usize::from(place == Place::First);
                outer = inner;
            }
            _ => {}
        }
        if samples < SAMPLES { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    votes.into_iter().min_by_key(|&(_, count)| Reverse(count)).map(|(indent, _)| indent)
}

fn as_indent(added: &str) -> Option<Indent> {
    match added {
        "" => None,
        _ if added.contains('\t') => Some(Indent::Tab),
        _ => Indent::spaces(added.len()),
    }
}

fn has_space_before_slash(text: &str) -> bool {
    let (mut spaced, mut all) = (0, 0);
    for at in memmem::find_iter(text.as_bytes(), b"/>") {
        all += 1;
        spaced += usize::from(matches!(text.as_bytes()[..at], [.., b'!'..=u8::MAX, b' ']));
    }
    spaced > all / 2
}
