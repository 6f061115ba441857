//! The combinators against the reference recognizer, which shares no code with them.
//!
//! `XMLGRAM_STRINGS` raises the number of matches, and of near misses, for each production.

use std::{borrow::Cow, env};

use pretty_assertions::assert_eq;
use rayon::prelude::*;
use xmlgram::{
    ebnf::{Generator, NearMisses, Recognizer},
    nom::Input as _,
    productions::{Input, Plain, by_rule, trace::Trace},
    spec::{Edition, Production, Rule},
};

use crate::every_production;

const LINE_ENDS_OF_1_1: [char; 2] = ['\u{85}', '\u{2028}'];

/// The productions that match one character.
const CLASSES: [Rule; 13] = [
    Rule::Char,
    Rule::RestrictedChar,
    Rule::NameStartChar,
    Rule::NameChar,
    Rule::PubidChar,
    Rule::Letter,
    Rule::BaseChar,
    Rule::Ideographic,
    Rule::CombiningChar,
    Rule::Digit,
    Rule::Extender,
    Rule::NcNameChar,
    Rule::NcNameStartChar,
];

fn combinator_matches(production: &Production, text: &str) -> bool {
    let input = Plain::new(text, production.edition()).ok();
    input.and_then(|it| by_rule(production.rule(), it)).is_some_and(|left| left.rest().is_empty())
}

/// The text as the printed grammar is meant to see it. In XML 1.1, NEL and LS have become line
/// feeds by then, except in an XML or text declaration (§2.11); the combinators see them as written.
pub(crate) fn normalized<'t>(production: &Production, text: &'t str) -> Cow<'t, str> {
    use Rule::*;
    if production.edition() != Edition::Xml11 {
        return text.into();
    }
    let is_entity_start = matches!(
        production.rule(),
        Document | Prolog | XmlDecl | TextDecl | ExtSubset | ExtParsedEnt
    );
    let is_declared = text
        .strip_prefix("<?xml")
        .is_some_and(|it| it.starts_with([' ', '\t', '\r', '\n', '\u{85}', '\u{2028}']));
    let declaration = if is_entity_start && is_declared { text.find('>').unwrap_or(0) } else { 0 };
    (text[..declaration].to_owned() + &text[declaration..].replace(LINE_ENDS_OF_1_1, "\n")).into()
}

/// Matches and near misses; then matches in the other editions, and matches with other line ends.
fn strings(production: &'static Production, count: usize) -> impl Iterator<Item = String> {
    let (edition, rule) = (production.edition(), production.rule());
    let matches = move |edition, seed, count| {
        Generator::new(edition, rule, seed).into_iter().flatten().take(count)
    };
    let others = Edition::ALL.iter().filter(move |&&other| other != edition);
    let with_line_end = |(text, end): (String, char)| {
        let last_space =
            text.rfind(' ').map(|at| [&text[..at], &text[at + 1..]].join(&end.to_string()));
        last_space.unwrap_or_else(|| text.replace('\n', &end.to_string()))
    };
    matches(edition, 1, count)
        .chain(NearMisses::new(edition, rule, 2).unwrap().take(count))
        .chain(others.flat_map(move |&other| matches(other, 3, count / 10)))
        .chain(
            matches(edition, 4, count / 10)
                .zip(LINE_ENDS_OF_1_1.into_iter().cycle())
                .map(with_line_end),
        )
        .chain(production.matching().chain(production.failing()).map(str::to_owned))
}

#[test]
fn every_combinator_agrees_with_the_recognizer() {
    let count = env::var("XMLGRAM_STRINGS").map_or(100, |count| count.parse().unwrap());
    let disagreement = |production: &'static Production| {
        let (edition, rule) = (production.edition(), production.rule());
        let recognizer = Recognizer::new(edition, rule).unwrap();
        let disagrees = |text: &String| {
            let expected = recognizer.matches(&normalized(production, text));
            let traced = Trace::new(rule, edition, text).failure().is_none();
            [combinator_matches(production, text), traced] != [expected; 2]
        };
        let shortest = strings(production, count).filter(disagrees).min_by_key(String::len)?;
        Some(format!("{edition}, {rule:?}: {shortest:?}"))
    };
    let productions: Vec<_> = every_production().collect();
    assert_eq!(productions.into_par_iter().filter_map(disagreement).collect::<Vec<_>>(), [""; 0]);
}

/// For each character, an input that is that character alone; none if it is not a `Char`.
fn alone(all: &str, edition: Edition) -> Vec<(char, Option<Plain<'_>>)> {
    let mut inputs = Vec::new();
    let mut rest = all;
    while !rest.is_empty() {
        let legal = Plain::new(rest, edition).map_or_else(|stop| stop.offset(), |_| rest.len());
        let run = Plain::new(&rest[..legal], edition).unwrap();
        let one = |(at, c): (usize, char)| (c, Some(run.take_from(at).take(c.len_utf8())));
        inputs.extend(rest[..legal].char_indices().map(one));
        let mut after = rest[legal..].chars();
        inputs.extend(after.next().map(|illegal| (illegal, None)));
        rest = after.as_str();
    }
    inputs
}

#[test]
fn every_class_agrees_on_every_code_point() {
    let all: String = ('\0'..=char::MAX).collect();
    let mut wrong = Vec::new();
    for &edition in Edition::ALL {
        let inputs = alone(&all, edition);
        assert_eq!(inputs.len(), 0x11_0000 - 0x800);
        let disagreement = |&rule: &Rule| {
            let mut is_member = vec![false; 0x11_0000];
            for range in Recognizer::new(edition, rule)?.characters().ranges() {
                is_member[*range.start() as usize..=*range.end() as usize].fill(true);
            }
            if edition == Edition::Xml11 && is_member[usize::from(b'\n')] {
                LINE_ENDS_OF_1_1.iter().for_each(|&end| is_member[end as usize] = true);
            }
            let matches =
                |input: Option<Plain<'_>>| input.is_some_and(|it| by_rule(rule, it).is_some());
            let (c, _) =
                inputs.iter().find(|&&(c, input)| matches(input) != is_member[c as usize])?;
            Some((edition, rule, *c))
        };
        wrong.par_extend(CLASSES.par_iter().filter_map(disagreement));
    }
    assert_eq!(wrong, []);
}

/// Runs are scanned by code of their own, which must know the same edges as the classes.
#[test]
fn runs_agree_on_ascii_and_at_the_edges_of_the_name_classes() {
    let runs = [Rule::Name, Rule::Nmtoken, Rule::NcName, Rule::S, Rule::CharData, Rule::EncName];
    for production in every_production().filter(|it| runs.contains(&it.rule())) {
        let edition = production.edition();
        let mut characters: Vec<_> = (0..0x100).chain(0x2027..0x202A).collect();
        for class in [Rule::NameChar, Rule::Name] {
            for range in Recognizer::new(edition, class).unwrap().characters().ranges() {
                let (first, last) = (u32::from(*range.start()), u32::from(*range.end()));
                characters.extend([first - 1, first, last, last + 1]);
            }
        }
        let recognizer = Recognizer::new(edition, production.rule()).unwrap();
        let start = if production.rule() == Rule::S { " " } else { "a" };
        for c in characters.into_iter().filter_map(char::from_u32) {
            for text in [0, 1, 33].map(|before| format!("{}{c}", start.repeat(before))) {
                let expected = recognizer.matches(&normalized(production, &text));
                assert_eq!(
                    combinator_matches(production, &text),
                    expected,
                    "{production}: {text:?}"
                );
            }
        }
    }
}
