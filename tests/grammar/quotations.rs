//! Each production has its combinator and each code its function, and comments quote truly.

use std::collections::BTreeSet;

use pretty_assertions::assert_eq;
use xmlgram::{
    ebnf::Grammar,
    spec::{Code, Edition, Production, Rule},
};

use crate::functions::{combinator, enforcer};

/// The lines of a comment's `text` block, each with the edition that it speaks of.
fn quotations(comment: &str) -> Vec<(Edition, String)> {
    let lines = comment.lines().filter_map(|line| line.strip_prefix("/// "));
    let block =
        lines.skip_while(|&line| line != "```text").skip(1).take_while(|&line| line != "```");
    let mut quotations: Vec<(Edition, String)> = Vec::new();
    for line in block {
        let (edition, text) = match line.split_once(": ") {
            _ if line.starts_with(' ') => {
                quotations.last_mut().unwrap().1.extend([" ", line.trim_start()]);
                continue;
            }
            Some(("Fourth", text)) => (Edition::Fourth, text),
            Some((id @ ("1.1" | "1997"), text)) => (id.parse().unwrap(), text),
            _ => (Edition::Fifth, line),
        };
        quotations.push((edition, text.to_owned()));
    }
    quotations
}

fn is_quoted_by(production: &Production, quotation: &str) -> bool {
    match quotation.strip_suffix('…') {
        Some(start) => start.ends_with("| ") && production.to_string().starts_with(start),
        None => production.to_string() == quotation,
    }
}

/// Whether it is the Fifth Edition's rule, but perhaps for its number.
fn is_worded_as_in_the_fifth(production: &Production) -> bool {
    let expression = |edition| Grammar::of(edition).expression(production.rule());
    let fifth = production.rule().production(Edition::Fifth);
    fifth.is_some_and(|fifth| fifth.name() == production.name())
        && expression(production.edition()) == expression(Edition::Fifth)
}

#[test]
fn a_combinator_quotes_its_rule_for_every_edition() {
    let mut wrong = Vec::new();
    for &rule in Rule::ALL {
        let quotations = quotations(combinator(rule).comment);
        for &edition in Edition::ALL {
            let quoted: Vec<_> =
                quotations.iter().filter(|it| it.0 == edition).map(|it| &it.1).collect();
            let is_right = match (rule.production(edition), &quoted[..]) {
                (None, quoted) => quoted.is_empty(),
                (Some(it), []) => {
                    let fifth = rule.production(Edition::Fifth).map(Production::number);
                    edition != Edition::Fifth
                        && fifth == Some(it.number())
                        && is_worded_as_in_the_fifth(it)
                }
                (Some(it), [quoted]) if **quoted == format!("numbered [{}]", it.number()) => {
                    edition != Edition::Fifth && is_worded_as_in_the_fifth(it)
                }
                (Some(it), [quoted]) => is_quoted_by(it, quoted),
                _ => false,
            };
            if !is_right {
                wrong.push(format!("{rule:?}, {edition}: {quoted:?}"));
            }
        }
    }
    assert_eq!(wrong, [""; 0]);
}

/// This also covers the combinators that give a rule its name in the 1997 draft.
#[test]
fn no_comment_quotes_a_rule_that_does_not_exist() {
    for (path, text) in crate::sources("src/productions") {
        for (edition, quotation) in text.split("\npub fn").flat_map(quotations) {
            let mut productions = edition.productions().iter();
            let exists = quotation.starts_with("numbered")
                || productions.any(|it| is_quoted_by(it, &quotation));
            assert!(exists, "{path}: {quotation}");
        }
    }
}

#[test]
fn a_combinator_names_the_constraints_that_are_attached_to_its_rule() {
    let mut wrong = Vec::new();
    for &rule in Rule::ALL {
        let in_each = Edition::ALL.iter().filter_map(|&edition| rule.production(edition));
        let attached: BTreeSet<_> = in_each.flat_map(Production::constraints).collect();
        let is_named =
            |code: &Code| combinator(rule).comment.contains(&format!("[`Code::{code:?}`]"));
        let named: BTreeSet<_> = Code::ALL.iter().copied().filter(is_named).collect();
        wrong.extend(attached.symmetric_difference(&named).map(|&code| (rule, code)));
    }
    assert_eq!(wrong, []);
}

#[test]
fn every_production_has_a_public_combinator_that_records_it_and_has_a_doctest() {
    for &rule in Rule::ALL {
        let function = combinator(rule);
        assert!(
            function.comment.contains(&format!("({}", function.name)),
            "{rule:?} has no doctest"
        );
        assert!(function.path().starts_with("xmlgram::productions::"));
    }
    for production in crate::every_production() {
        let trace = xmlgram::productions::trace::Trace::new(
            production.rule(),
            production.edition(),
            production.matching().next().unwrap(),
        );
        assert_eq!(trace.steps()[0].production.rule(), production.rule());
    }
}

#[test]
fn every_code_has_a_function_and_a_named_constraint_one_of_its_own_name() {
    let mut misnamed = Vec::new();
    for &code in Code::ALL {
        let function = enforcer(code);
        let is_named =
            code.constraint(Edition::Fifth).is_some_and(|it| it.kind().abbreviation().is_some());
        if is_named && function.name != code.name().trim_end_matches("-vc").replace('-', "_") {
            misnamed.push((code, function.name, function.file));
        }
    }
    assert_eq!(misnamed, []);
}

#[test]
fn a_combinator_is_listed_with_the_private_parts_that_do_its_work() {
    let listing = crate::functions::combinator(Rule::Content).listing();
    assert!(listing.starts_with("pub fn content<"), "{listing}");
    assert!(listing.contains("\nfn starts_item(") && listing.contains("\nfn item_is_element("));
    assert!(!listing.contains("pub fn element<"), "{listing}");
}
