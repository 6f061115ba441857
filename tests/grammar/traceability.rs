//! Generates `docs/traceability.md`, and holds the page to it.

use std::{env, fmt::Write, fs};

use pretty_assertions::assert_eq;
use xmlgram::spec::{Code, Edition, Kind, Rule, Specification};

use crate::functions::{Function, combinator, enforcer};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/traceability.md");
const REGENERATE: &str = "XMLGRAM_UPDATE=1 cargo test --test grammar traceability";

const INTRODUCTION: &str = "\
# Traceability

Every production and every diagnostic code, with its section, its function and its tests. `xmlgram explain`
says more about each. This page is generated, and a test fails if it is out of date. To write it again:
";

const PRODUCTIONS: &str = "\
Each has a doctest on its combinator. [agreement.rs](../tests/grammar/agreement.rs) holds the combinator to the
reference recognizer in every edition, on generated strings and on the examples in
[productions.toml](../grammar/productions.toml); the last column counts those examples. The columns named after
editions give the production's number, and its name where that differs. Sections are the Fifth Edition's, where it
has the production.
";

const CODES: &str = "\
Each has a failing and a passing example in [codes.toml](../grammar/codes.toml), and
[commentary.rs](../tests/grammar/commentary.rs) holds that the first gives exactly that code and the second none.
The last column lists the other test files that name the code. Sections and numbers are the Fifth Edition's, where
it has the rule; `ns:` marks those of Namespaces in XML.
";

/// The Fifth Edition, and then the others in the order in which they stand in for it.
const PREFERRED: [Edition; 4] =
    [Edition::Fifth, Edition::Xml11, Edition::Fourth, Edition::Draft1997];

fn link(function: &Function) -> String {
    format!("[`{}`](../{})", function.name, function.file)
}

fn table(page: &mut String, columns: &[&str], rows: impl Iterator<Item = Vec<String>>) {
    writeln!(page, "| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len())).unwrap();
    rows.for_each(|row| writeln!(page, "| {} |", row.join(" | ")).unwrap());
}

fn production_row(rule: Rule) -> Vec<String> {
    let production = PREFERRED.iter().find_map(|&edition| rule.production(edition)).unwrap();
    let number = |&edition| match rule.production(edition) {
        Some(it) if it.name() != rule.name() => format!("{} `{}`", it.number(), it.name()),
        Some(it) => it.number().to_owned(),
        None => "–".to_owned(),
    };
    let mut row = vec![format!("`{}`", rule.name())];
    row.extend(Edition::ALL.iter().map(number));
    let (matching, failing) = (production.matching().count(), production.failing().count());
    row.extend([
        production.section().to_owned(),
        link(combinator(rule)),
        format!("{matching} matching, {failing} failing"),
    ]);
    row
}

fn code_row(code: Code, tests: &[(String, String)]) -> (Kind, Vec<String>) {
    let stated = |&edition| code.constraint(edition).map(|constraint| (edition, constraint));
    let (edition, constraint) = PREFERRED.iter().find_map(stated).unwrap();
    let mark = if constraint.specification() == Specification::Xml { "" } else { "ns:" };
    let kind = constraint.kind().abbreviation().map(|it| format!("{it}: ")).unwrap_or_default();
    let attached = edition.productions().iter().filter(|it| it.constraints().any(|c| c == code));
    let attached: String = attached.map(|it| format!(" [{mark}{}]", it.number())).collect();

    let (name, variant) = (format!("\"{code}\""), format!("Code::{code:?}"));
    let names_it = |text: &str| {
        text.contains(&name)
            || text.split(&variant).skip(1).any(|it| !it.starts_with(char::is_alphanumeric))
    };
    let files = tests.iter().filter(|(_, text)| names_it(text));
    let files: Vec<_> =
        files.map(|(path, _)| format!("[{}](../{path})", &path["tests/".len()..])).collect();
    let row = vec![
        format!("`{code}`"),
        format!("{kind}{}", constraint.title().replace('<', "&lt;")),
        constraint
            .section()
            .map_or("–".to_owned(), |section| format!("{mark}{section}{attached}")),
        link(enforcer(code)),
        files.join(", "),
    ];
    (constraint.kind(), row)
}

fn page() -> String {
    let mut page =
        format!("{INTRODUCTION}\n```sh\n{REGENERATE}\n```\n\n## Productions\n\n{PRODUCTIONS}");
    for (title, specification) in
        [("XML", Specification::Xml), ("Namespaces in XML", Specification::Namespaces)]
    {
        writeln!(page, "\n### {title}\n").unwrap();
        let rules = Rule::ALL.iter().copied().filter(|rule| rule.specification() == specification);
        let columns = ["production", "1997", "4", "5", "1.1", "section", "function", "examples"];
        table(&mut page, &columns, rules.map(production_row));
    }

    write!(page, "\n## Codes\n\n{CODES}").unwrap();
    let mut tests = crate::sources("tests");
    tests.retain(|(path, _)| !path.starts_with("tests/grammar/"));
    let rows = Code::ALL.iter().map(|&code| code_row(code, &tests));
    let (named, others): (Vec<_>, Vec<_>) =
        rows.partition(|(kind, _)| kind.abbreviation().is_some());
    for (title, rows) in
        [("Named constraints", named), ("Other rules, warnings and limits", others)]
    {
        writeln!(page, "\n### {title}\n").unwrap();
        let columns = ["code", "rule", "section", "function", "other tests"];
        table(&mut page, &columns, rows.into_iter().map(|(_, row)| row));
    }
    page
}

#[test]
fn the_page_is_current() {
    if env::var_os("XMLGRAM_UPDATE").is_some() {
        fs::write(PAGE, page()).unwrap();
    }
    assert_eq!(fs::read_to_string(PAGE).unwrap(), page(), "run `{REGENERATE}`");
}
