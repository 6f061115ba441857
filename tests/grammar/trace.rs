//! What the library records as the combinators run.

use std::collections::{BTreeMap, BTreeSet};

use pretty_assertions::assert_eq;
use xmlgram::{
    ebnf::{Generator, Grammar, NearMisses, Recognizer},
    productions::trace::{Expected, Outcome, Step, Trace},
    spec::{Edition, Rule},
};

use crate::every_production;

fn stands(step: &&Step) -> bool {
    matches!(step.outcome, Outcome::Matched | Outcome::Open)
}

/// The derivation on one line: `a(b c)`, with `!` after each step that is left open.
fn outline(rule: Rule, edition: Edition, text: &str) -> String {
    let (mut outline, mut depth) = (String::new(), 0);
    for step in Trace::new(rule, edition, text).steps().iter().filter(stands) {
        let before =
            if step.depth > depth { "(".to_owned() } else { ")".repeat(depth - step.depth) + " " };
        outline.extend([
            before.as_str(),
            step.production.name(),
            if step.outcome == Outcome::Open { "!" } else { "" },
        ]);
        depth = step.depth;
    }
    outline.trim_start().to_owned() + &")".repeat(depth)
}

#[test]
fn loops_and_shared_starts_leave_the_steps_of_the_printed_rules() {
    for (rule, text, expected) in [
        (
            Rule::Element,
            "<a>x<b/></a>",
            "element(STag(Name) content(CharData element(EmptyElemTag(Name))) ETag(Name))",
        ),
        (Rule::Content, "<a></a>", "content(element(STag(Name) content ETag(Name)))"),
        (Rule::STag, "<a b='' >", "STag(Name S Attribute(Name Eq AttValue) S)"),
        (Rule::Children, "((a)|b)", "children(choice(cp(seq(cp(Name))) cp(Name)))"),
        (
            Rule::IgnoreSectContents,
            "<![]]>",
            "ignoreSectContents(Ignore ignoreSectContents(Ignore) Ignore)",
        ),
        (
            Rule::ExtSubsetDecl,
            "<![INCLUDE[ ]]>",
            "extSubsetDecl(conditionalSect(includeSect(extSubsetDecl(DeclSep(S)))))",
        ),
        (Rule::NsETag, "</a:b>", "ETag(QName(PrefixedName(Prefix(NCName) LocalPart(NCName))))"),
        (Rule::NsCp, "(a)", "cp(seq(cp(QName(UnprefixedName(LocalPart(NCName))))))"),
    ] {
        assert_eq!(outline(rule, Edition::Fifth, text), expected);
    }
}

#[test]
fn an_edition_shows_only_its_own_productions() {
    let outlines = [Edition::Draft1997, Edition::Fifth]
        .map(|it| outline(Rule::DoctypeDecl, it, "<!DOCTYPE a SYSTEM ''[ ]>"));
    let expected = [
        "doctypedecl(S Name S ExternalID(S SystemLiteral(SkipLit)) S)",
        "doctypedecl(S Name S ExternalID(S SystemLiteral) intSubset(DeclSep(S)))",
    ];
    assert_eq!(outlines, expected);
}

#[test]
fn a_failure_shows_the_derivation_as_it_stood_at_the_furthest_point() {
    for (rule, text, expected) in [
        (Rule::STag, "<a b>", "STag!(Name S Attribute!(Name))"),
        (Rule::AttlistDecl, "<!ATTLIST a b>", "AttlistDecl!(S Name AttDef!(S Name))"),
        (Rule::Document, "<!DOCTYPE>", "document!(prolog!(doctypedecl!))"),
        (Rule::Document, "<a/><b/>", "document!(prolog element(EmptyElemTag(Name)))"),
        (Rule::ContentSpec, "(a) ", "contentspec!(children(seq(cp(Name))))"),
        (Rule::Cp, "(a|b,c)", "cp!(choice!(cp(Name) cp(Name)))"),
        (Rule::Name, "a b", "Name!"),
    ] {
        assert_eq!(outline(rule, Edition::Fifth, text), expected);
    }
}

#[test]
fn positions_count_every_line_end_of_the_edition() {
    let position = |edition| {
        let trace = Trace::new(Rule::Element, edition, "<a>\r\r\n\u{85}é<b c></a>");
        let (failure, open) = (
            trace.failure().unwrap(),
            trace.steps().iter().rfind(|it| it.outcome == Outcome::Open).unwrap(),
        );
        assert_eq!(failure.expected, [Expected::Rule(Rule::S), Expected::Literal("=")]);
        [(open.line, open.column), (failure.line, failure.column)]
    };
    assert_eq!(position(Edition::Fifth), [(3, 6), (3, 7)]);
    assert_eq!(position(Edition::Xml11), [(4, 5), (4, 6)]);
}

/// Each step of a derivation must match its own rule, follow its sibling, lie inside its parent,
/// and be of a production that the parent's rule leads to.
#[test]
fn every_derivation_is_one_by_the_printed_grammar() {
    let mut reachable = BTreeMap::new();
    for production in every_production() {
        let (edition, rule) = (production.edition(), production.rule());
        let strings = Generator::new(edition, rule, 5).unwrap().take(15);
        for text in strings.chain(NearMisses::new(edition, rule, 6).unwrap().take(15)) {
            let trace = Trace::new(rule, edition, &text);
            assert!(trace.failure().is_none_or(|it| !it.expected.is_empty()), "{rule:?}: {text:?}");
            // Each step that the next may be inside of, and where its children have got to.
            let mut around: Vec<(&Step, usize)> = Vec::new();
            for step in trace.steps().iter().filter(stands) {
                let (own, context) =
                    (step.production.rule(), format!("{step:?} of {rule:?} in {text:?}"));
                assert!(step.depth <= around.len(), "{context}");
                around.truncate(step.depth);
                if let Some((parent, reached)) = around.last_mut() {
                    assert!(
                        *reached <= step.span.start() && step.span.end() <= parent.span.end(),
                        "{context}"
                    );
                    *reached = step.span.end();
                    let from = parent.production.rule();
                    let names = reachable
                        .entry((edition, from))
                        .or_insert_with(|| names_below(edition, from));
                    assert!(names.contains(own.name()), "{context}");
                }
                let matched =
                    crate::agreement::normalized(step.production, &text[step.span.range()]);
                assert!(
                    step.outcome == Outcome::Open
                        || Recognizer::new(edition, own).unwrap().matches(&matched),
                    "{context}"
                );
                around.push((step, step.span.start()));
            }
        }
    }
}

fn names_below(edition: Edition, rule: Rule) -> BTreeSet<&'static str> {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![rule]);
    while let Some(rule) = pending.pop() {
        pending
            .extend(Grammar::of(edition).uses(rule).into_iter().filter(|&used| seen.insert(used)));
    }
    seen.into_iter().map(Rule::name).collect()
}
