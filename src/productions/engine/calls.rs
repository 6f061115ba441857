//! Shows that the combinators that a reader sees are the ones that process real documents.

use std::{
    cell::RefCell,
    collections::BTreeSet,
    env, fs,
    panic::Location,
    path::{Path, PathBuf},
};

use crate::spec::Rule;

thread_local! {
    /// The file and the line of each call of [`rule`](super::rule), which is once in each combinator.
    static CALLERS: RefCell<BTreeSet<(&'static str, u32)>> = RefCell::default();
}

pub(super) fn count(caller: &'static Location<'static>) {
    CALLERS.with_borrow_mut(|callers| callers.insert((caller.file(), caller.line())));
}

fn letters(name: &str) -> String {
    name.replace('_', "").to_lowercase()
}

/// The public functions of XML's productions that have run since the last time.
fn functions_called() -> BTreeSet<String> {
    let function = |(file, line): (&str, u32)| {
        let source = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(file)).unwrap();
        let signature =
            source.lines().take(line as usize).filter(|it| it.contains("fn ")).last()?;
        Some(letters(signature.strip_prefix("pub fn ")?.split('<').next()?))
    };
    let callers = CALLERS.take().into_iter().filter(|(file, _)| !file.contains("namespaces"));
    callers.filter_map(function).collect()
}

#[test]
fn the_suite_calls_every_combinator_as_trees_and_as_streams() {
    use Rule::*;
    const CLASSES: [Rule; 10] = [
        Char,
        NameStartChar,
        NameChar,
        PubidChar,
        Letter,
        BaseChar,
        Ideographic,
        CombiningChar,
        Digit,
        Extender,
    ];
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared");
    let suite = env::var_os("XMLGRAM_TEST_DATA").map_or_else(beside, PathBuf::from).join("xmlconf");
    if !suite.exists() {
        assert!(env::var_os("CI").is_none(), "CI needs the W3C suite at {}", suite.display());
        return eprintln!("skipped: it needs the W3C suite at {}", suite.display());
    }
    let processor = crate::Processor::new().validate(true).resolver(crate::LocalFiles::new());
    let files = walkdir::WalkDir::new(suite).into_iter().map(|entry| entry.unwrap().into_path());
    // Only valid documents count, so that nothing is called merely to explain a mistake.
    let is_small = |file: &PathBuf| {
        file.extension() == Some("xml".as_ref()) && file.metadata().unwrap().len() < 20_000
    };
    let valid: Vec<_> =
        files.filter(|file| is_small(file) && processor.check(file).verdict().is_ok()).collect();
    let not_called = |process: &dyn Fn(&PathBuf) -> bool| {
        functions_called();
        assert!(valid.iter().all(process));
        let called = functions_called();
        let rules = crate::Edition::Fifth.productions().iter().map(|production| production.rule());
        let of_xml = rules.filter(|rule| rule.specification() == crate::spec::Specification::Xml);
        of_xml
            .filter(|rule| !CLASSES.contains(rule) && !called.contains(&letters(rule.name())))
            .collect::<Vec<_>>()
    };
    assert_eq!(not_called(&|file| processor.parse(file).is_ok()), [], "as trees");
    assert_eq!(
        not_called(&|file| processor.clone().window(8).check(file).verdict().is_ok()),
        [],
        "as streams"
    );
}
