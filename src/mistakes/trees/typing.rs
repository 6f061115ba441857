//! Tells what is being typed in one piece of markup.
//!
//! The markup may be unfinished or wrong, so no production can take it apart. Its words, quotes and
//! delimiters are all that is looked at.

use crate::{
    syntax::{Token, Typing, is_separator, may_be_in_name},
    text::Span,
};

/// Whether a cursor is inside the markup. At its very end that is so if it lacks its last delimiter.
pub(super) fn holds(markup: Token<'_>, offset: usize) -> bool {
    let span = markup.span();
    span.start() < offset && (offset < span.end() || (offset == span.end() && !is_finished(markup)))
}

fn is_finished(markup: Token<'_>) -> bool {
    let text = markup.text();
    let delimiters = [("<!--", "-->"), ("<?", "?>"), ("<![", "]]>")];
    let closed = |&(start, end): &(&str, &str)| Some(text.strip_prefix(start)?.ends_with(end));
    let last = || pieces(markup).last().is_some_and(|piece| piece == ">");
    delimiters.iter().find_map(closed).unwrap_or_else(last)
}

/// The names, literals and single delimiters of some markup. The last literal may lack its end.
fn pieces(mut rest: Token<'_>) -> impl Iterator<Item = Token<'_>> + Clone {
    std::iter::from_fn(move || {
        rest = rest.split_before(|c| !is_separator(c)).1;
        let text = rest.text();
        let piece;
        (piece, rest) = match text.chars().next()? {
            quote @ ('"' | '\'') => {
                rest.split_at(text[1..].find(quote).map_or(text.len(), |at| at + 2))
            }
            c if may_be_in_name(c) => rest.split_before(|c| !may_be_in_name(c)),
            c => rest.split_at(c.len_utf8()),
        };
        Some(piece)
    })
}

/// What is between the quotes, if the piece is a literal.
fn inside_quotes(piece: Token<'_>) -> Option<Token<'_>> {
    let quote = piece.text().chars().next().filter(|c| matches!(c, '"' | '\''))?;
    Some(piece.shrink(1, usize::from(piece.text()[1..].ends_with(quote))))
}

fn is_name(piece: &Token<'_>) -> bool {
    piece.text().starts_with(may_be_in_name)
}

fn touches(token: Token<'_>, offset: usize) -> bool {
    (token.span().start()..=token.span().end()).contains(&offset)
}

/// The run of characters around a cursor, within `text`.
fn run_at(text: Token<'_>, offset: usize, is_part: impl Fn(char) -> bool) -> Token<'_> {
    let (before, after) = text.split_at(offset - text.span().start());
    let start = text.span().start() + before.text().trim_end_matches(&is_part).len();
    text.at(Span::new(start, after.split_before(|c| !is_part(c)).0.span().end()))
}

/// A cursor, and the name characters around it.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'t> {
    offset: usize,
    name: Token<'t>,
}

/// What is being typed, and the word that a completion would replace.
pub(super) type Typed<'t> = (Typing<'t>, Token<'t>);

impl<'t> Cursor<'t> {
    pub(super) fn new(text: Token<'t>, offset: usize) -> Self {
        Self { offset, name: run_at(text, offset, may_be_in_name) }
    }

    fn before_name(self) -> &'t str {
        &self.name.source()[..self.name.span().start()]
    }

    fn general_reference(self) -> Option<Typed<'t>> {
        match self.before_name().as_bytes() {
            [.., b'&'] => Some((Typing::EntityName, self.name)),
            [.., b'&', b'#'] => Some((Typing::Other, self.name)),
            _ => None,
        }
    }

    fn parameter_reference(self) -> Option<Typed<'t>> {
        let before = self.before_name().strip_suffix('%')?;
        // There the `%` says that a parameter entity is being declared.
        let declares = before.trim_end_matches(is_separator).ends_with("<!ENTITY");
        (!declares).then_some((Typing::ParameterEntityName, self.name))
    }

    pub(super) fn in_content(self, markup: Option<Token<'t>>) -> Typed<'t> {
        let Some(markup) = markup else {
            return self.general_reference().unwrap_or((Typing::Content, self.name));
        };
        let name_follows =
            |delimiter: &str| self.name.span().start() == markup.span().start() + delimiter.len();
        match markup.text().as_bytes() {
            [b'<', b'?', ..] | [b'<', b'!', b'-' | b'[', ..] => (Typing::Other, self.name),
            [b'<', b'!', ..] => self.in_declaration(markup),
            _ if name_follows("<") => (Typing::StartTagName, self.name),
            [b'<', b'/', ..] if name_follows("</") => (Typing::EndTagName, self.name),
            [b'<', b'/', ..] => (Typing::Other, self.name),
            _ => self.among_attributes(markup),
        }
    }

    pub(super) fn in_subset(self, markup: Option<Token<'t>>) -> Typed<'t> {
        let or_reference = |typing| self.parameter_reference().unwrap_or((typing, self.name));
        let Some(markup) = markup else { return or_reference(Typing::Subset) };
        match markup.text().as_bytes() {
            [b'<', b'!', b'[', ..] if self.is_before_second_bracket(markup) => {
                or_reference(Typing::Other)
            }
            [b'<', b'?', ..] | [b'<', b'!', b'-' | b'[', ..] => (Typing::Other, self.name),
            _ => self.in_declaration(markup),
        }
    }

    fn is_before_second_bracket(self, section: Token<'_>) -> bool {
        self.offset <= section.shrink("<![".len(), 0).split_before(|c| c == '[').0.span().end()
    }

    fn in_declaration(self, markup: Token<'t>) -> Typed<'t> {
        if let Some(reference) = self.parameter_reference().or(self.general_reference()) {
            return reference;
        }
        let mut words = pieces(markup).skip_while(|it| *it == "<" || *it == "!");
        let keyword = words.next().filter(is_name).map_or("", |it| it.text());
        let name = words.find(|it| *it != "%").filter(is_name);
        // After `%`, a name without a space before it is that of a reference.
        let name = name.filter(|it| !it.source()[..it.span().start()].ends_with('%'));
        let hash = usize::from(self.before_name().ends_with('#'));
        let word = self.name.at(Span::new(self.name.span().start() - hash, self.name.span().end()));
        (Typing::Declaration { keyword, name: name.map_or("", |it| it.text()) }, word)
    }

    fn among_attributes(self, tag: Token<'t>) -> Typed<'t> {
        let (element, rest) = tag.shrink("<".len(), 0).split_before(|c| !may_be_in_name(c));
        let (element, mut attribute, mut given) = (element.text(), "", Vec::new());
        let (mut expects_value, mut is_at_name) =
            (false, self.before_name().ends_with(is_separator));
        for piece in pieces(rest) {
            if let Some(value) = inside_quotes(piece).filter(|it| touches(*it, self.offset)) {
                let word = run_at(value, self.offset, |c| !is_separator(c) && c != '>' && c != '<');
                let typing = Typing::AttributeValue { element, attribute };
                return self.general_reference().unwrap_or((typing, word));
            }
            if is_name(&piece) && !expects_value {
                attribute = piece.text();
                given.extend((!touches(piece, self.offset)).then_some(attribute));
            }
            expects_value = piece == "=";
            if piece.span().end() <= self.name.span().start() {
                let is_set_apart = piece.span().end() < self.name.span().start();
                is_at_name = is_set_apart && !expects_value;
            }
        }
        (
            if is_at_name { Typing::AttributeName { element, given } } else { Typing::Other },
            self.name,
        )
    }
}
