//! The grammar as a value: its recognizer, generator and diff.

use std::collections::BTreeSet;

use pretty_assertions::assert_eq;
use xmlgram::{
    ebnf::{Change, Diff, Generator, Grammar, NearMisses, Recognizer},
    spec::{
        Edition::{self, Draft1997, Fifth, Fourth, Xml11},
        Production, Rule, Specification,
    },
};

fn every_production() -> impl Iterator<Item = (Edition, Rule)> {
    crate::every_production().map(|production| (production.edition(), production.rule()))
}

fn recognizer(edition: Edition, rule: Rule) -> Recognizer {
    Recognizer::new(edition, rule).unwrap()
}

#[test]
fn uses_and_used_by_follow_the_printed_rules() {
    let grammar = Grammar::of(Fifth);
    assert_eq!(grammar.uses(Rule::STag), [Rule::Name, Rule::S, Rule::Attribute]);
    assert_eq!(grammar.uses(Rule::NsSTag), [Rule::QName, Rule::S, Rule::NsAttribute]);
    assert_eq!(grammar.used_by(Rule::Attribute), [Rule::STag, Rule::EmptyElemTag]);
    assert_eq!(Grammar::of(Draft1997).uses(Rule::ExtSubset), [Rule::TextDecl, Rule::ExtSubsetDecl]);
}

#[test]
fn a_production_that_the_edition_lacks_has_no_recognizer() {
    assert!(Recognizer::new(Fifth, Rule::SkipLit).is_none());
    assert!(Recognizer::new(Draft1997, Rule::QName).is_none());
}

#[test]
fn namespaces_reach_through_borrowed_productions() {
    for (xml, namespaces, text) in [
        (Rule::Cp, Rule::NsCp, "(a,(b|NAME))"),
        (Rule::DoctypeDecl, Rule::NsDoctypeDecl, "<!DOCTYPE a [<!ELEMENT a (#PCDATA|NAME)*>]>"),
        (Rule::DoctypeDecl, Rule::NsDoctypeDecl, "<!DOCTYPE a [<!ATTLIST a NAME ID #IMPLIED>]>"),
    ] {
        let verdicts = |rule| {
            ["p:q", "p:q:r"]
                .map(|name| recognizer(Fifth, rule).matches(&text.replace("NAME", name)))
        };
        assert_eq!(verdicts(xml), [true, true], "{text}");
        assert_eq!(verdicts(namespaces), [true, false], "{text}");
    }
}

#[test]
fn every_end_of_a_match_is_found() {
    assert_eq!(recognizer(Fifth, Rule::TokenizedType).prefixes("IDREFS "), [2, 5, 6]);
    assert_eq!(recognizer(Fifth, Rule::CharData).prefixes("é]]>b"), [0, 2, 3, 4]);
    assert_eq!(recognizer(Fifth, Rule::PiTarget).prefixes("xmls"), [1, 2, 4]);
}

#[test]
fn a_negated_class_stays_within_char() {
    let verdicts =
        [Fifth, Xml11].map(|edition| recognizer(edition, Rule::CharData).matches("\u{1}"));
    assert_eq!(verdicts, [false, true]);
}

#[test]
fn deep_and_ambiguous_nesting_takes_neither_stack_nor_ages() {
    let nested = "(".repeat(5_000) + "a" + &")".repeat(5_000);
    assert!(recognizer(Draft1997, Rule::Cp).matches(&nested));
    assert!(!recognizer(Draft1997, Rule::Cp).matches(&nested[1..]));
    let elements = "<a>".repeat(1_000) + &"</a>".repeat(1_000);
    assert!(recognizer(Fifth, Rule::Document).matches(&elements));
}

#[test]
fn one_character_productions_give_their_ranges() {
    let characters = |rule| recognizer(Fifth, rule).characters();
    assert_eq!(
        characters(Rule::Char).ranges(),
        ['\t'..='\n', '\r'..='\r', ' '..='\u{FFFD}', '\u{10000}'..=char::MAX]
    );
    // Namespaces 1.0 defines this one by taking the longer strings away from `NCName`.
    let with_colon = characters(Rule::NameStartChar);
    assert_eq!(with_colon.ranges()[0], ':'..=':');
    assert_eq!(characters(Rule::NcNameStartChar).ranges(), &with_colon.ranges()[1..]);
}

#[test]
fn generated_strings_match_and_reach_every_branch() {
    for (edition, rule) in every_production() {
        let recognizer = recognizer(edition, rule);
        let mut generator = Generator::new(edition, rule, 1).unwrap();
        // `NCName` takes the colon away from the name classes, and `NCNameStartChar` all but the
        // first character from `Name`: some of their branches cannot be taken.
        let ruled_out = |owner: &Rule| {
            rule.specification() == Specification::Namespaces
                && (matches!(owner, Rule::Name | Rule::NameStartChar | Rule::NameChar)
                    || rule == Rule::NcNameStartChar && edition != Xml11)
        };
        let missing = |generator: &Generator| generator.unreached().find(|owner| !ruled_out(owner));
        for _round in 0..100 {
            for _ in 0..30 {
                let text = generator.next().unwrap();
                assert!(recognizer.matches(&text), "{edition}, {rule:?}: {text:?}");
                assert!(text.chars().count() < 400, "{edition}, {rule:?}: {text:?}");
            }
            if missing(&generator).is_none() {
                break;
            }
        }
        assert_eq!(missing(&generator), None, "{edition}, {rule:?}");
    }
}

#[test]
fn coverage_shows_in_the_strings_themselves() {
    let run = |rule, count| Generator::new(Fifth, rule, 2).unwrap().take(count);
    let keywords: BTreeSet<_> = run(Rule::TokenizedType, 50).collect();
    assert_eq!(
        Vec::from_iter(keywords),
        ["ENTITIES", "ENTITY", "ID", "IDREF", "IDREFS", "NMTOKEN", "NMTOKENS"]
    );
    let shape = |text: String| (text.starts_with('='), text.ends_with('='));
    assert_eq!(run(Rule::Eq, 30).map(shape).collect::<BTreeSet<_>>().len(), 4);
    let drawn: String = run(Rule::NameStartChar, 20_000).collect();
    for range in recognizer(Fifth, Rule::NameStartChar).characters().ranges() {
        assert!(drawn.contains(*range.start()) && drawn.contains(*range.end()), "{range:?}");
    }
}

#[test]
fn generated_text_is_mostly_readable() {
    let text: String = Generator::new(Fourth, Rule::Document, 3).unwrap().take(100).collect();
    let unusual = text.chars().filter(|c| !(' '..='~').contains(c)).count();
    assert!(unusual > 0 && unusual * 20 < text.chars().count(), "{text}");
}

#[test]
fn the_seed_decides_the_run() {
    let run = |seed| Vec::from_iter(NearMisses::new(Fifth, Rule::Element, seed).unwrap().take(20));
    assert_eq!(run(7), run(7));
    assert_ne!(run(7), run(8));
}

#[test]
fn near_misses_never_match_and_never_run_out() {
    for (edition, rule) in every_production() {
        let recognizer = recognizer(edition, rule);
        let misses = NearMisses::new(edition, rule, 4).unwrap().take(30);
        let refused = misses.filter(|text| !recognizer.matches(text)).count();
        assert_eq!(refused, 30, "{edition}, {rule:?}");
    }
}

#[test]
fn near_misses_try_what_a_difference_excludes() {
    let misses = |rule| NearMisses::new(Fifth, rule, 5).unwrap().take(50);
    assert!(misses(Rule::PiTarget).any(|text| text.eq_ignore_ascii_case("xml")));
    assert!(misses(Rule::CharData).any(|text| text.contains("]]>")));
}

fn names(productions: &[&Production]) -> Vec<&'static str> {
    productions.iter().map(|production| production.name()).collect()
}

fn changed(diff: &Diff, how: fn(&Change) -> bool) -> Vec<&'static str> {
    diff.changed.iter().filter(|change| how(change)).map(|change| change.new.name()).collect()
}

#[test]
fn the_fifth_edition_changed_names_and_versions() {
    let diff = Diff::between(Fourth, Fifth);
    assert_eq!(names(&diff.added), ["NameStartChar"]);
    assert_eq!(names(&diff.removed), [""; 0]);
    assert_eq!(changed(&diff, Change::renumbered), ["NameChar"]);
    assert_eq!(changed(&diff, Change::reworded), ["NameChar", "Name", "VersionNum"]);
    assert!(Diff::between(Fifth, Fifth).is_empty());
}

#[test]
fn spacing_and_renamed_symbols_are_no_rewording() {
    let diff = Diff::between(Draft1997, Fourth);
    assert_eq!(
        changed(&diff, Change::renamed),
        ["extSubset", "extSubsetDecl", "DefaultDecl", "extParsedEnt"]
    );
    let reworded = changed(&diff, Change::reworded);
    let is_reworded = ["choice", "AttDef", "EncodingDecl"].map(|name| reworded.contains(&name));
    assert_eq!(is_reworded, [true, false, false]);
    assert!(names(&diff.removed).contains(&"SkipLit"));
}

#[test]
fn a_delimiter_cannot_be_split_over_two_runs() {
    let content = recognizer(Draft1997, Rule::Content);
    assert_eq!(["]]>", "]]<a/>>"].map(|text| content.matches(text)), [false, true]);
    let section = recognizer(Fifth, Rule::IgnoreSect);
    let texts = ["<![IGNORE[<![]]>", "<![IGNORE[]]>]]>", "<![IGNORE[<![]]><![]]>]]>"];
    assert_eq!(texts.map(|text| section.matches(text)), [false, false, true]);
}
