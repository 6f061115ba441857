//! Flattens the elements of one XMLspec section into blocks. An unknown element is just its content.

use std::{collections::HashMap, mem};

use xmlgram::infoset::{Element, Node};

use super::{
    super::{Block, Cell, Face, Kind, Prose, Style},
    constraint_kind, is_section,
};

pub(super) struct Blocks<'l> {
    /// What a cross-reference shows, by the id that it refers to.
    labels: &'l HashMap<&'l str, String>,
    done: Vec<Block>,
    /// The text of the block that is under way, and its id.
    prose: Prose,
    id: Option<String>,
    /// The bullet or number that the next paragraph gets.
    marker: String,
    indent: usize,
    is_set_apart: bool,
}

/// A source keeps what an earlier edition said, with this mark.
pub(super) fn is_deleted(element: Element<'_>) -> bool {
    element.attribute("diff") == Some("del")
}

/// An element's text, on one line.
pub(super) fn words_of(element: Element<'_>) -> String {
    let labels = HashMap::new();
    let mut blocks = Blocks::new(&labels);
    blocks.inline_content(element, &Style::default());
    blocks.prose.text.trim().to_owned()
}

impl<'l> Blocks<'l> {
    fn new(labels: &'l HashMap<&'l str, String>) -> Self {
        let (done, prose, id, marker) = Default::default();
        Self { labels, done, prose, id, marker, indent: 0, is_set_apart: false }
    }

    pub(super) fn of_section(
        section: Element<'_>,
        labels: &'l HashMap<&str, String>,
    ) -> Vec<Block> {
        let mut blocks = Self::new(labels);
        let own = section.child_elements().filter(|&it| !is_section(it) && !it.name().is("head"));
        own.for_each(|element| blocks.element(element, &Style::default()));
        blocks.end_paragraph();
        blocks.done
    }

    /// Who published the text and when, its abstract and its status.
    pub(super) fn of_header(header: Element<'_>, labels: &'l HashMap<&str, String>) -> Vec<Block> {
        let (mut blocks, style) = (Self::new(labels), Style::default());
        let date = header.child("pubdate").into_iter().flat_map(|it| it.child_elements());
        let facts: Vec<_> =
            header.child("w3c-doctype").into_iter().chain(date).map(words_of).collect();
        let authors = header.child("authlist").into_iter().flat_map(|it| it.child_elements());
        let names: Vec<_> = authors.filter_map(|it| it.child("name")).map(words_of).collect();
        blocks.prose.push(&format!("{}. Editors: {}.", facts.join(" "), names.join(", ")), &style);
        for (name, title) in
            [("publoc", "This version"), ("abstract", "Abstract"), ("status", "Status")]
        {
            let Some(element) = header.child(name) else { continue };
            blocks.end_paragraph();
            blocks.done.push(Block::new(Kind::Label, Prose::plain(title)));
            blocks.content(element, &style);
        }
        blocks.end_paragraph();
        blocks.done
    }

    fn end(&mut self, kind: Kind) {
        let (prose, id) = (mem::take(&mut self.prose), self.id.take());
        self.done.push(Block {
            kind,
            prose,
            id,
            indent: self.indent,
            is_set_apart: self.is_set_apart,
        });
    }

    fn end_paragraph(&mut self) {
        if self.prose.text.contains(|c: char| c.is_alphanumeric()) {
            let marker = mem::take(&mut self.marker);
            self.end(Kind::Paragraph(marker));
        }
        self.prose = Prose::default();
    }

    fn content(&mut self, parent: Element<'_>, style: &Style) {
        self.each_child(parent, style, Self::element);
    }

    fn inline_content(&mut self, parent: Element<'_>, style: &Style) {
        self.each_child(parent, style, Self::inline);
    }

    fn each_child(
        &mut self,
        parent: Element<'_>,
        style: &Style,
        take: fn(&mut Self, Element<'_>, &Style),
    ) {
        for node in parent.children() {
            match node {
                Node::Element(element) => take(self, element, style),
                Node::Text(text) => self.prose.push(text.as_str(), style),
                Node::SkippedEntity(it) => self.prose.push(&format!("&{};", it.name()), style),
                Node::Comment(_) | Node::Pi(_) => {}
            }
        }
    }

    fn element(&mut self, element: Element<'_>, style: &Style) {
        let name = element.name().as_str();
        let constraint = name.strip_suffix("note").and_then(constraint_kind);
        let is_block = matches!(
            name,
            "p" | "head"
                | "label"
                | "eg"
                | "prod"
                | "note"
                | "olist"
                | "ulist"
                | "def"
                | "tr"
                | "bibl"
                | "member"
        );
        match name {
            _ if is_deleted(element) => return,
            // These may hold blocks, and so may an unknown element.
            "scrap" | "prodgroup" | "glist" | "gitem" | "table" | "thead" | "tbody" | "blist"
            | "orglist" => {
                self.id = element.attribute("id").map(str::to_owned).or(self.id.take());
                return self.content(element, style);
            }
            _ if !is_block && constraint.is_none() => {
                return self.with_style(element, style, Self::content);
            }
            _ => self.end_paragraph(),
        }
        self.id = element.attribute("id").map(str::to_owned).or(self.id.take());
        match name {
            "head" | "label" => {
                self.inline_content(element, style);
                let parent = element.parent().map_or("", |it| it.name().as_str());
                let kind = parent.strip_suffix("note").and_then(constraint_kind);
                self.end(kind.map_or(Kind::Label, Kind::Constraint));
            }
            "eg" => {
                self.prose = Prose::plain(element.text().trim_matches(['\n', '\r']));
                self.end(Kind::Example);
            }
            "prod" => self.production(element),
            "tr" => self.row(element, style),
            "olist" | "ulist" | "def" => self.list(element, style),
            "p" | "member" => self.content(element, style),
            "bibl" => {
                let label = self.id.as_deref().and_then(|id| self.labels.get(id));
                let term = Style { face: Face::Term, ..style.clone() };
                label.inspect(|label| self.prose.push(&format!("{label} "), &term));
                self.content(element, style);
            }
            _ => {
                let was_set_apart = mem::replace(&mut self.is_set_apart, true);
                if constraint.is_none() {
                    self.prose = Prose::plain("Note");
                    self.end(Kind::Label);
                }
                self.content(element, style);
                self.end_paragraph();
                self.is_set_apart = was_set_apart;
            }
        }
        self.end_paragraph();
    }

    fn list(&mut self, list: Element<'_>, style: &Style) {
        self.indent += 1;
        for (index, item) in list.child_elements().filter(|&it| !is_deleted(it)).enumerate() {
            self.marker = match list.name().as_str() {
                "olist" => format!("{}.", index + 1),
                "ulist" => "•".to_owned(),
                _ => String::new(),
            };
            self.element(item, style);
            self.end_paragraph();
        }
        self.indent -= 1;
    }

    fn row(&mut self, row: Element<'_>, style: &Style) {
        for (index, cell) in row.child_elements().enumerate() {
            let span = |name| cell.attribute(name).and_then(|it| it.parse().ok()).unwrap_or(1);
            self.inline_content(cell, style);
            self.end(Kind::Cell(Cell {
                starts_row: index == 0,
                is_header: cell.name().is("th"),
                columns: span("colspan"),
                rows: span("rowspan"),
            }));
        }
    }

    fn production(&mut self, production: Element<'_>) {
        let (number, style) = (production.attribute("num"), Style::default());
        let name = production.child("lhs").map(words_of).unwrap_or_default();
        let label = number.map_or(String::new(), |number| format!("[{number}] "));
        self.prose.push(&format!("{label}{name} ::= "), &style);
        let parts =
            production.child_elements().filter(|&it| !it.name().is("lhs") && !is_deleted(it));
        for (index, part) in parts.enumerate() {
            let is_comment = part.name().is("com");
            if is_comment && words_of(part).is_empty() {
                continue;
            }
            self.prose.push_verbatim(if index > 0 { "\n    " } else { "" }, &style);
            self.prose.push(if is_comment { "/* " } else { "" }, &style);
            self.inline(part, &style);
            self.prose.push(if is_comment { " */" } else { "" }, &style);
        }
        self.end(Kind::Rules(vec![number.map_or(name, str::to_owned)]));
    }

    fn inline(&mut self, element: Element<'_>, style: &Style) {
        match element.name().as_str() {
            _ if is_deleted(element) => {}
            "eg" => self
                .prose
                .push_verbatim(&element.text(), &Style { face: Face::Code, ..style.clone() }),
            _ => self.with_style(element, style, Self::inline_content),
        }
    }

    /// Takes an element within a block, whose `content` may go on to further blocks.
    fn with_style(
        &mut self,
        element: Element<'_>,
        outer: &Style,
        content: fn(&mut Self, Element<'_>, &Style),
    ) {
        let (name, role) = (element.name().as_str(), element.attribute("role"));
        let face = match name {
            "rfc2119" => Face::KeyWord,
            "emph" if role == Some("rfc2119") => Face::KeyWord,
            "emph" | "titleref" | "var" => Face::Emphasis,
            "term" => Face::Term,
            "code" | "kw" | "el" | "att" | "attval" | "nt" | "xnt" => Face::Code,
            // It marks where an erratum was applied.
            "loc" if role == Some("erratumref") => return,
            _ => outer.face,
        };
        let target = element.attribute("def").or(element.attribute("ref"));
        let link =
            target.map(|id| format!("#{id}")).or(element.attribute("href").map(str::to_owned));
        let style = Style {
            face,
            link: link.map(Into::into).or(outer.link.clone()),
            id: element.attribute("id").map(Into::into).or(outer.id.clone()),
        };
        let (before, after) = match name {
            "quote" | "attval" => ("“", "”"),
            "affiliation" => (", ", ""),
            "role" => (" (", ")"),
            _ => ("", ""),
        };
        self.prose.push(before, outer);
        match target.and_then(|id| self.labels.get(id)).filter(|_| element.first_child().is_none())
        {
            Some(label) => self.prose.push(label, &style),
            None => content(self, element, &style),
        }
        if !after.is_empty() {
            self.prose.trim_end();
            self.prose.push(after, outer);
        }
    }
}
