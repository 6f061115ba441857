//! The elements that may start at a cursor, and the end-tag.

use lsp_types::CompletionItemKind;
use xmlgram::{
    EntityKind, Resolver,
    dtd::{AttributeDefault, Continuation, Dtd, ElementType, Symbol},
    syntax::{ContentSpec, Context},
};

use super::offer::{Cursor, Offer};
use crate::commands::lsp::workspace::FileId;

/// How many children that do not fit their parent are passed over.
const MOST_MISFITS: usize = 8;

/// `<pa|`
pub(super) fn after_less_than<'v>(cursor: &Cursor<'v>) -> Vec<Offer<'v>> {
    tags(cursor, "")
}

/// Where nothing has been typed, or where no text can stand. A word of a sentence is left alone.
pub(super) fn in_content<'v>(cursor: &Cursor<'v>) -> Vec<Offer<'v>> {
    let is_in_text = cursor.context.word.span().start() < cursor.offset && allowed(cursor).text;
    if is_in_text { Vec::new() } else { tags(cursor, "<") }
}

/// `</pa|`
pub(super) fn end_tag<'v>(cursor: &Cursor<'v>) -> Vec<Offer<'v>> {
    let Some(open) = cursor.context.open_elements.last() else { return Vec::new() };
    let name = open.name().text();
    let text = (!cursor.is_in_finished_markup()).then(|| format!("{name}>"));
    vec![Offer { text, ..Offer::new(name, CompletionItemKind::PROPERTY) }]
}

/// `opener` is what has yet to be typed before a name.
fn tags<'v>(cursor: &Cursor<'v>, opener: &str) -> Vec<Offer<'v>> {
    let (allowed, is_finished) = (allowed(cursor), cursor.is_in_finished_markup());
    let start_tag = |name: &'v str| {
        let declared = cursor.view.dtd().and_then(|dtd| dtd.element_type(name));
        Offer {
            text: Some(format!("{opener}{name}")),
            snippet: declared.filter(|_| !is_finished).map(|it| format!("{opener}{}", snippet(it))),
            declaration: declared.and_then(|it| it.declaration()),
            ..Offer::new(name, CompletionItemKind::PROPERTY)
        }
    };
    let mut offers: Vec<_> = allowed.elements.into_iter().map(start_tag).collect();
    if let Some(open) =
        cursor.context.open_elements.last().filter(|it| allowed.end && !it.is_closed())
    {
        let label = format!("/{}", open.name().text());
        let text = Some(format!("{opener}{label}{}", if is_finished { "" } else { ">" }));
        offers.push(Offer { text, ..Offer::new(label, CompletionItemKind::PROPERTY) });
    }
    offers
}

/// A whole element without its first `<`, and with its required attributes.
fn snippet(element: ElementType<'_>) -> String {
    let required = element.attributes().filter(|it| *it.default() == AttributeDefault::Required);
    let attributes: String =
        required.zip(1..).map(|(it, stop)| format!(" {}=\"${stop}\"", it.name())).collect();
    match (element.name(), element.content_spec()) {
        (name, Some(ContentSpec::Empty)) => format!("{name}{attributes}/>$0"),
        (name, _) => format!("{name}{attributes}>$0</{name}>"),
    }
}

/// What may come at the cursor.
struct Allowed<'v> {
    elements: Vec<&'v str>,
    text: bool,
    end: bool,
}

fn allowed<'v>(cursor: &Cursor<'v>) -> Allowed<'v> {
    let (view, context) = (cursor.view, &cursor.context);
    let only = |elements| Allowed { elements, text: true, end: true };
    let Some(dtd) = view.dtd() else { return only(Vec::new()) };
    let outer =
        context.open_elements.is_empty().then(|| context_of_reference(cursor, dtd)).flatten();
    let parent = outer.as_ref().unwrap_or(context).open_elements.last();
    let siblings = outer.iter().chain([context]).flat_map(|it| it.earlier_siblings.iter().copied());
    let declared = || {
        dtd.element_types().filter(|it| it.declaration().is_some()).map(|it| it.name()).collect()
    };
    match parent {
        Some(parent) => match dtd
            .element_type(parent.name().text())
            .and_then(|it| after(it, siblings.collect()))
        {
            Some(Continuation { elements, text, end, .. }) => Allowed { elements, text, end },
            None => only(declared()),
        },
        None if view.own.kind != EntityKind::Document => only(declared()),
        // A document has one root.
        None if !context.earlier_siblings.is_empty() => only(Vec::new()),
        None => only(view.own.doctype().map_or_else(declared, |it| vec![it.name.text()])),
    }
}

/// What may follow these children, or those of them that fit.
fn after<'d>(parent: ElementType<'d>, mut children: Vec<&str>) -> Option<Continuation<'d>> {
    let at_start = parent.after([])?;
    // Where text may stand, children may come in any order (§3.2.2).
    if at_start.text {
        return Some(at_start);
    }
    for misfits in 0.. {
        let after = |count: usize| parent.after(children[..count].iter().copied());
        if let Some(continuation) = after(children.len()) {
            return Some(continuation);
        }
        let counts: Vec<_> = (0..children.len()).collect();
        let fitting = counts.partition_point(|&count| after(count).is_some()).checked_sub(1)?;
        if misfits == MOST_MISFITS {
            return after(fitting);
        }
        children.remove(fitting);
    }
    None
}

/// For the text of an external entity, what stands around the first reference to it.
fn context_of_reference<'v>(cursor: &Cursor<'v>, dtd: &'v Dtd) -> Option<Context<'v>> {
    let view = cursor.view;
    let root = view.root.parsed().ok().filter(|_| view.is_part())?;
    let entity = dtd.general_entities().find(|entity| {
        let path = entity.identifiers().and_then(|it| {
            view.root
                .setup
                .access
                .locate(xmlgram::Request::new(it.public_id(), it.system_id()?, it.base()))
                .ok()
        });
        path.is_some_and(|path| FileId::of(&path) == view.own.file)
    })?;
    let mentions = root.mentions_of(Symbol::GeneralEntity(entity.name()));
    let mut uses = mentions.iter().filter(|it| !it.is_declaration()).map(|it| it.location());
    let name = uses.find(|it| it.file() == view.root.path)?;
    Some(root.context_at((name.range().start as usize).checked_sub("&".len())?))
}
