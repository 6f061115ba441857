//! Generates `grammar/w3c-cases.txt` from the index of the W3C suite, and holds the file to it.

use std::fmt::Write;

use xmlgram::{
    LocalFiles, Processor,
    infoset::Element,
    spec::{Edition, Specification},
};

use crate::{common, reference::sections};

const REGENERATE: &str = "XMLGRAM_UPDATE=1 cargo test --test grammar w3c_cases";

/// The cases of Namespaces 1.0 cite its first edition. These are its sections in the third.
const RENUMBERED: [(&str, &str); 7] = [
    ("1", "2.3"),
    ("2", "3"),
    ("3", "4"),
    ("4", "5"),
    ("5.1", "6.1"),
    ("5.2", "6.2"),
    ("5.3", "6.3"),
];

fn editions(case: Element<'_>, recommendation: &str) -> &'static [Edition] {
    let is_1_1 =
        case.attribute("VERSION").map_or(recommendation.ends_with("1.1"), |it| it == "1.1");
    match case.attribute("EDITION") {
        _ if is_1_1 => &[Edition::Xml11],
        None => &[Edition::Fourth, Edition::Fifth],
        Some("5") => &[Edition::Fifth],
        Some(_) => &[Edition::Fourth],
    }
}

/// IBM's cases cite a production only in their ids, as `ibm-not-wf-P04a-ibm04an01.xml` does `4a`.
fn production_in(id: &str) -> Option<&str> {
    let number = id.split('-').find_map(|part| part.strip_prefix(['P', 'p']));
    number.filter(|_| id.contains("ibm-")).map(|number| number.trim_start_matches('0'))
}

fn row(case: Element<'_>) -> String {
    let id = case.attribute("ID").unwrap();
    let recommendation = case.attribute("RECOMMENDATION").unwrap_or("XML1.0");
    let specification = if recommendation.starts_with("NS") {
        Specification::Namespaces
    } else {
        Specification::Xml
    };
    let editions = editions(case, recommendation);
    // A case was written for the oldest edition that it applies to, and uses its numbers.
    let section = |number: &str| {
        let renumbered = RENUMBERED.iter().find(|it| recommendation == "NS1.0" && it.0 == number);
        let number = renumbered.map_or(number, |it| it.1);
        sections::numbered(editions[0], specification, number).map(|it| it.label())
    };
    let production = |number: &str| {
        let mut all = editions[0].productions().iter();
        let found =
            all.find(|it| it.rule().specification() == specification && it.number() == number);
        found.map(|it| it.rule().name().to_owned())
    };
    let mut subjects = Vec::new();
    // Every other part is in brackets.
    for (index, part) in case.attribute("SECTIONS").unwrap().split(['[', ']']).enumerate() {
        let numbers = part.split([' ', ',']).map(|it| it.trim_end_matches('.'));
        subjects.extend(
            numbers.filter_map(|it| if index % 2 == 0 { section(it) } else { production(it) }),
        );
    }
    subjects.extend(production_in(id).and_then(production).filter(|it| !subjects.contains(it)));
    let editions: Vec<_> = editions.iter().map(|edition| edition.id()).collect();
    format!("{id} {} {}", editions.join(","), subjects.join(" ")).trim_end().to_owned()
}

#[test]
fn the_list_is_current() {
    let Some(index) = common::outside("xmlconf/xmlconf.xml", "the W3C suite") else { return };
    let index = Processor::new().resolver(LocalFiles::new()).parse(index.as_path()).unwrap();
    let mut list = format!(
        "# Each case of the W3C suite: its id, the editions that it applies to, and the sections and\n\
         # productions that it cites. To write this file again: {REGENERATE}\n"
    );
    for case in index.root().elements().filter(|it| it.name().is("TEST")) {
        writeln!(list, "{}", row(case)).unwrap();
    }
    crate::assert_current("grammar/w3c-cases.txt", &list, REGENERATE);
}
