//! Many files at once, and the DTDs that they share.

use std::{
    io::{self, Read},
    path::{Path, PathBuf},
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering},
    },
};

use pretty_assertions::assert_eq;
use xmlgram::{Processor, Request, Resolver, Verdict};

use crate::common::{codes, folder, xmlgram_in};

/// Gives one DTD, and counts how often.
struct Counting(&'static str, Arc<AtomicUsize>);

impl Resolver for Counting {
    fn locate(&self, request: Request<'_>) -> io::Result<PathBuf> {
        Ok(request.system_id.into())
    }

    fn open(&self, _: &Path) -> io::Result<Box<dyn Read + '_>> {
        self.1.fetch_add(1, Ordering::Relaxed);
        Ok(Box::new(self.0.as_bytes()))
    }
}

fn sharing(dtd: &'static str) -> (Processor, Arc<AtomicUsize>) {
    let opened = Arc::new(AtomicUsize::new(0));
    (
        Processor::new().validate(true).resolver(Counting(dtd, opened.clone())).share_dtds(true),
        opened,
    )
}

#[test]
fn threads_share_one_compiled_dtd_and_each_hears_its_warnings() {
    let (processor, opened) = sharing("<!ELEMENT a (a?, a?)>");
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                let report = processor.check("<!DOCTYPE a SYSTEM 'a.dtd' [<!-- -->]><a><a/></a>");
                assert_eq!(
                    (report.verdict(), codes(&report)),
                    (Verdict::Valid, vec!["deterministic-content-model"])
                );
            });
        }
    });
    assert_eq!(opened.load(Ordering::Relaxed), 1);
}

#[test]
fn a_dtd_is_not_shared_where_the_internal_subset_could_change_it() {
    let (processor, _) = sharing("<!ENTITY % model 'EMPTY'><!ELEMENT a %model;>");
    let verdict = |subset| {
        processor.check(format!("<!DOCTYPE a SYSTEM 'a.dtd' [{subset}]><a>x</a>")).verdict()
    };
    let verdicts = ["", "<!ENTITY % model 'ANY'>", ""].map(verdict);
    assert_eq!(verdicts, [Verdict::Invalid, Verdict::Valid, Verdict::Invalid]);
}

#[test]
fn a_dtd_is_shared_under_entities_that_cannot_change_it_and_the_reports_are_the_same() {
    const PLAIN: &str = "<!ENTITY % model 'ANY'><!ELEMENT a %model;><!ELEMENT b (a?, a?)>\
        <!NOTATION n SYSTEM 'n'><!ENTITY theirs '(&ours;)'><!ATTLIST a file ENTITY #IMPLIED>";
    const WITH_DEFAULT: &str = "<!ELEMENT a ANY><!ENTITY ours '1'><!ENTITY theirs '&ours;'><!ATTLIST a k NMTOKEN '&theirs;'>";
    for (dtd, subset, is_shared) in [
        (PLAIN, "<?pi?><!ENTITY ours '<b/>'>", true),
        (PLAIN, "<!ENTITY ours '<c/>'><!ENTITY theirs '&ours;&ours;'>", true),
        (PLAIN, "<!ENTITY ours '&theirs;'>", true),
        (PLAIN, "<!ENTITY % set '<!ENTITY ours \"x\">'>%set;", true),
        (PLAIN, "<!ENTITY ours ''><!ENTITY picture SYSTEM 'p' NDATA n>", true),
        (PLAIN, "<!ENTITY picture SYSTEM 'p' NDATA missing>", false),
        (PLAIN, "<!ENTITY ours SYSTEM 'p' NDATA n>", false),
        (PLAIN, "<!ENTITY % model 'EMPTY'>", false),
        (PLAIN, "<!ATTLIST a k CDATA 'v'>", false),
        (WITH_DEFAULT, "<!ENTITY other 'x'>", true),
        (WITH_DEFAULT, "<!ENTITY ours 'not a token'>", false),
    ] {
        let text = format!("<!DOCTYPE a SYSTEM 'a.dtd' [{subset}]><a>&theirs;</a>");
        let outcome = |processor: &Processor| {
            let content = processor.parse(&text).ok().map(|document| {
                let declarations = document.dtd().unwrap().declarations();
                let declarations: Vec<_> = declarations.map(|it| it.written().to_owned()).collect();
                (document.canonical().to_string(), declarations)
            });
            (processor.check(&text), content)
        };
        for is_pedantic in [false, true] {
            let (shared, opened) = sharing(dtd);
            let shared = shared.pedantic(is_pedantic);
            let expected = outcome(&shared.clone().share_dtds(false));
            assert_eq!(outcome(&shared), expected, "{subset}");
            let before = opened.load(Ordering::Relaxed);
            assert_eq!(outcome(&shared), expected, "{subset}");
            if !is_pedantic {
                assert_eq!(opened.load(Ordering::Relaxed) == before, is_shared, "{subset}");
            }
        }
    }
}

#[test]
fn reports_come_in_the_order_given_and_end_in_a_count() {
    // The first file takes longest, so the others finish before it.
    let long = format!("<a>{}</a>", "<b/>".repeat(100_000));
    let names: Vec<_> = (0..20).rev().map(|number| format!("{number}.xml")).collect();
    let content = |index| [&long, "<a>", "<a/>"][usize::min(index, 2)];
    let files: Vec<_> =
        names.iter().enumerate().map(|(index, name)| (name.as_str(), content(index))).collect();
    let (folder, names): (_, Vec<_>) = (folder(&files), names.iter().map(String::as_str).collect());
    let check =
        |options: &[&str]| xmlgram_in(folder.path(), &[&["check"], options, &names].concat(), b"");

    let run = check(&["--jobs", "4", "--format", "json"]);
    let file = |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["file"].clone();
    assert_eq!(run.stdout.lines().map(file).collect::<Vec<_>>(), names);
    assert_eq!(run.code, 1);
    assert_eq!(
        check(&[]).stderr.lines().last(),
        Some("20 files: 19 well-formed, 1 not well-formed")
    );
}

#[test]
fn over_several_files_no_verdict_outranks_a_fatal_error_and_that_an_invalid_file() {
    let folder = folder(&[
        ("valid", "<!DOCTYPE a [<!ELEMENT a EMPTY>]><a/>"),
        ("invalid", "<a/>"),
        ("broken", "<a>"),
    ]);
    let code = |files: &[&str]| {
        xmlgram_in(folder.path(), &[&["check", "--valid"], files].concat(), b"").code
    };
    assert_eq!(code(&["valid", "valid"]), 0);
    assert_eq!(code(&["invalid", "valid"]), 3);
    assert_eq!(code(&["invalid", "broken", "valid"]), 1);
    assert_eq!(code(&["broken", "missing", "invalid"]), 4);
}

#[test]
fn standard_input_cannot_be_named_twice() {
    let run = crate::common::xmlgram(&["check", "-", "-"]);
    assert_eq!(run.code, 2);
    assert!(run.stderr.contains("only once"), "{}", run.stderr);
}
