//! Decides whether the white space between an element's children is only layout.

use std::{cell::OnceCell, ops::Range};

use foldhash::{HashMap, HashSet};
use xmlgram::{
    Tolerant,
    dtd::Dtd,
    syntax::{Content, ContentItems, ContentSpec, Element, MarkupDecl, Node, STag, SubsetItem},
};

use super::{habits::WhiteSpace, vocabularies::Vocabularies};
use crate::shared::values::expanded;

pub(super) struct Rules<'t> {
    parsed: &'t Tolerant<'t>,
    space: WhiteSpace,
    /// The text elements that the user has named.
    configured: &'t [String],
    /// What holds for each element type, once that has been needed.
    types: HashMap<&'t str, TypeRules>,
    /// The namespace declarations that the DTD gives those types by default.
    default_bindings: Vec<(&'t str, Vocabularies)>,
    /// For a standalone document with a DTD, the element types that its internal subset declares.
    standalone: Option<HashSet<&'t str>>,
    /// The types that have text beside child elements somewhere in the file.
    seen_mixed: OnceCell<HashSet<&'t str>>,
    /// For each prefix, its vocabularies in each open element that binds it.
    bindings: HashMap<&'t str, Vec<Vocabularies>>,
    /// The prefixes that the open elements bind, each with the depth of its element.
    bound: Vec<(usize, &'t str)>,
    /// What the name of the root suggests for names without a namespace.
    unbound: Vocabularies,
    depth: usize,
}

#[derive(Clone)]
struct TypeRules {
    content: Declared,
    /// Its part of [`Rules::default_bindings`].
    default_bindings: Range<usize>,
    /// The DTD gives it `xml:space="preserve"` by default.
    preserves: bool,
    /// In a standalone document, an external declaration must not make white space
    /// insignificant (§2.9). So none may be added.
    may_be_standalone_error: bool,
}

/// What the DTD, or the user, says that an element type holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Declared {
    Elements,
    Text,
    Nothing,
}

impl<'t> Rules<'t> {
    pub(super) fn new(parsed: &'t Tolerant<'t>, configured: &'t [String]) -> Self {
        let (space, standalone) = (WhiteSpace::of(parsed), declared_in_standalone(parsed));
        let (types, default_bindings, seen_mixed, bindings, bound) = Default::default();
        let (unbound, depth) = (Vocabularies::UNKNOWN, 0);
        Self {
            parsed,
            space,
            configured,
            types,
            default_bindings,
            standalone,
            seen_mixed,
            bindings,
            bound,
            unbound,
            depth,
        }
    }

    /// Makes ready for an element that is in no other.
    pub(super) fn start_at(&mut self, root: Element<'t>) {
        self.unbound = Vocabularies::of_root(root.name().text());
        (self.bindings, self.bound, self.depth) = Default::default();
    }

    /// Whether the element's children may be laid out. If so, it is open until [`Self::leave`].
    pub(super) fn enter(&mut self, element: Element<'t>, tag: STag<'t>) -> bool {
        let Some(holds) = Holds::of(element.content(), self.space) else { return false };
        let rules = self.of_type(tag.name.text());
        self.depth += 1;
        for index in rules.default_bindings {
            self.bind(self.default_bindings[index]);
        }
        let preserves = self.read_attributes(tag).unwrap_or(rules.preserves);
        let is_layout = match rules.content {
            _ if preserves || (rules.may_be_standalone_error && !holds.space) => false,
            Declared::Elements => true,
            Declared::Text => false,
            // `<password><!-- yours --></password>` is a value that happens to be empty.
            Declared::Nothing if !holds.elements && !holds.line_end => false,
            Declared::Nothing => !self.is_known_as_text(element),
        };
        if !is_layout {
            self.leave();
        }
        is_layout
    }

    pub(super) fn leave(&mut self) {
        while let Some((_, prefix)) = self.bound.pop_if(|(depth, _)| *depth == self.depth) {
            self.bindings.get_mut(prefix).and_then(Vec::pop);
        }
        self.depth -= 1;
    }

    fn bind(&mut self, (prefix, vocabularies): (&'t str, Vocabularies)) {
        self.bindings.entry(prefix).or_default().push(vocabularies);
        self.bound.push((self.depth, prefix));
    }

    fn of_type(&mut self, name: &'t str) -> TypeRules {
        let rules = self.types.entry(name).or_insert_with(|| {
            let dtd = self.parsed.dtd();
            let declared = dtd.and_then(|dtd| dtd.element_type(name));
            let is_named = |it: &String| it == name || it == split(name).1;
            let content = match declared.and_then(|it| it.content_spec()) {
                _ if self.configured.iter().any(is_named) => Declared::Text,
                Some(ContentSpec::Children(_)) => Declared::Elements,
                Some(_) => Declared::Text,
                None => Declared::Nothing,
            };
            let space = declared.and_then(|it| it.attribute("xml:space")?.default().value());
            let may_be_declared = content != Declared::Nothing || !dtd.is_none_or(Dtd::is_complete);
            let is_not_internal = self.standalone.as_ref().is_some_and(|it| !it.contains(name));
            let first = self.default_bindings.len();
            let attributes = declared.into_iter().flat_map(|it| it.attributes());
            self.default_bindings.extend(attributes.filter_map(|it| {
                Some((
                    declared_prefix(it.name())?,
                    Vocabularies::of_namespace(it.default().value()?),
                ))
            }));
            TypeRules {
                content,
                default_bindings: first..self.default_bindings.len(),
                preserves: space.is_some_and(|value| value != "default"),
                may_be_standalone_error: may_be_declared && is_not_internal,
            }
        });
        rules.clone()
    }

    /// Notes the namespaces that the element declares, and tells whether it asks to have its white
    /// space preserved, if it says.
    fn read_attributes(&mut self, tag: STag<'t>) -> Option<bool> {
        let mut preserves = None;
        for attribute in tag.attributes().filter(|it| it.name.text().starts_with("xml")) {
            let (name, written) = (attribute.name.text(), attribute.value.inner().text());
            let value = || expanded(written, self.parsed.dtd()).unwrap_or(written.into());
            if name == "xml:space" {
                preserves = Some(value() != "default");
            } else if let Some(prefix) = declared_prefix(name) {
                self.bind((prefix, Vocabularies::of_namespace(&value())));
            }
        }
        preserves
    }

    /// Whether the element's vocabulary, or the rest of the file, shows that it is for text.
    fn is_known_as_text(&self, element: Element<'t>) -> bool {
        let name = element.name().text();
        let (prefix, local_part) = split(name);
        let bound = self.bindings.get(prefix).and_then(|it| it.last().copied());
        let vocabularies = bound.unwrap_or(self.unbound);
        let is_inline = |item| matches!(item, Content::Element(it) if vocabularies.is_inline(split(it.name().text()).1));
        vocabularies.holds_text(local_part)
            || (vocabularies.has_inline_elements() && element.content().any(is_inline))
            || self.seen_mixed.get_or_init(|| mixed_types(self.parsed)).contains(name)
    }
}

/// Most elements are empty or hold only text, and that is quickly seen: no `<` comes before that of
/// their end-tag.
#[inline]
pub(super) fn has_markup_inside(element: Element<'_>) -> bool {
    let text = element.text().as_bytes();
    !text.ends_with(b"/>")
        && memchr::memchr(b'<', &text[1..]).is_some_and(|at| text.get(at + 2) != Some(&b'/'))
}

/// The prefix that an attribute of this name declares. That of the default namespace is empty.
fn declared_prefix(attribute: &str) -> Option<&str> {
    match split(attribute) {
        (prefix @ "", "xmlns") | ("xmlns", prefix) => Some(prefix),
        _ => None,
    }
}

/// The prefix, which may be empty, and the local part.
fn split(name: &str) -> (&str, &str) {
    name.bytes().position(|it| it == b':').map_or(("", name), |at| (&name[..at], &name[at + 1..]))
}

/// What is in an element that has only elements, comments, PIs and white space.
#[derive(Default)]
struct Holds {
    elements: bool,
    space: bool,
    line_end: bool,
}

impl Holds {
    /// `None` if there is text, a reference or a CDATA section.
    fn of(content: ContentItems<'_>, space: WhiteSpace) -> Option<Self> {
        let mut holds = Self::default();
        for item in content {
            match item {
                Content::Element(_) => holds.elements = true,
                Content::Comment(_) | Content::Pi(_) => {}
                Content::CharData(data) if space.is_all(data.text()) => {
                    holds.space = true;
                    holds.line_end = holds.line_end || space.next_line(data.text()).is_some();
                }
                _ => return None,
            }
        }
        Some(holds)
    }
}

fn declared_in_standalone<'t>(parsed: &'t Tolerant<'t>) -> Option<HashSet<&'t str>> {
    let Node::Document(document) = parsed.syntax() else { return None };
    document.prolog.xml_decl?.sd_decl.filter(|it| it.standalone)?;
    let subset = document.prolog.doctype_decl.iter().flat_map(|doctype| &doctype.int_subset);
    let declared = subset.flat_map(|subset| subset.items()).filter_map(|item| match item {
        SubsetItem::MarkupDecl(MarkupDecl::Element(declaration)) => Some(declaration.name.text()),
        _ => None,
    });
    Some(declared.collect())
}

fn mixed_types<'t>(parsed: &'t Tolerant<'t>) -> HashSet<&'t str> {
    let (space, mut mixed) = (WhiteSpace::of(parsed), HashSet::default());
    let children = parsed.syntax().children().into_iter();
    let outermost = children.filter_map(|child| match child.node {
        Node::Element(element) => Some(element),
        _ => None,
    });
    let mut waiting: Vec<_> = outermost.collect();
    while let Some(element) = waiting.pop() {
        let (mut has_children, mut has_text) = (false, false);
        for item in element.content() {
            match item {
                Content::Element(child) => {
                    has_children = true;
                    if has_markup_inside(child) {
                        waiting.push(child);
                    }
                }
                Content::CharData(data) => has_text = has_text || !space.is_all(data.text()),
                _ => {}
            }
        }
        if has_text && has_children {
            mixed.insert(element.name().text());
        }
    }
    mixed
}
