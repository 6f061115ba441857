//! Makes a tree of a broken document or entity, by pairing its tags by name.

use std::borrow::Cow;

use foldhash::HashMap;

use crate::{
    mistakes::resuming::{Opener, tolerant_doctype},
    productions::{Hooks, Input, Plain, s, text_decl, xml_decl},
    spec::Edition,
    syntax::{
        ContentTree, Name, Recovered, Token,
        storage::{Kind, Record, Salvage},
    },
    text::{Matching, Span},
};

/// Whether each start-tag of a tree has the name of the end-tag that the grammar gave it.
pub(crate) fn tags_pair_up(text: &str, tree: &[Record], matching: Matching) -> bool {
    tree.iter().filter(|record| record.kind == Kind::STag).all(|start| {
        matching.matches(start.s_tag(text).name.text(), tree[start.link()].e_tag(text).name.text())
    })
}

pub(crate) fn recovered<'t>(
    whole: Plain<'t>,
    records: &[Record],
    opener: Opener,
    matching: Matching,
) -> Recovered<'t> {
    let (text, edition, input) = (whole.source(), whole.edition(), |at| whole.moved_to(at));
    let content = |start, end, records: &[Record]| {
        let pairing = Pairing::new(text, edition, matching, opener, start);
        pairing.tree(records, end)
    };

    let (mut rest, mut at) = (records, 0);
    let (mut xml, mut textual) = (None, None);
    if let [first @ Record { kind: Kind::Declaration, .. }, others @ ..] = rest {
        (rest, at) = (others, first.span.end());
        let input = opener.input(input(0));
        match opener {
            Opener::XmlDecl => xml = xml_decl(input).ok().map(|(_, node)| node),
            Opener::TextDecl => textual = text_decl(input).ok().map(|(_, node)| node),
        }
    }

    let is_tag = |record: &Record| matches!(record.kind, Kind::STag | Kind::EmptyElemTag);
    let doctype = (rest.iter().take_while(|record| opener == Opener::XmlDecl && !is_tag(record)))
        .position(|record| record.kind == Kind::Doctype)
        .and_then(|index| Some((index, tolerant_doctype(input(rest[index].span.start())).node?)));
    let (before_doctype, doctype_decl) = match doctype {
        Some((index, node)) => {
            let before = content(at, node.span().start(), &rest[..index]);
            (rest, at) = (&rest[index + 1..], node.span().end());
            (before, Some(node))
        }
        None => (content(at, at, &[]), None),
    };
    Recovered {
        token: Token::new(text, Span::new(0, text.len())),
        xml_decl: xml,
        text_decl: textual,
        before_doctype,
        doctype_decl,
        content: content(at, text.len(), rest),
    }
}

/// A start-tag whose end-tag has not come yet.
struct Open<'t> {
    name: Cow<'t, str>,
    index: usize,
    /// The first end-tag right inside it that names no open element. If its own never comes, that
    /// one was probably meant for it.
    stray: Option<usize>,
}

/// Links each end-tag to the nearest open start-tag of its name, and ends the elements between.
struct Pairing<'t> {
    text: &'t str,
    edition: Edition,
    matching: Matching,
    /// A document may have no text outside its elements.
    is_document: bool,
    start: usize,
    records: Vec<Record>,
    open: Vec<Open<'t>>,
    /// How many of each name are open, so that a stray end-tag needs no search.
    counts: HashMap<Cow<'t, str>, usize>,
}

impl<'t> Pairing<'t> {
    fn new(
        text: &'t str,
        edition: Edition,
        matching: Matching,
        opener: Opener,
        start: usize,
    ) -> Self {
        let is_document = opener == Opener::XmlDecl;
        let (records, open, counts) = Default::default();
        Self { text, edition, matching, is_document, start, records, open, counts }
    }

    fn tree(mut self, items: &[Record], end: usize) -> ContentTree<'t> {
        let mut at = self.start;
        for mut item in items.iter().copied() {
            if item.kind != Kind::Attribute {
                self.text_between(at, item.span.start());
                at = item.span.end();
            }
            match item.kind {
                Kind::STag | Kind::Error(Salvage::STag) => self.start_tag(item),
                Kind::ETag | Kind::Error(Salvage::ETag) => self.end_tag(&mut item),
                _ => {}
            }
            self.records.push(item);
        }
        self.text_between(at, end);
        while let Some(open) = self.open.pop() {
            self.end_unclosed(&open, end);
        }
        let token = Token::new(self.text, Span::new(self.start, end));
        ContentTree { token, records: self.records }
    }

    fn text_between(&mut self, start: usize, end: usize) {
        let is_space = || Plain::trusted(&self.text[..end], start, self.edition).parse(s).is_ok();
        if self.is_document && self.open.is_empty() && start < end && !is_space() {
            self.records.push(Record::new(Kind::Error(Salvage::Nothing), Span::new(start, end)));
        }
    }

    fn name(&self, tag: Record, delimiter: &str) -> Cow<'t, str> {
        self.matching.key(Name::guessed(tag.token(self.text).shrink(delimiter.len(), 0)).text())
    }

    fn start_tag(&mut self, tag: Record) {
        let name = self.name(tag, "<");
        if !name.is_empty() {
            *self.counts.entry(name.clone()).or_default() += 1;
            self.open.push(Open { name, index: self.records.len(), stray: None });
        }
    }

    /// The tag is stored next.
    fn end_tag(&mut self, tag: &mut Record) {
        let name = self.name(*tag, "</");
        if self.counts.get(&name).is_none_or(|&count| count == 0) {
            tag.link_to(Record::STRAY);
            if let Some(innermost) = self.open.last_mut() {
                innermost.stray.get_or_insert(self.records.len());
            }
            return;
        }
        while let Some(open) = self.open.pop() {
            self.counts.entry(open.name.clone()).and_modify(|count| *count -= 1);
            if open.name == name {
                return self.link(&open, self.records.len());
            }
            self.end_unclosed(&open, tag.span.start());
        }
    }

    fn end_unclosed(&mut self, open: &Open<'_>, at: usize) {
        // A tag without its `>` is still being typed, and holds nothing yet.
        if !self.text[self.records[open.index].span.range()].ends_with('>') {
            return;
        }
        self.link(open, open.stray.unwrap_or(self.records.len()));
        if open.stray.is_none() {
            self.records.push(Record::missing_end_tag(at));
        }
    }

    fn link(&mut self, open: &Open<'_>, end: usize) {
        self.records[open.index].link_to(end);
    }
}
