//! Writes new text in the place of old, and keeps the old spelling of what does not change.
//!
//! The two are compared from both ends. In what lies between, references are looked for in their
//! order: first those to entities, which matter most, and then the others.

use std::borrow::Cow;

use super::{Edits, markup::separator};
use crate::{
    entities::{Definition, predefined},
    productions::{Plain, reference},
    spec::AttributeSpace,
    syntax::Reference,
    text::{Span, TextRef, normalize_line_ends},
    write::{Within, WriteError},
};

/// The search for references may read the new text so many times, which keeps its cost linear.
const SEARCHES: usize = 64;

/// A piece of the old text, and what it stands for.
struct Piece<'t> {
    written: &'t str,
    value: Cow<'t, str>,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// It stands for itself, so any part of it can be kept.
    Literal,
    /// White space that is normalized when it is read.
    Space,
    /// A character reference, a predefined entity or a CDATA section.
    Escape,
    Entity,
}

/// A piece of the result.
enum Part<'t> {
    Kept(&'t str),
    New(&'t str),
}

impl<'d> Edits<'d> {
    /// `new`, escaped for the place of the text or the value at `old`.
    pub(super) fn rewritten(
        &self,
        old: Span,
        new: &str,
        place: Within,
    ) -> Result<String, WriteError> {
        let pieces = self.pieces(self.original.texts.own, old, place, new.len());
        let mut matcher = Matcher { parts: Vec::new(), budget: SEARCHES * new.len() };
        matcher.compare(&pieces, new, &[Kind::Entity, Kind::Escape]);
        let mut out = String::new();
        for part in matcher.parts {
            let mut escaped = String::new();
            let text = match part {
                Part::Kept(written) => written,
                Part::New(text) => {
                    self.escaper.escaped(text, place, &mut escaped).map(|()| &escaped)?
                }
            };
            if place == Within::Content {
                out += separator(&out, text, self.escaper.edition);
            }
            out += text;
        }
        Ok(out)
    }

    /// The pieces of a text that could be kept. There are none if it has other markup in it.
    fn pieces(
        &self,
        text: TextRef<'d>,
        span: Span,
        place: Within,
        longest: usize,
    ) -> Vec<Piece<'d>> {
        let (mut pieces, mut rest) = (Vec::new(), span);
        while rest.len() > 0 {
            let Some(mut piece) = self.first_piece(text, rest, place) else { return Vec::new() };
            rest = rest.shrink(piece.written.len(), 0);
            if piece.kind == Kind::Entity {
                let Some(value) = self.expanded(piece.written, place, longest) else { continue };
                piece.value = value.into();
            }
            // In a value, nothing could keep a CR apart from a line feed that came to follow it.
            let is_safe = place == Within::Content || piece.written != "\r";
            // What is kept is encoded again, and some characters can be read but not written.
            if is_safe && self.escaper.encodable(piece.written).is_ok() {
                pieces.push(piece);
            }
        }
        pieces
    }

    /// The value of an entity is left empty. `None` at markup that is not text.
    fn first_piece(&self, text: TextRef<'d>, rest: Span, place: Within) -> Option<Piece<'d>> {
        let (edition, all) = (self.escaper.edition, text.slice(rest));
        let piece = |length, value, kind| Some(Piece { written: &all[..length], value, kind });
        let is_special = |c| matches!(c, '&' | '<' | '\t' | '\n' | '\r' | '\u{85}' | '\u{2028}');
        match all.char_indices().find(|&(_, c)| is_special(c)) {
            None => piece(all.len(), all.into(), Kind::Literal),
            Some((length @ 1.., _)) => piece(length, all[..length].into(), Kind::Literal),
            Some((_, '<')) => {
                let (data, _) = all.strip_prefix("<![CDATA[")?.split_once("]]>")?;
                let value = text.normalized(text.span_of(data)?);
                piece("<![CDATA[]]>".len() + data.len(), value, Kind::Escape)
            }
            Some((_, '&')) => {
                let (_, found) = reference(Plain::trusted(all, 0, edition)).ok()?;
                let character = match found {
                    Reference::Char(it) => Some(it.character()?),
                    Reference::Entity(it) => predefined(it.name().text()),
                };
                let kind = if character.is_some() { Kind::Escape } else { Kind::Entity };
                piece(found.span().len(), String::from_iter(character).into(), kind)
            }
            Some(_) => {
                let ends = all.char_indices().map(|(at, c)| at + c.len_utf8()).take(2);
                let read = |length| match text.file() {
                    Some(_) => normalize_line_ends(&all[..length], text.line_ends()),
                    None => all[..length].into(),
                };
                // Two characters may be one line end.
                let length = ends.filter(|&it| read(it).chars().count() == 1).last()?;
                let becomes_space = match edition.differences().attribute_space {
                    AttributeSpace::Characters => &["\t", "\n", "\r"][..],
                    AttributeSpace::LineEnds => &["\n", "\r"][..],
                };
                let is_space = place != Within::Content && becomes_space.contains(&&*read(length));
                piece(length, if is_space { " ".into() } else { read(length) }, Kind::Space)
            }
        }
    }

    /// What a reference to an entity stands for, if that is only text, and at most `longest` bytes.
    fn expanded(&self, reference: &'d str, place: Within, longest: usize) -> Option<String> {
        let texts = self.original.texts;
        let text_of = |reference: &str| {
            let name = &reference[1..reference.len() - 1];
            let (source, start) = match &texts.dtd?.general_entity(name)?.definition {
                Definition::Internal { text, .. } => (text, 0),
                _ => texts.included(name).map(|(_, it)| (&it.source, it.start))?,
            };
            Some((source.view(), Span::new(start, source.text().len())))
        };
        let (mut value, mut open) = (String::new(), vec![text_of(reference)?]);
        while let Some((text, rest)) = open.pop() {
            if rest.len() > 0 {
                let piece = self.first_piece(text, rest, place)?;
                open.push((text, rest.shrink(piece.written.len(), 0)));
                match piece.kind {
                    Kind::Entity => open.push(text_of(piece.written)?),
                    _ if value.len() + piece.value.len() > longest => return None,
                    _ => value += &piece.value,
                }
            }
        }
        Some(value)
    }
}

struct Matcher<'t> {
    parts: Vec<Part<'t>>,
    /// How many more bytes may be searched.
    budget: usize,
}

impl<'t> Matcher<'t> {
    /// Keeps what is the same at both ends, and looks for the `wanted` kinds in between.
    fn compare(&mut self, mut old: &[Piece<'t>], mut new: &'t str, wanted: &[Kind]) {
        let mut tail = Vec::new();
        while let [first, rest @ ..] = old
            && let Some(after) = new.strip_prefix(&*first.value).filter(|_| !new.is_empty())
        {
            self.parts.push(Part::Kept(first.written));
            (old, new) = (rest, after);
        }
        while let [rest @ .., last] = old
            && let Some(before) = new.strip_suffix(&*last.value).filter(|_| !new.is_empty())
        {
            tail.push(Part::Kept(last.written));
            (old, new) = (rest, before);
        }
        match wanted {
            [kind, others @ ..] => self.search(old, new, *kind, others),
            [] => self.keep_ends(old, new),
        }
        self.parts.extend(tail.into_iter().rev());
    }

    fn search(&mut self, old: &[Piece<'t>], mut new: &'t str, kind: Kind, others: &[Kind]) {
        let mut done = 0;
        for (index, piece) in old.iter().enumerate().filter(|(_, it)| it.kind == kind) {
            let before = old[..index].last().and_then(|it| it.value.chars().next_back());
            let after = old.get(index + 1).and_then(|it| it.value.chars().next());
            if let Some(at) = self.find(&piece.value, (before, after), new) {
                self.compare(&old[done..index], &new[..at], others);
                self.parts.push(Part::Kept(piece.written));
                (done, new) = (index + 1, &new[at + piece.value.len()..]);
            }
        }
        self.compare(&old[done..], new, others);
    }

    /// Where a value is in `text`, but not inside a word unless its old `neighbours` made one too.
    fn find(
        &mut self,
        value: &str,
        neighbours: (Option<char>, Option<char>),
        text: &str,
    ) -> Option<usize> {
        let is_letter = |c: Option<char>| c.is_some_and(char::is_alphanumeric);
        let fits = |new, old| !is_letter(new) || is_letter(old);
        let is_apart = |&at: &usize| {
            value.chars().count() == 1 && !value.is_ascii()
                || fits(text[..at].chars().next_back(), neighbours.0)
                    && fits(text[at + value.len()..].chars().next(), neighbours.1)
        };
        if value.is_empty() || self.budget == 0 {
            return None;
        }
        let found = text.match_indices(value).map(|(at, _)| at).find(is_apart);
        self.budget = self.budget.saturating_sub(found.unwrap_or(text.len()));
        found
    }

    /// Keeps the parts of the first and the last piece that are the same, where those can be cut.
    fn keep_ends(&mut self, old: &[Piece<'t>], new: &'t str) {
        let literal = |piece: Option<&Piece<'t>>| {
            piece.filter(|it| it.kind == Kind::Literal).map_or("", |it| it.written)
        };
        let length = |(old, new): (char, char)| (old == new).then(|| old.len_utf8());
        let head = literal(old.first()).chars().zip(new.chars()).map_while(length).sum();
        let (head, rest) = new.split_at(head);
        let tail: usize =
            literal(old.last()).chars().rev().zip(rest.chars().rev()).map_while(length).sum();
        let (changed, tail) = rest.split_at(rest.len() - tail);
        self.parts.extend([Part::Kept(head), Part::New(changed), Part::Kept(tail)]);
    }
}
