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

/// Links each end-tag to the nearest open start-tag of its name.
struct Pairing<'t> {
    text: &'t str,
    edition: Edition,
    matching: Matching,
    /// A document may have no text outside its elements.
    is_document: bool,
    start: usize,
    records: Vec<Record>,
    open: Vec<(Cow<'t, str>, usize)>,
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
            if item.kind == Kind::STag {
                // The grammar has linked it by nesting alone.
                item.link_to(0);
            }
            if item.kind != Kind::Attribute {
                self.text_between(at, item.span.start());
                at = item.span.end();
            }
            match item.kind {
                Kind::STag | Kind::Error(Salvage::STag) => self.start_tag(item),
                Kind::ETag | Kind::Error(Salvage::ETag) => self.end_tag(item),
                _ => {}
            }
            self.records.push(item);
        }
        self.text_between(at, end);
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
        self.matching.key(Name::leading(tag.token(self.text).shrink(delimiter.len(), 0)).text())
    }

    fn start_tag(&mut self, tag: Record) {
        let name = self.name(tag, "<");
        *self.counts.entry(name.clone()).or_default() += 1;
        self.open.push((name, self.records.len()));
    }

    /// A broken tag takes its partner with it, so that neither is paired with some other.
    fn end_tag(&mut self, tag: Record) {
        let name = self.name(tag, "</");
        if self.counts.get(&name).is_none_or(|&count| count == 0) {
            return;
        }
        while let Some((open, start)) = self.open.pop() {
            let is_partner = open == name;
            self.counts.entry(open).and_modify(|count| *count -= 1);
            if is_partner {
                if (self.records[start].kind, tag.kind) == (Kind::STag, Kind::ETag) {
                    let index = self.records.len();
                    self.records[start].link_to(index);
                }
                return;
            }
        }
    }
}
