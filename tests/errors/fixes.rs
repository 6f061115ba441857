//! Making a fix removes its error, and adds none.

use std::fs;

use xmlgram::{
    Edition, Processor,
    diagnostic::{Fix, Severity},
    spec::Code,
};

use crate::common::outside;

pub(crate) fn applied(text: &str, fix: &Fix) -> String {
    let mut text = text.to_owned();
    for edit in fix.edits().iter().rev() {
        let range = edit.location().range();
        text.replace_range(range.start as usize..range.end as usize, edit.text());
    }
    text
}

/// Makes each fix of each text by itself, and gives how many there were.
fn each_removes_an_error(texts: impl IntoIterator<Item = String>) -> usize {
    let check = |text: &str| Processor::new().check(text).diagnostics().to_vec();
    let errors =
        |text: &str| check(text).iter().filter(|it| it.severity() == Severity::Fatal).count();
    let (mut count, mut wrong) = (0, Vec::new());
    for text in texts.into_iter().filter(|text| !text.starts_with('\u{FEFF}')) {
        for fix in check(&text).iter().filter_map(|it| it.fix()) {
            let mended = applied(&text, fix);
            wrong.extend(
                (errors(&mended) >= errors(&text)).then(|| format!("{text}  =>  {mended}")),
            );
            count += 1;
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    count
}

#[test]
fn in_the_lists_of_mistakes() {
    let lists = [
        include_str!("mistakes/text.txt"),
        include_str!("mistakes/tags.txt"),
        include_str!("mistakes/prolog.txt"),
        include_str!("mistakes/causes.txt"),
    ];
    let declarations = include_str!("mistakes/declarations.txt")
        .lines()
        .map(|it| format!("<!DOCTYPE a [\n{it}\n]><a/>"));
    let lines = lists.into_iter().flat_map(str::lines).map(String::from).chain(declarations);
    assert!(each_removes_an_error(lines.map(|line| line.replace("\\n", "\n"))) > 60);
}

#[test]
fn in_the_examples_of_the_codes() {
    let constraints = Code::ALL.iter().filter_map(|code| code.constraint(Edition::Fifth));
    assert!(each_removes_an_error(constraints.map(|it| it.failing().text().to_owned())) > 4);
}

#[test]
fn in_the_cases_and_the_broken_examples() {
    let Some(shared) = outside("", "the users' cases") else { return };
    let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/broken").into();
    let folders = [shared.join("cases"), shared.join("cases-2"), examples];
    let files = folders.into_iter().flat_map(walkdir::WalkDir::new).flatten();
    let documents = files.filter(|it| it.path().extension().is_some_and(|it| it == "xml"));
    assert!(
        each_removes_an_error(documents.filter_map(|it| fs::read_to_string(it.path()).ok())) > 8
    );
}

#[test]
fn a_fix_is_safe_only_where_nothing_else_can_be_meant() {
    for (text, is_safe) in [
        ("<a>x & y</a>", true),
        ("<a b='?c=1&d=2&e=3'/>", true),
        ("<a>&nbsp;</a>", true),
        ("<a>&amp b</a>", true),
        ("<a>&#233 b</a>", true),
        ("<a>&copy 2020</a>", false),
        ("<a>&ltb</a>", false),
        ("<a>& amp;</a>", false),
        ("<a>![CDATA[ x & y ]]></a>", false),
        ("<!DOCTYPE a SYSTEM 'a.dtd'><a>&product b</a>", false),
    ] {
        let found = Processor::new().check(text);
        assert_eq!(found.diagnostics()[0].fix().map(Fix::is_safe), Some(is_safe), "{text}");
    }
}
