//! The project's tests of requirements and rules, compiled in so that they can be shown.

use std::sync::OnceLock;

use xmlgram::spec::Code;

use super::functions::{self, Function};

macro_rules! files {
    ($($file:literal,)*) => {
        &[$((
            concat!("tests/", $file),
            include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/", $file)),
        ),)*]
    };
}

/// They are not listed by `build.rs`, or each change to a test would rebuild the library.
const FILES: &[(&str, &str)] = files![
    "editions/content_models.rs",
    "editions/differences.rs",
    "editions/draft_examples.rs",
    "editions/options.rs",
    "editions/prose_rules.rs",
    "editions/readings.rs",
    "editions/requirements/documents.rs",
    "editions/requirements/duties.rs",
    "editions/requirements/encodings.rs",
    "editions/requirements/entities.rs",
    "editions/requirements/namespaces.rs",
    "editions/requirements/validity.rs",
    "editions/requirements/well_formedness.rs",
    "grammar/agreement.rs",
    "grammar/commentary.rs",
];

/// The tests in the files that are `wanted`. Each file is parsed when first wanted.
fn tests(wanted: impl Fn(&str) -> bool) -> impl Iterator<Item = &'static Function> {
    static FOUND: [OnceLock<Vec<Function>>; FILES.len()] = [const { OnceLock::new() }; FILES.len()];
    let files = FILES.iter().zip(&FOUND).filter(move |((file, _), _)| wanted(file));
    let all =
        files.flat_map(|(&(file, text), it)| it.get_or_init(|| functions::of_file(file, text)));
    // A row of a macro starts with its name.
    all.filter(|it| it.comment.contains("#[test]") || it.source.trim_start().starts_with(it.name))
}

/// The test that `cargo test --test editions` calls, for example, `prose_rules::s2_11_line_ends`.
pub(crate) fn by_path(path: &str) -> Option<&'static Function> {
    tests(|file| functions::leads_into(path, "tests/editions/", file)).find(|test| test.ends(path))
}

fn of_the_grammar(names: &'static [&str]) -> impl Iterator<Item = &'static Function> {
    tests(|file| file.starts_with("tests/grammar/")).filter(|test| names.contains(&test.name))
}

/// Those that every production goes through.
pub(crate) fn of_productions() -> impl Iterator<Item = &'static Function> {
    of_the_grammar(&[
        "every_combinator_agrees_with_the_recognizer",
        "every_production_is_explained_and_its_examples_are_true",
    ])
}

/// Those that name a code, and the one that runs every code's examples.
pub(crate) fn of_code(code: Code) -> impl Iterator<Item = &'static Function> {
    let variant = format!("{code:?}");
    let own = tests(|file| file.starts_with("tests/editions/"));
    own.filter(move |test| test.source.contains(&variant) && test.uses(&variant))
        .chain(of_the_grammar(&["a_failing_example_gives_exactly_its_code_and_a_passing_one_none"]))
}
