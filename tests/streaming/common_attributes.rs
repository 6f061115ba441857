//! Definitions that are copied from an earlier attribute list are those that matching would give.

use pretty_assertions::assert_eq;
use proptest::{prelude::*, sample::select, test_runner::RngSeed};
use xmlgram::{EntityKind, Processor, Report};

const ENTITIES: &str = r#"<!NOTATION n SYSTEM 'n'><!ENTITY general 'text'>
<!ENTITY % core "id ID #IMPLIED
                 class NMTOKENS '  one  two ' xml:space (default|preserve) #FIXED 'preserve'">
<!ENTITY % align " align (left|right) #REQUIRED é CDATA 'x' ">
<!ENTITY % inner "before CDATA #IMPLIED &#37;align; after CDATA #IMPLIED">
<!ENTITY % refers "title CDATA '&general;'">
<!ENTITY % notation "format NOTATION (n|undeclared) #IMPLIED">
<!ENTITY % space " "><!ENTITY % type "(yes|no)"><!ENTITY % half "half CDATA">
<!ENTITY % quote "open CDATA '">"#;

/// What may follow the element type in a list.
fn part() -> impl Strategy<Value = &'static str> {
    const SOUND: [&str; 12] = [
        "%core;",
        "%core;",
        "%align;",
        "%inner;",
        "%refers;",
        "%notation;",
        "%space;",
        " own CDATA #IMPLIED ",
        " class CDATA 'own'",
        " flag %type;%space; 'no'",
        " choice (a%space;|b) #IMPLIED",
        "%half; #IMPLIED",
    ];
    const FAULTY: [&str; 6] = [
        " other ID #IMPLIED",
        " name %core; CDATA #IMPLIED",
        " name CDATA #FIXED %align; 'x'",
        "%quote;%align;'",
        "%half;",
        "%type;",
    ];
    prop_oneof![25 => select(&SOUND[..]), 1 => select(&FAULTY[..])]
}

fn subset() -> impl Strategy<Value = String> {
    let name = select(&["a", "b", "c", "d", "e", "f", "g", "%space;h"][..]);
    let name = prop_oneof![60 => name, 1 => Just("%core; a")];
    let list = (name, prop::collection::vec(part(), 0..4))
        .prop_map(|(name, parts)| format!("\n<!ATTLIST {name} {}>", parts.concat()));
    prop::collection::vec(list, 3..12).prop_map(|lists| ENTITIES.to_owned() + &lists.concat())
}

fn read(processor: &Processor, subset: &str) -> (Vec<String>, Report) {
    let read = processor.parse_tolerant_as(EntityKind::ExtSubset, subset).unwrap();
    let definitions = read.dtd().unwrap().element_types().flat_map(|element| {
        element.attributes().map(move |it| {
            let (names, default) = ([element.name(), it.name()], it.default());
            let places = (it.location(), it.declaration().location());
            format!("{names:?} {} {default:?} {places:?}", it.attribute_type())
        })
    });
    (definitions.collect(), read.report().clone())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn copying_them_changes_nothing(subset in subset(), validate: bool) {
        let fast = Processor::new().validate(validate);
        assert_eq!(read(&fast, &subset), read(&fast.clone().fast_paths(false), &subset));
    }
}
