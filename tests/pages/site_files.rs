//! What `site` writes.

use std::{collections::BTreeSet, fs, path::Path};

use pretty_assertions::assert_eq;
use walkdir::WalkDir;
use xmlgram::{
    Edition,
    spec::{Code, Specification},
};

use crate::{common, links, site};

/// What a reader sees of a page.
fn words(page: &Path) -> String {
    let html = fs::read_to_string(page).unwrap_or_else(|_| panic!("there is no {page:?}"));
    let text: String = html.split('<').filter_map(|piece| Some(piece.split_once('>')?.1)).collect();
    html_escape::decode_html_entities(&text).into_owned()
}

#[test]
fn every_production_and_code_of_every_edition_has_its_entry() {
    let folder = site();
    for &edition in Edition::ALL {
        let pages = folder.path().join("site").join(edition.id());
        let search_index = fs::read_to_string(pages.join("search.js")).unwrap();
        let assert_has = |file: &str, parts: &[&str]| {
            let words = words(&pages.join(file));
            for part in parts {
                assert!(words.contains(part), "{edition}: {file} lacks {part:?}");
            }
            assert!(search_index.contains(&format!("\"{file}\"")), "{edition}: {file}");
        };
        for production in edition.productions() {
            let rule = production.rule();
            let prefix = if rule.specification() == Specification::Xml { "" } else { "ns-" };
            let parts = [
                &format!("[{}] {}", production.number(), production.name()),
                &format!("{} ::= {}", production.name(), production.expression()),
                &production.explanation().replace('`', ""),
                "pub fn ",
                "These match",
            ];
            assert_has(&format!("{prefix}{}.html", rule.name()), &parts);
        }
        for code in Code::ALL {
            let Some(constraint) = code.constraint(edition) else { continue };
            let (explanation, diagnostic) =
                (constraint.explanation().replace('`', ""), format!("[{code}]: "));
            assert_has(
                &format!("code-{code}.html"),
                &[constraint.title(), &explanation, &diagnostic],
            );
        }
    }
}

#[test]
fn sections_and_rules_lead_to_their_code_tests_and_cases() {
    let folder = site();
    for (page, parts) in [
        (
            "5/section-3.3.3",
            &[
                "collapse-spaces-in-tokens MUST",
                "fn collapse",
                "s3_3_3_undeclared_means_string",
                "valid-sa-058",
                r#"<a x="1 2"></a>"#,
            ][..],
        ),
        (
            "5/section-3.1",
            &["[40] STag", "Unique Att Spec", "fatal[unique-att-spec]", "o-p44fail3"],
        ),
        ("5/ns-section-6.3", &["nsc-attributes-unique", "rmt-ns10-036"]),
        ("1997/section-4.4.7", &["Included as PE", "pad-parameter-entities"]),
        ("5/requirements", &["normalize-line-ends", "nsc-prefix-declared", "not done"]),
        (
            "5/STag",
            &[
                "parse(s_tag",
                "every_combinator_agrees_with_the_recognizer",
                "ibm-not-wf-P40-ibm40n01.xml",
            ],
        ),
        (
            "5/code-unique-att-spec",
            &["wfc-unique-att-spec", "Fatal(UniqueAttSpec)", "not-wf-sa-038"],
        ),
    ] {
        let words = words(&folder.path().join(format!("site/{page}.html")));
        for part in parts {
            assert!(words.contains(part), "{page} lacks {part:?}");
        }
        assert!(!words.contains("try it"), "{page}: there is no playground to try it in");
    }
}

#[test]
fn with_the_playground_every_example_has_a_link_to_it() {
    let folder = common::folder::<&str>(&[]);
    assert_eq!(common::xmlgram_in(folder.path(), &["site", ".", "--playground"], b"").code, 0);
    let mut total = 0;
    for &edition in Edition::ALL {
        for entry in fs::read_dir(folder.path().join(edition.id())).unwrap() {
            let page = entry.unwrap().path();
            let html = fs::read_to_string(&page).unwrap().replace("&#x2f;", "/");
            let examples =
                html.matches("<li>").count() + html.matches("caption\">example.xml").count();
            let links =
                html.matches(r#"class="try" href="../playground/index.html#v=1&amp;"#).count();
            assert_eq!(links, examples, "{page:?}");
            total += links;
        }
    }
    assert!(total > 3000, "{total}");
    let has = |page, part| fs::read_to_string(folder.path().join(page)).unwrap().contains(part);
    assert!(has("5/code-no-dtd.html", "valid=1&amp;external=1&amp;text=%3Ca%2F%3E\""));
    assert!(has("findings.html", "file.a.dtd=%3C%21%5BIGNORE%5B%0C%5D%5D%3E\""));
    assert!(has("1997/Eq.html", "edition=1997&amp;production=Eq&amp;text=%3D\""));
}

#[test]
fn no_link_is_dead_even_where_file_names_ignore_case() {
    let folder = site();
    let files =
        WalkDir::new(folder.path().join("site")).into_iter().map(|it| it.unwrap().into_path());
    let pages: Vec<_> = files.filter(|it| it.extension().is_some_and(|it| it == "html")).collect();
    for page in &pages {
        assert!(links::assert_sound(page) > 20, "{page:?} lacks its navigation");
    }
    let folded: BTreeSet<_> = pages.iter().map(|it| it.to_str().unwrap().to_lowercase()).collect();
    assert_eq!(folded.len(), pages.len());
    assert!(pages.len() > 1000, "{}", pages.len());
}

#[test]
fn a_file_that_is_no_conformance_report_is_refused_before_anything_is_written() {
    for (content, complaint) in [
        ("<xml/>", "expected value"),
        ("[]", "`version`"),
        (r#"{"version": 2}"#, "`version`"),
        (r#"{"version": 1, "processors": [], "cases": []}"#, "`processors`"),
    ] {
        let folder = common::folder(&[("report.json", content)]);
        let run = common::xmlgram_in(
            folder.path(),
            &["site", "out", "--conformance", "report.json"],
            b"",
        );
        assert_eq!(run.code, 2);
        assert!(run.stderr.contains("report.json") && run.stderr.contains(complaint), "{run:?}");
        assert!(!folder.path().join("out").exists());
    }
}

#[test]
fn a_folder_that_cannot_be_made_is_named() {
    let folder = common::folder(&[("taken", "a file")]);
    let run = common::xmlgram_in(folder.path(), &["site", "taken"], b"");
    assert_eq!(run.code, 4);
    assert!(run.stderr.contains("cannot make taken"), "{run:?}");
}
