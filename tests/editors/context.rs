//! What is being typed at a cursor.

use std::{
    fs,
    mem::{Discriminant, discriminant},
};

use pretty_assertions::assert_eq;
use proptest::{prelude::*, sample, test_runner::RngSeed};
use walkdir::WalkDir;
use xmlgram::{
    EntityKind, Processor, Source, Tolerant,
    syntax::{Context, ElementTags, Node, Typing},
};

use crate::common::{folder, validating};

/// The cursor is at the `¦`.
fn describe(kind: EntityKind, marked: &str) -> String {
    let draft = Processor::new().parse_tolerant_as(kind, marked.replace('¦', "")).unwrap();
    let context = draft.context_at(marked.find('¦').unwrap());
    let typing = match &context.typing {
        Typing::AttributeName { element, given, .. } => format!("name in {element} {given:?}"),
        Typing::AttributeValue { element, attribute, .. } => format!("{element}@{attribute}"),
        Typing::Declaration { keyword, name, .. } => format!("!{keyword} {name}"),
        other => format!("{other:?}"),
    };
    let (open, siblings) = (open_names(&context).join("/"), context.earlier_siblings.join(","));
    format!("{open} [{siblings}] {typing} `{}`", context.word)
}

fn open_names<'t>(context: &Context<'t>) -> Vec<&'t str> {
    context.open_elements.iter().map(|element| element.name().text()).collect()
}

#[test]
fn in_a_document() {
    for (marked, expected) in [
        ("¦", " [] Content ``"),
        ("<¦", " [] StartTagName ``"),
        ("<a>¦", "a [] Content ``"),
        ("<a/>¦", " [a] Content ``"),
        ("<a><b/>x<c></c><¦", "a [b,c] StartTagName ``"),
        ("<a><b/><¦</a>", "a [b] StartTagName ``"),
        ("<a><b/><c¦d\n<e/></a>", "a [b] StartTagName `cd`"),
        ("<a><b>te¦xt</a>", "a/b [] Content `text`"),
        ("<a><b>text¦</a>", "a/b [] Content `text`"),
        ("<a><b></¦</a>", "a/b [] EndTagName ``"),
        ("<a><bc><d/></b¦", "a/bc [d] EndTagName `b`"),
        ("<a><b></¦</b></a>", "a/b [] EndTagName ``"),
        ("<a></a¦>", "a [] EndTagName `a`"),
        ("<a></a ¦>", "a [] Other ``"),
        ("<a ¦", " [] name in a [] ``"),
        ("<a x='1' y¦y z='2'>", " [] name in a [\"x\", \"z\"] `yy`"),
        ("<a x¦='1'/>", " [] name in a [] `x`"),
        ("<a x=¦", " [] Other ``"),
        ("<a x='1'¦>", " [] Other ``"),
        ("<a x='¦'/>", " [] a@x ``"),
        ("<a x='one t¦wo'/>", " [] a@x `two`"),
        ("<r><a x=\"1>¦", "r [] a@x ``"),
        ("<r><a x='l¦></a></r>", "r [] a@x `l`"),
        ("<a x='&a¦'/>", " [] EntityName `a`"),
        ("<a>&¦</a>", "a [] EntityName ``"),
        ("<a>&a¦mp;</a>", "a [] EntityName `amp`"),
        ("<a>&#1¦", "a [] Other `1`"),
        ("<a><!-- <b &¦ --></a>", "a [] Other ``"),
        ("<a><![CDATA[<b>¦", "a [] Other ``"),
        ("<a x=1><b y/><c/>¦", "a [b,c] Content ``"),
        ("<a><b x=1><c/></b>¦</a>", "a [b] Content ``"),
        ("<!DOCTYPE do¦", " [] !DOCTYPE do `do`"),
        ("<!DOCTYPE a [¦", " [] Subset ``"),
        ("<!DOCTYPE a [<!--'-->]>¦", " [] Content ``"),
        ("<!DOCTYPE a [<!EL¦]><a/>", " [] !EL  `EL`"),
        ("<!DOCTYPE a [<!ELEMENT a (b, c¦", " [] !ELEMENT a `c`"),
        ("<!DOCTYPE a [<!ENTITY e '<b/>x<c><d/></c>'>]><a>&e;<f/>¦", "a [b,c,f] Content ``"),
    ] {
        assert_eq!(describe(EntityKind::Document, marked), expected, "{marked}");
    }
}

#[test]
fn in_a_dtd() {
    for (marked, expected) in [
        ("<!ELEMENT a ANY>¦", "Subset ``"),
        ("<!ELEMENT a (#PC¦", "!ELEMENT a `#PC`"),
        ("<!ATTLIST a b CDATA '>¦", "!ATTLIST a ``"),
        ("<!ENTITY %¦", "!ENTITY  ``"),
        ("<!ENTITY % p 'a | %q¦'>", "ParameterEntityName `q`"),
        ("<!ENTITY % p ¦>", "!ENTITY p ``"),
        ("%mod¦", "ParameterEntityName `mod`"),
        ("<![%dr¦aft;[ ]]>", "ParameterEntityName `draft`"),
        ("<![INCLUDE[ <!ELEMENT a (%in¦", "ParameterEntityName `in`"),
        ("<![INCLUDE[ ¦ ]]>", "Subset ``"),
        ("<![IGNORE[ %a¦; ]]>", "Other `a`"),
    ] {
        assert_eq!(describe(EntityKind::ExtSubset, marked), format!(" [] {expected}"), "{marked}");
    }
}

#[test]
fn siblings_come_from_external_entities_and_not_from_endless_ones() {
    let files = folder(&[("part.ent", "<p/><q>&nested;</q>&nested;")]);
    let text = "<!DOCTYPE a [<!ENTITY part SYSTEM 'part.ent'><!ENTITY nested '<r/>'>]><a>&part;<";
    let source = Source::from(text).named(files.path().join("a.xml"));
    let draft = validating().parse_tolerant(source).unwrap();
    assert_eq!(draft.context_at(text.len()).earlier_siblings, ["p", "q", "r"]);

    let endless = "<!DOCTYPE a [<!ENTITY e '&e;&e;'>]><a><b/>&e;¦";
    assert_eq!(describe(EntityKind::Document, endless), "a [b] Content ``");
}

#[test]
fn elements_that_are_still_open_are_elements() {
    let draft = Processor::new().parse_tolerant("<a><b x=1>one</b><c>two</d><e><f").unwrap();
    let elements = draft.syntax().descendants().filter_map(|node| match node {
        Node::Element(element) => match element.tags() {
            ElementTags::Pair(start, end) => {
                Some((start.text(), element.content().count(), end.text(), element.is_closed()))
            }
            ElementTags::Empty(_) => None,
        },
        _ => None,
    });
    assert_eq!(
        elements.collect::<Vec<_>>(),
        [
            ("<a>", 3, "", false),
            ("<b", 1, "</b>", true),
            ("<c>", 1, "</d>", false),
            ("<e>", 1, "", false)
        ]
    );
}

fn examples() -> Vec<(EntityKind, String)> {
    let files = WalkDir::new(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).sort_by_file_name();
    let examples = files.into_iter().map(Result::unwrap).filter_map(|file| {
        let kind = match file.path().extension()?.to_str()? {
            "xml" => EntityKind::Document,
            "dtd" | "mod" => EntityKind::ExtSubset,
            "ent" => EntityKind::ExtParsedEnt,
            _ => return None,
        };
        Some((kind, String::from_utf8_lossy(&fs::read(file.path()).unwrap()).into_owned()))
    });
    examples.collect()
}

/// Each answer must lie around its cursor. Gives how many there were.
fn answer_everywhere(draft: &Tolerant<'_>) -> usize {
    for offset in 0..=draft.text().len() {
        let Context { word, markup, open_elements, .. } = draft.context_at(offset);
        let offset = draft.text().floor_char_boundary(offset);
        let around = open_elements.last().map(|it| it.span());
        for span in [Some(word.span()), markup.map(|it| it.span()), around].into_iter().flatten() {
            assert!(span.start() <= offset && offset <= span.end(), "{offset} in {}", draft.text());
        }
    }
    draft.text().len() + 1
}

#[test]
fn there_is_an_answer_at_every_offset_of_every_prefix_of_the_examples() {
    let mut answers = 0;
    for (kind, text) in examples() {
        for prefix in (0..=text.len()).filter_map(|end| text.get(..end)) {
            let draft = Processor::new().parse_tolerant_as(kind, prefix).unwrap();
            answers += answer_everywhere(&draft);
        }
    }
    println!("{answers} answers");
    assert!(answers > 500_000);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn there_is_an_answer_and_a_place_everywhere_in_damaged_examples(
        (kind, mut text) in sample::select(examples()),
        damage in prop::collection::vec((any::<sample::Index>(), 0..9_usize, sample::select(
            &["", "<", "</", ">", "&", "%", "'", "\"", "<!--", "<![", "]]>", "]", "<!", "<?", "é", "\r"][..]
        )), 1..6),
    ) {
        for (place, removed, inserted) in damage {
            let at = text.floor_char_boundary(place.index(text.len() + 1));
            text.replace_range(at..text.floor_char_boundary(at + removed), inserted);
        }
        let processor = Processor::new().validate(true).validate_sound_parts(true);
        let draft = processor.parse_tolerant_as(kind, &text).unwrap();
        answer_everywhere(&draft);
        for node in draft.syntax().descendants() {
            prop_assert_eq!(draft.location_of(node).unwrap().range().start, node.span().start() as u64);
        }
        for range in draft.mentions().map(|it| it.location().range()) {
            prop_assert!(draft.text().get(range.start as usize..range.end as usize).is_some());
        }
    }
}

fn summary<'t>(context: &Context<'t>) -> (Vec<&'t str>, Vec<&'t str>, Discriminant<Typing<'t>>) {
    (open_names(context), context.earlier_siblings.clone(), discriminant(&context.typing))
}

/// What follows a cursor cannot change where it is. The whole text's answer is held against its tree.
#[test]
fn the_end_of_a_prefix_has_the_context_that_the_whole_text_has_there() {
    let mut compared = 0;
    for (kind, text) in examples() {
        let whole = Processor::new().parse_tolerant_as(kind, &text).unwrap();
        let text = Some(whole.text()).filter(|_| whole.report().verdict().is_ok()).unwrap_or("");
        // Only what follows a `<` or a `<!` tells what kind of markup it starts.
        let is_clear = |prefix: &&str| !prefix.ends_with('<') && !prefix.ends_with("<!");
        for prefix in (1..=text.len()).filter_map(|end| text.get(..end)).filter(is_clear) {
            let draft = Processor::new().parse_tolerant_as(kind, prefix).unwrap();
            let (typed, known) = (draft.context_at(prefix.len()), whole.context_at(prefix.len()));
            assert_eq!(
                summary(&typed),
                summary(&known),
                "{:?} {:?} {prefix}",
                typed.typing,
                known.typing
            );

            let around = whole.syntax().path_to(prefix.len()).into_iter().filter_map(|node| {
                let Node::Element(element) = node else { return None };
                let ElementTags::Pair(start, _) = element.tags() else { return None };
                (start.span().end() <= prefix.len()).then_some(start.name.text())
            });
            assert_eq!(open_names(&known), around.collect::<Vec<_>>(), "{prefix}");
            compared += 1;
        }
    }
    assert!(compared > 3_000);
}
