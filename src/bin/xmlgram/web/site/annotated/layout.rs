//! Sets a text in rows, each with some blocks and the notes that stand beside them.

use std::collections::{BTreeSet, HashSet};

use minijinja::{Value, context};
use xmlgram::{
    ebnf::Recognizer,
    spec::{Production, Rule},
};

use super::{
    super::contents,
    notes::{Margin, Mark},
    text::{Block, Face, Kind, Part, Prose, Text},
};
use crate::web::pages::link;

/// A longer example gets no link to the playground. The specifications have none that long.
const LONGEST_EXAMPLE: usize = 1500;

pub(super) struct Layout<'t> {
    text: &'t Text,
    ids: HashSet<&'t str>,
    /// A definition may span several runs, and only the first can have its id.
    written_ids: HashSet<&'t str>,
}

/// Blocks that are drawn as one, with their indexes: a table's cells, or else a single block.
type Piece<'p, 't> = &'p [(usize, &'t Block)];

struct Row {
    blocks: Vec<Value>,
    notes: Vec<Value>,
    /// Later blocks that have no notes. They go on beside these, which would else leave a gap.
    following: Vec<Value>,
}

impl<'t> Layout<'t> {
    pub(super) fn new(text: &'t Text) -> Self {
        let blocks = || text.parts.iter().flat_map(|part| &part.blocks);
        let of_parts = text.parts.iter().filter_map(|part| part.id.as_deref());
        let of_blocks = blocks().filter_map(|block| block.id.as_deref());
        let of_runs =
            blocks().flat_map(|it| it.prose.runs()).filter_map(|(_, it)| it.id.as_deref());
        Self {
            text,
            ids: of_parts.chain(of_blocks).chain(of_runs).collect(),
            written_ids: HashSet::new(),
        }
    }

    pub(super) fn part(&mut self, part: &'t Part, margin: &Margin) -> Value {
        let blocks: Vec<_> = part.blocks.iter().enumerate().collect();
        let is_cell = |block: &Block| matches!(block.kind, Kind::Cell(_));
        let pieces: Vec<_> = blocks.chunk_by(|a, b| is_cell(a.1) && is_cell(b.1)).collect();
        let notes = |piece: Piece<'_, '_>| -> Vec<Value> {
            piece.iter().flat_map(|&(index, _)| margin.notes(Some(index))).cloned().collect()
        };
        // A title stays with what it is the title of.
        let is_title =
            |piece: Piece<'_, '_>| matches!(piece[0].1.kind, Kind::Label | Kind::Constraint(_));
        let mut rows: Vec<Row> = Vec::new();
        for group in pieces.split_inclusive(|piece| !is_title(piece)) {
            let notes: Vec<_> = group.iter().flat_map(|piece| notes(piece)).collect();
            let drawn: Vec<_> = group.iter().map(|piece| self.piece(piece, part, margin)).collect();
            match rows.last_mut().filter(|_| notes.is_empty()) {
                Some(row) => row.following.extend(drawn),
                None => rows.push(Row { blocks: drawn, notes, following: Vec::new() }),
            }
        }
        let row = |Row { blocks, notes, following }| context! { blocks, notes, following };
        let section = self.text.section(part);
        context! {
            number => part.number.as_str(),
            title => part.title.as_str(),
            level => (2 + part.number.matches('.').count()).min(4),
            id => self.id(part.id.as_deref()),
            anchor => section.map(contents::anchor),
            section => section.map(contents::section),
            notes => margin.notes(None).to_vec(),
            rows => rows.into_iter().map(row).collect::<Value>(),
        }
    }

    fn piece(&mut self, piece: Piece<'_, 't>, part: &Part, margin: &Margin) -> Value {
        let (index, block) = piece[0];
        let (kind, marker) = match &block.kind {
            Kind::Paragraph(marker) => ("paragraph", marker.as_str()),
            Kind::Label => ("label", ""),
            Kind::Constraint(kind) => ("label", *kind),
            Kind::Rules(_) => ("rules", ""),
            Kind::Example => ("example", ""),
            Kind::Cell(_) => return self.table(piece, margin),
        };
        let is_example = matches!(block.kind, Kind::Example);
        context! {
            kind,
            marker,
            id => self.id(block.id.as_deref()),
            indent => block.indent.min(3),
            is_set_apart => block.is_set_apart,
            runs => self.runs(&block.prose, &Vec::from_iter(margin.marks(index))),
            try_it => is_example.then(|| self.try_it(&block.prose.text, part)).flatten(),
        }
    }

    fn table(&mut self, cells: Piece<'_, 't>, margin: &Margin) -> Value {
        let mut rows: Vec<Vec<Value>> = Vec::new();
        for &(index, block) in cells {
            let Kind::Cell(cell) = block.kind else { continue };
            let drawn = context! {
                element => if cell.is_header { "th" } else { "td" },
                columns => cell.columns,
                rows => cell.rows,
                id => self.id(block.id.as_deref()),
                runs => self.runs(&block.prose, &Vec::from_iter(margin.marks(index))),
            };
            match rows.last_mut().filter(|_| !cell.starts_row) {
                Some(row) => row.push(drawn),
                None => rows.push(vec![drawn]),
            }
        }
        context! { kind => "table", rows => rows.into_iter().map(Value::from).collect::<Value>() }
    }

    /// The runs of some prose, cut again where a marked sentence starts or ends.
    fn runs(&mut self, prose: &'t Prose, marks: &[&Mark]) -> Value {
        let mut runs = Vec::new();
        for (range, style) in prose.runs() {
            let edges = marks.iter().flat_map(|mark| [mark.sentence.start, mark.sentence.end]);
            let cuts = edges.filter(|edge| range.contains(edge)).chain([range.start, range.end]);
            let cuts = Vec::from_iter(BTreeSet::from_iter(cuts));
            for (&start, &end) in cuts.iter().zip(&cuts[1..]) {
                let over = marks.iter().filter(|mark| mark.sentence.contains(&start));
                let requirements = BTreeSet::from_iter(over.map(|mark| mark.requirement));
                runs.push(context! {
                    text => &prose.text[start..end],
                    element => match style.face {
                        Face::Plain => "",
                        Face::Code => "code",
                        Face::Emphasis => "em",
                        Face::Term => "dfn",
                        Face::KeyWord => "strong",
                    },
                    id => self.id(style.id.as_deref()),
                    href => style.link.as_deref().and_then(|link| self.address(link)),
                    requirements => Vec::from_iter(requirements).join(" "),
                });
            }
        }
        runs.into()
    }

    /// The copy's ids get a prefix, so that none is one of the page's own.
    fn id(&mut self, id: Option<&'t str>) -> Option<String> {
        id.filter(|id| self.written_ids.insert(id)).map(|id| format!("at-{id}"))
    }

    /// A link is kept if it leads to the web or to a place in the text. Any other could run a script.
    fn address(&self, link: &str) -> Option<String> {
        match link.strip_prefix('#') {
            Some(id) => self.ids.contains(id).then(|| format!("#at-{id}")),
            None => ["http://", "https://"]
                .iter()
                .any(|it| link.starts_with(it))
                .then(|| link.to_owned()),
        }
    }

    /// Opens an example at the first production that it matches. Markup that matches none is meant
    /// to be wrong, or is a part of something, and is opened as a document.
    fn try_it(&self, example: &str, part: &Part) -> Option<String> {
        let (edition, example) = (self.text.edition, example.trim());
        if example.len() > LONGEST_EXAMPLE || !example.contains(['<', '&']) {
            return None;
        }
        let matches = |it: &&Production| {
            Recognizer::new(edition, it.rule())
                .is_some_and(|recognizer| recognizer.matches(example))
        };
        let document = Rule::Document.production(edition);
        let own = self.text.section(part).into_iter().flat_map(|it| it.productions());
        let wider = [Rule::ExtSubset, Rule::Prolog, Rule::Content].map(|it| it.production(edition));
        let found =
            document.into_iter().chain(own).chain(wider.into_iter().flatten()).find(matches);
        Some(link::to_production(found.or(document)?, example))
    }
}
