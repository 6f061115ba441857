//! XML's own productions that lead to those of this module. Each calls the one of this module.

use super::{attlist_decl, cp, element_decl, mixed};
use crate::productions::prelude::*;

pub(super) fn markup_decl<'a, I: Input<'a>>(input: I) -> Parsed<I, MarkupDecl<'a>> {
    let parser = alt((
        element_decl.map(MarkupDecl::Element),
        attlist_decl.map(MarkupDecl::Attlist),
        entity_decl.map(MarkupDecl::Entity),
        notation_decl.map(MarkupDecl::Notation),
        pi.map(MarkupDecl::Pi),
        comment.map(MarkupDecl::Comment),
    ));
    rule(Rule::MarkupDecl, input, parser)
}

pub(super) fn content_spec<'a, I: Input<'a>>(input: I) -> Parsed<I, ContentSpec<'a>> {
    let parser = alt((
        tag("EMPTY").map(|_| ContentSpec::Empty),
        tag("ANY").map(|_| ContentSpec::Any),
        mixed.map(ContentSpec::Mixed),
        children.map(ContentSpec::Children),
    ));
    rule(Rule::ContentSpec, input, parser)
}

fn children<'a, I: Input<'a>>(input: I) -> Parsed<I, Cp<'a>> {
    let parser = (alt((seq, choice)).map(Term::Group), occurrence);
    rule(Rule::Children, input, workspace(input).run(spanned(parser)).map(Cp::new))
}

pub(super) fn choice<'a, I: Input<'a>>(input: I) -> Parsed<I, Group<'a>> {
    let at_least = if input.edition().differences().choice_of_one { 0 } else { 1 };
    let first = preceded((tag("("), opt(s)), cp);
    let others = many(at_least.., preceded((opt(s), tag("|"), opt(s)), cp));
    let parser = factored(first, terminated(others, (opt(s), tag(")"))));
    rule(Rule::Choice, input, spanned(parser).map(Group::of(Connector::Choice)))
}

pub(super) fn seq<'a, I: Input<'a>>(input: I) -> Parsed<I, Group<'a>> {
    let first = preceded((tag("("), opt(s)), cp);
    let others = many(0.., preceded((opt(s), tag(","), opt(s)), cp));
    let parser = factored(first, terminated(others, (opt(s), tag(")"))));
    rule(Rule::Seq, input, spanned(parser).map(Group::of(Connector::Seq)))
}
