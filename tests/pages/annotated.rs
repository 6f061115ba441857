//! `site --spec`, which also holds the registry of requirements to the specifications' own texts.

use std::{collections::BTreeMap, fs, path::Path};

use pretty_assertions::assert_eq;
use serde_json::Value;
use tempfile::TempDir;

use crate::{
    browser::{Browser, PHONE},
    common::{self, Run},
    links,
};

const FIFTH: &str = "w3c/REC-xml-20081126.xml";
const NAMESPACES: &str = "w3c/xml-names-10-3e.xml";
const DRAFT: &str = "PR-xml-971208.txt";

/// Each text, its page, and the options with which `grammar` lists what it has.
const TEXTS: [(&str, &str, &[&str]); 3] = [
    (FIFTH, "5/spec.html", &[]),
    (NAMESPACES, "5/ns-spec.html", &["--namespaces"]),
    (DRAFT, "1997/spec.html", &["--edition", "1997"]),
];

fn text_of(name: &str) -> Option<String> {
    Some(fs::read_to_string(common::outside("spec", "the specifications")?.join(name)).unwrap())
}

/// Writes the site, with some texts, to `site` in a new folder.
fn annotate(texts: &[impl AsRef<[u8]>]) -> (Run, TempDir) {
    let names: Vec<_> = (0..texts.len()).map(|index| format!("copy{index}")).collect();
    let folder = common::folder(&Vec::from_iter(names.iter().map(String::as_str).zip(texts)));
    let options = names.iter().flat_map(|name| ["--spec", name]);
    let args: Vec<_> = ["site", "site"].into_iter().chain(options).collect();
    (common::xmlgram_in(folder.path(), &args, b""), folder)
}

/// The words of some text, in small letters, with how often each occurs.
fn tally<'t>(texts: impl Iterator<Item = &'t str>) -> BTreeMap<String, usize> {
    let words = texts.flat_map(|text| text.split(|c: char| !c.is_alphabetic()));
    words.filter(|word| !word.is_empty()).fold(BTreeMap::new(), |mut tally, word| {
        *tally.entry(word.to_lowercase()).or_default() += 1;
        tally
    })
}

/// What stands in each element of a page that has this start-tag and end-tag.
fn inside<'h>(html: &'h str, start: &'h str, end: &'h str) -> impl Iterator<Item = &'h str> {
    html.split(start).skip(1).map(move |rest| rest.split(end).next().unwrap())
}

/// Holds that the page has every key word, as another parser counts them in the source.
fn assert_no_word_is_lost(name: &str, html: &str) {
    let source = text_of(name).unwrap();
    if name == DRAFT {
        let prose = inside(html, "<div class=\"text\">", "<aside>");
        let prose = prose.flat_map(|it| it.split("<div class=\"row").next());
        let (shown, written) = (tally(prose), tally([&*source].into_iter()));
        for word in ["must", "shall", "should", "may"] {
            assert_eq!(shown[word], written[word], "{word}");
        }
        return;
    }
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let source = roxmltree::Document::parse_with_options(&source, options).unwrap();
    let is_key_word = |it: roxmltree::Node<'_, '_>| {
        it.has_tag_name("rfc2119") || it.attribute("role") == Some("rfc2119")
    };
    let texts = source.descendants().filter(|it| {
        it.is_text()
            && it.ancestors().any(is_key_word)
            && it.ancestors().all(|it| it.attribute("diff") != Some("del"))
    });
    let written = tally(texts.filter_map(|it| it.text()));
    assert!(written["must"] > 20, "{name}");
    assert_eq!(tally(inside(html, "<strong>", "</strong>")), written, "{name}");
}

fn listed(what: &str, options: &[&str]) -> Vec<Value> {
    let extra: &[&str] = if what == "requirements" { &["--requirements"] } else { &[] };
    let run = common::xmlgram(&[&["grammar", "--format", "json"], extra, options].concat());
    serde_json::from_str::<Value>(&run.stdout).unwrap()[what].as_array().unwrap().clone()
}

#[test]
fn every_requirement_word_has_an_entry_and_every_entry_its_note() {
    let Some(texts) = TEXTS.iter().map(|it| text_of(it.0)).collect::<Option<Vec<_>>>() else {
        return;
    };
    let (run, folder) = annotate(&texts);
    // A word without an entry gives a warning, and so does an entry without its word.
    assert_eq!((run.code, &*run.stderr), (0, ""));

    let site = folder.path().join("site");
    for (name, page, options) in TEXTS {
        let html = fs::read_to_string(site.join(page)).unwrap();
        assert_no_word_is_lost(name, &html);
        for requirement in listed("requirements", options) {
            let id = requirement["id"].as_str().unwrap();
            assert_eq!(html.matches(&format!("id=\"note-{id}\"")).count(), 1, "{name}: {id}");
            let mut marks = inside(&html, "<mark data-of=\"", "\"");
            assert!(marks.any(|ids| ids.split(' ').any(|it| it == id)), "{name}: {id}");
        }
        let productions = listed("productions", options);
        assert_eq!(html.matches("class=\"note production\"").count(), productions.len(), "{name}");
        // The plain copy of the draft has lost some of its productions.
        assert!(name == DRAFT || !html.contains("unplaced"), "{name}");
        links::assert_sound_but_for_the_web(&site.join(page));
    }
    links::assert_sound(&site.join("5/section-3.3.3.html"));
    if let Some(browser) = Browser::start() {
        read_in(&browser, &site);
    }
}

fn read_in(browser: &Browser, site: &Path) {
    browser.open(&site.join("5/section-2.11.html"));
    browser.follow("#normalize-line-ends .trace a");
    let sentence = browser.text("mark[data-of~='normalize-line-ends']");
    assert!(sentence.contains("MUST") && sentence.contains("#xD"), "{sentence}");
    assert_eq!(sentence.matches(". ").count(), 0, "{sentence}");
    let gap = "['mark', '.note'].map((it) => document.querySelector(`${it}[data-of~='normalize-line-ends']`))\
        .map((it) => it.getBoundingClientRect().top).reduce((a, b) => Math.abs(a - b))";
    assert!(browser.evaluate(gap).as_f64().unwrap() < 100.0);

    browser.follow("#note-normalize-line-ends a[href$='-tests']");
    assert!(browser.text("details[open] .source").contains("s2_11_line_ends"));

    browser.set_width(PHONE);
    for (_, page, _) in TEXTS {
        browser.open(&site.join(page));
        assert!(!browser.scrolls_sideways(), "{page}");
    }
    browser.assert_quiet();
}

#[test]
fn a_changed_copy_gets_warnings_and_its_markup_stays_text() {
    let (Some(fifth), Some(draft)) = (text_of(FIFTH), text_of(DRAFT)) else { return };
    let after_heading = |text: &str, id: &str, added: &str| {
        let section = text.find(&format!("id=\"{id}\"")).unwrap();
        let at = section + text[section..].find("</head>").unwrap() + "</head>".len();
        [&text[..at], added, &text[at..]].concat()
    };
    let fifth =
        after_heading(&fifth, "sec-line-ends", "<p>Lines <rfc2119>MUST</rfc2119> rhyme.</p>");
    let markup = r#"<p id='"main'>&lt;img src="x"> <loc href="javascript:void 0">here</loc></p>"#;
    let fifth = after_heading(&fifth, "sec-comments", markup);
    let (before, after) = draft.rsplit_once("End-of-Line Handling").unwrap();
    let draft = format!("{before}End-of-Line Handling{}", after.replacen("must", "will", 1));

    let (run, folder) = annotate(&[fifth, draft]);
    assert_eq!(run.code, 0);
    assert_eq!(
        run.stderr,
        "warning: copy0: the 2nd \"must\" of §2.11 has no entry in the registry\n\
         warning: copy1: §2.11 has no 1st \"must\", so some notes stand at its end\n"
    );
    let html = fs::read_to_string(folder.path().join("site/5/spec.html")).unwrap();
    // Counting would now lead to the wrong sentence, so none is marked.
    assert!(html.contains("id=\"note-normalize-line-ends\""));
    assert!(!html.contains("<mark data-of=\"normalize-line-ends"));
    assert!(html.contains("&lt;img src=") && html.contains("id=\"at-&quot;main\""));
    assert!(!html.contains("<img") && !html.contains("javascript:"));
}

#[test]
fn what_is_no_known_specification_is_refused_before_anything_is_written() {
    let spec = |title| format!("<spec><header><title>{title}</title></header></spec>");
    let known = spec("Extensible Markup Language (XML) 1.1");
    for (texts, complaint) in [
        (vec![String::new()], "not the draft"),
        (vec!["<!DOCTYPE html><html>".to_owned()], "is a web page"),
        (vec!["<a></b>".to_owned()], "cannot be read as XML: line 1"),
        (vec!["<a/>".to_owned()], "not the source of a W3C specification"),
        (vec!["<spec>".repeat(500) + &"</spec>".repeat(500)], "cannot be read as XML"),
        (vec![spec("XSL Transformations")], "is \"XSL Transformations\""),
        (vec![known.clone(), known], "copy0 and copy1 are the same specification"),
    ] {
        let (run, folder) = annotate(&texts);
        assert!(run.code == 2 && run.stderr.contains(complaint), "{run:?}");
        assert!(!folder.path().join("site").exists());
    }
    let folder = TempDir::new().unwrap();
    let run = common::xmlgram_in(folder.path(), &["site", "site", "--spec", "absent"], b"");
    assert!(run.code == 4 && run.stderr.contains("cannot read absent"), "{run:?}");
}
