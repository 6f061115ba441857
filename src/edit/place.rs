//! Finds what a span lies in, without a walk through the tree.

use crate::{
    processor::{EntityKind, Original},
    spec::Rule,
    syntax::{ConditionalSect, Node, Subset, SubsetItem, storage::Kind},
    text::Span,
};

#[derive(Clone, Copy)]
pub(super) enum Place {
    Content,
    OutsideRoot,
    /// Between the items of a subset.
    Declarations,
    /// In one tag, declaration or other piece of markup.
    Markup {
        whole: Span,
        /// `None` if it matches no production as it stands.
        rule: Option<Rule>,
        literal: Option<Literal>,
    },
}

/// Quotes between which text can be escaped.
#[derive(Clone, Copy)]
pub(super) enum Literal {
    AttValue(char),
    /// That of a general entity. The value of a parameter entity is not text.
    EntityValue(char),
}

impl Place {
    pub(super) fn of(original: &Original<'_>, span: Span) -> Self {
        if let Node::ExtSubset(subset) = original.syntax {
            return match &subset.text_decl {
                Some(declaration) if is_inside(span, declaration.span()) => {
                    in_node(declaration.into(), span)
                }
                _ => in_subset(&subset.declarations, span),
            };
        }
        match original.texts.doctype.filter(|it| is_inside(span, it.span())) {
            Some(doctype) => match &doctype.int_subset {
                Some(subset) if holds(subset.span(), span) => in_subset(subset, span),
                _ => in_node(doctype.into(), span),
            },
            None => in_records(original, span),
        }
    }
}

fn in_records(original: &Original<'_>, span: Span) -> Place {
    let (text, records) = (original.text(), original.texts.records);
    let before = &records[..records.partition_point(|it| it.span.start() <= span.start())];
    let attribute = before.last().filter(|it| it.kind == Kind::Attribute);
    let literal = attribute.and_then(|it| literal(it.attribute(text).value.into(), span));
    let markup = before.iter().rfind(|it| it.kind != Kind::Attribute);
    // One tag of a pair is not content, so it too is held to its own production.
    let is_in = |whole: Span, kind| {
        is_inside(span, whole) || span == whole && matches!(kind, Kind::STag | Kind::ETag)
    };
    if let Some(record) = markup.filter(|it| is_in(it.span, it.kind)) {
        let rule = match record.kind {
            Kind::STag => Some(Rule::STag),
            Kind::EmptyElemTag => Some(Rule::EmptyElemTag),
            Kind::ETag => Some(Rule::ETag),
            Kind::EntityRef | Kind::CharRef => Some(Rule::Reference),
            Kind::CdSect => Some(Rule::CdSect),
            Kind::Pi => Some(Rule::Pi),
            Kind::Comment => Some(Rule::Comment),
            Kind::Declaration if original.kind == EntityKind::Document => Some(Rule::XmlDecl),
            Kind::Declaration => Some(Rule::TextDecl),
            _ => None,
        };
        return Place::Markup { whole: record.span, rule, literal };
    }
    match original.syntax {
        Node::Document(document) if !holds(document.element().span().shrink(1, 1), span) => {
            Place::OutsideRoot
        }
        _ => Place::Content,
    }
}

fn in_subset(mut subset: &Subset<'_>, span: Span) -> Place {
    loop {
        let items = subset.items();
        let before = items.partition_point(|it| Node::from(it).span().start() <= span.start());
        match items[..before].last().filter(|&it| is_inside(span, Node::from(it).span())) {
            None | Some(SubsetItem::S(_)) => return Place::Declarations,
            Some(SubsetItem::ConditionalSect(ConditionalSect::Include(section)))
                if holds(section.declarations.span(), span) =>
            {
                subset = &section.declarations;
            }
            Some(item) => return in_node(item.into(), span),
        }
    }
}

fn in_node(node: Node<'_>, span: Span) -> Place {
    let path = if let Node::GeDecl(_) | Node::AttlistDecl(_) = node {
        node.path_to(span.start())
    } else {
        Vec::new()
    };
    let literal = path.into_iter().find_map(|it| literal(it, span));
    Place::Markup { whole: node.span(), rule: node.rule(), literal }
}

/// The literal that a node is, if the span is between its quotes and cuts no reference.
fn literal(node: Node<'_>, span: Span) -> Option<Literal> {
    let kind = match node {
        Node::AttValue(_) => Literal::AttValue,
        Node::EntityValue(_) => Literal::EntityValue,
        _ => return None,
    };
    let cuts =
        |it: Span| [span.start(), span.end()].iter().any(|&at| it.start() < at && at < it.end());
    let cuts_reference =
        node.children().iter().any(|it| !matches!(it.node, Node::Token(_)) && cuts(it.node.span()));
    let quote = node.text().chars().next()?;
    (holds(node.span().shrink(1, 1), span) && !cuts_reference).then(|| kind(quote))
}

fn holds(outer: Span, inner: Span) -> bool {
    outer.start() <= inner.start() && inner.end() <= outer.end()
}

/// Whether it is a part of `whole`: not all of it, and not a place at either end.
fn is_inside(span: Span, whole: Span) -> bool {
    holds(whole, span) && span != whole && span.start() < whole.end() && whole.start() < span.end()
}
