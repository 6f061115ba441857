//! A combinator's body reads like its rule.

use pretty_assertions::assert_eq;
use proc_macro2::{TokenStream, TokenTree};
use xmlgram::{
    ebnf::Grammar,
    spec::{Edition, Rule, Specification},
};

use crate::functions::combinator;

/// These are matched many at a time by `scan`, which reads the same tables as they do.
const CLASSES: [Rule; 4] = [Rule::Char, Rule::NameStartChar, Rule::NameChar, Rule::PubidChar];

const EXCEPTED: [(Rule, &str); 1] = [(
    Rule::EntityDef,
    "it calls `external_def`, the draft's name for `ExternalID NDataDecl?`, so one function serves both",
)];

/// The identifiers and keywords of some code. Comments and strings have none.
fn words(tokens: TokenStream) -> Vec<String> {
    let words = |token| match token {
        TokenTree::Ident(word) => vec![word.to_string()],
        TokenTree::Group(group) => words(group.stream()),
        _ => Vec::new(),
    };
    tokens.into_iter().flat_map(words).collect()
}

fn words_of_body(rule: Rule) -> Vec<String> {
    let body = combinator(rule).source.parse::<TokenStream>().unwrap().into_iter().last();
    words(body.unwrap().into())
}

#[test]
fn a_body_names_every_production_that_its_rule_names() {
    let rules = Edition::Fifth.productions().iter().map(|production| production.rule());
    let lacks_a_name = |&rule: &Rule| {
        let (body, is_scanned) = (words_of_body(rule), combinator(rule).source.contains("scan::"));
        let mut parts = Grammar::of(Edition::Fifth).uses(rule).into_iter();
        parts.any(|part| {
            !(body.iter().any(|word| word == combinator(part).name)
                || is_scanned && CLASSES.contains(&part))
        })
    };
    let lacking: Vec<_> = rules
        .filter(|rule| rule.specification() == Specification::Xml)
        .filter(lacks_a_name)
        .collect();
    assert_eq!(lacking, EXCEPTED.map(|(rule, _)| rule));
}

#[test]
fn a_production_leaves_loops_and_storage_to_the_engine() {
    const ENGINE: [&str; 7] = ["loop", "while", "for", "Record", "records", "enter", "leave"];
    for &rule in Rule::ALL {
        let listing = words(combinator(rule).listing().parse().unwrap());
        assert_eq!(listing.iter().find(|word| ENGINE.contains(&word.as_str())), None, "{rule:?}");
    }
}

#[test]
fn a_combinator_with_its_helpers_is_short() {
    let lines = |rule: Rule| (rule, combinator(rule).listing().lines().count());
    let long: Vec<_> =
        Rule::ALL.iter().copied().map(lines).filter(|&(_, lines)| lines > 25).collect();
    assert_eq!(long, []);
}
