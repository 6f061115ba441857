//! Generates `docs/traceability.md`, and holds the page to it.

use std::{collections::BTreeSet, fmt::Write};

use xmlgram::spec::{Code, Edition, Kind, Rule, Specification};

use crate::reference::{
    cases,
    functions::{Function, combinator, enforcer},
    requirements::{self, Requirement, Status},
    sections, test_sources,
};

const REGENERATE: &str = "XMLGRAM_UPDATE=1 cargo test --test grammar traceability";

const INTRODUCTION: &str = "\
# Traceability

Every requirement, production and diagnostic code, with its section, its functions and its tests. `xmlgram explain`
says more about each. This page is generated, and a test fails if it is out of date. To write it again:
";

const REQUIREMENTS: &str = "\
They are in [grammar/requirements](../grammar/requirements), and [grammar.md](grammar.md#requirements) explains the
statuses. The counts include Namespaces in XML.
";

const EACH_REQUIREMENT: &str = "\
Sections and levels are the Fifth Edition's, where it has the requirement. The last column counts the cases of the W3C
suite that exercise it.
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
The last two columns give the files of `tests/editions` that name the code, and the number of W3C cases whose first
diagnostic it is. Sections and numbers are the Fifth Edition's, where it has the rule; `ns:` marks those of Namespaces in XML.
";

/// The Fifth Edition, and then the others in the order in which they stand in for it.
const PREFERRED: [Edition; 4] =
    [Edition::Fifth, Edition::Xml11, Edition::Fourth, Edition::Draft1997];

const SPECIFICATIONS: [(&str, Specification); 2] =
    [("XML", Specification::Xml), ("Namespaces in XML", Specification::Namespaces)];

fn link(function: &Function) -> String {
    format!("[`{}`](../{})", function.name, function.file)
}

fn table(page: &mut String, columns: &[&str], rows: impl Iterator<Item = Vec<String>>) {
    writeln!(page, "| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len())).unwrap();
    rows.for_each(|row| writeln!(page, "| {} |", row.join(" | ")).unwrap());
}

fn requirement_row(requirement: &Requirement) -> Vec<String> {
    let has_it = |&&edition: &&Edition| requirements::by_id(requirement.id, edition).is_some();
    let editions: Vec<_> = Edition::ALL.iter().filter(has_it).map(|it| it.id()).collect();
    vec![
        requirement.section.number.to_owned(),
        format!("`{}`", requirement.id),
        requirement.level.to_owned(),
        editions.join(", "),
        requirement.status.name().to_owned(),
        requirement.functions().map(link).collect::<Vec<_>>().join(", "),
        requirement.tests().map(link).collect::<Vec<_>>().join(", "),
        requirement.cases().len().to_string(),
    ]
}

fn write_requirements(page: &mut String) {
    writeln!(page, "\n## Requirements\n\n{REQUIREMENTS}").unwrap();
    let counts = |&edition: &Edition| {
        let all = requirements::of(edition);
        let counts = Status::ALL.map(|status| all.iter().filter(|it| it.status == status).count());
        let counts = [all.len()].into_iter().chain(counts).map(|count| count.to_string());
        [edition.to_string()].into_iter().chain(counts).collect()
    };
    let columns = [&["edition", "requirements"][..], &Status::ALL.map(Status::name)].concat();
    table(page, &columns, Edition::ALL.iter().map(counts));
    write!(page, "\n{EACH_REQUIREMENT}").unwrap();

    let (mut all, mut seen) = (Vec::new(), BTreeSet::new());
    all.extend(PREFERRED.into_iter().flat_map(requirements::of).filter(|it| seen.insert(it.id)));
    all.sort_by_key(|it| sections::order(it.section.number));
    for (title, specification) in SPECIFICATIONS {
        writeln!(page, "\n### Requirements of {title}\n").unwrap();
        let own = all.iter().filter(|it| it.section.specification == specification);
        let columns = [
            "section",
            "requirement",
            "level",
            "editions",
            "status",
            "functions",
            "tests",
            "W3C cases",
        ];
        table(page, &columns, own.map(|it| requirement_row(it)));
    }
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

fn code_row(code: Code) -> (Kind, Vec<String>) {
    let stated = |&edition| code.constraint(edition).map(|constraint| (edition, constraint));
    let (edition, constraint) = PREFERRED.iter().find_map(stated).unwrap();
    let mark = if constraint.specification() == Specification::Xml { "" } else { "ns:" };
    let kind = constraint.kind().abbreviation().map(|it| format!("{it}: ")).unwrap_or_default();
    let attached = edition.productions().iter().filter(|it| it.constraints().any(|c| c == code));
    let attached: String = attached.map(|it| format!(" [{mark}{}]", it.number())).collect();

    let files =
        test_sources::of_code(code).filter_map(|it| it.file.strip_prefix("tests/editions/"));
    let files = BTreeSet::from_iter(files).into_iter();
    let files: Vec<_> = files.map(|file| format!("[{file}](../tests/editions/{file})")).collect();
    let row = vec![
        format!("`{code}`"),
        format!("{kind}{}", constraint.title().replace('<', "&lt;")),
        constraint
            .section()
            .map_or("–".to_owned(), |section| format!("{mark}{section}{attached}")),
        link(enforcer(code)),
        files.join(", "),
        cases::all().iter().filter(|case| case.code == Some(code)).count().to_string(),
    ];
    (constraint.kind(), row)
}

fn page() -> String {
    let mut page = format!("{INTRODUCTION}\n```sh\n{REGENERATE}\n```\n");
    write_requirements(&mut page);
    write!(page, "\n## Productions\n\n{PRODUCTIONS}").unwrap();
    for (title, specification) in SPECIFICATIONS {
        writeln!(page, "\n### {title}\n").unwrap();
        let rules = Rule::ALL.iter().copied().filter(|rule| rule.specification() == specification);
        let columns = ["production", "1997", "4", "5", "1.1", "section", "function", "examples"];
        table(&mut page, &columns, rules.map(production_row));
    }

    write!(page, "\n## Codes\n\n{CODES}").unwrap();
    let rows = Code::ALL.iter().map(|&code| code_row(code));
    let (named, others): (Vec<_>, Vec<_>) =
        rows.partition(|(kind, _)| kind.abbreviation().is_some());
    for (title, rows) in
        [("Named constraints", named), ("Other rules, warnings and limits", others)]
    {
        writeln!(page, "\n### {title}\n").unwrap();
        let columns = ["code", "rule", "section", "function", "other tests", "W3C cases"];
        table(&mut page, &columns, rows.into_iter().map(|(_, row)| row));
    }
    page
}

#[test]
fn the_page_is_current() {
    crate::assert_current("docs/traceability.md", &page(), REGENERATE);
}
