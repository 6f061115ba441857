//! `grammar/` against the tables of productions and constraints that are kept outside the project.

use std::{collections::BTreeSet, fs};

use pretty_assertions::assert_eq;
use xmlgram::spec::{Code, Edition, Specification};

use crate::{common::outside, every_production};

/// What the tables call a text.
fn text_id(edition: Edition, specification: Specification) -> &'static str {
    match (specification, edition) {
        (Specification::Namespaces, Edition::Xml11) => "ns-1.1",
        (Specification::Namespaces, _) => "ns-1.0",
        (_, Edition::Fourth) => "1.0-4",
        (_, Edition::Fifth) => "1.0-5",
        _ => edition.id(),
    }
}

/// Holds our rows to the first `N` columns of a table's.
fn compare<const N: usize>(table: &str, ours: impl Iterator<Item = [String; N]>) {
    let Some(path) = outside(table, "a table of the specifications") else { return };
    let text = fs::read_to_string(path).unwrap();
    let row = |line: &str| line.split('\t').take(N).collect::<Vec<_>>().join("\t");
    let theirs: BTreeSet<_> = text.lines().skip(1).map(row).collect();
    let ours: BTreeSet<_> = ours.map(|row| row.join("\t")).collect();
    assert_eq!(Vec::from_iter(ours.difference(&theirs)), Vec::from_iter(theirs.difference(&ours)));
}

#[test]
fn each_edition_has_its_number_of_productions() {
    let count = |specification| {
        let of = move |edition: &Edition| {
            edition
                .productions()
                .iter()
                .filter(|it| it.rule().specification() == specification)
                .count()
        };
        Vec::from_iter(Edition::ALL.iter().map(of))
    };
    assert_eq!(count(Specification::Xml), [90, 84, 85, 80]);
    assert_eq!(count(Specification::Namespaces), [0, 21, 21, 21]);
}

#[test]
fn the_productions_are_those_of_the_table() {
    let rows = every_production().map(|production| {
        let cite = |code: Code| {
            let constraint = code.constraint(production.edition()).unwrap();
            format!("{}: {}", constraint.kind().abbreviation().unwrap(), constraint.title())
        };
        [
            text_id(production.edition(), production.rule().specification()),
            production.number(),
            production.name(),
            production.section(),
            production.expression(),
            &production.constraints().map(cite).collect::<Vec<_>>().join("; "),
        ]
        .map(str::to_owned)
    });
    compare("spec/productions.tsv", rows);
}

#[test]
fn the_named_constraints_are_those_of_the_table() {
    let row = |edition: Edition, code: Code| {
        let constraint = code.constraint(edition)?;
        let attached =
            edition.productions().iter().filter(|it| it.constraints().any(|c| c == code));
        let row = [
            text_id(edition, constraint.specification()),
            constraint.kind().abbreviation()?,
            constraint.title(),
            constraint.section()?,
            &attached.map(|it| it.number()).collect::<Vec<_>>().join("; "),
        ];
        Some(row.map(str::to_owned))
    };
    let of = |&edition: &Edition| Code::ALL.iter().filter_map(move |&code| row(edition, code));
    compare("spec/constraints.tsv", Edition::ALL.iter().flat_map(of));
}
