//! The validity constraints on how parameter entities nest with markup (§2.8, §3.2.1, §3.4).

use crate::{
    diagnostic::{Finding, Log},
    entities::Spliced,
    spec::Code,
    syntax::{ContentSpec, ElementDecl, Term},
    text::{Place, Span},
};

const HELP: &str = "keep both ends in the same parameter entity, or both outside it";

/// VC Proper Declaration/PE Nesting (§2.8): a declaration starts and ends in one replacement text.
pub(crate) fn proper_declaration_pe_nesting(log: &mut Log, spliced: &Spliced, declaration: Span) {
    both_ends(log, Code::ProperDeclarationPeNesting, "declaration", spliced, declaration);
}

/// VC Proper Group/PE Nesting (§3.2.1): so does each pair of parentheses in a content model.
pub(crate) fn proper_group_pe_nesting(
    log: &mut Log,
    spliced: &Spliced,
    declaration: &ElementDecl<'_>,
) {
    let mut check = |span| both_ends(log, Code::ProperGroupPeNesting, "group", spliced, span);
    match &declaration.content_spec {
        ContentSpec::Empty | ContentSpec::Any => {}
        ContentSpec::Mixed(mixed) => {
            check(mixed.span().shrink(0, mixed.text().ends_with('*').into()))
        }
        ContentSpec::Children(children) => {
            for (particle, _) in children.descendants() {
                if let Term::Group(group) = &particle.term {
                    check(group.span());
                }
            }
        }
    }
}

fn both_ends(log: &mut Log, code: Code, what: &str, spliced: &Spliced, span: Span) {
    log.check(code, spliced.is_properly_nested(span), || {
        let locate = |offset| spliced.source.locate(Span::at(offset, 1));
        Finding::new(
            locate(span.start()),
            format!("this {what} starts and ends in different entities"),
        )
        .related(locate(span.end() - 1), "it ends here")
        .help(HELP)
    });
}

/// VC Proper Conditional Section/PE Nesting (§3.4): the `<![`, `[` and `]]>` of a section are in one
/// replacement text.
pub(crate) fn proper_conditional_section_pe_nesting(
    log: &mut Log,
    start: &Place,
    in_one_text: bool,
) {
    log.check(Code::ProperConditionalSectionPeNesting, in_one_text, || {
        Finding::new(
            start.locate(),
            "the brackets of this conditional section are in different entities",
        )
        .help(HELP)
    });
}
