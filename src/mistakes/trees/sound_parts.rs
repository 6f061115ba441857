//! Tells which validity errors of a broken text would still stand once it is mended.
//!
//! The pass goes on validating as well as it can. Only the finished tree shows which of its errors
//! may merely follow from a fatal one, as when an element lacks its end-tag and so seems to hold
//! its siblings.

use foldhash::{HashMap, HashSet};

use crate::{
    constraints::Context,
    diagnostic::{Diagnostic, Related},
    dtd::{Dtd, Model, TypeId},
    spec::Code,
    syntax::{
        DoctypeDecl, may_be_in_name,
        storage::{Kind, Record},
    },
    text::{Location, TextRef},
};

/// What a lost declaration can make an error of.
const NEED_EVERY_DECLARATION: [Code; 9] = [
    Code::RootElementType,
    Code::ElementValid,
    Code::AttributeValueType,
    Code::Idref,
    Code::EntityName,
    Code::EntityDeclaredVc,
    Code::NotationDeclared,
    Code::NotationAttributes,
    Code::NoDtd,
];

/// Why the content of an element may not be what was meant.
#[derive(Clone, Copy, Default)]
struct Doubt {
    /// From this offset on, it may have other children than it seems to.
    broken_from: Option<usize>,
    /// It may have been meant to end before any of its children.
    may_end_sooner: bool,
}

pub(crate) struct SoundParts<'t> {
    text: TextRef<'t>,
    records: &'t [Record],
    dtd: Option<&'t Dtd>,
    /// For each record, the start-tag of the element that it stands in or ends.
    parents: Vec<Option<u32>>,
    /// By the index of the start-tag.
    doubts: HashMap<usize, Doubt>,
    /// The words in broken markup. Any of them may be meant as an ID.
    lost_words: HashSet<&'t str>,
    /// The DTD or an entity is broken, or was not read in full.
    lacks_parts: bool,
    doctype: Option<&'t DoctypeDecl<'t>>,
    /// The names of the end-tags without a start-tag. Another element of such a name may have been
    /// ended by the wrong tag, and the missing tag may have given any ID.
    strays: HashSet<&'t str>,
}

impl<'t> SoundParts<'t> {
    /// `records` are those of a tree's content, and `doctype` is its document type declaration.
    pub(crate) fn new(
        text: TextRef<'t>,
        records: &'t [Record],
        doctype: Option<&'t DoctypeDecl<'t>>,
        dtd: Option<&'t Dtd>,
        cx: &Context,
    ) -> Self {
        let is_elsewhere = |place: &Location| {
            text.file().is_none_or(|file| *file.path != *place.file())
                || doctype.is_some_and(|it| it.span().contains(place.range().start as usize))
        };
        let lacks_parts = cx.lacks_declarations || cx.log.fatal_places().any(is_elsewhere);
        let (parents, doubts, lost_words, strays) = Default::default();
        let mut parts =
            Self { text, records, dtd, parents, doubts, lost_words, lacks_parts, doctype, strays };
        let mut open = Vec::<usize>::new();
        for (index, record) in records.iter().enumerate() {
            let parent = open.last().copied();
            parts.parents.push(parent.map(|it| it as u32));
            let is_end = open.pop_if(|start| records[*start].link() == index).is_some();
            parts.note(index, parent, is_end);
            open.extend(record.opens_element().then_some(index));
        }
        parts
    }

    fn note(&mut self, index: usize, parent: Option<usize>, is_end: bool) {
        let record = self.records[index];
        let (written, at) = (self.text.slice(record.span), record.span.start());
        // Where text may stand, a broken reference is most likely an `&` that stands for itself.
        let may_be_text = !written.starts_with('<')
            && parent.is_none_or(|it| !matches!(self.model(self.name(it)), Model::Children(_)));
        if matches!(record.kind, Kind::Error(_) | Kind::CDataStart)
            && !written.is_empty()
            && !may_be_text
        {
            self.lost_words.extend(written.split(|c| !may_be_in_name(c)));
            self.break_from(parent, at);
        }
        if record.kind == Kind::ETag && !record.closes_element() {
            // Its start-tag may be missing from anywhere, or it may be meant for its parent.
            self.strays.insert(self.name(index));
            self.break_from(parent, 0);
            self.break_from(parent.and_then(|it| self.parent(it)), at);
        }
        if is_end || !record.opens_element() {
            return;
        }
        // An element takes the end-tag of the one around it if both have one name and it lacks its own.
        let has_taken_end_tag = parent.is_some_and(|parent| {
            self.is_unclosed(parent) && self.name(parent) == self.name(index)
        });
        if !self.records[record.link()].closes_element() || has_taken_end_tag {
            self.doubts.entry(index).or_default().may_end_sooner = true;
            // The tag itself may be a slip, such as `<p>` for `</p>`.
            self.break_from(parent, at);
        }
    }

    fn break_from(&mut self, element: Option<usize>, offset: usize) {
        if let Some(doubt) = element.map(|it| self.doubts.entry(it).or_default()) {
            doubt.broken_from = Some(doubt.broken_from.unwrap_or(offset).min(offset));
        }
    }

    fn is_unclosed(&self, element: usize) -> bool {
        self.doubts.get(&element).is_some_and(|doubt| doubt.may_end_sooner)
    }

    fn parent(&self, index: usize) -> Option<usize> {
        self.parents[index].map(|it| it as usize)
    }

    /// It is empty for a broken tag.
    fn name(&self, tag: usize) -> &'t str {
        self.records[tag].tag_name(self.text.text).text()
    }

    /// Whether a validity error stands, however the text is mended.
    pub(crate) fn bear_out(&self, error: &Diagnostic) -> bool {
        match error.code() {
            code if self.lacks_parts && NEED_EVERY_DECLARATION.contains(&code) => false,
            Code::RootElementType => self.has_one_closed_root(),
            Code::Idref if !self.strays.is_empty() => false,
            Code::Idref => match self.offsets(error.location()) {
                Some(value) => {
                    let mut names = self.text.text[value].split(|c| !may_be_in_name(c));
                    !names.any(|name| !name.is_empty() && self.lost_words.contains(name))
                }
                None => self.lost_words.is_empty(),
            },
            Code::ElementValid => match self.offsets(error.location()) {
                Some(place) => self.is_content_known(place.start, error.related().first()),
                // An error in an entity is judged by the reference that brings it in.
                None => (error.related().last())
                    .and_then(|reference| self.offsets(reference.location()))
                    .is_none_or(|place| self.is_content_known(place.start, None)),
            },
            _ => true,
        }
    }

    /// Where a place is in the text, if it is in its content.
    fn offsets(&self, place: &Location) -> Option<std::ops::Range<usize>> {
        let range = place.range().start as usize..place.range().end as usize;
        let is_here = *self.text.file()?.path == *place.file()
            && self.doctype.is_none_or(|it| it.span().end() <= range.start);
        self.text.text.get(range.clone()).filter(|_| is_here).map(|_| range)
    }

    fn has_one_closed_root(&self) -> bool {
        let is_outermost_tag = |&index: &usize| {
            let kind = self.records[index].kind;
            self.parent(index).is_none()
                && matches!(kind, Kind::STag | Kind::EmptyElemTag | Kind::ETag | Kind::Error(_))
        };
        let mut outermost = (0..self.records.len()).filter(is_outermost_tag);
        outermost.next().is_some_and(|root| !self.is_unclosed(root)) && outermost.next().is_none()
    }

    /// `held_against` is the declaration that the pass has found the content not to fit.
    fn is_content_known(&self, offset: usize, held_against: Option<&Related>) -> bool {
        let next = self.records.partition_point(|it| it.span.start() < offset);
        // An error of a child is at its name, and that of an element that ends too soon at its tag.
        let child = next.checked_sub(1).filter(|&it| {
            self.records[it].is_tag() && self.records[it].span.start() + "<".len() == offset
        });
        let parent = match (child, self.records.get(next)) {
            (Some(child), _) => self.parent(child),
            (None, Some(tag)) if tag.kind == Kind::EmptyElemTag && tag.span.start() == offset => {
                None
            }
            (None, next_record) => next_record.and_then(|_| self.parent(next)),
        };
        let Some(parent) = parent else { return true };
        let (doubt, name) =
            (self.doubts.get(&parent).copied().unwrap_or_default(), self.name(parent));
        let declared = self.dtd.and_then(|dtd| dtd.element_type(name)?.declaration());
        let is_root =
            self.parent(parent).is_none() && self.doctype.is_none_or(|it| it.name == name);
        match child.map(|child| self.name(child)) {
            Some(name) if matches!(self.model(name), Model::Undeclared) => true,
            // The pass has guessed at another parent than the tree has.
            _ if held_against.is_some_and(|it| {
                Some(it.location()) != declared.map(|it| it.location()).as_ref()
            }) =>
            {
                false
            }
            _ if doubt.broken_from.is_some_and(|from| from <= offset) => false,
            _ if self.strays.contains(name) => false,
            _ if !doubt.may_end_sooner => true,
            // The root has no siblings that it could seem to hold.
            child => child.is_some_and(|child| is_root || !self.may_stand_outside(parent, child)),
        }
    }

    fn model(&self, name: &str) -> &'t Model {
        self.dtd.and_then(|dtd| dtd.types.get(name)).map_or(&Model::Undeclared, |it| &it.model)
    }

    /// Whether the child of an element might as well be the root, or the child of an ancestor.
    fn may_stand_outside(&self, element: usize, child: &str) -> bool {
        let id = self.dtd.and_then(|dtd| dtd.types.index_of(child)).map(|it| TypeId(it as u32));
        let mut ancestors = std::iter::successors(self.parent(element), |&it| self.parent(it));
        self.doctype.is_some_and(|it| it.name == child)
            || ancestors.any(|ancestor| match (self.model(self.name(ancestor)), id) {
                (Model::Children(automaton), Some(id)) => automaton.mentions(id),
                (Model::Mixed(allowed), Some(id)) => allowed.contains(&id),
                (model, _) => !matches!(model, Model::Empty),
            })
    }
}
