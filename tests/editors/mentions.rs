//! From a name to its declaration, and from a declaration to its uses.

use pretty_assertions::assert_eq;
use tempfile::TempDir;
use xmlgram::{
    EntityKind, Processor,
    dtd::{Mention, Symbol},
};

use crate::common::{folder, validating};

const BOOK: &str = "<!DOCTYPE book SYSTEM 'book.dtd' [
<!ENTITY one SYSTEM 'one.ent'><!ENTITY unused '<em>&me;</em>'>
]>
<book id='top' cover='logo'><p>&me; <em>x</em></p>&one;</book>";

fn book() -> TempDir {
    folder(&[
        ("book.xml", BOOK),
        ("one.ent", "<p see=' top\ntwo' id='two'><em/></p>"),
        (
            "book.dtd",
            "<!ENTITY % module SYSTEM 'inline.mod'>%module;
<!-- The root. -->
<!ELEMENT book (p+)><!ATTLIST book %common; cover ENTITY #IMPLIED>
<!ELEMENT p (#PCDATA | %inline;)*><!ATTLIST p %common; see IDREFS #IMPLIED>
<![IGNORE[<!ELEMENT em EMPTY>]]>",
        ),
        (
            "inline.mod",
            "<!ENTITY % emphasis 'em'><!ENTITY % inline '%emphasis;'>
<!ENTITY % common 'id ID #IMPLIED'><!ENTITY me 'I'>
<!ELEMENT em (#PCDATA | %inline;)*>
<!NOTATION png SYSTEM 'png'><!ENTITY logo SYSTEM 'logo.png' NDATA png>",
        ),
    ])
}

/// A declaration has a `*`.
fn places(mentions: Vec<Mention<'_>>) -> String {
    let place = |mention: &Mention<'_>| {
        let (location, name) = (mention.location(), mention.symbol().name());
        assert_eq!(mention.written(), name);
        assert_eq!(location.end_column() - location.column(), name.len() as u64);
        let file = location.file().file_name().unwrap().to_str().unwrap();
        let mark = if mention.is_declaration() { "*" } else { "" };
        format!("{mark}{file}:{}:{}", location.line(), location.column())
    };
    mentions.iter().map(place).collect::<Vec<_>>().join(" ")
}

#[test]
fn uses_are_found_across_modules_and_entities_and_each_once() {
    let files = book();
    for processor in [validating(), validating().share_dtds(true)] {
        processor.check(files.path().join("book.xml"));
        let document = processor.parse(files.path().join("book.xml")).unwrap();
        for (symbol, expected) in [
            (
                Symbol::ElementType("em"),
                "book.xml:4:38 book.xml:4:44 one.ent:2:16 *inline.mod:3:11 inline.mod:1:22 \
                 book.xml:2:49 book.xml:2:58",
            ),
            (Symbol::Attribute { element: "p", name: "id" }, "one.ent:2:6 *inline.mod:2:20"),
            (Symbol::GeneralEntity("me"), "book.xml:4:33 book.xml:2:53 *inline.mod:2:45"),
            (Symbol::GeneralEntity("logo"), "book.xml:4:23 *inline.mod:4:38"),
            (Symbol::ParameterEntity("module"), "*book.dtd:1:12 book.dtd:1:40"),
            (Symbol::ParameterEntity("emphasis"), "*inline.mod:1:12 inline.mod:1:46"),
            (Symbol::ParameterEntity("inline"), "*inline.mod:1:37 inline.mod:3:26 book.dtd:4:25"),
            (Symbol::Notation("png"), "*inline.mod:4:12 inline.mod:4:67"),
            (Symbol::Id("top"), "*book.xml:4:11 one.ent:1:10"),
            (Symbol::Id("two"), "one.ent:2:1 *one.ent:2:10"),
        ] {
            assert_eq!(places(document.mentions_of(symbol)), expected, "{symbol:?}");
        }
    }
}

#[test]
fn each_name_is_found_at_its_own_place_and_leads_to_its_declaration() {
    let files = book();
    for (kind, file) in [(EntityKind::Document, "book.xml"), (EntityKind::ExtSubset, "book.dtd")] {
        let parsed = validating().parse_tolerant_as(kind, files.path().join(file)).unwrap();
        let own: Vec<_> =
            parsed.mentions().filter(|it| it.location().file().ends_with(file)).collect();
        assert!(own.len() > 10);
        for mention in own {
            let (symbol, range) = (mention.symbol(), mention.location().range());
            for offset in range.start..=range.end {
                assert_eq!(parsed.mention_at(offset as usize).unwrap().symbol(), symbol);
            }
            match symbol.declaration(parsed.dtd().unwrap()) {
                Some(declaration) => assert!(declaration.expanded().contains(symbol.name())),
                None => assert!(matches!(symbol, Symbol::Id(_)), "{symbol:?}"),
            }
        }
        assert!(parsed.mention_at(0).is_none());
    }
}

#[test]
fn a_broken_text_has_names_and_ids() {
    let text = "<a xml:id='x'><b y></b><b xml:id='z'/><b";
    let draft = Processor::new().parse_tolerant(text).unwrap();
    assert_eq!(places(draft.mentions_of(Symbol::ElementType("b"))), "-:1:16 -:1:22 -:1:25 -:1:40");
    assert_eq!(draft.ids().collect::<Vec<_>>(), ["x", "z"]);
}

#[test]
fn a_name_that_references_put_together_says_so() {
    let subset = Processor::new()
        .parse_ext_subset("<!ENTITY % name '&#97;b'><!ELEMENT %name; ANY>")
        .unwrap();
    assert_eq!(subset.mentions_of(Symbol::ElementType("ab"))[0].written(), "&#97;b");
}

#[test]
fn a_declaration_has_the_comment_right_before_it() {
    let files = book();
    let document = validating().parse(files.path().join("book.xml")).unwrap();
    let comment = |name| Symbol::ElementType(name).declaration(document.dtd().unwrap())?.comment();
    assert_eq!([comment("book"), comment("p")], [Some(" The root. "), None]);
}
